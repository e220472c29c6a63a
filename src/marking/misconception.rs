//! Diagnoses. Most are found by computing what a student with the misunderstanding would write.

use rustc_hash::FxHashMap;

use super::matching::{Graph, pair};
use super::{Collection, Key, MethodKey, Misconception};
use crate::grammar::{First, Grammar, Item, Symbol, TerminalSet};
use crate::lr::{Action, ItemSet, Method, Row, StateId, Table};

use Misconception::{ClosureOneRound, GotoWithoutClosure, InheritedLookahead, NullableIgnored};

/// The misunderstandings that change what CLOSURE gives.
const OF_CLOSURE: [Misconception; 4] =
    [ClosureOneRound, GotoWithoutClosure, InheritedLookahead, NullableIgnored];

/// Nobody builds a larger automaton by hand, and simulating one would keep a TA waiting.
const LARGEST_SIMULATED: usize = 150;

/// What a student with one misunderstanding would hand in.
#[derive(Debug)]
pub(super) struct Simulated {
    misconception: Misconception,
    graph: Graph,
    /// Its mistakes against the key.
    mistakes: usize,
}

/// The misunderstandings that leave the fewest mistakes unexplained, given how many each leaves.
/// One counts when the answer is exactly what it predicts, or it explains most of several mistakes.
pub(super) fn best_fitting(
    mut left: Vec<(Misconception, usize)>,
    mistakes: usize,
) -> impl Iterator<Item = Misconception> {
    left.retain(|&(_, left)| mistakes > 0 && (left == 0 || (2 * left < mistakes && mistakes - left >= 3)));
    let fewest = left.iter().map(|&(_, left)| left).min();
    left.into_iter().filter(move |&(_, left)| Some(left) == fewest).map(|(misconception, _)| misconception)
}

pub(super) fn likeliest(
    simulated: &[Simulated],
    own: &Graph,
    mistakes: usize,
) -> impl Iterator<Item = Misconception> {
    // By the triangle inequality the others cannot come close enough.
    let most = if mistakes < 4 { 0 } else { mistakes / 2 };
    let near = simulated
        .iter()
        .filter(|each| each.mistakes.abs_diff(mistakes) <= most && own.fewest_mistakes(&each.graph) <= most);
    let left = near.map(|each| (each, pair(own, &each.graph, None).mistakes));
    let left = left.filter(|&(each, left)| resembles(left, each.graph.facts()));
    best_fitting(left.map(|(each, left)| (each.misconception, left)).collect(), mistakes)
}

/// Unfinished work is nearer to any small answer than to the key, without being like it.
fn resembles(differences: usize, facts: usize) -> bool {
    4 * differences <= facts
}

pub(super) fn of_item_set(
    grammar: &Grammar,
    method: Method,
    own: &ItemSet,
    key: &ItemSet,
    kernel: &ItemSet,
    is_goto: bool,
) -> impl Iterator<Item = Misconception> {
    let distance = |other: &ItemSet| {
        own.iter().filter(|&(item, lookaheads)| other.get(item) != Some(lookaheads)).count()
            + other.cores().filter(|&item| own.get(item).is_none()).count()
    };
    let possible = OF_CLOSURE.into_iter().filter(|&each| is_goto || each != GotoWithoutClosure);
    let left = possible.filter_map(|each| {
        let simulated = Student::new(grammar, method, each).closure(kernel);
        Some((each, distance(&simulated))).filter(|&(_, left)| resembles(left, simulated.len()))
    });
    best_fitting(left.collect(), distance(key))
}

pub(super) fn automata(key: &Key, own: &MethodKey) -> Vec<Simulated> {
    let graphs = collections(key, own)
        .into_iter()
        .map(|(misconception, collection)| (misconception, collection.graph()));
    against(own.automaton_graph(), graphs)
}

