//! An LL(1) or an LR table, with what a new exercise needs to know of either.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, RuleId, Terminal};
use crate::ll::{self, AnyMethod};
use crate::lr::{self, Automata, StateId, TooManyStates};

/// No trace that is done by hand is longer.
const MOST_STEPS: usize = 400;

pub(crate) enum AnyTable {
    Ll(ll::Table),
    Lr(lr::Table),
}

/// A sentence that the table's parser accepts.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub tokens: Vec<Terminal>,
    pub steps: usize,
    /// The rules that its parse uses.
    pub rules: BTreeSet<RuleId>,
}

impl AnyTable {
    pub fn build(automata: &Automata<'_>, method: AnyMethod) -> Result<Self, TooManyStates> {
        Ok(match method.lr() {
            None => Self::Ll(ll::Table::build(automata.grammar)),
            Some(method) => Self::Lr(lr::Table::build(automata.grammar, automata.get(method)?, method)),
        })
    }

    /// The cells that are not empty.
    pub fn cells(&self) -> usize {
        match self {
            Self::Ll(table) => table.cells().len(),
            Self::Lr(table) => table.rows.iter().map(|row| row.cells().len()).sum(),
        }
    }

    pub fn has_conflicts(&self) -> bool {
        match self {
            Self::Ll(table) => table.conflicts().next().is_some(),
            Self::Lr(table) => table.conflicts().next().is_some(),
        }
    }

    /// `None` unless the parser accepts the tokens.
    pub fn parse(&self, grammar: &Grammar, tokens: Vec<Terminal>) -> Option<Input> {
        let mut used: Vec<Option<RuleId>> = Vec::new();
        let is_accepted = match self {
            Self::Ll(table) => {
                let watch =
                    |parser: &ll::Parser<'_>| used.push(parser.action(&tokens).and_then(ll::Action::rule));
                ll::Parser::new(grammar, table).run(&tokens, MOST_STEPS, watch) == ll::Outcome::Accepted
            }
            Self::Lr(table) => {
                let watch =
                    |parser: &lr::Parser<'_>| used.push(parser.action(&tokens).and_then(lr::Action::rule));
                lr::Parser::new(grammar, table, StateId::START).run(&tokens, MOST_STEPS, watch)
                    == lr::Outcome::Accepted
            }
        };
        is_accepted.then(|| Input { tokens, steps: used.len(), rules: used.into_iter().flatten().collect() })
    }
}
