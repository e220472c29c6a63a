//! A student's automaton beside the key's, under one pairing of their states.

use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, ItemSet, StateId};
use crate::marking::earlier::{Blame, Earlier};
use crate::marking::key::MethodKey;
use crate::marking::lr::items::{ItemMistakes, Origin, Sets};
use crate::marking::lr::names::key_names;
use crate::marking::lr::reasons::{columns_of, stray_mistake, why_moves, why_reached};
use crate::marking::marker::WORK_OF_MISTAKE;
use crate::marking::marks::{Cause, Code, EdgeFact, Fact, Marks, Mistake, Reason, StateFacts, Work};
use crate::marking::matching::{Collection, Pairing};
use crate::notation::{WrittenAutomaton, WrittenSet};

/// The student's automaton, and what is asked of it.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub written: &'a WrittenAutomaton,
    /// With the edges and the closure items that the student was free to leave out.
    pub own: &'a Collection,
    pub asks_edges: bool,
    pub asks_closures: bool,
}

/// A state of the student's, of the key's, or of both.
pub(super) struct Pair {
    pub own: Option<StateId>,
    pub key: Option<StateId>,
    pub items: ItemMistakes,
    /// Each mistaken edge under the student's label and under the key's, where they differ.
    pub edges: Vec<(Symbol, usize)>,
    pub strays: Vec<usize>,
}

impl Pair {
    pub fn edge(&self, symbol: Symbol) -> Option<usize> {
        self.edges.iter().find(|(own, _)| *own == symbol).map(|&(_, index)| index)
    }

    pub fn mistakes(&self) -> impl Iterator<Item = usize> {
        self.items.indices().chain(self.edges.iter().map(|&(_, index)| index))
    }
}

pub(super) struct Comparison<'a> {
    pub grammar: &'a Grammar,
    pub key: &'a MethodKey,
    pub attempt: Attempt<'a>,
    pub pairing: Pairing,
    /// The student's name for each state of the key.
    pub names: Vec<String>,
    pub own_sources: Vec<Vec<(StateId, Symbol)>>,
    pub key_sources: Vec<Vec<(StateId, Symbol)>>,
    /// The key's states in order, then the student's extra ones.
    pub pairs: Vec<Pair>,
    pair_of_own: Vec<usize>,
    nothing: (WrittenSet, ItemSet),
}

/// The items whose dot has moved: the kernel of any state but the start.
pub(super) fn moved(grammar: &Grammar, set: &ItemSet) -> ItemSet {
    set.filtered(|item| grammar.dot(item) > 0)
}

impl<'a> Comparison<'a> {
    pub fn new(earlier: &Earlier, key: &'a MethodKey, attempt: Attempt<'a>, pairing: Pairing) -> Self {
        let Attempt { written, own, .. } = attempt;
        let in_key = key.automaton.states().map(|state| (pairing.own_of(state), Some(state)));
        let extra =
            own.states().filter(|&state| pairing.key_of(state).is_none()).map(|state| (Some(state), None));
        let pair = |(own, key)| Pair {
            own,
            key,
            items: ItemMistakes::default(),
            edges: Vec::new(),
            strays: Vec::new(),
        };
        let pairs: Vec<Pair> = in_key.chain(extra).map(pair).collect();
        let mut pair_of_own = vec![0; own.sets.len()];
        for (index, own) in pairs.iter().enumerate().filter_map(|(index, pair)| Some((index, pair.own?))) {
            pair_of_own[own.index()] = index;
        }
        Self {
            grammar: &key.grammar,
            key,
            attempt,
            names: key_names(earlier, key, &pairing, &written.names),
            pairing,
            own_sources: own.sources(),
            key_sources: key.collection().sources(),
            pairs,
            pair_of_own,
            nothing: Default::default(),
        }
    }

    pub fn pair(&self, own: StateId) -> &Pair {
        &self.pairs[self.pair_of_own[own.index()]]
    }

    pub fn name(&self, pair: &Pair) -> &str {
        pair.key.map_or_else(
            || pair.own.map_or("", |own| self.attempt.written.names.name(own)),
            |key| &self.names[key.index()],
        )
    }

