//! Precedence and associativity, as in yacc.

use std::cmp::Ordering;

use super::{Grammar, RuleId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
}

/// Names that bind equally tightly. Later levels bind tighter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    /// `None` is Bison's `%precedence`: a tie stays a conflict.
    pub associativity: Option<Associativity>,
    pub names: Vec<String>,
}

/// How precedence settles a shift/reduce conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shift,
    Reduce,
    Error,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Precedence {
    pub levels: Vec<Level>,
    pub of_terminal: Vec<Option<usize>>,
}

impl Grammar {
    /// The declared levels, loosest first.
    pub fn precedence_levels(&self) -> &[Level] {
        &self.precedence.levels
    }

    /// The rule's level, as an index into [`Self::precedence_levels`].
    pub fn level_of(&self, rule: RuleId) -> Option<usize> {
        self.rule(rule).precedence
    }

    /// `None` when the rule or the terminal has no precedence, so that the conflict stays.
    pub fn settle(&self, rule: RuleId, lookahead: Terminal) -> Option<Verdict> {
        let of_rule = self.level_of(rule)?;
        let of_terminal = self.precedence.of_terminal[lookahead.index()]?;
        Some(match of_rule.cmp(&of_terminal) {
            Ordering::Less => Verdict::Shift,
            Ordering::Greater => Verdict::Reduce,
            Ordering::Equal => match self.precedence.levels[of_rule].associativity? {
                Associativity::Left => Verdict::Reduce,
                Associativity::Right => Verdict::Shift,
                Associativity::Nonassoc => Verdict::Error,
            },
        })
    }
}
