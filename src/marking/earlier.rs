//! The student's own answers to other questions, from which later ones may follow.

use rustc_hash::FxHashMap;

use super::matching::Pairing;
use super::{Cause, Collection};
use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol, Terminal, TerminalSet};
use crate::lr::{Action, Method, StateId, Table};
use crate::notation::StateNames;

/// Nothing follows from an unanswered question, so it leaves nothing here.
#[derive(Debug, Default)]
pub(crate) struct Earlier {
    pub(super) firsts: Option<OwnSets>,
    pub(super) follows: Option<OwnSets>,
    pub(super) automata: Vec<OwnAutomaton>,
    pub(super) tables: Vec<OwnTable>,
    /// The items that a listing of all items left out.
    pub unlisted: Vec<(Item, Cause)>,
    /// What the student adds to every rule's number.
    pub rule_offset: i64,
}

/// FIRST or FOLLOW as the student has them. A set that was not answered is the key's.
#[derive(Debug)]
pub(super) struct OwnSets {
    pub sets: Vec<First>,
    /// `None` stands for ε.
    pub blame: Vec<(Nonterminal, Option<Terminal>, Cause)>,
}

/// Which mistakes sit where in an automaton or a table, by the student's states.
#[derive(Clone, Debug, Default)]
pub(crate) struct Blame {
    by_cell: FxHashMap<(StateId, Symbol), Cause>,
    by_state: FxHashMap<StateId, Cause>,
    first: Option<Cause>,
}

#[derive(Debug)]
pub(crate) struct OwnAutomaton {
    pub method: Method,
    pub names: StateNames,
    pub collection: Collection,
    pub pairing: Pairing,
    pub blame: Blame,
}

#[derive(Debug)]
pub(crate) struct OwnTable {
    pub method: Method,
    pub names: StateNames,
    pub table: Table,
    pub pairing: Pairing,
    pub blame: Blame,
}

impl Blame {
    /// A mistake in a cell or an edge.
    pub fn add(&mut self, state: Option<StateId>, symbol: Option<Symbol>, cause: Cause) {
        self.first.get_or_insert(cause);
        if let Some(cell) = state.zip(symbol) {
            self.by_cell.entry(cell).or_insert(cause);
        }
    }

    /// A mistake in an item, which may show in any cell of its state.
    pub fn add_item(&mut self, state: Option<StateId>, cause: Cause) {
        self.first.get_or_insert(cause);
        if let Some(state) = state {
            self.by_state.entry(state).or_insert(cause);
        }
    }

    pub fn cell(&self, state: StateId, symbol: Symbol) -> Option<Cause> {
        self.by_cell.get(&(state, symbol)).copied()
    }

    /// A mistake in an item of the state.
    pub fn item(&self, state: StateId) -> Option<Cause> {
        self.by_state.get(&state).copied()
    }

    /// A mistake in the cell, or in an item of its state.
    pub fn at(&self, state: StateId, symbol: Symbol) -> Option<Cause> {
        self.cell(state, symbol).or_else(|| self.item(state))
    }

    /// The mistake nearest to a cell. `None` only if the answer had no mistake at all.
    pub fn near(&self, state: Option<StateId>, symbol: Option<Symbol>) -> Option<Cause> {
        state.zip(symbol).and_then(|(state, symbol)| self.at(state, symbol)).or(self.first)
    }
}

impl Earlier {
    pub fn automaton(&self, method: Method) -> Option<&OwnAutomaton> {
        self.automata.iter().find(|own| own.method.of_automaton() == method.of_automaton())
    }

    pub fn table(&self, method: Method) -> Option<&OwnTable> {
        self.tables.iter().find(|own| own.method == method)
    }

    /// The table that follows from the student's automaton and FOLLOW sets. The key stands in for
    /// whichever of the two was not answered; with neither there is no such table.
    pub fn implied_table(&self, key: &super::MethodKey) -> Option<OwnTable> {
        let (grammar, method) = (&*key.grammar, key.method);
        let own_follows =
            self.follows.as_ref().filter(|follows| method == Method::Slr1 && !follows.blame.is_empty());
        let follows: Option<Vec<TerminalSet>> =
            own_follows.map(|own| own.sets.iter().map(|set| set.terminals.clone()).collect());
        let follows = follows.as_deref().unwrap_or(grammar.follows());
        let (collection, names, pairing, mut blame) = match self.automaton(method) {
            Some(own) => (&own.collection, own.names.clone(), own.pairing.clone(), own.blame.clone()),
            None if own_follows.is_none() => return None,
            None => {
                let count = key.state_count();
                (key.collection(), StateNames::numbers(count), Pairing::identity(count), Blame::default())
            }
        };
        for &(head, terminal, cause) in own_follows.iter().flat_map(|own| &own.blame) {
            for state in collection.states().filter(|&state| reduces_to(grammar, collection, state, head)) {
                blame.add(Some(state), terminal.map(Symbol::from), cause);
            }
        }
        Some(OwnTable { method, names, table: collection.table(grammar, method, follows), pairing, blame })
    }

    /// Whether any answer that a table could follow from has a mistake.
    pub(super) fn may_mislead(&self, method: Method) -> bool {
        self.automaton(method).is_some_and(|own| own.blame.first.is_some())
            || self.follows.as_ref().is_some_and(|own| !own.blame.is_empty())
    }
}

fn reduces_to(grammar: &Grammar, collection: &Collection, state: StateId, head: Nonterminal) -> bool {
    collection.sets[state.index()]
        .cores()
        .any(|item| grammar.after_dot(item).is_none() && grammar.head_of(item) == head)
}

/// Whether a student's cell says what the other side's does, under a pairing of their states.
pub(super) fn same_cell(own: &[Action], other: &[Action], pairing: &Pairing) -> bool {
    let translated = |action: &Action| match *action {
        Action::Shift(target) => pairing.key_of(target).map(Action::Shift),
        action => Some(action),
    };
    own.len() == other.len()
        && own.iter().all(|action| translated(action).is_some_and(|action| other.contains(&action)))
}

/// The symbols under which either row has a cell, in the order of a table's columns.
pub(super) fn columns_of(rows: [Option<&crate::lr::Row>; 2]) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> =
        rows.into_iter().flatten().flat_map(|row| row.cells()).map(|(symbol, _)| symbol).collect();
    symbols.sort_unstable_by_key(|symbol| (symbol.nonterminal().is_some(), *symbol));
    symbols.dedup();
    symbols
}
