//! Marks an automaton: the items and edges of each state, and what follows from its source state.

mod causes;
mod comparison;
mod diagnoses;
mod edges;
mod undone;

use std::collections::VecDeque;
use std::sync::Arc;

use comparison::{Attempt, Comparison};

use super::names::new_states;
use super::simulation;
use crate::grammar::Symbol;
use crate::lr::{Row, StateId};
use crate::marking::earlier::{Blame, OwnAutomaton};
use crate::marking::key::MethodKey;
use crate::marking::marker::Marker;
use crate::marking::marks::Marks;
use crate::marking::matching::{Collection, Graph, Match, Pairing, pair};
use crate::notation::{WrittenAutomaton, WrittenSet};

/// The right automaton, and how much of it is asked for.
#[derive(Debug)]
pub(crate) struct AutomatonKey {
    pub key: Arc<MethodKey>,
    pub asks_edges: bool,
    /// If not, kernel items are enough.
    pub asks_closures: bool,
}

impl AutomatonKey {
    pub fn mark(&self, marker: &mut Marker<'_>, written: WrittenAutomaton) -> Marks {
        let (key, grammar) = (&*self.key, &*self.key.grammar);
        let cached = &key.asked[usize::from(self.asks_edges)][usize::from(self.asks_closures)];
        let key_graph = cached.graph.get_or_init(|| self.graph_of(key.collection()));
        let mut own = self.collection(&written);
        let mut graph = self.graph_of(&own);
        let mut found = pair(&graph, key_graph, None);
        let mut marks = Marks::of(key_graph.facts());

        let has_no_edges = self.asks_edges && own.edges.iter().all(|edges| edges.cells().len() == 0);
        let table = marker.later_table.filter(|_| has_no_edges && !marker.counts_plainly());
        if let Some(with_edges) =
            table.and_then(|table| edges::of_table(grammar, &own, &written.names, table))
        {
            let other_graph = self.graph_of(&with_edges);
            let other = pair(&other_graph, key_graph, None);
            // A table may well give the same names to other states.
            if other.mistakes < found.mistakes {
                (own, graph, found, marks.has_edges_of_table) = (with_edges, other_graph, other, true);
            }
        }
        let implied = (has_no_edges && !marks.has_edges_of_table).then(|| edges::implied(grammar, &own));

        let Match { mut pairing, mistakes, work } = found;
        marks.is_too_small_to_carry = pairing.unpair_if_too_small(&graph);
        let (mut blame, mut key_names) = (Blame::default(), Vec::new());
        // A right automaton is drawn too.
        if mistakes > 0
            || marker.shows_work
            || !written.states.iter().all(|state| state.strays.is_empty() && self.is_all_in_graph(&state.set))
        {
            let attempt = Attempt {
                written: &written,
                own: &own,
                asks_edges: self.asks_edges,
                asks_closures: self.asks_closures,
            };
            let judged = marker.affords(work).then(|| judge_best(marker, key, attempt, pairing, marks));
            let Some((comparison, judged)) = judged.flatten() else { return Marks::past_budget() };
            marks = judged;
            if !marks.mistakes.is_empty() {
                let simulate =
                    || simulation::automata(marker.key, key, |collection| self.graph_of(collection));
                let near = simulation::near(cached.simulated.get_or_init(simulate), &graph, mistakes);
                diagnoses::diagnose(&comparison, &near, &mut marks);
                marks.new_states = new_states(key, &comparison.pairing, &comparison.names, &marks);
                blame = comparison.blame(marker.question, implied.as_ref());
            }
            marks.work = marker.shows_work.then(|| comparison.work(&marks));
            (pairing, key_names) = (comparison.pairing, comparison.names);
        }
        let (method, names, collection) = (key.method, written.names, implied.unwrap_or(own));
        marker.earlier.automata.push(OwnAutomaton { method, names, key_names, collection, pairing, blame });
        marks
    }

