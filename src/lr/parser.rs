//! The table-driven parser. It runs any table, a student's broken one included.

use super::{Action, StateId, Table};
use crate::grammar::{Grammar, StartRule, Symbol, Terminal};

/// A configuration, and the action taken in it. No action is an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    /// One more than `symbols`, except once the start symbol stands alone with no start rule.
    pub states: Vec<StateId>,
    pub symbols: Vec<Symbol>,
    /// How many tokens have been shifted.
    pub position: usize,
    pub action: Option<Action>,
}

/// How a parse ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The input is a sentence.
    Accepted,
    /// The parser met an error cell.
    Rejected,
    /// The step limit was reached: a table with conflicts can loop for ever.
    Unfinished,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trace {
    pub steps: Vec<Step>,
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub(crate) struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    pub states: Vec<StateId>,
    pub symbols: Vec<Symbol>,
    pub position: usize,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, start: StateId) -> Self {
        Self { grammar, table, states: vec![start], symbols: Vec::new(), position: 0 }
    }

    /// The next token of `input`, which does not include the end marker.
    pub fn lookahead(&self, input: &[Terminal]) -> Terminal {
        input.get(self.position).copied().unwrap_or(self.grammar.end_marker())
    }

    pub fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    /// What the table says to do. Accepting with input left over is an error.
    pub fn action(&self, input: &[Terminal]) -> Option<Action> {
        let reduced_to_start = self.states.len() == self.symbols.len();
        let action = if reduced_to_start {
            Action::Accept
        } else {
            self.table.action(self.top(), self.lookahead(input).into())?
        };
        (action != Action::Accept || self.position >= input.len()).then_some(action)
    }

    /// Takes one step. `Some` ends the parse.
    pub fn step(&mut self, input: &[Terminal]) -> Option<Outcome> {
        match self.action(input) {
            None => return Some(Outcome::Rejected),
            Some(Action::Accept) => return Some(Outcome::Accepted),
            Some(Action::Shift(target)) => {
                self.symbols.push(self.lookahead(input).into());
                self.states.push(target);
                self.position += 1;
            }
            Some(Action::Reduce(rule)) => {
                let rule = self.grammar.rule(rule);
                let Some(kept) = self.symbols.len().checked_sub(rule.body.len()) else {
                    return Some(Outcome::Rejected);
                };
                self.symbols.truncate(kept);
                self.states.truncate(kept + 1);
                let goto = self.table.action(self.top(), rule.head.into()).and_then(Action::target);
                let is_last =
                    self.grammar.start_rule() == StartRule::None && rule.head == self.grammar.start();
                if goto.is_none() && !(is_last && kept == 0) {
                    return Some(Outcome::Rejected);
                }
                self.symbols.push(rule.head.into());
                self.states.extend(goto);
            }
        }
        None
    }

    /// Parses to the end, showing `watch` each configuration before its step.
    pub fn run(&mut self, input: &[Terminal], max_steps: usize, mut watch: impl FnMut(&Self)) -> Outcome {
        for _ in 0..max_steps {
            watch(self);
            if let Some(outcome) = self.step(input) {
                return outcome;
            }
        }
        Outcome::Unfinished
    }

    pub fn trace(mut self, input: &[Terminal], max_steps: usize) -> Trace {
        let mut steps = Vec::new();
        let outcome = self.run(input, max_steps, |parser| {
            steps.push(Step {
                states: parser.states.clone(),
                symbols: parser.symbols.clone(),
                position: parser.position,
                action: parser.action(input),
            });
        });
        Trace { steps, outcome }
    }
}
