//! A written table as actions, paired with the key's.

use rustc_hash::FxHashSet;

use crate::grammar::{StartRule, Symbol};
use crate::lr::{Action, Row, StateId, Table};
use crate::marking::MethodKey;
use crate::marking::matching::{Graph, Match, Pairing, pair};
use crate::notation::{WrittenAction, WrittenTable};

/// A written table with its rule numbers resolved.
pub(super) struct Reading {
    pub table: Table,
    /// The cells that hold something unreadable, or a rule that does not exist.
    pub spoiled: FxHashSet<(StateId, Symbol)>,
    pub graph: Graph,
    pub found: Match,
}

impl Reading {
    pub fn new(key: &MethodKey, written: &WrittenTable, offset: i64, hint: Option<Pairing>) -> Self {
        let grammar = &*key.grammar;
        let resolve = |action: &WrittenAction| match *action {
            WrittenAction::Shift(target) | WrittenAction::Goto(target) => target.map(Action::Shift),
            WrittenAction::Bare(target) => Some(Action::Shift(target)),
            WrittenAction::Reduce(rule) => rule.and_then(|rule| rule.action(grammar, offset)),
            WrittenAction::Accept => Some(Action::Accept),
            WrittenAction::Error | WrittenAction::Initial => None,
        };
        let mut spoiled = FxHashSet::default();
        let mut rows = Vec::new();
        for (state, row) in written.rows.iter().enumerate() {
            let mut actions = Vec::new();
            for cell in &row.cells {
                let before = actions.len();
                actions.extend(
                    cell.actions.iter().flatten().filter_map(resolve).map(|action| (cell.symbol, action)),
                );
                if !cell.actions.as_ref().is_ok_and(|written| written.len() == actions.len() - before) {
                    spoiled.insert((StateId::new(state), cell.symbol));
                }
            }
            rows.push(Row::from_iter(actions));
        }
        let mut table = Table { rows };
        let graph = Graph::of_table(grammar, &table);
        let found = pair(&graph, key.table_graph(), hint);
        if grammar.start_rule() == StartRule::None {
            accept_as_last_reduction(key, &mut table, &found.pairing);
        }
        Self { table, spoiled, graph, found }
    }
}

/// With no start rule, `acc` may stand where the key reduces to the start symbol.
fn accept_as_last_reduction(key: &MethodKey, table: &mut Table, pairing: &Pairing) {
    let is_last = |action: &Action| {
        action.reduced().is_some_and(|rule| key.grammar.rule(rule).head == key.grammar.start())
    };
    for (own, row) in table.rows.iter_mut().enumerate() {
        let Some(state) = pairing.key_of(StateId::new(own)) else { continue };
        let meant = |symbol: Symbol, action: Action| match action {
            Action::Accept => key.table().cell(state, symbol).iter().copied().find(is_last).unwrap_or(action),
            _ => action,
        };
        *row = row
            .cells()
            .flat_map(|(symbol, cell)| cell.iter().map(move |&action| (symbol, meant(symbol, action))))
            .collect();
    }
}
