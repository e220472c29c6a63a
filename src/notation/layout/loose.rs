//! JSON and YAML that hold an answer in another arrangement than the documented one.

use std::borrow::Cow;

use super::words::{EDGES, FIRST, FOLLOW, ITEMS, PARTS, STATE, is_one_of};
use super::{Layout, Shape, leaf};
use crate::document::{self, Block, Cell, Entry, Fault, Grid, Line, Node, Value};
use crate::notation::item::find_arrow;
use crate::notation::node_text;

/// Keys under which a whole answer may be wrapped.
const WRAPPERS: [&str; 11] = [
    "answer",
    "table",
    "rows",
    "states",
    "steps",
    "trace",
    "items",
    "rules",
    "edges",
    "conflicts",
    "derivation",
];

fn is_text(node: &Node) -> bool {
    node.as_text().is_some()
}

fn members(node: &Node) -> impl Iterator<Item = &Node> {
    let values = node.as_map().unwrap_or_default().iter().map(|entry| &entry.node);
    node.as_list().unwrap_or_default().iter().chain(values)
}

fn has_remarks(node: &Node) -> bool {
    node.remark.is_some() || members(node).any(has_remarks)
}

fn from_entries(entries: Vec<Entry>, like: &Node) -> Node {
    Node::from(Value::Map(entries)).at(like.place)
}

