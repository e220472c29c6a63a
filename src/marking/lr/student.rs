//! What a student builds who misunderstands CLOSURE.

use rustc_hash::FxHashMap;

use crate::grammar::{First, Grammar, Item, TerminalSet};
use crate::lr::{Action, ItemSet, Method, Row, StateId};
use crate::marking::marks::Misconception::{
    self, ClosureOneRound, GotoWithoutClosure, InheritedLookahead, NullableIgnored,
};
use crate::marking::matching::Collection;

/// The textbook construction, with one thing misunderstood.
pub(super) struct Student<'a> {
    grammar: &'a Grammar,
    method: Method,
    misconception: Misconception,
}

impl<'a> Student<'a> {
    pub fn new(grammar: &'a Grammar, method: Method, misconception: Misconception) -> Self {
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

    pub fn closure(&self, kernel: &ItemSet) -> ItemSet {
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
    pub fn state(&self, state: StateId, kernel: &ItemSet) -> ItemSet {
        let is_spared = state == StateId::START && self.misconception == GotoWithoutClosure;
        if is_spared { kernel.closure(self.grammar, self.method) } else { self.closure(kernel) }
    }

    pub fn collection(&self, most_states: usize) -> Option<Collection> {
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
