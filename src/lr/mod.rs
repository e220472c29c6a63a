//! LR automata, tables and the parser. Pure: no I/O and no wording.
//!
//! One builder makes every automaton and one makes every table. A cell is a set of actions, so a
//! conflict is data and never an error.

mod automata;
mod automaton;
mod builder;
mod closure;
mod conflict;
mod example;
mod item_set;
mod lalr;
mod method;
mod parser;
mod regex;
mod regular;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use automata::Automata;
pub(crate) use automaton::{Automaton, StateId, TooManyStates};
pub(crate) use conflict::Side;
pub(crate) use example::{Example, Examples};
pub(crate) use item_set::ItemSet;
pub use method::Method;
pub use parser::Outcome;
pub(crate) use parser::{Parser, Step};
pub(crate) use regex::Regex;
pub(crate) use regular::Difference;
pub(crate) use table::{Action, Conflict, ConflictKind, Row, Table};
