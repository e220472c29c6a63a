//! LALR(1) lookaheads on the LR(0) states, by the relations of DeRemer and Pennello (1982).
//!
//! Follow(p, A) is what may follow the transition on `A` out of state `p`. It holds Read(p, A), and
//! the Follow of every transition that it *includes*. An item's lookaheads are the Follow sets of the
//! transitions that it *looks back* to.
//!
//! Two departures from the paper. Read comes from FIRST of the target's kernel, not from the *reads*
//! relation, so that the result equals merged LR(1) states even when a symbol derives nothing. And
//! every kernel item gets lookaheads, not only the complete ones, because students write them all.

use super::automaton::LookaheadsId;
use super::{Automaton, StateId};
use crate::grammar::{Grammar, Item, Nonterminal, Symbol, TerminalSet};

/// The nodes of one inclusion graph: first every kernel item, then every nonterminal transition.
/// Passing lookaheads from item to advanced item spells out *includes* and *lookback* one edge at a
/// time, which saves walking each rule's body from each state.
struct Nodes {
    first_kernel_item: Vec<usize>,
    first_transition: Vec<usize>,
    count: usize,
}

impl Nodes {
    fn of(automaton: &Automaton) -> Self {
        let mut count = 0;
        let mut allot = |size: usize| {
            count += size;
            count - size
        };
        let first_kernel_item = automaton.states.iter().map(|state| allot(state.kernel.len())).collect();
        let first_transition = automaton.states().map(|state| allot(gotos(automaton, state).len())).collect();
        Self { first_kernel_item, first_transition, count }
    }

    fn kernel_item(&self, automaton: &Automaton, state: StateId, item: Item) -> usize {
        let kernel = &automaton.states[state.index()].kernel;
        self.first_kernel_item[state.index()] + kernel.partition_point(|&(other, _)| other < item)
    }

    fn transition(&self, automaton: &Automaton, state: StateId, on: Nonterminal) -> usize {
        let before = automaton.transitions(state).partition_point(|&(symbol, _)| symbol < on.into());
        self.first_transition[state.index()] + before
    }
}

/// The state's transitions on nonterminals.
fn gotos(automaton: &Automaton, state: StateId) -> &[(Symbol, StateId)] {
    let transitions = automaton.transitions(state);
    &transitions[..transitions.partition_point(|(symbol, _)| symbol.nonterminal().is_some())]
}

pub(super) fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let nodes = Nodes::of(automaton);
    let (mut sets, includers) = relations(grammar, automaton, &nodes);
    TerminalSet::propagate(&mut sets, &includers);

    for state in automaton.states() {
        let mut reductions = std::mem::take(&mut automaton.states[state.index()].reductions);
        for (rule, id) in &mut reductions {
            let item = grammar.complete_item(*rule);
            *id = LookaheadsId::new(if grammar.is_kernel(item) {
                nodes.kernel_item(automaton, state, item)
            } else {
                nodes.transition(automaton, state, grammar.rule(*rule).head)
            });
        }
        let first = nodes.first_kernel_item[state.index()];
        let state = &mut automaton.states[state.index()];
        state.reductions = reductions;
        for (offset, (_, id)) in state.kernel.iter_mut().enumerate() {
            *id = LookaheadsId::new(first + offset);
        }
    }
    automaton.lookaheads = sets;
}

/// Each node's direct lookaheads (Read), and the nodes that include its lookaheads.
fn relations(grammar: &Grammar, automaton: &Automaton, nodes: &Nodes) -> (Vec<TerminalSet>, Vec<Vec<u32>>) {
    let mut sets = vec![TerminalSet::default(); nodes.count];
    let mut includers: Vec<Vec<u32>> = vec![Vec::new(); nodes.count];
    for set in &mut sets[..automaton.states[0].kernel.len()] {
        set.insert(grammar.end_marker());
    }
    let mut closer = super::closure::Closer::new(grammar, automaton.method);
    let mut terminal_targets = vec![StateId::START; grammar.terminals().len()];
    let mut nonterminal_targets = vec![(StateId::START, 0); grammar.nonterminals().len()];
    let no_lookaheads = TerminalSet::default();
    for state in automaton.states() {
        for (offset, &(symbol, target)) in automaton.transitions(state).iter().enumerate() {
            match symbol {
                Symbol::Terminal(terminal) => terminal_targets[terminal.index()] = target,
                Symbol::Nonterminal(nonterminal) => {
                    nonterminal_targets[nonterminal.index()] =
                        (target, nodes.first_transition[state.index()] + offset);
                }
            }
        }
        let mut relate = |node: usize, item: Item| {
            let target = match grammar.after_dot(item) {
                None => return,
                Some(Symbol::Terminal(terminal)) => terminal_targets[terminal.index()],
                Some(Symbol::Nonterminal(nonterminal)) => {
                    let (target, transition) = nonterminal_targets[nonterminal.index()];
                    let beta = grammar.first_of_rest(item.advanced());
                    sets[transition].absorb(&beta.terminals);
                    if beta.nullable {
                        includers[node].push(transition as u32);
                    }
                    target
                }
            };
            includers[node].push(nodes.kernel_item(automaton, target, item.advanced()) as u32);
        };
        let kernel = &automaton.states[state.index()].kernel;
        for (offset, &(item, _)) in kernel.iter().enumerate() {
            relate(nodes.first_kernel_item[state.index()] + offset, item);
        }
        closer.close(kernel.iter().map(|&(item, _)| (item, &no_lookaheads)), false);
        for (head, _) in closer.added() {
            let transition = nonterminal_targets[head.index()].1;
            grammar.rules_of(head).iter().for_each(|&rule| relate(transition, grammar.item(rule, 0)));
        }
    }
    (sets, includers)
}
