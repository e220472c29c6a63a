//! Marks an ACTION/GOTO table cell by cell, with or without item sets beside it.

use rustc_hash::FxHashSet;

use super::earlier::{Blame, columns_of, same_cell};
use super::matching::{Graph, Match, Pairing, pair};
use super::numbering::with_best_offset;
use super::table_reasons::{why_action, why_not, why_reached};
use super::{
    Cause, Code, Fact, Marker, Marks, MethodKey, Misconception, Mistake, OwnTable, Reason, Work,
    misconception, witness,
};
use crate::grammar::{Grammar, StartRule, Symbol};
use crate::lr::{Action, Row, StateId, Table};
use crate::notation::{RuleReference, StateNames, WrittenAction, WrittenTable, print};

/// Past this many mistakes a table is beyond the help of one more example input.
const MOST_WITNESSES: usize = 100;

/// A written table with its rule numbers resolved.
struct Reading {
    table: Table,
    /// The cells that hold something unreadable, or a rule that does not exist.
    spoiled: FxHashSet<(StateId, Symbol)>,
    graph: Graph,
    found: Match,
}

/// Where a mistake is. Either side may lack the row.
#[derive(Clone, Copy)]
struct Spot {
    own: Option<StateId>,
    key: Option<StateId>,
    symbol: Symbol,
    index: usize,
}

struct Comparison<'a> {
    grammar: &'a Grammar,
    key: &'a MethodKey,
    written: &'a WrittenTable,
    reading: &'a Reading,
    pairing: &'a Pairing,
    /// The student's name for each state of the key.
    names: Vec<String>,
    /// Row by row.
    spots: Vec<Spot>,
    strays: Vec<(StateId, usize)>,
}

pub(crate) fn mark_table(marker: &mut Marker<'_>, key: &MethodKey, written: WrittenTable) -> Marks {
    let grammar = marker.key.grammar();
    let hint = marker.earlier.automaton(key.method).map(|own| {
        let pairs = by_name(&written.names, &own.names)
            .filter_map(|(row, state)| Some((row, own.pairing.key_of(state)?)));
        Pairing::from_pairs(written.names.len(), key.state_count(), pairs)
    });
    let actions =
        written.rows.iter().flat_map(|row| &row.cells).flat_map(|cell| cell.actions.iter().flatten());
    let numbers: Vec<i64> = actions.filter_map(WrittenAction::rule_number).collect();
    let in_key = key
        .table()
        .rows
        .iter()
        .flat_map(Row::cells)
        .flat_map(|(_, cell)| cell)
        .filter_map(|action| action.reduced());
    let (rule_offset, reading) =
        with_best_offset(grammar, marker.earlier.rule_offset, &numbers, in_key, |offset| {
            let reading = Reading::new(key, &written, offset, hint.clone());
            let mistakes = reading.found.mistakes;
            (reading, mistakes)
        });
    marker.earlier.rule_offset = rule_offset;

    let mut marks = Marks { rule_offset, ..Marks::of(key.table_graph().facts()) };
    let mut blame = Blame::default();
    let pairing = &reading.found.pairing;
    let names = pairing.names(&written.names);
    let mut comparison = Comparison {
        grammar,
        key,
        written: &written,
        reading: &reading,
        pairing,
        names,
        spots: Vec::new(),
        strays: Vec::new(),
    };
    comparison.compare(&mut marks);
    if !marks.mistakes.is_empty() {
        if let Some(implied) =
            marker.earlier.may_mislead(key.method).then(|| marker.earlier.implied_table(key)).flatten()
        {
            comparison.follow(&implied, &mut marks);
        }
        if marks.mistakes.iter().any(|mistake| mistake.causes.is_empty()) {
            let simulated = key.simulated_tables.get_or_init(|| misconception::tables(marker.key, key));
            misconception::likeliest(simulated, &reading.graph, reading.found.mistakes)
                .for_each(|found| marks.diagnose(found));
            comparison.explain_within(&mut marks);
        }
        comparison.add_witnesses(&mut marks);
        for spot in &comparison.spots {
            blame.add(
                spot.own,
                Some(spot.symbol),
                Cause::Earlier { question: marker.question, mistake: spot.index },
            );
        }
    }
    marks.work = marker.shows_work.then(|| comparison.work(&marks));
    let own = OwnTable {
        method: key.method,
        names: written.names,
        table: reading.table,
        pairing: reading.found.pairing,
        blame,
    };
    marker.earlier.tables.push(own);
    marks
}

