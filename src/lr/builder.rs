//! The canonical collection of item sets. LR(0) is the case in which every lookahead set is empty.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::automaton::{LookaheadsId, State};
use super::closure::Closer;
use super::{Automaton, ItemSet, Method, StateId, TooManyStates, lalr};
use crate::grammar::{Grammar, Item, RuleId, Symbol, TerminalSet};

/// A state may have thousands of edges, so `max_states` bounds those too: this many for each state.
const EDGES_PER_STATE: usize = 256;

type Kernel = Vec<(Item, LookaheadsId)>;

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
    let mut states = States::new(grammar);
    let start = ItemSet::start(grammar, if track { method } else { Method::Lr0 });
    states.intern(&start.iter().map(|(item, set)| (item, lookaheads.intern(set))).collect::<Kernel>());

    let mut closer = Closer::new(grammar, method);
    let mut successors = Successors::new(grammar);
    let (mut next, mut edges) = (0, 0);
    while next < states.all.len() {
        if states.all.len() > max_states || edges / EDGES_PER_STATE > max_states {
            return Err(TooManyStates);
        }
        let kernel = &states.all[next].kernel;
        closer.close(kernel.iter().map(|&(item, id)| (item, &lookaheads.sets[id.index()])), track);
        kernel.iter().for_each(|&(item, id)| successors.add(item, id));
        for (head, set) in closer.added() {
            let id = if track { lookaheads.intern(set) } else { LookaheadsId::new(0) };
            grammar.rules_of(head).iter().for_each(|&rule| successors.add(grammar.item(rule, 0), id));
        }
        states.all[next].transitions = successors.drain(&mut states);
        edges += states.all[next].transitions.len();
        successors.reductions.sort_unstable();
        states.all[next].reductions = successors.reductions.drain(..).collect();
        next += 1;
    }
    Ok(Automaton { method, states: states.all, lookaheads: lookaheads.sets })
}

#[derive(Default)]
struct Lookaheads {
    sets: Vec<TerminalSet>,
    ids: FxHashMap<TerminalSet, LookaheadsId>,
}

impl Lookaheads {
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
struct States {
    all: Vec<State>,
    by_kernel: FxHashMap<SmallVec<[(Item, LookaheadsId); 2]>, StateId>,
    /// The last one-item kernel seen for each item. Most edges of a grammar with keyword lists lead
    /// to such a kernel, and this spares them the hash.
    by_only_item: Vec<Option<(LookaheadsId, StateId)>>,
}

impl States {
    fn new(grammar: &Grammar) -> Self {
        Self {
            all: Vec::new(),
            by_kernel: FxHashMap::default(),
            by_only_item: vec![None; grammar.items().len()],
        }
    }

    fn intern(&mut self, kernel: &[(Item, LookaheadsId)]) -> StateId {
        self.by_kernel.get(kernel).copied().unwrap_or_else(|| {
            let state = StateId::new(self.all.len());
            self.all.push(State { kernel: kernel.into(), ..State::default() });
            self.by_kernel.insert(kernel.into(), state);
            state
        })
    }

    fn intern_one(&mut self, (item, id): (Item, LookaheadsId)) -> StateId {
        match self.by_only_item[item.index()] {
            Some((known, state)) if known == id => state,
            _ => {
                let state = self.intern(&[(item, id)]);
                self.by_only_item[item.index()] = Some((id, state));
                state
            }
        }
    }
}

/// The kernels that one state leads to, in a bucket per symbol, and the state's complete items.
struct Successors<'g> {
    grammar: &'g Grammar,
    symbols: Vec<Symbol>,
    /// By item: the bucket of the symbol after its dot.
    buckets: Vec<Option<u32>>,
    /// Most kernels have one item. It stands here, and only a larger kernel is kept in `kernels`.
    first: Vec<(Item, LookaheadsId)>,
    kernels: Vec<Kernel>,
    /// A bit per bucket in use, so that they come out in symbol order with no sorting.
    used: Vec<u64>,
    reductions: Vec<(RuleId, LookaheadsId)>,
}

impl<'g> Successors<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let symbols: Vec<Symbol> =
            grammar.nonterminals().map(Symbol::from).chain(grammar.terminals().map(Symbol::from)).collect();
        let bucket = |symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index() as u32,
            Symbol::Terminal(terminal) => (grammar.nonterminals().len() + terminal.index()) as u32,
        };
        Self {
            grammar,
            buckets: grammar.items().map(|item| grammar.after_dot(item).map(bucket)).collect(),
            first: vec![(Item::new(0), LookaheadsId::new(0)); symbols.len()],
            kernels: vec![Vec::new(); symbols.len()],
            used: vec![0; symbols.len().div_ceil(64)],
            reductions: Vec::new(),
            symbols,
        }
    }

    #[inline(always)]
    fn add(&mut self, item: Item, id: LookaheadsId) {
        let Some(bucket) = self.buckets[item.index()].map(|bucket| bucket as usize) else {
            return self.reductions.push((self.grammar.rule_of(item), id));
        };
        let (word, bit) = (&mut self.used[bucket / 64], 1 << (bucket % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.first[bucket] = (item.advanced(), id);
        } else {
            self.kernels[bucket].push((item.advanced(), id));
        }
    }

    fn drain(&mut self, states: &mut States) -> Vec<(Symbol, StateId)> {
        let mut transitions =
            Vec::with_capacity(self.used.iter().map(|word| word.count_ones() as usize).sum());
        for (index, word) in self.used.iter_mut().enumerate() {
            let mut word = std::mem::take(word);
            while word != 0 {
                let bucket = index * 64 + word.trailing_zeros() as usize;
                word &= word - 1;
                let kernel = &mut self.kernels[bucket];
                let target = if kernel.is_empty() {
                    states.intern_one(self.first[bucket])
                } else {
                    kernel.push(self.first[bucket]);
                    kernel.sort_unstable();
                    let target = states.intern(kernel);
                    kernel.clear();
                    target
                };
                transitions.push((self.symbols[bucket], target));
            }
        }
        transitions
    }
}
