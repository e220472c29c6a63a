//! Marks an ACTION/GOTO table cell by cell, with or without item sets beside it.

mod causes;
mod reading;

use reading::Reading;
use rustc_hash::FxHashMap;

use super::earlier::{Blame, columns_of, same_cell};
use super::matching::Pairing;
use super::numbering::with_best_offset;
use super::reasons::{why_action, why_not, why_reached};
use super::{
    Cause, Code, Fact, Marker, Marks, MethodKey, Mistake, OwnTable, Reason, Work, misconception, witness,
};
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, Row, StateId};
use crate::notation::{StateNames, WrittenAction, WrittenTable, print};

/// Past this many mistakes a table is beyond the help of one more example input.
const MOST_WITNESSES: usize = 100;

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
    let (rule_offset, mut reading) =
        with_best_offset(grammar, marker.earlier.rule_offset, &numbers, in_key, |offset| {
            let reading = Reading::new(key, &written, offset, hint.clone());
            let mistakes = reading.found.mistakes;
            (reading, mistakes)
        });
    marker.earlier.rule_offset = rule_offset;

    let is_token = reading.found.pairing.disown_if_token(&reading.graph);
    let mut marks = Marks { rule_offset, is_token, ..Marks::of(key.table_graph().facts()) };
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
        let mut targets = own_cell.iter().filter_map(|action| action.target());
        let is_unwritten = |target: StateId| {
            self.pairing.key_of(target).is_none() && self.written.rows[target.index()].cells.is_empty()
        };
        mistake.reasons.extend(targets.any(is_unwritten).then_some(Reason::NeverWritten));
        mistake.reasons.extend(self.is_spoiled(own, symbol).then_some(Reason::NoSuchRule));
        let hides_conflict = !own_cell.is_empty()
            && own_cell.len() < key_cell.len()
            && own_cell.iter().all(|&own| key_cell.iter().any(|&key| agree(own, key)));
        mistake.reasons.extend(hides_conflict.then_some(Reason::ConflictKeepsAll));
        mistake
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
        let labelled = |&(state, index): &(StateId, usize)| {
            Some(((state, marks.mistakes[index].symbol.as_deref()?), index))
        };
        let by_label: FxHashMap<(StateId, &str), usize> = self.strays.iter().filter_map(labelled).collect();
        let mut labels: Vec<&str> = by_label.keys().map(|&(_, label)| label).collect();
        labels.sort_unstable();
        labels.dedup();
        labels.truncate(columns.len());
        let by_cell: FxHashMap<_, usize> =
            self.spots.iter().map(|spot| ((spot.own, spot.key, spot.symbol), spot.index)).collect();
        let row = |(own, key): (Option<StateId>, Option<StateId>)| {
            let name =
                |state: Option<StateId>| state.map(|_| self.name(own, key).to_owned()).unwrap_or_default();
            let cell = |&symbol: &Symbol| match by_cell.get(&(own, key, symbol)) {
                Some(&index) => Fact::of(&marks.mistakes, index),
                None => Fact::right(self.found(own, symbol)),
            };
            let stray = |&label: &&str| {
                let index = own.and_then(|own| by_label.get(&(own, label)));
                index.map_or_else(Fact::default, |&index| Fact::of(&marks.mistakes, index))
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
