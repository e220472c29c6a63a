//! OpenDocument sheets and texts, and Word documents: their paragraphs, headings and tables.
//!
//! calamine expands a sheet's repeated cells before a limit can be checked, and drops its merges.

use super::markup::plain;
use super::markup::tags::{Tag, element, tokens};
use super::page::{Block, Cell, PageBuilder};
use super::struck::{strikes, struck_styles};
use super::workbook::QUESTIONS_SHEET;
use super::{Fault, Place};

/// Elements whose text is not the document's: deletions, comments, field codes and fallbacks.
const HIDDEN: [&str; 6] =
    ["w:del", "w:instrText", "mc:Fallback", "office:annotation", "text:tracked-changes", "w:tabs"];

/// Reads `content.xml` or `word/document.xml`. A sheet's lines are its rows.
pub(super) fn read(xml: &str, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let is_sheet = xml.contains("<office:spreadsheet");
    let mut reader = Reader { page, is_sheet, state: State::default() };
    let (struck, mut tokens) = (struck_styles(xml), tokens(xml));
    // The elements whose text is struck out, outermost first.
    let mut striking: Vec<&str> = Vec::new();
    while let Some(token) = tokens.next() {
        match token.tag {
            Some(tag) if tag.closes && striking.last() == Some(&tag.name) => _ = striking.pop(),
            Some(tag) if tag.name == "w:r" => striking.clear(),
            Some(tag) if strikes(tag) && !tag.closes => striking = vec!["w:r"],
            Some(tag) if !tag.closes && !tag.is_empty() => {
                let style = tag.attribute("text:style-name").or(tag.attribute("table:style-name"));
                striking.extend(style.filter(|style| struck.contains(style)).map(|_| tag.name));
            }
            _ => {}
        }
        match token.tag {
            None if reader.state.paragraphs > 0 && striking.is_empty() => {
                reader.state.text.push_str(&html_escape::decode_html_entities(token.source))
            }
            None => {}
            Some(tag) if tag.closes => reader.close(tag.name)?,
            Some(tag)
                if HIDDEN.contains(&tag.name) || tag.attribute("table:name") == Some(QUESTIONS_SHEET) =>
            {
                element(tag, &mut tokens).for_each(drop);
            }
            Some(tag) => {
                reader.open(tag)?;
                if tag.is_empty() {
                    reader.close(tag.name)?;
                }
            }
        }
    }
    Ok(())
}

struct Reader<'p, 'a> {
    page: &'p mut PageBuilder<'a>,
    is_sheet: bool,
    state: State,
}

#[derive(Default)]
struct State {
    text: String,
    heading: Option<u8>,
    paragraphs: usize,
    tables: usize,
    line: u32,
    /// The open row's cells, each with how many times it stands.
    row: Vec<(Cell, usize)>,
    rows: usize,
    /// How many times the open cell stands, and how many columns it covers.
    copies: usize,
    across: usize,
    /// Covered cells still to come that the last merged cell has filled already.
    covered: usize,
}

impl Reader<'_, '_> {
    fn open(&mut self, tag: Tag<'_>) -> Result<(), Fault> {
        let state = &mut self.state;
        match tag.name {
            "table:table" | "w:tbl" => {
                state.tables += 1;
                if self.is_sheet {
                    state.line = 0;
                    let name =
                        html_escape::decode_html_entities(tag.attribute("table:name").unwrap_or_default());
                    self.page.heading(&name, 1, Place::default())?;
                }
            }
            "text:p" | "w:p" => state.paragraphs += 1,
            "text:h" => {
                (state.paragraphs, state.heading) =
                    (state.paragraphs + 1, Some(tag.count("text:outline-level").min(6) as u8))
            }
            "w:pStyle" => {
                let style = tag.attribute("w:val").unwrap_or_default();
                state.heading = style.strip_prefix("Heading").and_then(|level| level.parse().ok());
            }
            "text:line-break" | "w:br" => state.text.push('\n'),
            "text:tab" | "w:tab" => state.text.push('\t'),
            "text:s" => state.text.push_str(&" ".repeat(tag.count("text:c").min(40))),
            // Word draws arrows, dots and ε from its symbol fonts.
            "w:sym" => state.text.push(match tag.attribute("w:char") {
                Some("F0E0" | "F0AE") => '→',
                Some("F0B7" | "F0D7" | "F09F") => '·',
                Some("F065") => 'ε',
                _ => char::REPLACEMENT_CHARACTER,
            }),
            "draw:image" | "w:drawing" | "w:pict" => self.page.push(Block::Picture(Place::default()))?,
            _ if state.tables != 1 => {}
            "table:table-row" | "w:tr" => {
                (state.rows, state.covered) = (tag.count("table:number-rows-repeated"), 0)
            }
            "table:table-cell" | "table:covered-table-cell" | "w:tc" => {
                state.copies = tag.count("table:number-columns-repeated");
                state.across = tag.count("table:number-columns-spanned");
            }
            "w:gridSpan" => state.across = tag.count("w:val"),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        let state = &mut self.state;
        let place = Place::on_line(if self.is_sheet { state.line.saturating_add(1) } else { 0 });
        match name {
            "table:table" | "w:tbl" => {
                state.tables = state.tables.saturating_sub(1);
                if state.tables == 0 {
                    self.page.end_grid(Vec::new())?;
                }
            }
            "text:p" | "text:h" | "w:p" => {
                state.paragraphs = state.paragraphs.saturating_sub(1);
                state.text.push('\n');
                let heading = state.heading.take();
                if state.tables == 0 {
                    let text = take_text(&mut state.text);
                    self.page.gap |= text.trim().is_empty();
                    match heading {
                        Some(level) => self.page.heading(&text, level, place)?,
                        None => self.page.lines(&text, place)?,
                    }
                }
            }
            _ if state.tables != 1 => {}
            "table:table-cell" | "table:covered-table-cell" | "w:tc" => {
                let cell = Cell::new(&take_text(&mut state.text), place);
                let filled =
                    if name == "table:covered-table-cell" { state.covered.min(state.copies) } else { 0 };
                state.covered = (state.covered - filled).saturating_add(state.across.saturating_sub(1));
                self.page.spend(1, cell.text.len(), place)?;
                state.row.push((cell.clone(), state.copies - filled));
                state.row.push((Cell { is_repeat: true, ..cell }, state.across.saturating_sub(1)));
            }
            "table:table-row" | "w:tr" => self.end_row()?,
            _ => {}
        }
        Ok(())
    }

    /// Blank cells and rows repeat to the edge of the sheet, so they are counted and not made.
    fn end_row(&mut self) -> Result<(), Fault> {
        let mut row = std::mem::take(&mut self.state.row);
        row.retain(|&(_, copies)| copies > 0);
        row.truncate(row.iter().rposition(|(cell, _)| !cell.text.is_empty()).map_or(0, |last| last + 1));
        for _ in 0..if row.is_empty() { 0 } else { self.state.rows } {
            for (cell, copies) in &row {
                (0..*copies).try_for_each(|_| self.page.cell(cell.clone(), 1, 1))?;
            }
            self.page.end_row()?;
        }
        self.state.line = self.state.line.saturating_add(u32::try_from(self.state.rows).unwrap_or(u32::MAX));
        Ok(())
    }
}

fn take_text(text: &mut String) -> String {
    plain(&super::markup::fold(&std::mem::take(text))).into_owned()
}
