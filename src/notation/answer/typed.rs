//! An answer as a person would type it, in a form that is read back.

use unicode_width::UnicodeWidthStr;

use super::Shape;
use crate::document::{Entry, Node};
use crate::lr::Method;
use crate::notation::{leaves, node_text};

pub(crate) enum Typed {
    Lines(Vec<String>),
    /// The first row is the header.
    Grid(Vec<Vec<String>>),
}

fn texts(node: Option<&Node>) -> Vec<String> {
    node.into_iter().flat_map(leaves).map(|(_, text)| text.into_owned()).collect()
}

fn field(node: &Node, key: &str) -> String {
    node.get(key).map(|value| node_text(value, " ")).unwrap_or_default()
}

fn set_name(shape: Shape, symbol: &str) -> String {
    format!("{}({symbol}) =", if shape == Shape::First { "FIRST" } else { "FOLLOW" })
}

fn method_name(key: &str) -> String {
    if key == "ll1" {
        return "LL(1)".to_owned();
    }
    Method::named(key).map_or(key.to_owned(), |method| method.to_string())
}

fn state_lines(state: &Entry) -> Vec<String> {
    let name = |name: &str| if name.parse::<u32>().is_ok() { format!("I{name}") } else { name.to_owned() };
    let edges = state.node.get("goto").and_then(Node::as_map).unwrap_or_default().iter();
    let edges = edges.map(|edge| format!("on {} goto {}", edge.key, name(&node_text(&edge.node, " "))));
    let inside = texts(state.node.get("items")).into_iter().chain(edges).map(|line| format!("  {line}"));
    std::iter::once(format!("{}:", name(&state.key))).chain(inside).collect()
}

fn conflict_line(conflict: &Node) -> String {
    let origin = if conflict.get("state").is_some() { "state" } else { "prefix" };
    let symbol = Some(field(conflict, "symbol")).filter(|symbol| !symbol.is_empty());
    let on = symbol.map(|symbol| format!(", on {symbol}")).unwrap_or_default();
    format!("{origin} {}{on}: {}", field(conflict, origin), field(conflict, "kind"))
}

impl Typed {
    /// `answer` is in its shape. `labels` are the columns of a table or a trace.
    pub fn of(shape: Shape, answer: &Node, labels: &[String]) -> Self {
        let (entries, nodes) = (answer.as_map().unwrap_or_default(), answer.as_list().unwrap_or_default());
        let between = if shape == Shape::LlTable { " / " } else { " " };
        let cells = |row: &Node| -> Vec<String> {
            let cell = |label: &String| {
                let under = row.as_map().unwrap_or_default().iter().filter(|cell| cell.key == *label);
                under.map(|cell| node_text(&cell.node, between)).collect::<Vec<_>>().join("/")
            };
            labels.iter().map(cell).collect()
        };
        let pairs = |line: &dyn Fn(&str, Vec<String>) -> String| -> Vec<String> {
            entries.iter().map(|entry| line(&entry.key, texts(Some(&entry.node)))).collect()
        };
        let lines = match shape {
            Shape::Table | Shape::LlTable => {
                let rows = entries.iter().map(|row| [vec![row.key.clone()], cells(&row.node)].concat());
                return Self::Grid(std::iter::once(table_header(shape, labels)).chain(rows).collect());
            }
            Shape::Trace | Shape::LlTrace => {
                return Self::Grid(std::iter::once(labels.to_vec()).chain(nodes.iter().map(cells)).collect());
            }
            _ if entries.is_empty() && nodes.is_empty() => {
                answer.as_text().unwrap_or("none").lines().map(str::to_owned).collect()
            }
            Shape::Rules | Shape::Items | Shape::Forms | Shape::Tree | Shape::Grammar | Shape::Manual => {
                texts(Some(answer))
            }
            Shape::Ambiguity => texts(answer.get("trees").or(Some(answer))),
            Shape::Nullable => vec![format!("nullable: {}", texts(Some(answer)).join(", "))],
            Shape::LlConflicts => nodes
                .iter()
                .map(|cell| format!("M[{}, {}]", field(cell, "nonterminal"), field(cell, "symbol")))
                .collect(),
            Shape::First | Shape::Follow => {
                pairs(&|symbol, set| format!("{} {{ {} }}", set_name(shape, symbol), set.join(", ")))
            }
            Shape::Automaton => entries.iter().flat_map(state_lines).collect(),
            Shape::Edges => {
                let edge = |edge| match &texts(Some(edge))[..] {
                    [from, symbol, to] => format!("{from}   --{symbol}-->   {to}"),
                    parts => parts.join(", "),
                };
                nodes.iter().map(edge).collect()
            }
            Shape::Contexts => pairs(&|rule, expression| format!("{rule} : {}", expression.join(" | "))),
            Shape::Handle => pairs(&|key, value| format!("{key}: {}", value.concat())),
            Shape::Conflicts => nodes.iter().map(conflict_line).collect(),
            Shape::Class | Shape::Membership => pairs(&|subject, verdict| {
                let subject = if shape == Shape::Class { method_name(subject) } else { subject.to_owned() };
                format!("{subject}: {}", verdict.concat().replace("true", "yes").replace("false", "no"))
            }),
        };
        Self::Lines(lines)
    }

