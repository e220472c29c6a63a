//! LL(1) tables and traces.

mod table;
mod trace;

pub(crate) use table::{CellText, column, row, table};
pub(crate) use trace::trace;
