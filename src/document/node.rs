//! What every file is read into: a tree of nodes, in which a page of prose is a list of blocks.

use std::borrow::Cow;

use super::{Fault, Place};

/// A value and where it was written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Node {
    pub place: Place,
    pub value: Value,
    /// The ` # ...` that follows an unquoted YAML scalar. It is a comment to YAML, but it may be
    /// the rest of a trace step or of an item, and only the grammar can tell.
    pub remark: Option<Box<str>>,
    /// Whether this is YAML's `null` spelled out, which is a name where only a symbol can stand.
    pub says_null: bool,
}

/// Numbers and booleans are `Text` in their own spelling: `0`, `no` and `1e3` may be symbols.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Null,
    Text(String),
    List(Vec<Node>),
    /// In the file's order, with repeated keys kept.
    Map(Vec<Entry>),
    /// Prose, grids and diagrams, from any format but JSON and YAML.
    Page(Vec<Block>),
    /// An answer that was handed in but cannot be read, such as a photo.
    Unreadable(Box<Fault>),
}

/// One key of a map, with the place of the key.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub key: String,
    pub place: Place,
    pub node: Node,
}

impl Node {
    pub fn text(text: impl Into<String>) -> Self {
        Value::Text(text.into()).into()
    }

    pub fn list(nodes: impl IntoIterator<Item = Node>) -> Self {
        Value::List(nodes.into_iter().collect()).into()
    }

    pub fn map<K: Into<String>>(entries: impl IntoIterator<Item = (K, Node)>) -> Self {
        let entry = |(key, node): (K, Node)| Entry { key: key.into(), place: node.place, node };
        Value::Map(entries.into_iter().map(entry).collect()).into()
    }

    pub fn unreadable(fault: Fault) -> Self {
        let place = fault.place;
        Self::from(Value::Unreadable(Box::new(fault))).at(place)
    }

    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// The same tree, `lines` further down its file.
    pub(super) fn moved_down(mut self, lines: u32) -> Self {
        self.place.line += lines;
        self.value = match self.value {
            Value::List(nodes) => Value::List(nodes.into_iter().map(|node| node.moved_down(lines)).collect()),
            Value::Map(entries) => {
                let moved = |Entry { key, place, node }| Entry {
                    key,
                    place: Place { line: place.line + lines, ..place },
                    node: node.moved_down(lines),
                };
                Value::Map(entries.into_iter().map(moved).collect())
            }
            value => value,
        };
        self
    }

    /// How many values the tree holds.
    pub fn size(&self) -> usize {
        1 + match &self.value {
            Value::List(nodes) => nodes.iter().map(Self::size).sum(),
            Value::Map(entries) => entries.iter().map(|entry| entry.node.size()).sum(),
            Value::Page(blocks) => blocks.iter().map(Block::size).sum(),
            _ => 0,
        }
    }

    /// The node where a symbol is expected. `None` if nothing is written.
    pub fn as_symbol(&self) -> Option<Cow<'_, Self>> {
        match self.says_null {
            true => Some(Cow::Owned(Self::text("null").at(self.place))),
            false => (!self.is_null()).then_some(Cow::Borrowed(self)),
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Node]> {
        match &self.value {
            Value::List(nodes) => Some(nodes),
            _ => None,
        }
    }

    pub fn as_map(&self) -> Option<&[Entry]> {
        match &self.value {
            Value::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// The first value under `key`, whatever the letter case.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let mut entries = self.as_map()?.iter();
        let entry = entries.find(|entry| entry.key.trim().eq_ignore_ascii_case(key))?;
        Some(&entry.node)
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        Self { value, ..Self::default() }
    }
}

/// One part of a page. All text in it is free of markup, except `Line::raw`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Block {
    Line(Line),
    Grid(Grid),
    Graph(Graph),
    /// JSON or YAML in a code block.
    Data(Node),
    Picture(Place),
}

/// A line that is not blank.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub text: String,
    /// As typed, with its spacing, for the line may turn out to be a row of aligned text.
    pub raw: String,
    pub place: Place,
    /// The level, if this is a heading.
    pub heading: Option<u8>,
    /// Whether a blank line or the edge of a code block comes before.
    pub after_gap: bool,
}

/// Rows of cells. No row is blank, and rows may differ in length.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Grid {
    pub rows: Vec<Vec<Cell>>,
    /// The lines that the grid was cut from, if it was drawn in text.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cell {
    pub text: String,
    pub place: Place,
    /// Whether this is a further place of a merged cell, whose text it repeats.
    pub is_repeat: bool,
    /// Whether the text stands between two columns of aligned text.
    pub is_astray: bool,
}

/// A diagram's source: labelled vertices and edges.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graph {
    pub place: Place,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The first statement that could not be read. The others stand.
    pub fault: Option<Fault>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vertex {
    pub id: String,
    /// Empty where none was given.
    pub label: String,
    pub place: Place,
}

/// `from` and `to` are indices of vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub place: Place,
}

impl Block {
    pub fn place(&self) -> Place {
        match self {
            Self::Line(line) => line.place,
            Self::Grid(grid) => grid.place(),
            Self::Graph(graph) => graph.place,
            Self::Data(node) => node.place,
            Self::Picture(place) => *place,
        }
    }

    /// How many values the block holds.
    pub fn size(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.rows.iter().map(Vec::len).sum(),
            Self::Graph(graph) => graph.vertices.len() + graph.edges.len(),
            Self::Data(node) => node.size(),
            // A line takes about as much memory and time as four plain values.
            Self::Line(_) | Self::Picture(_) => 4,
        }
    }

    pub fn as_line(&self) -> Option<&Line> {
        match self {
            Self::Line(line) => Some(line),
            _ => None,
        }
    }
}

impl Line {
    pub fn new(text: &str, place: Place) -> Self {
        Self { text: text.trim().to_owned(), raw: text.to_owned(), place, ..Self::default() }
    }
}

impl Cell {
    pub fn new(text: &str, place: Place) -> Self {
        Self { text: text.trim().to_owned(), place, ..Self::default() }
    }

    /// Whether the cell has text of its own.
    pub fn is_filled(&self) -> bool {
        !self.text.is_empty() && !self.is_repeat
    }
}

impl Grid {
    pub fn place(&self) -> Place {
        self.rows.iter().flatten().next().map(|cell| cell.place).unwrap_or_default()
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}
