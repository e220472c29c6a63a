//! An exercise's `precedence`: a list of levels, loosest first, as in yacc.

use crate::document::{Fields, Node, Value};
use crate::grammar::{Associativity, Level, WrittenRule};
use crate::notation::{leaves, split_words};

const FIX: &str =
    "write each level as `- left: \"+ -\"`, with `left`, `right` or `nonassoc`, the loosest first";

/// `rules` are absent when they could not be read.
pub(super) fn read_levels(fields: &mut Fields<'_>, rules: Option<&[WrittenRule]>) -> Vec<Level> {
    let Some(node) = fields.optional("precedence") else { return Vec::new() };
    let mut levels: Vec<Level> = Vec::new();
    for (place, keyword, texts) in declarations(node) {
        let associativity = match keyword.trim_start_matches('%').to_ascii_lowercase().as_str() {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" => Some(Associativity::Nonassoc),
            "precedence" => None,
            _ => {
                fields.fault(place, format!("`{keyword}` is not an associativity"), FIX);
                continue;
            }
        };
        let names: Vec<String> =
            texts.iter().flat_map(|text| split_words(text)).map(|word| word.text.to_owned()).collect();
        if names.is_empty() {
            fields.fault(place, "this precedence level names no terminal", FIX);
        }
        for (index, name) in names.iter().enumerate() {
            let is_used = |rules: &[WrittenRule]| {
                rules.iter().any(|rule| rule.body.contains(name) || rule.precedence.as_ref() == Some(name))
            };
            if names[..index].contains(name) || levels.iter().any(|level| level.names.contains(name)) {
                fields.fault(place, format!("`{name}` has a precedence already"), "list each terminal once");
            } else if rules
                .is_some_and(|rules| !is_used(rules) || rules.iter().any(|rule| rule.head == *name))
            {
                fields.fault(
                    place,
                    format!("`{name}` is not a terminal of the grammar"),
                    "list only terminals, and names that follow `%prec` in a rule",
                );
            }
        }
        levels.push(Level { associativity, names });
    }
    levels
}

/// Each level's keyword and names, from `left: [a, b]`, `left: a b` or `left a b`.
fn declarations(node: &Node) -> Vec<(crate::document::Place, String, Vec<String>)> {
    match &node.value {
        Value::List(nodes) => nodes.iter().flat_map(declarations).collect(),
        Value::Map(entries) => {
            let texts = |node: &Node| leaves(node).into_iter().map(|(_, text)| text.into_owned()).collect();
            entries.iter().map(|entry| (entry.place, entry.key.clone(), texts(&entry.node))).collect()
        }
        _ => {
            let lines =
                node.as_text().unwrap_or_default().lines().map(str::trim).filter(|line| !line.is_empty());
            let level = |line: &str| {
                let (keyword, names) = line.split_once(' ').unwrap_or((line, ""));
                (node.place, keyword.trim_end_matches(':').to_owned(), vec![names.to_owned()])
            };
            lines.map(level).collect()
        }
    }
}
