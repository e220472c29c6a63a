//! Typed indices for symbols and rules.

/// Declares a dense index, so that a rule's number can never be taken for a state's.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

index_type!(
    /// A symbol with no rule, or the end marker.
    Terminal
);
index_type!(
    /// A symbol that heads a rule.
    Nonterminal
);
index_type!(
    /// A rule's place in the augmented grammar, which need not be its printed number.
    RuleId
);

/// Ordered as the key explores them: nonterminals, then terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Nonterminal(Nonterminal),
    Terminal(Terminal),
}

impl Symbol {
    /// Its index among the symbols of its own kind.
    pub fn index(self) -> usize {
        match self {
            Self::Nonterminal(nonterminal) => nonterminal.index(),
            Self::Terminal(terminal) => terminal.index(),
        }
    }

    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}
