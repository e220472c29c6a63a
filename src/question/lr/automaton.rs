//! `automaton`: the canonical collection of item sets, with its edges.

use std::sync::Arc;

use super::item_sets::item_list;
use crate::document::Node;
use crate::marking::{Key, Marker, Marks, MethodKey, Work, mark_automaton};
use crate::notation::layout::Shape;
use crate::notation::{Form, Unreadable, print};
use crate::question::{Setting, Task, as_map, shown, within_limit};

#[derive(Debug)]
struct Automaton(Arc<MethodKey>);

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(Automaton(setting.method_key()?)))
}

/// The key's automaton as an answer.
pub(super) fn states(key: &MethodKey) -> Node {
    let (grammar, automaton) = (&*key.grammar, &key.automaton);
    Node::map(automaton.states().map(|state| {
        let edges = automaton
            .transitions(state)
            .iter()
            .map(|&(symbol, target)| (grammar.name(symbol), Node::text(print::state_number(target))));
        (
            print::state_number(state),
            Node::map([("items", item_list(grammar, key.items(state))), ("goto", Node::map(edges))]),
        )
    }))
}

pub(crate) fn shown_automaton(key: &MethodKey) -> Work {
    shown::work(Shape::Automaton, &states(key), &[])
}

impl Task for Automaton {
    fn shape(&self) -> Shape {
        Shape::Automaton
    }

    fn prompt(&self, _: &Key) -> String {
        format!(
            "Build the {} automaton: every state with all its items, and its edges. Name the states as you like.",
            self.0.method.of_automaton()
        )
    }

    fn example(&self) -> String {
        let items = if self.0.method.has_lookaheads() {
            "[X -> p . Y, q/r]\n    [Y -> . q, q/r]"
        } else {
            "X -> p . Y\n    Y -> . q"
        };
        format!("I0:\n  items: |\n    {items}\n  goto: {{\"Y\": I1, \"q\": I2}}")
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        super::table::columns(key.grammar())
    }

    fn solution(&self, _: &Key) -> Node {
        states(&self.0)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable> {
        let (states, limit) = (as_map(answer, self)?, marker.key.limits.answer_states);
        within_limit(states.len(), "states", "answer_states", limit)?;
        let mut faults = Vec::new();
        let written = marker.key.lexicon.automaton(states, Form::of(self.0.method), &mut faults);
        within_limit(written.names.len(), "states", "answer_states", limit)?;
        Ok(Marks { faults, ..mark_automaton(marker, &self.0, written) })
    }
}
