//! A solution laid out as a textbook would print it.

use crate::document::{Entry, Node};
use crate::ll::AnyMethod;
use crate::marking::{EdgeFact, Fact, StateFacts, Work};
use crate::notation::{Shape, leaves, node_text, print};

pub(crate) fn edge_text(from: &str, label: &str, to: &str) -> String {
    format!("[{from}] --{label}--> [{to}]")
}

fn texts(node: &Node) -> Vec<String> {
    leaves(node).into_iter().map(|(_, text)| text.into_owned()).collect()
}

fn facts(node: Option<&Node>) -> Vec<Fact> {
    node.into_iter().flat_map(texts).map(Fact::right).collect()
}

/// `labels` are the columns of a table or a trace.
pub(super) fn work(shape: Shape, solution: &Node, labels: &[String]) -> Work {
    let (entries, nodes) = (solution.as_map().unwrap_or_default(), solution.as_list().unwrap_or_default());
    let row = |first: String, cells: &Node| {
        let cell = |label: &String| cells.as_map().unwrap_or_default().iter().find(|cell| cell.key == *label);
        let texts = labels
            .iter()
            .map(|label| cell(label).map(|cell| node_text(&cell.node, " / ")).unwrap_or_default());
        std::iter::once(first).chain(texts).map(Fact::right).collect()
    };
    let header = |first: &str| std::iter::once(first.to_owned()).chain(labels.iter().cloned()).collect();
    let state = |(index, state): (usize, &Entry)| {
        let edges = state.node.get("goto").and_then(Node::as_map).unwrap_or_default().iter();
        StateFacts {
            name: Fact::right(&state.key),
            is_start: index == 0,
            items: facts(state.node.get("items")),
            edges: edges
                .map(|edge| EdgeFact {
                    symbol: edge.key.clone(),
                    target: Fact::right(node_text(&edge.node, "")),
                })
                .collect(),
        }
    };
    match shape {
        Shape::First | Shape::Follow => {
            let name = if shape == Shape::First { "FIRST" } else { "FOLLOW" };
            Work::Sets(
                entries.iter().map(|set| (format!("{name}({})", set.key), facts(Some(&set.node)))).collect(),
            )
        }
        Shape::Automaton => Work::Automaton(entries.iter().enumerate().map(state).collect()),
        Shape::Table | Shape::LlTable => Work::Grid {
            header: header(if shape == Shape::Table { "State" } else { "Nonterminal" }),
            rows: entries.iter().map(|entry| row(entry.key.clone(), &entry.node)).collect(),
        },
        Shape::Trace | Shape::LlTrace => Work::Grid {
            header: header("step"),
            rows: nodes
                .iter()
                .zip(1..)
                .map(|(step, number): (_, usize)| row(number.to_string(), step))
                .collect(),
        },
        Shape::Edges => {
            let edge = |edge: &Node| match &leaves(edge)[..] {
                [(_, from), (_, label), (_, to)] => Some(Fact::right(edge_text(from, label, to))),
                _ => None,
            };
            Work::List(nodes.iter().filter_map(edge).collect())
        }
        Shape::Class | Shape::Membership => {
            Work::List(entries.iter().map(|entry| Fact::right(verdict(shape, entry))).collect())
        }
        Shape::Contexts | Shape::Handle => Work::List(
            entries
                .iter()
                .map(|entry| Fact::right(format!("{}: {}", entry.key, node_text(&entry.node, " "))))
                .collect(),
        ),
        Shape::LlConflicts => {
            let name = |cell: &Node, key| cell.get(key).map(|name| node_text(name, " ")).unwrap_or_default();
            let cell =
                |cell| Fact::right(format!("M[{}, {}]", name(cell, "nonterminal"), name(cell, "symbol")));
            Work::List(nodes.iter().map(cell).collect())
        }
        Shape::Conflicts => Work::List(nodes.iter().map(conflict).map(Fact::right).collect()),
        _ => Work::List(texts(solution).iter().flat_map(|text| text.lines()).map(Fact::right).collect()),
    }
}

/// "shift/reduce in state 6 on ','".
fn conflict(conflict: &Node) -> String {
    let field = |name| conflict.get(name).map(|node| node_text(node, " "));
    let on = field("symbol").map(|symbol| format!(" on {}", print::quoted(&symbol)));
    let [kind, state, on] = [field("kind"), field("state"), on].map(Option::unwrap_or_default);
    format!("{kind} in state {state}{on}")
}

/// "SLR(1): yes".
fn verdict(shape: Shape, entry: &Entry) -> String {
    let method = AnyMethod::named(&entry.key).filter(|_| shape == Shape::Class);
    let subject = method.map_or(entry.key.clone(), |method| method.to_string());
    format!("{subject}: {}", if node_text(&entry.node, "") == "true" { "yes" } else { "no" })
}

/// The first few explanations of conflicts, as paragraphs. The rest are more of the same.
pub(super) fn explanations(each: impl Iterator<Item = String>) -> Option<String> {
    const MOST_EXPLAINED: usize = 20;
    Some(each.take(MOST_EXPLAINED).collect::<Vec<_>>().join("\n\n")).filter(|text| !text.is_empty())
}
