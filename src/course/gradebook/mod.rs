//! Fills in a copy of the gradebook that a TA downloaded from Canvas or Moodle. Students are matched by
//! id, never by name, and only their cells in one column change.

use std::io::{self, Seek, Write};

use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;

use super::class::{Lms, Student};
use super::grading::{Row, label};
use super::out_dir::OutDir;
use crate::document::Fault;
use crate::document::sheet::{Record, Sheet};
use crate::exercise::Exercise;
use crate::question::Points;

/// Columns by which a student from outside this LMS is found.
const OTHER_IDS: [&str; 7] =
    ["SIS User ID", "SIS Login ID", "Integration ID", "ID number", "Username", "Email address", "Email"];

pub(crate) struct Gradebook {
    sheet: Sheet,
    pub lms: Lms,
    grade_column: usize,
    /// What the assignment is out of in the gradebook.
    out_of: Option<Points>,
    has_decimal_comma: bool,
    /// The LMS's id of each student, with the index of their record.
    entries: Vec<(String, usize)>,
}

/// What came of filling it in. Each list holds students' labels.
#[derive(Debug, Default)]
pub(crate) struct Filled {
    pub column: String,
    pub count: usize,
    /// The gradebook's maximum, where it is not the exercise's.
    pub scaled_to: Option<Points>,
    pub awaiting_review: Vec<String>,
    pub locked: Vec<String>,
    pub not_in_gradebook: Vec<String>,
    pub without_submission: Vec<String>,
    /// For each participant of a Moodle worksheet, the entry in the feedback zip and the report's name.
    feedback: Vec<(String, String)>,
}

/// The number in `Participant 9137`, in any language.
fn participant(cell: &str) -> Option<&str> {
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    Some(&cell[word.len()..]).filter(|number| !number.is_empty() && !word.is_empty())
}

/// Whether a word of a folder's `name` is in a worksheet row's identifier or name. Sites spell names in
/// their own ways, and anonymous folders are called `Participant`.
fn shares_a_word(name: &str, record: &Record) -> bool {
    let mut written = [record.cell(0), record.cell(1)].concat().to_lowercase();
    written.retain(char::is_alphabetic);
    let words = name.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1);
    words.map(str::to_lowercase).any(|word| written.contains(&word))
}

/// The title in Canvas's heading for an assignment, `HW3 (5512)`.
fn assignment_title(heading: &str) -> Option<&str> {
    let (title, id) = heading.trim().strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().ok().map(|_| title.trim())
}

impl Gradebook {
    /// `column` is the heading or the title of the column to fill.
    pub fn read(sheet: Sheet, column: Option<&str>, exercise: &Exercise) -> Result<Self, Fault> {
        let (header, body) = (sheet.header(), || sheet.records.iter().enumerate().skip(1));
        let is_worksheet = body().any(|(_, record)| participant(record.cell(0)).is_some())
            && body().all(|(_, record)| participant(record.cell(0)).is_some() || record.cell(0).is_empty());
        // In some languages Moodle calls its first column `ID` too.
        let id_column = header.column("ID").filter(|&at| at <= 2 && (at > 0 || !is_worksheet));
        let (lms, grade_column, maximum, entries): (_, _, _, Vec<(&str, usize)>) = if let Some(id_column) =
            id_column
        {
            let column = canvas_column(&sheet, column, exercise)?;
            let points = body().find(|(_, record)| record.cell(0).eq_ignore_ascii_case("Points Possible"));
            let entries = body().map(|(index, record)| (record.cell(id_column), index));
            (Lms::Canvas, column, points.map(|(_, record)| (record, column)), entries.collect())
        } else if is_worksheet {
            let column = header.column(column.unwrap_or("Grade")).ok_or_else(|| {
                let fix = format!(
                    "name the grades' column with --column; the headings are: {}",
                    header.cells.join(", ")
                );
                sheet.fault(header.line, format!("there is no column `{}`", column.unwrap_or("Grade")), fix)
            })?;
            // In any language, the maximum stands right after the grade.
            let maximum = header.column("Maximum Grade").unwrap_or(column + 1);
            let entries = body().filter_map(|(index, record)| Some((participant(record.cell(0))?, index)));
            (Lms::Moodle, column, Some((&sheet.records[1], maximum)), entries.collect())
        } else {
            let fix = "export it again and leave its columns as they are: Canvas's has `Student` and `ID`, Moodle's `Identifier`";
            return Err(sheet.fault(
                header.line,
                "this is neither a Canvas gradebook nor a Moodle grading worksheet",
                fix,
            ));
        };
        let written = maximum.map_or("", |(record, column)| record.cell(column));
        // In `1,000.00` only the last mark is the decimal one.
        let decimal = written.rfind(['.', ',']).unwrap_or(0);
        let written = written[..decimal].replace(['.', ','], "") + &written[decimal..];
        let out_of = Points::parse(&written);
        if let Some((record, _)) = maximum.filter(|_| out_of.is_none() && !written.is_empty()) {
            let cause = format!("the assignment's maximum is `{written}`, which is not a number of points");
            return Err(sheet.fault(
                record.line,
                cause,
                "set the assignment to be graded in points, and export again",
            ));
        }
        let entries = entries
            .into_iter()
            .filter(|(id, _)| !id.is_empty())
            .map(|(id, at)| (id.to_owned(), at))
            .collect();
        let (out_of, has_decimal_comma) = (out_of.filter(|points| points.0 > 0), written.contains(','));
        Ok(Self { sheet, lms, grade_column, out_of, has_decimal_comma, entries })
    }