/// The states that two answers call by the same name.
fn by_name(one: &StateNames, other: &StateNames) -> impl Iterator<Item = (StateId, StateId)> {
    (0..one.len()).map(StateId::new).filter_map(|state| Some((state, other.find(one.name(state))?)))
}

impl Reading {
    fn new(key: &MethodKey, written: &WrittenTable, offset: i64, hint: Option<Pairing>) -> Self {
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

impl Comparison<'_> {
    /// The key's rows in order, then the student's extra ones.
    fn rows(&self) -> impl Iterator<Item = (Option<StateId>, Option<StateId>)> + use<'_> {
        let extra =
            (0..self.written.rows.len()).map(StateId::new).filter(|&own| self.pairing.key_of(own).is_none());
        self.key
            .automaton
            .states()
            .map(|key| (self.pairing.own_of(key), Some(key)))
            .chain(extra.map(|own| (Some(own), None)))
    }

    fn name(&self, own: Option<StateId>, key: Option<StateId>) -> &str {
        own.map_or_else(|| key.map_or("", |key| &self.names[key.index()]), |own| self.written.names.name(own))
    }

    fn own_cell(&self, own: Option<StateId>, symbol: Symbol) -> &[Action] {
        own.map_or(&[], |own| self.reading.table.cell(own, symbol))
    }

    fn key_cell(&self, key: Option<StateId>, symbol: Symbol) -> &[Action] {
        key.map_or(&[], |key| self.key.table().cell(key, symbol))
    }

    fn is_spoiled(&self, own: Option<StateId>, symbol: Symbol) -> bool {
        own.is_some_and(|own| self.reading.spoiled.contains(&(own, symbol)))
    }

    fn found(&self, own: Option<StateId>, symbol: Symbol) -> String {
        let cells = own.iter().flat_map(|own| &self.written.rows[own.index()].cells);
        cells
            .filter(|cell| cell.symbol == symbol)
            .map(|cell| cell.text.as_str())
            .collect::<Vec<_>>()
            .join("/")
    }

    fn compare(&mut self, marks: &mut Marks) {
        let (mut spots, mut loose) = (Vec::new(), Vec::new());
        for (own, key) in self.rows() {
            let written = own.map(|own| &self.written.rows[own.index()]);
            let mut symbols = columns_of([
                own.map(|own| &self.reading.table.rows[own.index()]),
                key.map(|key| &self.key.table().rows[key.index()]),
            ]);
            for cell in
                written.iter().flat_map(|row| &row.cells).filter(|cell| self.is_spoiled(own, cell.symbol))
            {
                symbols.extend(Some(cell.symbol).filter(|symbol| !symbols.contains(symbol)));
            }
            symbols.retain(|&symbol| {
                self.is_spoiled(own, symbol)
                    || !same_cell(self.own_cell(own, symbol), self.key_cell(key, symbol), self.pairing)
            });
            let state = Some(self.name(own, key));
            let mut strays: Vec<_> = written.iter().flat_map(|row| &row.strays).collect();
            let reached = key
                .filter(|_| own.is_none())
                .map(|key| why_reached(self.key, key, self.pairing, &self.names));
            for symbol in symbols {
                let mut mistake = self.mistake(own, key, symbol, marks.rule_offset);
                if let Some(reached) = &reached {
                    mistake = Mistake::new(Code::MissingState, "", mistake.expected).because(reached.clone());
                } else if let Some(at) =
                    strays.iter().position(|stray| mistake.found.is_empty() && stray.unreadable.is_some())
                {
                    mistake = strays.remove(at).mistake(mistake.expected);
                }
                mistake.key_state = key;
                spots.push(Spot {
                    own,
                    key,
                    symbol,
                    index: marks.add(mistake.in_state(state).on(self.grammar.name(symbol))),
                });
            }
            loose.extend(
                strays
                    .into_iter()
                    .filter_map(|stray| Some((own?, stray.add_to(marks, Code::ExtraAction, state)))),
            );
        }
        (self.spots, self.strays) = (spots, loose);
    }

