//! HTML: headings, paragraphs, code and tables.

use super::markup::tags::{Tag, Token, element, formula_of_picture, is_hidden, tokens};
use super::markup::{Dialect, strip};
use super::page::{Block, Cell, PageBuilder};
use super::place::LineIndex;
use super::{Fault, Place, markdown};

/// Elements that start a new line.
const BLOCKS: [&str; 18] = [
    "p",
    "div",
    "li",
    "ul",
    "ol",
    "dl",
    "dt",
    "body",
    "html",
    "section",
    "article",
    "main",
    "blockquote",
    "center",
    "figure",
    "caption",
    "details",
    "summary",
];

/// Reads `text`, whose first line is `first_line` of its file. Cells in Markdown may hold Markdown.
pub(super) fn read(text: &str, first_line: u32, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let lines = LineIndex::new(text);
    let mut reader = Reader { page, inline: String::new(), place: Place::default(), cell: None, tables: 0 };
    let mut tokens = tokens(text);
    while let Some(token) = tokens.next() {
        let mut place = lines.place(token.offset);
        place.line += first_line.saturating_sub(1);
        match token.tag {
            Some(tag) if !tag.closes && is_hidden(tag) => {
                element(tag, &mut tokens).for_each(drop);
                if tag.is("svg") && reader.tables == 0 {
                    reader.page.push(Block::Picture(place))?;
                }
            }
            Some(tag) if tag.is("pre") && !tag.closes => {
                let code: String = element(tag, &mut tokens).map(code_text).collect();
                reader.code(&code, place)?;
            }
            Some(tag) if reader.structure(tag, place)? => {}
            _ => reader.text(token.source, place),
        }
    }
    reader.flush()?;
    reader.page.end_grid(Vec::new())
}

/// Highlighters wrap code in tags; anything else in angle brackets is a nonterminal.
fn code_text(token: Token<'_>) -> &str {
    match token.tag {
        Some(tag) if tag.is("br") => "\n",
        Some(tag) if tag.closes || ["code", "span", "a", "b", "i", "sub", "div"].contains(&tag.name) => "",
        _ => token.source,
    }
}

struct Reader<'p, 'a> {
    page: &'p mut PageBuilder<'a>,
    /// The source of the open line or cell, and its place.
    inline: String,
    place: Place,
    /// How many columns and rows the open cell covers.
    cell: Option<(usize, usize)>,
    /// Open tables. One inside a cell is only lines of that cell.
    tables: usize,
}

impl Reader<'_, '_> {
    fn text(&mut self, source: &str, place: Place) {
        if self.inline.is_empty() && self.cell.is_none() {
            if source.trim().is_empty() {
                return;
            }
            self.place = place;
        }
        self.inline.extend(source.chars().map(|c| if c == '\n' { ' ' } else { c }));
    }

    fn code(&mut self, code: &str, place: Place) -> Result<(), Fault> {
        if self.cell.is_some() {
            self.inline.push_str(code);
            return Ok(());
        }
        self.flush()?;
        markdown::read_code(&html_escape::decode_html_entities(code), "", place.line, self.page)
    }

    /// Acts on a tag that shapes the page, and says whether it was one.
    fn structure(&mut self, tag: Tag<'_>, place: Place) -> Result<bool, Fault> {
        let name = tag.name.to_ascii_lowercase();
        let level = match name.as_bytes() {
            [b'h', level @ b'1'..=b'6'] => Some(level - b'0'),
            _ => None,
        };
        let is_block = level.is_some() || BLOCKS.contains(&name.as_str());
        match name.as_str() {
            "table" if tag.closes => {
                self.tables = self.tables.saturating_sub(1);
                if self.tables == 0 {
                    self.flush()?;
                    self.page.end_grid(Vec::new())?;
                }
            }
            "table" => {
                if self.tables == 0 {
                    self.flush()?;
                }
                self.tables += 1;
                self.page.limits.check_nesting(self.tables, place)?;
            }
            "thead" | "tbody" | "tfoot" | "colgroup" | "col" => {}
            "tr" if self.tables > 1 => self.inline.push('\n'),
            "td" | "th" if self.tables > 1 => self.inline.push(' '),
            "tr" => {
                self.flush()?;
                self.page.end_row()?;
            }
            "td" | "th" => {
                self.flush()?;
                self.place = place;
                self.cell = (!tag.closes).then(|| (tag.count("colspan"), tag.count("rowspan")));
                if tag.is_empty() {
                    self.flush()?;
                }
            }
            "img" if self.cell.is_none() && formula_of_picture(tag).is_none() => {
                self.page.push(Block::Picture(place))?
            }
            _ if !is_block => return Ok(false),
            _ if self.cell.is_some() => self.inline.push('\n'),
            _ => match level.filter(|_| tag.closes) {
                Some(level) => {
                    let inline = std::mem::take(&mut self.inline);
                    self.page.heading(&strip(&inline, Dialect::Typed), level, self.place)?;
                }
                None => self.flush()?,
            },
        }
        Ok(true)
    }

    fn flush(&mut self) -> Result<(), Fault> {
        let inline = std::mem::take(&mut self.inline);
        match self.cell.take() {
            Some((across, down)) => {
                let text = strip(inline.trim(), Dialect::Typed);
                self.page.cell(Cell::new(&text, self.place), across, down)
            }
            None => self.page.lines(&strip(&inline, Dialect::Typed), self.place),
        }
    }
}