pub(super) fn tables(key: &Key, own: &MethodKey) -> Vec<Simulated> {
    let grammar = key.grammar();
    let mut tables: Vec<(Misconception, Table)> = Vec::new();
    let weaker =
        [(Misconception::ReduceEverywhere, Method::Lr0), (Misconception::FollowForLookahead, Method::Slr1)];
    for (misconception, method) in weaker
        .into_iter()
        .filter(|&(_, method)| method < own.method && own.state_count() <= 4 * LARGEST_SIMULATED)
    {
        tables.push((misconception, Table::build(grammar, &own.automaton, method)));
        let with_fewer_states = key.method(method).ok().filter(|_| own.method == Method::Lr1);
        tables.extend(with_fewer_states.map(|other| (misconception, other.table().clone())));
    }
    if own.method == Method::Slr1 {
        let follows = [grammar.firsts(), &short_sighted_firsts(grammar)]
            .map(|firsts| short_sighted_follows(grammar, firsts));
        tables.extend(follows.map(|follows| {
            (NullableIgnored, Table::with_follows(grammar, &own.automaton, own.method, &follows))
        }));
    }
    let collections = collections(key, own).into_iter();
    tables.extend(collections.map(|(misconception, collection)| {
        (misconception, collection.table(grammar, own.method, grammar.follows()))
    }));
    let mut simulated = against(
        own.table_graph(),
        tables.into_iter().map(|(misconception, table)| (misconception, Graph::of_table(grammar, &table))),
    );
    // A table shows closure only at second hand, so one cell is too little to go by.
    simulated.retain(|each| {
        each.mistakes > 1 || !matches!(each.misconception, ClosureOneRound | GotoWithoutClosure)
    });
    simulated
}

/// A misunderstanding that makes no difference for this grammar is dropped.
fn against(key: &Graph, graphs: impl Iterator<Item = (Misconception, Graph)>) -> Vec<Simulated> {
    let simulated = graphs.map(|(misconception, graph)| Simulated {
        misconception,
        mistakes: pair(&graph, key, None).mistakes,
        graph,
    });
    simulated.filter(|simulated| simulated.mistakes > 0).collect()
}

fn collections(key: &Key, own: &MethodKey) -> Vec<(Misconception, Collection)> {
    let mut collections = Vec::new();
    if own.state_count() > LARGEST_SIMULATED {
        return collections;
    }
    let other = match own.method {
        Method::Lr1 => Some((Misconception::MergedStates, Method::Lalr1)),
        Method::Lalr1 => Some((Misconception::UnmergedStates, Method::Lr1)),
        _ => None,
    };
    let other = other.and_then(|(misconception, method)| Some((misconception, key.method(method).ok()?)));
    let other = other.filter(|(_, other)| other.state_count() <= 4 * LARGEST_SIMULATED);
    collections.extend(other.map(|(misconception, other)| (misconception, other.collection().clone())));
    let affects_method = |each: &Misconception| {
        own.method.has_lookaheads() || matches!(each, ClosureOneRound | GotoWithoutClosure)
    };
    for misconception in OF_CLOSURE.into_iter().filter(affects_method) {
        let student = Student::new(key.grammar(), own.method, misconception);
        collections
            .extend(student.collection(4 * LARGEST_SIMULATED).map(|collection| (misconception, collection)));
        // The student may also have found every state, and only written each one's items that way.
        let in_place =
            Collection::of(&own.automaton, |state| student.state(state, &own.automaton.kernel(state)));
        collections.push((misconception, in_place));
    }
    collections
}

/// The textbook construction, with one thing misunderstood.
struct Student<'a> {
    grammar: &'a Grammar,
    method: Method,
    misconception: Misconception,
}

impl<'a> Student<'a> {
    fn new(grammar: &'a Grammar, method: Method, misconception: Misconception) -> Self {
        Self { grammar, method, misconception }
    }

    fn lookaheads(&self, caller: Item, own: &TerminalSet) -> TerminalSet {
        let beta = self.grammar.rest(caller.advanced());
        let seen = if self.misconception == NullableIgnored { &beta[..beta.len().min(1)] } else { beta };
        let first = First::of(seen, self.grammar.firsts());
        match self.misconception {
            _ if !self.method.has_lookaheads() => TerminalSet::default(),
            InheritedLookahead => own.clone(),
            NullableIgnored if !beta.is_empty() => first.terminals,
            _ => first.terminals.iter().chain(own.iter().filter(|_| first.nullable)).collect(),
        }
    }

