//! The answer to a Check button.

use axum::http::StatusCode;
use minijinja::context;
use serde::{Deserialize, Serialize};

use super::spots::{Spot, spots};
use crate::document::Source;
use crate::exercise::Exercise;
use crate::report::Feedback;
use crate::report::html::QuestionView;
use crate::web::http::Refusal;
use crate::web::page::TEMPLATES;

#[derive(Debug, Deserialize)]
pub(super) struct Request {
    /// Its place in the exercise, counted from 0.
    question: usize,
    /// Whether the student has seen the hints and asks for the right values.
    #[serde(default)]
    answers: bool,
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
pub(super) fn check(exercise: &Exercise, request: &Request, submission: &[u8]) -> Result<Checked, Refusal> {
    let index = request.question;
    exercise.questions.get(index).ok_or_else(|| Refusal::not_found("question"))?;
    let files = [Source { name: "submission.json".to_owned(), bytes: submission.to_vec() }];
    let submission = exercise
        .read_submission(&files)
        .map_err(|error| Refusal(StatusCode::BAD_REQUEST, error.to_string()))?;
    let answer = submission.answers[index].as_ref().map(|answer| answer.node.clone()).unwrap_or_default();
    let level = exercise.policy.feedback.min(if request.answers { Feedback::Full } else { Feedback::Hints });
    let report = exercise.grade_submission(submission, exercise.grading(Some(level)));
    let question = &report.questions[index];
    Ok(Checked {
        feedback: TEMPLATES
            .render("feedback.html", context! { question => QuestionView::new(&report, index) }),
        summary: format!(
            "{}: {} of {}, {}",
            question.id,
            question.score,
            question.max_score,
            crate::report::text::result(question)
        ),
        spots: spots(question, &answer),
        has_answers: level < exercise.policy.feedback && !question.mistakes.is_empty(),
        total: format!("{} / {}", report.score, report.max_score),
    })
}
