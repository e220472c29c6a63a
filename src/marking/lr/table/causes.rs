//! Which of a table's mistakes follow from the student's automaton, or from one another.

use super::comparison::{Comparison, Spot};
use crate::grammar::Symbol;
use crate::lr::{Action, Row, StateId};
use crate::marking::earlier::OwnTable;
use crate::marking::lr::reasons::diagnose_duplicates;
use crate::marking::marks::{Cause, Marks, Misconception, Reason};
use crate::marking::matching::{Graph, Pairing, pair_from};

/// A cell is carried where it is what the student's own automaton and FOLLOW sets give. Gives the work that it took.
pub(super) fn follow(both: &Comparison<'_>, implied: &OwnTable, marks: &mut Marks) -> usize {
    let graph = Graph::of_table(both.grammar, &implied.table);
    // The matcher starts from state 0, which need not be the student's start; the hints say which is.
    let by_key = both.pairing.then(&implied.pairing.reversed());
    let by_name =
        Some(Pairing::by_name(&both.attempt.written.names, &implied.names)).filter(|own| *own != by_key);
    let start = implied.pairing.own_of(StateId::START).unwrap_or(StateId::START);
    let pair = |hint| pair_from(&both.reading.graph, &graph, start, Some(hint));
    let (by_key, by_name) = (pair(by_key), by_name.map(pair));
    let work = by_key.work + by_name.as_ref().map_or(0, |found| found.work);
    let found = by_name.filter(|found| found.mistakes < by_key.mistakes).unwrap_or(by_key);
    let is_there = |(state, row): (usize, &Row)| {
        found.pairing.own_of(StateId::new(state)).is_some() || row.cells().len() == 0
    };
    let has_every_row = implied.table.rows.iter().enumerate().all(is_there);
    for spot in both
        .spots
        .iter()
        .filter(|spot| !both.is_spoiled(spot.own, spot.symbol) && !both.is_only_misnumbered(spot))
    {
        let state = spot.own.and_then(|own| found.pairing.key_of(own));
        let follows = match (spot.own, state) {
            (Some(_), Some(state)) => found
                .pairing
                .same_cell(both.own_cell(spot.own, spot.symbol), implied.table.cell(state, spot.symbol)),
            (Some(_), None) => false,
            (None, _) => has_every_row || spot.key.is_some_and(|key| implied.pairing.own_of(key).is_none()),
        };
        // If the table differs as much from the student's own work as from the key, nothing was followed.
        let is_misled = found.mistakes < both.reading.found.mistakes
            || state.is_some_and(|state| implied.blame.at(state, spot.symbol).is_some());
        let missing_state =
            spot.key.filter(|_| spot.own.is_none()).and_then(|key| implied.blame.missing_state(key));
        let cause = missing_state.or_else(|| implied.blame.near(state, Some(spot.symbol)));
        marks.mistakes[spot.index].causes.extend(cause.filter(|_| follows && is_misled));
    }
    work
}

/// One slip that shows in several cells of the table itself: a row that slid, a row written twice.
pub(super) fn explain_within(both: &Comparison<'_>, marks: &mut Marks) {
    let is_slip = |marks: &Marks, spot: &Spot| marks.mistakes[spot.index].causes.is_empty();
    let is_explained = !marks.diagnoses.is_empty();
    let usual: Vec<Symbol> = both.grammar.columns().collect();
    let (mut copies, mut in_copies) = (0, Vec::new());
    for row in both.spots.chunk_by(|a, b| (a.own, a.key) == (b.own, b.key)) {
        let says = |spot: &Spot| (&marks.mistakes[spot.index].found, &marks.mistakes[spot.index].expected);
        let is_plain_slip = |spot: &Spot| {
            is_slip(marks, spot) && !both.is_spoiled(spot.own, spot.symbol) && !both.is_only_misnumbered(spot)
        };
        let whole_row = row.iter().map(|spot| spot.index);
        let group: Vec<usize> = match (row[0].own, row[0].key) {
            // What is written once, in a column for all the terminals, is wrong once.
            (Some(_), Some(_))
                if both.attempt.written.has_reduce_column
                    && row.len() == both.grammar.terminals().len()
                    && row.iter().all(|spot| says(spot) == says(&row[0])) =>
            {
                whole_row.collect()
            }
            (Some(own), Some(key)) if row.len() > 1 && row.iter().all(is_plain_slip) => {
                let slid = has_slid(both, own, key, &usual);
                if (slid || has_slid(both, own, key, &both.attempt.written.columns)) && !is_explained {
                    marks.diagnose(Misconception::RowShifted);
                }
                if !slid && !is_rearranged(both, row) {
                    continue;
                }
                marks.mistakes[row[0].index].reasons.push(Reason::EntriesMisplaced);
                whole_row.collect()
            }
            (Some(own), None) => {
                let Some((twin, edges)) = duplicate(both, own) else { continue };
                let twin = both.names[twin.index()].clone();
                marks.mistakes[edges[0]].reasons.push(Reason::SameItemsSameState { twin });
                let group: Vec<usize> = edges.into_iter().chain(whole_row).collect();
                if row.iter().any(|spot| is_slip(marks, spot)) {
                    copies += 1;
                    in_copies.extend(&group);
                }
                group
            }
            _ => continue,
        };
        group[1..].iter().for_each(|&index| marks.mistakes[index].causes.push(Cause::Here(group[0])));
    }
    diagnose_duplicates(marks, both.key, copies, in_copies);
}

