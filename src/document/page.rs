//! Collects a page's blocks within the limits.

use super::markup::{Dialect, strip};
use super::node::{Block, Line};
use super::proof_box::without_proof_box;
use super::{Fault, Limits, Place};

pub(super) struct PageBuilder<'a> {
    pub limits: &'a Limits,
    pub blocks: Vec<Block>,
    /// Whether the next line follows a gap.
    pub gap: bool,
    /// The number of a picture whose bytes are wanted, and those bytes once it has been met.
    pub wanted_picture: Option<u16>,
    pub found_picture: Option<Vec<u8>>,
    pictures: u16,
    /// The item of a list whose first line is still to come.
    item: Option<Item>,
    values: usize,
    bytes: usize,
}

struct Item {
    /// Empty for a bullet.
    label: String,
    /// How many other lists are around its list.
    depth: usize,
    place: Place,
}

impl Item {
    /// `line` as this item's first. A bullet and the indentation show only in the raw text, as in Markdown.
    fn opening(&self, line: Line) -> Line {
        let mark = if self.label.is_empty() { "-" } else { &self.label };
        let raw = format!("{}{mark} {}", "    ".repeat(self.depth), line.text);
        Line { text: format!("{} {}", self.label, line.text).trim().to_owned(), raw, ..line }
    }
}

impl<'a> PageBuilder<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let blocks = Vec::new();
        Self {
            limits,
            blocks,
            gap: true,
            wanted_picture: None,
            found_picture: None,
            pictures: 0,
            item: None,
            values: 0,
            bytes: 0,
        }
    }

    /// Counts values and their text, which merged cells and shared strings can multiply.
    pub fn spend(&mut self, values: usize, bytes: usize, place: Place) -> Result<(), Fault> {
        self.values += values;
        self.bytes += bytes;
        self.limits.check_nodes(self.values, place)?;
        self.limits.check_unpacked_bytes(self.bytes)
    }

    pub fn push(&mut self, block: Block) -> Result<(), Fault> {
        self.end_item()?;
        let block = match block {
            Block::Line(line) => match without_proof_box(line) {
                Some(line) => Block::Line(line),
                None => return Ok(()),
            },
            block => block,
        };
        // A grid's cells were counted as they came.
        let values = if matches!(block, Block::Grid(_)) { 4 } else { block.size() };
        self.spend(values, 0, block.place())?;
        self.gap = block.as_line().is_none_or(|line| line.heading.is_some());
        self.blocks.push(block);
        Ok(())
    }

    fn push_text(&mut self, line: Line) -> Result<(), Fault> {
        let line = match self.item.take() {
            Some(item) => item.opening(line),
            None => line,
        };
        self.push(Block::Line(line))
    }

    /// Adds each line of `text`, which is free of markup.
    pub fn lines(&mut self, text: &str, place: Place) -> Result<(), Fault> {
        for text in text.lines().filter(|text| !text.trim().is_empty()) {
            self.push_text(Line { after_gap: self.gap, ..Line::new(text, place) })?;
        }
        Ok(())
    }

    /// Adds a line as it was typed. `content` is the part of it after any bullet or heading mark.
    pub fn typed(&mut self, raw: &str, content: &str, dialect: Dialect, place: Place) -> Result<(), Fault> {
        let text = strip(content, dialect);
        if text.trim().contains('\n') {
            return self.lines(&text, place);
        }
        if text.trim().is_empty() && content.len() == raw.len() {
            return Ok(());
        }
        self.push(Block::Line(Line { raw: raw.to_owned(), after_gap: self.gap, ..Line::new(&text, place) }))
    }

    pub fn heading(&mut self, text: &str, level: u8, place: Place) -> Result<(), Fault> {
        let line = Line::new(&text.replace('\n', " "), place);
        self.push_text(Line { heading: Some(level), after_gap: true, ..line })
    }

    /// Adds a word processor's paragraph. An empty one is a gap.
    pub fn paragraph(&mut self, text: &str, heading: Option<u8>, place: Place) -> Result<(), Fault> {
        match heading {
            _ if text.trim().is_empty() => self.end_item().map(|()| self.gap = true),
            Some(level) => self.heading(text, level, place),
            None => self.lines(text, place),
        }
    }

    /// Opens an item of a list. Its label, which for a bullet is empty, goes before the next line of text.
    pub fn item(&mut self, label: &str, depth: usize, place: Place) -> Result<(), Fault> {
        self.end_item()?;
        self.item = Some(Item { label: label.trim().to_owned(), depth, place });
        Ok(())
    }

    /// Gives a label that no text has followed a line of its own.
    pub fn end_item(&mut self) -> Result<(), Fault> {
        let Some(item) = self.item.take().filter(|item| !item.label.is_empty()) else { return Ok(()) };
        self.push(Block::Line(item.opening(Line { after_gap: self.gap, ..Line::new("", item.place) })))
    }

    /// Adds a picture and gives it its number. `bytes` is called only if this is the wanted one.
    pub fn picture(&mut self, place: Place, bytes: impl FnOnce() -> Option<Vec<u8>>) -> Result<(), Fault> {
        self.pictures = self.pictures.saturating_add(1);
        if self.wanted_picture.take_if(|wanted| *wanted == self.pictures).is_some() {
            self.found_picture = bytes();
        }
        self.push(Block::Picture(Place { picture: self.pictures, ..place }))
    }

    /// Marks the start of the blocks in a table's cell, for `take_since`.
    pub fn start_cell(&mut self) -> Result<usize, Fault> {
        self.end_item().map(|()| self.blocks.len())
    }

    /// Takes back the blocks that were added since `start`.
    pub fn take_since(&mut self, start: usize) -> Result<Vec<Block>, Fault> {
        self.end_item()?;
        Ok(self.blocks.split_off(start.min(self.blocks.len())))
    }

    /// All the blocks so far.
    pub fn finish(&mut self) -> Result<Vec<Block>, Fault> {
        self.take_since(0)
    }
}
