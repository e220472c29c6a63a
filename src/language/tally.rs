//! So many out of so many.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub part: usize,
    pub whole: usize,
}

impl Tally {
    /// How many of the `outcomes` hold.
    pub fn of(outcomes: impl IntoIterator<Item = bool>) -> Self {
        let count = |sum: Self, holds| Self { part: sum.part + usize::from(holds), whole: sum.whole + 1 };
        outcomes.into_iter().fold(Self::default(), count)
    }

    /// From 0 to 1. None out of none is 0.
    pub fn share(self) -> f64 {
        self.part as f64 / self.whole.max(1) as f64
    }
}
