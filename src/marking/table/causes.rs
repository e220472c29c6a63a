//! Which of a table's mistakes follow from the student's automaton, or from one another.

use super::{Comparison, Spot, by_name};
use crate::grammar::Symbol;
use crate::lr::{Action, Row, StateId};
use crate::marking::earlier::same_cell;
use crate::marking::matching::{Graph, Pairing, pair_from};
use crate::marking::{Cause, Marks, Misconception, OwnTable, Reason};

impl Comparison<'_> {
    /// A cell is carried where it is what the student's own automaton and FOLLOW sets give.
    pub(super) fn follow(&self, implied: &OwnTable, marks: &mut Marks) {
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
            .map(|hint| pair_from(&self.reading.graph, &graph, start, Some(hint)))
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
    pub(super) fn explain_within(&self, marks: &mut Marks) {
        let is_slip = |marks: &Marks, spot: &Spot| marks.mistakes[spot.index].causes.is_empty();
        if self.spots.iter().any(|spot| {
            is_slip(marks, spot) && marks.mistakes[spot.index].reasons.contains(&Reason::ConflictKeepsAll)
        }) {
            marks.diagnose(Misconception::ConflictHidden);
        }
        let is_explained = !marks.diagnoses.is_empty();
        let usual: Vec<Symbol> = self.grammar.columns().collect();
        for row in self.spots.chunk_by(|a, b| (a.own, a.key) == (b.own, b.key)) {
            let says =
                |spot: &Spot| (&marks.mistakes[spot.index].found, &marks.mistakes[spot.index].expected);
            let group: Vec<usize> = match (row[0].own, row[0].key) {
                // What is written once, in a column for all the terminals, is wrong once.
                (Some(_), Some(_))
                    if self.written.has_reduce_column
                        && row.len() == self.grammar.terminals().len()
                        && row.iter().all(|spot| says(spot) == says(&row[0])) =>
                {
                    row.iter().map(|spot| spot.index).collect()
                }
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
}
