//! What marking one answer needs besides the answer.

use super::earlier::Earlier;
use super::key::Key;
use super::marks::{Marks, Scheme, settle};
use crate::document::{Fault, Place};
use crate::notation::WrittenTable;

/// The work that one mistake takes to explain and to word, where comparing two facts takes 1.
pub(super) const WORK_OF_MISTAKE: usize = 4_000;

pub(crate) struct Marker<'a> {
    pub key: &'a Key,
    /// The question's place in the exercise.
    pub question: usize,
    /// Whether to lay out the student's work for display. A score does not need it.
    pub shows_work: bool,
    pub earlier: &'a mut Earlier,
    /// For an automaton, the table that the student made from it.
    pub later_table: Option<&'a WrittenTable>,
    pub(super) scheme: Scheme,
}

impl<'a> Marker<'a> {
    pub fn new(key: &'a Key, question: usize, scheme: Scheme, earlier: &'a mut Earlier) -> Self {
        Self { key, question, shows_work: scheme.shows_work, earlier, later_table: None, scheme }
    }

    /// Decides what each of an answer's mistakes costs. Every answer goes through it once.
    pub fn settle(&mut self, marks: &mut Marks) {
        if marks.is_past_budget {
            let what = "the work of marking this answer";
            marks.faults.push(Fault::past_limit(
                Place::default(),
                what,
                "marking_work",
                self.key.limits.marking_work,
            ));
        }
        self.try_out(marks);
        self.earlier.ledger.record(self.question, marks);
    }

    /// Settles one reading of an answer, so that it can be weighed against another.
    pub(super) fn try_out(&self, marks: &mut Marks) {
        settle(marks, &self.scheme, &self.earlier.ledger);
    }

    /// Whether the course wants only the plain count of mistakes.
    pub(super) fn counts_plainly(&self) -> bool {
        !self.scheme.prices.are_on
    }

    /// Takes `work` from the student's budget, if that much is left.
    pub(super) fn affords(&self, work: usize) -> bool {
        let spent = self.earlier.work_spent.get().saturating_add(work);
        let is_within = spent <= self.key.limits.marking_work;
        if is_within {
            self.earlier.work_spent.set(spent);
        }
        is_within
    }
}
