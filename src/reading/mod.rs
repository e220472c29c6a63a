//! From a page to typed answers.

mod assemble;
mod data;
mod find;
mod page;
mod survey;
mod words;

use find::{Context, Learnt};

use crate::document::{Fault, Limits, Node, Value};
use crate::notation::{Answer, Lexicon, Shape, StateNames, Wanted, layout, node_text};

/// What was read for one question. With neither an answer nor a fault, it is unanswered.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub answer: Option<Answer>,
    /// What could not be read. Each calls for a review.
    pub faults: Vec<Fault>,
}

/// Reads one answer that stands alone, such as an exercise's `expected`. `names` are the states of an earlier answer.
pub(crate) fn read_node(
    node: &Node,
    wanted: &Wanted,
    lexicon: Option<&Lexicon>,
    limits: &Limits,
    names: StateNames,
) -> Reading {
    let lexicon = wanted.vocabulary.as_ref().map(|vocabulary| &*vocabulary.lexicon).or(lexicon);
    let Some(lexicon) = lexicon.filter(|_| wanted.shape != Shape::Manual) else {
        return Reading { answer: Some(Answer::Manual(node_text(node, "\n"))), faults: Vec::new() };
    };
    let is_new = matches!(wanted.shape, Shape::Tree | Shape::Ambiguity | Shape::Grammar | Shape::Nullable);
    let layout::Arranged { node, mut faults } = match is_new {
        true => layout::Arranged { node: std::borrow::Cow::Borrowed(node), faults: Vec::new() },
        false => layout::arrange(node, wanted.shape, lexicon, limits),
    };
    let may_be_empty = matches!(
        wanted.shape,
        Shape::Items | Shape::Edges | Shape::Conflicts | Shape::LlConflicts | Shape::Nullable
    );
    let is_blank = match &node.value {
        Value::Null => true,
        Value::List(nodes) if nodes.is_empty() => !may_be_empty,
        Value::List(nodes) => nodes.iter().all(Node::is_null),
        Value::Map(entries) => entries.iter().all(|entry| entry.node.is_null()) && !may_be_empty,
        _ => false,
    };
    let context = Context { lexicon, wanted, limits, learnt: &Learnt { names, numbering: None } };
    match (!is_blank).then(|| data::documented(context, &node)).transpose() {
        Ok(Some(mut find)) => {
            find.faults.append(&mut faults);
            Reading { answer: Some(find.answer), faults: find.faults }
        }
        Ok(None) => Reading { answer: None, faults },
        Err(fault) => Reading { answer: None, faults: faults.into_iter().chain([fault]).collect() },
    }
}
