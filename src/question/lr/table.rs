//! `table`: ACTION and GOTO.

use super::automaton::shown_automaton;
use super::wanted::{columns, lr_wanted};
use crate::document::Node;
use crate::grammar::Symbol;
use crate::lr::StateId;
use crate::marking::{Key, Marker, Marks, MethodKey, TableKey, Work};
use crate::notation::{Answer, Shape, Wanted, leaves, print};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Table(TableKey);

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let states_are_given = setting.shown(&[("automaton", ())]).is_some();
    let states = setting.fields.optional("states");
    let key = setting.method_key()?;
    let rows = match states {
        Some(node) if !states_are_given => {
            let cause = "`states` names the key's states, which students do not see";
            return setting.refuse(node.place, cause, "add `given: automaton`");
        }
        Some(node) => Some(read_states(setting, node, key.state_count())?),
        None => None,
    };
    Some(Box::new(Table(TableKey { key, states_are_given, rows })))
}

fn read_states(setting: &mut Setting<'_, '_>, node: &Node, count: usize) -> Option<Vec<StateId>> {
    let fix = format!("list numbers from 0 to {}; `grade solve --format dot` shows the automaton", count - 1);
    let mut states = Vec::new();
    for (place, text) in leaves(node) {
        for number in text.split([',', ' ']).filter(|number| !number.is_empty()) {
            match number.parse().ok().filter(|&index| index < count) {
                Some(index) => states.push(StateId::new(index)),
                None => return setting.refuse(place, format!("the automaton has no state `{number}`"), fix),
            }
        }
    }
    states.sort_unstable();
    states.dedup();
    if states.is_empty() { setting.refuse(node.place, "`states` is empty", fix) } else { Some(states) }
}

/// These rows of the key's table, as an answer.
fn rows(key: &MethodKey, states: impl Iterator<Item = StateId>) -> Node {
    let grammar = &*key.grammar;
    Node::map(states.map(|state| {
        let mut cells: Vec<(Symbol, _)> = key.table().rows[state.index()].cells().collect();
        cells.sort_by_key(|(symbol, _)| symbol.nonterminal().is_some());
        let cell = |(symbol, cell)| {
            (grammar.name(symbol), Node::text(print::cell(grammar, symbol, cell, &print::state_number)))
        };
        (print::state_number(state), Node::map(cells.into_iter().map(cell)))
    }))
}

pub(crate) fn shown_table(key: &MethodKey) -> Work {
    shown::work(Shape::Table, &rows(key, key.automaton.states()), &columns(&key.grammar))
}

impl Task for Table {
    fn wanted(&self, _: &Key) -> Wanted {
        lr_wanted(Shape::Table, &self.0.key)
    }

    fn prompt(&self, key: &Key) -> String {
        let part = match &self.rows(key)[..] {
            [] => String::new(),
            [row] => format!("row {row} of "),
            [rows @ .., last] => format!("rows {} and {last} of ", rows.join(", ")),
        };
        let names = match self.0.states_are_given {
            true => "Use this automaton and its state numbers.",
            false => "Name the states as you like.",
        };
        let conflicts = if key.grammar().precedence_levels().is_empty() {
            "If a cell has a conflict, write all its actions."
        } else {
            "Settle conflicts by the declared precedence; if one remains, write all its actions."
        };
        format!("Fill in {part}the {} ACTION and GOTO table. {names} {conflicts}", self.0.key.method)
    }

    fn example(&self) -> String {
        "\"0\": {\"p\": s3, \"q\": r2, \"r\": s3/r2, \"X\": 1}\n\"1\": {\"p\": acc}".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        columns(key.grammar())
    }

    fn rows(&self, _: &Key) -> Vec<String> {
        self.0.rows.iter().flatten().copied().map(print::state_number).collect()
    }

    fn given(&self, _: &Key) -> Option<Work> {
        self.0.states_are_given.then(|| shown_automaton(&self.0.key))
    }

    fn solution(&self, _: &Key) -> Node {
        match &self.0.rows {
            Some(states) => rows(&self.0.key, states.iter().copied()),
            None => rows(&self.0.key, self.0.key.automaton.states()),
        }
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Table(written) = answer else { return None };
        Some(self.0.mark(marker, written))
    }
}
