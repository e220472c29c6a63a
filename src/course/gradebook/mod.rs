//! Makes the file that brings a class's scores into Canvas or Moodle, from the gradebook that a TA downloaded.
//!
//! An import overwrites whatever it names, and the download may be days old. So the file names only the
//! students who get a score now, and only the one assignment.

mod book;
mod canvas;
mod matching;
mod moodle;

use std::io::{self, Seek, Write};

use zip::write::SimpleFileOptions;

pub(crate) use self::book::Gradebook;
use self::book::{Entry, points};
use self::matching::Matcher;
use super::class::{Lms, Student};
use super::grading::{Row, label};
use super::out_dir::OutDir;
use crate::document::Fault;
use crate::document::sheet::Sheet;
use crate::exercise::Exercise;
use crate::question::Points;

/// What came of filling in a gradebook. Each list holds students' labels.
#[derive(Debug, Default)]
pub(crate) struct Filled {
    /// The import file's header, and a record for each grade.
    records: Vec<Vec<String>>,
    pub column: String,
    /// Why the LMS would not take the import file.
    pub warning: Option<String>,
    /// The gradebook's maxima that are not the exercise's.
    pub scaled_to: Vec<Points>,
    /// How many grades went in as they are, for want of a maximum.
    pub unscaled: usize,
    pub awaiting_review: Vec<String>,
    pub locked: Vec<String>,
    pub drafts: Vec<String>,
    /// Those who have another grade in the gradebook already.
    pub replaced: Vec<String>,
    pub not_in_gradebook: Vec<String>,
    pub without_submission: Vec<String>,
    /// Whether some uploads are those of groups whose other members the download does not name.
    pub has_unnamed_members: bool,
    /// The entries of Moodle's feedback zip, each with its report's name.
    feedback: Vec<(String, String)>,
}

/// `column` is the heading or the title of the column to fill.
pub(crate) fn read(sheet: Sheet, column: Option<&str>, exercise: &Exercise) -> Result<Gradebook, Fault> {
    let is_worksheet = moodle::is_worksheet(&sheet);
    // In some languages Moodle calls its first column `ID` too.
    match sheet.header().column("ID").filter(|&at| at <= 2 && (at > 0 || !is_worksheet)) {
        Some(id_column) => canvas::read(sheet, id_column, column, exercise),
        None if is_worksheet => moodle::read(sheet, column),
        None => Err(sheet.fault(
            sheet.header().line,
            "this is neither a Canvas gradebook nor a Moodle grading worksheet",
            "export it again and leave its columns as they are: Canvas's has `Student` and `ID`, Moodle's `Identifier`",
        )),
    }
}

/// Takes from a Moodle worksheet how late each student is, which the download does not say. A group is as late
/// as its member with the latest deadline.
pub(crate) fn note_lateness(book: &Gradebook, students: &mut [Student]) {
    let matcher = Matcher::new(book, students);
    for student in students.iter_mut().filter(|student| student.lms == Some(Lms::Moodle)) {
        let entries = matcher.entries(student, &student.id);
        student.seconds_late = entries.iter().filter_map(|&at| book.entries[at].seconds_late).min();
    }
}

/// Takes each student's name from the gradebook. A group's work keeps the group's name.
pub(crate) fn note_names(book: &Gradebook, students: &mut [Student], rows: &[Row]) {
    let matcher = Matcher::new(book, students);
    for (student, row) in students.iter_mut().zip(rows) {
        let &[at] = matcher.entries(student, &row.id) else { continue };
        let entry = &book.entries[at];
        let is_own = !entry.name.is_empty() && !matcher.is_canvas_group(student, entry);
        student.name_in_gradebook = is_own.then(|| entry.name.clone());
    }
}

/// Rounding never gives full marks.
fn scaled(row: &Row, out_of: Points) -> Points {
    let (score, most) = (row.score.0, row.max_score.0);
    if score >= most {
        out_of
    } else {
        Points(((2 * score * out_of.0 + most) / (2 * most)).min(out_of.0 - 1))
    }
}

