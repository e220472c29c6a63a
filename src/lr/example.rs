//! A shortest sentence whose parse uses a given item in a given state.
//!
//! The search runs backwards from the item to the start item: over an edge while the dot can move
//! back, and up to an item that called for the rule once it cannot.

use std::sync::OnceLock;

use pathfinding::prelude::dijkstra;

use super::{Action, Automaton, ItemSet, StateId};
use crate::grammar::{Grammar, Item, Shortest, Symbol, Terminal};

/// A sentence, cut where the parser stands in the state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Example {
    /// The symbols on the stack.
    pub prefix: Vec<Symbol>,
    /// The tokens, without the end marker.
    pub input: Vec<Terminal>,
    /// How many of them have been read.
    pub position: usize,
}

/// What the search needs of one automaton.
#[derive(Debug)]
pub(crate) struct Examples {
    shortest: Shortest,
    sources: Vec<Vec<StateId>>,
    items: Vec<OnceLock<ItemSet>>,
}

/// An item in a state, and whether the wanted lookahead has yet to be placed after it.
type Point = (StateId, Item, bool);

impl Examples {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut sources = vec![Vec::new(); automaton.states().len()];
        for state in automaton.states() {
            automaton.transitions(state).for_each(|(_, target)| sources[target.index()].push(state));
        }
        Self { shortest: Shortest::of(grammar), items: vec![OnceLock::new(); sources.len()], sources }
    }

    fn items(&self, grammar: &Grammar, automaton: &Automaton, state: StateId) -> &ItemSet {
        self.items[state.index()].get_or_init(|| automaton.items(grammar, state))
    }

    /// A viable prefix of the fewest symbols that leads to `state`. States are numbered breadth first,
    /// so a state's first source is a nearest one.
    pub fn prefix(&self, automaton: &Automaton, state: StateId) -> Vec<Symbol> {
        let path: Vec<StateId> =
            std::iter::successors(Some(state), |state| self.sources[state.index()].first().copied())
                .collect();
        let edge = |pair: &[StateId]| automaton.transitions(pair[1]).find(|(_, to)| *to == pair[0]);
        path.windows(2).rev().filter_map(edge).map(|(symbol, _)| symbol).collect()
    }

    /// A sentence for which `action` is the right move in `state` on `symbol`. There is none when
    /// the action is only in the table because the method is too weak.
    pub fn of_action(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: StateId,
        symbol: Symbol,
        action: Action,
    ) -> Option<Example> {
        let rule = match action {
            Action::Shift(_) => {
                let movers = self.items(grammar, automaton, state).cores();
                let movers = movers.filter(|&item| grammar.after_dot(item) == Some(symbol));
                let examples = movers.filter_map(|item| self.of_item(grammar, automaton, state, item, None));
                return examples.min_by_key(|example| example.input.len());
            }
            Action::Accept => grammar.rules().next()?,
            Action::Reduce(rule) => rule,
        };
        self.of_item(grammar, automaton, state, grammar.complete_item(rule), Some(symbol.terminal()?))
    }

    /// With a `lookahead`, that terminal comes right after the item's rule.
    pub fn of_item(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: StateId,
        item: Item,
        lookahead: Option<Terminal>,
    ) -> Option<Example> {
        let shortest = &self.shortest;
        let starting = lookahead.map(|terminal| shortest.starting(grammar, terminal));
        let back = |&(state, item, pending): &Point| {
            let mut moves: Vec<(Point, usize)> = Vec::new();
            if let Some(symbol) = grammar.before_dot(item) {
                let sources = self.sources[state.index()].iter();
                let cost = shortest.length(&[symbol]);
                moves
                    .extend(sources.filter_map(|&source| Some(((source, item.retreated(), pending), cost?))));
            } else {
                let head = Some(grammar.head_of(item).into());
                for parent in
                    self.items(grammar, automaton, state).cores().filter(|&i| grammar.after_dot(i) == head)
                {
                    let cost = shortest
                        .length(grammar.rest(parent.advanced()))
                        .filter(|&cost| !pending || cost == 0);
                    moves.extend(cost.map(|cost| ((state, parent, pending), cost)));
                    let supplier = starting.as_ref().filter(|_| pending);
                    let supplied = supplier.and_then(|s| s.supplier(grammar, shortest, parent.advanced()));
                    moves.extend(supplied.map(|(cost, _)| ((state, parent, false), cost)));
                }
            }
            // Costs are added up, and lengths saturate.
            moves.retain(|&(_, cost)| cost <= usize::from(u16::MAX));
            moves
        };
        let is_start = |&(_, item, pending): &Point| {
            grammar.head_of(item) == grammar.start()
                && grammar.dot(item) == 0
                && (!pending || lookahead == Some(grammar.end_marker()))
        };
        let (path, _) = dijkstra(&(state, item, lookahead.is_some()), back, is_start)?;

        let mut prefix = Vec::new();
        let mut suffix = grammar.rest(item).to_vec();
        for (&(_, item, was_pending), &(_, parent, pending)) in path.iter().zip(&path[1..]) {
            match grammar.before_dot(item) {
                Some(symbol) => prefix.push(symbol),
                None if was_pending && !pending => {
                    suffix.extend(starting.as_ref()?.expand(grammar, shortest, parent.advanced())?);
                }
                None => suffix.extend(grammar.rest(parent.advanced())),
            }
        }
        prefix.reverse();
        let mut input = shortest.yield_of(grammar, &prefix)?;
        let position = input.len();
        input.extend(shortest.yield_of(grammar, &suffix)?);
        input.retain(|&terminal| terminal != grammar.end_marker());
        Some(Example { prefix, position: position.min(input.len()), input })
    }

    /// Some sentence whose parse passes through `state`.
    pub fn of_state(&self, grammar: &Grammar, automaton: &Automaton, state: StateId) -> Option<Example> {
        let kernel = automaton.kernel(state);
        let examples = kernel.cores().filter_map(|item| self.of_item(grammar, automaton, state, item, None));
        examples.min_by_key(|example| example.position)
    }
}