impl Layout<'_> {
    /// A scalar's text, with the ` # …` after it if that is made of the grammar's symbols and so is no comment.
    pub(super) fn text<'n>(&self, node: &'n Node) -> Cow<'n, str> {
        let text = node.as_text().unwrap_or_default();
        let Some(remark) = node.remark.as_deref() else { return Cow::Borrowed(text) };
        let whole = format!("{text} {remark}").trim_start().to_owned();
        let is_step =
            || self.shape == Shape::Trace && self.lexicon.divide(&self.lexicon.fold(&whole)).is_ok();
        let is_symbols = || {
            self.lexicon.uses('#')
                && self.is_formula(remark)
                && !remark.contains(|c: char| {
                    c.is_ascii_digit() && !self.lexicon.uses(c) && self.shape != Shape::Trace
                })
        };
        if is_step() || is_symbols() { Cow::Owned(whole) } else { Cow::Borrowed(text) }
    }

    fn with_remarks(&self, node: &Node) -> Node {
        let value = match &node.value {
            Value::List(nodes) => Value::List(nodes.iter().map(|node| self.with_remarks(node)).collect()),
            Value::Map(entries) => Value::Map(
                entries
                    .iter()
                    .map(|entry| Entry {
                        key: entry.key.clone(),
                        place: entry.place,
                        node: self.with_remarks(&entry.node),
                    })
                    .collect(),
            ),
            Value::Null if self.text(node).is_empty() => Value::Null,
            _ => Value::Text(self.text(node).into_owned()),
        };
        Node::from(value).at(node.place)
    }

    /// Lines of text that are really YAML, as under a Markdown heading or on standard input.
    pub(super) fn typed_data(&self, blocks: &[Block]) -> Option<Node> {
        let lines: Vec<&Line> = blocks.iter().map(Block::as_line).collect::<Option<_>>()?;
        let first = lines.first().filter(|line| line.raw.contains([':', '[']))?;
        let mut text = "\n".repeat((first.place.line as usize).saturating_sub(1).min(self.limits.nodes));
        text.extend(lines.iter().flat_map(|line| [line.raw.as_str(), "\n"]));
        let node = document::read_yaml(&text, self.limits).ok()?;
        let all = |fits: &dyn Fn(&Node) -> bool| members(&node).next().is_some() && members(&node).all(fits);
        let is_data = match self.shape {
            Shape::Table => all(&|row| row.as_map().is_some() || row.is_null()) && !all(&Node::is_null),
            Shape::Trace | Shape::Conflicts => {
                node.as_list().is_some() && all(&|row| row.as_map().is_some_and(|entries| entries.len() > 1))
            }
            Shape::Automaton => all(&|state| state.get("items").is_some()),
            Shape::Edges => all(&|edge| edge.as_list().is_some()),
            _ => false,
        };
        is_data.then_some(node)
    }

    /// A list or a map in its shape. The documented arrangement is passed on untouched.
    pub(super) fn data<'n>(&mut self, node: &'n Node) -> Result<Cow<'n, Node>, Fault> {
        if has_remarks(node) {
            return Ok(Cow::Owned(self.data(&self.with_remarks(node))?.into_owned()));
        }
        if let Some([only]) = node.as_map()
            && !is_text(&only.node)
            && (is_one_of(&only.key, &WRAPPERS)
                || (matches!(self.shape, Shape::First | Shape::Follow)
                    && (is_one_of(&only.key, FIRST) || is_one_of(&only.key, FOLLOW))))
            && self.lexicon.whole_symbol(&only.key).is_none()
        {
            return self.node(&only.node);
        }
        let is_list_of = |fits: fn(&Node) -> bool| {
            node.as_list().is_some_and(|nodes| !nodes.is_empty() && nodes.iter().all(fits))
        };
        let is_rows = is_list_of(|row| row.as_list().is_some());
        let rearranged = match self.shape {
            Shape::Rules | Shape::Items if members(node).all(is_text) && node.as_list().is_some() => None,
            Shape::Rules | Shape::Items => Some(Node::list(self.flat_items(node))),
            Shape::Forms if is_rows => {
                Some(Node::list(members(node).map(|form| leaf(&node_text(form, " "), form.place))))
            }
            Shape::Forms
                if !members(node)
                    .filter_map(Node::as_text)
                    .any(|form| form.contains(['⇒', '>']) && self.lexicon.symbols(form).is_err()) =>
            {
                None
            }
            Shape::Trace if is_list_of(is_text) && self.has_divided_step(node) => None,
            Shape::Trace if is_list_of(|row| row.as_map().is_some()) && self.has_known_keys(node) => None,
            Shape::Trace if is_list_of(|row| row.as_map().is_some()) => {
                self.page(&[Block::Grid(keyed_grid(node))])?
            }
            Shape::Trace if node.as_map().is_some() && members(node).all(|step| step.as_map().is_some()) => {
                Some(Node::list(members(node).cloned()))
            }
            Shape::Table | Shape::Trace if is_rows => self.page(&[Block::Grid(grid(members(node)))])?,
            Shape::Table | Shape::Trace if node.get("rows").is_some() => {
                let header = ["header", "headers", "columns"].into_iter().find_map(|key| node.get(key));
                self.page(&[Block::Grid(grid(
                    header.into_iter().chain(node.get("rows").into_iter().flat_map(members)),
                ))])?
            }
            Shape::Edges if is_list_of(|edge| edge.as_map().is_some()) => {
                Some(Node::list(members(node).map(|edge| Node::list(members(edge).cloned()).at(edge.place))))
            }
            Shape::Handle => None,
            Shape::Automaton if node.get("states").is_some() => self.split_automaton(node)?,
            _ if is_list_of(is_text) => self.page(&self.as_typed(node)?)?,
            Shape::Table => self.loose_table(node),
            Shape::Automaton => self.loose_automaton(node),
            Shape::First | Shape::Follow => self.loose_sets(node),
            _ => None,
        };
        Ok(rearranged.map_or(Cow::Borrowed(node), |rearranged| Cow::Owned(rearranged.at(node.place))))
    }

    /// A list of strings as the lines of a page.
    fn as_typed(&self, node: &Node) -> Result<Vec<Block>, Fault> {
        document::read_typed(&node_text(node, "\n"), node.place, self.limits)
    }

    fn has_divided_step(&self, node: &Node) -> bool {
        let first = members(node).next().and_then(Node::as_text).unwrap_or_default();
        self.lexicon.read(first, |text| self.lexicon.divide(text)).is_ok()
    }

    fn has_known_keys(&self, node: &Node) -> bool {
        let entries = members(node).next().and_then(Node::as_map).unwrap_or_default();
        entries.iter().all(|entry| self.lexicon.words().column(&entry.key).is_some())
            || entries.iter().filter(|entry| self.lexicon.words().column(&entry.key).is_some()).count() > 1
    }

    /// To YAML, `[A -> a . B, x]` is a list of two, and `1: A -> x` a map.
    fn flat_items(&self, node: &Node) -> Vec<Node> {
        let mut items: Vec<Node> = Vec::new();
        for member in members(node) {
            let opens_with_item = |inner: &[Node]| {
                inner.first().and_then(Node::as_text).is_some_and(|text| find_arrow(text).is_some())
            };
            match &member.value {
                Value::List(inner)
                    if opens_with_item(inner)
                        && inner[1..].iter().all(|part| find_arrow(&node_text(part, " ")).is_none()) =>
                {
                    let part = |part: &Node| match part.as_map() {
                        Some(set) => {
                            set.iter().map(|entry| entry.key.as_str()).collect::<Vec<_>>().join(", ")
                        }
                        None => node_text(part, ", "),
                    };
                    items.push(leaf(&inner.iter().map(part).collect::<Vec<_>>().join(", "), member.place));
                }
                Value::List(_) | Value::Map(_) => items.extend(self.flat_items(member)),
                _ => items.push(member.clone()),
            }
        }
        items
    }

    /// A list of states as a map. A state is called by its `state` or `name`, or else by its index.
    fn by_state(&self, node: &Node) -> Vec<Entry> {
        let Some(states) = node.as_list() else { return node.as_map().unwrap_or_default().to_vec() };
        let entry = |(index, state): (usize, &Node)| {
            let mut entries = state.as_map().unwrap_or_default().to_vec();
            let is_name = |entry: &Entry| {
                is_text(&entry.node)
                    && is_one_of(&entry.key, STATE)
                    && (self.shape != Shape::Table || self.lexicon.whole_symbol(&entry.key).is_none())
            };
            match entries.iter().position(is_name).map(|at| entries.remove(at)) {
                Some(name) => Entry {
                    key: node_text(&name.node, " "),
                    place: state.place,
                    node: from_entries(entries, state),
                },
                None if entries.len() == 1
                    && super::transitions::numbered_state(&entries[0].key).is_some()
                    && !is_text(&entries[0].node) =>
                {
                    entries.remove(0)
                }
                None => Entry { key: index.to_string(), place: state.place, node: state.clone() },
            }
        };
        states.iter().enumerate().map(entry).collect()
    }

    /// ACTION and GOTO as maps of their own, above the states or inside each.
    fn loose_table(&mut self, node: &Node) -> Option<Node> {
        let is_part = |entry: &Entry| {
            !is_text(&entry.node)
                && !entry.node.is_null()
                && entry.key.len() > 3
                && is_one_of(&entry.key, PARTS)
                && (entry.node.as_map().is_some() || members(&entry.node).all(|row| row.as_map().is_some()))
        };
        let has_parts = |node: &Node| node.as_map().is_some_and(|entries| entries.iter().any(is_part));
        if node.as_map().is_some() && !has_parts(node) && !members(node).any(has_parts) {
            return members(node)
                .any(is_text)
                .then(|| self.page(&self.as_typed(node).ok()?).ok().flatten())
                .flatten();
        }
        let parts: Vec<&Node> = if has_parts(node) { members(node).collect() } else { vec![node] };
        let mut rows: Vec<Entry> = Vec::new();
        let mut indices = rustc_hash::FxHashMap::default();
        for row in parts.into_iter().flat_map(|part| self.by_state(part)) {
            let cells = row.node.as_map().unwrap_or_default().iter();
            let cells = cells.flat_map(|cell| {
                if is_part(cell) {
                    cell.node.as_map().unwrap_or_default()
                } else {
                    std::slice::from_ref(cell)
                }
            });
            let index = *indices.entry(row.key.clone()).or_insert(rows.len());
            if index == rows.len() {
                rows.push(Entry {
                    key: row.key.clone(),
                    place: row.place,
                    node: from_entries(Vec::new(), &row.node),
                });
            }
            if let Value::Map(known) = &mut rows[index].node.value {
                known.extend(cells.cloned());
            }
        }
        Some(from_entries(rows, node))
    }

    fn loose_automaton(&self, node: &Node) -> Option<Node> {
        let is_documented = |entry: &Entry| match entry.key.as_str() {
            "items" => members(&entry.node).all(is_text),
            "goto" => entry.node.as_list().is_none(),
            _ => false,
        };
        if node.as_map().is_some()
            && members(node)
                .all(|state| state.as_map().is_some_and(|entries| entries.iter().all(is_documented)))
        {
            return None;
        }
        let state = |Entry { key, place, node }: Entry| {
            let (mut items, mut edges, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for entry in node.as_map().unwrap_or_default() {
                if is_one_of(&entry.key, ITEMS) {
                    items.extend(self.flat_items(&Node::list([entry.node.clone()])));
                } else if is_one_of(&entry.key, EDGES) {
                    edges.extend(labelled_edges(&entry.node));
                } else if self.lexicon.symbol(&entry.key).is_ok() {
                    edges.push(entry.clone());
                } else {
                    others.push(entry.clone());
                }
            }
            if node.as_map().is_none() && !node.is_null() {
                items = self.flat_items(&Node::list([node.clone()]));
            }
            let parts = [("items", Node::list(items)), ("goto", from_entries(edges, &node))];
            others.extend(parts.map(|(key, part)| Entry {
                key: key.to_owned(),
                place,
                node: part.at(place),
            }));
            Entry { key, place, node: from_entries(others, &node) }
        };
        Some(from_entries(self.by_state(node).into_iter().map(state).collect(), node))
    }

    /// `states` beside `transitions`, each of which is a source, a symbol and a target.
    fn split_automaton(&mut self, node: &Node) -> Result<Option<Node>, Fault> {
        let Some(states) = node.get("states") else { return Ok(None) };
        let Value::Map(mut states) = self.loose_automaton(states).unwrap_or_else(|| states.clone()).value
        else {
            return Ok(None);
        };
        self.check_count(states.len(), node.place)?;
        let mut names = crate::notation::StateNames::default();
        let indices: rustc_hash::FxHashMap<_, _> =
            states.iter().enumerate().map(|(index, state)| (names.declare(&state.key), index)).collect();
        let lists = node.as_map().unwrap_or_default().iter().filter(|entry| is_one_of(&entry.key, EDGES));
        for source in lists.flat_map(|list| sourced_edges(&list.node)) {
            let state = names.find(&source.key).and_then(|state| states.get_mut(*indices.get(&state)?));
            match state.map(|state| &mut state.node.value) {
                Some(Value::Map(parts)) => {
                    let known =
                        parts.iter().position(|part| part.key == "goto").map(|at| parts.remove(at).node);
                    let mut edges = match known.map(|node| node.value) {
                        Some(Value::Map(edges)) => edges,
                        _ => Vec::new(),
                    };
                    edges.extend(labelled_edges(&source.node));
                    parts.push(Entry {
                        key: "goto".to_owned(),
                        place: source.place,
                        node: from_entries(edges, &source.node),
                    });
                }
                _ => self.faults.push(Fault::new(
                    source.place,
                    "this transition leaves no state of the automaton",
                    "write it as [state, symbol, state]",
                )),
            }
        }
        Ok(Some(from_entries(states, node)))
    }

    /// Keys such as `FIRST(E)`.
    fn loose_sets(&self, node: &Node) -> Option<Node> {
        let words = if self.shape == Shape::First { FIRST } else { FOLLOW };
        let entries = node
            .as_map()
            .filter(|entries| entries.iter().any(|entry| self.call(&entry.key, words).is_some()))?;
        let renamed = |entry: &Entry| Entry {
            key: self.call(&entry.key, words).map_or(entry.key.as_str(), |(name, _)| name).to_owned(),
            ..entry.clone()
        };
        Some(from_entries(entries.iter().map(renamed).collect(), node))
    }
}

