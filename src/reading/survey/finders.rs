//! Which finder looks for which shape.

use super::data::{self, Data, OwnReader};
use super::lists::{classes, conflicts, edges, items, membership, nullable, rules, sets};
use super::trace::{self, Rows};
use super::{automaton, grammar, table, tree};
use crate::document::{Block, Fault, Node, Place};
use crate::notation::Shape;
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::Piece;

/// Data may hold text, which may hold data again. It is followed this deep.
const DEEPEST: usize = 3;

/// All that could be an answer of the wanted shape. `traces` are the rows of the traces among the pieces.
pub(super) fn find(context: Context<'_>, pieces: &[Piece<'_>], traces: &[Rows]) -> Result<Vec<Find>, Fault> {
    within(context, pieces, traces, 0)
}

fn within(
    context: Context<'_>,
    pieces: &[Piece<'_>],
    traces: &[Rows],
    depth: usize,
) -> Result<Vec<Find>, Fault> {
    let lexicon = context.lexicon;
    let whole = data::typed_data(context, pieces).or_else(|| data::pasted(pieces));
    if let Some(node) = whole.filter(|_| depth < DEEPEST) {
        return in_data(context, &node, pieces, depth);
    }
    let mut finds = match context.wanted.shape {
        Shape::Rules | Shape::Items => items::find(context, pieces),
        Shape::First | Shape::Follow => sets::find(context, pieces)?,
        Shape::Nullable => nullable::find(lexicon, pieces),
        Shape::Automaton => automaton::find(context, pieces)?,
        Shape::Table => table::find(context, pieces)?,
        Shape::LlTable => table::predictive::find(context, pieces)?,
        Shape::Trace | Shape::LlTrace => {
            traces.iter().map(|rows| rows.clone().assembled(context)).collect::<Result<_, _>>()?
        }
        Shape::Edges => edges::find(lexicon, pieces),
        Shape::Contexts => rules::find_contexts(context, pieces),
        Shape::Handle => rules::find_handles(context, pieces),
        Shape::Conflicts => conflicts::find(context, pieces)?,
        Shape::LlConflicts => conflicts::find_predictive(lexicon, pieces),
        Shape::Class => classes::find(context, pieces),
        Shape::Membership => membership::find(context, pieces),
        Shape::Forms | Shape::Tree | Shape::Ambiguity => tree::find(context, pieces)?,
        Shape::Grammar => grammar::find(context, pieces)?,
        Shape::Manual => Vec::new(),
    };
    for piece in pieces.iter().filter(|_| depth < DEEPEST) {
        let Block::Data(node) = piece.block else { continue };
        match in_data(context, node, &[*piece], depth) {
            Ok(found) if context.is_labelled => finds.extend(found),
            Ok(found) => finds.extend(
                found
                    .into_iter()
                    .filter(|find| find.faults.is_empty())
                    .map(|find| find.standing(Standing::Working)),
            ),
            Err(fault) if context.is_labelled => return Err(fault),
            Err(_) => {}
        }
    }
    finds.retain(|find| !find.blocks.is_empty());
    Ok(finds)
}

/// The finds in data that was read from `pieces`.
fn in_data(
    context: Context<'_>,
    node: &Node,
    pieces: &[Piece<'_>],
    depth: usize,
) -> Result<Vec<Find>, Fault> {
    let finds = match read_data(context, node)? {
        Data::Blank => Vec::new(),
        Data::Answer(find) => vec![*find],
        Data::Page(blocks) => {
            let inner: Vec<Piece<'_>> =
                blocks.iter().enumerate().map(|(index, block)| Piece { index, block, passage: 0 }).collect();
            let is_trace = matches!(context.wanted.shape, Shape::Trace | Shape::LlTrace);
            within(
                context,
                &inner,
                &if is_trace { trace::find_rows(context, &inner)? } else { Vec::new() },
                depth + 1,
            )?
        }
    };
    Ok(finds
        .into_iter()
        .map(|find| Find { blocks: pieces.iter().map(|piece| piece.index).collect(), ..find })
        .collect())
}

pub(crate) fn read_data(context: Context<'_>, node: &Node) -> Result<Data, Fault> {
    let own: OwnReader = match context.wanted.shape {
        Shape::Forms | Shape::Tree | Shape::Ambiguity => Some(tree::from_data),
        Shape::Grammar => Some(grammar::from_data),
        _ => None,
    };
    data::read(context, node, own).map_err(|fault| {
        if fault.place == Place::default() { Fault { place: node.place, ..fault } } else { fault }
    })
}
