//! Grids made by lining text up in columns.

use unicode_width::UnicodeWidthChar;

use super::delimited::BARS;
use crate::document::markup::plain;
use crate::document::{Cell, Grid, Line};

/// Text that a line holds between two columns of the screen.
#[derive(Clone, Debug)]
pub(crate) struct Chunk {
    pub text: String,
    pub start: usize,
    pub end: usize,
}

/// A row's texts, each with its column and whether that column is in doubt.
type Placed = Vec<((usize, bool), String)>;

/// No table is this wide, and the rest of such a line is one chunk.
const MOST_CHUNKS: usize = 1_000;

impl Line {
    /// The pieces of the line that lie at least `gap` spaces apart. A tab is a wide gap.
    pub fn chunks(&self, gap: usize) -> Vec<Chunk> {
        self.cut(gap, &[])
    }

    /// The line as an editor shows it that has a tab stop at every fourth column, not every eighth.
    pub fn with_narrow_tabs(&self) -> Self {
        let (mut raw, mut column) = (String::new(), 0);
        for c in self.raw.chars() {
            let width = if c == '\t' { 4 - column % 4 } else { c.width().unwrap_or(0) };
            raw.extend(if c == '\t' { std::iter::repeat_n(' ', width) } else { std::iter::repeat_n(c, 1) });
            column += width;
        }
        Self { raw, text: self.text.clone(), ..*self }
    }

    /// As `chunks`, with each of `blanks` for a wide gap.
    fn cut(&self, gap: usize, blanks: &[char]) -> Vec<Chunk> {
        let mut chunks: Vec<Chunk> = Vec::new();
        let (mut column, mut spaces) = (0, gap);
        for c in self.raw.chars() {
            let width = if c == '\t' { 8 - column % 8 } else { c.width().unwrap_or(0) };
            let is_full = chunks.len() >= MOST_CHUNKS;
            match (c, chunks.last_mut()) {
                (' ', _) => spaces += 1,
                _ if c == '\t' || blanks.contains(&c) => spaces += gap,
                (_, Some(chunk)) if spaces < gap || is_full => {
                    chunk.text.extend((spaces > 0).then_some(' ').into_iter().chain([c]));
                    (chunk.end, spaces) = (column + width, 0);
                }
                _ => {
                    chunks.push(Chunk { text: c.into(), start: column, end: column + width });
                    spaces = 0;
                }
            }
            column += width;
        }
        chunks
    }
}

/// Bars are ruling if most lines have them, and else symbols.
fn ruling(lines: &[&Line]) -> &'static [char] {
    if lines.iter().filter(|line| line.raw.contains(BARS)).count() * 4 > lines.len() * 3 {
        &BARS
    } else {
        &[]
    }
}

fn cell(text: &str, line: &Line) -> Cell {
    Cell::new(&plain(text), line.place)
}

impl Grid {
    /// Cells that lie at least `gap` spaces apart, in whatever column.
    pub fn spaced(lines: &[&Line], gap: usize) -> Self {
        let blanks = ruling(lines);
        let opens_with_bar = |line: &Line| line.raw.trim_start().starts_with(blanks);
        let is_framed = lines.iter().filter(|line| opens_with_bar(line)).count() * 2 > lines.len();
        let row = |line: &&Line| {
            // Without a frame, a bar at the start of a row follows an empty cell.
            let empty = (!is_framed && opens_with_bar(line)).then(|| cell("", line));
            empty
                .into_iter()
                .chain(line.cut(gap, blanks).iter().map(|chunk| cell(&chunk.text, line)))
                .collect::<Vec<_>>()
        };
        Self { rows: lines.iter().map(row).filter(|row| !row.is_empty()).collect(), lines: Vec::new() }
    }

