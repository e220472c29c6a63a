//! HTML: headings, paragraphs, lists, listings, tables and pictures.

use std::ops::Range;

use super::{listing, pictures};
use crate::document::characters::numeral;
use crate::document::markup::tags::{Tag, Token, element, tokens};
use crate::document::markup::{Dialect, strip};
use crate::document::page::PageBuilder;
use crate::document::place::LineIndex;
use crate::document::table::{Span, Table};
use crate::document::{Fault, Place};

/// Elements that start a new line and do nothing else.
const BLOCKS: &str = "p div dl dt dd body html section article main header footer blockquote center figure \
                      figcaption caption details summary thead tbody tfoot colgroup col";

/// Elements whose content is not read, so that a person has to look at it.
const DRAWN: [&str; 5] = ["svg", "canvas", "iframe", "object", "embed"];

/// Reads `text`, whose first line is `first_line` of its file.
pub(in crate::document) fn read(
    text: &str,
    first_line: u32,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let lines = LineIndex::new(text);
    let (inline, place, tables, lists) = Default::default();
    let mut reader = Reader { page, inline, place, tables, lists };
    let mut tokens = tokens(text);
    while let Some(token) = tokens.next() {
        let mut place = lines.place(token.offset);
        place.line += first_line.saturating_sub(1);
        match &token.tag {
            Some(tag) if !tag.closes && (tag.is_hidden() || is_drawn(tag)) => {
                element(tag, &mut tokens).for_each(drop);
                if is_drawn(tag) {
                    reader.page.picture(place, || None)?;
                } else if tag.is("td") {
                    reader.structure(tag, place)?;
                }
            }
            Some(tag) if tag.is("pre") && !tag.closes => {
                let code: String = element(tag, &mut tokens).map(code_text).collect();
                reader.end_line(None)?;
                listing::read(&html_escape::decode_html_entities(&code), place.line, reader.page)?;
            }
            Some(tag) if reader.structure(tag, place)? => {}
            _ => reader.text(token.source, place),
        }
    }
    while !reader.tables.is_empty() {
        reader.end_table()?;
    }
    reader.end_line(None)
}

/// Where an element stands that opens on the first line of the Markdown `text` and is more than inline markup.
pub(super) fn block_on_first_line(text: &str) -> Option<Range<usize>> {
    let line = text.lines().next().filter(|line| line.contains('<'))?;
    tokens(line).find_map(|token| {
        let (tag, before) = (token.tag.filter(|tag| !tag.closes)?, &line[..token.offset]);
        let mut rest = tokens(&text[token.offset + token.source.len()..]);
        // `<table>` may also be a nonterminal, or be mentioned in a sentence.
        let mut holds = |parts: &[&str]| {
            let first = rest.find(|token| !token.source.trim().is_empty()).and_then(|token| token.tag);
            first.is_some_and(|first| parts.iter().any(|part| first.is(part)))
        };
        let is_block = match tag.name.to_ascii_lowercase().as_str() {
            "table" => holds(&["tr", "thead", "tbody", "caption", "colgroup", "col"]),
            "ol" | "ul" => holds(&["li"]),
            "pre" | "style" | "svg" | "h1" | "h2" | "h3" | "h4" => {
                before.trim().is_empty() || before.ends_with('>')
            }
            _ => false,
        };
        if !is_block || before.ends_with('`') {
            return None;
        }
        let start = token.offset + token.source.len();
        let mut rest = tokens(&text[start..]);
        element(&tag, &mut rest).for_each(drop);
        Some(token.offset..rest.next().map_or(text.len(), |next| start + next.offset))
    })
}

/// Adds the pictures among the tags in `line`.
pub(super) fn pictures(line: &str, place: Place, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    tokens(line)
        .filter_map(|token| token.tag)
        .filter(is_picture)
        .try_for_each(|tag| picture(&tag, place, page))
}

fn is_picture(tag: &Tag<'_>) -> bool {
    tag.is("img") && tag.attribute("src").is_some() && tag.formula().is_none()
}

fn picture(tag: &Tag<'_>, place: Place, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    page.picture(place, || pictures::from_address(tag.attribute("src")?))
}

fn is_drawn(tag: &Tag<'_>) -> bool {
    // MathJax may draw a formula in SVG, and then keeps its text beside the drawing.
    DRAWN.iter().any(|name| tag.is(name))
        && tag.has_attributes()
        && tag.attribute("aria-hidden") != Some("true")
}

/// Highlighters wrap code in tags; anything else in angle brackets is a nonterminal.
fn code_text(token: Token<'_>) -> &str {
    match token.tag {
        Some(tag) if tag.is("br") => "\n",
        Some(tag) if tag.closes || ["code", "span", "a", "b", "i", "sub", "div"].contains(&tag.name) => "",
        _ => token.source,
    }
}

