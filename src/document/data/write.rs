//! A tree as JSON or YAML for people to read: what is short stays on one line.

use crate::document::{Node, Value};

/// The widest list or map that is written on one line.
const WIDTH: usize = 90;

/// JSON, ending in a line feed.
pub(crate) fn to_json(node: &Node) -> String {
    let mut out = String::new();
    json(node, 0, &mut out);
    out + "\n"
}

/// YAML, ending in a line feed.
pub(crate) fn to_yaml(node: &Node) -> String {
    let mut out = String::new();
    match members(node) {
        members if members.is_empty() => out = one_line(node, &YAML) + "\n",
        members => yaml(&members, 0, &mut out),
    }
    out
}

/// How a format spells a scalar.
struct Spelling(fn(&str) -> String);

const JSON: Spelling = Spelling(quoted);
const YAML: Spelling = Spelling(|text| if is_safe_unquoted(text) { text.to_owned() } else { quoted(text) });

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Whether every YAML reader takes `text` for this word or this small number.
fn is_safe_unquoted(text: &str) -> bool {
    const KEYWORDS: [&str; 7] = ["null", "yes", "no", "on", "off", "y", "n"];
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_/".contains(c))
        && !KEYWORDS.iter().any(|keyword| text.eq_ignore_ascii_case(keyword));
    let is_number = text.len() < 10 && text.starts_with(|c: char| c.is_ascii_digit());
    is_word || (is_number && text.parse::<f64>().is_ok_and(|number| number.to_string() == text))
}

type Member<'a> = (Option<&'a str>, &'a Node);

fn members(node: &Node) -> Vec<Member<'_>> {
    match &node.value {
        Value::List(nodes) => nodes.iter().map(|node| (None, node)).collect(),
        Value::Map(entries) => entries.iter().map(|entry| (Some(entry.key.as_str()), &entry.node)).collect(),
        _ => Vec::new(),
    }
}

fn brackets(node: &Node) -> (char, char) {
    if node.as_map().is_some() { ('{', '}') } else { ('[', ']') }
}

fn label(key: Option<&str>, spelling: &Spelling) -> String {
    key.map(|key| spelling.0(key) + ": ").unwrap_or_default()
}

fn one_line(node: &Node, spelling: &Spelling) -> String {
    match &node.value {
        Value::Text(text) => spelling.0(text),
        Value::List(_) | Value::Map(_) => {
            let member = |(key, node): Member<'_>| label(key, spelling) + &one_line(node, spelling);
            let (open, close) = brackets(node);
            format!("{open}{}{close}", members(node).into_iter().map(member).collect::<Vec<_>>().join(", "))
        }
        _ => "null".to_owned(),
    }
}

/// The node on one line, if it is a scalar, or short and flat. A table's row or a trace's step may be long.
fn inline(node: &Node, depth: usize, spelling: &Spelling) -> Option<String> {
    let inner = members(node);
    let is_flat = inner.iter().all(|(_, node)| members(node).is_empty());
    let line = (inner.is_empty() || (is_flat && depth > 0)).then(|| one_line(node, spelling))?;
    let is_row = depth > 2 && node.as_map().is_some();
    (inner.is_empty() || is_row || line.chars().count() + 2 * depth <= WIDTH).then_some(line)
}

/// The map of answers has a line for each question, however short.
fn is_sheet(key: Option<&str>, node: &Node, depth: usize) -> bool {
    depth == 0 && key.is_some() && node.as_map().is_some_and(|entries| !entries.is_empty())
}

fn json(node: &Node, depth: usize, out: &mut String) {
    let (inner, (open, close)) = (members(node), brackets(node));
    if inner.is_empty() {
        return out.push_str(&one_line(node, &JSON));
    }
    out.push(open);
    for (index, &(key, node)) in inner.iter().enumerate() {
        out.push_str(if index == 0 { "\n" } else { ",\n" });
        out.push_str(&("  ".repeat(depth + 1) + &label(key, &JSON)));
        match inline(node, depth + 1, &JSON).filter(|_| !is_sheet(key, node, depth)) {
            Some(line) => out.push_str(&line),
            None => json(node, depth + 1, out),
        }
    }
    out.push_str(&format!("\n{}{close}", "  ".repeat(depth)));
}

fn yaml(inner: &[Member<'_>], depth: usize, out: &mut String) {
    let indent = "  ".repeat(depth);
    for &(key, node) in inner {
        let lead = indent.clone() + &key.map_or("-".to_owned(), |key| YAML.0(key) + ":");
        if let Some(text) = node.as_text().filter(|text| fits_block(text)) {
            out.push_str(&format!("{lead} |\n"));
            out.extend(text.lines().map(|line| format!("{indent}  {line}\n")));
        } else if let Some(line) = inline(node, depth + 1, &YAML).filter(|_| !is_sheet(key, node, depth)) {
            out.push_str(&format!("{lead} {line}\n"));
        } else {
            out.push_str(&format!("{lead}\n"));
            yaml(&members(node), depth + 1, out);
        }
    }
}

/// Whether a `|` block reads back as exactly `text`.
fn fits_block(text: &str) -> bool {
    text.ends_with('\n')
        && !text.ends_with("\n\n")
        && !text.starts_with(char::is_whitespace)
        && !text.contains(|c: char| c.is_control() && c != '\n')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_readers_get_back_the_same_text() {
        let texts = ["*", "no", "010", "a # b", "S' -> . S", "\"", "", "x\ny\n", "null", "1e3", "!"];
        let list = Node::list(texts.map(Node::text));
        let node =
            Node::map([("answers", Node::map(texts.map(|key| (key, Node::text(key))))), ("list", list)]);
        let expected = serde_json::json!({
            "answers": texts.iter().map(|&t| (t.to_owned(), t.into())).collect::<serde_json::Map<_, _>>(),
            "list": texts,
        });
        assert_eq!(serde_json::from_str::<serde_json::Value>(&to_json(&node)).unwrap(), expected);
        assert_eq!(serde_yaml::from_str::<serde_json::Value>(&to_yaml(&node)).unwrap(), expected);
    }
}
