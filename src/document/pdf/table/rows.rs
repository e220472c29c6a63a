//! Which lines of a table make one row, and what its cells then hold.

use super::columns::{Columns, Entry};
use crate::document::pdf::ink::{Rect, bounds, place};
use crate::document::pdf::text::{TextLine, text_of};
use crate::document::{Cell, Fault, Limits};

/// A line of a table, cut into entries.
struct Cut<'a> {
    line: &'a TextLine,
    entries: Vec<Entry<'a>>,
}

impl Cut<'_> {
    /// Its text in the first column, which names a row.
    fn name(&self) -> Option<String> {
        self.entries.first().filter(|entry| entry.columns.start == 0).map(|entry| text_of(entry.words))
    }

    fn fills(&self, column: usize) -> bool {
        let at = self.entries.partition_point(|entry| entry.columns.end <= column);
        self.entries.get(at).is_some_and(|entry| entry.columns.contains(&column))
    }
}

/// The cells of a table, row by row. The lines of a cell are parted by line feeds.
pub(in crate::document::pdf) fn into_cells(
    lines: &[TextLine],
    limits: &Limits,
) -> Result<Vec<Vec<Cell>>, Fault> {
    let columns = Columns::of(lines);
    limits.check_sheet(lines.len(), columns.count(), place(lines[0].page, lines[0].rect))?;
    let cut = |(at, line)| Cut { line, entries: columns.cut(line, at < columns.header) };
    let cuts = lines.iter().enumerate().map(cut);
    // A heading that is centred on two rows, as `State` often is, belongs to the header.
    let (headings, body): (Vec<_>, Vec<_>) = cuts
        .enumerate()
        .partition(|(at, cut)| *at < columns.header && cut.entries.iter().any(|entry| entry.columns.end > 1));
    let body: Vec<Cut<'_>> = body.into_iter().map(|(_, cut)| cut).collect();
    let above_header = columns.header - headings.len();
    let mut starts = starts_by_rules(&body).unwrap_or_else(|| starts_by_lines(&body, columns.count()));
    starts.retain(|&start| start > above_header);
    let ends = starts.iter().copied().chain([body.len()]);
    let rows = [0].into_iter().chain(starts.iter().copied()).zip(ends).map(|(start, end)| &body[start..end]);
    let headings = headings.iter().map(|(_, cut)| std::slice::from_ref(cut));
    let mut rows: Vec<Vec<Cell>> = headings.chain(rows).map(|row| cells(row, &columns)).collect();
    // Between a table and a frame around it lies what looks like an empty column.
    while rows.iter().all(|row| row.last().is_some_and(|cell| !cell.is_filled())) {
        rows.iter_mut().for_each(|row| drop(row.pop()));
    }
    Ok(rows)
}

/// Where the rows start, if each has a rule above it. Many tables have one only under their header.
fn starts_by_rules(lines: &[Cut<'_>]) -> Option<Vec<usize>> {
    let bands: Vec<&[Cut<'_>]> = lines.chunk_by(|_, next| !next.line.is_under_rule).collect();
    let holds_several_rows = |band: &&[Cut<'_>]| {
        let names: Vec<String> = band.iter().filter_map(Cut::name).collect();
        let is_body = bands.len() <= 4 && 2 * band.len() >= lines.len();
        let are_short = names.iter().all(|name| name.chars().count() <= 3 && !name.contains(' '));
        let is_all_but_header = band.len() > 2 && band.len() + 2 >= lines.len();
        names.len() >= 2 && is_body || is_all_but_header || names.len() >= 3 && are_short
    };
    (bands.len() > 1 && !bands.iter().any(holds_several_rows))
        .then(|| (0..lines.len()).filter(|&at| lines[at].line.is_under_rule).collect())
}

/// Each line is a row, unless it overlaps the last or only goes on with a few of its cells.
fn starts_by_lines(lines: &[Cut<'_>], columns: usize) -> Vec<usize> {
    let overlaps_last = |at: usize| {
        let (Some(above), Some(Cut { line, .. })) = (lines.get(at.wrapping_sub(1)), lines.get(at)) else {
            return false;
        };
        above.line.page == line.page && line.baseline - above.line.baseline < 0.8 * line.size
    };
    let starts_row = |&at: &usize| {
        let (above, cut) = (&lines[at - 1], &lines[at]);
        let goes_on = cut.name().is_none()
            && 2 * cut.entries.len() <= columns
            && cut.entries.iter().all(|entry| above.fills(entry.columns.start))
            // The upper line of a cell that is centred on its row.
            && !overlaps_last(at + 1);
        cut.line.is_under_rule || !(overlaps_last(at) || goes_on)
    };
    (1..lines.len()).filter(starts_row).collect()
}

fn cells(row: &[Cut<'_>], columns: &Columns) -> Vec<Cell> {
    let page = row[0].line.page;
    let rect = bounds(row.iter().filter(|cut| cut.line.page == page).map(|cut| cut.line.rect));
    let edge = |at: usize, outer: f64| columns.edges.get(at).copied().unwrap_or(outer);
    let blank = |column: usize| {
        let rect = Rect { x0: edge(column.wrapping_sub(1), rect.x0), x1: edge(column, rect.x1), ..rect };
        Cell::new("", place(page, rect.abs()))
    };
    let mut entries = vec![Vec::new(); columns.count()];
    for entry in row.iter().flat_map(|cut| &cut.entries) {
        entry.columns.clone().for_each(|column| entries[column].push(entry));
    }
    let cell = |(column, entries): (usize, Vec<&Entry<'_>>)| Cell {
        text: cell_text(&entries),
        is_repeat: !entries.is_empty() && entries.iter().all(|entry| entry.columns.start < column),
        is_astray: entries.iter().any(|entry| entry.is_astray),
        ..blank(column)
    };
    entries.into_iter().enumerate().map(cell).collect()
}

/// The lines of a cell. A word or an arrow that was too long for the cell is made whole again.
fn cell_text(entries: &[&Entry<'_>]) -> String {
    let ends_in_space = |entry: &&Entry<'_>| entry.words.last().is_some_and(|word| word.has_space);
    // Word ends each line with a space, unless it had to break a word.
    let marks_breaks = entries.last().is_some_and(ends_in_space);
    let mut text = String::new();
    for (at, entry) in entries.iter().enumerate() {
        let line = text_of(entry.words);
        match at.checked_sub(1).map(|above| &entries[above]) {
            Some(above) if entry.words[0].baseline == above.words[0].baseline => text.push(' '),
            Some(above) if marks_breaks && !ends_in_space(above) && above.words.len() == 1 => {}
            Some(_) if !(text.ends_with('-') && line.starts_with('>')) => text.push('\n'),
            _ => {}
        }
        text.push_str(&line);
    }
    text
}
