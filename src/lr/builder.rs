//! The canonical collection of item sets. LR(0) is the case in which every lookahead set is empty.
//!
//! Many states have the same closure items: all that expect an expression, say. Where those items lead
//! is worked out once, and a state adds only the moves of its kernel.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::automaton::{LookaheadsId, State, target};
use super::closure::Closer;
use super::{Automaton, ItemSet, Method, StateId, TooManyStates, lalr};
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, TerminalSet};

/// A state may have thousands of edges, so `max_states` bounds those too: this many for each state.
const EDGES_PER_STATE: usize = 256;

type Kernel = SmallVec<[(Item, LookaheadsId); 2]>;

impl Automaton {
    pub fn build(grammar: &Grammar, method: Method, max_states: usize) -> Result<Self, TooManyStates> {
        let mut automaton = collection(grammar, method.of_automaton(), max_states)?;
        if method == Method::Lalr1 {
            lalr::add_lookaheads(grammar, &mut automaton);
        }
        Ok(automaton)
    }
}

/// For LALR(1) this builds the cores alone; `lalr` adds the lookaheads.
fn collection(grammar: &Grammar, method: Method, max_states: usize) -> Result<Automaton, TooManyStates> {
    let track = method == Method::Lr1;
    let mut lookaheads = Lookaheads::default();
    let mut states = States::default();
    let start = ItemSet::start(grammar, if track { method } else { Method::Lr0 });
    states.intern(&start.iter().map(|(item, set)| (item, lookaheads.intern(set))).collect::<Kernel>());

    let mut closer = Closer::new(grammar, method);
    // A closure is known by the nonterminals that a kernel expects next, each with its lookaheads.
    let mut indices: FxHashMap<Vec<(Nonterminal, LookaheadsId)>, usize> = FxHashMap::default();
    let mut closures: Vec<Closure> = Vec::new();
    let (mut expected, mut own) = (Vec::new(), Moves::default());
    let (mut next, mut edges) = (0, 0);
    while next < states.all.len() {
        if states.all.len() > max_states || edges / EDGES_PER_STATE > max_states {
            return Err(TooManyStates);
        }
        let kernel = &states.all[next].kernel;
        own.refill(grammar, kernel.iter().copied());
        closer.start(kernel.iter().map(|&(item, id)| (item, &lookaheads.sets[id.index()])), track);
        expected.clear();
        expected.extend(lookaheads.of_added(&closer));
        let index = indices.get(&expected).copied().unwrap_or_else(|| {
            closer.finish(track);
            closures.push(Closure::of(grammar, lookaheads.of_added(&closer)));
            indices.insert(expected.clone(), closures.len() - 1);
            closures.len() - 1
        });
        let closure = &mut closures[index];
        let moves = closure.moves_with(&own, &mut states);
        let is_own = |&&(symbol, _): &&(Symbol, StateId)| target(&closure.transitions, symbol).is_none();
        edges += closure.transitions.len() + moves.iter().filter(is_own).count();
        let state = &mut states.all[next];
        (state.moves, state.closure) = (moves, index);
        state.reductions = own.reductions.iter().chain(&closure.moves.reductions).copied().collect();
        state.reductions.sort_unstable();
        next += 1;
    }
    let closures = closures.into_iter().map(|closure| closure.transitions).collect();
    Ok(Automaton { method, states: states.all, lookaheads: lookaheads.sets, closures })
}

#[derive(Default)]
struct Lookaheads {
    sets: Vec<TerminalSet>,
    ids: FxHashMap<TerminalSet, LookaheadsId>,
}

impl Lookaheads {
    /// The nonterminals that `closer` has added so far, each with its set.
    fn of_added(&mut self, closer: &Closer<'_>) -> impl Iterator<Item = (Nonterminal, LookaheadsId)> {
        closer.added().map(|(head, set)| (head, self.intern(set)))
    }

    fn intern(&mut self, set: &TerminalSet) -> LookaheadsId {
        if let Some(&id) = self.ids.get(set) {
            return id;
        }
        let id = LookaheadsId::new(self.sets.len());
        self.sets.push(set.clone());
        self.ids.insert(set.clone(), id);
        id
    }
}

/// The states found so far, by kernel.
#[derive(Default)]
struct States {
    all: Vec<State>,
    by_kernel: FxHashMap<Kernel, StateId>,
}

impl States {
    fn intern(&mut self, kernel: &[(Item, LookaheadsId)]) -> StateId {
        self.by_kernel.get(kernel).copied().unwrap_or_else(|| {
            let (state, kernel) = (StateId::new(self.all.len()), Kernel::from_slice(kernel));
            self.all.push(State { kernel: kernel.clone(), ..State::default() });
            self.by_kernel.insert(kernel, state);
            state
        })
    }
}

