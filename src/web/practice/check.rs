//! The answer to a Check button.

use axum::http::StatusCode;
use minijinja::context;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::opening::Opening;
use super::spots::{Spot, spots};
use crate::document::Source;
use crate::exercise::Exercise;
use crate::report::html::QuestionView;
use crate::report::{Feedback, Report, Status};
use crate::web::http::Refusal;
use crate::web::page::TEMPLATES;

#[derive(Debug, Deserialize)]
pub(super) struct Request {
    /// Its place in the exercise, counted from 0.
    pub question: usize,
    /// Whether the student has seen the hints and asks for the right values.
    #[serde(default)]
    pub answers: bool,
}

/// `Checked` in `check.js`.
#[derive(Debug, Serialize)]
pub(super) struct Checked {
    /// The feedback on the question, as HTML.
    feedback: String,
    /// Its score and result, to be read out.
    summary: String,
    spots: Vec<Spot>,
    /// Whether asking for the answers would show more.
    has_answers: bool,
    /// Of the whole submission.
    total: String,
}

/// The whole submission is graded, since an answer may follow from the others.
pub(super) fn graded(exercise: &Exercise, submission: &[u8], level: Feedback) -> Result<Report, Refusal> {
    let files = [Source { name: "submission.json".to_owned(), bytes: submission.to_vec() }];
    let report = exercise.grade_files(&files, exercise.grading(Some(level.min(exercise.policy.feedback))));
    report.map_err(|error| Refusal(StatusCode::BAD_REQUEST, error.to_string()))
}

pub(super) fn check(exercise: &Exercise, request: &Request, submission: &[u8]) -> Result<Checked, Refusal> {
    let index = request.question;
    let asked = exercise.questions.get(index).ok_or_else(|| Refusal::not_found("question"))?;
    let report =
        graded(exercise, submission, if request.answers { Feedback::Full } else { Feedback::Hints })?;
    let (question, sent) =
        (&report.questions[index], serde_json::from_slice::<Value>(submission).unwrap_or_default());
    let is_blank = question.status == Status::Missing && report.feedback >= Feedback::Hints;
    let opening = Opening::of(asked).filter(|_| is_blank).map(|opening| opening.place);
    let next = opening.as_deref().or(question.progress.as_ref().map(|progress| progress.next.as_str()));
    Ok(Checked {
        feedback: TEMPLATES
            .render("feedback.html", context! { question => QuestionView::new(&report, index), opening }),
        summary: format!(
            "{}: {} of {}, {}. {}",
            question.id,
            question.score,
            question.max_score,
            crate::report::text::result(question),
            next.unwrap_or_default()
        ),
        spots: spots(question, &sent["answers"][&question.id]),
        has_answers: report.feedback < exercise.policy.feedback
            && question.mistakes.iter().any(|mistake| !mistake.undone),
        total: format!("{} / {}", report.score, report.max_score),
    })
}
