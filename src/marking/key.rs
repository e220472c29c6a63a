//! The reference answers of one exercise. Each part is built once, when first needed, and is then
//! shared by a whole class.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::marks::Misconception;
use super::matching::{Collection, Graph};
use crate::document::Limits;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::ll;
use crate::lr::{Automaton, Conflict, Examples, ItemSet, Method, StateId, Table, TooManyStates};
use crate::notation::{Lexicon, Words, explain_conflict};

#[derive(Debug)]
pub(crate) struct Key {
    pub lexicon: Lexicon,
    pub limits: Limits,
    grammar: Arc<Grammar>,
    methods: [OnceLock<Result<Arc<MethodKey>, TooManyStates>>; 4],
    ll_table: OnceLock<ll::Table>,
    /// For each cell of the LL(1) table, inputs that lead the parser to it.
    pub(super) ll_inputs: OnceLock<InputsByCell>,
}

type InputsByCell = FxHashMap<(Nonterminal, Terminal), Vec<Vec<Terminal>>>;

/// What a student with one misunderstanding would hand in.
#[derive(Debug)]
pub(super) struct Simulated<Answer> {
    pub misconception: Misconception,
    pub answer: Answer,
    pub graph: Graph,
    /// Its mistakes against the key.
    pub mistakes: usize,
}

/// The key's automaton as one question asks for it: with or without its edges, and its closure items.
#[derive(Debug, Default)]
pub(super) struct AskedAutomaton {
    pub graph: OnceLock<Graph>,
    pub simulated: OnceLock<Vec<Simulated<Collection>>>,
}

type Inputs = Arc<[Vec<Terminal>]>;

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
    table_graph: OnceLock<Graph>,
    /// For each cell that has been asked about, inputs that lead the parser to it.
    inputs: RwLock<FxHashMap<(StateId, Symbol), Inputs>>,
    /// By whether edges are asked for, and then closure items.
    pub(super) asked: [[AskedAutomaton; 2]; 2],
    pub(super) simulated_tables: OnceLock<Vec<Simulated<Table>>>,
}

impl Key {
    pub fn new(grammar: Grammar, words: Words, limits: Limits) -> Self {
        let grammar = Arc::new(grammar);
        Self {
            lexicon: Lexicon::new(Arc::clone(&grammar), words),
            limits,
            grammar,
            methods: Default::default(),
            ll_table: OnceLock::new(),
            ll_inputs: OnceLock::new(),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn shared_grammar(&self) -> Arc<Grammar> {
        Arc::clone(&self.grammar)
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
                table_graph: OnceLock::new(),
                inputs: RwLock::default(),
                asked: Default::default(),
                simulated_tables: OnceLock::new(),
            }))
        };
        self.methods[method as usize].get_or_init(build).as_ref().map_err(|&error| error)
    }

    pub fn ll_table(&self) -> &ll::Table {
        self.ll_table.get_or_init(|| ll::Table::build(&self.grammar))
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

    /// Short inputs that lead the parser to a cell: sentences that need it, and a prefix that arrives there.
    pub(super) fn inputs_to(&self, state: StateId, symbol: Symbol) -> Inputs {
        let cache = &self.inputs;
        if let Some(known) = cache.read().unwrap_or_else(PoisonError::into_inner).get(&(state, symbol)) {
            return Arc::clone(known);
        }
        let (grammar, examples) = (&*self.grammar, self.examples());
        let actions = self.table().cell(state, symbol).iter();
        let sentences =
            actions.filter_map(|&action| examples.of_action(grammar, &self.automaton, state, symbol, action));
        let arrival = symbol.terminal().zip(examples.of_state(grammar, &self.automaton, state)).map(
            |(terminal, example)| {
                let next = Some(terminal).filter(|&terminal| terminal != grammar.end_marker());
                example.input[..example.position].iter().copied().chain(next).collect()
            },
        );
        let inputs: Inputs = sentences.map(|example| example.input).chain(arrival).collect();
        cache.write().unwrap_or_else(PoisonError::into_inner).insert((state, symbol), Arc::clone(&inputs));
        inputs
    }

    pub(super) fn table_graph(&self) -> &Graph {
        self.table_graph.get_or_init(|| Graph::of_table(&self.grammar, self.table()))
    }
}
