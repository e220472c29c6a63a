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

    /// Its name in files and flags: `lalr1`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr1 => "slr1",
            Self::Lalr1 => "lalr1",
            Self::Lr1 => "lr1",
        }
    }

    /// Reads `lalr1`, `LALR(1)` or `lalr`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        match name.to_ascii_lowercase().as_str() {
            "lr0" => Some(Self::Lr0),
            "slr1" | "slr" => Some(Self::Slr1),
            "lalr1" | "lalr" => Some(Self::Lalr1),
            "lr1" | "clr1" | "clr" | "canonicallr1" => Some(Self::Lr1),
            _ => None,
        }
    }
}

/// Its name in prose: `LALR(1)`.
impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}