    fn mistake(&self, own: Option<StateId>, key: Option<StateId>, symbol: Symbol, offset: i64) -> Mistake {
        let (own_cell, key_cell) = (self.own_cell(own, symbol), self.key_cell(key, symbol));
        let found = self.found(own, symbol);
        let expected = print::cell_numbered(
            self.grammar,
            symbol,
            key_cell,
            &|state| self.names[state.index()].clone(),
            offset,
        );
        let mut written = own
            .iter()
            .flat_map(|own| &self.written.rows[own.index()].cells)
            .filter(|cell| cell.symbol == symbol);
        if let Some(unreadable) = written.find_map(|cell| cell.actions.as_ref().err()) {
            return Mistake::unreadable(unreadable, found, expected);
        }
        let Some(state) = key else {
            return Mistake::new(Code::ExtraState, found, "").because(Reason::NoSuchState);
        };
        let codes = match symbol {
            Symbol::Terminal(_) => [Code::MissingAction, Code::ExtraAction, Code::WrongAction],
            Symbol::Nonterminal(_) => [Code::MissingGoto, Code::ExtraGoto, Code::WrongGoto],
        };
        let mut mistake = Mistake::between(codes, found, expected);
        let agree = |own: Action, key: Action| same_cell(&[own], &[key], self.pairing);
        let lacking = key_cell.iter().filter(|&&action| !own_cell.iter().any(|&own| agree(own, action)));
        mistake
            .reasons
            .extend(lacking.filter_map(|&action| why_action(self.key, state, symbol, action, &self.names)));
        // A shift to the wrong state is explained by where the right one leads.
        let is_answered = |own: Action| {
            key_cell.iter().any(|&key| agree(own, key) || (own.target().is_some() && key.target().is_some()))
        };
        mistake.reasons.extend(
            own_cell
                .iter()
                .filter(|&&own| !is_answered(own))
                .map(|&own| why_not(self.key, state, symbol, own)),
        );
        mistake.reasons.extend(self.is_spoiled(own, symbol).then_some(Reason::NoSuchRule));
        let hides_conflict = !own_cell.is_empty()
            && own_cell.len() < key_cell.len()
            && own_cell.iter().all(|&own| key_cell.iter().any(|&key| agree(own, key)));
        mistake.reasons.extend(hides_conflict.then_some(Reason::ConflictKeepsAll));
        mistake
    }

    /// A cell is carried where it is what the student's own automaton and FOLLOW sets give.
    fn follow(&self, implied: &OwnTable, marks: &mut Marks) {
        let graph = Graph::of_table(self.grammar, &implied.table);
        let through_key = self
            .key
            .automaton
            .states()
            .filter_map(|key| self.pairing.own_of(key).zip(implied.pairing.own_of(key)));
        let (rows, states) = (self.written.rows.len(), implied.table.rows.len());
        // The matcher starts from state 0, which need not be the student's start; the hints say which is.
        let hints = [
            Pairing::from_pairs(rows, states, through_key),
            Pairing::from_pairs(rows, states, by_name(&self.written.names, &implied.names)),
        ];
        let start = implied.pairing.own_of(StateId::START).unwrap_or(StateId::START);
        let Some(found) = hints
            .into_iter()
            .map(|hint| super::matching::pair_from(&self.reading.graph, &graph, start, Some(hint)))
            .min_by_key(|found| found.mistakes)
        else {
            return;
        };
        let has_every_row = (0..states).all(|state| {
            found.pairing.own_of(StateId::new(state)).is_some()
                || implied.table.rows[state].cells().len() == 0
        });
        for spot in self.spots.iter().filter(|spot| !self.is_spoiled(spot.own, spot.symbol)) {
            let state = spot.own.and_then(|own| found.pairing.key_of(own));
            let follows = match (spot.own, state) {
                (Some(_), Some(state)) => same_cell(
                    self.own_cell(spot.own, spot.symbol),
                    implied.table.cell(state, spot.symbol),
                    &found.pairing,
                ),
                (Some(_), None) => false,
                (None, _) => {
                    has_every_row || spot.key.is_some_and(|key| implied.pairing.own_of(key).is_none())
                }
            };
            // If the table differs as much from the student's own work as from the key, nothing was followed.
            let is_misled = found.mistakes < self.reading.found.mistakes
                || state.is_some_and(|state| implied.blame.at(state, spot.symbol).is_some());
            marks.mistakes[spot.index]
                .causes
                .extend(implied.blame.near(state, Some(spot.symbol)).filter(|_| follows && is_misled));
        }
    }

