//! A key as a person would write it, where the answer's shape is a record of fields.

use crate::document::{Entry, Node};
use crate::ll::AnyMethod;
use crate::marking::{Fact, Work};
use crate::notation::{Shape, node_text, print};
use crate::question::Question;

pub(in crate::web) fn key_work(question: &Question) -> Work {
    let solution = question.solution();
    let lines: Vec<String> = match question.shape() {
        Shape::Conflicts => solution.as_list().unwrap_or_default().iter().map(conflict).collect(),
        shape @ (Shape::Class | Shape::Membership) => {
            solution.as_map().unwrap_or_default().iter().map(|entry| verdict(shape, entry)).collect()
        }
        _ => return question.solution_work(),
    };
    Work::List(lines.into_iter().map(Fact::right).collect())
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