/// What a slip and its copies have in common.
#[derive(Hash, PartialEq, Eq)]
enum Likeness {
    /// One wrong rule along a row. `text` is that of a cell whose rule does not exist.
    Rule { row: StateId, written: Vec<Action>, text: Option<String>, right: Action },
    /// One wrong state down a column.
    Target { symbol: Symbol, written: StateId, right: StateId },
}

pub(super) fn link_copies(both: &Comparison<'_>, marks: &mut Marks) {
    let likeness = |spot: &Spot| {
        let (difference, row) = (both.difference(spot), spot.key.and(spot.own)?);
        let text = both.is_spoiled(spot.own, spot.symbol).then(|| marks.mistakes[spot.index].found.clone());
        let likeness = match (&difference.surplus[..], &difference.lacking[..], &text) {
            (&[Action::Shift(written)], &[Action::Shift(right)], None) => {
                Likeness::Target { symbol: spot.symbol, written, right }
            }
            ([Action::Reduce(_)], &[right @ Action::Reduce(_)], None)
            | ([], &[right @ Action::Reduce(_)], Some(_)) => {
                Likeness::Rule { row, written: difference.surplus, text, right }
            }
            _ => return None,
        };
        Some((spot.index, likeness))
    };
    let likenesses: Vec<_> = both.spots.iter().filter_map(likeness).collect();
    marks.link_copies(likenesses);
}

/// Whether the row is the key's with one cell left out or one blank put in.
fn has_slid(both: &Comparison<'_>, own: StateId, key: StateId, columns: &[Symbol]) -> bool {
    let same = |own_at: usize, key_at: Option<usize>| {
        let key_cell = key_at
            .and_then(|at| columns.get(at))
            .map_or(&[][..], |&symbol| both.key.table().cell(key, symbol));
        both.pairing.same_cell(both.reading.table.cell(own, columns[own_at]), key_cell)
    };
    let Some(first) = (0..columns.len()).find(|&at| !same(at, Some(at))) else { return false };
    let has_moved_entry = (first..columns.len()).any(|at| !same(at, Some(at)) && !same(at, None));
    let left = (first..columns.len()).all(|at| same(at, Some(at + 1)));
    let right = same(first, None) && (first + 1..columns.len()).all(|at| same(at, Some(at - 1)));
    has_moved_entry && (left || right)
}

/// Whether the row's entries are all right but for their columns. Columns come in any order, so
/// this is what a slide looks like whichever order the student used.
fn is_rearranged(both: &Comparison<'_>, row: &[Spot]) -> bool {
    let mut unplaced: Vec<&[Action]> = row.iter().map(|spot| both.key_cell(spot.key, spot.symbol)).collect();
    row.iter().all(|spot| {
        let at = unplaced
            .iter()
            .position(|cell| both.pairing.same_cell(both.own_cell(spot.own, spot.symbol), cell));
        at.map(|at| unplaced.swap_remove(at)).is_some()
    })
}

/// If an extra row repeats a state of the key: that state, and the mistakes that lead to the copy instead.
fn duplicate(both: &Comparison<'_>, copy: StateId) -> Option<(StateId, Vec<usize>)> {
    let into_copy = || {
        both.spots.iter().filter(|spot| both.own_cell(spot.own, spot.symbol).contains(&Action::Shift(copy)))
    };
    let meant = |spot: &Spot| both.key_cell(spot.key, spot.symbol).first()?.target();
    let twin = into_copy().find_map(meant)?;
    let original = both.pairing.own_of(twin)?;
    let merged = |state: StateId| -> Row {
        let merge =
            |action: Action| if action == Action::Shift(copy) { Action::Shift(original) } else { action };
        let cells = both.reading.table.rows[state.index()].cells();
        cells.flat_map(|(symbol, cell)| cell.iter().map(move |&action| (symbol, merge(action)))).collect()
    };
    let edges = into_copy().filter(|spot| meant(spot) == Some(twin)).map(|spot| spot.index).collect();
    (merged(copy) == merged(original)).then_some((twin, edges))
}
