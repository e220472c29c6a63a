//! One answer as practice sees it: marked like any other, but taken to be work in progress.

use std::sync::Arc;

use axum::http::StatusCode;

use super::omissions;
use super::opening::Opening;
use crate::document::{Error, Source};
use crate::exercise::Exercise;
use crate::question::{Outcome, Question};
use crate::report::{Feedback, QuestionReport, Report};
use crate::web::http::Refusal;

pub(super) struct Attempt<'e> {
    exercise: &'e Exercise,
    index: usize,
    /// The question on the student's own grammar, if it is `of` one that they have written.
    own: Option<Question>,
    /// On the whole submission, since an answer may follow from the others.
    pub report: Report,
}

impl<'e> Attempt<'e> {
    /// `index` is the question's place in the exercise, and may be any number.
    pub fn new(
        exercise: &'e Exercise,
        index: usize,
        submission: &[u8],
        level: Feedback,
    ) -> Result<Self, Refusal> {
        let question = exercise.questions.get(index).ok_or_else(|| Refusal::not_found("question"))?;
        let refusal = |error: Error| Refusal(StatusCode::BAD_REQUEST, error.to_string());
        let files = [Source { name: "submission.json".to_owned(), bytes: submission.to_vec() }];
        let submission = exercise.read_submission(&files).map_err(refusal)?;
        let (asked, readings) = exercise.read_answers(&submission);
        if readings.is_foreign {
            return Err(refusal(readings.faults.into()));
        }
        let own = question.of.filter(|_| asked.own_key(index).is_some()).and_then(|source| {
            question.about(asked.question(source), Arc::clone(&asked.question(index).key)).ok()
        });
        let grading = exercise.grading(Some(level.min(exercise.policy.feedback)));
        let outcomes = exercise.mark_readings(asked, readings, grading);
        let omitted = match &outcomes[index] {
            Outcome::Marked(marks) => omissions::of(own.as_ref().unwrap_or(question), marks),
            _ => Vec::new(),
        };
        let mut report = exercise.report(None, &submission.faults, outcomes, grading);
        omissions::leave_undone(&mut report.questions[index], &omitted);
        Ok(Self { exercise, index, own, report })
    }

    pub fn answer(&self) -> &QuestionReport {
        &self.report.questions[self.index]
    }

    /// The question as it is asked of this student. It is `None` while it is about a grammar that they have not
    /// written, so that no hint is ever made from a model grammar.
    pub fn question(&self) -> Option<&Question> {
        self.own
            .as_ref()
            .or(Some(&self.exercise.questions[self.index]).filter(|question| question.of.is_none()))
    }

    /// `None` for a question that a person marks.
    pub fn opening(&self) -> Option<Opening> {
        let question = self.question().unwrap_or(&self.exercise.questions[self.index]);
        let mut opening = Opening::of(question)?;
        if let Some(source) = question.of.filter(|_| self.own.is_none()) {
            let source = &self.exercise.questions[source].id;
            opening.place = format!("This is about your grammar in question {source}, so finish that first.");
        }
        Some(opening)
    }
}
