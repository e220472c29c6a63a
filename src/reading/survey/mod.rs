//! Finds what could be answers on a page. A file for each shape.

pub(super) mod grammar;
pub(super) mod tree;
