//! The key's automata as Graphviz source.

use std::collections::BTreeMap;

use crate::document::{Fault, Place, printable};
use crate::exercise::Exercise;
use crate::lr::Method;
use crate::marking::{Key, MethodKey};
use crate::notation::print;
use crate::question::Question;

/// A graph for each automaton that a question asks for, or else for each that the questions rest on.
pub(crate) fn key_in_dot(exercise: &Exercise) -> Result<String, Fault> {
    let chosen = |is_chosen: fn(&Question) -> bool| {
        let questions: Vec<&Question> = exercise.questions.iter().filter(|each| is_chosen(each)).collect();
        Some(questions).filter(|questions| !questions.is_empty())
    };
    let questions = chosen(|question| question.kind == "automaton")
        .or_else(|| chosen(|question| question.method.is_some()))
        .or_else(|| chosen(|question| !question.is_manual()))
        .ok_or_else(|| {
            let fault =
                Fault::new(Place::default(), "there is no automaton to draw", "choose another --format");
            fault.in_file(&exercise.source.file)
        })?;
    let automata: BTreeMap<_, &Key> = questions
        .iter()
        .map(|each| ((each.part, each.of, each.method.unwrap_or(Method::Lr0).of_automaton()), &*each.key))
        .collect();
    let drawn = |((_, _, method), key): (_, &Key)| {
        let too_large =
            |_| key.limits.past_key_states(method, Place::default()).in_file(&exercise.source.file);
        Ok(digraph(key.method(method).map_err(too_large)?))
    };
    automata.into_iter().map(drawn).collect()
}

fn digraph(key: &MethodKey) -> String {
    let grammar = &*key.grammar;
    let mut lines = vec![
        "rankdir=LR".to_owned(),
        "node [shape=box, style=rounded, fontname=monospace]".to_owned(),
        "edge [fontname=monospace]".to_owned(),
    ];
    for state in key.automaton.states() {
        let items = key.items(state).kernel_first(grammar).map(|(item, set)| print::item(grammar, item, set));
        let items: String = items.map(|item| escaped(&item) + "\\l").collect();
        let accepts = key.automaton.reductions(state).any(|(rule, _)| grammar.accepts_by(rule));
        let border = if accepts { ", peripheries=2" } else { "" };
        lines.push(format!("{0} [label=\"State {0}\\n{items}\"{border}]", state.index()));
    }
    for state in key.automaton.states() {
        for (symbol, target) in key.automaton.transitions(state) {
            lines.push(format!(
                "{} -> {} [label=\"{}\"]",
                state.index(),
                target.index(),
                escaped(grammar.name(symbol))
            ));
        }
    }
    format!("digraph {} {{\n  {};\n}}\n", key.method.key(), lines.join(";\n  "))
}

/// Graphviz reads backslashes and HTML entities in a label.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
