//! Marks an ACTION/GOTO table cell by cell, with or without item sets beside it.

mod causes;
mod comparison;
mod diagnoses;
mod reading;
mod undone;

use std::sync::Arc;

use comparison::Comparison;
use reading::{Attempt, Reading};

use super::names::new_states;
use super::witness;
use crate::lr::{Row, StateId};
use crate::marking::cells::MOST_WITNESSES;
use crate::marking::earlier::{Blame, OwnAutomaton, OwnTable};
use crate::marking::key::MethodKey;
use crate::marking::marker::Marker;
use crate::marking::marks::{Cause, Code, Marks};
use crate::marking::matching::Pairing;
use crate::notation::WrittenTable;

/// The right table, and what is asked of it.
#[derive(Debug)]
pub(crate) struct TableKey {
    pub key: Arc<MethodKey>,
    /// Whether the student was shown the key's automaton, and must use its numbers.
    pub states_are_given: bool,
    /// The rows to give, if not all. It needs `states_are_given`.
    pub rows: Option<Vec<StateId>>,
}

impl TableKey {
    pub fn mark(&self, marker: &mut Marker<'_>, written: WrittenTable) -> Marks {
        let (key, states_are_given) = (&*self.key, self.states_are_given);
        let written =
            if states_are_given { reading::in_key_order(written, key.state_count()) } else { written };
        let automaton = marker.earlier.automaton(key.method).filter(|_| !states_are_given);
        let hint = automaton.map(|own| Pairing::by_name(&written.names, &own.names).then(&own.pairing));
        let asked = self.rows.as_ref().filter(|_| states_are_given);
        let is_asked =
            asked.iter().flat_map(|rows| key.automaton.states().map(|state| rows.contains(&state))).collect();
        let attempt = Attempt { key, written: &written, states_are_given, is_asked, hint };
        let Some(mut reading) = attempt.read(marker) else { return Marks::past_budget() };
        marker.earlier.rule_offset = reading.rule_offset;

        let rows = key.automaton.states().filter(|&state| attempt.asks_for(state));
        let mut marks = Marks {
            rule_offset: reading.rule_offset,
            is_too_small_to_carry: !states_are_given
                && reading.found.pairing.unpair_if_too_small(&reading.graph),
            inherits_method: true,
            ..Marks::of(rows.map(|state| key.table().rows[state.index()].cells().len()).sum())
        };
        let (mut blame, mut key_names, mut reduces_by_state) = (Blame::default(), Vec::new(), None);
        if marker.shows_work || !is_right(&attempt, &reading) {
            let Some((both, judged)) = judge_best(marker, &attempt, &reading, marks) else {
                return Marks::past_budget();
            };
            marks = judged;
            add_witnesses(&both, &mut marks);
            if let Some(automaton) = marker.earlier.automaton(key.method).filter(|_| !states_are_given) {
                flag_flawed_states(&both, automaton, &mut marks);
            }
            marks.new_states = new_states(key, &both.pairing, &both.names, &marks);
            marks.work = marker.shows_work.then(|| both.work(&marks));
            for spot in &both.spots {
                let cause = Cause::Earlier { question: marker.question, mistake: spot.index };
                match both.is_only_misnumbered(spot) {
                    true => reduces_by_state = reduces_by_state.or(Some(cause)),
                    false => blame.add(spot.own, Some(spot.symbol), cause),
                }
            }
            (reading.found.pairing, key_names) = (both.pairing, both.names);
        }
        marker.earlier.tables.push(OwnTable {
            method: key.method,
            names: written.names,
            key_names,
            table: reading.table,
            pairing: reading.found.pairing,
            blame,
            is_written: true,
            reduces_by_state,
        });
        marks
    }
}

