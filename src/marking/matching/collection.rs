//! A collection of item sets with its edges, spelled out: the key's, a student's or a simulated one.

use crate::grammar::{Grammar, Item, Symbol, TerminalSet};
use crate::lr::{Action, Automaton, ItemSet, Method, Row, StateId, Table};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Collection {
    pub sets: Vec<ItemSet>,
    /// A student's state may have two edges on one symbol, so they are kept as cells of shifts.
    pub edges: Vec<Row>,
}

impl Collection {
    pub fn of(automaton: &Automaton, items: impl Fn(StateId) -> ItemSet) -> Self {
        let edges = |state| {
            automaton.transitions(state).map(|(symbol, target)| (symbol, Action::Shift(target))).collect()
        };
        Self { sets: automaton.states().map(items).collect(), edges: automaton.states().map(edges).collect() }
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.sets.len()).map(StateId::new)
    }

    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        let cells = self.edges[state.index()].cells();
        cells
            .flat_map(|(symbol, cell)| cell.iter().filter_map(move |action| Some((symbol, action.target()?))))
    }

    /// For each state, the edges that lead to it.
    pub fn sources(&self) -> Vec<Vec<(StateId, Symbol)>> {
        let mut sources = vec![Vec::new(); self.sets.len()];
        for state in self.states() {
            self.transitions(state)
                .for_each(|(symbol, target)| sources[target.index()].push((state, symbol)));
        }
        sources
    }

    /// The table that follows from it.
    pub fn table(&self, grammar: &Grammar, method: Method, follows: &[TerminalSet]) -> Table {
        let row = |state: StateId| {
            let complete =
                self.sets[state.index()].iter().filter(|&(item, _)| grammar.after_dot(item).is_none());
            let complete = complete.map(|(item, lookaheads)| (grammar.rule_of(item), lookaheads));
            Row::of_state(grammar, method, follows, self.transitions(state), complete)
        };
        Table { rows: self.states().map(row).collect() }
    }

    /// The same states and edges, with each item's lookaheads replaced.
    pub fn with_lookaheads(&self, lookaheads: impl Fn(Item) -> TerminalSet) -> Self {
        let set = |set: &ItemSet| set.cores().map(|item| (item, lookaheads(item))).collect();
        Self { sets: self.sets.iter().map(set).collect(), edges: self.edges.clone() }
    }
}
