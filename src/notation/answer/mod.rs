//! Typed answers: what a student wrote, right or wrong, in the grammar's own symbols.
//!
//! `reading` makes them and `marking` takes them. A part that could not be read stays in its place as an
//! [`Unreadable`], so that it stands in for a missing fact and is not charged twice.

mod data;
mod predictive;
mod states;
mod steps;
mod typed;
mod wanted;

pub(crate) use predictive::{Prediction, WrittenLlCell, WrittenLlStep, WrittenLlTable, WrittenLlTrace};
pub(crate) use states::{
    Stray, WrittenAutomaton, WrittenCell, WrittenRow, WrittenSet, WrittenState, WrittenTable,
};
pub(crate) use steps::{Field, WrittenStep, WrittenTrace};
pub(crate) use typed::Typed;
pub(crate) use wanted::{Shape, Wanted};

use super::tree::WrittenParses;
use super::written_grammar::WrittenGrammar;
use super::{Members, RuleReference, StateNames, Unreadable, WrittenHandle};
use crate::grammar::{Item, Nonterminal, Symbol, Terminal};
use crate::lr::{ConflictKind, Regex, StateId};

/// One question's answer. Each [`Shape`] says which variant it is read as.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    /// Items, or rules as their first items.
    Items(WrittenSet),
    Sets(Vec<WrittenMembers>),
    /// The nullable nonterminals.
    Symbols(Vec<Result<Symbol, Unreadable>>),
    Automaton(WrittenAutomaton),
    Table(WrittenTable),
    Trace(WrittenTrace),
    Edges(Vec<Result<WrittenEdge, Unreadable>>),
    Contexts(Vec<WrittenContext>),
    /// With the rule as the student wrote it, if they wrote it apart from the position.
    Handle(WrittenHandle, Option<String>),
    /// Trees and derivations.
    Parses(WrittenParses),
    Grammar(WrittenGrammar),
    Conflicts(WrittenConflicts),
    /// At most one for each method, which is named by its key: `ll1`, `lr0`, `slr1`, `lalr1` or `lr1`.
    Verdicts(Vec<WrittenVerdict<&'static str>>),
    /// At most one for each input.
    Membership(Vec<WrittenVerdict<Vec<Terminal>>>),
    LlTable(WrittenLlTable),
    LlTrace(WrittenLlTrace),
    LlConflicts(Vec<Result<(Nonterminal, Terminal), Unreadable>>),
    /// Whatever stands under a question that a person marks, as text.
    Manual(String),
}

/// FIRST or FOLLOW of a nonterminal, or FIRST of a string. No two in one answer are `of` the same.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenMembers {
    pub of: Vec<Symbol>,
    pub members: Members,
    pub unreadable: Vec<Unreadable>,
}

/// An edge of the nondeterministic machine. An end that is no item of the grammar is `None`, and so is the label ε.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WrittenEdge {
    pub from: Option<Item>,
    pub label: Option<Symbol>,
    pub to: Option<Item>,
    pub text: String,
}

/// A rule's contexts. Several answers under one label are joined as a union.
#[derive(Clone, Debug)]
pub(crate) struct WrittenContext {
    pub rule: RuleReference,
    pub label: String,
    pub text: String,
    pub place: crate::document::Place,
    /// The likeliest first. There are several when an unquoted operator is also a terminal.
    pub expressions: Result<Vec<Regex>, Unreadable>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenConflicts {
    pub names: StateNames,
    pub claims: Vec<Claim>,
    pub unreadable: Vec<Unreadable>,
}

/// What a student says of one conflict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Claim {
    /// `None` only where the question does not ask for it.
    pub symbol: Option<Symbol>,
    pub kind: ConflictKind,
    pub site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    State(StateId),
    Prefix(Vec<Symbol>),
}

/// A yes or a no.
#[derive(Clone, Debug)]
pub(crate) struct WrittenVerdict<Subject> {
    pub of: Subject,
    pub holds: Result<bool, Unreadable>,
}

impl WrittenConflicts {
    /// The same claims in terms of `names`, which are those of the student's table or of the key.
    pub fn renamed(mut self, mut names: StateNames) -> Self {
        for claim in &mut self.claims {
            if let Site::State(state) = &mut claim.site {
                *state = names.refer(self.names.name(*state));
            }
        }
        Self { names, ..self }
    }
}
