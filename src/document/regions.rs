//! Cuts a spreadsheet into the things that stand apart on it.
//!
//! One blank row or column often only spaces a table out, as between its header and its body. So it takes two
//! blank rows to end a table, and a blank column parts only lists of different heights.

use std::ops::Range;

use super::{Block, Cell, Grid, Line};

/// A row that is not blank, and the number of blank rows above it.
pub(super) type SpacedRow = (usize, Vec<Cell>);

/// The blocks of a sheet, from the top and then from the left.
pub(super) fn regions(rows: Vec<SpacedRow>) -> Vec<Block> {
    let mut bands: Vec<Vec<Vec<Cell>>> = Vec::new();
    for (blanks, row) in rows {
        match bands.last_mut() {
            Some(band) if blanks < 2 => band.push(row),
            _ => bands.push(vec![row]),
        }
    }
    let grids: Vec<Grid> = bands.into_iter().flat_map(side_by_side).collect();
    let is_cut = grids.len() > 1;
    let block = |grid| is_cut.then(|| remark(&grid)).flatten().map_or(Block::Grid(grid), Block::Line);
    grids.into_iter().map(block).collect()
}

/// A lone row with no more than a label and its text is a line.
fn remark(grid: &Grid) -> Option<Line> {
    let [row] = &grid.rows[..] else { return None };
    let cells: Vec<&str> =
        row.iter().filter(|cell| cell.is_filled()).map(|cell| cell.text.as_str()).collect();
    let text = Some(cells.join("  ")).filter(|text| cells.len() <= 2 && !text.contains('\n'))?;
    Some(Line { after_gap: true, ..Line::new(&text, grid.place()) })
}

/// Columns with no blank one among them, and the rows in which they have text.
struct Strip {
    columns: Range<usize>,
    rows: Vec<usize>,
    /// Whether the last of those rows holds more than numbers and single symbols.
    ends_in_words: bool,
}

impl Strip {
    fn height(&self) -> usize {
        self.rows.last().map_or(0, |last| last + 1 - self.rows[0])
    }

    /// The sparse or numeric part of a table has gaps or ends in a short entry, but a list of its own does not.
    fn is_apart_from(&self, other: &Self) -> bool {
        let (short, tall) = if self.height() < other.height() { (self, other) } else { (other, self) };
        short.height() + 2 <= tall.height() && short.rows.len() == short.height() && short.ends_in_words
    }
}

fn strips(rows: &[Vec<Cell>]) -> Vec<Strip> {
    let mut is_used = vec![false; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        is_used[column] |= !cell.text.is_empty();
    }
    let (mut strips, mut start) = (Vec::new(), 0);
    for run in is_used.chunk_by(|a, b| a == b) {
        let columns = start..start + run.len();
        start = columns.end;
        strips.extend(run[0].then_some(Strip { columns, rows: Vec::new(), ends_in_words: false }));
    }
    for (at, row) in rows.iter().enumerate() {
        for strip in strips.iter_mut().take_while(|strip| strip.columns.start < row.len()) {
            let cells = &row[strip.columns.start..strip.columns.end.min(row.len())];
            if cells.iter().any(|cell| !cell.text.is_empty()) {
                strip.rows.push(at);
                strip.ends_in_words = cells.iter().any(|cell| cell.text.chars().nth(3).is_some());
            }
        }
    }
    strips
}

fn side_by_side(rows: Vec<Vec<Cell>>) -> Vec<Grid> {
    let strips = strips(&rows);
    let (mut starts, mut tallest) = (vec![0], 0);
    for (at, strip) in strips.iter().enumerate().skip(1) {
        let is_apart = strip.is_apart_from(&strips[tallest]);
        starts.extend(is_apart.then_some(strip.columns.start));
        if is_apart || strip.height() > strips[tallest].height() {
            tallest = at;
        }
    }
    let mut grids = vec![Grid::default(); starts.len()];
    for mut row in rows {
        for part in (0..starts.partition_point(|&start| start < row.len())).rev() {
            let mut cells = row.split_off(starts[part]);
            cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1));
            grids[part].rows.extend(cells.iter().any(Cell::is_filled).then_some(cells));
        }
    }
    grids.retain(|grid| !grid.rows.is_empty());
    grids
}
