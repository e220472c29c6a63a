//! What a question may ask of a grammar besides its language.

use crate::ll::AnyMethod;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    NoLeftRecursion,
    LeftFactored,
    NoEpsilon,
    /// The method's table has no conflict.
    Table(AnyMethod),
    Unambiguous,
    Precedence,
}

impl Requirement {
    pub fn all() -> impl Iterator<Item = Self> {
        let shapes = [Self::NoLeftRecursion, Self::LeftFactored, Self::NoEpsilon];
        shapes.into_iter().chain(AnyMethod::ALL.map(Self::Table)).chain([Self::Unambiguous, Self::Precedence])
    }

    /// Its name in exercises and reports.
    pub fn key(self) -> &'static str {
        match self {
            Self::NoLeftRecursion => "no-left-recursion",
            Self::LeftFactored => "left-factored",
            Self::NoEpsilon => "no-epsilon",
            Self::Table(method) => method.key(),
            Self::Unambiguous => "unambiguous",
            Self::Precedence => "precedence",
        }
    }
}
