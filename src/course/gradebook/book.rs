//! A gradebook as it was downloaded: who is in it, and what may be written where.

use crate::course::class::Lms;
use crate::document::Fault;
use crate::document::sheet::{Record, Sheet};
use crate::question::Points;

pub(crate) struct Gradebook {
    pub(super) sheet: Sheet,
    pub(super) lms: Lms,
    pub(super) grade_column: usize,
    /// The columns that the import file has. An LMS writes back whatever it is given, however stale.
    pub(super) imported_columns: Vec<usize>,
    pub(super) has_decimal_comma: bool,
    pub(super) entries: Vec<Entry>,
    /// Why the LMS would not take the import file.
    pub(super) warning: Option<String>,
}

/// One student's row.
#[derive(Debug, Default)]
pub(super) struct Entry {
    /// An index into the sheet's records.
    pub record: usize,
    pub id: String,
    pub name: String,
    /// What the assignment is out of.
    pub out_of: Option<Points>,
    /// Whether the student is excused, or their grade cannot be changed.
    pub is_locked: bool,
    /// Whether the student uploaded files but never handed them in.
    pub is_draft: bool,
    pub seconds_late: Option<i64>,
}

impl Gradebook {
    /// The LMS's ids of its students.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.id.as_str())
    }

    pub(super) fn record(&self, entry: &Entry) -> &Record {
        &self.sheet.records[entry.record]
    }
}

/// A number as a gradebook writes it. In `1,000.00` only the last mark is the decimal one.
pub(super) fn points(cell: &str) -> Option<Points> {
    let decimal = cell.rfind(['.', ',']).unwrap_or(0);
    Points::parse(&(cell[..decimal].replace(['.', ','], "") + &cell[decimal..]))
}

pub(super) fn has_decimal_comma(cell: &str) -> bool {
    cell.rfind(',') > cell.rfind('.')
}

/// The assignment's maximum in one cell. `None` if the cell is empty or zero.
pub(super) fn maximum(sheet: &Sheet, record: &Record, column: usize) -> Result<Option<Points>, Fault> {
    match (record.cell(column), points(record.cell(column))) {
        ("", _) | (_, Some(Points(0))) => Ok(None),
        (_, Some(maximum)) => Ok(Some(maximum)),
        (written, None) => Err(sheet.fault(
            record.line,
            format!("the assignment's maximum is `{written}`, which is not a number of points"),
            "set the assignment to be graded in points, and export again",
        )),
    }
}
