//! An exercise written out for a grammar and a method, with inputs that make good traces.

mod any_table;
mod inputs;
mod yaml;

pub(super) use any_table::{AnyTable, Input};
pub(super) use inputs::{covering_inputs, short_inputs};
pub(super) use yaml::{Draft, grammar_text};
