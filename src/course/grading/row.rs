//! What is kept of each student once their report is written, and `grades.csv`.

use std::io::{self, Write};

use super::lateness::Lateness;
use super::settle::Open;
use crate::course::class::{Lms, Student};
use crate::document::sheet::{BYTE_ORDER_MARK, inert};
use crate::notation::shortened;
use crate::question::Points;
use crate::report::{Report, Status};

const BEFORE_QUESTIONS: [&str; 4] = ["student", "name", "score", "max_score"];
const AFTER_QUESTIONS: [&str; 7] =
    ["late", "submitted", "needs_review", "reason", "overridden", "source", "report"];

/// The last column, if the course has a rule for late work.
const LATE_PENALTY: &str = "late_penalty";

/// Of a reason, this many characters are kept. The report has all of it.
const LONGEST_REASON: usize = 300;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub id: String,
    pub lms: Option<Lms>,
    pub score: Points,
    pub max_score: Points,
    /// One for each question.
    pub scores: Vec<Points>,
    /// Why a person should look at it.
    pub review: Option<String>,
    pub open: Open,
    pub lateness: Lateness,
    pub late_penalty: Points,
    pub is_overridden: bool,
    /// Whether the files turned out to be those of several students.
    pub is_several: bool,
    /// The feedback file's name.
    pub report: Option<String>,
}

impl Row {
    pub fn new(id: String, student: &Student, report: &Report, open: Open, lateness: Lateness) -> Self {
        Self {
            id,
            lms: student.lms,
            score: report.score,
            max_score: report.max_score,
            scores: report.questions.iter().map(|question| question.score).collect(),
            review: report.needs_review.then(|| reason(report, &open)),
            open,
            lateness,
            late_penalty: report.late_penalty.map(|penalty| penalty.points).unwrap_or_default(),
            is_overridden: report.overridden.is_some()
                || report.questions.iter().any(|question| question.overridden.is_some()),
            is_several: false,
            report: None,
        }
    }
}

/// The first thing that calls for a review, and all that must be decided to settle it.
fn reason(report: &Report, open: &Open) -> String {
    let questions = || open.questions.iter().map(|&index| &report.questions[index]);
    let mut problems = report.problems.iter().chain(questions().flat_map(|question| &question.problems));
    let first = match problems.next() {
        Some(problem) => shortened(&problem.message, LONGEST_REASON),
        None if questions().all(|question| question.status == Status::Pending) => {
            "to be marked by hand".into()
        }
        None => "cannot be read".into(),
    };
    let more = Some(problems.count()).filter(|&more| more > 0).map(|more| format!(", and {more} more"));
    let whole = open.whole.then_some("`*` for the whole submission");
    let to_settle: Vec<&str> = questions().map(|question| question.id.as_str()).chain(whole).collect();
    format!("{first}{} (to settle: {})", more.unwrap_or_default(), to_settle.join(", "))
}

/// A student as messages name them: `4021 (Student A)`.
pub(crate) fn label(id: &str, name: &str) -> String {
    let [id, name] = [id, name].map(|text| shortened(text, 60));
    if name.is_empty() { id.into_owned() } else { format!("{id} ({name})") }
}

/// With a byte-order mark, without which Excel takes UTF-8 for the local code page.
pub(crate) fn write_grades(
    mut out: impl Write,
    ids: &[&str],
    students: &[Student],
    rows: &[Row],
    has_late_rule: bool,
) -> io::Result<()> {
    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    let heading = |&id: &&str| match BEFORE_QUESTIONS
        .iter()
        .chain(&AFTER_QUESTIONS)
        .chain(&[LATE_PENALTY])
        .any(|fixed| fixed.eq_ignore_ascii_case(id))
    {
        true => format!("question {id}"),
        false => inert(id).into_owned(),
    };
    let headings: Vec<String> = ids.iter().map(heading).collect();
    writer.write_record(
        BEFORE_QUESTIONS
            .into_iter()
            .chain(headings.iter().map(String::as_str))
            .chain(AFTER_QUESTIONS)
            .chain(has_late_rule.then_some(LATE_PENALTY)),
    )?;
    let flag = |is_set: bool| if is_set { "true" } else { "false" };
    for (student, row) in students.iter().zip(rows) {
        for text in [&row.id, &student.name] {
            writer.write_field(&*inert(text))?;
        }
        for points in [row.score, row.max_score].iter().chain(&row.scores) {
            writer.write_field(points.to_string())?;
        }
        let after = [
            row.lateness.is_late().map_or("", flag),
            &student.submitted,
            flag(row.review.is_some()),
            row.review.as_deref().unwrap_or_default(),
            flag(row.is_overridden),
            &student.source,
            row.report.as_deref().unwrap_or_default(),
        ];
        after.into_iter().try_for_each(|text| writer.write_field(&*inert(text)))?;
        writer.write_record(has_late_rule.then(|| row.late_penalty.to_string()))?;
    }
    writer.flush()
}
