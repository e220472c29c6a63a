//! LL(1) tables and traces as a student wrote them.

use crate::document::Place;
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::notation::{Column, RuleReference, Unreadable};

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenLlTable {
    /// In the student's order.
    pub rows: Vec<Nonterminal>,
    /// In the student's order. `None` is a column for ε, which no LL(1) table has.
    pub columns: Vec<Option<Terminal>>,
    /// The cells that are not errors, each once.
    pub cells: Vec<WrittenLlCell>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenLlCell {
    pub row: Nonterminal,
    pub column: Option<Terminal>,
    pub text: String,
    /// Several rules are a conflict.
    pub rules: Result<Vec<RuleReference>, Unreadable>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenLlTrace {
    /// Each holds the configuration before its action, on whichever row the student wrote that action.
    /// So the last step of a trace in the Dragon book's style has no action.
    pub steps: Vec<WrittenLlStep>,
    /// How the student writes a stack.
    pub top_is_left: bool,
}

/// A part is `None` if it is left out, or if it cannot be read.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenLlStep {
    /// The student's row, counted from 1.
    pub row: usize,
    pub place: Place,
    /// As they were written, under `Stack`, `Input` and `Action`.
    pub cells: Vec<(Column, String)>,
    /// From the bottom up, without the end marker.
    pub stack: Option<Vec<Symbol>>,
    /// Without the end marker.
    pub input: Option<Vec<Symbol>>,
    pub action: Option<Prediction>,
    /// The first thing in the step that could not be read.
    pub unreadable: Option<Unreadable>,
}

/// A predictive parser's action. A student may leave out the rule or the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prediction {
    Expand(Option<RuleReference>),
    Match(Option<Symbol>),
    Accept,
    Error,
}