/// What some items do next.
#[derive(Default)]
struct Moves {
    /// The items with their dots moved, sorted by the symbol that they moved over and then by item.
    advanced: Vec<(Item, LookaheadsId)>,
    /// Each of those symbols, with its stretch of `advanced`.
    symbols: Vec<(Symbol, Range<usize>)>,
    /// The rules of the complete items.
    reductions: Vec<(RuleId, LookaheadsId)>,
    /// Room for sorting: the place of each item's symbol and the item, packed into one number.
    keyed: Vec<(u64, LookaheadsId)>,
}

impl Moves {
    fn refill(&mut self, grammar: &Grammar, items: impl Iterator<Item = (Item, LookaheadsId)>) {
        let Self { advanced, symbols, reductions, keyed } = self;
        advanced.clear();
        symbols.clear();
        reductions.clear();
        keyed.clear();
        for (item, id) in items {
            let place = match grammar.after_dot(item) {
                Some(Symbol::Nonterminal(nonterminal)) => nonterminal.index(),
                Some(Symbol::Terminal(terminal)) => grammar.nonterminals().len() + terminal.index(),
                None => {
                    reductions.push((grammar.rule_of(item), id));
                    continue;
                }
            };
            keyed.push(((place as u64) << 32 | item.index() as u64, id));
        }
        keyed.sort_unstable_by_key(|&(key, _)| key);
        advanced.reserve(keyed.len());
        symbols.reserve(keyed.len());
        for group in keyed.chunk_by(|one, other| one.0 >> 32 == other.0 >> 32) {
            let start = advanced.len();
            advanced.extend(group.iter().map(|&(key, id)| (Item::new(key as u32 as usize).advanced(), id)));
            symbols
                .extend(grammar.before_dot(advanced[start].0).map(|symbol| (symbol, start..advanced.len())));
        }
    }

    /// The items that moved over the symbol at `index`.
    fn kernel(&self, index: usize) -> &[(Item, LookaheadsId)] {
        &self.advanced[self.symbols[index].1.clone()]
    }
}

/// The items that a closure adds, and where they lead when no kernel item moves with them.
struct Closure {
    moves: Moves,
    /// For each of the moves' symbols. Those listed in `unreached` have no target yet.
    transitions: Vec<(Symbol, StateId)>,
    /// Sorted. A target becomes a state only when some state has that transition, and not before, since
    /// that decides its number.
    unreached: Vec<usize>,
}

impl Closure {
    fn of(grammar: &Grammar, added: impl Iterator<Item = (Nonterminal, LookaheadsId)>) -> Self {
        let items = |(head, id): (Nonterminal, LookaheadsId)| {
            grammar.rules_of(head).iter().map(move |&rule| (grammar.item(rule, 0), id))
        };
        let mut moves = Moves::default();
        moves.refill(grammar, added.flat_map(items));
        let transitions: Vec<_> = moves.symbols.iter().map(|&(symbol, _)| (symbol, StateId::START)).collect();
        Self { moves, unreached: (0..transitions.len()).collect(), transitions }
    }

    /// Where the moves `own` of a kernel lead, together with this closure's. It also reaches all other targets.
    fn moves_with(&mut self, own: &Moves, states: &mut States) -> SmallVec<[(Symbol, StateId); 2]> {
        let mut transitions = SmallVec::with_capacity(own.symbols.len());
        let mut done = 0;
        for (index, &(symbol, _)) in own.symbols.iter().enumerate() {
            let at = self.transitions.partition_point(|&(other, _)| other < symbol);
            self.reach(done..at, states);
            done = at;
            let target = if self.transitions.get(at).is_some_and(|&(other, _)| other == symbol) {
                done += 1;
                let mut kernel = [own.kernel(index), self.moves.kernel(at)].concat();
                kernel.sort_unstable();
                states.intern(&kernel)
            } else {
                states.intern(own.kernel(index))
            };
            transitions.push((symbol, target));
        }
        self.reach(done..self.transitions.len(), states);
        transitions
    }

    /// Gives a stretch of the transitions their targets.
    fn reach(&mut self, stretch: Range<usize>, states: &mut States) {
        let [from, to] =
            [stretch.start, stretch.end].map(|end| self.unreached.partition_point(|&index| index < end));
        if from < to {
            for index in self.unreached.drain(from..to) {
                self.transitions[index].1 = states.intern(self.moves.kernel(index));
            }
        }
    }
}
