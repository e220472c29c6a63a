//! What students with each misunderstanding would hand in. Where two would write the same, the earlier is diagnosed.

use super::student::Student;
use crate::grammar::{Grammar, Item, TerminalSet};
use crate::lr::{Automaton, ItemSet, Method, Table};
use crate::marking::key::{Key, MethodKey, Simulated};
use crate::marking::marks::Misconception::{
    self, ClosureOneRound, EndMarkerLookaheads, EveryLookahead, FollowForLookahead, GotoWithoutClosure,
    InheritedLookahead, LookaheadForFollow, LookaheadInLr0, LookaheadsOmitted, MergedStates, NullableIgnored,
    ReduceEverywhere, ReduceOnEndMarker, UnmergedStates,
};
use crate::marking::marks::resembles;
use crate::marking::matching::{Collection, Graph, Match, pair};
use crate::marking::sets::misunderstood_follows;

/// The misunderstandings that change what CLOSURE gives, the cheaper first.
const OF_CLOSURE: [Misconception; 4] =
    [ClosureOneRound, NullableIgnored, GotoWithoutClosure, InheritedLookahead];

/// Those that give an item its lookaheads without a look at the other items.
const OF_LOOKAHEADS: [Misconception; 4] =
    [LookaheadsOmitted, EndMarkerLookaheads, FollowForLookahead, EveryLookahead];

/// Nobody builds more states or cells by hand, and simulating them would keep a TA waiting.
const MOST_STATES: usize = 600;
const MOST_CELLS: usize = 60_000;

/// Whether the key is small enough, given that a simulated automaton may be four times as large.
fn is_by_hand(key: &MethodKey) -> bool {
    4 * key.state_count() <= MOST_STATES
        && key.state_count() * key.grammar.columns().count() <= MOST_CELLS / 4
}

fn lookaheads(grammar: &Grammar, misconception: Misconception, item: Item) -> TerminalSet {
    match misconception {
        LookaheadsOmitted => TerminalSet::default(),
        FollowForLookahead => grammar.follows()[grammar.head_of(item).index()].clone(),
        EveryLookahead if grammar.head_of(item) != grammar.start() => grammar.terminals().collect(),
        _ => TerminalSet::of(grammar.end_marker()),
    }
}

/// The closure of `kernel` under each misunderstanding. `key` is the right one.
pub(super) fn item_sets(
    grammar: &Grammar,
    method: Method,
    kernel: &ItemSet,
    key: &ItemSet,
    is_goto: bool,
) -> Vec<(Misconception, ItemSet)> {
    let possible = OF_CLOSURE.into_iter().filter(|&each| is_goto || each != GotoWithoutClosure);
    let mut sets: Vec<_> =
        possible.map(|each| (each, Student::new(grammar, method, each).closure(kernel))).collect();
    for each in OF_LOOKAHEADS.into_iter().filter(|_| method.has_lookaheads()) {
        // The student may or may not keep the lookaheads that they were given.
        for kept in [kernel, &ItemSet::default()] {
            let item = |item: Item| {
                (item, kept.get(item).cloned().unwrap_or_else(|| lookaheads(grammar, each, item)))
            };
            sets.push((each, key.cores().map(item).collect()));
        }
    }
    sets
}

/// `graph_of` gives a collection as the question asks for it.
pub(super) fn automata(
    key: &Key,
    own: &MethodKey,
    graph_of: impl Fn(&Collection) -> Graph,
) -> Vec<Simulated<Collection>> {
    let grammar = key.grammar();
    let mut collections = Vec::from_iter(merged_otherwise(key, own));
    collections.extend(misclosed(own));
    if own.method.has_lookaheads() && is_by_hand(own) {
        // Without lookaheads of their own, no two states have the same items.
        let cores = key.method(Method::Lr0).ok().map(|cores| cores.collection());
        collections.extend(
            OF_LOOKAHEADS.into_iter().filter_map(|each| {
                Some((each, cores?.with_lookaheads(|item| lookaheads(grammar, each, item))))
            }),
        );
    }
    against(&graph_of(own.collection()), collections, graph_of)
}

