//! The predictive parsing table, whose cells are sets of rules.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::grammar::{First, Grammar, Nonterminal, RuleId, Terminal, TerminalSet};

/// Only the cells that hold a rule are stored, each sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table(BTreeMap<(Nonterminal, Terminal), SmallVec<[RuleId; 2]>>);

/// Why a rule `A -> α` stands in a terminal's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    /// The terminal is in FIRST(α).
    First,
    /// α is nullable, and the terminal is in FOLLOW(A).
    Follow,
}

impl Ground {
    /// `None` when the rule does not belong in that column. Where both grounds hold, this is `First`.
    pub fn of(grammar: &Grammar, rule: RuleId, lookahead: Terminal) -> Option<Self> {
        let first = grammar.first_of_rest(grammar.item(rule, 0));
        if first.terminals.contains(lookahead) {
            return Some(Self::First);
        }
        let follow = &grammar.follows()[grammar.rule(rule).head.index()];
        (first.nullable && follow.contains(lookahead)).then_some(Self::Follow)
    }
}

/// The nonterminals that have a row: all but an added start symbol.
pub(crate) fn rows(grammar: &Grammar) -> impl ExactSizeIterator<Item = Nonterminal> + Clone + use<> {
    grammar.nonterminals().skip(grammar.written_start().index())
}

/// How many rules stand in the table's cells, found without building it.
pub(crate) fn entries(grammar: &Grammar) -> usize {
    let rules = rows(grammar).flat_map(|row| grammar.rules_of(row));
    rules.map(|&rule| columns(grammar, rule, grammar.firsts(), grammar.follows()).len()).sum()
}

/// `A -> α` goes under FIRST(α), and under FOLLOW(A) too when α is nullable.
pub(super) fn columns(
    grammar: &Grammar,
    rule: RuleId,
    firsts: &[First],
    follows: &[TerminalSet],
) -> TerminalSet {
    let rule = grammar.rule(rule);
    let mut first = First::of(&rule.body, firsts);
    if first.nullable {
        first.terminals.absorb(&follows[rule.head.index()]);
    }
    first.terminals
}

impl Table {
    pub fn build(grammar: &Grammar) -> Self {
        Self::with_sets(grammar, grammar.firsts(), grammar.follows())
    }

    /// The table as it would be if FIRST and FOLLOW of the nonterminals, by index, were these.
    pub fn with_sets(grammar: &Grammar, firsts: &[First], follows: &[TerminalSet]) -> Self {
        let mut table = Self::default();
        for row in rows(grammar) {
            for &rule in grammar.rules_of(row) {
                let columns = columns(grammar, rule, firsts, follows);
                columns.iter().for_each(|lookahead| table.insert(row, lookahead, rule));
            }
        }
        table
    }

    fn insert(&mut self, row: Nonterminal, lookahead: Terminal, rule: RuleId) {
        let cell = self.0.entry((row, lookahead)).or_default();
        if let Err(at) = cell.binary_search(&rule) {
            cell.insert(at, rule);
        }
    }

    /// The cell's rules in order. None is an error, and more than one is a conflict.
    pub fn cell(&self, row: Nonterminal, lookahead: Terminal) -> &[RuleId] {
        self.0.get(&(row, lookahead)).map_or(&[], |cell| cell)
    }

    /// The cells that hold a rule, row by row.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = (Nonterminal, Terminal, &[RuleId])> + Clone {
        self.0.iter().map(|(&(row, lookahead), cell)| (row, lookahead, cell.as_slice()))
    }

    /// The rule that a parser takes: at a conflict, the earliest.
    pub fn rule(&self, row: Nonterminal, lookahead: Terminal) -> Option<RuleId> {
        self.cell(row, lookahead).first().copied()
    }
}

/// Any rule may stand in any row, as it may in a student's table.
impl FromIterator<(Nonterminal, Terminal, RuleId)> for Table {
    fn from_iter<I: IntoIterator<Item = (Nonterminal, Terminal, RuleId)>>(entries: I) -> Self {
        let mut table = Self::default();
        entries.into_iter().for_each(|(row, lookahead, rule)| table.insert(row, lookahead, rule));
        table
    }
}
