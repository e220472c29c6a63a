//! Pieces to blocks. Here pages are joined, and headings, paragraphs and tables without vertical rules are found.

use std::collections::BTreeMap;

use super::flow::{Piece, Placed};
use super::ink::{Rect, UNKNOWN, bounds, place};
use super::layout::Sheet;
use super::margins::drop_margins;
use super::table::{into_cells, join_across_pages, unruled_at};
use super::text::{TextLine, paragraph_length, runs_on, set_margins, unwrapped};
use super::work::Work;
use crate::document::page::PageBuilder;
use crate::document::{Block, Fault, Graph, Grid, Line, Place};

/// Type this much larger than the body's makes a heading.
const HEADING_SIZE: f64 = 1.15;
/// A table that ends above this share of its page's height was not cut off by the page's end.
const FULL_PAGE: f64 = 0.6;

struct Writer<'a, 'b> {
    out: &'a mut PageBuilder<'b>,
    sheets: &'a [Sheet],
    body_size: f64,
    /// Counts the lines and rows, so that places sort in reading order.
    line: u32,
}

/// Lays out every page, and writes what it shows.
pub(super) fn lay_out(mut sheets: Vec<Sheet>, out: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let body_size = body_size(&sheets);
    drop_margins(&mut sheets, body_size);
    let mut work = Work::default();
    let mut pages: Vec<_> = sheets.iter_mut().map(|sheet| sheet.take_pieces(body_size, &mut work)).collect();
    let mut gutter = None;
    for (sheet, pieces) in sheets.iter().zip(&mut pages) {
        let mut lines: Vec<_> = pieces.iter_mut().filter_map(Placed::line_mut).collect();
        set_margins(&mut lines, sheet.bounds.x0 + sheet.bounds.x1, &mut gutter);
    }
    Writer { out, sheets: &sheets, body_size, line: 0 }.write(pages)
}

/// The size of the body's type. Tables and drawings are often set smaller, so this is the largest common size.
fn body_size(sheets: &[Sheet]) -> f64 {
    let mut letters: BTreeMap<u32, usize> = BTreeMap::new();
    for word in sheets.iter().flat_map(|sheet| &sheet.words) {
        *letters.entry((word.size * 10.0).round() as u32).or_default() += word.text.len();
    }
    let most = letters.values().copied().max().unwrap_or(0);
    letters
        .iter()
        .rfind(|&(_, &count)| 2 * count >= most)
        .map_or(10.0, |(&tenths, _)| f64::from(tenths) / 10.0)
}

impl Writer<'_, '_> {
    /// Writes the pieces of all pages.
    fn write(&mut self, mut pages: Vec<Vec<Placed>>) -> Result<(), Fault> {
        self.join_tables(&mut pages);
        let mut lines = Vec::new();
        for (sheet, pieces) in self.sheets.iter().zip(pages) {
            let is_full = pieces.last().is_some_and(|last| last.rect.y1 > FULL_PAGE * sheet.bounds.y1);
            for Placed { piece, rect, .. } in pieces {
                if !matches!(piece, Piece::Line(_)) {
                    self.text(&std::mem::take(&mut lines))?;
                }
                match piece {
                    Piece::Line(line) => lines.push(line),
                    Piece::Frame(lines) => self.text(&lines)?,
                    Piece::Table(lines) => self.table(&lines, None)?,
                    Piece::Graph(graph) => self.graph(graph)?,
                    Piece::Picture => self.picture(place(sheet.page, rect))?,
                }
            }
            if !is_full {
                self.text(&std::mem::take(&mut lines))?;
            }
        }
        self.text(&lines)
    }

    fn join_tables(&self, pages: &mut [Vec<Placed>]) {
        // The page that holds the table which the last page ended with.
        let mut open: Option<usize> = None;
        for (at, sheet) in self.sheets.iter().enumerate() {
            let (before, rest) = pages.split_at_mut(at);
            let pieces = &mut rest[0];
            let is_full = pieces.last().is_some_and(|last| last.rect.y1 > FULL_PAGE * sheet.bounds.y1);
            let last = open.and_then(|open| before[open].last_mut()).map(|last| &mut last.piece);
            if let (Some(Piece::Table(table)), Some(Piece::Table(next))) =
                (last, pieces.first_mut().map(|first| &mut first.piece))
                && join_across_pages(table, next)
            {
                pieces.remove(0);
            }
            open = if pieces.is_empty() { open } else { Some(at) }.filter(|_| is_full);
        }
    }

    /// Gives `place` the current line, and turns its box back with its page.
    fn settle(&self, place: &mut Place) {
        let [left, top, right, bottom] =
            [place.area.left, place.area.top, place.area.right, place.area.bottom].map(f64::from);
        let turn_back = self.sheets[usize::from(place.page) - 1].turn_back;
        let shown =
            super::ink::place(place.page, turn_back.transform_rect_bbox(Rect::new(left, top, right, bottom)));
        *place = Place::on_page(place.page, self.line, shown.area);
    }

