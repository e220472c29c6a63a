//! A page as plain lines, for answers that are lists; and lines as grids, for those that are tables.

use super::Layout;
use super::transitions::numbered_state;
use crate::document::{Block, Cell, Fault, Grid, Line};

/// What may divide the cells of a table that is typed as plain lines.
const DELIMITERS: [char; 5] = ['\t', ';', ',', '|', '&'];

impl Layout<'_> {
    /// Every line of the page, folded. A grid's row is a line with two spaces between its cells.
    pub(super) fn lines(&self, blocks: &[Block]) -> Vec<Line> {
        let mut lines = Vec::new();
        for block in blocks {
            match block {
                Block::Line(line) => lines.push(self.folded(line)),
                Block::Grid(grid) => self.flatten(grid.rows.iter().map(Vec::as_slice), &mut lines),
                _ => {}
            }
        }
        lines
    }

    pub(super) fn folded(&self, line: &Line) -> Line {
        Line { text: self.lexicon.fold(&line.text).replace('\t', "  "), raw: String::new(), ..*line }
    }

    /// Cells of several lines are read side by side, as items and their lookaheads are.
    pub(super) fn flatten<'g>(&self, rows: impl Iterator<Item = &'g [Cell]>, lines: &mut Vec<Line>) {
        let mut after_gap = true;
        for row in rows {
            let mut cells: Vec<_> =
                row.iter().filter(|cell| cell.is_filled()).map(|cell| cell.text.lines()).collect();
            while !cells.is_empty() {
                let mut parts = Vec::new();
                cells.retain_mut(|cell| {
                    cell.find(|part| !part.trim().is_empty()).map(|part| parts.push(part.trim())).is_some()
                });
                if !parts.is_empty() {
                    let line = self.folded(&Line::new(&parts.join("  "), row[0].place));
                    lines.push(Line { after_gap: std::mem::take(&mut after_gap), ..line });
                }
            }
        }
    }

    /// The grids that `lines` make if some character of the first one divides their cells.
    pub(super) fn delimited(&self, lines: &[&Line]) -> Result<Vec<Grid>, Fault> {
        let used = DELIMITERS
            .into_iter()
            .filter(|&delimiter| lines.first().is_some_and(|line| line.raw.contains(delimiter)));
        used.map(|delimiter| Grid::delimited(lines, delimiter, self.limits)).collect()
    }

    /// Whether `text` holds no word but the grammar's symbols and names of states.
    pub(super) fn is_formula(&self, text: &str) -> bool {
        self.foreign_words(text).next().is_none()
    }

    pub(super) fn foreign_words<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let is_notation = |c: char| !c.is_alphanumeric() && !"_'-".contains(c);
        let words = text.split(move |c: char| c.is_whitespace() || (is_notation(c) && !self.lexicon.uses(c)));
        words.filter(move |word| {
            let unnumbered = || word.replace(|c: char| c.is_ascii_digit() || c == '-' || is_notation(c), " ");
            word.contains(char::is_alphabetic)
                && self.lexicon.split(word).is_err()
                && self.lexicon.split(&unnumbered()).is_err()
                && numbered_state(word).is_none_or(|(_, rest)| rest.contains(char::is_alphabetic))
        })
    }
}

/// The page cut into its other blocks and its runs of lines.
pub(super) fn runs(blocks: &[Block]) -> impl Iterator<Item = (&Block, Vec<&Line>)> {
    let runs = blocks.chunk_by(|a, b| a.as_line().is_some() && b.as_line().is_some());
    runs.map(|run| (&run[0], run.iter().filter_map(Block::as_line).collect()))
}

/// The grid with its rows as columns.
pub(super) fn transposed(grid: &Grid) -> Grid {
    let blank = |row: &[Cell]| Cell::new("", row.first().map(|cell| cell.place).unwrap_or_default());
    let column = |index: usize| {
        grid.rows.iter().map(|row| row.get(index).cloned().unwrap_or_else(|| blank(row))).collect()
    };
    let is_small = grid.width() * grid.rows.len() <= 100_000;
    Grid { rows: (0..if is_small { grid.width() } else { 0 }).map(column).collect(), lines: Vec::new() }
}

/// The text of a row's cell, or nothing where the row is short.
pub(super) fn text_at(row: &[Cell], column: usize) -> &str {
    row.get(column).map_or("", |cell| &cell.text)
}
