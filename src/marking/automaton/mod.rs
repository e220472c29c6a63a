//! Marks an automaton: the items and edges of each state, and what follows from its source state.

mod causes;

use std::collections::VecDeque;

use super::earlier::{Blame, columns_of, same_cell};
use super::items::{ItemMistakes, Sets};
use super::matching::{Match, Pairing, pair};
use super::reasons::{why_moves, why_reached};
use super::{
    Cause, Code, Collection, EdgeFact, Fact, Marker, Marks, MethodKey, Misconception, Mistake, Origin,
    OwnAutomaton, Reason, StateFacts, Work, misconception,
};
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, ItemSet, StateId};
use crate::notation::{WrittenAutomaton, WrittenSet};

/// A state of the student's, of the key's, or of both.
struct Pair {
    own: Option<StateId>,
    key: Option<StateId>,
    items: ItemMistakes,
    /// Each mistaken edge under the student's label and under the key's, where they differ.
    edges: Vec<(Symbol, usize)>,
    strays: Vec<usize>,
}

impl Pair {
    fn edge(&self, symbol: Symbol) -> Option<usize> {
        self.edges.iter().find(|(own, _)| *own == symbol).map(|&(_, index)| index)
    }

    fn mistakes(&self) -> impl Iterator<Item = usize> {
        self.items.indices().chain(self.edges.iter().map(|&(_, index)| index))
    }
}

struct Comparison<'a> {
    grammar: &'a Grammar,
    key: &'a MethodKey,
    written: &'a WrittenAutomaton,
    own: &'a Collection,
    pairing: Pairing,
    /// The student's name for each state of the key.
    names: Vec<String>,
    own_sources: Vec<Vec<(StateId, Symbol)>>,
    key_sources: Vec<Vec<(StateId, Symbol)>>,
    /// The key's states in order, then the student's extra ones.
    pairs: Vec<Pair>,
    pair_of_own: Vec<usize>,
    nothing: (WrittenSet, ItemSet),
}

