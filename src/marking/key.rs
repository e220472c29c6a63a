//! The reference answers of one exercise. Each part is built once, when first needed, and is then
//! shared by a whole class.

use std::sync::{Arc, OnceLock};

use super::Collection;
use super::matching::Graph;
use super::misconception::Simulated;
use super::witness::Inputs;
use crate::document::Limits;
use crate::grammar::Grammar;
use crate::lr::{Automaton, Conflict, Examples, ItemSet, Method, StateId, Table, TooManyStates};
use crate::notation::{Lexicon, Words, explain_conflict};

#[derive(Debug)]
pub(crate) struct Key {
    pub lexicon: Lexicon,
    pub limits: Limits,
    grammar: Arc<Grammar>,
    methods: [OnceLock<Result<Arc<MethodKey>, TooManyStates>>; 4],
}

/// One method's automaton and table.
#[derive(Debug)]
pub(crate) struct MethodKey {
    pub method: Method,
    pub grammar: Arc<Grammar>,
    pub automaton: Automaton,
    items: Vec<OnceLock<ItemSet>>,
    table: OnceLock<Table>,
    collection: OnceLock<Collection>,
    examples: OnceLock<Examples>,
    automaton_graph: OnceLock<Graph>,
    table_graph: OnceLock<Graph>,
    pub(super) witness_inputs: Inputs,
    pub(super) simulated_automata: OnceLock<Vec<Simulated>>,
    pub(super) simulated_tables: OnceLock<Vec<Simulated>>,
}

impl Key {
    pub fn new(grammar: Grammar, words: Words, limits: Limits) -> Self {
        let grammar = Arc::new(grammar);
        Self {
            lexicon: Lexicon::new(Arc::clone(&grammar), words),
            limits,
            grammar,
            methods: Default::default(),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn method(&self, method: Method) -> Result<&Arc<MethodKey>, TooManyStates> {
        let build = || {
            let automaton = Automaton::build(&self.grammar, method, self.limits.key_states)?;
            Ok(Arc::new(MethodKey {
                method,
                grammar: Arc::clone(&self.grammar),
                items: vec![OnceLock::new(); automaton.states().len()],
                automaton,
                table: OnceLock::new(),
                collection: OnceLock::new(),
                examples: OnceLock::new(),
                automaton_graph: OnceLock::new(),
                table_graph: OnceLock::new(),
                witness_inputs: Inputs::default(),
                simulated_automata: OnceLock::new(),
                simulated_tables: OnceLock::new(),
            }))
        };
        self.methods[method as usize].get_or_init(build).as_ref().map_err(|&error| error)
    }

    /// The conflict in words, with the method that would remove it. `name` names `own`'s states.
    pub fn explain(&self, own: &MethodKey, conflict: &Conflict, name: &dyn Fn(StateId) -> String) -> String {
        let automaton_of = |method: Method| self.method(method).ok().map(|key| &key.automaton);
        let removed_by = own.automaton.removed_by(&self.grammar, own.method, conflict, automaton_of);
        explain_conflict(
            &self.grammar,
            &own.automaton,
            own.examples(),
            own.method,
            conflict,
            removed_by,
            name,
        )
    }
}

impl MethodKey {
    pub fn state_count(&self) -> usize {
        self.items.len()
    }

    pub fn items(&self, state: StateId) -> &ItemSet {
        self.items[state.index()].get_or_init(|| self.automaton.items(&self.grammar, state))
    }

    pub fn table(&self) -> &Table {
        self.table.get_or_init(|| Table::build(&self.grammar, &self.automaton, self.method))
    }

    pub fn collection(&self) -> &Collection {
        self.collection.get_or_init(|| Collection::of(&self.automaton, |state| self.items(state).clone()))
    }

    pub fn examples(&self) -> &Examples {
        self.examples.get_or_init(|| Examples::new(&self.grammar, &self.automaton))
    }

    pub(super) fn automaton_graph(&self) -> &Graph {
        self.automaton_graph.get_or_init(|| self.collection().graph())
    }

    pub(super) fn table_graph(&self) -> &Graph {
        self.table_graph.get_or_init(|| Graph::of_table(&self.grammar, self.table()))
    }
}
