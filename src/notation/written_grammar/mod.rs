//! A grammar as a student writes it: with their own nonterminals, and the terminals of a given language.
//!
//! `statement` cuts a line into heads and right sides, `signs` says which characters are notation, `tokens` splits a
//! right side into symbols and signs, and `ebnf` makes plain rules of those.

mod ebnf;
mod signs;
mod statement;
mod tokens;

pub(crate) use ebnf::Expander;
pub(crate) use statement::{Statement, statements};
pub(crate) use tokens::{Names, Token, Vocabulary};

use super::print;
use crate::document::{Node, Place};
use crate::grammar::{Grammar, WrittenRule};

/// An answer to `grammar`, whole and in plain rules: EBNF is written out, terminals have their own names, and the
/// given rules that it keeps are there. The first head is the start symbol.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenGrammar {
    pub rules: Vec<WrittenRule>,
    pub place: Place,
}

impl WrittenGrammar {
    /// The answer in its documented shape.
    pub fn to_node(&self) -> Node {
        Node::list(rule_lines(&self.rules).into_iter().map(Node::text))
    }
}

/// `A -> x B | ε` for each run of rules with one head.
pub(crate) fn rule_lines(rules: &[WrittenRule]) -> Vec<String> {
    let body = |rule: &WrittenRule| match &rule.body[..] {
        [] => print::EPSILON.to_owned(),
        names => names.iter().map(|name| print::quoted(name)).collect::<Vec<_>>().join(" "),
    };
    let line = |rules: &[WrittenRule]| {
        format!(
            "{} -> {}",
            print::quoted(&rules[0].head),
            rules.iter().map(body).collect::<Vec<_>>().join(" | ")
        )
    };
    rules.chunk_by(|a, b| a.head == b.head).map(line).collect()
}

/// The rules that the author wrote, without their precedence.
pub(crate) fn written_rules(grammar: &Grammar) -> Vec<WrittenRule> {
    let written = grammar.rules().filter(|&rule| grammar.rule(rule).written.is_some());
    let rule = |rule| WrittenRule {
        head: grammar.name(grammar.rule(rule).head).to_owned(),
        body: print::shown_body(grammar, rule)
            .into_iter()
            .map(|symbol| grammar.name(symbol).to_owned())
            .collect(),
        ..WrittenRule::default()
    };
    written.map(rule).collect()
}
