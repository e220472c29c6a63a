//! The page on which a student answers. It is given the prompts and the answers' labels, never the key.

use minijinja::{Value, context};
use serde::Serialize;

use super::{TEMPLATES, bundle, json};
use crate::exercise::Exercise;
use crate::lr::Method;
use crate::notation::layout::Shape;
use crate::question::Question;
use crate::report::Preamble;
use crate::report::html::WorkView;

const SCRIPTS: [&str; 9] = [
    include_str!("scripts/dom.js"),
    include_str!("scripts/data.js"),
    include_str!("scripts/paste.js"),
    include_str!("scripts/grid.js"),
    include_str!("scripts/tables.js"),
    include_str!("scripts/cards.js"),
    include_str!("scripts/editors.js"),
    include_str!("scripts/check.js"),
    include_str!("scripts/worksheet.js"),
];

/// Where a served worksheet's buttons lead, relative to it.
#[derive(Debug, Serialize)]
pub(super) struct Links {
    pub check: String,
    pub another: String,
}

/// What the script needs to build a question's inputs: `Form` in `editors.js`.
#[derive(Debug, Serialize)]
struct Form<'a> {
    id: &'a str,
    shape: &'static str,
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

/// A worksheet that works from a file.
pub(crate) fn worksheet(exercise: &Exercise) -> String {
    page(exercise, None)
}

pub(super) fn page(exercise: &Exercise, links: Option<Links>) -> String {
    let preamble = exercise.preamble();
    let question = |question: &Question| -> Value {
        let (shape, help) = input(question);
        let labels = question.task.labels(&exercise.key).into_iter();
        let labels = labels.map(|key| label(question.task.shape(), key, &preamble)).collect();
        context! {
            id => question.id,
            points => question.points.with_unit(),
            prompt => question.prompt(&exercise.key),
            given => question.task.given(&exercise.key).map(|table| WorkView::key(&table, "table", &preamble)),
            help,
            form => json(&Form { id: &question.id, shape, labels, terminals: preamble.terminals }),
        }
    };
    let context = context! {
        title => exercise.title,
        // Pages opened from files share one store, and two courses may use one name.
        store => json(&(&exercise.name, &preamble.rules)),
        max_score => exercise.max_score().with_unit(),
        questions => exercise.questions.iter().map(question).collect::<Vec<_>>(),
        preamble,
        links,
        script => bundle(&SCRIPTS),
    };
    TEMPLATES.render("worksheet.html", context)
}

/// The script's name for the question's input, and how to fill it in, in symbols that belong to no exercise.
fn input(question: &Question) -> (&'static str, String) {
    let has_lookaheads = question.kind != "items" && question.method.is_some_and(Method::has_lookaheads);
    let item = if has_lookaheads { "X -> p . Y, q/r" } else { "X -> p . Y" };
    let (shape, help) = match question.task.shape() {
        Shape::Items => return ("items", format!("One item on each line, as `{item}`.")),
        Shape::Automaton => {
            return ("automaton", format!("A card for each state. One item on each line, as `{item}`."));
        }
        Shape::Rules => ("lines", "One rule on each line, as `X -> p Y`."),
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
