//! Listings: the inside of a code block, of `<pre>` or of `verbatim`. Every line keeps its spacing.

use super::delimited;
use crate::document::data::json;
use crate::document::markup::Dialect;
use crate::document::page::PageBuilder;
use crate::document::{Block, Fault, Node, Place, graph};

/// Reads `code`, which may also be JSON, or hold tables and the source of diagrams.
pub(super) fn read(code: &str, first_line: u32, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let data = json::opens(code).then(|| json::read_json(code, page.limits).ok()).flatten();
    read_unless_data(data, code, first_line, page)
}

/// Adds `data`, which `code` was parsed into, if that is a list or a map. Otherwise reads the lines of `code`.
pub(super) fn read_unless_data(
    data: Option<Node>,
    code: &str,
    first_line: u32,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    page.gap = true;
    if let Some(node) = data.filter(|node| node.as_list().is_some() || node.as_map().is_some()) {
        return page.push(Block::Data(node.moved_down(first_line.saturating_sub(1))));
    }
    let mut lines = Lines { rest: code, number: first_line };
    while !lines.rest.is_empty() {
        if !(lines.blank(page) || lines.diagram(page)? || lines.table(Dialect::Typed, page)?) {
            let (place, line) = (lines.place(), lines.take_line());
            if !delimited::is_rule(line) {
                page.typed(line, line, Dialect::Typed, place)?;
            }
        }
    }
    page.gap = true;
    Ok(())
}

/// The lines that are still to be read, and the number of the first.
pub(super) struct Lines<'t> {
    pub rest: &'t str,
    pub number: u32,
}

impl<'t> Lines<'t> {
    pub fn place(&self) -> Place {
        Place::on_line(self.number)
    }

    pub fn peek(&self) -> &'t str {
        self.rest.lines().next().unwrap_or_default()
    }

    pub fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.number += taken.matches('\n').count() as u32;
        self.rest = rest;
        taken
    }

    pub fn take_lines(&mut self, count: usize) -> &'t str {
        self.take(self.rest.split_inclusive('\n').take(count).map(str::len).sum())
    }

    pub fn take_line(&mut self) -> &'t str {
        self.take_lines(1).trim_end_matches('\n')
    }

    /// Takes the text up to the end of the first `mark`, or all of it.
    pub fn take_through(&mut self, mark: &str) -> &'t str {
        self.take(self.rest.find(mark).map_or(self.rest.len(), |at| at + mark.len()))
    }

    /// Takes a blank line, and says whether there was one.
    pub fn blank(&mut self, page: &mut PageBuilder<'_>) -> bool {
        let is_blank = self.peek().trim().is_empty();
        if is_blank {
            page.gap = true;
            self.take_line();
        }
        is_blank
    }

    /// Reads the source of a diagram, and says whether there was one.
    pub fn diagram(&mut self, page: &mut PageBuilder<'_>) -> Result<bool, Fault> {
        let Some((graph, length)) = graph::read(self.rest, self.place(), page.limits)? else {
            return Ok(false);
        };
        self.take(length);
        page.push(Block::Graph(graph)).map(|()| true)
    }

    /// Reads a table that is drawn with bars, and says whether there was one.
    pub fn table(&mut self, dialect: Dialect, page: &mut PageBuilder<'_>) -> Result<bool, Fault> {
        let (count, first_line) = (delimited::ruled_lines(self.rest), self.number);
        if count > 0 {
            delimited::read_ruled(self.take_lines(count), first_line, dialect, page)?;
        }
        Ok(count > 0)
    }
}