    fn text(&mut self, lines: &[TextLine]) -> Result<(), Fault> {
        let margin = bounds(lines.iter().map(|line| line.rect)).x0;
        // Some documents are double-spaced, so a gap is measured against the closest lines near it.
        let pitch = |at: usize| {
            let (above, line) = (lines.get(at.checked_sub(1)?)?, lines.get(at)?);
            Some(line.baseline - above.baseline).filter(|&pitch| above.page == line.page && pitch > 0.0)
        };
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            let heading = self.heading(lines, at);
            if heading.is_none()
                && !runs_on(&lines[at..])
                && let Some((table, taken)) = unruled_at(&lines[at..])
            {
                self.table(&table, Some(margin))?;
                at += taken;
                continue;
            }
            let closest = (at.saturating_sub(2)..at + 3).filter_map(pitch).fold(f64::INFINITY, f64::min);
            let is_page_top = at > 0 && lines[at - 1].page != line.page;
            let after_gap =
                !is_page_top && pitch(at).is_none_or(|pitch| pitch > (1.4 * closest).max(1.7 * line.size));
            let opens_table = |next: usize| unruled_at(&lines[at + next..]).is_some();
            let length =
                if heading.is_some() { 1 } else { paragraph_length(&lines[at..], closest, opens_table) };
            let paragraph = &lines[at..at + length];
            self.line += 1;
            let written = Line {
                heading,
                after_gap: after_gap || heading.is_some() || self.out.gap,
                ..self.line(paragraph, margin)
            };
            self.out.spend(0, written.raw.len(), written.place)?;
            self.out.push(Block::Line(written))?;
            self.unknown_characters(paragraph)?;
            at += length;
        }
        Ok(())
    }

    /// The level of a heading: a short line in large type, unless the lines around it are as large.
    fn heading(&self, lines: &[TextLine], at: usize) -> Option<u8> {
        let line = &lines[at];
        let is_alike = |other: &&TextLine| (other.size - line.size).abs() < 0.1;
        let alike = lines[at..].iter().take(3).take_while(is_alike).count()
            + lines[..at].iter().rev().take(2).take_while(is_alike).count();
        let ratio = line.size / self.body_size;
        let level = [1.6, 1.35, HEADING_SIZE].iter().position(|&least| ratio >= least)?;
        (alike < 3 && line.words.len() <= 14 && line.phrases().len() <= 2).then_some(level as u8 + 1)
    }

    /// One line of all the `lines` that it was wrapped into. Its place covers those on its first page.
    fn line(&self, lines: &[TextLine], margin: f64) -> Line {
        let page = lines[0].page;
        let mut place =
            place(page, bounds(lines.iter().filter(|line| line.page == page).map(|line| line.rect)));
        self.settle(&mut place);
        let text = unwrapped(lines, |at| lines[at].text());
        let without_bullet =
            ["• ", "◦ ", "▪ ", "● ", "‣ "].iter().find_map(|bullet| text.strip_prefix(bullet));
        // The spaces of a wrapped line may have been stretched, and make no columns.
        let raw = unwrapped(lines, |at| match at {
            _ if at + 1 == lines.len() => lines[at].spaced_text(margin),
            0 => lines[0].indent(margin) + &lines[0].text(),
            _ => lines[at].text(),
        });
        Line { raw, ..Line::new(without_bullet.unwrap_or(&text), place) }
    }

    /// A table that may turn out to be lists side by side, or a drawing, keeps its lines. `margin` is then that of
    /// the text around it, so that they stay in their columns.
    fn table(&mut self, lines: &[TextLine], margin: Option<f64>) -> Result<(), Fault> {
        let (mut grid, first) =
            (Grid { rows: into_cells(lines, self.out.limits)?, ..Grid::default() }, self.line);
        for row in &mut grid.rows {
            self.line += 1;
            for cell in row {
                self.settle(&mut cell.place);
                self.out.spend(1, cell.text.len(), cell.place)?;
            }
        }
        if let Some(margin) = margin {
            self.line = first;
            for line in lines {
                self.line += 1;
                grid.lines.push(self.line(std::slice::from_ref(line), margin));
            }
        }
        self.out.push(Block::Grid(grid))?;
        self.unknown_characters(lines)
    }

    fn graph(&mut self, mut graph: Graph) -> Result<(), Fault> {
        self.line += 1;
        let vertices = graph.vertices.iter_mut().map(|vertex| &mut vertex.place);
        let edges = graph.edges.iter_mut().map(|edge| &mut edge.place);
        let fault = graph.fault.iter_mut().map(|fault| &mut fault.place);
        vertices.chain(edges).chain(fault).chain([&mut graph.place]).for_each(|place| self.settle(place));
        self.out.push(Block::Graph(graph))
    }

    fn picture(&mut self, mut place: Place) -> Result<(), Fault> {
        self.line += 1;
        self.settle(&mut place);
        self.out.push(Block::Picture(place))
    }

    /// Adds a picture for each line with characters that cannot be read, so that a person looks at them.
    fn unknown_characters(&mut self, lines: &[TextLine]) -> Result<(), Fault> {
        for line in lines {
            let unknown = line.words.iter().filter(|word| word.text.contains(UNKNOWN));
            if let Some(rect) = unknown.map(|word| word.rect).reduce(|all, rect| all.union(rect)) {
                self.picture(place(line.page, rect))?;
            }
        }
        Ok(())
    }
}