    /// One slip that shows in several cells of the table itself: a row that slid, a row written twice.
    fn explain_within(&self, marks: &mut Marks) {
        let is_slip = |marks: &Marks, spot: &Spot| marks.mistakes[spot.index].causes.is_empty();
        if self.spots.iter().any(|spot| {
            is_slip(marks, spot) && marks.mistakes[spot.index].reasons.contains(&Reason::ConflictKeepsAll)
        }) {
            marks.diagnose(Misconception::ConflictHidden);
        }
        let is_explained = !marks.diagnoses.is_empty();
        let usual: Vec<Symbol> = self.grammar.columns().collect();
        for row in self.spots.chunk_by(|a, b| (a.own, a.key) == (b.own, b.key)) {
            let group: Vec<usize> = match (row[0].own, row[0].key) {
                (Some(own), Some(key))
                    if row.len() > 1
                        && row
                            .iter()
                            .all(|spot| is_slip(marks, spot) && !self.is_spoiled(spot.own, spot.symbol)) =>
                {
                    let slid = self.has_slid(own, key, &usual);
                    if (slid || self.has_slid(own, key, &self.written.columns)) && !is_explained {
                        marks.diagnose(Misconception::RowShifted);
                    }
                    if !slid && !self.is_rearranged(row) {
                        continue;
                    }
                    marks.mistakes[row[0].index].reasons.push(Reason::EntriesMisplaced);
                    row.iter().map(|spot| spot.index).collect()
                }
                (Some(own), None) => {
                    let Some((twin, edges)) = self.duplicate(own) else { continue };
                    if !is_explained && row.iter().any(|spot| is_slip(marks, spot)) {
                        marks.diagnose(Misconception::DuplicateState);
                    }
                    marks.mistakes[edges[0]]
                        .reasons
                        .push(Reason::SameItemsSameState { twin: self.names[twin.index()].clone() });
                    edges.into_iter().chain(row.iter().map(|spot| spot.index)).collect()
                }
                _ => continue,
            };
            group[1..].iter().for_each(|&index| marks.mistakes[index].causes.push(Cause::Here(group[0])));
        }
    }

    /// Whether the row is the key's with one cell left out or one blank put in.
    fn has_slid(&self, own: StateId, key: StateId, columns: &[Symbol]) -> bool {
        let same = |own_at: usize, key_at: Option<usize>| {
            let key_cell = key_at
                .and_then(|at| columns.get(at))
                .map_or(&[][..], |&symbol| self.key.table().cell(key, symbol));
            same_cell(self.reading.table.cell(own, columns[own_at]), key_cell, self.pairing)
        };
        let Some(first) = (0..columns.len()).find(|&at| !same(at, Some(at))) else { return false };
        let has_moved_entry = (first..columns.len()).any(|at| !same(at, Some(at)) && !same(at, None));
        let left = (first..columns.len()).all(|at| same(at, Some(at + 1)));
        let right = same(first, None) && (first + 1..columns.len()).all(|at| same(at, Some(at - 1)));
        has_moved_entry && (left || right)
    }

    /// Whether the row's entries are all right but for their columns. Columns come in any order, so
    /// this is what a slide looks like whichever order the student used.
    fn is_rearranged(&self, row: &[Spot]) -> bool {
        let mut unplaced: Vec<&[Action]> =
            row.iter().map(|spot| self.key_cell(spot.key, spot.symbol)).collect();
        row.iter().all(|spot| {
            let at = unplaced
                .iter()
                .position(|cell| same_cell(self.own_cell(spot.own, spot.symbol), cell, self.pairing));
            at.map(|at| unplaced.swap_remove(at)).is_some()
        })
    }

