//! What a grammar generates: its sentences and trees, and whether another grammar generates the same.
//! Pure: no I/O and no wording.
//!
//! | Module | Answers |
//! |---|---|
//! | `tree` | What is the parse tree of this sentence, and which derivations does it stand for? |
//! | `derivation` | Is this a step of a derivation, and which true derivation is nearest to a flawed one? |
//! | `sentences` | Which sentences of each length are there, and which ones exercise every rule? |
//! | `compare` | Do two grammars generate the same language, and if not, how close are they? |
//! | `require` | Is the grammar free of left recursion, LL(1), unambiguous, and so on? |
//! | `rewrite` | What do the textbook's transformations make of it? |
//!
//! Equality of languages and ambiguity are undecidable. So every search has a `Budget`, and every result says
//! whether it was proved or only tested.

mod budget;
mod compare;
mod derivation;
mod require;
mod rewrite;
mod rules;
mod sentences;
mod tally;
mod tree;

pub(crate) use compare::{Closeness, Difference, Extent, Kept, Language, Verdict};
pub(crate) use derivation::{Form, is_step, nearest_derivation, rule_applied, rules_in_preorder};
pub(crate) use require::{
    Ambiguity, Binding, Breach, Check, Grouping, Groupings, Misgrouped, Requirement, ambiguity,
};
pub(crate) use rewrite::{Change, Model};
pub(crate) use rules::grammar_like;
pub(crate) use tally::Tally;
pub(crate) use tree::{Tree, form_of};
