//! LaTeX: sections, paragraphs, displayed math, tables, verbatim text and TikZ diagrams.

use super::macros::{self, VERBATIM};
use super::markup::is_command;
use super::markup::tex::{self, argument, command, group, option};
use super::page::{Block, Cell, PageBuilder};
use super::place::LineIndex;
use super::{Fault, Place, graph, markdown};

const HEADINGS: [&str; 5] = ["chapter", "section", "subsection", "subsubsection", "paragraph"];

/// Stands for a line break of the source in converted text, where a line feed is a printed one.
const SOURCE_BREAK: char = '\u{b}';

/// Reads `source`, whose first line is `first_line` of its file.
pub(super) fn read(source: &str, first_line: u32, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let text = macros::expand(source, page.limits)?;
    let text = text.split_once("\\end{document}").map_or(text.as_str(), |(text, _)| text);
    let mut reader = Reader { text, lines: LineIndex::new(text), first_line, page };
    let mut prose = text.split_once("\\begin{document}").map_or(text, |(_, body)| body);
    // The rows of a table may have been copied without the environment around them.
    if !prose.contains("\\begin")
        && !prose.contains("section")
        && split(prose, true).filter(|row| split(row, false).nth(2).is_some()).count() > 1
    {
        return reader.table(prose);
    }
    let mut rest = prose;
    while let Some(at) = rest.find('\\') {
        let (name, after) = command(&rest[at..]);
        let before = &prose[..prose.len() - rest[at..].len()];
        rest = match reader.structure(name, after, before)? {
            Some(after) => {
                prose = after;
                after
            }
            None => after,
        };
    }
    reader.prose(prose, SOURCE_BREAK)
}

/// The body of an environment that has begun, and the text after its end.
pub(super) fn environment<'t>(name: &str, text: &'t str) -> (&'t str, &'t str) {
    let mut depth = 0_usize;
    for (at, _) in text.match_indices('\\') {
        let (word, after) = command(&text[at..]);
        let after = after.strip_prefix('{').and_then(|after| after.strip_prefix(name)?.strip_prefix('}'));
        match (word, after) {
            ("begin", Some(_)) => depth += 1,
            ("end", Some(after)) if depth == 0 => return (&text[..at], after),
            ("end", Some(_)) => depth -= 1,
            _ => {}
        }
    }
    text.split_at(text.len())
}

struct Reader<'t, 'p, 'a> {
    text: &'t str,
    lines: LineIndex<'t>,
    first_line: u32,
    page: &'p mut PageBuilder<'a>,
}

impl<'t> Reader<'t, '_, '_> {
    /// The line on which `part`, a slice of the text, begins.
    fn place(&self, part: &str) -> Place {
        let offset = (part.as_ptr() as usize).checked_sub(self.text.as_ptr() as usize);
        let offset = offset.filter(|&offset| offset <= self.text.len()).unwrap_or(self.text.len());
        Place::on_line(self.lines.place(offset).line + self.first_line.saturating_sub(1))
    }

