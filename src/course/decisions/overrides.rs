//! The overrides file: a TA's decisions, one a row, applied afresh in every run.
//!
//! Users keep these files, so the format only ever grows. docs/class.md defines it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decision::{Decision, WHOLE, worth};
use crate::document::sheet::{Record, Sheet, inert};
use crate::document::{Error, Fault, Place, nearest};
use crate::exercise::Exercise;
use crate::notation::excerpt;
use crate::question::Points;
use crate::report::Ruling;

/// `name` and `note` are for staff's own use, and are not read.
const COLUMNS: [&str; 7] = ["student", "question", "score", "comment", "days_late", "name", "note"];

#[derive(Debug, Default)]
pub(crate) struct Overrides {
    file: String,
    /// Each decision with its line.
    by_student: FxHashMap<String, Vec<(u32, Decision)>>,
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
        columns: [Option<usize>; 5],
        exercise: &Exercise,
    ) -> Result<(), (String, String)> {
        let refuse = |cause: &str, fix: &str| Err((cause.to_owned(), fix.to_owned()));
        let [student, question, score, comment, days] =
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
                && [columns[0], columns[1], columns[4]].iter().all(|&other| other != Some(at + 1))
        }) {
            let cause = format!("`{score},{}` may be a score with a decimal comma", record.cell(at + 1));
            return refuse(&cause, "write the score with a point, or put a word in the cell after it");
        }
        let has_ruling = !(score.is_empty() && comment.is_empty());
        if !has_ruling && days.is_empty() {
            return Ok(());
        }
        if student.is_empty() {
            return refuse(
                "this row names no student",
                "copy the id from the `student` column of grades.csv",
            );
        }
        let question = read_question(question, exercise)?;
        let days_late = days.parse().ok().filter(|_| question.is_none());
        if days_late.is_none() && !days.is_empty() {
            let fix = format!("write a whole number, in a row whose question is `{WHOLE}`");
            return refuse(&format!("`days_late` cannot be `{}` here", excerpt(days)), &fix);
        }
        let most = worth(exercise, question);
        // A spreadsheet drops a plus sign unasked, so a signed score could not mean an adjustment safely.
        let points = Points::parse(score).filter(|&points| points <= most && !score.starts_with(['+', '-']));
        if points.is_none() && !score.is_empty() {
            let fix = format!("write the new score, from 0 to {most} with at most two decimals and no sign");
            return Err((format!("the score cannot be `{}`", excerpt(score)), fix));
        }
        let decisions = self.by_student.entry(student.to_owned()).or_default();
        if let Some((line, _)) = decisions.iter().find(|(_, decision)| decision.question == question) {
            return refuse(&format!("line {line} already decides this"), "keep one of the two rows");
        }
        let ruling = Ruling { score: points, comment: comment.replace("\r\n", "\n"), ..Ruling::default() };
        let ruling = has_ruling.then_some(ruling);
        let decision =
            Decision { question, ruling, days_late, covers_questions: true, ..Decision::default() };
        decisions.push((record.line, decision));
        Ok(())
    }

    /// An id may be as grades.csv shows it, with the apostrophe that keeps it from being a formula.
    fn rows(&self, id: &str) -> &[(u32, Decision)] {
        let rows = self.by_student.get(id).or_else(|| self.by_student.get(&*inert(id)));
        rows.map_or(&[], Vec::as_slice)
    }

    pub fn about(&self, id: &str) -> Vec<Decision> {
        self.rows(id).iter().map(|(_, decision)| decision.clone()).collect()
    }

    /// The file and the line that decide one of a student's answers.
    pub fn location(&self, id: &str, question: Option<usize>) -> Option<String> {
        let (line, _) = self.rows(id).iter().find(|(_, decision)| decision.question == question)?;
        Some(format!("{}:{line}", self.file))
    }

    /// A fault for each student who has decisions but no row.
    pub fn unused(&self, ids: &[&str]) -> Vec<Fault> {
        if self.by_student.is_empty() {
            return Vec::new();
        }
        let applied: FxHashSet<_> = ids.iter().flat_map(|&id| [id.into(), inert(id)]).collect();
        let fault = |(student, decisions): (&String, &Vec<(u32, Decision)>)| {
            let near = nearest(student, ids.iter().copied()).unwrap_or_default();
            let place = Place::on_line(decisions[0].0);
            let cause = format!("no submission has the id `{}`", excerpt(student));
            Fault::new(place, cause, format!("the nearest is `{}`", excerpt(near))).in_file(&self.file)
        };
        let unused = self.by_student.iter().filter(|(student, _)| !applied.contains(student.as_str()));
        let mut faults: Vec<Fault> = unused.map(fault).collect();
        faults.sort_by_key(Fault::line);
        faults
    }
}

/// Where `student`, `question`, `score`, `comment` and `days_late` are.
fn columns(sheet: &Sheet) -> Result<[Option<usize>; 5], Fault> {
    let header = sheet.header();
    let refuse = |cause: String| {
        let fix = "start the file with the line `student,question,score,comment`; `days_late`, `name` and `note` may be added";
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
    Ok([0, 1, 2, 3, 4].map(|index| header.column(COLUMNS[index])))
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