pub(super) fn tables(key: &Key, own: &MethodKey) -> Vec<Simulated<Table>> {
    let grammar = key.grammar();
    let table_of = |(each, collection): (_, Collection)| {
        (each, collection.table(grammar, own.method, grammar.follows()))
    };
    let mut tables: Vec<_> = merged_otherwise(key, own).map(table_of).into_iter().collect();
    if own.state_count() > MOST_STATES || own.state_count() * grammar.columns().count() > MOST_CELLS {
        return Vec::new();
    }
    let by_method = |method: Method| {
        Some(Table::build(grammar, &Automaton::build(grammar, method, MOST_STATES).ok()?, method))
    };
    for method in [Method::Slr1, Method::Lr0, Method::Lalr1, Method::Lr1] {
        let misconception = match (own.method, method) {
            (asked, given) if asked == given || (asked.has_lookaheads() && given.has_lookaheads()) => {
                continue;
            }
            (_, Method::Lr0) => ReduceEverywhere,
            (Method::Lr0, _) => LookaheadInLr0,
            (_, Method::Slr1) => FollowForLookahead,
            _ => LookaheadForFollow,
        };
        tables.extend(by_method(method).map(|table| (misconception, table)));
        if own.method == Method::Lr1 {
            tables.push((misconception, Table::build(grammar, &own.automaton, method)));
        }
    }
    let with_follows =
        |follows: &[TerminalSet]| Table::with_follows(grammar, &own.automaton, Method::Slr1, follows);
    if own.method == Method::Slr1 {
        tables.extend(
            misunderstood_follows(grammar).into_iter().map(|(each, follows)| (each, with_follows(&follows))),
        );
    }
    tables.extend(misclosed(own).into_iter().map(table_of));
    let only_marker = vec![TerminalSet::of(grammar.end_marker()); grammar.nonterminals().len()];
    let on_marker = if own.method.has_lookaheads() { EndMarkerLookaheads } else { ReduceOnEndMarker };
    tables.push((on_marker, with_follows(&only_marker)));

    let mut simulated = against(own.table_graph(), tables, |table| Graph::of_table(grammar, table));
    // A table shows closure only at second hand, so one cell is too little to go by.
    simulated.retain(|each| each.mistakes > 1 || !OF_CLOSURE.contains(&each.misconception));
    simulated
}

/// Drops a misunderstanding that makes no difference for this grammar, or none that an earlier one does not.
fn against<Answer: PartialEq>(
    key: &Graph,
    answers: Vec<(Misconception, Answer)>,
    graph_of: impl Fn(&Answer) -> Graph,
) -> Vec<Simulated<Answer>> {
    let mut simulated: Vec<Simulated<Answer>> = Vec::new();
    for (misconception, answer) in answers {
        if simulated.iter().all(|other| other.answer != answer) {
            let graph = graph_of(&answer);
            let mistakes = pair(&graph, key, None).mistakes;
            simulated.extend((mistakes > 0).then_some(Simulated { misconception, answer, graph, mistakes }));
        }
    }
    simulated
}

/// LALR(1) for LR(1), or the reverse.
fn merged_otherwise(key: &Key, own: &MethodKey) -> Option<(Misconception, Collection)> {
    let (misconception, method) = match own.method {
        Method::Lr1 => (MergedStates, Method::Lalr1),
        Method::Lalr1 => (UnmergedStates, Method::Lr1),
        _ => return None,
    };
    let other = is_by_hand(own).then(|| key.method(method).ok())??;
    (other.state_count() <= MOST_STATES).then(|| (misconception, other.collection().clone()))
}

fn misclosed(own: &MethodKey) -> Vec<(Misconception, Collection)> {
    let affects_method = |each: &Misconception| {
        own.method.has_lookaheads() || matches!(each, ClosureOneRound | GotoWithoutClosure)
    };
    let mut collections = Vec::new();
    for misconception in OF_CLOSURE.into_iter().filter(affects_method).filter(|_| is_by_hand(own)) {
        let student = Student::new(&own.grammar, own.method, misconception);
        collections.extend(student.collection(MOST_STATES).map(|collection| (misconception, collection)));
        // The student may also have found every state, and only written each one's items that way.
        let in_place =
            Collection::of(&own.automaton, |state| student.state(state, &own.automaton.kernel(state)));
        collections.push((misconception, in_place));
    }
    collections
}

/// The simulated answers that `own` is like, and nearer to than its `mistakes` put it to the key.
pub(super) fn near<'s, Answer>(
    simulated: &'s [Simulated<Answer>],
    own: &Graph,
    mistakes: usize,
) -> Vec<(&'s Simulated<Answer>, Match)> {
    let is_near = |each: &Simulated<Answer>, differences: usize| {
        differences < mistakes && resembles(differences, each.graph.facts())
    };
    // The first two tests bound the differences from below, at far less cost than a pairing.
    let possible = simulated.iter().filter(|each| {
        2 * each.mistakes <= 3 * mistakes
            && is_near(each, each.mistakes.abs_diff(mistakes))
            && is_near(each, own.fewest_mistakes(&each.graph))
    });
    let paired = possible.map(|each| (each, pair(own, &each.graph, None)));
    paired.filter(|(each, found)| is_near(each, found.mistakes)).collect()
}
