//! Applies what staff decided, and what lateness costs, to a report.

use super::overrides::{LatePenalty, Marked, Ruling};
use super::{Problem, QuestionReport, Report, Status};
use crate::document::{Fault, Place};
use crate::question::Points;

fn is_marked(question: &QuestionReport) -> bool {
    matches!(question.status, Status::Correct | Status::Carried | Status::Partial | Status::Wrong)
}

impl Report {
    /// Doubts a question that lost points on the grammar of question `source`, if the reading of that is in doubt.
    /// A score for the grammar does not mend its reading, so this must come before any ruling.
    pub(crate) fn inherit_doubt(&mut self, index: usize, source: usize) {
        let (question, source) = (&self.questions[index], &self.questions[source]);
        let is_at_stake = question.score < question.max_score && question.status != Status::Pending;
        if is_at_stake && question.problems.is_empty() && !source.problems.is_empty() {
            let cause =
                format!("this was marked on the grammar in question {}, which may be misread", source.id);
            let fault =
                Fault::new(Place::default(), cause, "correct the reading there, or give a score here");
            self.questions[index].problems.push(Problem::from(&fault));
        }
    }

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
