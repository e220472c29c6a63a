//! What staff decided in place of the grader, and what lateness cost. Both show at every feedback level.

use serde::Serialize;

use super::text::counted;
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
    pub(super) marked: Option<Marked>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub comment: String,
    /// Whether staff gave a score of their own.
    #[serde(skip)]
    pub sets_score: bool,
}

/// How an answer was marked, where the grader could not do it alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Marked {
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
    pub(super) fn message(self) -> String {
        let days = self.days.map(|days| counted(days as usize, "day") + " ").unwrap_or_default();
        format!("This work was {days}late, which costs {}.", self.points.with_unit())
    }
}

impl Ruling {
    /// Sets `score`, and gives the record of the change. `is_unmarked` is whether the computed score means nothing.
    pub(super) fn apply(&self, score: &mut Points, is_unmarked: bool) -> Override {
        let computed_score = *score;
        *score = Points(self.score.unwrap_or(computed_score).0.saturating_sub(self.deduction.0));
        let by_hand = (is_unmarked && self.score.is_some()).then_some(Marked::ByHand);
        let marked = by_hand.or(self.is_retyped.then_some(Marked::Retyped));
        Override { computed_score, marked, comment: self.comment.clone(), sets_score: self.score.is_some() }
    }
}