/// Whether there is no mistake to look for. A pairing only compares hashes of cells, so they are compared again.
fn is_right(attempt: &Attempt<'_>, reading: &Reading) -> bool {
    let pairing = &reading.found.pairing;
    let is_same = |(state, row): (usize, &Row)| {
        pairing.key_of(StateId::new(state)).is_some_and(|key| {
            let mut cells = row.cells().zip(attempt.key.table().rows[key.index()].cells());
            cells.all(|(own, key)| pairing.same_cell(own.1, key.1))
        })
    };
    reading.found.mistakes == 0
        && reading.spoiled.is_empty()
        && reading.misnumbered.is_empty()
        && attempt.written.rows.iter().all(|row| row.strays.is_empty())
        && reading.table.rows.iter().enumerate().all(is_same)
}

/// The states keep the meaning that they have in the student's automaton, unless the pairing with the fewest
/// mistakes earns more. `None` is past the budget.
fn judge_best<'a>(
    marker: &Marker<'_>,
    attempt: &'a Attempt<'a>,
    reading: &'a Reading,
    blank: Marks,
) -> Option<(Comparison<'a>, Marks)> {
    let judge = |pairing: &Pairing| {
        let (mut both, mut marks) =
            (Comparison::new(marker.earlier, attempt, reading, pairing.clone()), blank.clone());
        let differing = both.differing();
        marker.affords(both.work_needed(&differing)).then_some(())?;
        both.compare(differing, &mut marks);
        if marks.mistakes.is_empty() {
            return Some((both, marks));
        }
        let earlier = &*marker.earlier;
        let automaton = earlier.automaton(attempt.key.method).filter(|_| !attempt.states_are_given);
        if let Some(implied) = earlier
            .may_mislead(attempt.key.method)
            .then(|| earlier.implied_by(attempt.key, automaton))
            .flatten()
        {
            marker.affords(causes::follow(&both, &implied, &mut marks)).then_some(())?;
        }
        if marks.mistakes.iter().any(|mistake| mistake.causes.is_empty()) {
            diagnoses::diagnose(marker.key, &both, &mut marks);
            causes::explain_within(&both, &mut marks);
            causes::link_copies(&both, &mut marks);
        }
        undone::find(&both, &earlier.ledger, &mut marks);
        marker.try_out(&mut marks);
        Some((both, marks))
    };
    let fewest = judge(&reading.found.pairing)?;
    let may_do_better =
        !fewest.1.mistakes.is_empty() && !blank.is_too_small_to_carry && !marker.counts_plainly();
    let named = attempt.hint.as_ref().filter(|&hint| may_do_better && *hint != reading.found.pairing);
    // Names that mostly mean other states are a numbering of the table's own.
    let is_shared = |hint: &&Pairing| {
        let agreeing = attempt
            .key
            .automaton
            .states()
            .filter(|&key| hint.own_of(key) == reading.found.pairing.own_of(key));
        2 * agreeing.count() > attempt.key.state_count()
    };
    let Some(named) = named.filter(is_shared) else { return Some(fewest) };
    let named = judge(named)?;
    Some(if named.1.loss_before_price() <= fewest.1.loss_before_price() { named } else { fewest })
}

/// Finds the mistakes in rows whose state, in the student's automaton, does not have the key's items.
fn flag_flawed_states(both: &Comparison<'_>, automaton: &OwnAutomaton, marks: &mut Marks) {
    for (spot, key) in both.spots.iter().filter_map(|spot| Some((spot, spot.key?))) {
        let own = automaton.names.find(both.name(spot.own, spot.key));
        marks.mistakes[spot.index].is_in_flawed_state =
            own.is_some_and(|own| automaton.collection.sets[own.index()] != *both.key.items(key));
    }
}

/// A table that is read as its student meant it is not the table that they wrote, so it is not run.
fn add_witnesses(both: &Comparison<'_>, marks: &mut Marks) {
    let Some(start) = both.pairing.own_of(StateId::START).filter(|_| both.reading.misnumbered.is_empty())
    else {
        return;
    };
    for spot in both.spots.iter().take(MOST_WITNESSES) {
        let mistake = &mut marks.mistakes[spot.index];
        if let Some(cell) = spot.own.zip(spot.key).filter(|_| mistake.code != Code::Unreadable) {
            mistake.witness = witness::find(both.key, &both.reading.table, start, cell, spot.symbol);
        }
    }
}
