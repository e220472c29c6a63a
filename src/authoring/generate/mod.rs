//! New exercises whose grammar is in a given class.
//!
//! A `recipe` says what is wanted, and how far a grammar is from it. The `search` changes a small grammar
//! of `letters`, or of `pieces` of a language, until it fits. `variants` does so for each student.

mod letters;
mod pieces;
mod recipe;
mod search;
mod variants;

pub(crate) use recipe::{Class, Epsilon, GrammarStyle, Recipe, Recursion};
pub(crate) use search::{Work, generate};
pub(crate) use variants::variants;
