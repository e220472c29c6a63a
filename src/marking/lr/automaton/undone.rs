//! The states and edges that the student's own item sets call for, and that are not there.

use super::causes::{is_forgotten, lacks_most_edges};
use super::comparison::{Comparison, Pair};
use crate::grammar::Symbol;
use crate::lr::StateId;
use crate::marking::marks::{Code, Marks, Next, Unfinished};

/// An edge of the key, out of a state that the student has.
struct Move<'p> {
    from: &'p Pair,
    own: StateId,
    symbol: Symbol,
    to: &'p Pair,
}

pub(super) fn find(both: &Comparison<'_>, marks: &mut Marks) {
    let is_absent = |pair: &Pair| pair.key.is_some() && pair.own.is_none_or(|own| is_blank(both, own));
    let lacks_most_edges = lacks_most_edges(both, marks);
    if !lacks_most_edges && !both.pairs.iter().any(is_absent) {
        return;
    }
    let moves = moves(both);
    let mut due: Vec<&Move<'_>> =
        moves.iter().filter(|each| is_absent(each.to) && is_called_for(both, each, marks)).collect();
    let mut begun: Vec<&Pair> =
        both.pairs.iter().filter(|pair| pair.own.is_some() && is_absent(pair)).collect();
    if due.is_empty() && begun.is_empty() && !lacks_most_edges {
        return;
    }
    // The student has stopped, so whatever else is only left out has not been done yet either.
    begun.extend(both.pairs.iter().filter(|pair| !is_absent(pair) && is_only_kernel(both, pair, marks)));
    let is_left_out = |each: &&Move<'_>| {
        each.from.edge(each.symbol).is_some_and(|edge| is_forgotten(&marks.mistakes[edge]))
    };
    due.extend(moves.iter().filter(is_left_out));

    let mut undone: Vec<usize> = due.iter().filter_map(|each| unwritten_edge(both, each, marks)).collect();
    let mut pending: Vec<&Pair> =
        due.iter().map(|each| each.to).filter(|to| is_absent(to)).chain(begun.iter().copied()).collect();
    let mut is_seen = vec![false; both.key.state_count()];
    while let Some(pair) = pending.pop() {
        let Some(key) = pair.key.filter(|key| !std::mem::replace(&mut is_seen[key.index()], true)) else {
            continue;
        };
        undone.extend(pair.mistakes());
        let targets = both.key.automaton.transitions(key).map(|(_, target)| &both.pairs[target.index()]);
        pending.extend(targets.filter(|target| is_absent(target)));
    }
    if marks.leave_undone(&undone) {
        marks.unfinished = next(both, &begun, &due);
    }
}

fn moves<'p>(both: &'p Comparison<'_>) -> Vec<Move<'p>> {
    let paired = both.pairs.iter().filter_map(|from| Some((from, from.own?, from.key?)));
    let out_of = |(from, own, key): (&'p Pair, StateId, StateId)| {
        let transitions = both.key.automaton.transitions(key);
        transitions.map(move |(symbol, target)| Move { from, own, symbol, to: &both.pairs[target.index()] })
    };
    paired.flat_map(out_of).collect()
}

/// Whether the state is only named, with nothing written in it.
fn is_blank(both: &Comparison<'_>, own: StateId) -> bool {
    let state = &both.attempt.written.states[own.index()];
    let set = &state.set;
    set.items.is_empty()
        && set.foreign.is_empty()
        && set.unreadable.is_empty()
        && state.edges.cells().len() == 0
}

/// Whether the state has its right kernel, and neither the closure nor the edges that it needs.
fn is_only_kernel(both: &Comparison<'_>, pair: &Pair, marks: &Marks) -> bool {
    let Some(own) = pair.own.filter(|_| pair.items.indices().next().is_some()) else { return false };
    both.attempt.own.edges[own.index()].cells().len() == 0
        && both.items(own).cores().all(|item| both.grammar.is_kernel(item))
        && pair.items.items().all(|(item, _)| !both.grammar.is_kernel(item))
        && pair.items.indices().all(|index| marks.mistakes[index].code == Code::MissingItem)
}

/// Whether the student's items make this move, and they did not take some other state for the result.
fn is_called_for(both: &Comparison<'_>, each: &Move<'_>, marks: &Marks) -> bool {
    let kernel = both.items(each.own).advanced(both.grammar, each.symbol);
    let edge = each.from.edge(each.symbol).map(|index| &marks.mistakes[index]);
    let is_mistaken_for_it = |target: StateId| {
        let set = &both.attempt.written.states[target.index()].set;
        kernel.cores().any(|item| set.items.get(item).is_some())
            || !set.foreign.is_empty()
            || !set.unreadable.is_empty()
    };
    !kernel.is_empty()
        && edge.is_none_or(|edge| edge.causes.is_empty() && edge.code != Code::Unreadable)
        && !both
            .own_edge(each.from, each.symbol)
            .iter()
            .filter_map(|edge| edge.target())
            .any(is_mistaken_for_it)
}

/// The move's mistake, if the edge is not drawn or leads to a state that is only named.
fn unwritten_edge(both: &Comparison<'_>, each: &Move<'_>, marks: &Marks) -> Option<usize> {
    let mut targets = both.own_edge(each.from, each.symbol).iter().filter_map(|edge| edge.target());
    let index = each.from.edge(each.symbol)?;
    let is_missing = marks.mistakes[index].code == Code::MissingEdge;
    (is_missing || targets.next().is_some_and(|target| is_blank(both, target))).then_some(index)
}

/// A state that is begun comes first, and then the first edge in the student's own order.
fn next(both: &Comparison<'_>, begun: &[&Pair], due: &[&Move<'_>]) -> Option<Unfinished> {
    let is_right =
        |pair: &&Pair| pair.own.is_some() && pair.key.is_some() && pair.items.indices().next().is_none();
    let right = both.pairs.iter().filter(is_right).count();
    if let Some(pair) = begun.iter().min_by_key(|pair| pair.own) {
        let next = Next::Items { state: both.name(pair).to_owned() };
        return Some(Unfinished { right, next, mistakes: pair.items.indices().collect() });
    }
    let each = due.iter().min_by_key(|each| (each.own, each.symbol))?;
    let next = Next::Goto {
        state: both.name(each.from).to_owned(),
        symbol: both.grammar.name(each.symbol).to_owned(),
    };
    let items = each.to.items.indices().filter(|_| each.to.own.is_none());
    Some(Unfinished { right, next, mistakes: each.from.edge(each.symbol).into_iter().chain(items).collect() })
}
