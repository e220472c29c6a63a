//! Compares an answer with the key. It yields data; `report` words and draws it.
//!
//! The key is a set of *facts*: an item in a state, an edge, a cell, a member of a set, a step. A
//! missing, extra or wrong fact is a *mistake*. A mistake that follows correctly from another is
//! *carried*, and one that follows from nothing is a *slip*.

mod alignment;
mod automaton;
mod collection;
mod configuration;
mod earlier;
mod follow_through;
mod items;
mod key;
pub(crate) mod language;
mod matching;
mod misconception;
mod mistake;
mod numbering;
mod prices;
mod reasons;
mod sets;
mod table;
mod trace;
mod witness;
mod work;

pub(crate) use alignment::align;
pub(crate) use automaton::mark_automaton;
pub(crate) use collection::Collection;
pub(crate) use configuration::Configuration;
pub(crate) use earlier::{Earlier, OwnAutomaton, OwnTable};
pub(crate) use items::{Origin, mark_item_answer, mark_item_set};
pub(crate) use key::{Key, MethodKey};
pub(crate) use matching::{Pairing, assign};
pub(crate) use mistake::{Cause, Code, Mistake, Reason};
pub(crate) use prices::{Misconception, Prices};
pub(crate) use sets::{SetKind, mark_sets};
pub(crate) use table::mark_table;
pub(crate) use trace::{TraceKey, mark_trace};
pub(crate) use witness::{Effect, Witness};
pub(crate) use work::{EdgeFact, Fact, StateFacts, TreeFacts, Work};

use crate::document::Fault;

/// What marking one answer needs besides the answer.
pub(crate) struct Marker<'a> {
    pub key: &'a Key,
    /// The question's place in the exercise.
    pub question: usize,
    pub follow_through: bool,
    /// Whether to lay out the student's work for display. A score does not need it.
    pub shows_work: bool,
    pub earlier: &'a mut Earlier,
}

/// How a course wants answers marked. The default charges every mistake and lays out no work.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scheme {
    pub follow_through: bool,
    pub prices: Prices,
    /// Whether to lay out the student's work for display. A score does not need it.
    pub shows_work: bool,
}

impl<'a> Marker<'a> {
    pub fn new(key: &'a Key, question: usize, scheme: Scheme, earlier: &'a mut Earlier) -> Self {
        Self { key, question, follow_through: scheme.follow_through, shows_work: scheme.shows_work, earlier }
    }

    /// Decides what each of an answer's mistakes costs. Every answer goes through it once.
    pub fn settle(&mut self, marks: &mut Marks) {
        marks.settle(self.follow_through);
    }
}

/// A part of a question's points: `earned` out of `of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    pub earned: u64,
    pub of: u64,
}

/// How one answer compares with the key.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    /// How many facts the key has.
    pub facts: usize,
    pub mistakes: Vec<Mistake>,
    pub diagnoses: Vec<Misconception>,
    /// What the student adds to every rule's number. It costs nothing.
    pub rule_offset: i64,
    /// Whether the answer is too slight to be an attempt, so that nothing in it is carried.
    pub is_token: bool,
    /// What could not be read.
    pub faults: Vec<Fault>,
    pub work: Option<Work>,
    /// Whether the answer is left for staff to mark.
    pub is_pending: bool,
    /// What an answer with a charged mistake earns, where that is not a count of facts.
    pub share: Option<Share>,
    /// How far the verdict on a written grammar can be trusted.
    pub evidence: Option<language::Evidence>,
    /// How the answer was read, in whole sentences, where that is worth knowing. They cost nothing.
    pub notes: Vec<String>,
}

impl Marks {
    pub fn of(facts: usize) -> Self {
        Self { facts, ..Self::default() }
    }

    /// An answer that staff must mark. It earns nothing until they do.
    pub fn pending() -> Self {
        Self { is_pending: true, ..Self::default() }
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

    /// The part of the points that the answer earns if it has a charged mistake.
    pub fn earned(&self) -> Share {
        let of = self.facts.max(1) as u64;
        self.share.unwrap_or(Share { earned: of.saturating_sub(self.charged() as u64), of })
    }

    /// The score in hundredths. Rounding never gives full marks.
    pub fn score(&self, hundredths: u64, all_or_nothing: bool) -> u64 {
        let Share { earned, of } = self.earned();
        match self.charged() {
            _ if self.is_pending => 0,
            0 => hundredths,
            _ if all_or_nothing => 0,
            _ => ((2 * hundredths * earned + of) / (2 * of.max(1))).min(hundredths.saturating_sub(1)),
        }
    }

    pub fn diagnose(&mut self, misconception: Misconception) {
        if !self.diagnoses.contains(&misconception) {
            self.diagnoses.push(misconception);
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(20, 0, 600, 600)]
    #[case(20, 1, 600, 570)]
    #[case(3, 1, 100, 67)]
    #[case(3, 5, 100, 0)]
    #[case(0, 1, 100, 0)]
    #[case::never_rounded_up_to_full(1000, 1, 100, 99)]
    fn score_follows_the_formula(
        #[case] facts: usize,
        #[case] slips: usize,
        #[case] points: u64,
        #[case] score: u64,
    ) {
        let marks =
            Marks { mistakes: vec![Mistake::new(Code::ExtraItem, "x", ""); slips], ..Marks::of(facts) };
        assert_eq!(marks.score(points, false), score);
    }
}
