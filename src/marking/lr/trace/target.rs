//! The right trace, and what is asked of each step.

use std::sync::Arc;

use super::configuration::Configuration;
use crate::grammar::{Grammar, StartRule};
use crate::lr::StateId;
use crate::marking::key::MethodKey;
use crate::notation::{Column, Field, WrittenStep};

/// What a question shows the student. With either, the states must go by the key's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Given {
    Nothing,
    Automaton,
    Table,
}

#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub key: &'a Arc<MethodKey>,
    pub steps: &'a [Configuration],
    /// `Stack` is met by a stack in any form.
    pub required: &'a [Column],
}

impl Target<'_> {
    /// The state on top after step `index`.
    pub fn after(&self, index: usize) -> Option<StateId> {
        self.steps.get(index + 1)?.top()
    }

    /// The required columns that `step` leaves out. The start symbol alone needs nothing more.
    pub fn lacking(&self, grammar: &Grammar, step: &WrittenStep) -> Vec<Column> {
        let is_last =
            grammar.start_rule() == StartRule::None && step.symbols() == Some(&[grammar.start().into()]);
        let has = |column: Column| {
            step.fields.iter().any(|(own, field)| match (column, field) {
                (Column::Stack | Column::States, Field::States(_))
                | (Column::Stack | Column::Symbols, Field::Symbols(_)) => true,
                (Column::Stack | Column::States | Column::Symbols, Field::Unreadable) => {
                    *own <= Column::Symbols
                }
                (Column::Word, Field::Input(_)) => true,
                _ => *own == column,
            })
        };
        self.required.iter().copied().filter(|&column| !is_last && !has(column)).collect()
    }
}
