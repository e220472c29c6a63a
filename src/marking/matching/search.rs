//! The search for a pairing: walk, assign, improve.

use std::cell::{Cell, OnceCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, Slot, shared};
use super::pairing::{Match, Pairing, assign};

/// Improvement stops after comparing about this many facts. It is a count and not a time, so that
/// every machine gives the same result; homework needs a thousandth of it.
const BUDGET: usize = 30_000_000;

/// How many states are tried as the start when none is plainly it.
const START_CANDIDATES: usize = 3;

/// The assignment problem takes cubic time. More free states than this are paired greedily.
const LARGEST_ASSIGNMENT: usize = 300;

pub(super) struct Search<'a> {
    own: &'a Graph,
    key: &'a Graph,
    start: usize,
    own_sources: OnceCell<Vec<Vec<(usize, Slot)>>>,
    spent: Cell<usize>,
}

impl<'a> Search<'a> {
    pub fn new(own: &'a Graph, key: &'a Graph, start: usize) -> Self {
        Self { own, key, start, own_sources: OnceCell::new(), spent: Cell::new(0) }
    }

    fn empty(&self) -> Pairing {
        Pairing::empty(self.own.states.len(), self.key.states.len())
    }

    fn spend(&self, work: usize) {
        self.spent.set(self.spent.get() + work);
    }

    /// The places in which two states differ, given a test of whether two targets agree.
    fn differences(&self, own: usize, key: usize, agree: impl Fn(usize, usize) -> bool) -> usize {
        let (own, key) = (&self.own.states[own], &self.key.states[key]);
        self.spend(1 + own.len() + key.len());
        let saved = |(a, b): (&Slot, &Slot)| {
            let same = a.content == b.content && a.target.zip(b.target).is_none_or(|(a, b)| agree(a, b));
            1 + usize::from(same)
        };
        own.len() + key.len() - shared(own, key).map(saved).sum::<usize>()
    }

    /// How unlike two states are, wherever their edges lead.
    fn distance(&self, own: usize, key: usize) -> usize {
        self.differences(own, key, |_, _| true)
    }

    fn cost(&self, pairing: &Pairing, own: usize, key: usize) -> usize {
        self.differences(own, key, |a, b| pairing.key_of[a] == Some(b))
    }

    pub fn mistakes(&self, pairing: &Pairing) -> usize {
        let saved = |(own, key): (usize, usize)| self.size(own, key) - self.cost(pairing, own, key);
        self.own.facts() + self.key.facts() - pairing.pairs().map(saved).sum::<usize>()
    }

    /// What the two states cost when neither has a partner.
    fn size(&self, own: usize, key: usize) -> usize {
        self.own.states[own].len() + self.key.states[key].len()
    }

    pub fn judge(&self, pairing: Pairing) -> Match {
        Match { mistakes: self.mistakes(&pairing), pairing, work: self.spent.get() }
    }

    /// Where the edges that two states have in common lead.
    fn successors(&self, own: usize, key: usize) -> impl Iterator<Item = (usize, usize)> {
        shared(&self.own.states[own], &self.key.states[key]).filter_map(|(a, b)| a.target.zip(b.target))
    }

    /// The likeliest start states: like the key's, and with no edge into them.
    fn starts(&self) -> Vec<(usize, usize)> {
        let mut is_target = vec![false; self.own.states.len()];
        self.own
            .states
            .iter()
            .flatten()
            .filter_map(|slot| slot.target)
            .for_each(|target| is_target[target] = true);
        let unlikeness = |own: usize| 2 * self.distance(own, self.start) + usize::from(is_target[own]);
        let mut starts: Vec<(usize, usize)> =
            (0..is_target.len()).map(|own| (unlikeness(own), own)).collect();
        starts.sort_unstable();
        starts
    }

    /// The walk from the likeliest start. It alone finds the pairing of a right answer.
    pub fn first_walk(&self) -> Pairing {
        let mut pairing = self.empty();
        if let Some(&(_, start)) = self.starts().first() {
            pairing.link(start, self.start);
            self.walk(&mut pairing);
        }
        pairing
    }

    /// Follows edges out of the paired states, likest targets first, so that by the time a wrong
    /// edge has its turn its target is taken.
    fn walk(&self, pairing: &mut Pairing) {
        let mut proposals = BinaryHeap::new();
        let mut fresh: Vec<(usize, usize)> = pairing.pairs().collect();
        let mut turn = 0;
        loop {
            for (own, key) in fresh.drain(..).flat_map(|(own, key)| self.successors(own, key)) {
                if pairing.key_of[own].is_none() && pairing.own_of[key].is_none() {
                    turn += 1;
                    proposals.push(Reverse((self.distance(own, key), turn, own, key)));
                }
            }
            let Some(Reverse((distance, _, own, key))) = proposals.pop() else { return };
            if 4 * distance <= self.size(own, key) && pairing.link(own, key) {
                fresh.push((own, key));
            }
        }
    }

