//! Sets of strings of one length, held as minimal acyclic automata that share their states.
//!
//! A list of the sentences of one length grows exponentially with the length. Their automaton usually does not:
//! the arithmetic expressions of 39 tokens need a few hundred states. Each state is made once, so two sets are
//! equal exactly when their numbers are. Operations recurse once for each token of a string.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::grammar::Terminal;
use crate::language::budget::{Budget, Spent};

/// A set of strings that are all of one length. It is a state of [`Strings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::language) struct Set(u32);

impl Set {
    /// The set of no strings.
    pub const NONE: Self = Self(0);
    /// The set of the empty string alone.
    pub const EPSILON: Self = Self(1);
}

/// For each first token, in order, the set of what can come after it. That set is never `NONE`.
type Edges = SmallVec<[(Terminal, Set); 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Intersection,
    Difference,
    Concatenation,
}

pub(in crate::language) struct Strings {
    edges: Vec<Edges>,
    /// By set, the number of its strings.
    counts: Vec<f64>,
    by_edges: FxHashMap<Edges, Set>,
    results: FxHashMap<(Operation, Set, Set), Set>,
    pub budget: Budget,
}

impl Strings {
    pub fn new(budget: Budget) -> Self {
        let (by_edges, results) = Default::default();
        Self { edges: vec![Edges::new(); 2], counts: vec![0.0, 1.0], by_edges, results, budget }
    }

    /// The set of the one string that is this token.
    pub fn token(&mut self, token: Terminal) -> Set {
        self.with_edges(Edges::from_slice(&[(token, Set::EPSILON)]))
    }

    /// The two sets must be of the same length, as for an intersection or a difference.
    pub fn union(&mut self, one: Set, other: Set) -> Result<Set, Spent> {
        self.apply(Operation::Union, one.min(other), one.max(other))
    }

    pub fn intersection(&mut self, one: Set, other: Set) -> Result<Set, Spent> {
        self.apply(Operation::Intersection, one, other)
    }

    pub fn difference(&mut self, one: Set, other: Set) -> Result<Set, Spent> {
        self.apply(Operation::Difference, one, other)
    }

    pub fn concatenation(&mut self, front: Set, back: Set) -> Result<Set, Spent> {
        self.apply(Operation::Concatenation, front, back)
    }

    pub fn count(&self, set: Set) -> f64 {
        self.counts[set.0 as usize]
    }

    /// The set's first string, in the order of the terminals.
    pub fn first(&self, set: Set) -> Option<Vec<Terminal>> {
        let first_edge = |set: Set| self.edges[set.0 as usize].first();
        let path = std::iter::successors(first_edge(set), |&&(_, rest)| first_edge(rest));
        (set != Set::NONE).then(|| path.map(|&(token, _)| token).collect())
    }

    fn apply(&mut self, operation: Operation, one: Set, other: Set) -> Result<Set, Spent> {
        use Operation::{Concatenation, Difference, Intersection, Union};
        match (operation, one, other) {
            (Union, Set::NONE, set) | (Union | Difference, set, Set::NONE) => return Ok(set),
            (_, Set::NONE, _) | (_, _, Set::NONE) => return Ok(Set::NONE),
            (Concatenation, Set::EPSILON, set) | (Concatenation, set, Set::EPSILON) => return Ok(set),
            (Union | Intersection, ..) if one == other => return Ok(one),
            (Difference, ..) if one == other => return Ok(Set::NONE),
            _ => {}
        }
        if let Some(&known) = self.results.get(&(operation, one, other)) {
            return Ok(known);
        }
        let (ones, others) = (one.0 as usize, other.0 as usize);
        let other_count = if operation == Concatenation { 0 } else { self.edges[others].len() };
        self.budget.spend(1 + (self.edges[ones].len() + other_count) / 8)?;
        let mut edges = Edges::new();
        let (mut at_one, mut at_other) = (0, 0);
        loop {
            let next_one = self.edges[ones].get(at_one).copied();
            let next_other = self.edges[others][..other_count].get(at_other).copied();
            let Some((token, _)) = next_one.into_iter().chain(next_other).min() else { break };
            let rest = |edge: Option<(Terminal, Set)>, at: &mut usize| {
                let rest = edge.filter(|edge| edge.0 == token).map(|edge| edge.1);
                *at += usize::from(rest.is_some());
                rest.unwrap_or(Set::NONE)
            };
            let rest_of_other =
                if operation == Concatenation { other } else { rest(next_other, &mut at_other) };
            let rest = self.apply(operation, rest(next_one, &mut at_one), rest_of_other)?;
            if rest != Set::NONE {
                edges.push((token, rest));
            }
        }
        let result = self.with_edges(edges);
        self.results.insert((operation, one, other), result);
        Ok(result)
    }

    fn with_edges(&mut self, edges: Edges) -> Set {
        if edges.is_empty() {
            return Set::NONE;
        }
        *self.by_edges.entry(edges).or_insert_with_key(|edges| {
            self.counts.push(edges.iter().map(|(_, rest)| self.counts[rest.0 as usize]).sum());
            self.edges.push(edges.clone());
            Set(self.edges.len() as u32 - 1)
        })
    }
}
