//! The marking of trees, derivations, verdicts on sentences, and grammars that students write.

mod ambiguity;
mod charge;
mod credit;
mod derivation;
mod grammar;
mod grammar_key;
mod membership;
mod tree;

pub(crate) use ambiguity::mark_ambiguity;
pub(crate) use derivation::mark_derivations;
pub(crate) use grammar::mark_grammar;
pub(crate) use grammar_key::GrammarKey;
pub(crate) use membership::{mark_membership, mark_none, why_no_sentence};
pub(crate) use tree::{mark_trees, tree_facts};
