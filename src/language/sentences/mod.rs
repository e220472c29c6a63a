//! A grammar's sentences: all those of each length, or a sample that exercises every rule.

mod by_length;
mod samples;
mod strings;

pub(super) use by_length::ByLength;
pub(super) use samples::Samples;
pub(super) use strings::{Set, Strings};

use super::budget::{Budget, Spent};
use super::tree::form_of;
use crate::grammar::{Chart, Grammar, Terminal};

pub(super) type Sentence = Vec<Terminal>;

/// The chart of a string of tokens, paid for out of `budget`.
pub(super) fn chart<'g>(
    grammar: &'g Grammar,
    tokens: &[Terminal],
    budget: &mut Budget,
) -> Result<Chart<'g>, Spent> {
    let chart = Chart::within(grammar, &form_of(tokens), budget.left());
    budget.spend(chart.as_ref().map_or(usize::MAX, Chart::work))?;
    chart.ok_or(Spent)
}

/// The terminals of these names, up to the first that the grammar does not have.
pub(super) fn tokens<'n>(grammar: &Grammar, names: impl Iterator<Item = &'n str>) -> Sentence {
    names.map_while(|name| grammar.terminals().find(|&terminal| grammar.name(terminal) == name)).collect()
}
