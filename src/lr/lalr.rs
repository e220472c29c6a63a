//! LALR(1) lookaheads on the LR(0) states, by the relations of DeRemer and Pennello (1982).
//!
//! Follow(p, A) is what may follow the transition on `A` out of state `p`. It holds Read(p, A), and
//! the Follow of every transition that it *includes*. An item's lookaheads are the Follow sets of the
//! transitions that it *looks back* to.
//!
//! Two departures from the paper. Read comes from FIRST of the target's kernel, not from the *reads*
//! relation, so that the result equals merged LR(1) states even when a symbol derives nothing. And
//! every kernel item gets lookaheads, not only the complete ones, because students write them all.

use super::automaton::{LookaheadsId, State, target};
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
        let first_transition =
            automaton.states().map(|state| allot(gotos(automaton, state).count())).collect();
        Self { first_kernel_item, first_transition, count }
    }

    fn kernel_item(&self, automaton: &Automaton, state: StateId, item: Item) -> usize {
        let kernel = &automaton.states[state.index()].kernel;
        self.first_kernel_item[state.index()] + kernel.partition_point(|&(other, _)| other < item)
    }

    fn transition(&self, automaton: &Automaton, state: StateId, on: Nonterminal) -> usize {
        let before = gotos(automaton, state).take_while(|&(symbol, _)| symbol < on.into()).count();
        self.first_transition[state.index()] + before
    }
}

/// The state's transitions on nonterminals.
fn gotos(automaton: &Automaton, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
    automaton.transitions(state).take_while(|(symbol, _)| symbol.nonterminal().is_some())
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
        entered: None,
        changes: 0,
    };
    for set in &mut graph.sets[..automaton.states[0].kernel.len()] {
        set.insert(grammar.end_marker());
    }
    let mut openings: Vec<Openings> =
        grammar.nonterminals().map(|head| Openings::of(grammar, head)).collect();
    let mut closer = Closer::new(grammar, automaton.method);
    let no_lookaheads = TerminalSet::default();
    // States with one closure come together, so that most of their work is done once.
    let mut states: Vec<StateId> = automaton.states().collect();
    states.sort_by_key(|state| automaton.states[state.index()].closure);
    for state in states {
        let kernel = &automaton.states[state.index()].kernel;
        if graph.enter(state) {
            closer.close(kernel.iter().map(|&(item, _)| (item, &no_lookaheads)), false);
        }
        for (offset, &(item, _)) in kernel.iter().enumerate() {
            graph.relate(nodes.first_kernel_item[state.index()] + offset, item);
        }
        for (head, _) in closer.added() {
            let (transition, openings) =
                (graph.nonterminal_targets[head.index()].1, &mut openings[head.index()]);
            openings.others.iter().for_each(|&item| graph.relate(transition, item));
            openings.blocks.iter_mut().for_each(|block| graph.relate_block(transition, block));
        }
    }
    (graph.sets, graph.includers)
}

type Includers = smallvec::SmallVec<[u32; 4]>;

/// The most items in a block, and the fewest that are worth one.
const LARGEST_BLOCK: usize = 32;
const SMALLEST_BLOCK: usize = 4;

/// Items with the dot at the start and a terminal after it. Hundreds of states shift the same keywords to
/// the same states, so they pass their lookaheads to one extra node, the hub, which passes them on.
struct Block {
    items: Vec<Item>,
    /// Each item's terminal, with the state that it led to when `hub` was made.
    shifts: Vec<(Terminal, StateId)>,
    hub: Option<usize>,
    /// The graph's count of `changes` when `shifts` were last checked.
    checked: usize,
}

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
        let mut blocks = Vec::new();
        for chunk in shifting.chunks(LARGEST_BLOCK) {
            let items = chunk.iter().map(|&(item, _)| item);
            if chunk.len() < SMALLEST_BLOCK {
                others.extend(items);
            } else {
                let shifts = chunk.iter().map(|&(_, terminal)| (terminal, StateId::START)).collect();
                blocks.push(Block { items: items.collect(), shifts, hub: None, checked: 0 });
            }
        }
        Self { blocks, others }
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
    entered: Option<&'a State>,
    /// How often the target of a terminal that the closure shifts has been changed.
    changes: usize,
}

impl Graph<'_> {
    /// Says whether the state has another closure than the last one.
    fn enter(&mut self, id: StateId) -> bool {
        let state = &self.automaton.states[id.index()];
        let shared = &self.automaton.closures[state.closure];
        let alike = self.entered.replace(state).filter(|last| last.closure == state.closure);
        let is_shift = |(symbol, _): &&(Symbol, StateId)| symbol.terminal().is_some();
        let mut set = |(symbol, target): (Symbol, StateId)| {
            self.terminal_targets[symbol.index()] = target;
            self.changes += 1;
        };
        match alike {
            // What the last state's kernel has overwritten is put back.
            Some(last) => {
                let restored = |&(symbol, _): &(Symbol, StateId)| Some((symbol, target(shared, symbol)?));
                last.moves.iter().filter(is_shift).filter_map(restored).for_each(&mut set)
            }
            None => shared.iter().filter(is_shift).copied().for_each(&mut set),
        }
        for &(symbol, own) in state.moves.iter().filter(is_shift) {
            self.terminal_targets[symbol.index()] = own;
            self.changes += usize::from(target(shared, symbol).is_some());
        }
        for (node, (symbol, target)) in
            (self.nodes.first_transition[id.index()]..).zip(gotos(self.automaton, id))
        {
            self.nonterminal_targets[symbol.index()] = (target, node);
        }
        alike.is_none()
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

    /// Makes a new hub unless the block's terminals lead where they did for the last one.
    fn relate_block(&mut self, node: usize, block: &mut Block) {
        let target = |terminal: Terminal| self.terminal_targets[terminal.index()];
        let is_same = std::mem::replace(&mut block.checked, self.changes) == self.changes
            || block.shifts.iter().all(|&(terminal, known)| target(terminal) == known);
        let hub = block.hub.filter(|_| is_same).unwrap_or(self.sets.len());
        if hub == self.sets.len() {
            block.hub = Some(hub);
            block.shifts.iter_mut().for_each(|(terminal, known)| *known = target(*terminal));
            self.sets.push(TerminalSet::default());
            self.includers.push(Includers::with_capacity(block.items.len()));
            block.items.iter().for_each(|&item| self.relate(hub, item));
        }
        self.includers[node].push(hub as u32);
    }
}