    /// Acts on a command that shapes the page, after adding the prose `before` it.
    fn structure(&mut self, name: &str, text: &'t str, before: &str) -> Result<Option<&'t str>, Fault> {
        let level = HEADINGS.iter().position(|&heading| heading == name);
        if level.is_none()
            && !["begin", "item", "question", "part", "includegraphics", "caption"].contains(&name)
        {
            return Ok(None);
        }
        self.prose(before, SOURCE_BREAK)?;
        let place = self.place(text);
        let (label, text) = option(text).unwrap_or(("", text.strip_prefix('*').unwrap_or(text)));
        if ["item", "question", "part"].contains(&name) {
            self.page.lines(&tex::to_text(label), place)?;
            return Ok(Some(text));
        }
        let (inner, after) = argument(text);
        match level {
            Some(level) => self.page.heading(&tex::to_text(inner), level as u8 + 1, place)?,
            None if name == "begin" => return self.environment(inner, after).map(Some),
            None if name == "caption" => {}
            None => self.page.push(Block::Picture(place))?,
        }
        Ok(Some(after))
    }

    fn environment(&mut self, name: &str, text: &'t str) -> Result<&'t str, Fault> {
        let text = tex::skip_settings(name, text);
        let is_math = ["align", "gather", "eqnarray", "cases", "matrix", "split"]
            .iter()
            .any(|part| name.contains(part));
        if !(is_math || tex::is_table(name) || VERBATIM.contains(&name) || name == "tikzpicture") {
            return Ok(text);
        }
        let (body, after) = environment(name, text);
        let place = self.place(body);
        // One `&` in a row only lines up a sign. More of them make columns.
        if is_math && split(body, true).all(|row| split(row, false).nth(2).is_none()) {
            for row in split(body, true) {
                self.prose(row, ' ')?;
            }
        } else if is_math || tex::is_table(name) {
            self.table(body)?;
        } else if name == "tikzpicture" {
            let graph = graph::tikz(body, place, self.page.limits)?;
            self.page.push(graph.map_or(Block::Picture(place), Block::Graph))?;
        } else {
            markdown::read_code(body, "", place.line, self.page)?;
        }
        Ok(after)
    }

    fn prose(&mut self, source: &str, line_end: char) -> Result<(), Fault> {
        let source = if line_end == ' ' { source.trim_start() } else { source };
        let mut place = self.place(source);
        let text = tex::convert(source, line_end);
        let count = text.split(SOURCE_BREAK).count();
        for (index, line) in text.split(SOURCE_BREAK).enumerate() {
            self.page.gap |= line.is_empty() && index > 0 && index + 1 < count;
            self.page.lines(line, place)?;
            place.line += 1;
        }
        Ok(())
    }

    fn table(&mut self, body: &str) -> Result<(), Fault> {
        for row in split(body, true) {
            for source in split(without_rules(row), false) {
                let source = source.trim();
                let across = source
                    .strip_prefix("\\multicolumn")
                    .and_then(|text| argument(text).0.trim().parse().ok());
                let cell = Cell::new(&tex::to_text(source), self.place(source));
                self.page.cell(cell, across.unwrap_or(1), 1)?;
            }
            self.page.end_row()?;
        }
        self.page.end_grid(Vec::new())
    }
}

/// A row without the horizontal rules before it. Private ones show by their name or their own line.
fn without_rules(mut row: &str) -> &str {
    loop {
        row = row.trim_start();
        let (name, mut after) = command(row);
        let is_named_so = (name.contains("line") && !name.ends_with("derline") && name != "overline")
            || name.contains("rule");
        let is_alone = !is_command(name) && name.len() > 1 && after.trim_start_matches(' ').starts_with('\n');
        if !row.starts_with('\\')
            || !(is_named_so || is_alone || ["rowcolor", "noalign", "caption", "label"].contains(&name))
        {
            return row;
        }
        after = tex::skip_option(after);
        if name == "cmidrule" && after.starts_with('(') {
            after = after.split_once(')').map_or("", |(_, after)| after);
        }
        while let Some((_, rest)) = group(after).filter(|_| after.starts_with('{')) {
            after = rest;
        }
        row = after;
    }
}

/// Cuts a table's body into rows, or a row into cells, leaving groups and inner environments whole.
fn split(text: &str, into_rows: bool) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let (mut at, mut depth) = (0, 0_usize);
        while let Some(found) = text[at..].find(['\\', '{', '}', '&']) {
            at += found;
            let (name, after) =
                if text[at..].starts_with('\\') { command(&text[at..]) } else { ("", &text[at + 1..]) };
            match (&text[at..=at], name) {
                ("{", _) | (_, "begin") => depth += 1,
                ("}", _) | (_, "end") => depth = depth.saturating_sub(1),
                ("&", _) if depth == 0 && !into_rows => rest = Some(after),
                (_, "\\" | "tabularnewline" | "cr") if depth == 0 && into_rows => {
                    rest = Some(tex::skip_row_space(after))
                }
                _ => {}
            }
            if rest.is_some() {
                return Some(&text[..at]);
            }
            at = text.len() - after.len();
        }
        Some(text)
    })
}
