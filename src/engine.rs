//! A read-only view of the LR engine, by names and numbers.
//!
//! ```
//! use grade::Method;
//! use grade::engine::{Action, Engine, Outcome};
//!
//! let engine = Engine::new("S -> B B \n B -> a B | b", Method::Lalr1)?;
//! assert_eq!(engine.states().len(), 7);
//! assert_eq!(engine.first("S"), Some(vec!["a", "b"]));
//!
//! let start = engine.states().next().unwrap();
//! assert_eq!(start.items[0].core, "S' -> . S");
//! assert_eq!(start.cells["a"], [Action::Shift(3)]);
//! assert!(engine.conflicts().is_empty());
//! assert_eq!(engine.parse("b a b")?.outcome, Outcome::Accepted);
//! # Ok::<(), grade::Error>(())
//! ```

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::document::{Error, Fault, Limits, Place};
use crate::grammar::{Conventions, Grammar, Nonterminal, Symbol, TerminalSet};
pub use crate::lr::Outcome;
use crate::lr::{self, Automaton, Method, Parser, StateId, Table};
use crate::notation::{build_grammar, print, read_rules, read_yacc, split_words};

/// A grammar with the automaton and the table of one method.
///
/// The start rule `S' -> S` is rule 0, and states are numbered from 0, breadth first.
#[derive(Clone, Debug)]
pub struct Engine {
    grammar: Grammar,
    automaton: Automaton,
    method: Method,
    /// Built on first use: it is most of the work on a large grammar.
    table: OnceLock<Table>,
}

/// A state of the automaton, with its row of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The kernel, then the rest of the closure.
    pub items: Vec<Item>,
    /// The state that each symbol leads to.
    pub transitions: BTreeMap<String, usize>,
    /// The cells that are not errors, once precedence has been applied.
    pub cells: BTreeMap<String, Vec<Action>>,
}

/// A rule with a dot in its body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The rule's index in [`Engine::rules`].
    pub rule: usize,
    /// How many symbols stand before the dot.
    pub dot: usize,
    /// `B -> a . B`.
    pub core: String,
    /// None with LR(0) and SLR(1).
    pub lookaheads: Vec<String>,
}

/// An entry in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Read the terminal and go to this state.
    Shift(usize),
    /// Go to this state after a reduction.
    Goto(usize),
    /// The input is a sentence.
    Accept,
    /// Reduce by the rule at this index in [`Engine::rules`].
    Reduce(usize),
}

/// A cell with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cell's row.
    pub state: usize,
    /// The cell's column.
    pub lookahead: String,
    /// The one that the parser takes comes first.
    pub actions: Vec<Action>,
}

/// A run of the parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parse {
    /// Every configuration, in order.
    pub steps: Vec<Step>,
    /// How it ended.
    pub outcome: Outcome,
}

/// A configuration of the parser, and what it does there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The stack's states, bottom first.
    pub states: Vec<usize>,
    /// The stack's symbols, bottom first.
    pub symbols: Vec<String>,
    /// How many tokens have been read.
    pub position: usize,
    /// `None` is an error.
    pub action: Option<Action>,
}

impl Engine {
    /// Reads rules written as under `grammar` in an exercise.
    ///
    /// # Errors
    /// Every faulty line, or an automaton of more than 20,000 states.
    pub fn new(rules: &str, method: Method) -> Result<Self, Error> {
        let (origin, conventions) = (Place::on_line(1), Conventions::default());
        let rules = read_rules(rules, origin)?;
        Self::of(build_grammar(&rules, origin, &conventions, &conventions, &[])?, method)
    }

    /// Reads the rules and the precedence of a yacc or Bison file. The end marker is `$end`.
    ///
    /// # Errors
    /// As for [`Engine::new`].
    pub fn from_yacc(text: &str, method: Method) -> Result<Self, Error> {
        Self::of(read_yacc(text)?.0, method)
    }

    fn of(grammar: Grammar, method: Method) -> Result<Self, Error> {
        let limit = Limits::default().key_states;
        let automaton = Automaton::build(&grammar, method, limit).map_err(|_| {
            let cause = format!("the {method} automaton has more than {limit} states");
            Fault::new(Place::default(), cause, "use a smaller grammar or a weaker method")
        })?;
        Ok(Self { grammar, automaton, method, table: OnceLock::new() })
    }

    fn table(&self) -> &Table {
        self.table.get_or_init(|| Table::build(&self.grammar, &self.automaton, self.method))
    }

