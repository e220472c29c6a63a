//! LR automata, tables and the parser. Pure: no I/O and no wording.
//!
//! One builder makes every automaton and one makes every table. A cell is a set of actions, so a
//! conflict is data and never an error.

mod automaton;
mod builder;
mod closure;
mod example;
mod item_set;
mod lalr;
mod parser;
mod table;

pub(crate) use automaton::{Automaton, Method, StateId, TooManyStates};
pub(crate) use example::{Example, Examples};
pub(crate) use item_set::ItemSet;
pub(crate) use parser::{Outcome, Parser, Step, Trace};
pub(crate) use table::{Action, Cell, Conflict, ConflictKind, Row, Table};
