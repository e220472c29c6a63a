//! `automaton`: the canonical collection of item sets, with its edges.

use std::sync::Arc;

use super::item_sets::item_list;
use super::wanted::lr_wanted;
use crate::document::Node;
use crate::marking::{Key, Marker, Marks, MethodKey, Work, mark_automaton};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task, shown};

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
    fn wanted(&self, _: &Key) -> Wanted {
        lr_wanted(Shape::Automaton, &self.0)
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

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Automaton(written) = answer else { return None };
        Some(mark_automaton(marker, &self.0, written))
    }
}
