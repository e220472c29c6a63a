//! The canonical collection of item sets. LR(0) is the case in which every lookahead set is empty.

use rustc_hash::FxHashMap;

use super::automaton::{LookaheadsId, State};
use super::closure::Closer;
use super::{Automaton, ItemSet, Method, StateId, TooManyStates};
use crate::grammar::{Grammar, Item, Symbol, TerminalSet};

type Kernel = Vec<(Item, LookaheadsId)>;

/// For LALR(1) this builds the cores alone; `lalr` adds the lookaheads.
pub(super) fn build(
    grammar: &Grammar,
    method: Method,
    max_states: usize,
) -> Result<Automaton, TooManyStates> {
    let track = method == Method::Lr1;
    let mut lookaheads = Lookaheads::default();
    let mut states = States::new(grammar);
    let start = ItemSet::start(grammar, if track { method } else { Method::Lr0 });
    states.intern(&start.iter().map(|(item, set)| (item, lookaheads.intern(set))).collect::<Kernel>());

    let mut closer = Closer::new(grammar, method);
    let mut successors = Successors::new(grammar);
    let mut next = 0;
    while next < states.all.len() {
        if states.all.len() > max_states {
            return Err(TooManyStates);
        }
        let kernel = &states.all[next].kernel;
        closer.close(kernel.iter().map(|&(item, id)| (item, &lookaheads.sets[id.index()])), track);
        let mut reductions = Vec::new();
        let mut place = |item: Item, id: LookaheadsId| match grammar.after_dot(item) {
            Some(symbol) => successors.add(symbol, item.advanced(), id),
            None => reductions.push((grammar.rule_of(item), id)),
        };
        kernel.iter().for_each(|&(item, id)| place(item, id));
        for (head, set) in closer.added() {
            let id = lookaheads.intern(set);
            grammar.rules_of(head).iter().for_each(|&rule| place(grammar.item(rule, 0), id));
        }
        reductions.sort_unstable();
        let transitions = successors.drain(|kernel| states.intern(kernel));
        states.all[next].transitions = transitions;
        states.all[next].reductions = reductions;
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
    by_kernel: FxHashMap<Kernel, StateId>,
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
        if let [(item, id)] = kernel
            && let Some((known, state)) = self.by_only_item[item.index()]
            && known == *id
        {
            return state;
        }
        let state = self.by_kernel.get(kernel).copied().unwrap_or_else(|| {
            let state = StateId::new(self.all.len());
            self.all.push(State { kernel: kernel.to_vec(), ..State::default() });
            self.by_kernel.insert(kernel.to_vec(), state);
            state
        });
        if let [(item, id)] = kernel {
            self.by_only_item[item.index()] = Some((*id, state));
        }
        state
    }
}

/// The kernels that one state leads to, in a bucket per symbol.
struct Successors {
    symbols: Vec<Symbol>,
    nonterminal_count: usize,
    kernels: Vec<Kernel>,
    /// A bit per bucket in use, so that they come out in symbol order with no sorting.
    used: Vec<u64>,
}

impl Successors {
    fn new(grammar: &Grammar) -> Self {
        let symbols: Vec<Symbol> =
            grammar.nonterminals().map(Symbol::from).chain(grammar.terminals().map(Symbol::from)).collect();
        Self {
            nonterminal_count: grammar.nonterminals().len(),
            kernels: vec![Vec::new(); symbols.len()],
            used: vec![0; symbols.len().div_ceil(64)],
            symbols,
        }
    }

    fn add(&mut self, symbol: Symbol, item: Item, id: LookaheadsId) {
        let bucket = match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index(),
            Symbol::Terminal(terminal) => self.nonterminal_count + terminal.index(),
        };
        self.used[bucket / 64] |= 1 << (bucket % 64);
        self.kernels[bucket].push((item, id));
    }

    fn drain(&mut self, mut state_of: impl FnMut(&Kernel) -> StateId) -> Vec<(Symbol, StateId)> {
        let mut transitions =
            Vec::with_capacity(self.used.iter().map(|word| word.count_ones() as usize).sum());
        for (index, word) in self.used.iter_mut().enumerate() {
            while *word != 0 {
                let bucket = index * 64 + word.trailing_zeros() as usize;
                *word &= *word - 1;
                let kernel = &mut self.kernels[bucket];
                kernel.sort_unstable();
                transitions.push((self.symbols[bucket], state_of(kernel)));
                kernel.clear();
            }
        }
        transitions
    }
}
