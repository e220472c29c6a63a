//! The marking of LL(1) work. A table follows from the student's FIRST and FOLLOW sets, and a trace and a list of
//! conflicts from their table.

mod conflicts;
mod diagnoses;
mod implied;
mod table;
mod trace;
mod witness;

pub(crate) use conflicts::mark_ll_conflicts;
pub(super) use implied::own_table;
pub(crate) use table::mark_ll_table;
pub(crate) use trace::LlTraceKey;
