//! TOML, for `grader.toml`.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::retyped::read_or_retyped;
use crate::document::place::LineIndex;
use crate::document::{Entry, Fault, Limits, Node, Place, Value};

/// Reads TOML, with keys in the file's order.
pub(crate) fn read_toml(text: &str, limits: &Limits) -> Result<Node, Fault> {
    read_or_retyped(text, |text| {
        let reader = Reader { text, lines: LineIndex::new(text), limits };
        let table = DeTable::parse(text).map_err(|error| {
            let place = error.span().map(|span| reader.lines.place(span.start)).unwrap_or_default();
            let cause = format!("this is not valid TOML: {}", error.message().trim());
            Fault::new(place, cause, "write each setting once, as `key = value`, with text in double quotes")
        });
        let value = table.and_then(|table| reader.table(table.get_ref(), 1));
        Ok(Node::from(value.map_err(|fault| fault.quoting(text))?).at(Place::at(1, 1)))
    })
}

struct Reader<'a> {
    text: &'a str,
    lines: LineIndex<'a>,
    limits: &'a Limits,
}

impl Reader<'_> {
    fn table(&self, table: &DeTable<'_>, depth: usize) -> Result<Value, Fault> {
        let mut entries = Vec::new();
        for (key, value) in table {
            let place = self.lines.place(key.span().start);
            entries.push(Entry { key: key.get_ref().to_string(), place, node: self.node(value, depth + 1)? });
        }
        entries.sort_by_key(|entry| entry.place);
        Ok(Value::Map(entries))
    }

    fn node(&self, value: &Spanned<DeValue<'_>>, depth: usize) -> Result<Node, Fault> {
        let place = self.lines.place(value.span().start);
        self.limits.check_nesting(depth, place)?;
        let spelling = self.text.get(value.span()).unwrap_or_default();
        let value = match value.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Array(values) => {
                Value::List(values.iter().map(|value| self.node(value, depth + 1)).collect::<Result<_, _>>()?)
            }
            DeValue::Table(table) => self.table(table, depth)?,
            _ => Value::Text(spelling.replace('_', "")),
        };
        Ok(Node::from(value).at(place))
    }
}
