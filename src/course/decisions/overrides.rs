//! The overrides file: a TA's decisions, one a row, applied afresh in every run.
//!
//! Users keep these files, so the format only ever grows. docs/class.md defines it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::sheet::{Record, Sheet, inert};
use crate::document::{Error, Fault, nearest};
use crate::exercise::Exercise;
use crate::notation::excerpt;
use crate::question::Points;
use crate::report::Report;

/// `name` and `note` are for staff's own use, and are not read.
const COLUMNS: [&str; 6] = ["student", "question", "score", "comment", "name", "note"];

/// In the `question` column, the whole submission. Any word could be some question's id.
const WHOLE: &str = "*";

#[derive(Debug)]
struct Decision {
    line: u32,
    /// `None` is the whole submission.
    question: Option<usize>,
    /// `None` keeps the computed score.
    score: Option<Points>,
    comment: String,
}

#[derive(Debug, Default)]
pub(crate) struct Overrides {
    file: String,
    by_student: FxHashMap<String, Vec<Decision>>,
}

impl Overrides {
    pub fn read(sheet: &Sheet, exercise: &Exercise) -> Result<Self, Error> {
        let columns = columns(sheet)?;
        let mut overrides = Self { file: sheet.file.clone(), ..Self::default() };
        let mut faults = Vec::new();
        for record in &sheet.records[1..] {
            if let Err((cause, fix)) = overrides.add(record, sheet.header(), columns, exercise) {
                faults.push(sheet.fault(record.line, cause, fix));
            }
        }
        if faults.is_empty() { Ok(overrides) } else { Err(faults.into()) }
    }

    fn add(
        &mut self,
        record: &Record,
        header: &Record,
        columns: [Option<usize>; 4],
        exercise: &Exercise,
    ) -> Result<(), (String, String)> {
        let refuse = |cause: &str, fix: &str| Err((cause.to_owned(), fix.to_owned()));
        let [student, question, score, comment] =
            columns.map(|column| column.map_or("", |column| record.cell(column)));
        if (0..record.cells.len())
            .any(|column| header.cell(column).is_empty() && !record.cell(column).is_empty())
        {
            return refuse(
                "this row has a cell under no heading",
                "put text that holds the separator in double quotes",
            );
        }
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if let Some(at) = columns[2].filter(|&at| {
            is_digits(score)
                && is_digits(record.cell(at + 1))
                && columns[..2].iter().all(|&other| other != Some(at + 1))
        }) {
            let cause = format!("`{score},{}` may be a score with a decimal comma", record.cell(at + 1));
            return refuse(&cause, "write the score with a point, or put a word in the cell after it");
        }
        if score.is_empty() && comment.is_empty() {
            return Ok(());
        }
        if student.is_empty() {
            return refuse(
                "this row names no student",
                "copy the id from the `student` column of grades.csv",
            );
        }
        let question = read_question(question, exercise)?;
        let most = question.map_or_else(|| exercise.max_score(), |index| exercise.questions[index].points);
        // A spreadsheet drops a plus sign unasked, so a signed score could not mean an adjustment safely.
        let points = Points::parse(score).filter(|&points| points <= most && !score.starts_with(['+', '-']));
        if points.is_none() && !score.is_empty() {
            let fix = format!("write the new score, from 0 to {most} with at most two decimals and no sign");
            return Err((format!("the score cannot be `{}`", excerpt(score)), fix));
        }
        let decisions = self.by_student.entry(student.to_owned()).or_default();
        if let Some(earlier) = decisions.iter().find(|decision| decision.question == question) {
            return refuse(
                &format!("line {} already decides this", earlier.line),
                "keep one of the two rows",
            );
        }
        decisions.push(Decision {
            line: record.line,
            question,
            score: points,
            comment: comment.replace("\r\n", "\n"),
        });
        decisions.sort_by_key(|decision| decision.question.is_none());
        Ok(())
    }

    /// An id may be as grades.csv shows it, with the apostrophe that keeps it from being a formula.
    pub fn apply(&self, id: &str, report: &mut Report) {
        let decisions = self.by_student.get(id).or_else(|| self.by_student.get(&*inert(id)));
        for decision in decisions.into_iter().flatten() {
            report.apply_override(decision.question, decision.score, &decision.comment);
        }
    }

    /// A fault for each student who has decisions but no row.
    pub fn unused(&self, ids: &[&str]) -> Vec<Fault> {
        let applied: FxHashSet<_> = ids.iter().flat_map(|&id| [id.into(), inert(id)]).collect();
        let fault = |(student, decisions): (&String, &Vec<Decision>)| {
            let near = nearest(student, ids.iter().copied()).unwrap_or_default();
            let place = crate::document::Place::on_line(decisions[0].line);
            let cause = format!("no submission has the id `{}`", excerpt(student));
            Fault::new(place, cause, format!("the nearest is `{}`", excerpt(near))).in_file(&self.file)
        };
        let unused = self.by_student.iter().filter(|(student, _)| !applied.contains(student.as_str()));
        let mut faults: Vec<Fault> = unused.map(fault).collect();
        faults.sort_by_key(Fault::line);
        faults
    }
}

/// Where `student`, `question`, `score` and `comment` are.
fn columns(sheet: &Sheet) -> Result<[Option<usize>; 4], Fault> {
    let header = sheet.header();
    let refuse = |cause: String| {
        let fix =
            "start the file with the line `student,question,score,comment`; `name` and `note` may be added";
        Err(sheet.fault(header.line, cause, fix))
    };
    if let Some(lacking) = COLUMNS[..3].iter().find(|heading| header.column(heading).is_none()) {
        return refuse(format!("there is no column `{lacking}`"));
    }
    for (column, heading) in header.cells.iter().enumerate().filter(|(_, heading)| !heading.trim().is_empty())
    {
        if !COLUMNS.iter().any(|known| header.column(known) == Some(column)) {
            return refuse(format!("the column `{}` is unknown or repeated", excerpt(heading)));
        }
    }
    Ok([0, 1, 2, 3].map(|index| header.column(COLUMNS[index])))
}

fn read_question(text: &str, exercise: &Exercise) -> Result<Option<usize>, (String, String)> {
    let ids = exercise.ids();
    match ids.iter().position(|id| id.to_lowercase() == text.to_lowercase()) {
        None if text != WHOLE && !text.is_empty() => Err((
            format!("the exercise has no question `{}`", excerpt(text)),
            format!("write one of {}, or `{WHOLE}` for the whole submission", ids.join(", ")),
        )),
        found => Ok(found),
    }
}
