//! Which of an automaton's mistakes follow from which: a state from its source, an edge from its items.

use super::comparison::{Comparison, Pair, moved};
use crate::grammar::{Item, Symbol, TerminalSet};
use crate::lr::{ItemSet, Method, StateId};
use crate::marking::marks::{Cause, Code, Marks, Mistake};

pub(super) fn explain(both: &Comparison<'_>, marks: &mut Marks) {
    let own_pairs = || both.pairs.iter().filter_map(|pair| Some((pair, pair.own?)));
    for (pair, own) in own_pairs() {
        both.sets(pair).explain(
            &pair.items,
            &ItemSet::default(),
            |item| kernel_causes(both, pair, own, item),
            marks,
        );
    }
    for (pair, own) in own_pairs() {
        for labels in pair.edges.chunk_by(|a, b| a.1 == b.1) {
            let sides: Vec<Vec<Cause>> =
                labels.iter().map(|&(symbol, _)| edge_causes(both, pair, own, symbol, marks)).collect();
            let mistake = &mut marks.mistakes[labels[0].1];
            if mistake.code != Code::Unreadable && sides.iter().all(|side| !side.is_empty()) {
                mistake.causes = sides.concat();
            }
        }
    }
    excuse_missing_states(both, marks);
}

/// Whether `target` is what GOTO makes of the student's own `source`. LALR(1) adds other sources' lookaheads.
fn is_goto(both: &Comparison<'_>, source: StateId, symbol: Symbol, target: StateId) -> bool {
    let (implied, kernel) =
        (both.items(source).advanced(both.grammar, symbol), moved(both.grammar, both.items(target)));
    let covers = || {
        implied.cores().eq(kernel.cores())
            && implied.iter().zip(kernel.iter()).all(|(a, b)| a.1.difference(b.1).is_empty())
    };
    !implied.is_empty() && if both.key.method == Method::Lalr1 { covers() } else { implied == kernel }
}

/// A kernel item follows from a source state that has it, or lacks it, in just the same way.
fn kernel_causes(both: &Comparison<'_>, pair: &Pair, own: StateId, item: Item) -> Vec<Cause> {
    let written = both.items(own).get(item);
    let sources = &both.own_sources[own.index()];
    let implied = |&(source, symbol): &(StateId, Symbol)| {
        (both.grammar.before_dot(item) == Some(symbol))
            .then(|| both.items(source).get(item.retreated()))
            .flatten()
    };
    let merged = (both.key.method == Method::Lalr1).then(|| {
        sources.iter().filter_map(implied).fold(None, |union: Option<TerminalSet>, lookaheads| {
            Some(union.iter().flat_map(TerminalSet::iter).chain(lookaheads.iter()).collect())
        })
    });
    let follows_merged = merged.as_ref().is_some_and(|merged| merged.as_ref() == written);
    let mut causes = Vec::new();
    for &(source, symbol) in sources.iter().filter(|source| follows_merged || implied(source) == written) {
        let from = both.pair(source);
        if both.grammar.before_dot(item) == Some(symbol) {
            causes.extend(from.items.about(item.retreated()));
            if !both.attempt.asks_closures && !both.grammar.is_kernel(item.retreated()) {
                causes.extend(in_movers(both, from, symbol));
            }
        }
        let is_merged_in = follows_merged && implied(&(source, symbol)).is_some();
        if pair.key.is_none() || is_merged_in || is_goto(both, source, symbol, own) {
            causes.extend(from.edge(symbol).map(Cause::Here));
        }
    }
    // A merged state lacks the lookaheads that an edge the student lacks would have brought.
    if let Some(key) = pair.key.filter(|_| follows_merged && written.is_some()) {
        let lost = both.key_sources[key.index()]
            .iter()
            .filter_map(|&(source, symbol)| both.pairs[source.index()].edge(symbol));
        causes.extend(lost.map(Cause::Here));
    }
    causes
}

