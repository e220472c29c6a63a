//! What staff decided in place of the grader, and what lateness cost. Both show at every feedback level.

use serde::Serialize;

use super::text::counted;
use super::{QuestionReport, Report, Status};
use crate::question::Points;

/// What a member of staff decided about one question, or about the whole submission.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ruling {
    /// `None` keeps the computed score.
    pub score: Option<Points>,
    /// Taken off that score.
    pub deduction: Points,
    pub comment: String,
    /// Whether the answer that was marked is one that staff typed in.
    pub is_retyped: bool,
}

/// A ruling as a report shows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Override {
    /// The score before this decision.
    pub computed_score: Points,
    #[serde(skip_serializing_if = "Option::is_none")]
    marked: Option<Marked>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub comment: String,
    /// Whether staff gave a score of their own.
    #[serde(skip)]
    pub sets_score: bool,
}

/// How an answer was marked, where the grader could not do it alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Marked {
    ByHand,
    Retyped,
}

/// What the course's rule for late work took off the total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct LatePenalty {
    /// Each day that has begun counts. `None` when the download says only that the work is late.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
    pub points: Points,
}

impl Override {
    /// The decision in words, where the score now stands at `score`.
    pub fn message(&self, score: Points) -> String {
        const RETYPED: &str = "Staff typed this answer in from your work";
        let decision = match (self.marked, self.computed_score) {
            (Some(Marked::ByHand), _) => {
                format!("Staff marked this by hand and gave it {}.", score.with_unit())
            }
            (Some(Marked::Retyped), computed) if computed == score => format!("{RETYPED}."),
            (Some(Marked::Retyped), computed) => {
                format!("{RETYPED}, and changed its score from {computed} to {score}.")
            }
            (None, computed) if computed == score => {
                format!("Staff reviewed this and kept the score of {score}.")
            }
            (None, computed) => format!("Staff changed the score from {computed} to {score}."),
        };
        let gap = if self.comment.contains('\n') { '\n' } else { ' ' };
        format!("{decision}{gap}{}", self.comment).trim_end().to_owned()
    }
}

impl LatePenalty {
    fn message(self) -> String {
        let days = self.days.map(|days| counted(days as usize, "day") + " ").unwrap_or_default();
        format!("This work was {days}late, which costs {}.", self.points.with_unit())
    }
}

impl Ruling {
    /// Sets `score`, and gives the record of the change. `is_unmarked` is whether the computed score means nothing.
    fn apply(&self, score: &mut Points, is_unmarked: bool) -> Override {
        let computed_score = *score;
        *score = Points(self.score.unwrap_or(computed_score).0.saturating_sub(self.deduction.0));
        let by_hand = (is_unmarked && self.score.is_some()).then_some(Marked::ByHand);
        let marked = by_hand.or(self.is_retyped.then_some(Marked::Retyped));
        Override { computed_score, marked, comment: self.comment.clone(), sets_score: self.score.is_some() }
    }
}

fn is_marked(question: &QuestionReport) -> bool {
    matches!(question.status, Status::Correct | Status::Carried | Status::Partial | Status::Wrong)
}

impl Report {
    /// Settles one question. A score that staff give in place of a doubtful reading also replaces what the
    /// grader said of that reading. A question that is marked by hand stays pending until it has a score.
    pub(crate) fn rule_on_question(&mut self, index: usize, ruling: &Ruling) {
        let question = &mut self.questions[index];
        if question.status == Status::Pending && ruling.score.is_none() {
            return;
        }
        let is_unmarked = !is_marked(question) || !question.problems.is_empty();
        let decision = ruling.apply(&mut question.score, is_unmarked);
        if decision.marked == Some(Marked::ByHand) || question.status == Status::Unreadable {
            question.status = match question.score {
                score if score >= question.max_score => Status::Correct,
                Points(0) => Status::Wrong,
                _ => Status::Partial,
            };
            question.mistakes.clear();
            question.diagnoses.clear();
            question.notes.clear();
            (question.facts, question.progress, question.work, question.right_work) =
                (None, None, None, None);
        }
        question.problems.clear();
        question.overridden = Some(decision);
        self.score = self.questions.iter().map(|question| question.score).sum();
    }

    /// Records a ruling on the total. It must come after those on the questions, and after a penalty.
    pub(crate) fn rule_on_total(&mut self, ruling: &Ruling) {
        let is_unmarked = self.needs_review && !self.questions.iter().any(is_marked);
        self.overridden = Some(ruling.apply(&mut self.score, is_unmarked));
    }

    /// Takes `points` off the total, or as many of them as it has.
    pub(crate) fn charge_lateness(&mut self, days: Option<u32>, points: Points) {
        let points = points.min(self.score);
        self.score = Points(self.score.0 - points.0);
        self.late_penalty = Some(LatePenalty { days, points });
    }

    /// Whether a person has yet to look at this question. What could not be read, and belongs to no one
    /// question, may hold any answer that is missing.
    pub(crate) fn is_open(&self, index: usize) -> bool {
        let question = &self.questions[index];
        match question.status {
            _ if question.overridden.is_some() => false,
            Status::Pending => !self.is_marked_by_hand(question),
            _ if !question.problems.is_empty() => true,
            Status::Missing | Status::Unreadable => !self.problems.is_empty(),
            _ => false,
        }
    }

    /// What is said of the total, in whole sentences.
    pub(crate) fn decisions(&self) -> Vec<String> {
        let decision = self.overridden.as_ref().map(|decision| decision.message(self.score));
        self.late_penalty.map(LatePenalty::message).into_iter().chain(decision).collect()
    }
}
