//! The four ways of building an LR table.

/// A way of building an LR table, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): reduce on every terminal.
    Lr0,
    /// SLR(1): reduce on FOLLOW.
    Slr1,
    /// LALR(1): LR(1) lookaheads on the LR(0) states.
    Lalr1,
    /// Canonical LR(1).
    Lr1,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// Whether its items carry lookaheads.
    pub(crate) fn has_lookaheads(self) -> bool {
        self >= Self::Lalr1
    }

    /// The method whose automaton it uses: SLR(1) has none of its own.
    pub(crate) fn of_automaton(self) -> Self {
        if self == Self::Slr1 { Self::Lr0 } else { self }
    }
}
