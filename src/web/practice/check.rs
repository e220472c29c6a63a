//! The answer to a Check button.

use minijinja::context;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::attempt::Attempt;
use super::spots::{Spot, spots};
use crate::exercise::Exercise;
use crate::report::html::QuestionView;
use crate::report::{Feedback, Status};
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

pub(super) fn check(exercise: &Exercise, request: &Request, submission: &[u8]) -> Result<Checked, Refusal> {
    let level = if request.answers { Feedback::Full } else { Feedback::Hints };
    let attempt = Attempt::new(exercise, request.question, submission, level)?;
    let (report, question) = (&attempt.report, attempt.answer());
    let sent = serde_json::from_slice::<Value>(submission).unwrap_or_default();
    let is_blank = question.status == Status::Missing && report.feedback >= Feedback::Hints;
    let opening = attempt.opening().filter(|_| is_blank).map(|opening| opening.place);
    let mut view = QuestionView::new(report, request.question);
    if question.is_only_unfinished() {
        // It would count what is not done yet as mistakes.
        view.sum = &[];
    }
    let next = opening.as_deref().or(question.progress.as_ref().map(|progress| progress.next.as_str()));
    Ok(Checked {
        feedback: TEMPLATES.render("feedback.html", context! { question => view, opening }),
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