    fn name(&self, record: &Record) -> String {
        let header = self.sheet.header();
        match self.lms {
            Lms::Canvas => record
                .cells
                .iter()
                .take(header.column("ID").unwrap_or(1))
                .cloned()
                .collect::<Vec<_>>()
                .join(", "),
            _ => record.cell(1).to_owned(),
        }
    }

    /// For each entry, the indices of the rows that it could belong to.
    fn candidates(&self, students: &[Student], rows: &[Row]) -> Vec<Vec<usize>> {
        let header = self.sheet.header();
        let other_columns: Vec<usize> =
            OTHER_IDS.iter().filter_map(|heading| header.column(heading)).collect();
        let [mut by_id, mut by_other_id, mut by_group]: [FxHashMap<String, Vec<usize>>; 3] =
            Default::default();
        let add = |index: &mut FxHashMap<String, Vec<usize>>, key: String, entry: usize| {
            let entries = index.entry(key).or_default();
            entries.extend((entries.last() != Some(&entry)).then_some(entry));
        };
        for (entry, (id, index)) in self.entries.iter().enumerate() {
            let record = &self.sheet.records[*index];
            add(&mut by_id, id.clone(), entry);
            other_columns
                .iter()
                .for_each(|&column| add(&mut by_other_id, record.cell(column).to_lowercase(), entry));
            // The group's column has another heading in each language, so any cell after the name may be it.
            let groups =
                record.cells.iter().skip(2).filter(|cell| self.lms == Lms::Moodle && !cell.is_empty());
            groups.for_each(|group| add(&mut by_group, group.replace('_', " "), entry));
        }
        let mut candidates = vec![Vec::new(); self.entries.len()];
        for (index, (student, row)) in students.iter().zip(rows).enumerate() {
            let other = || by_other_id.get(&row.id.to_lowercase()).filter(|entries| entries.len() == 1);
            let is_named = |&entry: &usize| self.sheet.records[self.entries[entry].1].cell(1) == student.name;
            let person = || by_id.get(&row.id).filter(|entries| entries.iter().any(is_named));
            let entries = match row.lms {
                // A group's folder has the group's number, which may also be some participant's.
                Some(lms) if lms == self.lms => {
                    let may_be_named = |&entry: &usize| {
                        lms != Lms::Moodle
                            || shares_a_word(&student.name, &self.sheet.records[self.entries[entry].1])
                    };
                    let likely = || by_id.get(&row.id).filter(|entries| entries.iter().any(may_be_named));
                    person().or_else(|| by_group.get(&student.name)).or_else(likely)
                }
                Some(_) => other(),
                None => other().or_else(|| by_id.get(&row.id)),
            };
            entries.into_iter().flatten().for_each(|&entry| candidates[entry].push(index));
        }
        candidates
    }

