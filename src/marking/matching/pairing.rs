//! Which of a student's states stands for which of the key's.

use pathfinding::prelude::{Matrix, kuhn_munkres};

use super::graph::Graph;
use crate::lr::{Action, StateId};
use crate::notation::StateNames;

/// One to one, and partial on both sides.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pairing {
    pub(super) key_of: Vec<Option<usize>>,
    pub(super) own_of: Vec<Option<usize>>,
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
        Self::same_numbers(count, count)
    }

    /// As `identity`, where one side has more states.
    pub fn same_numbers(own: usize, key: usize) -> Self {
        Self::from_pairs(own, key, (0..own.min(key)).map(|state| (StateId::new(state), StateId::new(state))))
    }

    /// The states of one answer with those that another calls by the same names.
    pub fn by_name(one: &StateNames, other: &StateNames) -> Self {
        let same = |state| Some((state, other.find(one.name(state))?));
        Self::from_pairs(one.len(), other.len(), (0..one.len()).map(StateId::new).filter_map(same))
    }

    /// From this pairing's own states, through its other side, to the other side of `next`.
    pub fn then(&self, next: &Self) -> Self {
        let key_of = |state: Option<usize>| *next.key_of.get(state?)?;
        let mut joined = Self::empty(self.key_of.len(), next.own_of.len());
        for (own, &between) in self.key_of.iter().enumerate() {
            key_of(between).into_iter().for_each(|key| _ = joined.link(own, key));
        }
        joined
    }

    /// The same pairs, seen from the other side.
    pub fn reversed(&self) -> Self {
        Self { key_of: self.own_of.clone(), own_of: self.key_of.clone() }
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

    /// Whether only a state or two of a much larger key are written, which is too little to carry anything.
    /// A state that is only pointed at then loses its partner, so that pointing earns nothing.
    pub(in crate::marking) fn unpair_if_too_small(&mut self, own: &Graph) -> bool {
        let written = own.states.iter().filter(|facts| !facts.is_empty()).count();
        let is_too_small = written <= 2 && 4 * written < self.own_of.len();
        for state in (0..own.states.len()).filter(|&state| is_too_small && own.states[state].is_empty()) {
            self.key_of[state].take().into_iter().for_each(|key| self.own_of[key] = None);
        }
        is_too_small
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.key_of.iter().enumerate().filter_map(|(own, key)| Some((own, (*key)?)))
    }

    /// A student's action in terms of the other side's states, unless it leads to a state with no partner.
    pub fn translated(&self, action: Action) -> Option<Action> {
        action.target().map_or(Some(action), |target| self.key_of(target).map(Action::Shift))
    }

    /// Whether a student's cell says what the other side's does.
    pub fn same_cell(&self, own: &[Action], other: &[Action]) -> bool {
        let is_there = |&action: &Action| {
            self.translated(action).is_some_and(|action| other.binary_search(&action).is_ok())
        };
        own.len() == other.len() && own.iter().all(is_there)
    }
}

/// A pairing and the number of facts on which the two sides then differ.
#[derive(Clone, Debug)]
pub(in crate::marking) struct Match {
    pub pairing: Pairing,
    pub mistakes: usize,
    /// How many facts were compared to find it.
    pub work: usize,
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
