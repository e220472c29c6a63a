//! The predictive parser. It runs any table, a student's broken one included.

use super::table::Table;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    /// Replace the nonterminal on top of the stack by the rule's right side, its first symbol on top.
    Expand(RuleId),
    /// Pop the terminal on top of the stack, and read it from the input.
    Match(Terminal),
    Accept,
}

impl Action {
    /// The rule that it expands by.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Expand(rule) => Some(rule),
            _ => None,
        }
    }
}

/// A configuration, and the action taken in it. No action is an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    /// From the bottom, which is the end marker, to the top.
    pub stack: Vec<Symbol>,
    /// How many tokens have been matched.
    pub position: usize,
    pub action: Option<Action>,
}

/// How a parse ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    /// The parser met an empty cell, or a terminal other than the next token.
    Rejected,
    /// The nonterminal came back to the top with no token read, so the parse would never end.
    Loops(Nonterminal),
    /// The step limit was reached.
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
    /// From the bottom to the top. The end marker is at the bottom from the start, and a start rule
    /// that is written with one does not push it again.
    pub stack: Vec<Symbol>,
    pub position: usize,
    /// The nonterminals expanded since the last match whose right sides are not yet off the stack,
    /// each with the number of symbols that lay under it.
    expanding: Vec<(Nonterminal, usize)>,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self::resume(grammar, table, vec![grammar.end_marker().into(), grammar.written_start().into()], 0)
    }

    /// A parser in any configuration, such as one that a student wrote.
    pub fn resume(grammar: &'a Grammar, table: &'a Table, stack: Vec<Symbol>, position: usize) -> Self {
        Self { grammar, table, stack, position, expanding: Vec::new() }
    }

    /// The next token of `input`, which does not include the end marker.
    pub fn lookahead(&self, input: &[Terminal]) -> Terminal {
        input.get(self.position).copied().unwrap_or(self.grammar.end_marker())
    }

    /// An empty stack counts as holding the end marker.
    pub fn top(&self) -> Symbol {
        self.stack.last().copied().unwrap_or(self.grammar.end_marker().into())
    }

    /// What the table says to do.
    pub fn action(&self, input: &[Terminal]) -> Option<Action> {
        let lookahead = self.lookahead(input);
        match self.top() {
            Symbol::Nonterminal(row) => self.table.rule(row, lookahead).map(Action::Expand),
            Symbol::Terminal(terminal) if terminal != lookahead => None,
            Symbol::Terminal(terminal) if terminal == self.grammar.end_marker() => Some(Action::Accept),
            Symbol::Terminal(terminal) => Some(Action::Match(terminal)),
        }
    }

    /// Carries out `action`, whether or not the table calls for it.
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Expand(rule) => {
                self.stack.pop();
                self.stack.extend(self.grammar.without_marker(&self.grammar.rule(rule).body).iter().rev());
            }
            Action::Match(_) => {
                self.stack.pop();
                self.position += 1;
                self.expanding.clear();
            }
            Action::Accept => {}
        }
    }

    /// Takes one step. `Some` ends the parse.
    pub fn step(&mut self, input: &[Terminal]) -> Option<Outcome> {
        let Some(action) = self.action(input) else { return Some(Outcome::Rejected) };
        if let Symbol::Nonterminal(top) = self.top() {
            let under = self.stack.len() - 1;
            self.expanding.truncate(self.expanding.partition_point(|&(_, depth)| depth <= under));
            if self.expanding.iter().any(|&(expanded, _)| expanded == top) {
                return Some(Outcome::Loops(top));
            }
            self.expanding.push((top, under));
        }
        self.apply(action);
        (action == Action::Accept).then_some(Outcome::Accepted)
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

    /// The trace of a parse that loops ends with the first step that repeats.
    pub fn trace(mut self, input: &[Terminal], max_steps: usize) -> Trace {
        let mut steps = Vec::new();
        let outcome = self.run(input, max_steps, |parser| {
            let (stack, position) = (parser.stack.clone(), parser.position);
            steps.push(Step { stack, position, action: parser.action(input) });
        });
        Trace { steps, outcome }
    }
}