/// The parts of an edge, from a list or from a map with keys such as `from`, `on` and `to`.
fn edge_parts(edge: &Node) -> Vec<&Node> {
    let rank = |entry: &&Entry| {
        usize::from(!is_one_of(&entry.key, &["from", "source"]))
            + usize::from(is_one_of(&entry.key, &["to", "target"]))
    };
    let mut entries: Vec<&Entry> = edge.as_map().unwrap_or_default().iter().collect();
    entries.sort_by_key(rank);
    entries.into_iter().map(|entry| &entry.node).chain(edge.as_list().unwrap_or_default()).collect()
}

/// Symbol to target, from a map or from a list of pairs.
fn labelled_edges(edges: &Node) -> Vec<Entry> {
    let pair = |edge: &Node| match (edge.as_map(), &edge_parts(edge)[..]) {
        (Some([only]), _) => only.clone(),
        (_, [symbol, target]) => {
            Entry { key: node_text(symbol, " "), place: edge.place, node: (*target).clone() }
        }
        _ => Entry { key: node_text(edge, " "), place: edge.place, node: Node::default() },
    };
    edges.as_map().map_or_else(|| members(edges).map(pair).collect(), <[Entry]>::to_vec)
}

/// Source to its edges, from a map or from a list of triples.
fn sourced_edges(edges: &Node) -> Vec<Entry> {
    let triple = |edge: &Node| match edge_parts(edge)[..] {
        [from, symbol, to] => Entry {
            key: node_text(from, " "),
            place: edge.place,
            node: Node::map([(node_text(symbol, " "), to.clone())]),
        },
        _ => Entry { key: String::new(), place: edge.place, node: Node::default() },
    };
    edges.as_map().map_or_else(|| members(edges).map(triple).collect(), <[Entry]>::to_vec)
}

fn cell(node: &Node) -> Cell {
    Cell::new(&document::plain(&node_text(node, " ")), node.place)
}

fn grid<'n>(rows: impl Iterator<Item = &'n Node>) -> Grid {
    let rows = rows.map(|row| members(row).map(cell).collect::<Vec<_>>());
    Grid { rows: rows.filter(|row| row.iter().any(Cell::is_filled)).collect(), lines: Vec::new() }
}

/// A list of maps as a grid under the keys of the first.
fn keyed_grid(node: &Node) -> Grid {
    let keys = members(node).next().and_then(Node::as_map).unwrap_or_default();
    let keys = &keys[..keys.len().min(16)];
    let row = |step: &Node| {
        keys.iter()
            .map(|key| step.get(key.key.trim()).map_or_else(|| Cell::new("", step.place), cell))
            .collect()
    };
    let header = keys.iter().map(|key| Cell::new(&key.key, key.place)).collect();
    Grid {
        rows: [header]
            .into_iter()
            .chain(members(node).map(row))
            .filter(|row: &Vec<Cell>| !row.is_empty())
            .collect(),
        lines: Vec::new(),
    }
}
