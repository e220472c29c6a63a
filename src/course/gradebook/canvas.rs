//! Reads the gradebook that Canvas exports.

use super::book::{Entry, Gradebook, has_decimal_comma, maximum};
use crate::course::class::Lms;
use crate::document::Fault;
use crate::document::sheet::Sheet;
use crate::exercise::Exercise;

/// Canvas takes a column whose heading holds one of these for one of its totals, and passes over it.
const TOTALS: [&str; 8] = [
    "current score",
    "current points",
    "current grade",
    "final score",
    "final points",
    "final grade",
    "override score",
    "override grade",
];

/// The columns that may follow `ID` and say who a student is.
const IDENTITY: [&str; 5] = ["SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section"];

pub(super) fn read(
    sheet: Sheet,
    id_column: usize,
    named: Option<&str>,
    exercise: &Exercise,
) -> Result<Gradebook, Fault> {
    let grade_column = column(&sheet, named, exercise)?;
    let (header, body) = (sheet.header(), &sheet.records[1..]);
    let points = body.iter().find(|record| record.cell(0).eq_ignore_ascii_case("Points Possible"));
    let out_of = points.map(|record| maximum(&sheet, record, grade_column)).transpose()?.flatten();
    let entries = body.iter().zip(1..).filter(|(record, _)| !record.cell(id_column).is_empty());
    let entries = entries.map(|(record, index)| Entry {
        record: index,
        id: record.cell(id_column).to_owned(),
        name: record.cells[..id_column].join(", "),
        out_of,
        is_locked: record.cell(grade_column).eq_ignore_ascii_case("EX"),
        ..Entry::default()
    });
    let mut imported_columns: Vec<usize> =
        (0..=id_column).chain(IDENTITY.iter().filter_map(|heading| header.column(heading))).collect();
    imported_columns.sort_unstable();
    imported_columns.push(grade_column);
    let heading = header.cell(grade_column).to_lowercase();
    let warning = TOTALS.iter().find(|total| heading.contains(*total)).map(|total| {
        format!(
            "Canvas will ignore the column `{}`, because it takes a heading with `{total}` in it for one of its \
             own totals. Rename the assignment, export the gradebook again, and run this again.",
            header.cell(grade_column)
        )
    });
    Ok(Gradebook {
        lms: Lms::Canvas,
        grade_column,
        imported_columns,
        has_decimal_comma: body.iter().any(|record| has_decimal_comma(record.cell(grade_column))),
        entries: entries.collect(),
        warning,
        sheet,
    })
}

/// The title in Canvas's heading for an assignment, `HW3 (5512)`.
fn assignment_title(heading: &str) -> Option<&str> {
    let (title, id) = heading.trim().strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().ok().map(|_| title.trim())
}

/// The assignment that the user named, or else the only one, or else the one titled as the exercise is.
fn column(sheet: &Sheet, named: Option<&str>, exercise: &Exercise) -> Result<usize, Fault> {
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
