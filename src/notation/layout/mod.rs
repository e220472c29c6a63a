//! From however an answer is laid out to the lists and maps that the questions read.

use std::borrow::Cow;

use super::Lexicon;
use crate::document::{Fault, Limits, Node, Value};

/// The structure that a kind of question expects. A leaf is text, and may hold several items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A list of rules.
    Rules,
    /// A list of items.
    Items,
    /// Nonterminal to a list of terminals, or to one text such as `{a, b}`.
    First,
    /// As `First`.
    Follow,
    /// State to `{items: [...], goto: {symbol: state}}`.
    Automaton,
    /// State to `{symbol: cell}`. A column named `reduce`, `action` or `default` fills every terminal's.
    Table,
    /// A list of steps: maps from a `Column`'s key to text, or strings such as `B a # b $`.
    Trace,
    /// A list of `[item, symbol, item]`.
    Edges,
    /// Rule to expression.
    Contexts,
    /// `{rule, position}`, or one text such as `9,5`.
    Handle,
    /// A list of sentential forms.
    Forms,
    /// A list of `{state or prefix, symbol, kind}`.
    Conflicts,
    /// Method to yes or no.
    Class,
}

/// An answer in its shape. `Null` means that nothing in it could be read.
pub(crate) struct Arranged<'a> {
    pub node: Cow<'a, Node>,
    /// The parts that could not be placed. They call for a review.
    pub faults: Vec<Fault>,
}

pub(crate) fn arrange<'a>(
    node: &'a Node,
    shape: Shape,
    _lexicon: &Lexicon,
    _limits: &Limits,
) -> Arranged<'a> {
    let node = match (&node.value, shape) {
        (Value::Text(text), Shape::Rules | Shape::Items | Shape::Trace | Shape::Forms) => {
            Cow::Owned(Node::list(text.lines().map(|line| Node::text(line).at(node.place))))
        }
        _ => Cow::Borrowed(node),
    };
    Arranged { node, faults: Vec::new() }
}
