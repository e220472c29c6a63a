//! The key's automata as Graphviz source.

use std::collections::BTreeSet;

use crate::document::{Fault, Place, printable};
use crate::exercise::Exercise;
use crate::lr::Method;
use crate::marking::MethodKey;
use crate::notation::print;

impl Exercise {
    /// A graph for each automaton that a question asks for, or else for each that the questions rest on.
    pub(crate) fn solution_dot(&self) -> Result<String, Fault> {
        let asks = self.questions.iter().any(|question| question.kind == "automaton");
        let questions = self.questions.iter().filter(|question| !asks || question.kind == "automaton");
        let methods: BTreeSet<Method> =
            questions.map(|q| q.method.unwrap_or(Method::Lr0).of_automaton()).collect();
        let drawn = |method: Method| {
            let too_large =
                |_| self.key.limits.past_key_states(method, Place::default()).in_file(&self.source.file);
            Ok(digraph(self.key.method(method).map_err(too_large)?))
        };
        methods.into_iter().map(drawn).collect()
    }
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
        for &(symbol, target) in key.automaton.transitions(state) {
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
