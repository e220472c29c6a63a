//! A `Report` and its renderings. Every output comes from the same report, whose feedback level is
//! already applied: what a level withholds is not in the report at all.

pub(crate) mod diagnoses;
mod diff;
mod findings;
pub(crate) mod gradescope;
pub(crate) mod html;
pub(crate) mod junit;
mod language;
mod level;
mod mistake;
mod overrides;
pub(crate) mod platform;
pub(crate) mod prairielearn;
mod question;
mod reasons;
mod rulings;
mod style;
mod sum;
pub(crate) mod text;
mod wording;

use serde::Serialize;

pub(crate) use diff::diff;
pub(crate) use findings::Findings;
pub(crate) use level::Feedback;
pub(crate) use mistake::MistakeReport;
pub(crate) use overrides::{LatePenalty, Override, Ruling};
pub(crate) use question::{Progress, QuestionReport, Status};
pub(crate) use style::Style;
pub(crate) use wording::capitalised;

use crate::document::{Fault, Place};
use crate::question::Points;

/// The format of a report in JSON.
const VERSION: u32 = 1;

/// The result of grading one submission.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    version: u32,
    pub(crate) exercise: String,
    #[serde(skip)]
    pub(crate) title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) student: Option<String>,
    pub(crate) score: Points,
    pub(crate) max_score: Points,
    pub(crate) needs_review: bool,
    /// Staff's decision on the whole submission. `score` need not then be the questions' sum.
    #[serde(rename = "override", skip_serializing_if = "Option::is_none")]
    pub(crate) overridden: Option<Override>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) late_penalty: Option<LatePenalty>,
    /// What could not be read and belongs to no one question.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) problems: Vec<Problem>,
    pub(crate) questions: Vec<QuestionReport>,
    #[serde(skip)]
    pub(crate) feedback: Feedback,
}

/// What a page tells of the grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Preamble {
    /// With their numbers.
    pub rules: Vec<String>,
    pub remarks: Vec<String>,
    /// How many of a table's columns are ACTION.
    pub terminals: usize,
}

/// Something that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Problem {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u16>,
    #[serde(skip)]
    pub place: Place,
    /// The place, the cause and the fix.
    pub message: String,
}

impl From<&Fault> for Problem {
    fn from(fault: &Fault) -> Self {
        Self {
            file: fault.file.clone(),
            line: fault.line(),
            page: fault.place.page_number(),
            place: fault.place,
            message: fault.to_string(),
        }
    }
}

impl Report {
    pub(crate) fn new(
        exercise: &str,
        title: &str,
        student: Option<String>,
        faults: &[Fault],
        questions: Vec<QuestionReport>,
        feedback: Feedback,
    ) -> Self {
        Self {
            version: VERSION,
            exercise: exercise.to_owned(),
            title: title.to_owned(),
            student,
            score: questions.iter().map(|question| question.score).sum(),
            max_score: questions.iter().map(|question| question.max_score).sum(),
            needs_review: !faults.is_empty() || questions.iter().any(QuestionReport::calls_for_review),
            overridden: None,
            late_penalty: None,
            problems: faults.iter().map(Problem::from).collect(),
            questions,
            feedback,
        }
    }

    /// The points earned, to two decimals.
    pub fn score(&self) -> f64 {
        self.score.as_f64()
    }

    /// The points that full marks would earn.
    pub fn max_score(&self) -> f64 {
        self.max_score.as_f64()
    }

    /// Whether some of the submission could not be read, so that a person should look at it.
    pub fn needs_review(&self) -> bool {
        self.needs_review
    }

    /// Whether the total that staff gave stands in for the question's score, which then means nothing.
    pub(crate) fn is_marked_by_hand(&self, question: &QuestionReport) -> bool {
        self.overridden.as_ref().is_some_and(|decision| decision.sets_score)
            && question.overridden.is_none()
            && matches!(question.status, Status::Unreadable | Status::Pending | Status::Missing)
    }

    pub(crate) fn has_full_marks(&self) -> bool {
        self.score >= self.max_score
    }

    /// The report as `--format json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// The report as a terminal of `width` columns would show it, with every mistake and no colour.
    pub fn to_text(&self, width: usize) -> String {
        text::report(self, &Style::plain(width), text::Extent::All)
    }
}
