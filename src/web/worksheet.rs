//! The page on which a student answers. It is given the prompts and the answers' labels, never the key.

use minijinja::{Value, context};
use serde::Serialize;

use super::bundle::{bundle, modules};
use super::form::Form;
use super::page::{TEMPLATES, json, work_view};
use crate::exercise::Exercise;
use crate::lr::Method;
use crate::notation::Shape;
use crate::question::Question;

/// Where a served worksheet's buttons lead, relative to it.
#[derive(Debug, Serialize)]
pub(super) struct Links {
    pub check: String,
    /// `None` if the feedback level allows no hints.
    pub hint: Option<String>,
    /// `None` if no exercise like it can be generated.
    pub another: Option<String>,
}

/// The ids of the questions whose answers a question builds on: `Sources` in `derived.js`.
#[derive(Debug, Serialize)]
struct Sources<'a> {
    /// The one whose grammar it is about.
    grammar: Option<&'a str>,
    /// The one that asks for the start rule, which the page therefore does not give.
    start_rule: Option<&'a str>,
    /// The automaton whose states are its rows.
    rows: Option<&'a str>,
    /// Those that stay in view beside it.
    beside: Vec<&'a str>,
}

/// A worksheet that works from a file.
pub(crate) fn worksheet(exercise: &Exercise) -> String {
    page(exercise, None)
}

pub(super) fn page(exercise: &Exercise, links: Option<Links>) -> String {
    let question = |(index, question): (usize, &Question)| -> Value {
        let form = Form::of(exercise, question);
        context! {
            index,
            id => question.id,
            heading => exercise.question_heading(index),
            points => question.points.with_unit(),
            prompt => question.prompt,
            given => question.given().map(|given| work_view(question, &given, "table")),
            is_manual => question.is_manual(),
            help => form.help,
            form => json(&form),
            sources => json(&Sources::of(exercise, question)),
        }
    };
    let part = |index: usize| {
        let questions = exercise.questions.iter().enumerate().filter(|(_, question)| question.part == index);
        context! {
            heading => exercise.part_heading(index),
            text => exercise.parts[index].text,
            preamble => exercise.parts[index].preamble(),
            questions => questions.map(question).collect::<Vec<_>>(),
        }
    };
    let rules: Vec<String> = exercise.parts.iter().flat_map(|part| part.numbered_rules()).collect();
    let context = context! {
        title => exercise.title,
        // Pages opened from files share one store, and two courses may use one name.
        store => json(&(&exercise.name, rules)),
        max_score => exercise.max_score().with_unit(),
        parts => (0..exercise.parts.len()).map(part).collect::<Vec<_>>(),
        links,
        script => bundle(modules![
            "scripts/worksheet/main.js",
            "scripts/worksheet/beside.js",
            "scripts/worksheet/check.js",
            "scripts/worksheet/derived.js",
            "scripts/worksheet/ladder.js",
            "scripts/worksheet/question.js",
            "scripts/worksheet/server.js",
        ]),
    };
    TEMPLATES.render("worksheet.html", context)
}

impl<'a> Sources<'a> {
    fn of(exercise: &'a Exercise, question: &Question) -> Self {
        let find = |kind: &str, fits: &dyn Fn(&Question) -> bool| {
            let mut alike = exercise
                .questions
                .iter()
                .filter(|other| (other.part, other.of) == (question.part, question.of));
            alike.find(|other| other.kind == kind && fits(other)).map(|other| other.id.as_str())
        };
        // What a question gives is used in place of the student's own.
        let is_own = question.given().is_none();
        let of_automaton = |question: &Question| question.method.map(Method::of_automaton);
        let automaton = find("automaton", &|other| is_own && of_automaton(other) == of_automaton(question));
        let table = find("table", &|other| is_own && other.method == question.method);
        let [first, follow] = ["first", "follow"].map(|kind| find(kind, &|_| true));
        let grammar = question.of.map(|of| exercise.questions[of].id.as_str());
        let beside = match question.shape() {
            Shape::Table => vec![follow.filter(|_| question.method == Some(Method::Slr1)), automaton],
            Shape::Trace | Shape::Conflicts => vec![table.or(automaton)],
            Shape::LlTable => vec![first, follow],
            Shape::LlTrace | Shape::LlConflicts => vec![table],
            _ => Vec::new(),
        };
        let has_items = matches!(question.shape(), Shape::Items | Shape::Automaton);
        Self {
            grammar,
            start_rule: find("augmented", &|_| has_items && grammar.is_none()),
            rows: automaton.filter(|_| question.shape() == Shape::Table),
            beside: grammar.into_iter().chain(beside.into_iter().flatten()).collect(),
        }
    }
}
