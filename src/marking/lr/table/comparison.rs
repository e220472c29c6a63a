//! A student's table beside the key's, under one pairing of their states.

use rustc_hash::FxHashMap;

use super::reading::{Attempt, Reading};
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, StateId};
use crate::marking::cells::{ACTION_CODES, Difference};
use crate::marking::earlier::Earlier;
use crate::marking::key::MethodKey;
use crate::marking::lr::names::key_names;
use crate::marking::lr::reasons::{columns_of, stray_mistake, why_action, why_not, why_reached};
use crate::marking::marker::WORK_OF_MISTAKE;
use crate::marking::marks::{Code, Fact, Marks, Mistake, Reason, Work};
use crate::marking::matching::Pairing;
use crate::notation::{Unreadable, print};

/// A row of the student's, of the key's, or of both.
pub(super) type Rows = (Option<StateId>, Option<StateId>);

/// Where a mistake is. Either side may lack the row.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub own: Option<StateId>,
    pub key: Option<StateId>,
    pub symbol: Symbol,
    pub index: usize,
}

pub(super) struct Comparison<'a> {
    pub grammar: &'a Grammar,
    pub key: &'a MethodKey,
    pub attempt: &'a Attempt<'a>,
    pub reading: &'a Reading,
    pub pairing: Pairing,
    /// The student's name for each state of the key.
    pub names: Vec<String>,
    /// Row by row.
    pub spots: Vec<Spot>,
    /// The mistakes under a label that is no symbol.
    pub strays: Vec<(StateId, usize)>,
}

/// A cell as it was written.
struct WrittenCell<'a> {
    symbol: Symbol,
    text: &'a str,
    unreadable: Option<&'a Unreadable>,
}

/// The cells of one written row, by symbol.
struct WrittenCells<'a>(Vec<WrittenCell<'a>>);

impl WrittenCells<'_> {
    /// A column may come twice.
    fn under(&self, symbol: Symbol) -> &[WrittenCell<'_>] {
        let start = self.0.partition_point(|cell| cell.symbol < symbol);
        &self.0[start..self.0.partition_point(|cell| cell.symbol <= symbol)]
    }

    fn text(&self, symbol: Symbol) -> String {
        self.under(symbol).iter().map(|cell| cell.text).collect::<Vec<_>>().join("/")
    }
}

impl<'a> Comparison<'a> {
    pub fn new(earlier: &Earlier, attempt: &'a Attempt<'a>, reading: &'a Reading, pairing: Pairing) -> Self {
        let key = attempt.key;
        let names = key_names(earlier, key, &pairing, &attempt.written.names);
        Self {
            grammar: &key.grammar,
            key,
            attempt,
            reading,
            pairing,
            names,
            spots: Vec::new(),
            strays: Vec::new(),
        }
    }

