//! LALR(1) lookaheads on the LR(0) states, by the relations of DeRemer and Pennello (1982).
//!
//! Follow(p, A) is what may follow the transition on `A` out of state `p`. It holds Read(p, A), and
//! the Follow of every transition that it *includes*. An item's lookaheads are the Follow sets of the
//! transitions that it *looks back* to.
//!
//! Two departures from the paper. Read comes from FIRST of the target's kernel, not from the *reads*
//! relation, so that the result equals merged LR(1) states even when a symbol derives nothing. And
//! every kernel item gets lookaheads, not only the complete ones, because students write them all.

use rustc_hash::FxHashMap;

use super::automaton::LookaheadsId;
use super::closure::Closer;
use super::{Automaton, StateId};
use crate::grammar::{Grammar, Item, Nonterminal, Symbol, Terminal, TerminalSet};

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
fn relations(grammar: &Grammar, automaton: &Automaton, nodes: &Nodes) -> (Vec<TerminalSet>, Vec<Includers>) {
    let mut graph = Graph {
        grammar,
        automaton,
        nodes,
        sets: vec![TerminalSet::default(); nodes.count],
        includers: vec![Includers::new(); nodes.count],
        terminal_targets: vec![StateId::START; grammar.terminals().len()],
        nonterminal_targets: vec![(StateId::START, 0); grammar.nonterminals().len()],
        hubs: FxHashMap::default(),
    };
    for set in &mut graph.sets[..automaton.states[0].kernel.len()] {
        set.insert(grammar.end_marker());
    }
    let openings: Vec<Openings> = grammar.nonterminals().map(|head| Openings::of(grammar, head)).collect();
    let mut closer = Closer::new(grammar, automaton.method);
    let no_lookaheads = TerminalSet::default();
    for state in automaton.states() {
        graph.enter(state);
        let kernel = &automaton.states[state.index()].kernel;
        for (offset, &(item, _)) in kernel.iter().enumerate() {
            graph.relate(nodes.first_kernel_item[state.index()] + offset, item);
        }
        closer.close(kernel.iter().map(|&(item, _)| (item, &no_lookaheads)), false);
        for (head, _) in closer.added() {
            let (transition, openings) = (graph.nonterminal_targets[head.index()].1, &openings[head.index()]);
            openings.others.iter().for_each(|&item| graph.relate(transition, item));
            openings.blocks.iter().for_each(|block| graph.relate_block(transition, block));
        }
    }
    (graph.sets, graph.includers)
}

type Includers = smallvec::SmallVec<[u32; 4]>;

const BLOCK: usize = 16;

/// Items with the dot at the start and a terminal after it.
type Block = [(Item, Terminal); BLOCK];

/// The items that a closure adds for one nonterminal. A long list of keywords makes blocks.
struct Openings {
    blocks: Vec<Block>,
    others: Vec<Item>,
}

impl Openings {
    fn of(grammar: &Grammar, head: Nonterminal) -> Self {
        let (mut shifting, mut others) = (Vec::new(), Vec::new());
        for item in grammar.rules_of(head).iter().map(|&rule| grammar.item(rule, 0)) {
            match grammar.after_dot(item) {
                Some(Symbol::Terminal(terminal)) => shifting.push((item, terminal)),
                _ => others.push(item),
            }
        }
        let (blocks, rest) = shifting.as_chunks();
        others.extend(rest.iter().map(|&(item, _)| item));
        Self { blocks: blocks.to_vec(), others }
    }
}

/// The inclusion graph while it is built, one state at a time.
struct Graph<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    nodes: &'a Nodes,
    sets: Vec<TerminalSet>,
    includers: Vec<Includers>,
    /// The current state's transitions by symbol, those on nonterminals with their nodes.
    terminal_targets: Vec<StateId>,
    nonterminal_targets: Vec<(StateId, usize)>,
    /// An extra node for each block and the states that it shifts to.
    hubs: FxHashMap<(Item, [StateId; BLOCK]), usize>,
}

impl Graph<'_> {
    fn enter(&mut self, state: StateId) {
        for (offset, &(symbol, target)) in self.automaton.transitions(state).iter().enumerate() {
            match symbol {
                Symbol::Terminal(terminal) => self.terminal_targets[terminal.index()] = target,
                Symbol::Nonterminal(nonterminal) => {
                    let node = self.nodes.first_transition[state.index()] + offset;
                    self.nonterminal_targets[nonterminal.index()] = (target, node);
                }
            }
        }
    }

    /// Passes the lookaheads of `item`, which are those of `node`, to the items that follow from it.
    fn relate(&mut self, node: usize, item: Item) {
        let target = match self.grammar.after_dot(item) {
            None => return,
            Some(Symbol::Terminal(terminal)) => self.terminal_targets[terminal.index()],
            Some(Symbol::Nonterminal(nonterminal)) => {
                let (target, transition) = self.nonterminal_targets[nonterminal.index()];
                let beta = self.grammar.first_of_rest(item.advanced());
                self.sets[transition].absorb(&beta.terminals);
                if beta.nullable {
                    self.includers[node].push(transition as u32);
                }
                target
            }
        };
        self.includers[node].push(self.nodes.kernel_item(self.automaton, target, item.advanced()) as u32);
    }

    /// Hundreds of states shift the same keywords to the same states, and can share those edges.
    fn relate_block(&mut self, node: usize, block: &Block) {
        let targets = block.map(|(_, terminal)| self.terminal_targets[terminal.index()]);
        let hub = *self.hubs.entry((block[0].0, targets)).or_insert(self.sets.len());
        if hub == self.sets.len() {
            self.sets.push(TerminalSet::default());
            self.includers.push(Includers::with_capacity(BLOCK));
            block.iter().for_each(|&(item, _)| self.relate(hub, item));
        }
        self.includers[node].push(hub as u32);
    }
}
