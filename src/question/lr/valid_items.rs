//! `valid-items`: the items that are valid for a viable prefix.

use std::sync::Arc;

use super::item_sets::{item_example, item_list};
use crate::document::Node;
use crate::grammar::Symbol;
use crate::lr::{ItemSet, StateId};
use crate::marking::{Cause, Key, Marker, Marks, MethodKey, Origin, OwnAutomaton, Reason, mark_item_set};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct ValidItems {
    key: Arc<MethodKey>,
    prefix: Vec<Symbol>,
    /// The state that the prefix leads to, or how much of it is viable.
    reached: Result<StateId, usize>,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let (key, (_, prefix)) = setting.method_key().zip(setting.symbols("prefix"))?;
    Some(Box::new(ValidItems { reached: key.automaton.walk(&prefix), key, prefix }))
}

impl ValidItems {
    fn items(&self) -> ItemSet {
        self.reached.map(|state| self.key.items(state).clone()).unwrap_or_default()
    }

    /// Where the prefix leads in the student's own automaton, and a mistake that could make that differ.
    fn in_own_automaton<'a>(&self, own: &'a OwnAutomaton) -> Option<(&'a ItemSet, Cause)> {
        let mut state = own.pairing.own_of(StateId::START)?;
        let mut on_the_way = None;
        for &symbol in &self.prefix {
            on_the_way = on_the_way.or(own.blame.cell(state, symbol));
            state = own.collection.edges[state.index()].cell(symbol).first()?.target()?;
        }
        Some((&own.collection.sets[state.index()], own.blame.item(state).or(on_the_way)?))
    }
}

impl Task for ValidItems {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { method: Some(self.key.method), about: vec![self.prefix.clone()], ..Wanted::of(Shape::Items) }
    }

    fn prompt(&self, key: &Key) -> String {
        let (method, prefix) = (self.key.method.of_automaton(), print::form(key.grammar(), &self.prefix));
        format!(
            "List the {method} items that are valid for the prefix `{prefix}`. If it is not a viable prefix, answer `none`."
        )
    }

    fn example(&self) -> String {
        item_example(self.key.method.has_lookaheads())
    }

    fn solution(&self, key: &Key) -> Node {
        item_list(key.grammar(), &self.items())
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        let (grammar, viable) = (key.grammar(), self.reached.err()?);
        let (whole, start) =
            (print::form(grammar, &self.prefix), print::form(grammar, &self.prefix[..viable]));
        let next = grammar.name(self.prefix[viable]);
        Some(format!(
            "`{whole}` is not a viable prefix. It stops being one at symbol {}, `{next}`: `{start}` is viable, but no item valid for it has its dot before `{next}`.",
            viable + 1
        ))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Items(written) = answer else { return None };
        let last_move = self
            .prefix
            .split_last()
            .and_then(|(&symbol, before)| Some((self.key.automaton.walk(before).ok()?, symbol)));
        let origin = last_move.map_or(Origin::Start, |(from, symbol)| Origin::Goto {
            from: self.key.items(from),
            symbol,
            state: None,
        });
        let own = marker.earlier.automaton(self.key.method).and_then(|own| self.in_own_automaton(own));
        let mut marks = mark_item_set(marker, self.key.method, &written, &self.items(), origin, own);
        if let Err(viable) = self.reached {
            let grammar = marker.key.grammar();
            let reason = Reason::NotViable {
                viable: print::form(grammar, &self.prefix[..viable]),
                next: grammar.name(self.prefix[viable]).to_owned(),
            };
            marks
                .mistakes
                .iter_mut()
                .filter(|mistake| mistake.item.is_some())
                .for_each(|mistake| mistake.reasons = vec![reason.clone()]);
        }
        Some(marks)
    }
}
