//! Which of an automaton's mistakes follow from which: a state from its source, an edge from its items.

use super::{Comparison, Pair, moved};
use crate::grammar::{Item, Symbol, TerminalSet};
use crate::lr::{ItemSet, Method, StateId};
use crate::marking::{Cause, Code, Marks};

impl Comparison<'_> {
    pub(super) fn explain(&self, marks: &mut Marks) {
        let own_pairs = || self.pairs.iter().filter_map(|pair| Some((pair, pair.own?)));
        for (pair, own) in own_pairs() {
            self.sets(pair).explain(
                &pair.items,
                &self.nothing.1,
                |item| self.kernel_causes(pair, own, item),
                marks,
            );
        }
        for (pair, own) in own_pairs() {
            for labels in pair.edges.chunk_by(|a, b| a.1 == b.1) {
                let sides: Vec<Vec<Cause>> =
                    labels.iter().map(|&(symbol, _)| self.edge_causes(pair, own, symbol, marks)).collect();
                let mistake = &mut marks.mistakes[labels[0].1];
                if mistake.code != Code::Unreadable && sides.iter().all(|side| !side.is_empty()) {
                    mistake.causes = sides.concat();
                }
            }
        }
        self.excuse_missing_states(marks);
    }

    fn items(&self, own: StateId) -> &ItemSet {
        &self.own.sets[own.index()]
    }

    /// Whether `target` is what GOTO makes of the student's own `source`. LALR(1) adds other sources' lookaheads.
    fn is_goto(&self, source: StateId, symbol: Symbol, target: StateId) -> bool {
        let (implied, kernel) =
            (self.items(source).advanced(self.grammar, symbol), moved(self.grammar, self.items(target)));
        let covers = || {
            implied.cores().eq(kernel.cores())
                && implied.iter().zip(kernel.iter()).all(|(a, b)| a.1.difference(b.1).is_empty())
        };
        !implied.is_empty() && if self.key.method == Method::Lalr1 { covers() } else { implied == kernel }
    }

    /// A kernel item follows from a source state that has it, or lacks it, in just the same way.
    fn kernel_causes(&self, pair: &Pair, own: StateId, item: Item) -> Vec<Cause> {
        let written = self.items(own).get(item);
        let sources = &self.own_sources[own.index()];
        let implied = |&(source, symbol): &(StateId, Symbol)| {
            (self.grammar.before_dot(item) == Some(symbol))
                .then(|| self.items(source).get(item.retreated()))
                .flatten()
        };
        let merged = (self.key.method == Method::Lalr1).then(|| {
            sources.iter().filter_map(implied).fold(None, |union: Option<TerminalSet>, lookaheads| {
                Some(union.iter().flat_map(TerminalSet::iter).chain(lookaheads.iter()).collect())
            })
        });
        let follows_merged = merged.as_ref().is_some_and(|merged| merged.as_ref() == written);
        let mut causes = Vec::new();
        for &(source, symbol) in sources.iter().filter(|source| follows_merged || implied(source) == written)
        {
            let from = self.pair(source);
            if self.grammar.before_dot(item) == Some(symbol) {
                causes.extend(from.items.about(item.retreated()));
            }
            let is_merged_in = follows_merged && implied(&(source, symbol)).is_some();
            if pair.key.is_none() || is_merged_in || self.is_goto(source, symbol, own) {
                causes.extend(from.edge(symbol).map(Cause::Here));
            }
        }
        // A merged state lacks the lookaheads that an edge the student lacks would have brought.
        if let Some(key) = pair.key.filter(|_| follows_merged && written.is_some()) {
            let lost = self.key_sources[key.index()]
                .iter()
                .filter_map(|&(source, symbol)| self.pairs[source.index()].edge(symbol));
            causes.extend(lost.map(Cause::Here));
        }
        causes
    }

    fn edge_causes(&self, pair: &Pair, own: StateId, symbol: Symbol, marks: &Marks) -> Vec<Cause> {
        let implied = self.items(own).advanced(self.grammar, symbol);
        let in_movers = || pair.items.before(self.grammar, symbol);
        let target = match self.own_edge(pair, symbol) {
            [] if implied.is_empty() => return in_movers().collect(),
            [only] => only.target(),
            _ => None,
        };
        let Some(target) = target else { return Vec::new() };
        let reached = self.pair(target);
        let mut causes = Vec::new();
        if self.is_goto(own, symbol, target) {
            causes.extend(in_movers());
            // The state that should be there has a slip, so the student rightly saw this one as new.
            let meant = self
                .key_edge(pair, symbol)
                .iter()
                .filter_map(|edge| Some(&self.pairs[edge.target()?.index()]));
            causes.extend(
                meant
                    .filter(|meant| meant.own.is_some())
                    .flat_map(|meant| meant.items.indices())
                    .map(Cause::Here),
            );
            // Once an extra state is there, further edges into it are right.
            let others = self.own_sources[target.index()].iter().filter(|_| reached.key.is_none());
            causes.extend(
                others.filter_map(|&(source, symbol)| self.pair(source).edge(symbol)).map(Cause::Here),
            );
            // A state that is paired with the wrong one of the key's takes its edges with it.
            if causes.is_empty() && reached.key.is_some() {
                causes.extend(
                    reached
                        .items
                        .items()
                        .filter(|&(item, _)| self.grammar.dot(item) > 0)
                        .map(|(_, index)| Cause::Here(index)),
                );
            }
        }
        // A slip in computing this GOTO is what made its target a new state.
        let is_attempt = || {
            implied.cores().any(|item| {
                self.items(target).cores().any(|own| self.grammar.rule_of(own) == self.grammar.rule_of(item))
            })
        };
        if reached.key.is_none() && is_attempt() {
            causes.extend(
                reached
                    .items
                    .indices()
                    .filter(|&index| marks.mistakes[index].causes.is_empty())
                    .map(Cause::Here),
            );
        }
        causes.retain(|&cause| Some(cause) != pair.edge(symbol).map(Cause::Here));
        causes
    }

    /// A state that the student never came to follows from the edge that should have led there.
    /// That holds for a forgotten edge too, but not for work left unfinished: more edges left out than drawn.
    fn excuse_missing_states(&self, marks: &mut Marks) {
        let is_forgotten = |marks: &Marks, index: usize| {
            marks.mistakes[index].code == Code::MissingEdge && marks.mistakes[index].causes.is_empty()
        };
        let forgotten = (0..marks.mistakes.len()).filter(|&index| is_forgotten(marks, index)).count();
        let is_unfinished = forgotten >= self.own.edges.iter().map(|edges| edges.cells().len()).sum();
        let mut pending = Vec::new();
        for (pair, key) in self.pairs.iter().filter_map(|pair| Some((pair, pair.own.and(pair.key)?))) {
            for &(symbol, index) in
                pair.edges.iter().filter(|&&(_, index)| !(is_unfinished && is_forgotten(marks, index)))
            {
                pending.extend(self.key.automaton.goto(key, symbol).map(|target| (target, index)));
            }
        }
        let mut is_excused = vec![false; self.key.state_count()];
        while let Some((state, cause)) = pending.pop() {
            let pair = &self.pairs[state.index()];
            if pair.own.is_none() && !std::mem::replace(&mut is_excused[state.index()], true) {
                pair.mistakes().for_each(|index| marks.mistakes[index].causes.push(Cause::Here(cause)));
                pending
                    .extend(self.key.automaton.transitions(state).iter().map(|&(_, target)| (target, cause)));
            }
        }
    }
}
