//! The tree that every file format is read into.

use std::borrow::Cow;

use super::{Block, Fault, Place};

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