    /// What a template gives to fill in. It shows neither the answer nor its size.
    pub fn blank(shape: Shape, labels: &[String]) -> Self {
        match shape {
            Shape::Table | Shape::LlTable => Self::Grid(vec![table_header(shape, labels)]),
            Shape::Trace | Shape::LlTrace => Self::Grid(vec![labels.to_vec()]),
            Shape::First | Shape::Follow => {
                Self::Lines(labels.iter().map(|symbol| set_name(shape, symbol)).collect())
            }
            Shape::Class => Self::Lines(labels.iter().map(|method| method_name(method) + ":").collect()),
            Shape::Membership => Self::Lines(labels.iter().map(|input| format!("{input}:")).collect()),
            _ => Self::Lines(Vec::new()),
        }
    }

    pub fn into_rows(self) -> Vec<Vec<String>> {
        match self {
            Self::Lines(lines) => lines.into_iter().map(|line| vec![line]).collect(),
            Self::Grid(rows) => rows,
        }
    }

    /// A code block or a pipe table, ending in a line feed.
    pub fn to_markdown(&self) -> String {
        let rows = match self {
            Self::Lines(lines) => return format!("```\n{}\n```\n", lines.join("\n")),
            Self::Grid(rows) => rows,
        };
        let mut rows: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(|text| cell(text)).collect()).collect();
        if let [header] = &rows[..] {
            rows.push(vec![String::new(); header.len()]);
        }
        let count = rows.first().map_or(0, Vec::len);
        // One long cell must not pad every row.
        let width = |column: usize| {
            rows.iter()
                .flat_map(|row| row.get(column))
                .map(|text| text.width())
                .max()
                .unwrap_or(0)
                .clamp(3, 60)
        };
        let widths: Vec<usize> = (0..count).map(width).collect();
        rows.insert(rows.len().min(1), widths.iter().map(|&width| "-".repeat(width)).collect());
        let line = |row: &Vec<String>| {
            let padded = row
                .iter()
                .zip(&widths)
                .map(|(text, width)| format!(" {text}{} |", " ".repeat(width.saturating_sub(text.width()))));
            format!("|{}\n", padded.collect::<String>())
        };
        rows.iter().map(line).collect()
    }
}

fn table_header(shape: Shape, labels: &[String]) -> Vec<String> {
    let corner = if shape == Shape::Table { "State" } else { "Nonterminal" };
    std::iter::once(corner.to_owned()).chain(labels.iter().cloned()).collect()
}

/// In backticks, if Markdown would take some of the text for markup.
fn cell(text: &str) -> String {
    let text = text.replace('\n', "; ");
    let is_markup = text.contains(['*', '_', '<', '\\', '&', '~', '|']) || text.matches('$').count() > 1;
    if is_markup { format!("`{}`", text.replace('|', "\\|")) } else { text }
}
