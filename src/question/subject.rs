//! The grammar that a question is about. With `of`, that is the answer to an earlier question.

use std::sync::Arc;

use crate::document::{Fault, Node, Place, nearest};
use crate::marking::Key;

pub(super) struct Subject {
    /// `None` if the part has no grammar, or a faulty one.
    pub key: Option<Arc<Key>>,
    pub whose: Whose,
    /// The index and the id of the question that `of` names.
    pub of: Option<(usize, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Whose {
    /// The exercise gives it.
    Author,
    /// It is the model answer to the question that `of` names.
    Model,
    /// That question has no model answer, so the grammar that it starts from stands in.
    StandIn,
    /// It is one student's answer to that question.
    Student,
}

impl Whose {
    /// Whether students must not be shown the grammar's nonterminals or rules.
    pub fn is_secret(self) -> bool {
        matches!(self, Self::Model | Self::StandIn)
    }
}

/// Checks that `id` names a `grammar` question among the `earlier` ones of the part.
pub(super) fn check_source(id: &str, earlier: &[Node], place: Place) -> Result<(), Fault> {
    fn field<'a>(node: &'a Node, key: &str) -> Option<&'a str> {
        node.get(key)?.as_text().map(str::trim)
    }
    let is_grammar =
        |node: &&Node| field(node, "kind").is_some_and(|kind| kind.eq_ignore_ascii_case("grammar"));
    let ids: Vec<&str> = earlier.iter().filter(is_grammar).filter_map(|node| field(node, "id")).collect();
    if ids.iter().any(|known| known.eq_ignore_ascii_case(id)) {
        return Ok(());
    }
    let fix = match nearest(id, ids) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "put a question with `kind: grammar` above this one".to_owned(),
    };
    Err(Fault::new(place, format!("`of: {id}` names no earlier `grammar` question of this part"), fix))
}
