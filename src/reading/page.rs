//! A stretch of a page as a finder sees it: as blocks, as passages, or as lines of text.

use crate::document::{Block, Cell, Fault, Grid, Limits, Line, Place};
use crate::notation::Lexicon;

/// A block that no other shape has taken. A label such as `(b)` is gone from its line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece<'a> {
    /// Its index on the page.
    pub index: usize,
    pub block: &'a Block,
    /// The number of its passage. A heading or a label opens a new one.
    pub passage: usize,
}

/// A line of folded text. A grid's row is a line with two spaces between its cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub text: String,
    pub place: Place,
    /// The index of the block that it comes from.
    pub block: usize,
    pub passage: usize,
    pub after_gap: bool,
}

impl Piece<'_> {
    pub fn text(&self, lexicon: &Lexicon, text: &str, place: Place) -> Text {
        let text = lexicon.fold(text.trim()).replace('\t', "  ");
        Text { text, place, block: self.index, passage: self.passage, after_gap: false }
    }

    pub fn line(&self, lexicon: &Lexicon, line: &Line) -> Text {
        Text { after_gap: line.after_gap, ..self.text(lexicon, &line.text, line.place) }
    }

    /// Cells of several lines are read side by side, as items and their lookaheads are.
    pub fn rows<'g>(&self, lexicon: &Lexicon, rows: impl Iterator<Item = &'g [Cell]>) -> Vec<Text> {
        let mut texts: Vec<Text> = Vec::new();
        for row in rows {
            let mut cells: Vec<_> =
                row.iter().filter(|cell| cell.is_filled()).map(|cell| cell.text.lines()).collect();
            while !cells.is_empty() {
                let mut parts = Vec::new();
                cells.retain_mut(|cell| {
                    cell.find(|part| !part.trim().is_empty()).map(|part| parts.push(part.trim())).is_some()
                });
                if !parts.is_empty() {
                    texts.push(Text {
                        after_gap: texts.is_empty(),
                        ..self.text(lexicon, &parts.join("  "), row[0].place)
                    });
                }
            }
        }
        texts
    }

    /// A grid's cells from top to bottom, one column after another, as lists that stand side by side are read.
    pub fn columns(&self, lexicon: &Lexicon, grid: &Grid) -> Vec<Text> {
        let columns = transposed(grid).rows;
        columns.iter().flat_map(|column| self.rows(lexicon, column.chunks(1))).collect()
    }
}

pub(crate) fn passages<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl Iterator<Item = &'p [Piece<'a>]> {
    pieces.chunk_by(|a, b| a.passage == b.passage)
}

/// Each run of lines, and each other block on its own.
pub(crate) fn runs<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl Iterator<Item = &'p [Piece<'a>]> {
    pieces.chunk_by(|a, b| a.block.as_line().is_some() && b.block.as_line().is_some())
}

/// The lines and the grids' rows.
pub(crate) fn texts(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Text> {
    let mut texts = Vec::new();
    for piece in pieces {
        match piece.block {
            Block::Line(line) => texts.push(piece.line(lexicon, line)),
            Block::Grid(grid) => texts.extend(piece.rows(lexicon, grid.rows.iter().map(Vec::as_slice))),
            _ => {}
        }
    }
    texts
}

/// The grid with its rows as columns.
pub(crate) fn transposed(grid: &Grid) -> Grid {
    const MOST_CELLS: usize = 100_000;
    let blank = |row: &[Cell]| Cell::new("", row.first().map(|cell| cell.place).unwrap_or_default());
    let column = |index: usize| {
        grid.rows.iter().map(|row| row.get(index).cloned().unwrap_or_else(|| blank(row))).collect()
    };
    let width = if grid.width() * grid.rows.len() <= MOST_CELLS { grid.width() } else { 0 };
    Grid { rows: (0..width).map(column).collect(), lines: Vec::new() }
}

/// The text of a row's cell, or nothing where the row is short.
pub(crate) fn text_at(row: &[Cell], column: usize) -> &str {
    row.get(column).map_or("", |cell| &cell.text)
}

/// The grids that `lines` make if some character of the first one divides their cells.
pub(crate) fn delimited(limits: &Limits, lines: &[&Line]) -> Result<Vec<Grid>, Fault> {
    let used = ['\t', ';', ',', '|', '&']
        .into_iter()
        .filter(|&mark| lines.first().is_some_and(|line| line.raw.contains(mark)));
    used.map(|delimiter| Grid::delimited(lines, delimiter, limits)).collect()
}

/// The runs of `found` in which each stands in the passage of the one before it, or close below it.
pub(crate) fn clusters<'f, 't, T>(found: &'f [(&'t Text, T)]) -> impl Iterator<Item = &'f [(&'t Text, T)]> {
    found.chunk_by(|(above, _), (below, _)| above.passage == below.passage || below.block <= above.block + 1)
}

/// Whether so few blocks stand between two that one answer may go on across them, past a title or a remark.
pub(crate) fn is_close(above: usize, below: usize) -> bool {
    below <= above + 6
}
