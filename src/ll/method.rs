//! LL(1) beside the four LR methods.

use std::fmt;

use crate::lr::Method;

/// A way of building a parsing table, top-down or bottom-up. The public [`Method`] is LR only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum AnyMethod {
    Ll1,
    Lr(Method),
}

impl AnyMethod {
    pub const ALL: [Self; 5] = [
        Self::Ll1,
        Self::Lr(Method::Lr0),
        Self::Lr(Method::Slr1),
        Self::Lr(Method::Lalr1),
        Self::Lr(Method::Lr1),
    ];

    pub fn lr(self) -> Option<Method> {
        match self {
            Self::Ll1 => None,
            Self::Lr(method) => Some(method),
        }
    }

    /// Its name in files and flags: `ll1`.
    pub fn key(self) -> &'static str {
        self.lr().map_or("ll1", Method::key)
    }

    /// Reads `ll1`, `LL(1)` or `ll`, and the LR methods likewise.
    pub fn named(name: &str) -> Option<Self> {
        let letters: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        match letters.to_ascii_lowercase().as_str() {
            "ll1" | "ll" => Some(Self::Ll1),
            other => Method::named(other).map(Self::Lr),
        }
    }
}

impl From<Method> for AnyMethod {
    fn from(method: Method) -> Self {
        Self::Lr(method)
    }
}

impl PartialEq<Method> for AnyMethod {
    fn eq(&self, method: &Method) -> bool {
        self.lr() == Some(*method)
    }
}

/// Its name in prose: `LL(1)`.
impl fmt::Display for AnyMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ll1 => f.write_str("LL(1)"),
            Self::Lr(method) => method.fmt(f),
        }
    }
}
