//! What JSON and YAML make of text that was meant otherwise, and data as the lines or the grid of a page.

use std::borrow::Cow;

use crate::document::{self, Block, Cell, Entry, Fault, Grid, Line, Node, Place, Value};
use crate::notation::{Shape, find_arrow, leaves, node_text};
use crate::reading::find::Context;
use crate::reading::page::Piece;
use crate::reading::prose::is_formula;

pub(super) fn members(node: &Node) -> impl Iterator<Item = &Node> + Clone {
    let values = node.as_map().unwrap_or_default().iter().map(|entry| &entry.node);
    node.as_list().unwrap_or_default().iter().chain(values)
}

pub(super) fn text_of<'n>(node: &'n Node, separator: &str) -> Cow<'n, str> {
    node.as_text().map_or_else(|| node_text(node, separator).into(), Cow::Borrowed)
}

pub(super) fn has_remarks(node: &Node) -> bool {
    node.remark.is_some()
        || match &node.value {
            Value::List(nodes) => nodes.iter().any(has_remarks),
            Value::Map(entries) => entries.iter().any(|entry| has_remarks(&entry.node)),
            _ => false,
        }
}

/// The node with each ` # …` that YAML took for a comment put back, if it is made of the grammar's symbols.
pub(super) fn with_remarks(context: Context<'_>, node: &Node) -> Node {
    let (lexicon, is_trace) = (context.lexicon, context.wanted.shape == Shape::Trace);
    let whole = node.remark.as_deref().and_then(|remark| {
        let whole = format!("{} {remark}", node.as_text().unwrap_or_default()).trim_start().to_owned();
        let has_number = remark.contains(|c: char| c.is_ascii_digit() && !lexicon.uses(c));
        let is_symbols = lexicon.uses('#') && is_formula(lexicon, remark) && (is_trace || !has_number);
        (is_symbols || (is_trace && lexicon.divide(&lexicon.fold(&whole)).is_ok())).then_some(whole)
    });
    let entry = |entry: &Entry| Entry {
        key: entry.key.clone(),
        place: entry.place,
        node: with_remarks(context, &entry.node),
    };
    let value = match &node.value {
        Value::List(nodes) => Value::List(nodes.iter().map(|node| with_remarks(context, node)).collect()),
        Value::Map(entries) => Value::Map(entries.iter().map(entry).collect()),
        value => whole.map_or_else(|| value.clone(), Value::Text),
    };
    Node { value, place: node.place, remark: None, says_null: node.says_null }
}

/// Each item in `node`. To YAML, `[A -> a . B, x]` is a list of two, and `1: A -> x` a map.
pub(super) fn flat_items(node: &Node) -> Vec<(Place, Cow<'_, str>)> {
    let has_arrow = |part: &Node| find_arrow(&text_of(part, " ")).is_some();
    let part = |part: &Node| match part.as_map() {
        Some(set) => set.iter().map(|entry| entry.key.as_str()).collect::<Vec<_>>().join(", "),
        None => node_text(part, ", "),
    };
    let items = |member| match Node::as_list(member) {
        Some(parts @ [first, rest @ ..])
            if first.as_text().is_some() && has_arrow(first) && !rest.iter().any(has_arrow) =>
        {
            vec![(member.place, parts.iter().map(part).collect::<Vec<_>>().join(", ").into())]
        }
        _ => flat_items(member),
    };
    if members(node).next().is_some() {
        members(node).flat_map(items).collect()
    } else if node.as_text().is_some() {
        leaves(node)
    } else {
        Vec::new()
    }
}

/// Text, or a list of strings, as the lines of a page.
pub(super) fn as_lines(context: Context<'_>, node: &Node) -> Result<Vec<Block>, Fault> {
    document::read_typed(&text_of(node, "\n"), node.place, context.limits)
}

fn cell(node: &Node) -> Cell {
    Cell::new(&document::plain(&text_of(node, " ")), node.place)
}

/// A list of lists, perhaps under `rows` beside a `header`; or a list of maps, under the keys of the first.
pub(super) fn as_grid(node: &Node) -> Vec<Block> {
    let header = ["header", "headers", "columns"].into_iter().find_map(|key| node.get(key));
    let rows = members(node.get("rows").unwrap_or(node));
    let keys = rows.clone().next().and_then(Node::as_map).map(|keys| &keys[..keys.len().min(16)]);
    let row = |row: &Node| match keys {
        Some(keys) => keys
            .iter()
            .map(|key| row.get(key.key.trim()).map_or_else(|| Cell::new("", row.place), cell))
            .collect(),
        None => members(row).map(cell).collect(),
    };
    let top = keys.map(|keys| keys.iter().map(|key| Cell::new(&key.key, key.place)).collect());
    let rows = top.into_iter().chain(header.into_iter().chain(rows).map(row));
    vec![Block::Grid(Grid {
        rows: rows.filter(|row: &Vec<Cell>| row.iter().any(Cell::is_filled)).collect(),
        lines: Vec::new(),
    })]
}

/// Lines of text that are really YAML, as under a Markdown heading or on standard input.
pub(crate) fn typed_data(context: Context<'_>, pieces: &[Piece<'_>]) -> Option<Node> {
    let lines: Vec<&Line> = pieces.iter().map(|piece| piece.block.as_line()).collect::<Option<_>>()?;
    let first = lines.first().filter(|line| context.is_labelled && line.raw.contains([':', '[']))?;
    let mut text = "\n".repeat((first.place.line as usize).saturating_sub(1).min(context.limits.nodes));
    text.extend(lines.iter().flat_map(|line| [line.raw.as_str(), "\n"]));
    let node = document::read_yaml(&text, context.limits).ok()?;
    let all = |fits: &dyn Fn(&Node) -> bool| members(&node).next().is_some() && members(&node).all(fits);
    let is_data = match context.wanted.shape {
        Shape::Table | Shape::LlTable => {
            all(&|row| row.as_map().is_some() || row.is_null()) && !all(&Node::is_null)
        }
        Shape::Trace | Shape::LlTrace | Shape::Conflicts | Shape::LlConflicts => {
            node.as_list().is_some() && all(&|row| row.as_map().is_some_and(|entries| entries.len() > 1))
        }
        Shape::Automaton => all(&|state| state.get("items").is_some()),
        Shape::Edges => all(&|edge| edge.as_list().is_some()),
        _ => false,
    };
    is_data.then_some(node)
}

/// The one cell of a sheet into which a whole answer was pasted, as a text.
pub(crate) fn pasted(pieces: &[Piece<'_>]) -> Option<Node> {
    let mut parts =
        pieces.iter().filter(|piece| piece.block.as_line().is_none_or(|line| line.heading.is_none()));
    let (Some(Piece { block: Block::Grid(grid), .. }), None) = (parts.next(), parts.next()) else {
        return None;
    };
    let mut cells = grid.rows.iter().flatten().filter(|cell| cell.is_filled());
    cells
        .next()
        .filter(|cell| cell.text.contains('\n') && cells.next().is_none())
        .map(|cell| Node::text(&cell.text).at(cell.place))
}
