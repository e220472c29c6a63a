//! The misunderstandings that a table shows.

use super::comparison::{Comparison, Spot};
use crate::lr::{Action, Row, StateId, Table};
use crate::marking::cells::diagnose_hidden_conflicts;
use crate::marking::key::{Key, Simulated};
use crate::marking::lr::reasons::{columns_of, states_with_empty_rule};
use crate::marking::lr::simulation;
use crate::marking::marks::{
    Candidate, Marks, Misconception, Reason, diagnose_best, diagnose_epsilon, diagnose_habit,
};
use crate::marking::matching::Pairing;

pub(super) fn diagnose(key: &Key, both: &Comparison<'_>, marks: &mut Marks) {
    // The reading has already found this to be a habit.
    let misnumbered: Vec<usize> =
        both.spots.iter().filter(|spot| both.is_only_misnumbered(spot)).map(|spot| spot.index).collect();
    diagnose_habit(marks, Misconception::ReduceByState, (misnumbered.len(), misnumbered.len()), misnumbered);

    let simulated = both.key.simulated_tables.get_or_init(|| simulation::tables(key, both.key));
    let candidates: Vec<Candidate> = if both.attempt.states_are_given {
        simulated.iter().filter_map(|each| in_given_states(both, each)).collect()
    } else {
        let near = simulation::near(simulated, &both.reading.graph, both.reading.found.mistakes);
        let candidate = |each: &Simulated<Table>, pairing, differences| Candidate {
            misconception: each.misconception,
            chances: each.mistakes,
            differences,
            explained: shared(both, &each.answer, pairing),
        };
        near.iter().map(|(each, found)| candidate(each, &found.pairing, found.mistakes)).collect()
    };
    // Parts of conflicts that are left out are better told as that, unless the table is another method's.
    let hides_only = marks.mistakes.iter().all(|mistake| mistake.reasons.contains(&Reason::ConflictKeepsAll));
    let is_likely = |candidate: &Candidate| !hides_only || candidate.misconception.is_other_method();
    diagnose_best(marks, candidates.into_iter().filter(is_likely));

    // What stands under ε is missing under the terminals.
    let on_epsilon = both
        .strays
        .iter()
        .filter(|&&(_, index)| marks.mistakes[index].reasons.contains(&Reason::EpsilonIsNoSymbol));
    let rows: Vec<StateId> = on_epsilon.map(|&(row, _)| row).collect();
    let is_displaced = |spot: &&Spot| {
        let is_of_empty_rule =
            |action: &Action| action.reduced().is_some_and(|rule| both.grammar.rule(rule).body.is_empty());
        spot.own.is_some_and(|own| rows.contains(&own))
            && both.difference(spot).lacking.iter().any(is_of_empty_rule)
    };
    let displaced: Vec<usize> = both.spots.iter().filter(is_displaced).map(|spot| spot.index).collect();
    diagnose_epsilon(marks, || states_with_empty_rule(both.key), &displaced);

    let conflicts =
        || both.key.table().conflicts().filter(|conflict| both.attempt.asks_for(conflict.state)).count();
    diagnose_hidden_conflicts(marks, conflicts);
}

/// With the automaton given, only a table of the same states can be meant, and only the rows asked for count.
fn in_given_states(both: &Comparison<'_>, simulated: &Simulated<Table>) -> Option<Candidate> {
    let other = Some(&simulated.answer).filter(|other| other.rows.len() == both.key.state_count())?;
    let distance = |table: &Table| -> usize {
        let in_row = |state: StateId| {
            let columns = columns_of([table, other].map(|each| each.rows.get(state.index())));
            columns
                .into_iter()
                .filter(|&symbol| table.cell(state, symbol) != other.cell(state, symbol))
                .count()
        };
        both.key.automaton.states().filter(|&state| both.attempt.asks_for(state)).map(in_row).sum()
    };
    Some(Candidate {
        misconception: simulated.misconception,
        chances: distance(both.key.table()),
        differences: distance(&both.reading.table),
        explained: shared(both, other, &both.pairing),
    })
}

/// The mistakes that the `other` table makes too. `pairing` leads from the student's states to its.
fn shared(both: &Comparison<'_>, other: &Table, pairing: &Pairing) -> Vec<usize> {
    let is_written =
        |state: usize| pairing.own_of(StateId::new(state)).is_some_and(|own| !both.is_blank(own));
    let has_every_row =
        other.rows.iter().enumerate().all(|(state, row)| row.cells().len() == 0 || is_written(state));
    let reduces = |row: &Row| row.cells().flat_map(|(_, cell)| cell).any(|action| action.reduced().is_some());
    // A row whose reductions were not entered at all does not show where the student would put them.
    let is_begun = |own: StateId, partner: StateId| {
        reduces(&both.reading.table.rows[own.index()]) || !reduces(&other.rows[partner.index()])
    };
    let is_shared = |spot: &&Spot| match spot.own {
        None => has_every_row,
        Some(own) => pairing.key_of(own).is_some_and(|partner| {
            pairing.same_cell(both.own_cell(spot.own, spot.symbol), other.cell(partner, spot.symbol))
                && is_begun(own, partner)
        }),
    };
    let read = both
        .spots
        .iter()
        .filter(|spot| !both.is_spoiled(spot.own, spot.symbol) && !both.is_only_misnumbered(spot));
    read.filter(is_shared).map(|spot| spot.index).collect()
}
