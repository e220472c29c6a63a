//! The `results.json` of a PrairieLearn external grader.

use serde_json::json;

use super::platform::{FAILURE, Texts, name, to_json};
use super::{QuestionReport, Report, Status, text};
use crate::question::Points;

/// Where nothing could be read, the submission is not gradable, and the student keeps the attempt.
pub(crate) fn report(report: &Report) -> String {
    let texts = Texts::of(report);
    let is_unread =
        |question: &QuestionReport| matches!(question.status, Status::Missing | Status::Unreadable);
    // The points of a question that staff mark are PrairieLearn's manual points, and no part of this score.
    let most = |question: &QuestionReport| {
        if question.status == Status::Pending { Points(0) } else { question.max_score }
    };
    let max_score: Points = report.questions.iter().map(most).sum();
    let has_problems =
        !report.problems.is_empty() || report.questions.iter().any(|question| !question.problems.is_empty());
    let mut computed =
        report.questions.iter().filter(|question| question.status != Status::Pending).peekable();
    if has_problems && computed.peek().is_some() && computed.all(is_unread) {
        let errors = [texts.problems()]
            .into_iter()
            .chain(report.questions.iter().map(|question| texts.question(question)));
        return ungradable(errors.filter(|error| !error.is_empty()).collect());
    }
    let test = |question: &QuestionReport| {
        json!({
            "name": name(&question.id),
            "points": question.score,
            "max_points": most(question),
            "message": text::result(question),
            "output": texts.question(question),
        })
    };
    to_json(json!({
        "gradable": true,
        "score": if report.score >= max_score { 1.0 } else { report.score.0 as f64 / max_score.0 as f64 },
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
