//! What the results for Gradescope, PrairieLearn and JUnit share: a report's text, cut to fit.

use super::text::{self, Extent};
use super::{QuestionReport, Report, Status, Style};
use crate::document::printable;
use crate::notation::shortened;

/// What a student is told when the fault is not theirs. The cause may give away the key, so it goes
/// to standard error, which only staff see.
pub(crate) const FAILURE: &str =
    "The autograder could not run, through no fault of yours. Please tell the course staff.";

/// PrairieLearn's limit on a results file. Gradescope documents none, and GitLab's is far higher.
pub(super) const MOST_BYTES: usize = 1 << 20;

/// The bytes of text in one result. JSON's escapes at most double them.
const TEXT_BYTES: usize = MOST_BYTES / 3;

const WIDTH: usize = 100;

pub(super) struct Texts<'a> {
    report: &'a Report,
    /// The bytes that each text may take.
    share: usize,
}

impl<'a> Texts<'a> {
    pub fn of(report: &'a Report) -> Self {
        Self { report, share: TEXT_BYTES / (report.questions.len() + 1) }
    }

    /// What belongs to no one question.
    pub fn problems(&self) -> String {
        let style = Style::plain(WIDTH);
        let problems = self
            .report
            .problems
            .iter()
            .map(|problem| style.paragraph(&problem.message, "For review: ", "  "));
        self.cut(problems.collect())
    }

    /// The problems, and the first reason for each answer of which nothing could be read. It tells no score.
    pub fn unread(&self) -> String {
        let style = Style::plain(WIDTH);
        let unread = self.report.questions.iter().filter(|question| question.status == Status::Unreadable);
        let reasons = unread.filter_map(|question| {
            let label = format!("To review in {}: ", name(&question.id));
            Some(style.paragraph(&question.problems.first()?.message, &label, "  "))
        });
        self.cut(format!("{}\n{}", self.problems(), reasons.collect::<String>()).trim_start().to_owned())
    }

    /// The score, and then the problems.
    pub fn overall(&self) -> String {
        let Report { title, score, max_score, .. } = self.report;
        format!("{}: {score} of {max_score}\n{}", name(title), self.problems()).trim_end().to_owned()
    }

    pub fn question(&self, question: &QuestionReport) -> String {
        self.cut(text::question(question, self.report.feedback, &Style::plain(WIDTH), Extent::All))
    }

    fn cut(&self, mut text: String) -> String {
        if text.len() > self.share {
            text.truncate(text.floor_char_boundary(self.share));
            text.truncate(text.rfind('\n').unwrap_or(text.len()));
            text += "\n… The rest is too long to show.";
        }
        text.trim_end().to_owned()
    }
}

/// A title or an id on one short line.
pub(super) fn name(text: &str) -> String {
    printable(&shortened(text, 100)).into_owned()
}

/// With thousands of questions even bare `tests` are too large, and then only the total is given.
pub(super) fn to_json(mut result: serde_json::Value) -> String {
    let text = format!("{result}\n");
    if text.len() <= MOST_BYTES {
        return text;
    }
    result["tests"] = serde_json::json!([]);
    format!("{result}\n")
}