    pub fn sets(&self, pair: &Pair) -> Sets<'_> {
        Sets {
            grammar: self.grammar,
            method: self.key.method,
            written: pair.own.map_or(&self.nothing.0, |own| &self.attempt.written.states[own.index()].set),
            key: pair.key.map_or(&self.nothing.1, |key| self.key.items(key)),
            kernel_is_enough: !self.attempt.asks_closures,
        }
    }

    pub fn items(&self, own: StateId) -> &ItemSet {
        &self.attempt.own.sets[own.index()]
    }

    /// The work that `compare` and the search for causes will take.
    pub fn work_needed(&self) -> usize {
        let of_pair = |pair: &Pair| {
            let differs = |&symbol: &Symbol| {
                !self.pairing.same_cell(self.own_edge(pair, symbol), self.key_edge(pair, symbol))
            };
            let edges = self.labels(pair).into_iter().filter(differs).count();
            let strays = pair.own.map_or(0, |own| self.attempt.written.states[own.index()].strays.len());
            self.sets(pair).work()
                + (edges + strays) * (WORK_OF_MISTAKE + 8 * (edges + strays + self.pairs.len()))
        };
        self.pairs.iter().map(of_pair).sum()
    }

    pub fn own_edge(&self, pair: &Pair, symbol: Symbol) -> &[Action] {
        pair.own.map_or(&[], |own| self.attempt.own.edges[own.index()].cell(symbol))
    }

    pub fn key_edge(&self, pair: &Pair, symbol: Symbol) -> &[Action] {
        pair.key.map_or(&[], |key| self.key.collection().edges[key.index()].cell(symbol))
    }

    /// The symbols on which either side has an edge that is asked for.
    fn labels(&self, pair: &Pair) -> Vec<Symbol> {
        if !self.attempt.asks_edges {
            return Vec::new();
        }
        let key_edges = pair.key.map(|key| &self.key.collection().edges[key.index()]);
        columns_of([pair.own.map(|own| &self.attempt.own.edges[own.index()]), key_edges])
    }

    /// Where the student's edge leads and where the key's does, by the student's names.
    fn targets(&self, pair: &Pair, symbol: Symbol) -> (String, String) {
        let own = self
            .own_edge(pair, symbol)
            .iter()
            .filter_map(|edge| edge.target())
            .map(|target| self.attempt.written.names.name(target));
        let key = self
            .key_edge(pair, symbol)
            .iter()
            .filter_map(|edge| edge.target())
            .map(|target| self.names[target.index()].as_str());
        (own.collect::<Vec<_>>().join("/"), key.collect())
    }

    pub fn compare(&mut self, marks: &mut Marks) {
        for index in 0..self.pairs.len() {
            let pair = &self.pairs[index];
            let first = marks.mistakes.len();
            let source = pair.key.map(|key| {
                self.key_sources[key.index()]
                    .iter()
                    .min_by_key(|(source, _)| self.pairing.own_of(*source).is_none())
            });
            let origin = match source {
                None => Origin::Nowhere,
                Some(None) => Origin::Start,
                Some(Some(&(source, symbol))) => Origin::Goto {
                    from: self.key.items(source),
                    symbol,
                    state: Some(&self.names[source.index()]),
                },
            };
            let items = self.sets(pair).compare(origin, Some(self.name(pair)), marks);
            let (edges, strays) = self.compare_edges(pair, marks);
            let missing = pair.key.filter(|_| pair.own.is_none());
            let reached = missing.map(|key| why_reached(self.key, key, &self.pairing, &self.names));
            for mistake in &mut marks.mistakes[first..] {
                (mistake.key_state, mistake.is_in_flawed_state) =
                    (pair.key, items.indices().next().is_some());
                if let Some(reached) = &reached {
                    (mistake.code, mistake.reasons) = (Code::MissingState, vec![reached.clone()]);
                }
            }
            self.pairs[index] = Pair { items, edges, strays, ..self.pairs[index] };
        }
    }

    /// An edge to the right state under the wrong label is one wrong edge.
    fn compare_edges(&self, pair: &Pair, marks: &mut Marks) -> (Vec<(Symbol, usize)>, Vec<usize>) {
        let differs = |&symbol: &Symbol| {
            !self.pairing.same_cell(self.own_edge(pair, symbol), self.key_edge(pair, symbol))
        };
        let (mut extra, in_key): (Vec<Symbol>, Vec<Symbol>) = self
            .labels(pair)
            .into_iter()
            .filter(differs)
            .partition(|&symbol| self.key_edge(pair, symbol).is_empty());
        let mut strays: Vec<_> =
            pair.own.iter().flat_map(|own| &self.attempt.written.states[own.index()].strays).collect();
        strays.retain(|_| self.attempt.asks_edges);
        let state = Some(self.name(pair));
        let mut edges = Vec::new();
        for symbol in in_key {
            let (found, expected) = self.targets(pair, symbol);
            let is_meant = |&other: &Symbol| {
                found.is_empty()
                    && self.pairing.same_cell(self.own_edge(pair, other), self.key_edge(pair, symbol))
            };
            let mislabelled = extra.iter().position(is_meant).map(|at| extra.remove(at));
            let stray = strays
                .iter()
                .position(|stray| found.is_empty() && mislabelled.is_none() && stray.unreadable.is_some());
            let mut mistake = match (mislabelled, stray.map(|at| strays.remove(at))) {
                (Some(other), _) => Mistake::new(
                    Code::WrongEdge,
                    format!("{expected} on {}", self.grammar.name(other)),
                    expected,
                ),
                (_, Some(stray)) => stray_mistake(stray, Code::ExtraEdge, expected),
                _ => Mistake::between([Code::MissingEdge, Code::ExtraEdge, Code::WrongEdge], found, expected),
            };
            mistake.reasons.extend(pair.key.and_then(|key| why_moves(self.key, key, symbol, &self.names)));
            let targets = self.own_edge(pair, symbol).iter().filter_map(|edge| edge.target());
            let mut unwritten = targets.filter(|target| self.attempt.own.sets[target.index()].is_empty());
            mistake.reasons.extend(unwritten.next().map(|_| Reason::NeverWritten));
            let twin = self.own_edge(pair, symbol).iter().find_map(|edge| self.twin(edge.target()?));
            mistake.reasons.extend(twin.map(|twin| Reason::SameItemsSameState {
                twin: self.attempt.written.names.name(twin).to_owned(),
            }));
            let index = marks.add(mistake.in_state(state).on(self.grammar.name(symbol)));
            edges.extend([symbol].into_iter().chain(mislabelled).map(|symbol| (symbol, index)));
        }
        for symbol in extra {
            let name = self.grammar.name(symbol);
            let (code, reason) = match pair.key {
                Some(_) => (Code::ExtraEdge, Reason::NoMove { symbol: name.to_owned() }),
                None => (Code::ExtraState, Reason::NoSuchState),
            };
            let mistake = Mistake::new(code, self.targets(pair, symbol).0, "").because(reason);
            edges.push((symbol, marks.add(mistake.in_state(state).on(name))));
        }
        let strays = strays
            .into_iter()
            .map(|stray| stray_mistake(stray, Code::ExtraEdge, String::new()).on(&stray.label));
        (edges, strays.map(|mistake| marks.add(mistake.in_state(state))).collect())
    }

    /// The paired state that an extra state repeats.
    pub fn twin(&self, state: StateId) -> Option<StateId> {
        let kernel = Some(moved(self.grammar, &self.attempt.own.sets[state.index()]))
            .filter(|_| self.pairing.key_of(state).is_none())?;
        let mut paired = self.pairs.iter().filter_map(|pair| pair.key.and(pair.own));
        paired.find(|other| {
            !kernel.is_empty() && moved(self.grammar, &self.attempt.own.sets[other.index()]) == kernel
        })
    }

    /// `implied` are the edges that a table may follow where none is drawn.
    pub fn blame(&self, question: usize, implied: Option<&Collection>) -> Blame {
        let mut blame = Blame::default();
        let cause = |mistake: usize| Cause::Earlier { question, mistake };
        for pair in &self.pairs {
            let is_implied = |symbol: Symbol| {
                implied
                    .zip(pair.own)
                    .is_some_and(|(implied, own)| !implied.edges[own.index()].cell(symbol).is_empty())
            };
            let edges = pair.edges.iter().filter(|&&(symbol, _)| !is_implied(symbol));
            edges.for_each(|&(symbol, index)| blame.add(pair.own, Some(symbol), cause(index)));
            // A reduction comes from a complete item, so those are named first.
            let complete = pair.items.items().filter(|&(item, _)| self.grammar.after_dot(item).is_none());
            let items = complete.map(|(_, index)| index).chain(pair.items.indices());
            items.for_each(|index| blame.add_item(pair.own, cause(index)));
        }
        for (key, pair) in self.key.automaton.states().zip(&self.pairs).filter(|(_, pair)| pair.own.is_none())
        {
            let Some(index) = pair.mistakes().next() else { continue };
            blame.add_missing_state(key, cause(index));
            for &(source, symbol) in self.key_sources[key.index()].iter().filter(|_| !self.attempt.asks_edges)
            {
                blame.add(self.pairing.own_of(source), Some(symbol), cause(index));
            }
        }
        blame
    }

    pub fn work(&self, marks: &Marks) -> Work {
        let state = |pair: &Pair| {
            let edge = |symbol: Symbol| {
                let (found, expected) = self.targets(pair, symbol);
                EdgeFact {
                    symbol: self.grammar.name(symbol).to_owned(),
                    target: Fact { found, expected, mistake: pair.edge(symbol) },
                }
            };
            let stray = |&index: &usize| EdgeFact {
                symbol: marks.mistakes[index].symbol.clone().unwrap_or_default(),
                target: Fact::of(&marks.mistakes, index),
            };
            let name = |state: Option<StateId>| state.map(|_| self.name(pair).to_owned()).unwrap_or_default();
            StateFacts {
                name: Fact { found: name(pair.own), expected: name(pair.key), mistake: None },
                is_start: pair.key == Some(StateId::START),
                items: self.sets(pair).facts(&pair.items, marks),
                edges: self.labels(pair).into_iter().map(edge).chain(pair.strays.iter().map(stray)).collect(),
            }
        };
        let mut pairs: Vec<&Pair> = self.pairs.iter().collect();
        pairs.sort_by_key(|pair| (pair.own.is_none(), pair.own));
        Work::Automaton(pairs.into_iter().map(state).collect())
    }
}
