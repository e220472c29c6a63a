//! `conflicts`: the cells of the table that hold more than one action.

use std::sync::Arc;

use super::automaton::shown_automaton;
use super::wanted::lr_wanted;
use crate::document::Node;
use crate::marking::{AskedConflicts, ConflictsKey, Key, Marker, Marks, MethodKey, Work};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Conflicts {
    method_key: Arc<MethodKey>,
    asked: AskedConflicts,
    key: ConflictsKey,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let asked = AskedConflicts {
        any: setting.fields.flag("any").unwrap_or(false),
        symbols: setting.fields.flag("symbols").unwrap_or(true),
        states_are_given: setting.shown(&[("automaton", ())]).is_some(),
    };
    let method_key = setting.method_key()?;
    Some(Box::new(Conflicts { key: ConflictsKey::new(Arc::clone(&method_key), asked), method_key, asked }))
}

impl Task for Conflicts {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { is_brief: !self.asked.symbols, ..lr_wanted(Shape::Conflicts, &self.method_key) }
    }

    fn prompt(&self, key: &Key) -> String {
        let which = if self.asked.any { "Name one conflict" } else { "List every conflict" };
        let remain =
            if key.grammar().precedence_levels().is_empty() { "" } else { " that precedence leaves" };
        let state = match self.asked.states_are_given {
            true => "its state in this automaton",
            false => "its state (or a viable prefix that leads there)",
        };
        let symbol = if self.asked.symbols { ", its lookahead symbol" } else { "" };
        let method = self.method_key.method;
        format!(
            "{which}{remain} in the {method} table: {state}{symbol} and its kind. If there is none, answer `none`."
        )
    }

    fn example(&self) -> String {
        let [p, q] = if self.asked.symbols { [" symbol: \"p\",", " symbol: \"q\","] } else { [""; 2] };
        format!("- {{state: 0,{p} kind: shift/reduce}}\n- {{prefix: \"X p\",{q} kind: reduce/reduce}}")
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        let labels = ["state", "prefix", "symbol", "kind"].into_iter();
        labels.filter(|&label| self.asked.symbols || label != "symbol").map(str::to_owned).collect()
    }

    fn given(&self, _: &Key) -> Option<Work> {
        self.asked.states_are_given.then(|| shown_automaton(&self.method_key))
    }

    fn solution(&self, key: &Key) -> Node {
        let mut seen = rustc_hash::FxHashSet::default();
        let conflicts = self.key.conflicts.iter().map(|conflict| {
            let symbol = self.asked.symbols.then(|| key.grammar().name(conflict.lookahead));
            (conflict.state, symbol, print::conflict_kind(conflict.kind()))
        });
        Node::list(conflicts.filter(|&conflict| seen.insert(conflict)).map(|(state, symbol, kind)| {
            let state = print::state_number(state);
            let fields = [("state", Some(state.as_str())), ("symbol", symbol), ("kind", Some(kind))];
            Node::map(fields.into_iter().filter_map(|(name, text)| Some((name, Node::text(text?)))))
        }))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        let explain = |conflict| key.explain(&self.method_key, conflict, &print::state_number);
        shown::explanations(self.key.conflicts.iter().map(explain))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Conflicts(written) = answer else { return None };
        Some(self.key.mark(marker, written))
    }
}
