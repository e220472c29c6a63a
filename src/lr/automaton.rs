//! The deterministic automaton of a method: kernels, transitions and reductions.

use smallvec::SmallVec;

use super::{ItemSet, Method};
use crate::grammar::{Grammar, Item, RuleId, Symbol, TerminalSet, index_type};

index_type!(
    /// A state of an automaton, or a row of a table.
    StateId
);

impl StateId {
    pub const START: Self = Self::new(0);
}

index_type!(
    /// A set of lookaheads, stored once for the whole automaton.
    LookaheadsId
);

/// The automaton would have more states than the caller allows, or far more edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooManyStates;

/// Closure items are not stored: they are most of a state, and follow from its kernel.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// Sorted by item.
    pub kernel: SmallVec<[(Item, LookaheadsId); 2]>,
    /// The transitions in which a kernel item moves, sorted by symbol. They come before the closure's.
    pub moves: SmallVec<[(Symbol, StateId); 2]>,
    /// Its index in the automaton's `closures`.
    pub closure: usize,
    /// The rules whose item is complete here, sorted.
    pub reductions: SmallVec<[(RuleId, LookaheadsId); 2]>,
}

/// States are numbered breadth first, taking nonterminals and then terminals.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub(super) method: Method,
    pub(super) states: Vec<State>,
    pub(super) lookaheads: Vec<TerminalSet>,
    /// Where the items of each closure lead on their own, sorted by symbol. Many states share one.
    pub(super) closures: Vec<Vec<(Symbol, StateId)>>,
}

impl Automaton {
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// Sorted by symbol.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + Clone {
        let state = &self.states[state.index()];
        let mut own = state.moves.iter().copied().peekable();
        let mut shared = self.closures[state.closure].iter().copied().peekable();
        std::iter::from_fn(move || {
            let Some(&(next, _)) = own.peek() else { return shared.next() };
            shared.next_if(|&(symbol, _)| symbol < next).or_else(|| {
                shared.next_if(|&(symbol, _)| symbol == next);
                own.next()
            })
        })
    }

    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let state = &self.states[state.index()];
        target(&state.moves, symbol).or_else(|| target(&self.closures[state.closure], symbol))
    }

    /// The state that `prefix` leads to, or else how many of its symbols are viable.
    pub fn walk(&self, prefix: &[Symbol]) -> Result<StateId, usize> {
        let mut symbols = prefix.iter().enumerate();
        symbols.try_fold(StateId::START, |state, (viable, &symbol)| self.goto(state, symbol).ok_or(viable))
    }

    pub fn kernel(&self, state: StateId) -> ItemSet {
        let kernel = self.states[state.index()].kernel.iter();
        kernel.map(|&(item, lookaheads)| (item, self.lookaheads[lookaheads.index()].clone())).collect()
    }

    /// The kernel and its closure.
    pub fn items(&self, grammar: &Grammar, state: StateId) -> ItemSet {
        self.kernel(state).closure(grammar, self.method)
    }

    /// Each complete item's rule, with its lookaheads where the method has them.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, &TerminalSet)> {
        let reductions = self.states[state.index()].reductions.iter();
        reductions.map(|&(rule, lookaheads)| (rule, &self.lookaheads[lookaheads.index()]))
    }
}

/// Where sorted `transitions` lead on `symbol`.
pub(super) fn target(transitions: &[(Symbol, StateId)], symbol: Symbol) -> Option<StateId> {
    Some(transitions[transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?].1)
}
