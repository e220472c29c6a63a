//! Text to and from rules, items, cells and steps.

mod grammar_text;
pub(crate) mod print;
mod words;

#[cfg(test)]
pub(crate) use grammar_text::test_grammar;
pub(crate) use grammar_text::{build_grammar, place_of, read_rules, split_words};
pub(crate) use words::{Column, Verb, Words};