    fn closure(&self, kernel: &ItemSet) -> ItemSet {
        let grammar = self.grammar;
        let rounds = match self.misconception {
            GotoWithoutClosure => 0,
            ClosureOneRound => 1,
            _ => usize::MAX,
        };
        let mut set = kernel.clone();
        for _ in 0..rounds {
            let calls = set.iter().filter_map(|(item, own)| {
                Some((grammar.after_dot(item)?.nonterminal()?, self.lookaheads(item, own)))
            });
            let added = calls.flat_map(|(head, lookaheads)| {
                grammar.rules_of(head).iter().map(move |&rule| (grammar.item(rule, 0), lookaheads.clone()))
            });
            let grown: ItemSet = set.iter().map(|(item, own)| (item, own.clone())).chain(added).collect();
            if std::mem::replace(&mut set, grown) == set {
                break;
            }
        }
        set
    }

    /// Even a student who does not close after GOTO closes the start state.
    fn state(&self, state: StateId, kernel: &ItemSet) -> ItemSet {
        let is_spared = state == StateId::START && self.misconception == GotoWithoutClosure;
        if is_spared { kernel.closure(self.grammar, self.method) } else { self.closure(kernel) }
    }

    fn collection(&self, most_states: usize) -> Option<Collection> {
        let identity = |kernel: &ItemSet| match self.method {
            Method::Lalr1 => kernel.cores().map(|item| (item, TerminalSet::default())).collect(),
            _ => kernel.clone(),
        };
        let mut kernels = vec![ItemSet::start(self.grammar, self.method)];
        let mut known: FxHashMap<ItemSet, usize> = FxHashMap::default();
        let mut collection = Collection::default();
        let mut pending = vec![0];
        while let Some(state) = pending.pop() {
            let set = self.state(StateId::new(state), &kernels[state]);
            let mut edges = Vec::new();
            for symbol in set.cores().filter_map(|item| self.grammar.after_dot(item)) {
                let kernel = set.advanced(self.grammar, symbol);
                let target = *known.entry(identity(&kernel)).or_insert(kernels.len());
                kernels.resize(kernels.len().max(target + 1), ItemSet::default());
                let merged: ItemSet = kernel
                    .iter()
                    .chain(kernels[target].iter())
                    .map(|(item, own)| (item, own.clone()))
                    .collect();
                if std::mem::replace(&mut kernels[target], merged) != kernels[target] {
                    pending.push(target);
                }
                edges.push((symbol, Action::Shift(StateId::new(target))));
            }
            if kernels.len() > most_states {
                return None;
            }
            collection.sets.resize(kernels.len(), ItemSet::default());
            collection.edges.resize(kernels.len(), Row::default());
            collection.sets[state] = set;
            collection.edges[state] = edges.into_iter().collect();
        }
        Some(collection)
    }
}

/// FIRST by a student who looks at the first symbol of each body and no further.
pub(super) fn short_sighted_firsts(grammar: &Grammar) -> Vec<First> {
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals().len()];
    let mut includers = vec![Vec::new(); sets.len()];
    for rule in grammar.rules().map(|rule| grammar.rule(rule)) {
        match rule.body.first() {
            Some(&Symbol::Terminal(terminal)) => sets[rule.head.index()].insert(terminal),
            Some(&Symbol::Nonterminal(leading)) => includers[leading.index()].push(rule.head.index() as u32),
            None => {}
        }
    }
    TerminalSet::propagate(&mut sets, &includers);
    sets.into_iter()
        .zip(grammar.firsts())
        .map(|(terminals, right)| First { terminals, nullable: right.nullable })
        .collect()
}

/// FOLLOW by a student who looks at the next symbol and no further.
pub(super) fn short_sighted_follows(grammar: &Grammar, firsts: &[First]) -> Vec<TerminalSet> {
    grammar.follows_from(|item| {
        let rest = grammar.rest(item);
        First { nullable: rest.is_empty(), ..First::of(&rest[..rest.len().min(1)], firsts) }
    })
}