pub(crate) fn mark_automaton(marker: &mut Marker<'_>, key: &MethodKey, written: WrittenAutomaton) -> Marks {
    let grammar = marker.key.grammar();
    let mut own = Collection {
        sets: written.states.iter().map(|state| state.set.items.clone()).collect(),
        edges: written.states.iter().map(|state| state.edges.clone()).collect(),
    };
    let graph = own.graph();
    let Match { mut pairing, mistakes } = pair(&graph, key.automaton_graph(), None);
    let mut marks =
        Marks { is_token: pairing.disown_if_token(&graph), ..Marks::of(key.collection().facts()) };
    let mut blame = Blame::default();
    let is_clean = written.states.iter().all(|state| {
        let set = &state.set;
        state.strays.is_empty()
            && set.foreign.is_empty()
            && set.unreadable.is_empty()
            && set.epsilon_lookahead.is_empty()
    });
    if mistakes > 0 || !is_clean {
        let mark = |pairing: &Pairing| {
            let (mut comparison, mut marks) =
                (Comparison::new(grammar, key, &written, &own, pairing.clone()), marks.clone());
            comparison.compare(&mut marks);
            comparison.explain(&mut marks);
            marks.settle(marker.follow_through);
            (comparison, marks)
        };
        // The pairing with the fewest mistakes need not be the one under which they follow from one another.
        let fewest = mark(&pairing);
        let as_built = (fewest.1.charged() > 1 && !fewest.1.is_token)
            .then(|| as_built(&own, key, &pairing))
            .filter(|other| *other != pairing);
        let rank = |(_, marks): &(Comparison<'_>, Marks)| (marks.charged(), marks.slip_count());
        let comparison;
        (comparison, marks) =
            as_built.map(|other| mark(&other)).filter(|other| rank(other) < rank(&fewest)).unwrap_or(fewest);
        let simulated = key.simulated_automata.get_or_init(|| misconception::automata(marker.key, key));
        misconception::likeliest(simulated, &graph, mistakes).for_each(|found| marks.diagnose(found));
        if !marks.diagnoses.contains(&Misconception::UnmergedStates) && comparison.has_duplicate() {
            marks.diagnose(Misconception::DuplicateState);
        }
        marks.work = marker.shows_work.then(|| comparison.work(&marks));
        blame = comparison.blame(marker.question);
        pairing = comparison.pairing;
        if own.edges.iter().all(|edges| edges.cells().len() == 0) {
            draw_implied_edges(grammar, &mut own);
        }
    } else if marker.shows_work {
        // A right automaton is drawn too.
        let mut comparison = Comparison::new(grammar, key, &written, &own, pairing.clone());
        comparison.compare(&mut marks);
        marks.work = Some(comparison.work(&marks));
    }
    let names = written.names;
    marker.earlier.automata.push(OwnAutomaton { method: key.method, names, collection: own, pairing, blame });
    marks
}

/// Pairs each state with the key's state for the first path that reaches it, as the student built it.
/// States that no path reaches keep their partner in `fewest`.
fn as_built(own: &Collection, key: &MethodKey, fewest: &Pairing) -> Pairing {
    let mut pairing = Pairing::empty(own.sets.len(), key.state_count());
    let mut pending = VecDeque::from_iter(fewest.own_of(StateId::START).map(|start| (start, StateId::START)));
    while let Some((state, in_key)) = pending.pop_front() {
        if pairing.link(state.index(), in_key.index()) {
            let step = |&(symbol, target): &(Symbol, StateId)| match own.edges[state.index()].cell(symbol) {
                [only] => Some((only.target()?, target)),
                _ => None,
            };
            pending.extend(key.automaton.transitions(in_key).iter().filter_map(step));
        }
    }
    own.states()
        .filter_map(|state| Some((state, fewest.key_of(state)?)))
        .for_each(|(state, in_key)| _ = pairing.link(state.index(), in_key.index()));
    pairing
}

/// Item sets listed with no edges still imply them, and a table may follow from those.
fn draw_implied_edges(grammar: &Grammar, own: &mut Collection) {
    let by_kernel: rustc_hash::FxHashMap<ItemSet, StateId> =
        own.states().map(|state| (moved(grammar, &own.sets[state.index()]), state)).collect();
    for (set, edges) in own.sets.iter().zip(&mut own.edges) {
        let edge =
            |symbol: Symbol| Some((symbol, Action::Shift(*by_kernel.get(&set.advanced(grammar, symbol))?)));
        *edges = set.cores().filter_map(|item| grammar.after_dot(item)).filter_map(edge).collect();
    }
}

/// The items whose dot has moved: the kernel of any state but the start.
fn moved(grammar: &Grammar, set: &ItemSet) -> ItemSet {
    set.filtered(|item| grammar.dot(item) > 0)
}

impl<'a> Comparison<'a> {
    fn new(
        grammar: &'a Grammar,
        key: &'a MethodKey,
        written: &'a WrittenAutomaton,
        own: &'a Collection,
        pairing: Pairing,
    ) -> Self {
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
            grammar,
            key,
            written,
            own,
            names: pairing.names(&written.names),
            pairing,
            own_sources: own.sources(),
            key_sources: key.collection().sources(),
            pairs,
            pair_of_own,
            nothing: Default::default(),
        }
    }

    fn pair(&self, own: StateId) -> &Pair {
        &self.pairs[self.pair_of_own[own.index()]]
    }

    fn name(&self, pair: &Pair) -> &str {
        pair.key.map_or_else(
            || pair.own.map_or("", |own| self.written.names.name(own)),
            |key| &self.names[key.index()],
        )
    }

    fn sets(&self, pair: &Pair) -> Sets<'_> {
        Sets {
            grammar: self.grammar,
            method: self.key.method,
            written: pair.own.map_or(&self.nothing.0, |own| &self.written.states[own.index()].set),
            key: pair.key.map_or(&self.nothing.1, |key| self.key.items(key)),
        }
    }

    fn own_edge(&self, pair: &Pair, symbol: Symbol) -> &[Action] {
        pair.own.map_or(&[], |own| self.own.edges[own.index()].cell(symbol))
    }

    fn key_edge(&self, pair: &Pair, symbol: Symbol) -> &[Action] {
        pair.key.map_or(&[], |key| self.key.collection().edges[key.index()].cell(symbol))
    }

    fn labels(&self, pair: &Pair) -> Vec<Symbol> {
        let key_edges = pair.key.map(|key| &self.key.collection().edges[key.index()]);
        columns_of([pair.own.map(|own| &self.own.edges[own.index()]), key_edges])
    }

    /// Where the student's edge leads and where the key's does, by the student's names.
    fn targets(&self, pair: &Pair, symbol: Symbol) -> (String, String) {
        let own = self
            .own_edge(pair, symbol)
            .iter()
            .filter_map(|edge| edge.target())
            .map(|target| self.written.names.name(target));
        let key = self
            .key_edge(pair, symbol)
            .iter()
            .filter_map(|edge| edge.target())
            .map(|target| self.names[target.index()].as_str());
        (own.collect::<Vec<_>>().join("/"), key.collect())
    }

    fn compare(&mut self, marks: &mut Marks) {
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
            if let (None, Some(key)) = (pair.own, pair.key) {
                for mistake in &mut marks.mistakes[first..] {
                    mistake.code = Code::MissingState;
                    mistake.reasons = vec![why_reached(self.key, key, &self.pairing, &self.names)];
                }
            }
            self.pairs[index] = Pair { items, edges, strays, ..self.pairs[index] };
        }
    }

    /// An edge to the right state under the wrong label is one wrong edge.
    fn compare_edges(&self, pair: &Pair, marks: &mut Marks) -> (Vec<(Symbol, usize)>, Vec<usize>) {
        let differs = |&symbol: &Symbol| {
            !same_cell(self.own_edge(pair, symbol), self.key_edge(pair, symbol), &self.pairing)
        };
        let (mut extra, in_key): (Vec<Symbol>, Vec<Symbol>) = self
            .labels(pair)
            .into_iter()
            .filter(differs)
            .partition(|&symbol| self.key_edge(pair, symbol).is_empty());
        let mut strays: Vec<_> =
            pair.own.iter().flat_map(|own| &self.written.states[own.index()].strays).collect();
        let state = Some(self.name(pair));
        let mut edges = Vec::new();
        for symbol in in_key {
            let (found, expected) = self.targets(pair, symbol);
            let is_meant = |&other: &Symbol| {
                found.is_empty()
                    && same_cell(self.own_edge(pair, other), self.key_edge(pair, symbol), &self.pairing)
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
                (_, Some(stray)) => stray.mistake(expected),
                _ => Mistake::between([Code::MissingEdge, Code::ExtraEdge, Code::WrongEdge], found, expected),
            };
            mistake.reasons.extend(pair.key.and_then(|key| why_moves(self.key, key, symbol, &self.names)));
            let targets = self.own_edge(pair, symbol).iter().filter_map(|edge| edge.target());
            let mut unwritten = targets.filter(|target| self.own.sets[target.index()].is_empty());
            mistake.reasons.extend(unwritten.next().map(|_| Reason::NeverWritten));
            let twin = self.own_edge(pair, symbol).iter().find_map(|edge| self.twin(edge.target()?));
            mistake.reasons.extend(
                twin.map(|twin| Reason::SameItemsSameState {
                    twin: self.written.names.name(twin).to_owned(),
                }),
            );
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
        (edges, strays.into_iter().map(|stray| stray.add_to(marks, Code::ExtraEdge, state)).collect())
    }

    /// The paired state that an extra state repeats.
    fn twin(&self, state: StateId) -> Option<StateId> {
        let kernel = Some(moved(self.grammar, &self.own.sets[state.index()]))
            .filter(|_| self.pairing.key_of(state).is_none())?;
        let mut paired = self.pairs.iter().filter_map(|pair| pair.key.and(pair.own));
        paired
            .find(|other| !kernel.is_empty() && moved(self.grammar, &self.own.sets[other.index()]) == kernel)
    }

    fn has_duplicate(&self) -> bool {
        self.own.states().any(|state| self.twin(state).is_some())
    }

    fn blame(&self, question: usize) -> Blame {
        let mut blame = Blame::default();
        for pair in &self.pairs {
            let cause = |mistake: usize| Cause::Earlier { question, mistake };
            pair.edges.iter().for_each(|&(symbol, index)| blame.add(pair.own, Some(symbol), cause(index)));
            // A reduction comes from a complete item, so those are named first.
            let complete = pair
                .items
                .items()
                .filter(|&(item, _)| self.grammar.after_dot(item).is_none())
                .map(|(_, index)| index);
            complete.chain(pair.items.indices()).for_each(|index| blame.add_item(pair.own, cause(index)));
        }
        blame
    }

    fn work(&self, marks: &Marks) -> Work {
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
