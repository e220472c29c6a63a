//! LL(1) tables and the predictive parser. Pure: no I/O and no wording.
//!
//! | Word | In `S -> a S \| ε` |
//! |---|---|
//! | row | `S`; the added start symbol has none |
//! | cell | the rules for one row and one lookahead: `S -> a S` on `a`, and `S -> ε` on `$` |
//! | conflict | a cell with more than one rule; this grammar has none, so it is LL(1) |
//!
//! A table can be built from any FIRST and FOLLOW sets, or from any cells, and the parser runs on any
//! table. That is how a student's own sets are followed through to their table and their trace.

mod conflict;
mod method;
mod parser;
mod table;

pub(crate) use conflict::{Cause, Conflict, conflicts, is_ll1};
pub(crate) use method::AnyMethod;
pub(crate) use parser::{Action, Outcome, Parser, Step};
pub(crate) use table::{Ground, Table, entries, rows};
