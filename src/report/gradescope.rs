//! Gradescope's `results.json`.

use serde_json::json;

use super::platform::{FAILURE, Texts, name, to_json};
use super::{QuestionReport, Report, Status, text};

/// `visibility` is one of Gradescope's words for when students see the tests.
pub(crate) fn report(report: &Report, visibility: &str) -> String {
    let texts = Texts::of(report);
    let test = |(question, number): (&QuestionReport, usize)| {
        let mut test = json!({
            "number": number.to_string(),
            "name": name(&question.id),
            "score": question.score,
            "max_score": question.max_score,
            "status": if question.is_passed() { "passed" } else { "failed" },
            "output": format!("{}\n{}", text::result(question), texts.question(question)).trim_end(),
        });
        // Staff give these points in Gradescope's own outline, so the test has none, and has not failed.
        if question.status == Status::Pending {
            (test["max_score"], test["status"]) = (json!(0), json!("passed"));
        }
        test
    };
    to_json(json!({
        "score": report.score,
        // Students see this even while the tests are hidden, so then it must not tell the score.
        "output": if visibility == "visible" { texts.overall() } else { texts.unread() },
        // The default is HTML, in which `<expr>` would vanish.
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": visibility,
        "extra_data": {"needs_review": report.needs_review},
        "tests": report.questions.iter().zip(1..).map(test).collect::<Vec<_>>(),
    }))
}

pub(crate) fn failure() -> String {
    to_json(json!({"score": 0, "output": FAILURE, "output_format": "text"}))
}
