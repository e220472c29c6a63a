//! Excel workbooks. Each sheet is a heading and a grid; a cell's line is its row.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::markup::plain;
use super::page::{Cell, PageBuilder};
use super::{Fault, Place};

/// The sheet on which a template prints the questions.
pub(crate) const QUESTIONS_SHEET: &str = "Read me";

/// Reads a workbook whose unpacked size has been checked.
pub(super) fn read(bytes: &[u8], page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    // Sheets may share one entry, which is then read again for each.
    let mut scanned = 0;
    page.limits.check_entries(names.len())?;
    for name in names {
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else { continue };
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            scanned += 1;
            page.limits.check_nodes(scanned / 4, Place::default())?;
            let text = match cell.value {
                // What is typed after `+`, `-` or `=` becomes a formula that fails.
                DataRef::Error(error) => cell.formula.unwrap_or_else(|| error.to_string()),
                // A formula that was never computed has no value to show.
                DataRef::Empty => cell.formula.map(|formula| format!("={formula}")).unwrap_or_default(),
                value => calamine::Data::from(value).to_string(),
            };
            if !text.trim().is_empty() {
                put(&mut rows, cell.pos, Cell::new(&plain(&text.replace('\r', "")), Place::default()), page)?;
            }
        }
        drop(cells);
        for region in workbook.merge_cells_by_sheet_name(&name).unwrap_or_default() {
            let (top, left) = region.start;
            let first = rows.get(top as usize).and_then(|row| row.get(left as usize));
            let Some(first) = first.filter(|cell| cell.is_filled()).cloned() else { continue };
            let positions =
                (top..=region.end.0).flat_map(|row| (left..=region.end.1).map(move |column| (row, column)));
            for position in positions.take_while(|_| left <= region.end.1).skip(1) {
                put(&mut rows, position, Cell { is_repeat: true, ..first.clone() }, page)?;
            }
        }
        if name != QUESTIONS_SHEET {
            page.heading(&name, 1, Place::default())?;
        }
        // Of the questions' sheet only the first row, which names the student, is the student's.
        for row in rows.into_iter().take(if name == QUESTIONS_SHEET { 1 } else { usize::MAX }) {
            row.into_iter().try_for_each(|cell| page.cell(cell, 1, 1))?;
            page.end_row()?;
        }
        page.end_grid(Vec::new())?;
    }
    Ok(())
}

fn put(
    rows: &mut Vec<Vec<Cell>>,
    position: (u32, u32),
    cell: Cell,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let (row, column) = (position.0 as usize, position.1 as usize);
    let place = Place::on_line(position.0.saturating_add(1));
    page.limits.check_sheet(row + 1, column + 1, place)?;
    rows.resize(rows.len().max(row + 1), Vec::new());
    let width = rows[row].len().max(column + 1);
    page.spend((width - rows[row].len()).max(1), cell.text.len(), place)?;
    rows[row].resize(width, Cell::new("", place));
    rows[row][column] = Cell { place, ..cell };
    Ok(())
}

fn damaged(error: calamine::XlsxError) -> Fault {
    Fault::new(
        Place::default(),
        format!("the workbook cannot be opened: {error}"),
        "save it again as .xlsx or as CSV",
    )
}
