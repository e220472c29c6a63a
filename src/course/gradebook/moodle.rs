//! Reads Moodle's offline grading worksheet. Its headings and its words are in the TA's language, but its
//! columns always come in the same order.

use super::book::{Entry, Gradebook, has_decimal_comma, maximum};
use crate::course::class::Lms;
use crate::document::Fault;
use crate::document::sheet::{Record, Sheet};

/// What the column `Grade can be changed` holds for a locked grade.
const NO: [&str; 22] = [
    "no",
    "nein",
    "non",
    "não",
    "nee",
    "nej",
    "nei",
    "ei",
    "nie",
    "ne",
    "nem",
    "nu",
    "hayır",
    "tidak",
    "không",
    "όχι",
    "нет",
    "ні",
    "否",
    "いいえ",
    "아니오",
    "아니요",
];

/// What the status of a draft starts with.
const DRAFT: [&str; 14] = [
    "draft",
    "reopened",
    "entwurf",
    "brouillon",
    "borrador",
    "rascunho",
    "bozza",
    "concept",
    "utkast",
    "szkic",
    "черновик",
    "草稿",
    "下書き",
    "초안",
];

/// The number in `Participant 9137`, in any language.
fn participant(cell: &str) -> Option<&str> {
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    Some(&cell[word.len()..]).filter(|number| !number.is_empty() && !word.is_empty())
}

pub(super) fn is_worksheet(sheet: &Sheet) -> bool {
    let identifiers =
        || sheet.records[1..].iter().map(|record| record.cell(0)).filter(|cell| !cell.is_empty());
    identifiers().next().is_some() && identifiers().all(|cell| participant(cell).is_some())
}

pub(super) fn read(sheet: Sheet, named: Option<&str>) -> Result<Gradebook, Fault> {
    let (header, body, named) = (sheet.header(), &sheet.records[1..], named.unwrap_or("Grade"));
    let grade_column = header.column(named).ok_or_else(|| {
        let fix =
            format!("name the grades' column with --column; the headings are: {}", header.cells.join(", "));
        sheet.fault(header.line, format!("there is no column `{named}`"), fix)
    })?;
    let maximum_column = header.column("Maximum Grade").unwrap_or(grade_column + 1);
    let says = |record: &Record, column: usize| record.cell(column).to_lowercase();
    let mut entries = Vec::new();
    for (record, index) in body.iter().zip(1..) {
        let Some(id) = participant(record.cell(0)) else { continue };
        // The status is somewhere between the name and the grade.
        let statuses =
            || header.column("Status").map_or(2..grade_column, |at| at..at + 1).map(|at| says(record, at));
        // Only the state of a marking workflow may stand between the maximum and the lock.
        let mut locks = header
            .column("Grade can be changed")
            .map_or(maximum_column + 1..maximum_column + 3, |at| at..at + 1);
        entries.push(Entry {
            record: index,
            id: id.to_owned(),
            name: record.cell(1).to_owned(),
            out_of: maximum(&sheet, record, maximum_column)?,
            is_locked: locks.any(|at| NO.contains(&&*says(record, at))),
            is_draft: statuses().any(|status| is_draft(&status)),
            seconds_late: statuses().find_map(|status| seconds_late(&status)),
        });
    }
    // A row with no maximum has that of the others, if they agree.
    let mut maxima = entries.iter().filter_map(|entry| entry.out_of);
    let shared = maxima.next().filter(|&first| maxima.all(|other| other == first));
    entries.iter_mut().for_each(|entry| entry.out_of = entry.out_of.or(shared));

    // An imported comment replaces the stored one even when it is empty. The comments come last, and the
    // column that is last without them, the time of grading, is never empty.
    let last = header.cells.len() - 1;
    let is_last_for_comments =
        last > maximum_column + 2 && body.iter().any(|record| record.cell(last).is_empty());
    let comments = header.column("Feedback comments").or(is_last_for_comments.then_some(last));
    let comments = comments.filter(|&at| Some(at) != header.column("Last modified (grade)"));
    Ok(Gradebook {
        lms: Lms::Moodle,
        grade_column,
        imported_columns: (0..=last).filter(|&at| Some(at) != comments).collect(),
        has_decimal_comma: body.iter().any(|record| has_decimal_comma(record.cell(maximum_column))),
        entries,
        warning: None,
        sheet,
    })
}

fn is_draft(status: &str) -> bool {
    let is_word = |rest: &str| rest.is_empty() || rest.starts_with([' ', '(', '（']);
    DRAFT.iter().any(|word| status.strip_prefix(word).is_some_and(is_word))
}

/// Reads the English status `submitted for grading - 2 days 3 hours late`. Without the last part it is on time.
fn seconds_late(status: &str) -> Option<i64> {
    const UNITS: [(&str, i64); 5] =
        [("year", 31_536_000), ("day", 86_400), ("hour", 3_600), ("min", 60), ("sec", 1)];
    let rest = status.strip_prefix("submitted")?;
    let lateness = rest.split(" - ").find_map(|part| part.trim().strip_suffix(" late")).unwrap_or_default();
    let words: Vec<&str> = lateness.split_whitespace().collect();
    let seconds = |pair: &[&str]| {
        let (_, unit) = UNITS.iter().find(|(name, _)| pair[1].starts_with(name))?;
        Some(i64::from(pair[0].parse::<u16>().ok()?) * unit)
    };
    Some(words.windows(2).filter_map(seconds).sum())
}

/// Where a feedback zip holds the file for the owner of a downloaded folder. Moodle splits the name at `_`, and
/// reads only the id and the plugin. Before version 4.1 it needs the last `_`.
pub(super) fn feedback_entry(name: &str, id: &str) -> String {
    let name: String = name.chars().take(60).map(|c| if c.is_alphanumeric() { c } else { ' ' }).collect();
    let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("Participant");
    format!("{name}_{id}_assignsubmission_file_/feedback.html")
}
