//! Parse trees and derivations as students write them.

use super::{Unreadable, print};
use crate::document::{Node, Place};
use crate::grammar::{Grammar, Symbol};

/// An answer to `tree`, `derivation` or `ambiguity`: every parse that it shows, in the order of the page.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenParses {
    pub trees: Vec<WrittenTree>,
    pub derivations: Vec<WrittenDerivation>,
    /// Whether it says that there is no such tree or derivation.
    pub says_none: bool,
}

/// A tree that need not be a parse tree. Its nodes are in preorder.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenTree {
    pub nodes: Vec<WrittenNode>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrittenNode {
    /// The root has depth 0.
    pub depth: usize,
    pub label: Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Symbol(Symbol),
    /// The leaf `ε`.
    Empty,
    /// Text that names no symbol of the grammar.
    Unknown(String),
}

/// Sentential forms in the order in which they were written, which may be from the input backwards.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenDerivation {
    pub forms: Vec<WrittenForm>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrittenForm {
    pub text: String,
    pub place: Place,
    /// Without a final end marker.
    pub symbols: Result<Vec<Symbol>, Unreadable>,
}

impl WrittenParses {
    /// The answer in its documented shape.
    pub fn to_node(&self, grammar: &Grammar) -> Node {
        let trees = self.trees.iter().map(|tree| Node::text(tree.brackets(grammar)));
        let derivations = self.derivations.iter().map(|derivation| derivation.to_node(grammar));
        let mut parses: Vec<Node> = trees.chain(derivations).collect();
        match parses.len() {
            0 => Node::text("none"),
            1 => parses.remove(0),
            _ => Node::map([("trees", Node::list(parses))]),
        }
    }
}

impl WrittenTree {
    /// `[S [B b] [B a [B b]]]`.
    pub fn brackets(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let next_depth = self.nodes.get(index + 1).map_or(0, |next| next.depth);
            let opens = next_depth > node.depth || index == 0;
            let name = node.label.name(grammar);
            let is_bare = node.label == Label::Empty || !name.contains(['[', ']']);
            let name =
                if is_bare { node.label.printed(grammar) } else { print::in_quotes(name).into_owned() };
            text += if index == 0 { "" } else { " " };
            text += if opens { "[" } else { "" };
            text += &name;
            text += &"]".repeat((node.depth + usize::from(opens)).saturating_sub(next_depth));
        }
        text
    }
}

impl Label {
    pub fn name<'a>(&'a self, grammar: &'a Grammar) -> &'a str {
        match self {
            Self::Symbol(symbol) => grammar.name(*symbol),
            Self::Empty => print::EPSILON,
            Self::Unknown(text) => text,
        }
    }

    /// Its name, in quotes if that looks like notation.
    pub fn printed(&self, grammar: &Grammar) -> String {
        match self {
            Self::Empty => print::EPSILON.to_owned(),
            _ => print::quoted(self.name(grammar)).into_owned(),
        }
    }
}

impl WrittenDerivation {
    fn to_node(&self, grammar: &Grammar) -> Node {
        Node::list(self.forms.iter().map(|form| {
            Node::text(form.symbols.as_ref().map_or(form.text.clone(), |form| print::form(grammar, form)))
        }))
    }
}
