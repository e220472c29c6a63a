//! The worked solution: a page whose traces can be stepped through, and the same figures as one picture.

mod picture;
mod playback;
mod tree;

use std::collections::BTreeSet;

use minijinja::{Value, context};

pub(crate) use picture::{Part, solution_picture};
use playback::Playback;

use super::bundle::{bundle, modules};
use super::page::{TEMPLATES, json};
use crate::exercise::Exercise;
use crate::lr::Method;
use crate::marking::MethodKey;
use crate::notation::{leaves, print};
use crate::question::{Question, shown_automaton, shown_table};
use crate::report::html::WorkView;
use crate::report::html::drawing::{self, Drawing};

/// An automaton or a table that no question asks for is shown up to this many states.
const MOST_UNASKED_STATES: usize = 100;

pub(crate) fn solution_page(exercise: &Exercise) -> String {
    let preamble = exercise.preamble();
    let automaton = |key: &MethodKey| WorkView::key(&shown_automaton(key), "automaton", &preamble);
    let table = |key: &MethodKey| WorkView::key(&shown_table(key), "table", &preamble);
    let question = |question: &Question| -> Value {
        let player = question.task.trace().map(|trace| {
            let Playback { frames, tree } = Playback::of(trace);
            context! { frames => json(&frames), tree, automaton => automaton(&trace.key), table => table(&trace.key) }
        });
        context! {
            id => question.id,
            points => question.points.with_unit(),
            prompt => question.prompt(&exercise.key),
            work => WorkView::key(&question.shown_solution(&exercise.key), question.kind, &preamble),
            machine => machine(exercise, question),
            explanation => question.task.explanation(&exercise.key),
            player,
        }
    };
    let is_shown = |kind: &str, is_same: &dyn Fn(Method) -> bool| {
        let shows = |question: &Question| {
            [kind, "trace"].contains(&question.kind) && question.method.is_some_and(is_same)
        };
        exercise.questions.iter().any(shows)
    };
    let mut references: Vec<(String, WorkView)> = Vec::new();
    for key in method_keys(exercise).into_iter().filter(|key| key.state_count() <= MOST_UNASKED_STATES) {
        let (method, heading) = (key.method, automaton_heading(key));
        if !is_shown("automaton", &|other| other.of_automaton() == method.of_automaton())
            && references.iter().all(|(other, _)| *other != heading)
        {
            references.push((heading, automaton(key)));
        }
        if !is_shown("table", &|other| other == method) {
            references.push((table_heading(key), table(key)));
        }
    }
    let context = context! {
        title => exercise.title,
        questions => exercise.questions.iter().map(question).collect::<Vec<_>>(),
        references,
        preamble,
        script => bundle(modules!["scripts/solution/player.js"]),
    };
    TEMPLATES.render("solution.html", context)
}

/// The keys of the methods that the questions rest on, as far as they can be built.
fn method_keys(exercise: &Exercise) -> Vec<&MethodKey> {
    let mut methods: BTreeSet<Method> =
        exercise.questions.iter().filter_map(|question| question.method).collect();
    methods.extend(methods.is_empty().then_some(Method::Lr0));
    methods.into_iter().filter_map(|method| Some(&**exercise.key.method(method).ok()?)).collect()
}

fn automaton_heading(key: &MethodKey) -> String {
    format!("The {} automaton", key.method.of_automaton())
}

fn table_heading(key: &MethodKey) -> String {
    format!("The {} table", key.method)
}

/// The nondeterministic machine, if `question` asks for it.
fn machine(exercise: &Exercise, question: &Question) -> Option<Drawing> {
    let solution = (question.kind == "nfa").then(|| question.task.solution(&exercise.key))?;
    let edge =
        |edge| leaves(edge).into_iter().map(|(_, text)| text.to_string()).collect::<Vec<_>>().try_into().ok();
    let edges: Vec<[String; 3]> = solution.as_list()?.iter().filter_map(edge).collect();
    let grammar = exercise.key.grammar();
    let starts =
        grammar.rules_of(grammar.start()).iter().map(|&rule| print::core(grammar, grammar.item(rule, 0)));
    let starts: Vec<String> = starts.collect();
    drawing::machine(&edges, |item| starts.iter().any(|start| start == item))
}
