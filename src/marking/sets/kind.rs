//! FIRST and FOLLOW as one kind of set: terminals, and perhaps ε.

use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol, Terminal, TerminalSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    First,
    Follow,
}

/// A terminal, or `None` for ε.
pub(super) type Member = Option<Terminal>;

pub(super) fn holds(set: &First, member: Member) -> bool {
    member.map_or(set.nullable, |terminal| set.terminals.contains(terminal))
}

pub(super) fn members(set: &First) -> impl Iterator<Item = Member> {
    set.terminals.iter().map(Some).chain(set.nullable.then_some(None))
}

pub(super) fn without_epsilon(terminals: TerminalSet) -> First {
    First { terminals, nullable: false }
}

impl SetKind {
    pub fn name(self) -> &'static str {
        if self == Self::First { "FIRST" } else { "FOLLOW" }
    }

    /// The set as the course writes it. Only FIRST is asked of anything but one nonterminal.
    pub(super) fn shown_set(self, grammar: &Grammar, of: &[Symbol]) -> First {
        match (self, of) {
            (Self::Follow, &[Symbol::Nonterminal(of)]) => without_epsilon(grammar.shown_follow(of)),
            _ => grammar.shown_first(of),
        }
    }

    /// The set with the ε or the end marker that a course may leave out, and that tables are built from.
    pub(super) fn true_set(self, grammar: &Grammar, of: &[Symbol]) -> First {
        match (self, of) {
            (Self::Follow, &[Symbol::Nonterminal(of)]) => {
                without_epsilon(grammar.follows()[of.index()].clone())
            }
            _ => First::of(of, grammar.firsts()),
        }
    }

    /// The strings of symbols whose FIRST goes into the set of `of`: its bodies, or what stands after it.
    pub(super) fn suppliers(self, grammar: &Grammar, of: Nonterminal) -> Vec<Item> {
        match self {
            Self::First => grammar.rules_of(of).iter().map(|&rule| grammar.item(rule, 0)).collect(),
            Self::Follow => {
                grammar.items().filter(|&item| grammar.before_dot(item) == Some(of.into())).collect()
            }
        }
    }
}
