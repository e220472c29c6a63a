//! Text to and from rules, items, cells and steps.
//!
//! A few general mechanisms do the reading: markup is stripped once, text is split by the grammar's
//! own symbols, and a cell's column decides what it is. Spellings are data, in `words`. Where two
//! readings remain, both are named and neither is guessed.

mod action;
mod answer;
mod conflict;
mod gist;
mod grammar_text;
mod handle;
mod item;
mod lexicon;
mod members;
pub(crate) mod print;
mod regex;
mod regex_tokens;
mod stack;
mod state_names;
pub(crate) mod tree;
pub(crate) mod words;
pub(crate) mod written_grammar;
mod yacc;

pub(crate) use action::{RuleReference, WrittenAction, WrittenActions, after_start};
pub(crate) use answer::{
    Answer, Claim, Field, Prediction, Shape, Site, Stray, Typed, Wanted, WrittenAutomaton, WrittenCell,
    WrittenConflicts, WrittenContext, WrittenEdge, WrittenLlCell, WrittenLlStep, WrittenLlTable,
    WrittenLlTrace, WrittenMembers, WrittenRow, WrittenSet, WrittenState, WrittenStep, WrittenTable,
    WrittenTrace, WrittenVerdict,
};
pub(crate) use conflict::{explain_conflict, explain_ll1_conflict};
pub(crate) use grammar_text::{build_grammar, place_of, read_rules, split_words};
#[cfg(test)]
pub(crate) use grammar_text::{test_grammar, test_symbols};
pub(crate) use handle::WrittenHandle;
pub(crate) use item::{Form, WrittenItem, find_arrow};
pub(crate) use lexicon::{Lexicon, Unreadable, excerpt, shortened};
pub(crate) use members::Members;
pub(crate) use regex::print_regex;
pub(crate) use stack::{StackForm, part_states};
pub(crate) use state_names::StateNames;
pub(crate) use words::{Column, Verb, Words};
pub(crate) use yacc::read_yacc;

use crate::document::{Node, Place, Value};

/// Every text in `node`, joined by `separator`: `[0, 2]` is as good as `"0 2"`.
pub(crate) fn node_text(node: &Node, separator: &str) -> String {
    let parts: Vec<String> = match &node.value {
        Value::Text(text) => return text.clone(),
        Value::List(nodes) => nodes.iter().map(|node| node_text(node, separator)).collect(),
        Value::Map(entries) => entries
            .iter()
            .map(|entry| format!("{}: {}", entry.key, node_text(&entry.node, separator)))
            .collect(),
        _ => Vec::new(),
    };
    parts.join(separator)
}

/// Each text in `node`, with its place.
pub(crate) fn leaves(node: &Node) -> Vec<(Place, std::borrow::Cow<'_, str>)> {
    match &node.value {
        Value::Text(text) => vec![(node.place, text.into())],
        Value::List(nodes) => nodes.iter().flat_map(leaves).collect(),
        Value::Null => Vec::new(),
        _ => vec![(node.place, node_text(node, " ").into())],
    }
}
