//! Cells with more than one rule, and what in the grammar causes them.

use super::table::{Ground, Table, columns, rows};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal, TerminalSet};

/// A cell with more than one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub nonterminal: Nonterminal,
    pub lookahead: Terminal,
    pub rules: Vec<RuleId>,
}

/// The sets that put the rules into one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictKind {
    /// Two right sides can start with the lookahead.
    FirstFirst,
    /// One right side can start with it. Another is nullable, and the lookahead can follow the head.
    FirstFollow,
    /// Two right sides are nullable, and the lookahead can follow the head.
    FollowFollow,
}

/// A cause that a textbook's rewriting removes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The rules of a derivation `A =>+ A α`. The first of them is in the cell.
    LeftRecursion(Vec<RuleId>),
    /// The symbols that two of the cell's right sides start with.
    CommonPrefix(Vec<Symbol>),
}

impl ConflictKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::FollowFollow => "FOLLOW/FOLLOW",
        }
    }
}

impl Conflict {
    /// The cell's rules that stand there on `ground`.
    pub fn rules_on(&self, grammar: &Grammar, ground: Ground) -> impl Iterator<Item = RuleId> {
        let rules = self.rules.iter().copied();
        rules.filter(move |&rule| Ground::of(grammar, rule, self.lookahead) == Some(ground))
    }

    pub fn kind(&self, grammar: &Grammar) -> ConflictKind {
        match self.rules_on(grammar, Ground::First).count() {
            0 => ConflictKind::FollowFollow,
            1 => ConflictKind::FirstFollow,
            _ => ConflictKind::FirstFirst,
        }
    }

    /// `None` when the sets overlap for some deeper reason, such as an ambiguity.
    pub fn cause(&self, grammar: &Grammar) -> Option<Cause> {
        let recursion = self.rules.iter().find_map(|&rule| grammar.left_recursion(rule));
        recursion.map(Cause::LeftRecursion).or_else(|| self.common_prefix(grammar).map(Cause::CommonPrefix))
    }

    /// The longest one. Once the right sides are sorted, it lies between two neighbours.
    fn common_prefix(&self, grammar: &Grammar) -> Option<Vec<Symbol>> {
        let mut bodies: Vec<&[Symbol]> = self.rules.iter().map(|&rule| &*grammar.rule(rule).body).collect();
        bodies.sort_unstable();
        let shared = bodies.windows(2).map(|pair| {
            let length = pair[0].iter().zip(pair[1]).take_while(|(one, other)| one == other).count();
            &pair[0][..length]
        });
        shared.filter(|prefix| !prefix.is_empty()).max_by_key(|prefix| prefix.len()).map(<[Symbol]>::to_vec)
    }
}

/// The conflicts of the grammar's table, row by row, found without building it.
pub(crate) fn conflicts(grammar: &Grammar) -> impl Iterator<Item = Conflict> {
    rows(grammar).flat_map(move |nonterminal| {
        let rules = grammar.rules_of(nonterminal);
        let (mut taken, mut contested) = (TerminalSet::default(), TerminalSet::default());
        for &rule in rules {
            let columns = columns(grammar, rule, grammar.firsts(), grammar.follows());
            contested.absorb(&taken.intersection(&columns));
            taken.absorb(&columns);
        }
        contested.iter().collect::<Vec<_>>().into_iter().map(move |lookahead| {
            let rules = rules.iter().copied().filter(|&rule| Ground::of(grammar, rule, lookahead).is_some());
            Conflict { nonterminal, lookahead, rules: rules.collect() }
        })
    })
}

pub(crate) fn is_ll1(grammar: &Grammar) -> bool {
    conflicts(grammar).next().is_none()
}

impl Table {
    /// Row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let contested = self.cells().filter(|(_, _, rules)| rules.len() > 1);
        contested.map(|(nonterminal, lookahead, rules)| Conflict {
            nonterminal,
            lookahead,
            rules: rules.into(),
        })
    }
}
