//! Pairs a student's states with the key's so that the fewest mistakes are left.
//!
//! Walking from the start state is not enough: a goto may point at the wrong state, and a state may
//! be missing, doubled or reached by no right edge. So the walk only seeds the pairing, an assignment
//! problem settles the rest, and single changes improve it while the count of mistakes falls.

mod graph;
mod search;

use pathfinding::prelude::{Matrix, kuhn_munkres};

pub(super) use graph::Graph;
use search::Search;

use crate::lr::StateId;
use crate::notation::StateNames;

/// One to one, and partial on both sides.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pairing {
    key_of: Vec<Option<usize>>,
    own_of: Vec<Option<usize>>,
}

impl Pairing {
    pub fn empty(own: usize, key: usize) -> Self {
        Self { key_of: vec![None; own], own_of: vec![None; key] }
    }

    /// Of pairs that share a state, the first counts.
    pub fn from_pairs(own: usize, key: usize, pairs: impl IntoIterator<Item = (StateId, StateId)>) -> Self {
        let mut pairing = Self::empty(own, key);
        pairs.into_iter().for_each(|(own, key)| _ = pairing.link(own.index(), key.index()));
        pairing
    }

    /// Each state with the one of the same number.
    pub fn identity(count: usize) -> Self {
        Self { key_of: (0..count).map(Some).collect(), own_of: (0..count).map(Some).collect() }
    }

    pub fn key_of(&self, own: StateId) -> Option<StateId> {
        self.key_of.get(own.index()).copied().flatten().map(StateId::new)
    }

    pub fn own_of(&self, key: StateId) -> Option<StateId> {
        self.own_of.get(key.index()).copied().flatten().map(StateId::new)
    }

    /// Pairs the two if both are free, and tells whether they were.
    pub fn link(&mut self, own: usize, key: usize) -> bool {
        let are_free = self.key_of.get(own) == Some(&None) && self.own_of.get(key) == Some(&None);
        if are_free {
            self.key_of[own] = Some(key);
            self.own_of[key] = Some(own);
        }
        are_free
    }

    /// Whether only a state or two of a much larger key are written, which is no attempt. A state that is
    /// only pointed at then loses its partner, so that pointing earns nothing.
    pub(super) fn disown_if_token(&mut self, own: &Graph) -> bool {
        let written = own.states.iter().filter(|facts| !facts.is_empty()).count();
        let is_token = written <= 2 && 4 * written < self.own_of.len();
        for state in (0..own.states.len()).filter(|&state| is_token && own.states[state].is_empty()) {
            self.key_of[state].take().into_iter().for_each(|key| self.own_of[key] = None);
        }
        is_token
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.key_of.iter().enumerate().filter_map(|(own, key)| Some((own, (*key)?)))
    }

    /// The student's name for each state of the key. A state that the student lacks gets a new one.
    pub fn names(&self, names: &StateNames) -> Vec<String> {
        self.names_among(names, |_| true)
    }

    /// As `names`, but the states that will be shown are the first to get new names.
    pub fn names_among(&self, names: &StateNames, is_shown: impl Fn(StateId) -> bool) -> Vec<String> {
        let mut fresh = (1..).map(|number| format!("new{number}")).filter(|name| names.find(name).is_none());
        let mut all = vec![String::new(); self.own_of.len()];
        let mut order: Vec<StateId> = (0..all.len()).map(StateId::new).collect();
        order.sort_by_key(|&state| !is_shown(state));
        for state in order {
            let own = self.own_of(state).map(|own| names.name(own).to_owned());
            all[state.index()] = own.or_else(|| fresh.next()).unwrap_or_default();
        }
        all
    }
}

/// A pairing and the number of facts on which the two sides then differ.
pub(super) struct Match {
    pub pairing: Pairing,
    pub mistakes: usize,
}

/// The key's state 0 is its start. `hint` is a pairing known from elsewhere; it wins a tie.
pub(super) fn pair(own: &Graph, key: &Graph, hint: Option<Pairing>) -> Match {
    pair_from(own, key, StateId::START, hint)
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
    // The search is a heuristic. Running it in a canonical order keeps names out of the score.
    let order = own.canonical_order();
    let found = Search::new(&own.reordered(&order), key, start.index()).best();
    let mut pairing = Pairing::empty(order.len(), key.states.len());
    found.pairing.pairs().for_each(|(own, key)| _ = pairing.link(order[own], key));
    hinted.filter(|hinted| hinted.mistakes <= found.mistakes).unwrap_or(Match { pairing, ..found })
}

/// The pairs (row, column) with the greatest total gain. A pair that gains nothing is left out.
pub(crate) fn assign(rows: usize, columns: usize, gain: impl Fn(usize, usize) -> i64) -> Vec<(usize, usize)> {
    if rows == 0 || columns == 0 {
        return Vec::new();
    }
    // The solver needs at least as many columns as rows.
    let oriented = |a: usize, b: usize| if rows <= columns { (a, b) } else { (b, a) };
    let gains = Matrix::from_fn(rows.min(columns), rows.max(columns), |(a, b)| {
        let (row, column) = oriented(a, b);
        gain(row, column)
    });
    let chosen = kuhn_munkres(&gains).1.into_iter().enumerate();
    chosen.filter(|&pair| gains[pair] > 0).map(|(a, b)| oriented(a, b)).collect()
}
