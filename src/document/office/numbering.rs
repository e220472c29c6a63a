//! The automatic numbers of list items and headings.

use crate::document::characters::numeral;

/// Lists have no more levels than this.
pub(super) const LEVELS: usize = 9;

/// How one level of a list is numbered.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub start: u32,
    /// The first numeral of the style: `1`, `a`, `A`, `i` or `I`. A bullet has none.
    pub style: Option<char>,
    /// The label, with `%1` for the number on the first level, `%2` on the second, and so on.
    pub pattern: String,
}

/// The last number that a list gave on each level.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters([Option<u32>; LEVELS]);

impl Counters {
    /// Counts an item and returns its label, which for a bullet is empty. `restart` is the item's own number.
    pub fn next(&mut self, levels: &[Level; LEVELS], depth: usize, restart: Option<u32>) -> String {
        /// No label is longer, and every item would repeat it.
        const LONGEST: usize = 60;
        let depth = depth.min(LEVELS - 1);
        let following = self.0[depth].map(|last| last.saturating_add(1));
        self.0[depth] = restart.or(following).or(Some(levels[depth].start));
        self.0[depth + 1..].fill(None);
        if levels[depth].style.is_none() {
            return String::new();
        }
        let mut label: String = levels[depth].pattern.chars().take(LONGEST).collect();
        for (index, level) in levels.iter().enumerate().take(depth + 1) {
            let number = *self.0[index].get_or_insert(level.start);
            label = label.replace(&format!("%{}", index + 1), &numeral(number, level.style.unwrap_or('1')));
        }
        label
    }
}
