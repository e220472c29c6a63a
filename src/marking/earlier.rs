//! The student's own answers to other questions, from which later ones may follow.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::key::MethodKey;
use super::marks::{Cause, Ledger};
use super::matching::{Collection, Pairing};
use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol, Terminal, TerminalSet};
use crate::ll;
use crate::lr::{Method, StateId, Table};
use crate::notation::StateNames;

/// Nothing follows from an unanswered question, so it leaves nothing here.
#[derive(Debug, Default)]
pub(crate) struct Earlier {
    pub(super) firsts: Option<OwnSets>,
    pub(super) follows: Option<OwnSets>,
    pub(super) automata: Vec<OwnAutomaton>,
    pub(super) tables: Vec<OwnTable>,
    pub(super) ll_table: Option<OwnLlTable>,
    /// The items that a listing of all items left out.
    pub unlisted: Vec<(Item, Cause)>,
    /// What the student adds to every rule's number.
    pub rule_offset: i64,
    pub(super) ledger: Ledger,
    /// How much of the student's budget of work for this grammar is used up.
    pub(super) work_spent: Cell<usize>,
}

/// FIRST or FOLLOW as the student has them. A set that was not answered is the key's.
#[derive(Clone, Debug)]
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
    /// By the key's states, for those that the student lacks.
    by_missing_state: FxHashMap<StateId, Cause>,
    first: Option<Cause>,
}

#[derive(Debug)]
pub(crate) struct OwnAutomaton {
    pub method: Method,
    pub names: StateNames,
    /// What feedback has called each of the key's states. Empty if there was none.
    pub key_names: Vec<String>,
    pub collection: Collection,
    pub pairing: Pairing,
    pub blame: Blame,
}

#[derive(Clone, Debug)]
pub(crate) struct OwnTable {
    pub method: Method,
    pub names: StateNames,
    /// What feedback has called each of the key's states. Empty if there was none.
    pub key_names: Vec<String>,
    pub table: Table,
    pub pairing: Pairing,
    pub blame: Blame,
    /// Whether the student wrote it. If not, it is what their automaton and their FOLLOW sets imply.
    pub is_written: bool,
    /// A mistake of writing the state's number in a reduction. `table` holds the rules that were meant.
    pub reduces_by_state: Option<Cause>,
}

/// An LL(1) table that the student wrote, or that their FIRST and FOLLOW sets imply.
#[derive(Clone, Debug)]
pub(super) struct OwnLlTable {
    pub table: ll::Table,
    /// The mistake behind each cell that differs from the key's.
    pub blame: FxHashMap<(Nonterminal, Terminal), Cause>,
    pub is_written: bool,
}

impl OwnSets {
    /// The mistakes about one member of one set.
    pub fn causes(&self, of: Nonterminal, member: Option<Terminal>) -> impl Iterator<Item = Cause> {
        self.blame.iter().filter(move |blamed| (blamed.0, blamed.1) == (of, member)).map(|blamed| blamed.2)
    }

    pub fn terminals(&self) -> Vec<TerminalSet> {
        self.sets.iter().map(|set| set.terminals.clone()).collect()
    }

    /// The sets as later questions see them, once `question` is marked.
    pub fn handed_on(mut self, question: usize) -> Self {
        for (.., cause) in &mut self.blame {
            if let Cause::Here(mistake) = *cause {
                *cause = Cause::Earlier { question, mistake };
            }
        }
        self
    }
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

    pub fn add_missing_state(&mut self, key: StateId, cause: Cause) {
        self.by_missing_state.entry(key).or_insert(cause);
    }

    pub fn missing_state(&self, key: StateId) -> Option<Cause> {
        self.by_missing_state.get(&key).copied()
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
    pub fn implied_table(&self, key: &MethodKey) -> Option<OwnTable> {
        self.implied_by(key, self.automaton(key.method))
    }

    /// The student's table for the method, or else the one that their automaton implies.
    pub(super) fn table_or_implied(&self, key: &MethodKey) -> Option<Cow<'_, OwnTable>> {
        let implied = || self.automaton(key.method).and_then(|_| self.implied_table(key)).map(Cow::Owned);
        self.table(key.method).map(Cow::Borrowed).or_else(implied)
    }

    /// As `implied_table`, with the key's automaton unless `automaton` is the student's.
    pub(super) fn implied_by(&self, key: &MethodKey, automaton: Option<&OwnAutomaton>) -> Option<OwnTable> {
        let (grammar, method) = (&*key.grammar, key.method);
        let own_follows =
            self.follows.as_ref().filter(|follows| method == Method::Slr1 && !follows.blame.is_empty());
        let follows = own_follows.map(OwnSets::terminals);
        let follows = follows.as_deref().unwrap_or(grammar.follows());
        let (collection, names, pairing, mut blame) = match automaton {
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
        Some(OwnTable {
            method,
            names,
            key_names: automaton.map(|own| own.key_names.clone()).unwrap_or_default(),
            table: collection.table(grammar, method, follows),
            pairing,
            blame,
            is_written: false,
            reduces_by_state: None,
        })
    }

    /// What the answers so far call a state of the key.
    pub(super) fn names_of(&self, method: Method, state: StateId) -> impl Iterator<Item = &str> {
        self.answers_with_states(method).filter_map(move |(names, pairing, key_names)| {
            let written = pairing.own_of(state).map(|own| names.name(own));
            written.or_else(|| key_names.get(state.index()).map(String::as_str))
        })
    }

    /// Whether any answer so far has a state of this name.
    pub(super) fn uses_name(&self, method: Method, name: &str) -> bool {
        let mut answers = self.answers_with_states(method);
        answers.any(|(names, ..)| names.find(name).is_some())
    }

    fn answers_with_states(
        &self,
        method: Method,
    ) -> impl Iterator<Item = (&StateNames, &Pairing, &[String])> {
        let table = self.table(method).map(|own| (&own.names, &own.pairing, &own.key_names[..]));
        table
            .into_iter()
            .chain(self.automaton(method).map(|own| (&own.names, &own.pairing, &own.key_names[..])))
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
