//! The rows and cells that the student's own work calls for, and that are not there.

use super::comparison::{Comparison, Spot};
use crate::grammar::Symbol;
use crate::lr::{Action, StateId};
use crate::marking::marks::{Code, Entries, Ledger, Marks, Next, Unfinished};

pub(super) fn find(both: &Comparison<'_>, ledger: &Ledger, marks: &mut Marks) {
    let is_absent = |key: StateId| is_absent(both, key);
    let target = |spot: &Spot| target(both, spot);
    // A cell that the student's own items or a misunderstanding rule out is not waiting to be done.
    let is_open = |spot: &&Spot| {
        let mistake = &marks.mistakes[spot.index];
        let points_at_nothing = both.own_cell(spot.own, spot.symbol).iter().any(|action| {
            marks.is_too_small_to_carry && action.target().is_some_and(|target| both.is_blank(target))
        });
        spot.key.is_some()
            && (mistake.found.is_empty() || (points_at_nothing && target(spot).is_some()))
            && mistake.diagnosis.is_none()
            && mistake.causes.iter().all(|&cause| ledger.is_undone(cause))
    };
    let open: Vec<&Spot> = both.spots.iter().filter(is_open).collect();

    // A row is due if it is named, or if an open cell of a row that is there or is due leads to it.
    let mut is_due: Vec<bool> =
        both.key.automaton.states().map(|key| both.pairing.own_of(key).is_some()).collect();
    let mut pending: Vec<StateId> = both.key.automaton.states().filter(|key| is_due[key.index()]).collect();
    while let Some(key) = pending.pop() {
        let row = open[open.partition_point(|spot| spot.key < Some(key))..]
            .iter()
            .take_while(|spot| spot.key == Some(key));
        pending.extend(
            row.filter_map(|spot| target(spot))
                .filter(|to| !std::mem::replace(&mut is_due[to.index()], true)),
        );
    }
    let untouched = untouched(both, &open);
    let is_undone = |spot: &&Spot| {
        let is_left_out = spot.key.is_some_and(|key| is_absent(key) && is_due[key.index()]);
        let leads_on =
            !both.attempt.states_are_given && spot.own.is_some() && target(spot).is_some_and(is_absent);
        let is_untouched = wanted(both, spot).is_some_and(|kind| untouched.contains(&kind));
        is_left_out || leads_on || is_untouched || !marks.mistakes[spot.index].causes.is_empty()
    };
    let undone: Vec<&Spot> = open.into_iter().filter(is_undone).collect();
    if marks.leave_undone(&undone.iter().map(|spot| spot.index).collect::<Vec<_>>()) {
        marks.unfinished = next(both, &undone, &untouched, marks);
    }
}

fn is_absent(both: &Comparison<'_>, key: StateId) -> bool {
    both.pairing.own_of(key).is_none_or(|own| both.is_blank(own))
}

fn target(both: &Comparison<'_>, spot: &Spot) -> Option<StateId> {
    both.key_cell(spot.key, spot.symbol).first()?.target()
}

fn kind(symbol: Symbol, cell: &[Action]) -> Option<Entries> {
    match cell.first()? {
        _ if symbol.nonterminal().is_some() => Some(Entries::Gotos),
        Action::Shift(_) => Some(Entries::Shifts),
        action => action.reduced().map(|_| Entries::Reductions),
    }
}

fn wanted(both: &Comparison<'_>, spot: &Spot) -> Option<Entries> {
    kind(spot.symbol, both.key_cell(spot.key, spot.symbol))
}

/// The kinds of entry that the table has none of, and that several `open` cells wait for.
fn untouched(both: &Comparison<'_>, open: &[&Spot]) -> Vec<Entries> {
    let is_untouched = |&each: &Entries| {
        let mut cells = both.reading.table.rows.iter().flat_map(|row| row.cells());
        cells.all(|(symbol, cell)| kind(symbol, cell) != Some(each))
            && open.iter().filter(|spot| wanted(both, spot) == Some(each)).count() > 1
    };
    [Entries::Shifts, Entries::Reductions, Entries::Gotos].into_iter().filter(is_untouched).collect()
}

/// A kind of entry that is all that is left comes first, then a row that is named, and then the first cell in the
/// student's own order.
fn next(both: &Comparison<'_>, undone: &[&Spot], untouched: &[Entries], marks: &Marks) -> Option<Unfinished> {
    let mut is_right: Vec<bool> = both.key.automaton.states().map(|key| both.attempt.asks_for(key)).collect();
    for spot in &both.spots {
        let mistake = &marks.mistakes[spot.index];
        let is_in_written_row =
            spot.own.is_some_and(|own| !both.is_blank(own)) && mistake.code != Code::MissingState;
        spot.key.into_iter().for_each(|key| is_right[key.index()] &= mistake.is_undone && is_in_written_row);
    }
    let right = is_right.into_iter().filter(|&is_right| is_right).count();
    let first = undone
        .iter()
        .min_by_key(|spot| (spot.own.is_none(), !spot.own.is_some_and(|own| both.is_blank(own)), spot.own))?;
    let state = both.name(first.own, first.key).to_owned();
    let is_all_that_is_left = |kind: &Entries| {
        untouched.contains(kind) && undone.iter().all(|spot| wanted(both, spot) == Some(*kind))
    };
    Some(if let Some(kind) = wanted(both, first).filter(is_all_that_is_left) {
        Unfinished { right, next: Next::Entries(kind), mistakes: vec![first.index] }
    } else if first.own.is_none_or(|own| both.is_blank(own)) {
        let row = undone.iter().filter(|spot| spot.key == first.key);
        Unfinished { right, next: Next::Row { name: state }, mistakes: row.map(|spot| spot.index).collect() }
    } else {
        let needs_row = target(both, first).is_some_and(|to| is_absent(both, to));
        let next = Next::Cell { state, symbol: both.grammar.name(first.symbol).to_owned(), needs_row };
        Unfinished { right, next, mistakes: vec![first.index] }
    })
}
