//! `table`: ACTION and GOTO.

use std::sync::Arc;

use super::wanted::lr_wanted;
use crate::document::Node;
use crate::grammar::{Grammar, Symbol};
use crate::marking::{Key, Marker, Marks, MethodKey, Work, mark_table};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Table(Arc<MethodKey>);

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(Table(setting.method_key()?)))
}

pub(super) fn columns(grammar: &Grammar) -> Vec<String> {
    grammar.columns().map(|symbol| grammar.name(symbol).to_owned()).collect()
}

/// The key's table as an answer.
pub(super) fn rows(key: &MethodKey) -> Node {
    let grammar = &*key.grammar;
    Node::map(key.automaton.states().map(|state| {
        let mut cells: Vec<(Symbol, _)> = key.table().rows[state.index()].cells().collect();
        cells.sort_by_key(|(symbol, _)| symbol.nonterminal().is_some());
        let cell = |(symbol, cell)| {
            (grammar.name(symbol), Node::text(print::cell(grammar, symbol, cell, &print::state_number)))
        };
        (print::state_number(state), Node::map(cells.into_iter().map(cell)))
    }))
}

pub(crate) fn shown_table(key: &MethodKey) -> Work {
    shown::work(Shape::Table, &rows(key), &columns(&key.grammar))
}

impl Task for Table {
    fn wanted(&self, _: &Key) -> Wanted {
        lr_wanted(Shape::Table, &self.0)
    }

    fn prompt(&self, key: &Key) -> String {
        let conflicts = if key.grammar().precedence_levels().is_empty() {
            "If a cell has a conflict, write all its actions."
        } else {
            "Settle conflicts by the declared precedence; if one remains, write all its actions."
        };
        format!(
            "Fill in the {} ACTION and GOTO table. Name the states as you like. {conflicts}",
            self.0.method
        )
    }

    fn example(&self) -> String {
        "\"0\": {\"p\": s3, \"q\": r2, \"r\": s3/r2, \"X\": 1}\n\"1\": {\"p\": acc}".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        columns(key.grammar())
    }

    fn solution(&self, _: &Key) -> Node {
        rows(&self.0)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Table(written) = answer else { return None };
        Some(mark_table(marker, &self.0, written))
    }
}
