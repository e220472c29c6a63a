//! The marking of LR work: item sets, automata, tables, traces and conflicts.

mod automaton;
mod conflicts;
mod items;
mod names;
mod reasons;
mod simulation;
mod student;
mod table;
mod trace;
mod witness;

pub(crate) use automaton::AutomatonKey;
pub(crate) use conflicts::{AskedConflicts, ConflictsKey};
pub(crate) use items::{Origin, mark_item_set};
pub(crate) use table::TableKey;
pub(crate) use trace::{Configuration, Given, TraceKey};
