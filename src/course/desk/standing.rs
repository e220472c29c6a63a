//! What the desk remembers of each student, so that it need not grade the class for every request.

use super::found::Found;
use super::likeness::likenesses;
use crate::course::class::Student;
use crate::course::decisions::{Decision, Decisions};
use crate::course::grading::{Grader, Open, Work};
use crate::question::Points;

pub(super) struct Standing {
    pub id: String,
    fingerprint: u64,
    decisions: Vec<Decision>,
    pub open: Open,
    /// For each question that would be open with an empty journal, a number that equal answers share.
    pub likenesses: Vec<(usize, u64)>,
    pub total: Points,
    pub scores: Vec<Points>,
}

impl Standing {
    pub fn new(grader: Grader<'_>, student: &Student, decisions: &Decisions) -> Self {
        let grader = Grader { shows_work: false, ..grader };
        let work = grader.read(student);
        let overrides = decisions.overrides.about(&work.id);
        let mut found: Vec<Found> = grader.exercise.questions.iter().map(|_| Found::default()).collect();
        let marked = grader.mark_showing(student, &work, &overrides, |asked, readings| {
            found = (0..readings.len()).map(|question| Found::of(asked, readings, question)).collect();
        });
        let mut standing = Self {
            id: work.id.clone(),
            fingerprint: work.fingerprint(),
            decisions: overrides,
            likenesses: likenesses(student, &work, grader.exercise, &marked, &found),
            open: marked.open,
            total: marked.report.score,
            scores: marked.report.questions.iter().map(|question| question.score).collect(),
        };
        standing.apply(grader, student, decisions, || work);
        standing
    }

    /// Marks the student again if the decisions about them have changed, and says whether they had.
    pub fn update(&mut self, grader: Grader<'_>, student: &Student, decisions: &Decisions) -> bool {
        self.apply(Grader { shows_work: false, ..grader }, student, decisions, || grader.read(student))
    }

    fn apply(
        &mut self,
        grader: Grader<'_>,
        student: &Student,
        decisions: &Decisions,
        work: impl FnOnce() -> Work,
    ) -> bool {
        let decisions = decisions.about(&self.id, || self.fingerprint, grader.exercise);
        if decisions == self.decisions {
            return false;
        }
        let marked = grader.mark(student, &work(), &decisions);
        self.scores = marked.report.questions.iter().map(|question| question.score).collect();
        (self.decisions, self.open, self.total) = (decisions, marked.open, marked.report.score);
        true
    }
}