    /// Pairs what the walk leaves. A pair gains the facts it shares and the edges into it that it puts right.
    fn complete(&self, mut pairing: Pairing) -> Match {
        self.walk(&mut pairing);
        let free = |partners: &[Option<usize>]| -> Vec<usize> {
            (0..partners.len()).filter(|&state| partners[state].is_none()).collect()
        };
        let (owns, keys) = (free(&pairing.key_of), free(&pairing.own_of));
        let gain = |row: usize, column: usize| {
            let (own, key) = (owns[row], keys[column]);
            let may_agree = |a: usize, b: usize| {
                pairing.key_of[a].map_or(pairing.own_of[b].is_none(), |partner| partner == b)
            };
            let mended =
                self.own_sources.get_or_init(|| self.own.sources())[own].iter().filter(|(source, slot)| {
                    let slots = pairing.key_of[*source].map_or(&[][..], |partner| &self.key.states[partner]);
                    let same_place = slots.binary_search_by_key(&slot.place, |other| other.place);
                    same_place.is_ok_and(|found| {
                        slots[found].target == Some(key) && slots[found].content == slot.content
                    })
                });
            (self.size(own, key) - self.differences(own, key, may_agree) + mended.count()) as i64
        };
        let smaller = owns.len().min(keys.len());
        let chosen = if smaller <= LARGEST_ASSIGNMENT {
            self.spend(smaller * owns.len() * keys.len());
            assign(owns.len(), keys.len(), gain)
        } else {
            let mut left: Vec<usize> = (0..keys.len()).collect();
            let best = |row: usize| {
                let (_, at) = (0..left.len())
                    .map(|at| (gain(row, left[at]), at))
                    .max()
                    .filter(|&(gain, _)| gain > 0)?;
                Some((row, left.swap_remove(at)))
            };
            (0..owns.len()).take_while(|_| self.spent.get() <= BUDGET).filter_map(best).collect()
        };
        chosen.into_iter().for_each(|(row, column)| _ = pairing.link(owns[row], keys[column]));
        self.judge(pairing)
    }

    pub fn best(&self) -> Match {
        let (mut best, fewest) = (self.judge(self.empty()), self.own.fewest_mistakes(self.key));
        let mut starts = self.starts();
        // A state that looks just like the start rules out all that do not.
        let is_plain = starts.first().is_some_and(|&(unlikeness, _)| unlikeness == 0);
        starts.retain(|&(unlikeness, _)| !is_plain || unlikeness == 0);
        for (_, start) in starts.into_iter().take(START_CANDIDATES) {
            let mut pairing = self.empty();
            pairing.link(start, self.start);
            let found = self.improve(self.complete(pairing), fewest);
            if found.mistakes < best.mistakes {
                best = found;
            }
            if best.mistakes <= fewest.max(1) || self.spent.get() > BUDGET {
                break;
            }
        }
        Match { work: self.spent.get(), ..best }
    }

    /// Stops at `fewest` mistakes, which no pairing can beat.
    fn improve(&self, mut best: Match, fewest: usize) -> Match {
        let mut improved = true;
        while std::mem::take(&mut improved) && best.mistakes > fewest {
            for (own, key) in self.doubts(&best.pairing) {
                for with_successors in [true, false] {
                    if self.spent.get() > BUDGET {
                        return best;
                    }
                    let Some(changed) = self.insist(&best.pairing, own, key, with_successors) else {
                        continue;
                    };
                    let found = self.complete(changed);
                    if found.mistakes < best.mistakes {
                        best = found;
                        improved = true;
                    }
                }
            }
        }
        best
    }

    /// Pairs worth trying: the two ends of an edge that disagrees, and for each state with a mistake
    /// the states on the other side that are no less like it than its partner.
    fn doubts(&self, pairing: &Pairing) -> Vec<(usize, usize)> {
        let mut ends = Vec::new();
        let mut alike = Vec::new();
        for (own, key) in pairing.pairs().filter(|&(own, key)| self.cost(pairing, own, key) > 0) {
            ends.extend(self.successors(own, key).filter(|&(a, b)| pairing.key_of[a] != Some(b)));
            let distance = self.distance(own, key);
            if self.spent.get() <= BUDGET {
                let others = (0..self.key.states.len()).map(|other| (own, other));
                let others = others.chain((0..self.own.states.len()).map(|other| (other, key)));
                alike
                    .extend(others.filter(|&(a, b)| (a, b) != (own, key) && self.distance(a, b) <= distance));
            }
        }
        // Two states that are mostly unlike cannot gain by being paired.
        ends.retain(|&(own, key)| {
            self.size(own, key) <= 4
                || 4 * self.distance(own, key) < 3 * self.size(own, key)
                || self.own.states[own].is_empty()
        });
        ends.sort_unstable();
        ends.dedup();
        ends.extend(alike);
        ends
    }

    /// `old` changed to pair the two. Look-alike states come in chains, so their successors may go with them.
    fn insist(&self, old: &Pairing, own: usize, key: usize, with_successors: bool) -> Option<Pairing> {
        if old.key_of[own] == Some(key) {
            return None;
        }
        // Each try goes over all the states several times, however few of them it compares.
        self.spend(4 * (old.key_of.len() + old.own_of.len()));
        let mut pairing = self.empty();
        let mut pending = std::collections::VecDeque::from([(own, key)]);
        let mut changed = Vec::new();
        while let Some((own, key)) = pending.pop_front() {
            if pairing.link(own, key) {
                changed.push((own, key));
                let fits = |&(a, b): &(usize, usize)| {
                    old.key_of[a].is_none_or(|partner| {
                        partner != b && self.distance(a, b) <= self.distance(a, partner)
                    })
                };
                pending.extend(self.successors(own, key).filter(|_| with_successors).filter(fits));
            }
        }
        if with_successors && changed.len() == 1 {
            return None;
        }
        old.pairs().for_each(|(own, key)| _ = pairing.link(own, key));
        Some(pairing)
    }
}