    /// The rules of the augmented grammar, as `B -> a B`.
    pub fn rules(&self) -> Vec<String> {
        self.grammar.rules().map(|rule| print::rule(&self.grammar, rule)).collect()
    }

    /// FIRST of a nonterminal, with `ε` last if it is nullable. `None` for any other name.
    pub fn first(&self, nonterminal: &str) -> Option<Vec<&str>> {
        let first = &self.grammar.firsts()[self.nonterminal(nonterminal)?.index()];
        Some(self.names(&first.terminals).chain(first.nullable.then_some(print::EPSILON)).collect())
    }

    /// FOLLOW of a nonterminal. `None` for any other name.
    pub fn follow(&self, nonterminal: &str) -> Option<Vec<&str>> {
        Some(self.names(&self.grammar.follows()[self.nonterminal(nonterminal)?.index()]).collect())
    }

    /// The states in the order of their numbers.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> {
        self.automaton.states().map(|state| self.state(state))
    }

    /// The conflicts that precedence does not settle.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let view = |conflict: lr::Conflict| Conflict {
            state: conflict.state.index(),
            lookahead: self.grammar.name(conflict.lookahead).to_owned(),
            actions: conflict.actions.iter().map(|&action| Action::of(action, true)).collect(),
        };
        self.automaton.conflicts(&self.grammar, self.method).into_iter().map(view).collect()
    }

    /// Parses terminals separated by spaces, without the end marker, for at most 2,000 steps. At a
    /// conflict the parser shifts, or else reduces by the earliest rule.
    ///
    /// # Errors
    /// A word that is no terminal of the grammar.
    pub fn parse(&self, input: &str) -> Result<Parse, Error> {
        let grammar = &self.grammar;
        let terminal = |name: &str| {
            let found =
                grammar.terminals().find(|&each| each != grammar.end_marker() && grammar.name(each) == name);
            let fix = "separate the terminals by spaces, and leave out the end marker";
            found.ok_or_else(|| Fault::new(Place::default(), format!("`{name}` is not a terminal"), fix))
        };
        let input: Vec<_> =
            split_words(input).iter().map(|word| terminal(word.text)).collect::<Result<_, _>>()?;
        let trace =
            Parser::new(grammar, self.table(), StateId::START).trace(&input, Limits::default().trace_steps);
        let view = |step: &lr::Step| Step {
            states: step.states.iter().map(|state| state.index()).collect(),
            symbols: step.symbols.iter().map(|&symbol| grammar.name(symbol).to_owned()).collect(),
            position: step.position,
            action: step.action.map(|action| Action::of(action, true)),
        };
        Ok(Parse { steps: trace.steps.iter().map(view).collect(), outcome: trace.outcome })
    }

    fn state(&self, state: StateId) -> State {
        let grammar = &self.grammar;
        let name = |symbol: Symbol| grammar.name(symbol).to_owned();
        let item = |(item, lookaheads)| Item {
            rule: grammar.rule_of(item).index(),
            dot: grammar.dot(item),
            core: print::core(grammar, item),
            lookaheads: self.names(lookaheads).map(str::to_owned).collect(),
        };
        let cell = |(symbol, cell): (Symbol, &[lr::Action])| {
            (
                name(symbol),
                cell.iter().map(|&action| Action::of(action, symbol.terminal().is_some())).collect(),
            )
        };
        let (items, transitions) = (self.automaton.items(grammar, state), self.automaton.transitions(state));
        State {
            items: items.kernel_first(grammar).map(item).collect(),
            transitions: transitions.map(|(symbol, target)| (name(symbol), target.index())).collect(),
            cells: self.table().rows[state.index()].cells().map(cell).collect(),
        }
    }

    fn nonterminal(&self, name: &str) -> Option<Nonterminal> {
        self.grammar.nonterminals().find(|&nonterminal| self.grammar.name(nonterminal) == name)
    }

    fn names<'a>(&'a self, set: &TerminalSet) -> impl Iterator<Item = &'a str> {
        set.iter().map(|terminal| self.grammar.name(terminal))
    }
}

impl Action {
    fn of(action: lr::Action, on_terminal: bool) -> Self {
        match action {
            lr::Action::Shift(target) if on_terminal => Self::Shift(target.index()),
            lr::Action::Shift(target) => Self::Goto(target.index()),
            lr::Action::Accept => Self::Accept,
            lr::Action::Reduce(rule) => Self::Reduce(rule.index()),
        }
    }
}
