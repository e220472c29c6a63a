//! A written table as actions, paired with the key's.

use rustc_hash::FxHashSet;

use crate::grammar::{RuleId, StartRule, Symbol};
use crate::lr::{Action, Row, StateId, Table};
use crate::marking::key::MethodKey;
use crate::marking::marker::Marker;
use crate::marking::marks::is_habit;
use crate::marking::matching::{Graph, Match, Pairing, pair, under};
use crate::marking::numbering::with_best_offset;
use crate::notation::{RuleReference, StateNames, WrittenAction, WrittenTable};

type Cells = FxHashSet<(StateId, Symbol)>;

/// The student's table, and what is known of its states.
pub(super) struct Attempt<'a> {
    pub key: &'a MethodKey,
    pub written: &'a WrittenTable,
    /// If so, the written table's first states are the key's, in the key's order.
    pub states_are_given: bool,
    /// For each state of the key. Empty if all are asked for.
    pub is_asked: Vec<bool>,
    /// The pairing that follows from the names in the student's automaton.
    pub hint: Option<Pairing>,
}

/// A written table with its rule numbers resolved. A row that is not asked for is the key's.
pub(super) struct Reading {
    pub table: Table,
    pub rule_offset: i64,
    /// The cells that hold something unreadable, or a rule that does not exist.
    pub spoiled: Cells,
    /// The cells that reduce by the number of their own state. `table` holds the rule that was meant.
    pub misnumbered: Cells,
    pub graph: Graph,
    pub found: Match,
}

