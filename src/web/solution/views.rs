//! The parts of a key that the page and the picture both show.

use std::collections::BTreeSet;

use crate::lr::Method;
use crate::marking::{MethodKey, Work};
use crate::notation::{leaves, print};
use crate::question::{Question, shown_automaton};
use crate::report::html::WorkView;
use crate::report::html::drawing::{self, Drawing};

/// The keys of the LR methods that the questions of one part rest on, each with a question that does.
pub(super) fn method_keys(questions: &[Question]) -> Vec<(&Question, &MethodKey)> {
    // These kinds are about the LR(0) automaton even if no method is named.
    let method = |question: &Question| {
        question.method.or(["items", "nfa", "contexts"].contains(&question.kind).then_some(Method::Lr0))
    };
    let mut seen = BTreeSet::new();
    let mut keys: Vec<(&Question, &MethodKey)> = questions
        .iter()
        .filter(|question| question.kind != "grammar")
        .filter_map(|question| Some((question, &**question.key.method(method(question)?).ok()?)))
        .filter(|(_, key)| seen.insert(std::ptr::from_ref(*key)))
        .collect();
    keys.sort_by_key(|(_, key)| key.method);
    keys
}

pub(super) fn automaton_heading(key: &MethodKey) -> String {
    format!("The {} automaton", key.method.of_automaton())
}

pub(super) fn table_heading(key: &MethodKey) -> String {
    format!("The {} table", key.method)
}

pub(super) fn automaton_drawing(key: &MethodKey) -> Option<Drawing> {
    let Work::Automaton(states) = shown_automaton(key) else { return None };
    drawing::key_automaton(&states, key)
}

pub(super) fn automaton_view(key: &MethodKey) -> Option<WorkView> {
    let Work::Automaton(states) = shown_automaton(key) else { return None };
    Some(WorkView::automaton(&states, drawing::key_automaton(&states, key)))
}

/// The nondeterministic machine, if `question` asks for it.
pub(super) fn machine(question: &Question) -> Option<Drawing> {
    let solution = (question.kind == "nfa").then(|| question.solution())?;
    let edge =
        |edge| leaves(edge).into_iter().map(|(_, text)| text.to_string()).collect::<Vec<_>>().try_into().ok();
    let edges: Vec<[String; 3]> = solution.as_list()?.iter().filter_map(edge).collect();
    let grammar = question.key.grammar();
    let starts =
        grammar.rules_of(grammar.start()).iter().map(|&rule| print::core(grammar, grammar.item(rule, 0)));
    let starts: Vec<String> = starts.collect();
    drawing::machine(&edges, |item| starts.iter().any(|start| start == item))
}
