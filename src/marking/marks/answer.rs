//! How one answer compares with the key, and the sum that gives its score.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::finding::{Certainty, Evidence};
use super::mistake::{Code, Mistake};
use super::prices::Misconception;
use super::work::{Fact, Work};
use crate::document::Fault;

#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    /// How many facts the key has.
    pub facts: usize,
    pub mistakes: Vec<Mistake>,
    /// Only one that some mistake names as its `diagnosis` has a price. The others showed too seldom.
    pub diagnoses: Vec<Misconception>,
    /// What the student adds to every rule's number. It costs nothing.
    pub rule_offset: i64,
    /// What could not be read.
    pub faults: Vec<Fault>,
    pub work: Option<Work>,
    /// How the answer was read, in whole sentences, where that is worth knowing. They cost nothing.
    pub notes: Vec<String>,
    /// Whether an automaton's edges were taken from the student's table.
    pub has_edges_of_table: bool,
    pub unfinished: Option<Unfinished>,
    pub new_states: Vec<NewState>,
    /// How far the verdict on a written grammar can be trusted.
    pub evidence: Option<Evidence>,

    /// Whether the answer is left for staff to mark.
    pub is_pending: bool,
    /// Whether it was not marked, because that would take too much work.
    pub is_past_budget: bool,
    /// Whether the answer is too slight to be an attempt.
    pub is_too_small_to_carry: bool,
    /// Whether it is a table, which pays again for the other method of the work that it follows from.
    pub inherits_method: bool,
    /// Whether it is a list in which false entries dilute the true ones, and do not cancel them.
    pub dilutes: bool,
    /// Whether it is a trace that ends in an error of the student's own table. Settling may withdraw that.
    pub has_floor: bool,
    /// What an answer with a charged mistake earns, where that is not a count of facts.
    pub share: Option<Share>,
    /// The diagnoses that are paid for, in hundredths. It is set when the marks are settled.
    pub prices: Vec<(Misconception, u8)>,
}

/// A part of a question's points: `earned` out of `of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    pub earned: u64,
    pub of: u64,
}

/// How an answer's share comes about, before the price of any misunderstanding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sum {
    /// `1 − charged / facts`.
    Count {
        charged: usize,
        facts: usize,
    },
    /// `right / (facts + extra)`.
    Diluted {
        right: usize,
        facts: usize,
        extra: usize,
    },
    /// Half, for a trace that is faithful to a good table.
    Floor,
    Given(Share),
}

/// Where an answer stops that is not finished.
#[derive(Clone, Debug)]
pub(crate) struct Unfinished {
    /// How many of its states, rows, sets or steps are right so far.
    pub right: usize,
    pub next: Next,
    /// The mistakes that doing `next` would put right.
    pub mistakes: Vec<usize>,
}