impl Filled {
    /// A score that needs a review is no grade yet, so its student is left out.
    pub fn of(book: &Gradebook, students: &[Student], rows: &[Row]) -> Self {
        let header = book.sheet.header();
        let mut filled = Self {
            records: vec![book.imported_columns.iter().map(|&at| header.cells[at].clone()).collect()],
            column: header.cell(book.grade_column).to_owned(),
            warning: book.warning.clone(),
            ..Self::default()
        };
        let matcher = Matcher::new(book, students);
        let mut claims: Vec<Vec<(&Student, &Row)>> = vec![Vec::new(); book.entries.len()];
        for (student, row) in students.iter().zip(rows) {
            let entries = matcher.entries(student, &row.id);
            filled.not_in_gradebook.extend(entries.is_empty().then(|| label(&row.id, &student.name)));
            entries.iter().for_each(|&at| claims[at].push((student, row)));
        }
        for (entry, claims) in book.entries.iter().zip(claims) {
            let who = label(&entry.id, &entry.name);
            match claims[..] {
                [] => filled.without_submission.push(who),
                [(student, row)] => {
                    filled.has_unnamed_members |= matcher.is_canvas_group(student, entry);
                    filled.drafts.extend(entry.is_draft.then(|| who.clone()));
                    if book.lms == Lms::Moodle && row.review.is_none() {
                        filled.add_feedback(entry, student, row, matcher.has_groups());
                    }
                    match () {
                        () if entry.is_locked => filled.locked.push(who),
                        () if row.review.is_some() => filled.awaiting_review.push(who),
                        () => filled.add_grade(book, entry, row),
                    }
                }
                _ => filled.awaiting_review.push(format!("{who} with {} submissions", claims.len())),
            }
        }
        filled.feedback.sort();
        filled.feedback.dedup();
        filled
    }

    fn add_grade(&mut self, book: &Gradebook, entry: &Entry, row: &Row) {
        let scale = entry.out_of.filter(|&out_of| out_of != row.max_score);
        self.scaled_to.extend(scale.filter(|out_of| !self.scaled_to.contains(out_of)));
        self.unscaled += usize::from(entry.out_of.is_none());
        let grade = scale.map_or(row.score, |out_of| scaled(row, out_of));
        let record = book.record(entry);
        let before = record.cell(book.grade_column);
        if points(before).is_some_and(|before| before != grade) {
            self.replaced.push(format!("{}: {before} -> {grade}", label(&entry.id, &entry.name)));
        }
        let mark = if book.has_decimal_comma { ',' } else { '.' };
        let cell = |&at: &usize| match at == book.grade_column {
            true => format!("{}{mark}{:02}", grade.0 / 100, grade.0 % 100),
            false => record.cells.get(at).cloned().unwrap_or_default(),
        };
        self.records.push(book.imported_columns.iter().map(cell).collect());
    }

    /// Where groups hand in, Moodle takes the number in a folder's name for a group's. Only a downloaded folder
    /// tells that number, and a participant's in its place would send the feedback to some other group.
    fn add_feedback(&mut self, entry: &Entry, student: &Student, row: &Row, has_groups: bool) {
        let name = match student.lms {
            Some(Lms::Moodle) if row.id.parse::<u64>().is_ok() => {
                Some(moodle::feedback_entry(&student.name, &row.id))
            }
            _ if has_groups => None,
            _ => Some(moodle::feedback_entry(&entry.name, &entry.id)),
        };
        self.feedback.extend(name.zip(row.report.clone()));
    }

    /// How many grades the import file has.
    pub fn count(&self) -> usize {
        self.records.len() - 1
    }

    /// The import file, with the separator and the line ends of `book`.
    pub fn to_bytes(&self, book: &Gradebook) -> io::Result<Vec<u8>> {
        book.sheet.write_alike(&self.records)
    }

    pub fn has_feedback(&self) -> bool {
        !self.feedback.is_empty()
    }

    /// The zip that Moodle's "Upload multiple feedback files in a zip" takes.
    pub fn write_feedback(&self, file: impl Write + Seek, out: &OutDir) -> io::Result<()> {
        let mut zip = zip::ZipWriter::new(file);
        for (entry, report) in &self.feedback {
            zip.start_file(entry, SimpleFileOptions::default())?;
            zip.write_all(&std::fs::read(out.report(report))?)?;
        }
        zip.finish()?;
        Ok(())
    }
}
