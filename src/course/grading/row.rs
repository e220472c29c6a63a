//! What is kept of each student once their report is written, and `grades.csv`.

use std::io::{self, Write};

use crate::course::class::{Lms, Student};
use crate::document::sheet::{BYTE_ORDER_MARK, inert};
use crate::notation::shortened;
use crate::question::Points;
use crate::report::Report;

const BEFORE_QUESTIONS: [&str; 4] = ["student", "name", "score", "max_score"];
const AFTER_QUESTIONS: [&str; 7] =
    ["late", "submitted", "needs_review", "reason", "overridden", "source", "report"];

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
    pub is_overridden: bool,
    /// Whether the files turned out to be those of several students.
    pub is_several: bool,
    /// The feedback file's name.
    pub report: Option<String>,
}

impl Row {
    pub fn new(id: String, student: &Student, report: &Report) -> Self {
        let open = report.questions.iter().filter(|question| question.overridden.is_none());
        let mut problems = report.problems.iter().chain(open.flat_map(|question| &question.problems));
        let first =
            problems.next().map(|problem| shortened(&problem.message, LONGEST_REASON)).unwrap_or_default();
        let reason = || match problems.count() {
            0 => first.into_owned(),
            more => format!("{first} (and {more} more)"),
        };
        Self {
            id,
            lms: student.lms,
            score: report.score,
            max_score: report.max_score,
            scores: report.questions.iter().map(|question| question.score).collect(),
            review: report.needs_review.then(reason),
            is_overridden: report.overridden.is_some()
                || report.questions.iter().any(|question| question.overridden.is_some()),
            is_several: false,
            report: None,
        }
    }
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
) -> io::Result<()> {
    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    let heading = |&id: &&str| match BEFORE_QUESTIONS
        .iter()
        .chain(&AFTER_QUESTIONS)
        .any(|fixed| fixed.eq_ignore_ascii_case(id))
    {
        true => format!("question {id}"),
        false => inert(id).into_owned(),
    };
    let headings: Vec<String> = ids.iter().map(heading).collect();
    writer.write_record(
        BEFORE_QUESTIONS.into_iter().chain(headings.iter().map(String::as_str)).chain(AFTER_QUESTIONS),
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
            student.late.map_or("", flag),
            &student.submitted,
            flag(row.review.is_some()),
            row.review.as_deref().unwrap_or_default(),
            flag(row.is_overridden),
            &student.source,
            row.report.as_deref().unwrap_or_default(),
        ];
        writer.write_record(after.map(inert).iter().map(|text| text.as_bytes()))?;
    }
    writer.flush()
}
