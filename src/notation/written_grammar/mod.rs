//! A grammar as a student writes it: with their own nonterminals, and the terminals of a given language.

use std::sync::Arc;

use super::{Lexicon, print};
use crate::document::{Node, Place};
use crate::grammar::WrittenRule;

/// The names that an answer to one `grammar` question can count on.
#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    /// Of the grammar whose sentences the answer must generate.
    pub lexicon: Arc<Lexicon>,
    /// Whether students were given that grammar, so that they may use its nonterminals without defining them.
    pub is_given: bool,
}

/// An answer to `grammar`, in plain rules: EBNF has been written out, and terminals have their own names.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenGrammar {
    /// Empty for `unchanged`.
    pub rules: Vec<WrittenRule>,
    pub place: Place,
}

impl WrittenGrammar {
    /// The answer in its documented shape.
    pub fn to_node(&self) -> Node {
        if self.rules.is_empty() {
            return Node::text("unchanged");
        }
        let body = |rule: &WrittenRule| match &rule.body[..] {
            [] => print::EPSILON.to_owned(),
            names => names.iter().map(|name| print::quoted(name)).collect::<Vec<_>>().join(" "),
        };
        Node::list(self.rules.chunk_by(|a, b| a.head == b.head).map(|rules| {
            let bodies: Vec<String> = rules.iter().map(body).collect();
            Node::text(format!("{} -> {}", print::quoted(&rules[0].head), bodies.join(" | ")))
        }))
    }
}