/// The next piece of work, in the student's own names.
#[derive(Clone, Debug)]
pub(crate) enum Next {
    Items {
        state: String,
    },
    Goto {
        state: String,
        symbol: String,
    },
    Row {
        name: String,
    },
    Cell {
        state: String,
        symbol: String,
        /// Whether its entry leads to a state that has no row yet.
        needs_row: bool,
    },
    /// A kind of entry of which a table has none.
    Entries(Entries),
    Set {
        name: String,
    },
    Step(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entries {
    Shifts,
    Reductions,
    Gotos,
}

/// A state of the key that the student lacks, and the name that feedback gives it.
#[derive(Clone, Debug)]
pub(crate) struct NewState {
    pub name: String,
    pub kernel: String,
}

impl Sum {
    pub fn share(self) -> Share {
        let (earned, of) = match self {
            Self::Count { charged, facts } => (facts.max(1).saturating_sub(charged), facts.max(1)),
            Self::Diluted { right, facts, extra } => (right, facts + extra),
            Self::Floor => (1, 2),
            Self::Given(share) => return share,
        };
        Share { earned: earned as u64, of: of as u64 }
    }
}

impl Marks {
    pub fn of(facts: usize) -> Self {
        Self { facts, ..Self::default() }
    }

    /// An answer that staff must mark. It earns nothing until they do.
    pub fn pending() -> Self {
        Self { is_pending: true, ..Self::default() }
    }

    pub fn past_budget() -> Self {
        Self { is_past_budget: true, ..Self::default() }
    }

    /// Adds a mistake and gives its index.
    pub fn add(&mut self, mistake: Mistake) -> usize {
        self.mistakes.push(mistake);
        self.mistakes.len() - 1
    }

    /// Adds a mistake and gives its place in the student's work.
    pub fn add_fact(&mut self, mistake: Mistake) -> Fact {
        let index = self.add(mistake);
        Fact::of(&self.mistakes, index)
    }

    /// Tells the student of a misunderstanding, at no price.
    pub fn diagnose(&mut self, misconception: Misconception) {
        if !self.diagnoses.contains(&misconception) {
            self.diagnoses.push(misconception);
        }
    }

    /// Makes one slip of those with the same `likeness`. A mistake that has a cause of its own is no copy.
    pub fn link_copies<K: Hash + Eq>(&mut self, likenesses: impl IntoIterator<Item = (usize, K)>) {
        let mut originals = FxHashMap::default();
        for (index, likeness) in likenesses {
            let mistake = &mut self.mistakes[index];
            if mistake.causes.is_empty() && mistake.diagnosis.is_none() && mistake.code != Code::Unreadable {
                mistake.copy_of =
                    Some(*originals.entry(likeness).or_insert(index)).filter(|&first| first != index);
            }
        }
    }

    /// The indices of the mistakes that pass `test`.
    pub fn indices(&self, test: impl Fn(&Mistake) -> bool) -> Vec<usize> {
        (0..self.mistakes.len()).filter(|&index| test(&self.mistakes[index])).collect()
    }

    /// Calls these mistakes work left undone, and tells whether they were. A single missing fact is a slip.
    pub fn leave_undone(&mut self, indices: &[usize]) -> bool {
        let is_undone = indices.iter().any(|&index| index != indices[0]);
        indices.iter().for_each(|&index| self.mistakes[index].is_undone = is_undone);
        is_undone
    }

    pub fn charged(&self) -> usize {
        self.mistakes.iter().filter(|mistake| !mistake.carried).count()
    }

    /// The mistakes that follow from no other.
    pub fn slip_count(&self) -> usize {
        self.mistakes.iter().filter(|mistake| mistake.slip.is_none()).count()
    }

    /// The facts of the key that the student has right outright.
    pub fn right(&self) -> usize {
        self.facts.saturating_sub(self.mistakes.iter().filter(|mistake| !mistake.expected.is_empty()).count())
    }

    /// How many of the mistakes that follow from slips are free, so that an early slip cannot buy the rest.
    pub fn cap(&self) -> usize {
        self.right() / 2
    }

    /// The dearest price, in hundredths.
    pub fn price(&self) -> u8 {
        self.prices.iter().map(|&(_, price)| price).max().unwrap_or(0)
    }

    /// Whether it is a grammar whose language was refuted.
    pub fn has_wrong_language(&self) -> bool {
        self.evidence.as_ref().is_some_and(|evidence| matches!(evidence.language, Certainty::Refuted))
    }

    /// Whether anything is taken off.
    pub fn loses_points(&self) -> bool {
        self.is_pending || self.is_past_budget || self.price() > 0 || self.charged() > 0
    }

    pub fn sum(&self) -> Sum {
        let (charged, facts) = (self.charged(), self.facts);
        let is_extra = |mistake: &&Mistake| !mistake.carried && mistake.expected.is_empty();
        let extra = self.mistakes.iter().filter(|_| self.dilutes).filter(is_extra).count();
        match self.share {
            _ if self.is_pending || self.is_past_budget => Sum::Given(Share { earned: 0, of: 1 }),
            Some(share) => Sum::Given(share),
            None if extra > 0 => Sum::Diluted { right: facts.saturating_sub(charged - extra), facts, extra },
            None if self.has_floor && 2 * charged > facts => Sum::Floor,
            None => Sum::Count { charged, facts },
        }
    }

    /// The part of the points that the answer earns.
    pub fn earned(&self) -> Share {
        let Share { earned, of } =
            if self.loses_points() { self.sum().share() } else { Share { earned: 1, of: 1 } };
        Share { earned: earned * u64::from(100 - self.price()), of: of.max(1) * 100 }
    }

    /// The part of the points that is lost before any price, in millionths. Readings of one answer are weighed by
    /// it, because with the price the reading that overlooks a misunderstanding would win.
    pub fn loss_before_price(&self) -> u64 {
        let Share { earned, of } = self.sum().share();
        if self.loses_points() { 1_000_000 * of.saturating_sub(earned) / of.max(1) } else { 0 }
    }

    /// Orders the readings of one answer, the one that explains it best first.
    pub fn rank(&self) -> impl Ord + use<> {
        (self.loss_before_price(), self.charged(), self.slip_count(), self.mistakes.len())
    }

    /// The score in hundredths. Rounding never gives full marks.
    pub fn score(&self, hundredths: u64, all_or_nothing: bool) -> u64 {
        let Share { earned, of } = self.earned();
        match self.loses_points() {
            false => hundredths,
            true if all_or_nothing => 0,
            true => ((2 * hundredths * earned + of) / (2 * of)).min(hundredths.saturating_sub(1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(20, 0, 0, 600, 600)]
    #[case(20, 1, 0, 600, 570)]
    #[case(20, 1, 50, 600, 285)]
    #[case(20, 0, 25, 600, 450)]
    #[case(3, 1, 0, 100, 67)]
    #[case(3, 5, 0, 100, 0)]
    #[case(0, 1, 0, 100, 0)]
    #[case::never_rounded_up_to_full(1000, 1, 0, 100, 99)]
    fn score_follows_the_formula(
        #[case] facts: usize,
        #[case] slips: usize,
        #[case] price: u8,
        #[case] points: u64,
        #[case] score: u64,
    ) {
        let mistakes = vec![Mistake::new(Code::ExtraItem, "x", ""); slips];
        let marks = Marks { mistakes, prices: vec![(Misconception::WrongPop, price)], ..Marks::of(facts) };
        assert_eq!(marks.score(points, false), score);
    }
}