    /// The student's automaton, with what they were free to leave out filled in from what they wrote.
    fn collection(&self, written: &WrittenAutomaton) -> Collection {
        let items = |set: &WrittenSet| match self.asks_closures {
            true => set.items.clone(),
            false => set.items.closure(&self.key.grammar, self.key.method),
        };
        let own = Collection {
            sets: written.states.iter().map(|state| items(&state.set)).collect(),
            edges: written.states.iter().map(|state| state.edges.clone()).collect(),
        };
        if self.asks_edges { own } else { edges::implied(&self.key.grammar, &own) }
    }

    /// The facts of a collection that the question asks for.
    fn graph_of(&self, collection: &Collection) -> Graph {
        let kernels = (!self.asks_closures).then(|| {
            Vec::from_iter(
                collection.sets.iter().map(|set| set.filtered(|item| self.key.grammar.is_kernel(item))),
            )
        });
        let no_edges = (!self.asks_edges).then(|| vec![Row::default(); collection.sets.len()]);
        Graph::of_item_sets(
            kernels.as_ref().unwrap_or(&collection.sets),
            no_edges.as_ref().unwrap_or(&collection.edges),
        )
    }

    /// Whether the set holds nothing that its graph leaves out, and that could be wrong.
    fn is_all_in_graph(&self, set: &WrittenSet) -> bool {
        set.foreign.is_empty()
            && set.unreadable.is_empty()
            && set.epsilon_lookahead.is_empty()
            && (self.asks_closures || set.items.cores().all(|item| self.key.grammar.is_kernel(item)))
    }
}

/// The pairing with the `fewest` mistakes need not be the one under which they follow from one another, so the
/// better of two is taken. `None` is past the budget.
fn judge_best<'a>(
    marker: &Marker<'_>,
    key: &'a MethodKey,
    attempt: Attempt<'a>,
    fewest: Pairing,
    blank: Marks,
) -> Option<(Comparison<'a>, Marks)> {
    let judge = |pairing: Pairing| {
        let (mut comparison, mut marks) =
            (Comparison::new(marker.earlier, key, attempt, pairing), blank.clone());
        marker.affords(comparison.work_needed()).then_some(())?;
        comparison.compare(&mut marks);
        causes::explain(&comparison, &mut marks);
        undone::find(&comparison, &mut marks);
        let miscopied: Vec<_> =
            comparison.pairs.iter().flat_map(|pair| pair.items.miscopied(&key.grammar, &marks)).collect();
        marks.link_copies(miscopied);
        marker.try_out(&mut marks);
        Some((comparison, marks))
    };
    let first = judge(fewest)?;
    let other = (first.1.charged() > 1 && !blank.is_too_small_to_carry)
        .then(|| as_built(attempt.own, key, &first.0.pairing));
    let Some(other) = other.filter(|other| *other != first.0.pairing) else { return Some(first) };
    let rank = |(_, marks): &(Comparison<'_>, Marks)| (marks.charged(), marks.slip_count());
    let second = judge(other)?;
    Some(if rank(&second) < rank(&first) { second } else { first })
}

/// Pairs each state with the key's state for the first path that reaches it, as the student built it.
/// States that no path reaches keep their partner in `fewest`.
fn as_built(own: &Collection, key: &MethodKey, fewest: &Pairing) -> Pairing {
    let mut pairing = Pairing::empty(own.sets.len(), key.state_count());
    let mut pending = VecDeque::from_iter(fewest.own_of(StateId::START).map(|start| (start, StateId::START)));
    while let Some((state, in_key)) = pending.pop_front() {
        if pairing.link(state.index(), in_key.index()) {
            let step = |(symbol, target): (Symbol, StateId)| match own.edges[state.index()].cell(symbol) {
                [only] => Some((only.target()?, target)),
                _ => None,
            };
            pending.extend(key.automaton.transitions(in_key).filter_map(step));
        }
    }
    own.states()
        .filter_map(|state| Some((state, fewest.key_of(state)?)))
        .for_each(|(state, in_key)| _ = pairing.link(state.index(), in_key.index()));
    pairing
}