/// A table that has not ended.
#[derive(Default)]
struct OpenTable {
    table: Table,
    /// The cell that has not ended: where its blocks start, what it covers, and its place.
    cell: Option<(usize, Span, Place)>,
}

/// A list that has not ended.
struct List {
    /// The first numeral of its style. A list of bullets has none.
    style: Option<char>,
    next: u32,
}

struct Reader<'p, 'a> {
    page: &'p mut PageBuilder<'a>,
    /// The source of the open line, and its place.
    inline: String,
    place: Place,
    tables: Vec<OpenTable>,
    lists: Vec<List>,
}

impl Reader<'_, '_> {
    fn text(&mut self, source: &str, place: Place) {
        if self.inline.is_empty() {
            self.place = place;
        }
        let source = if self.inline.is_empty() { source.trim_ascii_start() } else { source };
        self.inline.extend(source.chars().map(|c| if c == '\n' { ' ' } else { c }));
    }

    /// Acts on a tag that shapes the page, and says whether it was one.
    fn structure(&mut self, tag: &Tag<'_>, place: Place) -> Result<bool, Fault> {
        let name = tag.name.to_ascii_lowercase();
        match (name.as_str(), tag.closes) {
            ("table", false) => {
                self.end_line(None)?;
                self.tables.push(OpenTable::default());
                self.page.limits.check_nesting(self.tables.len(), place)?;
            }
            ("table", true) => self.end_table()?,
            ("tr", _) => {
                self.end_cell()?;
                self.tables.last_mut().into_iter().for_each(|open| open.table.end_row());
            }
            ("td" | "th", true) => self.end_cell()?,
            ("td" | "th", false) => {
                self.end_cell()?;
                // Rows may have been copied without the table around them.
                if self.tables.is_empty() {
                    self.tables.push(OpenTable::default());
                }
                let [across, down] = ["colspan", "rowspan"].map(|name| tag.number(name).unwrap_or(1));
                let cell = (self.page.start_cell()?, Span { across, down }, place);
                self.tables.last_mut().into_iter().for_each(|open| open.cell = Some(cell));
            }
            ("ol" | "ul", false) => {
                self.end_line(None)?;
                let style = tag.attribute("type").and_then(|style| style.chars().next()).unwrap_or('1');
                self.lists.push(List {
                    style: tag.is("ol").then_some(style),
                    next: tag.number("start").unwrap_or(1),
                });
                self.page.limits.check_nesting(self.lists.len(), place)?;
            }
            ("ol" | "ul", true) => {
                self.end_line(None)?;
                self.lists.pop();
            }
            ("li", false) => self.item(tag, place)?,
            ("li", true) => {
                self.end_line(None)?;
                self.page.end_item()?;
            }
            ("h1" | "h2" | "h3" | "h4" | "h5" | "h6", closes) => {
                self.end_line(closes.then(|| name.as_bytes()[1] - b'0'))?
            }
            _ if is_picture(tag) => {
                self.end_line(None)?;
                picture(tag, place, self.page)?;
            }
            _ if BLOCKS.split(' ').any(|block| block == name) => self.end_line(None)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn item(&mut self, tag: &Tag<'_>, place: Place) -> Result<(), Fault> {
        self.end_line(None)?;
        let mut label = String::new();
        if let Some(List { style: Some(style), next }) = self.lists.last_mut() {
            let number = tag.number("value").unwrap_or(*next);
            (label, *next) = (numeral(number, *style) + ".", number.saturating_add(1));
        }
        self.page.item(&label, self.lists.len().saturating_sub(1), place)
    }

    fn end_line(&mut self, heading: Option<u8>) -> Result<(), Fault> {
        let inline = std::mem::take(&mut self.inline);
        let text = strip(inline.trim_ascii_end(), Dialect::Typed);
        match heading {
            Some(level) => self.page.heading(&text, level, self.place),
            None => self.page.lines(&text, self.place),
        }
    }

    fn end_cell(&mut self) -> Result<(), Fault> {
        self.end_line(None)?;
        let Some(OpenTable { table, cell }) = self.tables.last_mut() else { return Ok(()) };
        let Some((start, span, place)) = cell.take() else { return Ok(()) };
        let content = table.cell_since(start, place, self.page)?;
        table.add(content, span, self.page)
    }

    fn end_table(&mut self) -> Result<(), Fault> {
        self.end_cell()?;
        self.tables.pop().map_or(Ok(()), |open| open.table.finish(Vec::new(), self.page))
    }
}
