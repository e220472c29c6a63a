//! A set of items as an answer, in a prompt and as an example.

use crate::document::Node;
use crate::grammar::Grammar;
use crate::lr::ItemSet;
use crate::notation::{node_text, print};

/// Items as an answer, kernel first.
pub(super) fn item_list(grammar: &Grammar, set: &ItemSet) -> Node {
    Node::list(
        set.kernel_first(grammar)
            .map(|(item, lookaheads)| Node::text(print::item(grammar, item, lookaheads))),
    )
}

/// Items in a prompt.
pub(super) fn item_phrase(grammar: &Grammar, set: &ItemSet) -> String {
    format!("{{ {} }}", node_text(&item_list(grammar, set), ";  "))
}

pub(super) fn item_example(has_lookaheads: bool) -> String {
    if has_lookaheads { "|\n  [X -> p . Y, q/r]\n  [Y -> . q, r]" } else { "|\n  X -> p . Y\n  Y -> . q" }
        .to_owned()
}
