//! Collects a table's cells into a grid, within the limits. Every format with tables builds them here.

use std::ops::Range;

use super::page::PageBuilder;
use super::regions::{SpacedRow, regions};
use super::{Block, Cell, Fault, Grid, Line, Place};

/// How many columns and rows a cell covers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub across: usize,
    pub down: usize,
}

impl Span {
    pub const ONE: Self = Self { across: 1, down: 1 };
}

#[derive(Default)]
pub(super) struct Table {
    rows: Vec<Vec<Option<Cell>>>,
    /// The row and the column at which `add` goes on.
    next: (usize, usize),
    hidden_columns: Vec<Range<usize>>,
    hidden_rows: Vec<Range<usize>>,
    /// All that the cells hold, in order, where it was read as blocks.
    contents: Vec<Block>,
}

impl Table {
    /// Makes a cell of the blocks that were added to the page since `start_cell` returned `start`.
    pub fn cell_since(
        &mut self,
        start: usize,
        place: Place,
        page: &mut PageBuilder<'_>,
    ) -> Result<Cell, Fault> {
        let blocks = page.take_since(start)?;
        let mut lines = Vec::new();
        for block in &blocks {
            match block {
                Block::Line(line) => lines.push(line.text.clone()),
                Block::Grid(grid) => lines.extend(grid.rows.iter().map(|row| as_line(row))),
                _ => {}
            }
        }
        self.contents.extend(blocks);
        Ok(Cell::new(&lines.join("\n"), place))
    }

    /// Adds a cell in the next column that no merged cell covers.
    pub fn add(&mut self, cell: Cell, span: Span, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        while self.rows.get(self.next.0).and_then(|row| row.get(self.next.1)).is_some_and(Option::is_some) {
            self.next.1 += 1;
        }
        self.put(self.next, cell, span, page)
    }

    /// Leaves columns empty.
    pub fn skip(&mut self, columns: usize) {
        self.next.1 = self.next.1.saturating_add(columns);
    }

    pub fn end_row(&mut self) {
        let row = self.next.0;
        if self.rows.len() == row + 1 && !self.rows[row].iter().flatten().any(Cell::is_filled) {
            self.rows.pop();
        }
        self.next = ((row + 1).min(self.rows.len()), 0);
    }

    /// Puts a cell in a row and a column, counted from 0, unless a merged cell covers it.
    pub fn put(
        &mut self,
        (top, left): (usize, usize),
        cell: Cell,
        span: Span,
        page: &mut PageBuilder<'_>,
    ) -> Result<(), Fault> {
        let right = left.saturating_add(span.across.max(1));
        page.limits.check_sheet(top.saturating_add(1), right, cell.place)?;
        let bottom = top.saturating_add(span.down.max(1)).min(page.limits.sheet_rows);
        page.spend(bottom.saturating_sub(self.rows.len()), 0, cell.place)?;
        self.rows.resize(self.rows.len().max(bottom), Vec::new());
        for (index, row) in self.rows[top..bottom].iter_mut().enumerate() {
            let values = right - left.min(row.len());
            page.spend(values, cell.text.len().saturating_mul(right - left), cell.place)?;
            row.resize(row.len().max(right), None);
            for (column, slot) in row[left..right].iter_mut().enumerate() {
                slot.get_or_insert_with(|| Cell { is_repeat: index + column > 0, ..cell.clone() });
            }
        }
        Ok(())
    }

    pub fn hide_columns(&mut self, columns: Range<usize>) {
        self.hidden_columns.push(columns);
    }

    /// Notes that rows which were given no cells do not show as blank ones either.
    pub fn hide_rows(&mut self, rows: Range<usize>) {
        self.hidden_rows.push(rows);
    }

    /// Adds the grid to the page, unless it is empty, and then the pictures in its cells. `lines` are those
    /// that it was cut from. A table that only sets other tables or diagrams side by side gives those instead.
    pub fn finish(self, lines: Vec<Line>, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        self.finish_as(page, |rows| {
            let rows: Vec<Vec<Cell>> = rows.into_iter().map(|(_, row)| row).collect();
            Vec::from_iter((!rows.is_empty()).then_some(Block::Grid(Grid { rows, lines })))
        })
    }

    /// As `finish`, for a spreadsheet, on which several things may stand apart.
    pub fn finish_sheet(self, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        self.finish_as(page, regions)
    }

    fn finish_as(
        self,
        page: &mut PageBuilder<'_>,
        blocks: impl FnOnce(Vec<SpacedRow>) -> Vec<Block>,
    ) -> Result<(), Fault> {
        let stands_alone = |block: &Block| match block {
            Block::Grid(grid) => grid.rows.len() > 2 && grid.width() > 2,
            block => matches!(block, Block::Graph(_) | Block::Data(_)),
        };
        if self.contents.iter().any(stands_alone) {
            return self.contents.into_iter().try_for_each(|block| page.push(block));
        }
        let is_hidden = marked(self.hidden_columns, self.rows.iter().map(Vec::len).max().unwrap_or(0));
        let hidden_rows = marked(self.hidden_rows, self.rows.len());
        let shown = |row: Vec<Option<Cell>>| {
            let blank = Cell::new("", row.iter().flatten().next()?.place);
            let slots = row.into_iter().zip(&is_hidden).filter(|(_, is_hidden)| !**is_hidden);
            let cells: Vec<Cell> = slots.map(|(slot, _)| slot.unwrap_or_else(|| blank.clone())).collect();
            cells.iter().any(Cell::is_filled).then_some(cells)
        };
        let (mut rows, mut blanks) = (Vec::new(), 0);
        for (row, is_hidden) in self.rows.into_iter().zip(hidden_rows) {
            let is_blank = !is_hidden && row.iter().flatten().all(|cell| cell.text.is_empty());
            blanks += usize::from(is_blank);
            rows.extend(shown(row).map(|cells| (std::mem::take(&mut blanks), cells)));
        }
        blocks(rows).into_iter().try_for_each(|block| page.push(block))?;
        let mut pictures = self.contents.into_iter().filter(|block| matches!(block, Block::Picture(_)));
        pictures.try_for_each(|picture| page.push(picture))
    }
}

/// For each index below `count`, whether it is in one of `ranges`.
fn marked(ranges: Vec<Range<usize>>, count: usize) -> Vec<bool> {
    let mut marks = vec![false; count];
    for range in ranges {
        marks.iter_mut().take(range.end).skip(range.start).for_each(|mark| *mark = true);
    }
    marks
}

/// A row of a small table inside a cell, which is only a line of that cell.
fn as_line(row: &[Cell]) -> String {
    row.iter().filter(|cell| cell.is_filled()).map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ")
}
