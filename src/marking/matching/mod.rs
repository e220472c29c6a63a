//! Pairs a student's states with the key's so that the fewest mistakes are left.
//!
//! Walking from the start state is not enough: a goto may point at the wrong state, and a state may
//! be missing, doubled or reached by no right edge. So the walk only seeds the pairing, an assignment
//! problem settles the rest, and single changes improve it while the count of mistakes falls.

mod collection;
mod graph;
mod pairing;
mod search;

pub(crate) use collection::Collection;
pub(super) use graph::Graph;
pub(super) use pairing::Match;
pub(crate) use pairing::{Pairing, assign};
use search::Search;

use crate::lr::StateId;

/// The key's state 0 is its start. `hint` is a pairing known from elsewhere; it wins a tie.
pub(super) fn pair(own: &Graph, key: &Graph, hint: Option<Pairing>) -> Match {
    pair_from(own, key, StateId::START, hint)
}

/// How the two sides differ under a pairing that is already settled.
pub(super) fn under(own: &Graph, key: &Graph, pairing: Pairing) -> Match {
    Search::new(own, key, 0).judge(pairing)
}

/// As `pair`, for a key that starts elsewhere: a student's own automaton.
pub(super) fn pair_from(own: &Graph, key: &Graph, start: StateId, hint: Option<Pairing>) -> Match {
    let plain = Search::new(own, key, start.index());
    let hinted = hint.map(|pairing| plain.judge(pairing));
    let hinted = match hinted {
        Some(perfect) if perfect.mistakes == 0 => return perfect,
        other => other,
    };
    let walked = plain.judge(plain.first_walk());
    if walked.mistakes == 0 {
        return walked;
    }
    // No search can beat a hint that leaves only what every pairing must.
    if let Some(hinted) =
        hinted.as_ref().filter(|hinted| hinted.mistakes == 1 || hinted.mistakes <= own.fewest_mistakes(key))
    {
        return Match { work: walked.work, ..hinted.clone() };
    }
    // The search is a heuristic. Running it in a canonical order keeps names out of the score.
    let order = own.canonical_order();
    let found = Search::new(&own.reordered(&order), key, start.index()).best();
    let mut pairing = Pairing::empty(order.len(), key.states.len());
    found.pairing.pairs().for_each(|(own, key)| _ = pairing.link(order[own], key));
    let work = walked.work + found.work;
    Match {
        work,
        ..hinted.filter(|hinted| hinted.mistakes <= found.mistakes).unwrap_or(Match { pairing, ..found })
    }
}
