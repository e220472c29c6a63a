//! What the script needs to build a question's editor. It holds labels and wording, never the key.

use serde::Serialize;

use crate::exercise::Exercise;
use crate::lr::Method;
use crate::notation::layout::Shape;
use crate::question::Question;
use crate::report::Preamble;

/// `Form` in `editor.js`.
#[derive(Debug, Serialize)]
pub(super) struct Form {
    id: String,
    shape: &'static str,
    /// How to fill it in. What is to be typed stands in backticks.
    pub help: String,
    labels: Vec<Label>,
    /// How many of a table's labels are ACTION.
    terminals: usize,
}

/// A field or a column.
#[derive(Debug, Serialize)]
struct Label {
    key: String,
    title: String,
    /// Each a value and its wording.
    choices: Vec<(String, String)>,
}

impl Form {
    pub fn of(exercise: &Exercise, question: &Question) -> Self {
        let (preamble, (shape, help)) = (exercise.parts[question.part].preamble(), input(question));
        let labels = question.labels().into_iter();
        let labels = labels.map(|key| label(question.shape(), key, &preamble)).collect();
        Self { id: question.id.clone(), shape, help, labels, terminals: preamble.terminals }
    }
}

/// The script's name for the question's input, and how to fill it in, in symbols that belong to no exercise.
fn input(question: &Question) -> (&'static str, String) {
    let has_lookaheads = question.kind != "items" && question.method.is_some_and(Method::has_lookaheads);
    let item = if has_lookaheads { "X -> p . Y, q/r" } else { "X -> p . Y" };
    let (shape, help) = match question.shape() {
        Shape::Items => return ("items", format!("One item on each line, as `{item}`.")),
        Shape::Automaton => {
            return ("automaton", format!("A card for each state. One item on each line, as `{item}`."));
        }
        Shape::Rules | Shape::Grammar => ("lines", "One rule on each line, as `X -> p Y`."),
        Shape::Nullable
        | Shape::Membership
        | Shape::LlTable
        | Shape::LlTrace
        | Shape::LlConflicts
        | Shape::Tree
        | Shape::Ambiguity
        | Shape::Manual => ("lines", ""),
        Shape::Forms => ("lines", "One sentential form on each line, as `p Y`."),
        Shape::First => {
            ("fields", "List the members, as `p, q`. Type `eps` for ε and `{}` for the empty set.")
        }
        Shape::Follow => ("fields", "List the members, as `p, q`. Type `{}` for the empty set."),
        Shape::Contexts => ("fields", "Write each as `Z q* p Y` or as `{p^i q | i > 0}`."),
        Shape::Handle | Shape::Class => ("fields", ""),
        Shape::Table => (
            "table",
            "Write `s3`, `r2` or `acc`, a state under GOTO, and `s3/r2` for a conflict. Leave error cells empty.",
        ),
        Shape::Trace => {
            let example = question.task.example().replace('"', "`");
            let example = example.trim_start_matches("- {").trim_end_matches('}');
            return (
                "trace",
                format!("A row for each step, as things stand before its action. For example, {example}."),
            );
        }
        Shape::Edges => {
            ("edges", "A row for each edge. Write an item as `X -> p . Y`, and type `eps` for ε.")
        }
        Shape::Conflicts => {
            ("conflicts", "A row for each conflict. Give its state or a prefix; one is enough.")
        }
    };
    (shape, help.to_owned())
}

fn label(shape: Shape, key: String, preamble: &Preamble) -> Label {
    let pair = |value: &str, wording: &str| (value.to_owned(), wording.to_owned());
    let title = match (shape, key.as_str()) {
        (Shape::First, _) => format!("FIRST({key})"),
        (Shape::Follow, _) => format!("FOLLOW({key})"),
        (Shape::Class, _) => Method::named(&key).map_or(key.clone(), |method| method.to_string()),
        (Shape::Trace | Shape::Conflicts | Shape::Handle, _) => crate::report::capitalised(&key),
        _ => key.clone(),
    };
    let choices = match (shape, key.as_str()) {
        (Shape::Class, _) => vec![pair("true", "yes"), pair("false", "no")],
        (Shape::Conflicts, "kind") => ["shift/reduce", "reduce/reduce"].map(|kind| pair(kind, kind)).into(),
        (Shape::Handle, "rule") => preamble
            .rules
            .iter()
            .filter_map(|numbered| Some(pair(numbered.split_once(' ')?.1, numbered)))
            .collect(),
        _ => Vec::new(),
    };
    Label { key, title, choices }
}
