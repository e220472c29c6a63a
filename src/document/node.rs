//! The tree that every file format is read into.

/// A position in a file, counted from 1. Zero means that it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
}

/// A value and where it was written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Node {
    pub place: Place,
    pub value: Value,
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

    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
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
        Self { place: Place::default(), value }
    }
}
