//! The `results.json` of a PrairieLearn external grader.

use serde_json::json;

use super::platform::{FAILURE, Texts, name, to_json};
use super::{QuestionReport, Report, Status, text};

/// Where nothing could be read, the submission is not gradable, and the student keeps the attempt.
pub(crate) fn report(report: &Report) -> String {
    let texts = Texts::of(report);
    let is_unread =
        |question: &QuestionReport| matches!(question.status, Status::Missing | Status::Unreadable);
    if report.needs_review && report.score.0 == 0 && report.questions.iter().all(is_unread) {
        let errors = [texts.problems()]
            .into_iter()
            .chain(report.questions.iter().map(|question| texts.question(question)));
        return ungradable(errors.filter(|error| !error.is_empty()).collect());
    }
    let test = |question: &QuestionReport| {
        json!({
            "name": name(&question.id),
            "points": question.score,
            "max_points": question.max_score,
            "message": text::result(question),
            "output": texts.question(question),
        })
    };
    to_json(json!({
        "gradable": true,
        "score": if report.has_full_marks() { 1.0 } else { report.score.0 as f64 / report.max_score.0 as f64 },
        "message": texts.overall(),
        "tests": report.questions.iter().map(test).collect::<Vec<_>>(),
    }))
}

pub(crate) fn failure() -> String {
    ungradable(vec![FAILURE.to_owned()])
}

fn ungradable(errors: Vec<String>) -> String {
    to_json(json!({"gradable": false, "format_errors": errors}))
}
