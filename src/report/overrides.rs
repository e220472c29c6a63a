//! What a member of staff decided in place of the grader. It shows at every feedback level.

use serde::Serialize;

use super::{Report, Status};
use crate::question::Points;

/// A decision on one question, or on the whole submission.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Override {
    /// The score before this decision.
    pub computed_score: Points,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub comment: String,
}

impl Override {
    /// The decision in words, where the score now stands at `score`.
    pub fn message(&self, score: Points) -> String {
        let decision = match self.computed_score {
            computed if computed == score => format!("Staff reviewed this and kept the score of {score}."),
            computed => format!("Staff changed the score from {computed} to {score}."),
        };
        format!("{decision} {}", self.comment).trim_end().to_owned()
    }
}

impl Report {
    /// Settles the question at `index`, or else the whole submission, which must then come last.
    /// With no `score` the computed one stands. What is settled needs no more review.
    pub(crate) fn apply_override(&mut self, index: Option<usize>, score: Option<Points>, comment: &str) {
        let (current, overridden) = match index {
            Some(index) => {
                let question = &mut self.questions[index];
                (&mut question.score, &mut question.overridden)
            }
            None => (&mut self.score, &mut self.overridden),
        };
        *overridden = Some(Override { computed_score: *current, comment: comment.to_owned() });
        *current = score.unwrap_or(*current);
        if index.is_some() {
            self.score = self.questions.iter().map(|question| question.score).sum();
        }
        // A problem that belongs to no one question may bear on any of them.
        let is_in_doubt = |question: &super::QuestionReport| {
            question.overridden.is_none()
                && (!self.problems.is_empty()
                    || !question.problems.is_empty()
                    || question.status == Status::Unreadable)
        };
        self.needs_review &= self.overridden.is_none() && self.questions.iter().any(is_in_doubt);
    }
}
