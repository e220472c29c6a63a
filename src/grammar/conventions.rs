//! The points on which textbooks differ.

/// Where the start rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StartRule {
    /// `S' -> S` goes in front of the written rules.
    Added,
    /// The first written rule is the start rule.
    Given,
    /// The start state holds every rule of the start symbol.
    None,
}

/// The columns of an LR(0) table in which accept goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Lr0Accept {
    #[default]
    End,
    EveryColumn,
}

/// What one file says of the conventions. What it leaves open is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    pub start_rule: Option<StartRule>,
    pub start_symbol: Option<String>,
    pub first_rule: Option<u32>,
    pub end_marker: Option<String>,
    pub shift_end_marker: Option<bool>,
    pub lr0_accept: Option<Lr0Accept>,
    pub first_epsilon: Option<bool>,
    pub follow_end_marker: Option<bool>,
}

impl Conventions {
    /// These conventions, with the gaps filled from `defaults`.
    pub fn or(&self, defaults: &Self) -> Self {
        Self {
            start_rule: self.start_rule.or(defaults.start_rule),
            start_symbol: self.start_symbol.clone().or_else(|| defaults.start_symbol.clone()),
            first_rule: self.first_rule.or(defaults.first_rule),
            end_marker: self.end_marker.clone().or_else(|| defaults.end_marker.clone()),
            shift_end_marker: self.shift_end_marker.or(defaults.shift_end_marker),
            lr0_accept: self.lr0_accept.or(defaults.lr0_accept),
            first_epsilon: self.first_epsilon.or(defaults.first_epsilon),
            follow_end_marker: self.follow_end_marker.or(defaults.follow_end_marker),
        }
    }
}
