//! The automata of one grammar, each built when it is first asked for.

use std::sync::OnceLock;

use super::{Automaton, Conflict, Method, TooManyStates};
use crate::grammar::Grammar;

pub(crate) struct Automata<'g> {
    pub grammar: &'g Grammar,
    pub max_states: usize,
    built: [OnceLock<Result<Automaton, TooManyStates>>; Method::ALL.len()],
}

impl<'g> Automata<'g> {
    pub fn new(grammar: &'g Grammar, max_states: usize) -> Self {
        Self { grammar, max_states, built: Default::default() }
    }

    pub fn get(&self, method: Method) -> Result<&Automaton, TooManyStates> {
        let build = || Automaton::build(self.grammar, method, self.max_states);
        self.built[method.of_automaton() as usize].get_or_init(build).as_ref().map_err(|&error| error)
    }

    /// The weakest method without conflicts, leaving precedence aside. `None` when even LR(1) has one.
    pub fn class(&self) -> Result<Option<Method>, TooManyStates> {
        for method in Method::ALL {
            if self.get(method)?.raw_conflicts(self.grammar, method).next().is_none() {
                return Ok(Some(method));
            }
        }
        Ok(None)
    }

    /// The weakest method that is rid of one of `method`'s conflicts.
    pub fn removed_by(&self, method: Method, conflict: &Conflict) -> Option<Method> {
        self.get(method).ok()?.removed_by(self.grammar, method, conflict, |stronger| self.get(stronger).ok())
    }
}