    /// If an extra row repeats a state of the key: that state, and the mistakes that lead to the copy instead.
    fn duplicate(&self, copy: StateId) -> Option<(StateId, Vec<usize>)> {
        let into_copy = || {
            self.spots
                .iter()
                .filter(|spot| self.own_cell(spot.own, spot.symbol).contains(&Action::Shift(copy)))
        };
        let meant = |spot: &Spot| self.key_cell(spot.key, spot.symbol).first()?.target();
        let twin = into_copy().find_map(meant)?;
        let original = self.pairing.own_of(twin)?;
        let merged = |state: StateId| -> Row {
            let merge =
                |action: Action| if action == Action::Shift(copy) { Action::Shift(original) } else { action };
            let cells = self.reading.table.rows[state.index()].cells();
            cells.flat_map(|(symbol, cell)| cell.iter().map(move |&action| (symbol, merge(action)))).collect()
        };
        let edges = into_copy().filter(|spot| meant(spot) == Some(twin)).map(|spot| spot.index).collect();
        (merged(copy) == merged(original)).then_some((twin, edges))
    }

    fn add_witnesses(&self, marks: &mut Marks) {
        let Some(start) = self.pairing.own_of(StateId::START) else { return };
        for spot in self.spots.iter().take(MOST_WITNESSES) {
            let mistake = &mut marks.mistakes[spot.index];
            if let Some((own, key)) = spot.own.zip(spot.key).filter(|_| mistake.code != Code::Unreadable) {
                mistake.witness =
                    witness::find(self.key, &self.reading.table, start, (own, key), spot.symbol);
            }
        }
    }

    fn work(&self, marks: &Marks) -> Work {
        let mut columns: Vec<Symbol> = self.grammar.columns().collect();
        let start = Symbol::from(self.grammar.start());
        columns.extend(self.spots.iter().any(|spot| spot.symbol == start).then_some(start));
        let mut labels: Vec<&str> =
            self.strays.iter().filter_map(|&(_, index)| marks.mistakes[index].symbol.as_deref()).collect();
        labels.sort_unstable();
        labels.dedup();
        labels.truncate(columns.len());
        let by_cell: rustc_hash::FxHashMap<_, usize> =
            self.spots.iter().map(|spot| ((spot.own, spot.key, spot.symbol), spot.index)).collect();
        let row = |(own, key): (Option<StateId>, Option<StateId>)| {
            let name =
                |state: Option<StateId>| state.map(|_| self.name(own, key).to_owned()).unwrap_or_default();
            let cell = |&symbol: &Symbol| match by_cell.get(&(own, key, symbol)) {
                Some(&index) => Fact::of(&marks.mistakes, index),
                None => Fact::right(self.found(own, symbol)),
            };
            let stray = |label: &&str| {
                let here = self.strays.iter().find(|&&(state, index)| {
                    Some(state) == own && marks.mistakes[index].symbol.as_deref() == Some(label)
                });
                here.map_or_else(Fact::default, |&(_, index)| Fact::of(&marks.mistakes, index))
            };
            let state = Fact { found: name(own), expected: name(key), mistake: None };
            std::iter::once(state).chain(columns.iter().map(cell)).chain(labels.iter().map(stray)).collect()
        };
        let is_shown = |&(own, key): &(Option<StateId>, Option<StateId>)| {
            key.is_some()
                || own
                    .map(|own| &self.written.rows[own.index()])
                    .is_some_and(|row| !row.cells.is_empty() || !row.strays.is_empty())
        };
        let mut rows: Vec<_> = self.rows().filter(is_shown).collect();
        rows.sort_by_key(|&(own, _)| (own.is_none(), own));
        let header = ["State"]
            .into_iter()
            .chain(columns.iter().map(|&symbol| self.grammar.name(symbol)))
            .chain(labels.iter().copied());
        Work::Grid { header: header.map(str::to_owned).collect(), rows: rows.into_iter().map(row).collect() }
    }
}
