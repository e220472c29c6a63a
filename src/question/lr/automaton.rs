//! `automaton`: the canonical collection of item sets, with its edges.

use super::item_sets::item_list;
use super::wanted::{columns, lr_wanted};
use crate::document::Node;
use crate::marking::{AutomatonKey, Key, Marker, Marks, MethodKey, Work};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Automaton(AutomatonKey);

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let asks_edges = setting.fields.flag("edges").unwrap_or(true);
    let asks_closures = setting.fields.choice("items", &[("all", true), ("kernel", false)]).unwrap_or(true);
    Some(Box::new(Automaton(AutomatonKey { key: setting.method_key()?, asks_edges, asks_closures })))
}

/// The key's automaton as an answer.
fn states(key: &MethodKey, with_edges: bool, with_closures: bool) -> Node {
    let (grammar, automaton) = (&*key.grammar, &key.automaton);
    Node::map(automaton.states().map(|state| {
        let items = key.items(state).iter().filter(|&(item, _)| with_closures || grammar.is_kernel(item));
        let items = item_list(grammar, &items.map(|(item, lookaheads)| (item, lookaheads.clone())).collect());
        let edges = automaton
            .transitions(state)
            .map(|(symbol, target)| (grammar.name(symbol), Node::text(print::state_number(target))));
        let edges = with_edges.then(|| ("goto", Node::map(edges)));
        (print::state_number(state), Node::map([("items", items)].into_iter().chain(edges)))
    }))
}

pub(crate) fn shown_automaton(key: &MethodKey) -> Work {
    shown::work(Shape::Automaton, &states(key, true, true), &[])
}

impl Task for Automaton {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { is_brief: !self.0.asks_edges, ..lr_wanted(Shape::Automaton, &self.0.key) }
    }

    fn prompt(&self, _: &Key) -> String {
        let method = self.0.key.method.of_automaton();
        let items = if self.0.asks_closures { "all its items" } else { "its kernel items" };
        let task = match self.0.asks_edges {
            true => format!("Build the {method} automaton: every state with {items}, and its edges."),
            false => format!("Build the {method} item sets: every state with {items}. No edges are needed."),
        };
        format!("{task} Name the states as you like.")
    }

    fn example(&self) -> String {
        let items = match self.0.key.method.has_lookaheads() {
            true => ["[X -> p . Y, q/r]", "[Y -> . q, q/r]"],
            false => ["X -> p . Y", "Y -> . q"],
        };
        let items = items[..1 + usize::from(self.0.asks_closures)].join("\n    ");
        let edges = if self.0.asks_edges { "\n  goto: {\"Y\": I1, \"q\": I2}" } else { "" };
        format!("I0:\n  items: |\n    {items}{edges}")
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        columns(key.grammar())
    }

    fn solution(&self, _: &Key) -> Node {
        states(&self.0.key, self.0.asks_edges, self.0.asks_closures)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Automaton(written) = answer else { return None };
        Some(self.0.mark(marker, written))
    }
}
