//! Why a cell has a conflict, and whether a stronger method is rid of it.

use rustc_hash::FxHashSet;

use super::table::reduce_columns;
use super::{Action, Automaton, Conflict, Example, Examples, ItemSet, Method, StateId};
use crate::grammar::{Grammar, RuleId, Symbol};

/// A conflict, explained.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// A shortest viable prefix that leads to the state.
    pub prefix: Vec<Symbol>,
    pub sides: Vec<Side>,
}

/// One of the clashing actions.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub action: Action,
    /// The items that call for it.
    pub items: ItemSet,
    /// A sentence for which it is the right move. An action that only a weak method adds has none.
    pub example: Option<Example>,
}

impl Action {
    /// The rule whose complete item calls for the action.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Shift(_) => None,
            Self::Accept => Some(RuleId::new(0)),
            Self::Reduce(rule) => Some(rule),
        }
    }
}

impl Automaton {
    pub fn explain(&self, grammar: &Grammar, examples: &Examples, conflict: &Conflict) -> Explanation {
        let items = self.items(grammar, conflict.state);
        let lookahead = conflict.lookahead.into();
        let side = |&action: &Action| Side {
            action,
            items: items.filtered(|item| match action.rule() {
                Some(rule) => item == grammar.complete_item(rule),
                None => grammar.after_dot(item) == Some(lookahead),
            }),
            example: examples.of_action(grammar, self, conflict.state, lookahead, action),
        };
        Explanation {
            prefix: examples.prefix(self, conflict.state),
            sides: conflict.actions.iter().map(side).collect(),
        }
    }

    /// The weakest method beyond `method` under which no two of the conflict's actions meet in a cell,
    /// leaving precedence aside. `automaton_of` is asked for one method at a time, and may have none.
    pub fn removed_by<'a>(
        &self,
        grammar: &Grammar,
        method: Method,
        conflict: &Conflict,
        mut automaton_of: impl FnMut(Method) -> Option<&'a Automaton>,
    ) -> Option<Method> {
        Method::ALL.into_iter().filter(|&stronger| stronger > method).find(|&stronger| {
            automaton_of(stronger).is_some_and(|other| {
                let is_kept = |state: StateId, action: Action| match action.rule() {
                    None => other.goto(state, conflict.lookahead.into()).is_some(),
                    Some(rule) => other.reductions(state).any(|(reduced, lookaheads)| {
                        reduced == rule
                            && reduce_columns(grammar, stronger, grammar.follows(), rule, lookaheads)
                                .contains(conflict.lookahead)
                    }),
                };
                let kept = |state| conflict.actions.iter().filter(|&&action| is_kept(state, action)).count();
                self.counterparts(conflict.state, other).all(|state| kept(state) < 2)
            })
        })
    }

    /// The states of `other` that some prefix leads to which leads to `state` here.
    fn counterparts(&self, state: StateId, other: &Self) -> impl Iterator<Item = StateId> {
        let mut pending = vec![(StateId::START, StateId::START)];
        let mut pairs = FxHashSet::from_iter(pending.clone());
        while let Some((here, there)) = pending.pop() {
            let moves = other.transitions(there);
            let moves = moves.filter_map(|(symbol, target)| Some((self.goto(here, symbol)?, target)));
            pending.extend(moves.filter(|&pair| pairs.insert(pair)));
        }
        pairs.into_iter().filter(move |&(here, _)| here == state).map(|(_, there)| there)
    }
}
