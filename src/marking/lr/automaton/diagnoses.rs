//! The misunderstandings that an automaton shows.

use super::comparison::{Comparison, Pair};
use crate::lr::StateId;
use crate::marking::key::Simulated;
use crate::marking::lr::items::items_behind_nullable;
use crate::marking::lr::reasons::{diagnose_duplicates, states_with_empty_rule};
use crate::marking::marks::{Candidate, Marks, diagnose_best, diagnose_epsilon};
use crate::marking::matching::{Collection, Match};

/// `near` are the simulated automata that the student's is like, each paired with it.
pub(super) fn diagnose(both: &Comparison<'_>, near: &[(&Simulated<Collection>, Match)], marks: &mut Marks) {
    let candidate = |(simulated, found): &(&Simulated<Collection>, Match)| {
        let mut explained: Vec<usize> =
            both.pairs.iter().flat_map(|pair| shared(both, pair, &simulated.answer, found)).collect();
        explained.retain(|&index| !marks.mistakes[index].is_undone);
        explained.dedup();
        Candidate {
            misconception: simulated.misconception,
            chances: simulated.mistakes,
            differences: found.mistakes,
            explained,
        }
    };
    let candidates: Vec<Candidate> = near.iter().map(candidate).collect();
    diagnose_best(marks, candidates);

    let is_copy = |state: StateId| both.twin(state).is_some();
    let copies: Vec<StateId> = both.attempt.own.states().filter(|&state| is_copy(state)).collect();
    let into_copies = copies.iter().flat_map(|copy| &both.own_sources[copy.index()]);
    let edges = into_copies
        .map(|&(source, symbol)| (both.pair(source), symbol))
        .filter(|(pair, _)| pair.key.is_some());
    let edges: Vec<usize> = edges.filter_map(|(pair, symbol)| pair.edge(symbol)).collect();
    let inside: Vec<usize> = copies.iter().flat_map(|&copy| both.pair(copy).mistakes()).collect();
    diagnose_duplicates(
        marks,
        both.key,
        if both.attempt.asks_edges { edges.len() } else { copies.len() },
        [edges, inside].concat(),
    );

    let chances = || match both.pairs.iter().any(|pair| !pair.strays.is_empty()) {
        true => states_with_empty_rule(both.key),
        false => both.key.collection().sets.iter().map(|set| items_behind_nullable(both.grammar, set)).sum(),
    };
    diagnose_epsilon(marks, chances, &[]);
}

/// The mistakes of one state that the `other` automaton makes too.
fn shared(both: &Comparison<'_>, pair: &Pair, other: &Collection, found: &Match) -> Vec<usize> {
    let Some(own) = pair.own else {
        let has_every_state = other.states().all(|state| found.pairing.own_of(state).is_some());
        return pair.mistakes().filter(|_| has_every_state).collect();
    };
    let Some(partner) = found.pairing.key_of(own) else { return Vec::new() };
    let is_same = |&&(symbol, _): &&(_, usize)| {
        found.pairing.same_cell(both.own_edge(pair, symbol), other.edges[partner.index()].cell(symbol))
    };
    let items = pair.items.shared_with(both.items(own), &other.sets[partner.index()]);
    items.chain(pair.edges.iter().filter(is_same).map(|&(_, index)| index)).collect()
}
