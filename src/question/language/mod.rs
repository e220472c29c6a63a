//! The questions about what a grammar generates: derivations, trees, sentences, and grammars that students write.

pub(super) mod ambiguity;
pub(super) mod derivation;
pub(super) mod grammar;
pub(super) mod membership;
mod sentence;
pub(super) mod tree;
