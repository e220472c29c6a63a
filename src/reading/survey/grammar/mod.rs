//! Grammars of the student's own.

use crate::document::{Fault, Node};
use crate::notation::written_grammar::WrittenGrammar;
use crate::notation::{Answer, node_text, read_rules};
use crate::reading::find::{Context, Find};

pub(crate) fn from_data(_: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let rules = read_rules(&node_text(node, "\n"), node.place)
        .map_err(|faults| faults.into_iter().next().unwrap_or_default())?;
    Ok(Find::new(Answer::Grammar(WrittenGrammar { rules, place: node.place }), Vec::new()))
}

pub(crate) fn find(_: Context<'_>, _: &[crate::reading::page::Piece<'_>]) -> Result<Vec<Find>, Fault> {
    Ok(Vec::new())
}
