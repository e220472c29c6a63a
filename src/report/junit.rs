//! JUnit XML, for continuous integration: a test case for each question.

use std::fmt::Write;

use super::platform::{FAILURE, Texts, name};
use super::{Report, Status, text};
use crate::document::printable;

struct Case {
    name: String,
    /// `failure`, `error` or `skipped`, with its message and its text. `None` has passed.
    trouble: Option<(&'static str, String, String)>,
}

pub(crate) fn report(report: &Report) -> String {
    let texts = Texts::of(report);
    let unread = (!report.problems.is_empty()).then(|| Case {
        name: "(submission)".to_owned(),
        trouble: Some(("error", name(&report.problems[0].message), texts.problems())),
    });
    let cases = report.questions.iter().map(|question| {
        let element = match question.status {
            Status::Unreadable => "error",
            Status::Pending => "skipped",
            _ => "failure",
        };
        let message = format!("{} of {}, {}", question.score, question.max_score, text::result(question));
        // Some viewers show only the message, and others only the text.
        let trouble = || (element, message.clone(), format!("{message}\n{}", texts.question(question)));
        Case { name: name(&question.id), trouble: (!question.is_passed()).then(trouble) }
    });
    suite(&name(&report.exercise), &unread.into_iter().chain(cases).collect::<Vec<_>>())
}

pub(crate) fn failure() -> String {
    let trouble = Some(("error", FAILURE.to_owned(), FAILURE.to_owned()));
    suite("grade", &[Case { name: "(exercise)".to_owned(), trouble }])
}

fn suite(name: &str, cases: &[Case]) -> String {
    let count = |wanted: &str| {
        cases.iter().flat_map(|case| &case.trouble).filter(|(element, ..)| *element == wanted).count()
    };
    let (name, tests, failures, errors) = (escaped(name), cases.len(), count("failure"), count("error"));
    let skipped = count("skipped");
    let totals = format!(
        r#"name="{name}" tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}" time="0""#
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n"
    );
    for case in cases {
        _ = write!(xml, r#"    <testcase classname="{name}" name="{}" time="0""#, escaped(&case.name));
        _ = match &case.trouble {
            None => writeln!(xml, "/>"),
            Some((element, message, text)) => {
                let (message, text) = (escaped(message), escaped(text.trim_end()));
                writeln!(xml, ">\n      <{element} message=\"{message}\">{text}</{element}>\n    </testcase>")
            }
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// XML 1.0 forbids control characters and two noncharacters even as references.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    html_escape::encode_double_quoted_attribute(&text).into_owned()
}