fn edge_causes(
    both: &Comparison<'_>,
    pair: &Pair,
    own: StateId,
    symbol: Symbol,
    marks: &Marks,
) -> Vec<Cause> {
    let implied = both.items(own).advanced(both.grammar, symbol);
    let target = match both.own_edge(pair, symbol) {
        [] if implied.is_empty() => return in_movers(both, pair, symbol),
        [only] => only.target(),
        _ => None,
    };
    let Some(target) = target else { return Vec::new() };
    let reached = both.pair(target);
    let mut causes = Vec::new();
    if is_goto(both, own, symbol, target) {
        causes.extend(in_movers(both, pair, symbol));
        // The state that should be there has a slip, so the student rightly saw this one as new.
        let meant =
            both.key_edge(pair, symbol).iter().filter_map(|edge| Some(&both.pairs[edge.target()?.index()]));
        causes.extend(
            meant
                .filter(|meant| meant.own.is_some())
                .flat_map(|meant| meant.items.indices())
                .map(Cause::Here),
        );
        // Once an extra state is there, further edges into it are right.
        let others = both.own_sources[target.index()].iter().filter(|_| reached.key.is_none());
        causes.extend(others.filter_map(|&(source, symbol)| both.pair(source).edge(symbol)).map(Cause::Here));
        // A state that is paired with the wrong one of the key's takes its edges with it.
        if causes.is_empty() && reached.key.is_some() {
            causes.extend(
                reached
                    .items
                    .items()
                    .filter(|&(item, _)| both.grammar.dot(item) > 0)
                    .map(|(_, index)| Cause::Here(index)),
            );
        }
    }
    // A slip in computing this GOTO is what made its target a new state.
    let is_attempt = || {
        implied.cores().any(|item| {
            both.items(target).cores().any(|own| both.grammar.rule_of(own) == both.grammar.rule_of(item))
        })
    };
    if reached.key.is_none() && is_attempt() {
        causes.extend(
            reached.items.indices().filter(|&index| marks.mistakes[index].causes.is_empty()).map(Cause::Here),
        );
    }
    causes.retain(|&cause| Some(cause) != pair.edge(symbol).map(Cause::Here));
    causes
}

/// A state that the student never came to follows from the edge that should have led there, or from the items that
/// should have given that edge. It may yet turn out to be work left undone.
fn excuse_missing_states(both: &Comparison<'_>, marks: &mut Marks) {
    let lacks_most_edges = lacks_most_edges(both, marks);
    let mut pending = Vec::new();
    for (pair, key) in both.pairs.iter().filter_map(|pair| Some((pair, pair.own.and(pair.key)?))) {
        for (symbol, target) in both.key.automaton.transitions(key) {
            let edge = pair
                .edge(symbol)
                .filter(|&index| !(lacks_most_edges && is_forgotten(&marks.mistakes[index])));
            let in_items = || in_movers(both, pair, symbol).first().copied();
            let cause = if both.attempt.asks_edges { edge.map(Cause::Here) } else { in_items() };
            pending.extend(cause.map(|cause| (target, cause)));
        }
    }
    let mut is_excused = vec![false; both.key.state_count()];
    while let Some((state, cause)) = pending.pop() {
        let pair = &both.pairs[state.index()];
        if pair.own.is_none() && !std::mem::replace(&mut is_excused[state.index()], true) {
            pair.mistakes().for_each(|index| marks.mistakes[index].causes.push(cause));
            pending.extend(both.key.automaton.transitions(state).map(|(_, target)| (target, cause)));
        }
    }
}

/// The mistakes that may change what a state's GOTO on `symbol` gives. Where closure items are not written, any
/// mistake in the kernel may.
fn in_movers(both: &Comparison<'_>, pair: &Pair, symbol: Symbol) -> Vec<Cause> {
    match both.attempt.asks_closures {
        true => pair.items.before(both.grammar, symbol).collect(),
        false => pair.items.indices().map(Cause::Here).collect(),
    }
}

/// Whether it is an edge that the state's own items call for, and that is not drawn.
pub(super) fn is_forgotten(mistake: &Mistake) -> bool {
    mistake.code == Code::MissingEdge && mistake.causes.is_empty()
}

/// Whether as many edges are forgotten as are drawn.
pub(super) fn lacks_most_edges(both: &Comparison<'_>, marks: &Marks) -> bool {
    let drawn: usize = both.attempt.own.edges.iter().map(|edges| edges.cells().len()).sum();
    both.attempt.asks_edges && marks.indices(is_forgotten).len() >= drawn
}
