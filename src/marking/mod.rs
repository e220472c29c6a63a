//! Compares a typed answer with the key. It yields data; `report` words and draws it.
//!
//! The key is a set of *facts*: an item in a state, an edge, a cell, a member of a set, a step. A missing, extra or
//! wrong fact is a *mistake*. Mistakes are of three kinds:
//!
//! | Kind | Is | Costs |
//! |---|---|---|
//! | *slip* | a one-off | one fact; what follows from it, and its copies, are *carried* |
//! | *misunderstanding* | one wrong step taken wherever it could show | one slip, and its *price* |
//! | *undone* | what the student's own work calls for, and is not there | each of its facts |
//!
//! `sets`, `lr`, `ll`, `class` and `language` find the mistakes and say what kind each is. They share `cells`,
//! `steps` and `claims`. `marks` alone turns that into a score.

mod cells;
mod claims;
mod class;
mod earlier;
mod key;
pub(crate) mod language;
mod ll;
mod lr;
mod marker;
mod marks;
mod matching;
mod numbering;
mod sets;
mod steps;

pub(crate) use class::ClassKey;
pub(crate) use earlier::{Earlier, OwnAutomaton};
pub(crate) use key::{Key, MethodKey};
pub(crate) use ll::{LlTraceKey, mark_ll_conflicts, mark_ll_table};
pub(crate) use lr::{
    AskedConflicts, AutomatonKey, Configuration, ConflictsKey, Given, Origin, TableKey, TraceKey,
    mark_item_set,
};
pub(crate) use marker::Marker;
pub(crate) use marks::credit::{Credit, ForLanguage, ForRequirement, NoAttempt};
pub(crate) use marks::finding::{Certainty, Evidence, Finding, Parse, Rejection, StepFault};
pub(crate) use marks::{
    Cause, Code, EdgeFact, Effect, Entries, Fact, Marks, Misconception, Mistake, NewState, Next, Prices,
    Reason, Scheme, Share, StateFacts, Sum, TreeFacts, Unfinished, Witness, Work,
};
pub(crate) use sets::{SetKind, SetsKey, mark_nullable};
pub(crate) use steps::align;
