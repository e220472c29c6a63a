//! Trees and derivations in JSON or YAML.

use super::{Parse, Written, answer, derivations, parses};
use crate::document::{self, Fault, Node, Value};
use crate::notation::tree::{WrittenNode, WrittenTree, label, labels};
use crate::notation::{Lexicon, Shape, leaves, node_text};
use crate::reading::find::{Context, Find};
use crate::reading::page::Piece;

/// Keys under which the parses may stand.
const WRAPPERS: [&str; 4] = ["trees", "tree", "derivations", "derivation"];

/// A list of forms, a list of parses, or a tree of nested lists or maps.
pub(crate) fn from_data(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let is_wrapper = |key: &&str| context.lexicon.whole_symbol(key).is_none();
    let node = WRAPPERS.into_iter().filter(is_wrapper).find_map(|key| node.get(key)).unwrap_or(node);
    let mut found = Vec::new();
    match (context.wanted.shape, node.as_list()) {
        (Shape::Ambiguity, Some(members)) => {
            for member in members {
                found.extend(in_node(context, member)?);
            }
        }
        _ => found = in_node(context, node)?,
    }
    let mut denials = vec![crate::reading::page::Text {
        text: node_text(node, " "),
        place: node.place,
        ..Default::default()
    }];
    denials.retain(|line| found.is_empty() && super::says_none(context, line));
    if found.is_empty() && denials.is_empty() {
        let name = context.wanted.shape.description().0;
        return Err(context.fault(node.place, format!("no {name} was found here")));
    }
    Ok(Find { blocks: Vec::new(), ..answer(context, found, &denials) })
}

fn in_node(context: Context<'_>, node: &Node) -> Result<Vec<Parse>, Fault> {
    let is_lines = node.as_list().is_some_and(|members| members.iter().all(|each| each.as_text().is_some()));
    let is_none = context.lexicon.is_nothing(&node_text(node, " "));
    match context.wanted.shape {
        _ if is_none => Ok(Vec::new()),
        Shape::Forms if node.as_list().is_some() => derivations::listed(context, &leaves(node)),
        Shape::Ambiguity if is_lines => derivations::listed(context, &leaves(node)),
        Shape::Tree if is_lines && !node_text(node, " ").starts_with(['[', '(']) => {
            Ok(nested(context.lexicon, node))
        }
        _ if is_lines || node.as_text().is_some() => {
            let blocks = document::read_typed(&node_text(node, "\n"), node.place, context.limits)?;
            let pieces: Vec<Piece<'_>> =
                blocks.iter().enumerate().map(|(index, block)| Piece { index, block, passage: 0 }).collect();
            parses(context, &pieces)
        }
        Shape::Forms => Ok(Vec::new()),
        _ => Ok(nested(context.lexicon, node)),
    }
}

/// `[S, [B, b], a]`, or `{S: [{B: b}, a]}`. Data is never deep, so this may recurse.
fn nested(lexicon: &Lexicon, node: &Node) -> Vec<Parse> {
    fn add(lexicon: &Lexicon, node: &Node, depth: usize, nodes: &mut Vec<WrittenNode>) {
        match &node.value {
            Value::Text(text) => nodes.extend(
                labels(lexicon, &lexicon.fold(text)).into_iter().map(|label| WrittenNode { depth, label }),
            ),
            Value::List(members) => members
                .iter()
                .zip(0..)
                .for_each(|(each, at)| add(lexicon, each, depth + usize::from(at > 0), nodes)),
            Value::Map(entries) => entries.iter().for_each(|entry| {
                nodes.push(WrittenNode { depth, label: label(lexicon, &lexicon.fold(&entry.key)) });
                let children = entry.node.as_list().unwrap_or(std::slice::from_ref(&entry.node));
                children.iter().for_each(|child| add(lexicon, child, depth + 1, nodes));
            }),
            _ => {}
        }
    }
    let mut nodes = Vec::new();
    add(lexicon, node, 0, &mut nodes);
    let has_one_root = nodes.iter().filter(|node| node.depth == 0).count() == 1;
    let is_tree = has_one_root && nodes[0].depth == 0 && nodes[0].label.is_nonterminal();
    Vec::from_iter(
        is_tree.then(|| Parse::new(Written::Tree(WrittenTree::new(nodes, node.place)), vec![0], 0)),
    )
}
