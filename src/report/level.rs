//! The feedback level.

/// How much a report tells the student, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feedback {
    Score,
    /// Also where each mistake is and which rule to revisit, but none of the key's values.
    Hints,
    Full,
}
