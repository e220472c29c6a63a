//! Tables that fit the terminal: long cells wrap, and columns that still do not fit go below.

use unicode_width::UnicodeWidthStr;

use crate::document::printable;
use crate::report::style::{Style, Tone};

/// A cell is not wrapped to less than this.
const NARROWEST_WRAPPED: usize = 18;

/// A column's padding and its border.
const FRAME: usize = 3;

pub(crate) type Cell = (String, Option<Tone>);

/// The first row is the header, and the first column is repeated in each part of a split table.
pub(crate) fn grid(rows: &[Vec<Cell>], style: &Style) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width_of = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .flat_map(|(text, _)| text.lines())
            .map(UnicodeWidthStr::width)
            .max()
    };
    let mut widths: Vec<usize> =
        (0..count).map(|column| width_of(column).unwrap_or(0).min(style.width)).collect();
    let total = |widths: &[usize]| widths.iter().map(|width| width + FRAME).sum::<usize>() + 1;
    let mut widest = widths.iter().copied().max().unwrap_or(0);
    while total(&widths) > style.width && widest > NARROWEST_WRAPPED {
        widest -= 1;
        widths.iter_mut().for_each(|width| *width = widest.min(*width));
    }
    let mut parts: Vec<Vec<usize>> = vec![vec![0]];
    for column in 1..count {
        match parts.last_mut() {
            Some(part)
                if part.len() == 1
                    || total(&part.iter().chain([&column]).map(|&each| widths[each]).collect::<Vec<_>>())
                        <= style.width =>
            {
                part.push(column)
            }
            _ => parts.push(vec![0, column]),
        }
    }
    let cell = |row: &Vec<Cell>, column: usize| -> Vec<Line> {
        let Some((text, tone)) = row.get(column) else { return Vec::new() };
        let text = printable(text);
        let is_too_wide = text.width() > widths[column];
        let text = if is_too_wide { textwrap::fill(&text, widths[column].max(1)).into() } else { text };
        let painted = |line: &str| tone.map_or(line.to_owned(), |tone| style.paint(tone, line));
        text.lines().map(|line| Line { text: painted(line), width: line.width() }).collect()
    };
    let part = |columns: &Vec<usize>| {
        let cells = |row| columns.iter().map(|&column| cell(row, column)).collect();
        boxed(&rows.iter().map(cells).collect::<Vec<_>>(), columns.len())
    };
    parts.iter().map(part).collect()
}

/// One line of a cell. Its colour codes take up no width.
struct Line {
    text: String,
    width: usize,
}

/// The rows in a frame, with a rule under the first.
fn boxed(rows: &[Vec<Vec<Line>>], columns: usize) -> String {
    let widest = |column: usize| rows.iter().flat_map(|row| &row[column]).map(|line| line.width).max();
    let widths: Vec<usize> = (0..columns).map(|column| widest(column).unwrap_or(0)).collect();
    let rule = |[left, between, right]: [&str; 3]| {
        let dashes: Vec<String> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        format!("{left}{}{right}\n", dashes.join(between))
    };
    let mut out = rule(["╭", "┬", "╮"]);
    for (index, row) in rows.iter().enumerate() {
        for at in 0..row.iter().map(Vec::len).max().unwrap_or(0).max(1) {
            for (cell, width) in row.iter().zip(&widths) {
                let (text, used) = cell.get(at).map_or(("", 0), |line| (&line.text, line.width));
                out.extend(["│ ", text, &" ".repeat(width - used + 1)]);
            }
            out += "│\n";
        }
        out.extend((index == 0 && rows.len() > 1).then(|| rule(["├", "┼", "┤"])));
    }
    out + &rule(["╰", "┴", "╯"])
}