    /// A score that needs a review is no grade yet, so its cell stays as it was.
    pub fn fill(&mut self, students: &[Student], rows: &[Row]) -> Filled {
        let header = self.sheet.header();
        let mut filled = Filled { column: header.cell(self.grade_column).to_owned(), ..Filled::default() };
        let lock_column = header.column("Grade can be changed");
        let mut is_matched = vec![false; rows.len()];
        for ((id, index), candidates) in self.entries.iter().zip(self.candidates(students, rows)) {
            let record = &self.sheet.records[*index];
            let name = self.name(record);
            candidates.iter().for_each(|&row| is_matched[row] = true);
            let row = match candidates[..] {
                [row] => &rows[row],
                [] => {
                    filled.without_submission.push(label(id, &name));
                    continue;
                }
                _ => {
                    filled.awaiting_review.push(format!(
                        "{} with {} submissions",
                        label(id, &name),
                        candidates.len()
                    ));
                    continue;
                }
            };
            if let Some(report) = row.report.clone().filter(|_| self.lms == Lms::Moodle) {
                filled.feedback.push((feedback_entry(&name, id, "feedback.html"), report));
            }
            let is_locked = lock_column.is_some_and(|column| record.cell(column).eq_ignore_ascii_case("No"));
            if is_locked || record.cell(self.grade_column).eq_ignore_ascii_case("EX") {
                filled.locked.push(label(id, &name));
            } else if row.review.is_some() {
                filled.awaiting_review.push(label(id, &name));
            } else {
                filled.scaled_to = self.out_of.filter(|&out_of| out_of != row.max_score);
                let Points(hundredths) = filled.scaled_to.map_or(row.score, |out_of| scaled(row, out_of));
                let mark = if self.has_decimal_comma { ',' } else { '.' };
                let cells = &mut self.sheet.records[*index].cells;
                cells.resize(cells.len().max(self.grade_column + 1), String::new());
                cells[self.grade_column] = format!("{}{mark}{:02}", hundredths / 100, hundredths % 100);
                filled.count += 1;
            }
        }
        let unmatched = students.iter().zip(rows).zip(is_matched).filter(|(_, is_matched)| !is_matched);
        filled.not_in_gradebook =
            unmatched.map(|((student, row), _)| label(&row.id, &student.name)).collect();
        filled
    }

    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        self.sheet.to_bytes()
    }
}

/// The assignment that the user named, or else the only one, or else the one titled as the exercise is.
fn canvas_column(sheet: &Sheet, named: Option<&str>, exercise: &Exercise) -> Result<usize, Fault> {
    let header = sheet.header();
    let titles =
        header.cells.iter().enumerate().filter_map(|(at, heading)| Some((at, assignment_title(heading)?)));
    let titles: Vec<(usize, &str)> = titles.collect();
    let wanted = named.map_or_else(|| vec![exercise.title(), exercise.name()], |named| vec![named.trim()]);
    let is_wanted = |&&(at, title): &&(usize, &str)| {
        (named.is_none() && titles.len() == 1)
            || wanted.iter().any(|wanted| {
                wanted.to_lowercase() == title.to_lowercase() || header.column(wanted) == Some(at)
            })
    };
    if let [(column, _)] = titles.iter().filter(is_wanted).collect::<Vec<_>>()[..] {
        return Ok(*column);
    }
    let headings: Vec<String> = titles.iter().map(|&(at, _)| format!("`{}`", header.cell(at))).collect();
    let cause = named.map_or("it is not clear which assignment's column to fill".to_owned(), |named| {
        format!("`{named}` does not name exactly one assignment")
    });
    let fix = match headings[..] {
        [] => "publish the assignment in Canvas, and export the gradebook again".to_owned(),
        _ => format!("pass --column with one of {}", headings.join(", ")),
    };
    Err(sheet.fault(header.line, cause, fix))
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

/// Where a feedback zip holds a participant's file. Moodle splits at `_` and reads only the id.
pub(crate) fn feedback_entry(name: &str, participant: &str, file: &str) -> String {
    let name: String = name.chars().take(60).map(|c| if c.is_alphanumeric() { c } else { ' ' }).collect();
    let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("Participant");
    format!("{name}_{participant}_assignsubmission_file/{file}")
}