    /// The key's rows that are asked for, in order, and then the student's extra ones.
    fn rows(&self) -> impl Iterator<Item = Rows> + use<'_> {
        let asked = self.key.automaton.states().filter(|&key| self.attempt.asks_for(key));
        let own = (0..self.attempt.written.rows.len()).map(StateId::new);
        let extra = own.filter(|&own| self.pairing.key_of(own).is_none());
        asked.map(|key| (self.pairing.own_of(key), Some(key))).chain(extra.map(|own| (Some(own), None)))
    }

    pub fn name(&self, own: Option<StateId>, key: Option<StateId>) -> &str {
        own.map_or_else(
            || key.map_or("", |key| &self.names[key.index()]),
            |own| self.attempt.written.names.name(own),
        )
    }

    pub fn own_cell(&self, own: Option<StateId>, symbol: Symbol) -> &[Action] {
        own.map_or(&[], |own| self.reading.table.cell(own, symbol))
    }

    pub fn key_cell(&self, key: Option<StateId>, symbol: Symbol) -> &[Action] {
        key.map_or(&[], |key| self.key.table().cell(key, symbol))
    }

    pub fn is_spoiled(&self, own: Option<StateId>, symbol: Symbol) -> bool {
        own.is_some_and(|own| self.reading.spoiled.contains(&(own, symbol)))
    }

    /// Whether the cell is the key's, but for reducing by the state's number.
    pub fn is_only_misnumbered(&self, spot: &Spot) -> bool {
        spot.own.is_some_and(|own| self.reading.misnumbered.contains(&(own, spot.symbol)))
            && self
                .pairing
                .same_cell(self.own_cell(spot.own, spot.symbol), self.key_cell(spot.key, spot.symbol))
    }

    /// Whether the state is only named, with nothing written in its row.
    pub fn is_blank(&self, own: StateId) -> bool {
        let row = &self.attempt.written.rows[own.index()];
        row.cells.is_empty() && row.strays.is_empty()
    }

    fn written_row(&self, own: Option<StateId>) -> WrittenCells<'a> {
        let rows = &self.attempt.written.rows;
        let cells = own.iter().flat_map(|own| &rows[own.index()].cells);
        let mut cells = Vec::from_iter(cells.map(|cell| WrittenCell {
            symbol: cell.symbol,
            text: &cell.text,
            unreadable: cell.actions.as_ref().err().map(Box::as_ref),
        }));
        cells.sort_by_key(|cell| cell.symbol);
        WrittenCells(cells)
    }

    /// Each row, with the columns in which it is not right.
    pub fn differing(&self) -> Vec<(Rows, Vec<Symbol>)> {
        let of_row = |(own, key): Rows| {
            let own_row = own.map(|own| &self.reading.table.rows[own.index()]);
            let mut symbols = columns_of([own_row, key.map(|key| &self.key.table().rows[key.index()])]);
            let is_empty = |&symbol: &Symbol| {
                self.own_cell(own, symbol).is_empty() && self.key_cell(key, symbol).is_empty()
            };
            let written = own.iter().flat_map(|own| &self.attempt.written.rows[own.index()].cells);
            let mut others: Vec<Symbol> = written.map(|cell| cell.symbol).filter(is_empty).collect();
            others.sort_unstable();
            others.dedup();
            symbols.append(&mut others);
            symbols.retain(|&symbol| {
                self.is_spoiled(own, symbol)
                    || own.is_some_and(|own| self.reading.misnumbered.contains(&(own, symbol)))
                    || !self.pairing.same_cell(self.own_cell(own, symbol), self.key_cell(key, symbol))
            });
            ((own, key), symbols)
        };
        self.rows().map(of_row).collect()
    }

    /// The work of explaining what `differing` found. A row that one side lacks is looked for among all the others.
    pub fn work_needed(&self, differing: &[(Rows, Vec<Symbol>)]) -> usize {
        let strays: usize = self.attempt.written.rows.iter().map(|row| row.strays.len()).sum();
        let cells = strays + differing.iter().map(|(_, symbols)| symbols.len()).sum::<usize>();
        let unpaired = differing.iter().filter(|((own, key), _)| own.is_none() || key.is_none()).count();
        cells * WORK_OF_MISTAKE + unpaired * (cells + self.key.state_count())
    }

    pub fn compare(&mut self, differing: Vec<(Rows, Vec<Symbol>)>, marks: &mut Marks) {
        let (mut spots, mut loose) = (Vec::new(), Vec::new());
        for ((own, key), symbols) in differing {
            let mut strays: Vec<_> =
                own.iter().flat_map(|own| &self.attempt.written.rows[own.index()].strays).collect();
            let written = self.written_row(own.filter(|_| !symbols.is_empty()));
            let state = Some(self.name(own, key));
            let reached = key
                .filter(|_| own.is_none())
                .map(|key| why_reached(self.key, key, &self.pairing, &self.names));
            for symbol in symbols {
                let spot = Spot { own, key, symbol, index: marks.mistakes.len() };
                let name = |state: StateId| self.names[state.index()].clone();
                let expected = print::cell_numbered(
                    self.grammar,
                    symbol,
                    self.key_cell(key, symbol),
                    &name,
                    marks.rule_offset,
                );
                let is_empty = written.under(symbol).is_empty();
                let mistake = match (
                    &reached,
                    strays.iter().position(|stray| is_empty && stray.unreadable.is_some()),
                ) {
                    (Some(reached), _) => {
                        Mistake::new(Code::MissingState, "", expected).because(reached.clone())
                    }
                    (_, Some(at)) => stray_mistake(strays.remove(at), Code::ExtraAction, expected),
                    _ => self.mistake(&spot, &written, expected),
                };
                marks
                    .add(Mistake { key_state: key, ..mistake }.in_state(state).on(self.grammar.name(symbol)));
                spots.push(spot);
            }
            for stray in strays {
                let mistake =
                    stray_mistake(stray, Code::ExtraAction, String::new()).in_state(state).on(&stray.label);
                loose.extend(own.map(|own| (own, marks.add(mistake))));
            }
        }
        (self.spots, self.strays) = (spots, loose);
    }

    pub fn difference(&self, &Spot { own, key, symbol, .. }: &Spot) -> Difference<Action> {
        Difference::of(self.own_cell(own, symbol), self.key_cell(key, symbol), |action| {
            self.pairing.translated(action)
        })
    }

    fn mistake(&self, spot: &Spot, written: &WrittenCells<'_>, expected: String) -> Mistake {
        let &Spot { own, key, symbol, .. } = spot;
        let found = written.text(symbol);
        if let Some(unreadable) = written.under(symbol).iter().find_map(|cell| cell.unreadable) {
            return Mistake::unreadable(unreadable, found, expected);
        }
        let Some(state) = key else {
            return Mistake::new(Code::ExtraState, found, "").because(Reason::NoSuchState);
        };
        let codes = match symbol {
            Symbol::Terminal(_) => ACTION_CODES,
            Symbol::Nonterminal(_) => [Code::MissingGoto, Code::ExtraGoto, Code::WrongGoto],
        };
        let mut mistake = Mistake::between(codes, found, expected);
        let key_cell = self.key_cell(key, symbol);
        let why_present = |action| why_action(self.key, state, symbol, action, &self.names);
        if self.is_only_misnumbered(spot) {
            mistake.reasons.extend(key_cell.last().copied().and_then(why_present));
            return mistake.because(Reason::RuleNumberIsNoState);
        }
        // A shift to the wrong state is explained by where the right one leads.
        let is_answered = |own: Action| {
            own.target().is_some() && key_cell.first().is_some_and(|key| key.target().is_some())
        };
        let why_absent = |own: Action| (!is_answered(own)).then(|| why_not(self.key, state, symbol, own));
        mistake.reasons = self.difference(spot).reasons(why_present, why_absent);
        let mut targets = self.own_cell(own, symbol).iter().filter_map(|action| action.target());
        let is_unwritten = |target: StateId| self.pairing.key_of(target).is_none() && self.is_blank(target);
        mistake.reasons.extend(targets.any(is_unwritten).then_some(Reason::NeverWritten));
        if self.is_spoiled(own, symbol) {
            mistake.reasons.retain(|reason| *reason != Reason::ConflictKeepsAll);
            mistake.reasons.push(Reason::NoSuchRule);
        }
        mistake
    }

    pub fn work(&self, marks: &Marks) -> Work {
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
            let written = self.written_row(own);
            let cell = |&symbol: &Symbol| match by_cell.get(&(own, key, symbol)) {
                Some(&index) => Fact::of(&marks.mistakes, index),
                None => Fact::right(written.text(symbol)),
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
                    .map(|own| &self.attempt.written.rows[own.index()])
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
