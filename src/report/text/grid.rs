//! Tables that fit the terminal: long cells wrap, and columns that still do not fit go below.

use tabled::builder::Builder;
use tabled::settings::Style as Borders;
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
    let cell = |row: &Vec<Cell>, column: usize| {
        let Some((text, tone)) = row.get(column) else { return String::new() };
        let text = printable(text);
        let text = if text.width() > widths[column] {
            textwrap::fill(&text, widths[column].max(1))
        } else {
            text.into_owned()
        };
        tone.map(|tone| style.paint(tone, &text)).unwrap_or(text)
    };
    let part = |columns: &Vec<usize>| {
        let table =
            Builder::from_iter(rows.iter().map(|row| columns.iter().map(move |&column| cell(row, column))));
        format!("{}\n", table.build().with(Borders::rounded()))
    };
    parts.iter().map(part).collect()
}
