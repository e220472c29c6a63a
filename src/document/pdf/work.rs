//! A budget for the steps that compare everything on a page with everything else.

/// Comparisons for one step on one page. A page full of automata takes about a hundredth of this.
const MOST_AT_ONCE: usize = 50_000_000;
const MOST_IN_A_FILE: usize = 500_000_000;

#[derive(Debug, Default)]
pub(super) struct Work {
    spent: usize,
    was_refused: bool,
}

impl Work {
    /// Whether each of `these` may be compared with each of `those`. If not, the caller skips its step.
    pub fn affords(&mut self, these: usize, those: usize) -> bool {
        let cost = these.saturating_mul(those);
        let is_affordable = cost <= MOST_AT_ONCE.min(MOST_IN_A_FILE - self.spent);
        self.spent += if is_affordable { cost } else { 0 };
        self.was_refused |= !is_affordable;
        is_affordable
    }

    /// Whether a step was skipped since this was last asked.
    pub fn take_refusal(&mut self) -> bool {
        std::mem::take(&mut self.was_refused)
    }
}
