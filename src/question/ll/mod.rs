//! The questions on LL(1) parsing, a file for each kind.

pub(super) mod conflicts;
pub(super) mod table;
pub(super) mod trace;