impl Attempt<'_> {
    pub fn asks_for(&self, key: StateId) -> bool {
        self.is_asked.get(key.index()).is_none_or(|&is_asked| is_asked)
    }

    fn rule_numbers(&self, row: usize) -> impl Iterator<Item = i64> {
        let actions = self.written.rows[row].cells.iter().flat_map(|cell| cell.actions.iter().flatten());
        actions.filter_map(WrittenAction::rule_number)
    }

    /// The reading that fits best. `None` is past the budget.
    pub fn read(&self, marker: &Marker<'_>) -> Option<Reading> {
        let grammar = &*self.key.grammar;
        let numbers: Vec<i64> = (0..self.written.rows.len()).flat_map(|row| self.rule_numbers(row)).collect();
        let rows = self.key.automaton.states().filter(|&state| self.asks_for(state));
        let in_key =
            rows.flat_map(|state| self.key.table().rows[state.index()].cells()).flat_map(|(_, cell)| cell);
        let in_key = in_key.filter_map(|action| action.reduced());
        let (rule_offset, plain) =
            with_best_offset(grammar, marker.earlier.rule_offset, &numbers, in_key, |offset| {
                let reading = self.resolved(self.hint.clone(), |_, _, rule| rule.action(grammar, offset));
                let reading = Some(reading).filter(|reading| marker.affords(reading.found.work));
                let mistakes = reading.as_ref().map_or(0, |reading| reading.found.mistakes);
                (reading, mistakes)
            });
        let plain = Reading { rule_offset, ..plain? };
        let may_be_by_state = plain.found.mistakes > 1 && !marker.counts_plainly();
        let by_state = may_be_by_state.then(|| self.read_by_state(marker)).flatten();
        Some(by_state.filter(|other| other.found.mistakes < plain.found.mistakes).unwrap_or(plain))
    }

    /// The table of a student who writes `r` with the state's number, if this is one.
    fn read_by_state(&self, marker: &Marker<'_>) -> Option<Reading> {
        let (grammar, WrittenTable { names, rows, .. }) = (&*self.key.grammar, self.written);
        let is_own = |state: StateId, number: i64| u64::try_from(number).ok() == names.number(state);
        let (mut numbered, mut by_state) = (0, 0);
        for row in (0..rows.len()).filter(|&row| self.rule_numbers(row).next().is_some()) {
            numbered += 1;
            by_state += usize::from(self.rule_numbers(row).all(|number| is_own(StateId::new(row), number)));
        }
        if by_state < 2 || !is_habit(by_state, numbered) {
            return None;
        }
        let (blind, _) = self.actions(|_, _, _| Some(Action::Reduce(RuleId::new(0))));
        let graphs = [&blind, self.key.table()].map(Graph::of_table_without_rules);
        let pairing = self.paired(&graphs[0], &graphs[1], self.hint.clone()).pairing;
        let automaton = marker.earlier.automaton(self.key.method).filter(|_| !self.states_are_given);
        let meant = |state: StateId, symbol: Symbol| {
            let in_key = pairing.key_of(state).and_then(|key| {
                let row = &self.key.table().rows[key.index()];
                row.cell(symbol)
                    .iter()
                    .chain(row.cells().flat_map(|(_, cell)| cell))
                    .find_map(|action| action.reduced())
            });
            in_key.map(Action::Reduce).or_else(|| {
                let set = &automaton?.collection.sets[automaton?.names.find(names.name(state))?.index()];
                set.cores()
                    .find(|&item| grammar.after_dot(item).is_none())
                    .map(|item| Action::Reduce(grammar.rule_of(item)))
            })
        };
        let mut misnumbered = Cells::default();
        let reading = self.resolved(Some(pairing.clone()), |state, symbol, rule| {
            let literal = rule.action(grammar, 0);
            let meant =
                rule.number().filter(|&number| is_own(state, number)).and_then(|_| meant(state, symbol));
            misnumbered.extend((meant.is_some() && meant != literal).then_some((state, symbol)));
            meant.or(literal)
        });
        let rows: FxHashSet<StateId> = misnumbered.iter().map(|&(state, _)| state).collect();
        (rows.len() > 1).then_some(Reading { misnumbered, ..reading })
    }

    fn paired(&self, own: &Graph, key: &Graph, hint: Option<Pairing>) -> Match {
        match self.states_are_given {
            true => under(own, key, Pairing::same_numbers(self.written.rows.len(), self.key.state_count())),
            false => pair(own, key, hint),
        }
    }

    fn resolved(
        &self,
        hint: Option<Pairing>,
        reduction: impl FnMut(StateId, Symbol, RuleReference) -> Option<Action>,
    ) -> Reading {
        let (mut table, spoiled) = self.actions(reduction);
        let graph = Graph::of_table(&self.key.grammar, &table);
        let found = self.paired(&graph, self.key.table_graph(), hint);
        if self.key.grammar.start_rule() == StartRule::None {
            accept_as_last_reduction(self.key, &mut table, &found.pairing);
        }
        Reading { table, rule_offset: 0, spoiled, misnumbered: Cells::default(), graph, found }
    }

    /// The table's actions, and its spoiled cells. `reduction` says what a rule means in a cell.
    fn actions(
        &self,
        mut reduction: impl FnMut(StateId, Symbol, RuleReference) -> Option<Action>,
    ) -> (Table, Cells) {
        let (mut rows, mut spoiled) = (Vec::with_capacity(self.written.rows.len()), Cells::default());
        for (state, row) in (0..).map(StateId::new).zip(&self.written.rows) {
            if !self.asks_for(state) {
                rows.push(self.key.table().rows[state.index()].clone());
                continue;
            }
            let mut actions = Vec::with_capacity(row.cells.len());
            for cell in &row.cells {
                let before = actions.len();
                let resolved = cell.actions.iter().flatten().filter_map(|action| match *action {
                    WrittenAction::Shift(target) | WrittenAction::Goto(target) => target.map(Action::Shift),
                    WrittenAction::Bare(target) => Some(Action::Shift(target)),
                    WrittenAction::Reduce(rule) => reduction(state, cell.symbol, rule?),
                    WrittenAction::Accept => Some(Action::Accept),
                    WrittenAction::Error | WrittenAction::Initial => None,
                });
                actions.extend(resolved.map(|action| (cell.symbol, action)));
                if !cell.actions.as_ref().is_ok_and(|written| written.len() == actions.len() - before) {
                    spoiled.insert((state, cell.symbol));
                }
            }
            rows.push(Row::from_iter(actions));
        }
        (Table { rows }, spoiled)
    }
}

/// The table with the key's `states` first, in the key's order, and then any other that it names.
pub(super) fn in_key_order(mut written: WrittenTable, states: usize) -> WrittenTable {
    let mut names = StateNames::numbers(states);
    let moved: Vec<StateId> =
        (0..written.names.len()).map(|old| names.refer(written.names.name(StateId::new(old)))).collect();
    let old = std::mem::take(&mut written.rows);
    written.rows.resize_with(names.len(), Default::default);
    for (mut row, state) in old.into_iter().zip(&moved) {
        for action in row.cells.iter_mut().flat_map(|cell| cell.actions.iter_mut().flatten()) {
            if let WrittenAction::Shift(Some(target))
            | WrittenAction::Goto(Some(target))
            | WrittenAction::Bare(target) = action
            {
                *target = moved[target.index()];
            }
        }
        written.rows[state.index()].cells.append(&mut row.cells);
        written.rows[state.index()].strays.append(&mut row.strays);
    }
    WrittenTable { names, ..written }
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