    /// Columns divided by white space that runs down through all the lines.
    pub fn by_gutters(lines: &[&Line], gap: usize) -> Self {
        let blanks = ruling(lines);
        let rows: Vec<Vec<Chunk>> = lines.iter().map(|line| line.cut(gap, blanks)).collect();
        let mut spans: Vec<(usize, usize)> =
            rows.iter().flatten().map(|chunk| (chunk.start, chunk.end)).collect();
        spans.sort_unstable();
        spans.dedup_by(|next, column| {
            let overlaps = next.0 <= column.1;
            column.1 = if overlaps { column.1.max(next.1) } else { column.1 };
            overlaps
        });
        spans.truncate(MOST_CHUNKS);
        let column = |chunk: &Chunk| (spans.partition_point(|&(start, _)| start <= chunk.start) - 1, false);
        Self::placed(
            lines,
            rows.iter().map(|row| row.iter().map(|chunk| (column(chunk), chunk.text.clone())).collect()),
        )
    }

    /// The first line's pieces, `gap` spaces apart, head the columns. Every other word goes under the nearest one.
    pub fn under_header(lines: &[&Line], gap: usize) -> Self {
        let blanks = ruling(lines);
        let mut heads = lines.first().map(|line| line.cut(gap, blanks)).unwrap_or_default();
        // An empty corner leaves the first column without a head.
        let first = lines.get(1).and_then(|line| line.cut(1, blanks).into_iter().next());
        if let Some(first) = first.filter(|first| heads.first().is_none_or(|head| first.end < head.start)) {
            heads.insert(0, Chunk { text: String::new(), ..first });
        }
        let row = |line: &&Line| {
            let (words, phrases) = (line.cut(1, blanks), line.cut(2, blanks));
            if let Some(full) = [&phrases, &words].into_iter().find(|cells| {
                cells.len() == heads.len() && (cells.len() == phrases.len() || phrases.len() == 1)
            }) {
                return full
                    .iter()
                    .enumerate()
                    .map(|(column, chunk)| ((column, false), chunk.text.clone()))
                    .collect();
            }
            let mut cells = Vec::new();
            let mut words = words.into_iter().peekable();
            for phrase in phrases {
                let inside: Vec<Chunk> =
                    std::iter::from_fn(|| words.next_if(|word| word.start < phrase.end)).collect();
                let is_one_cell = covered(&heads, &phrase).len() < 2;
                let parts = if is_one_cell { vec![phrase] } else { inside };
                cells.extend(parts.into_iter().map(|part| (nearest(&heads, &part), part.text)));
            }
            cells
        };
        if heads.is_empty() { Self::default() } else { Self::placed(lines, lines.iter().map(row)) }
    }

    fn placed(lines: &[&Line], rows: impl Iterator<Item = Placed>) -> Self {
        let row = |(line, parts): (&&Line, Placed)| {
            let mut cells: Vec<Cell> = Vec::new();
            for ((column, is_astray), text) in parts {
                cells.resize(cells.len().max(column + 1), Cell::new("", line.place));
                cells[column].text.extend([" ", &text]);
                cells[column].is_astray |= is_astray;
            }
            cells
                .into_iter()
                .map(|raw| Cell { is_astray: raw.is_astray, ..cell(raw.text.trim(), line) })
                .collect()
        };
        let rows = lines.iter().zip(rows).map(row).filter(|row: &Vec<Cell>| !row.is_empty());
        Self { rows: rows.collect(), lines: Vec::new() }
    }
}

/// The heads that stand above some part of `chunk`.
fn covered(heads: &[Chunk], chunk: &Chunk) -> std::ops::Range<usize> {
    heads.partition_point(|head| head.end <= chunk.start)
        ..heads.partition_point(|head| head.start < chunk.end)
}

/// The head that `chunk` belongs under, and whether another is about as near.
fn nearest(heads: &[Chunk], chunk: &Chunk) -> (usize, bool) {
    let above = covered(heads, chunk);
    if !above.is_empty() {
        return (above.start, false);
    }
    let left = above.start.checked_sub(1).map(|index| chunk.start - heads[index].end + 1);
    match (left, heads.get(above.start).map(|head| head.start.saturating_sub(chunk.end) + 1)) {
        (Some(left), Some(right)) => {
            (above.start - usize::from(left < right), left.max(right) * 2 < left.min(right) * 3)
        }
        (Some(_), None) => (above.start - 1, false),
        (None, _) => (0, false),
    }
}
