//! The marking of trees, derivations, verdicts on sentences, and grammars that students write.

/// What is wrong, with everything that its wording needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// The language has the sentence, and the student's grammar does not derive it.
    MissingSentence { sentence: String },
}

/// What the verdict on a grammar's language rests on.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    Proved,
    Refuted,
}

impl Evidence {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
        }
    }
}
