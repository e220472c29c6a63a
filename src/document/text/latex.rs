//! LaTeX: sections, paragraphs, lists, displayed math, tables, verbatim text, diagrams and pictures.

use super::latex_lists::Lists;
use super::latex_sections::{HEADINGS, Sections};
use super::listing;
use super::macros::{self, Macros, VERBATIM};
use crate::document::markup::is_command;
use crate::document::markup::tex::{self, argument, command, group, option};
use crate::document::page::PageBuilder;
use crate::document::place::LineIndex;
use crate::document::table::{Span, Table};
use crate::document::{Block, Cell, Fault, Place, graph};

/// The commands that open an item of a list.
const ITEMS: [&str; 4] = ["item", "question", "part", "subpart"];

/// The other commands that shape the page.
const SHAPING: [&str; 7] = ["begin", "end", "caption", "includegraphics", "includepdf", "Tree", "setcounter"];

/// Environments that print their own name, as in "Problem 2". Each course's style file defines them anew.
const TITLED: [&str; 3] = ["Problem", "Exercise", "Question"];

/// Stands for a line break of the source in converted text, where a line feed is a printed one.
const SOURCE_BREAK: char = '\u{b}';

/// Reads `source`, whose first line is `first_line` of its file.
pub(in crate::document) fn read(
    source: &str,
    first_line: u32,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let (text, macros) = macros::expand(source, page.limits)?;
    let text = text.split_once("\\end{document}").map_or(text.as_str(), |(text, _)| text);
    let (preamble, body) = text.split_once("\\begin{document}").unwrap_or(("", text));
    let (lines, lists, sections) = (LineIndex::new(text), Lists::default(), Sections::after(preamble));
    let mut reader = Reader { text, lines, first_line, macros, lists, sections, cells: 0, page };
    // The rows of a table may have been copied without the environment around them.
    let is_table = !body.contains("\\begin")
        && !body.contains("section")
        && split(body, Cut::Rows).filter(|row| split(row, Cut::Cells).nth(2).is_some()).count() > 1;
    if is_table { reader.table(cells(body)) } else { reader.flow(body, SOURCE_BREAK) }?;
    reader.page.end_item()
}

struct Reader<'t, 'p, 'a> {
    text: &'t str,
    lines: LineIndex<'t>,
    first_line: u32,
    macros: Macros,
    lists: Lists,
    sections: Sections,
    /// How many cells of tables are open.
    cells: usize,
    page: &'p mut PageBuilder<'a>,
}

impl<'t> Reader<'t, '_, '_> {
    /// The line on which `part`, a slice of the text, begins.
    fn place(&self, part: &str) -> Place {
        let offset = (part.as_ptr() as usize).checked_sub(self.text.as_ptr() as usize);
        let offset = offset.filter(|&offset| offset <= self.text.len()).unwrap_or(self.text.len());
        Place::on_line(self.lines.place(offset).line + self.first_line.saturating_sub(1))
    }

    /// Reads prose and all that interrupts it. `line_end` stands for each line break in the source.
    fn flow(&mut self, mut prose: &'t str, line_end: char) -> Result<(), Fault> {
        let mut rest = prose;
        while let Some(at) = rest.find('\\') {
            let (name, after) = command(&rest[at..]);
            if [&HEADINGS[..], &ITEMS, &SHAPING].iter().any(|names| names.contains(&name)) {
                self.prose(&prose[..prose.len() - rest[at..].len()], line_end)?;
                prose = self.structure(name, after)?;
                rest = prose;
            } else {
                rest = after;
            }
        }
        self.prose(prose, line_end)
    }

    /// Acts on a command that shapes the page, and returns the text after it.
    fn structure(&mut self, name: &str, text: &'t str) -> Result<&'t str, Fault> {
        let place = self.place(text);
        if name == "Tree" {
            let (tree, after) = graph::qtree(text, place, self.page.limits)?;
            return self.page.push(Block::Graph(tree)).map(|()| after);
        }
        let (is_starred, text) = text.strip_prefix('*').map_or((false, text), |text| (true, text));
        let (setting, text) = option(text).map_or((None, text), |(setting, after)| (Some(setting), after));
        if ITEMS.contains(&name) {
            // The brackets after `\item` hold its label, but those after `\question` hold its points.
            let label =
                setting.filter(|_| name == "item").map_or_else(|| self.lists.next_label(), tex::to_text);
            return self.page.item(&label, self.lists.depth().saturating_sub(1), place).map(|()| text);
        }
        let (inner, after) = argument(text);
        match (name, HEADINGS.iter().position(|&heading| heading == name)) {
            (_, Some(level)) => {
                let title = tex::to_text(inner);
                let title =
                    if is_starred { title } else { self.sections.numbered(level, &title, &self.macros) };
                self.page.heading(&title, level as u8 + 1, place)?
            }
            ("begin", _) => return self.environment(inner, after),
            ("end", _) => self.lists.end(inner),
            ("caption", _) => self.page.lines(&format!("Caption: {}", tex::to_text(inner)), place)?,
            ("setcounter", _) => {
                let (value, after) = argument(after);
                self.lists.set_counter(inner, value);
                self.sections.set_counter(inner, value);
                return Ok(after);
            }
            _ => self.page.picture(place, || None)?,
        }
        Ok(after)
    }

    /// Reads an environment that has begun, or only its opening if it holds prose. Returns the text after that.
    fn environment(&mut self, name: &str, text: &'t str) -> Result<&'t str, Fault> {
        let (options, after_options) = option(text).unwrap_or(("", text));
        if self.lists.begin(name, options, &self.macros) {
            return self
                .page
                .limits
                .check_nesting(self.lists.depth(), self.place(text))
                .map(|()| after_options);
        }
        if let Some(title) = TITLED.iter().find(|title| title.eq_ignore_ascii_case(name)) {
            let (number, after) = group(after_options).unwrap_or((options, after_options));
            return self
                .page
                .lines(&format!("{title} {}", tex::to_text(number)), self.place(text))
                .map(|()| after);
        }
        let text = tex::skip_settings(name, text);
        let is_math = ["align", "gather", "eqnarray", "cases", "matrix", "split"]
            .iter()
            .any(|part| name.contains(part));
        let is_drawing = ["tikzpicture", "forest", "tikzcd", "picture", "pspicture"].contains(&name);
        if !(is_math || is_drawing || tex::is_table(name) || name == "tabbing" || VERBATIM.contains(&name)) {
            return Ok(text);
        }
        let (body, after) = tex::environment(name, text);
        self.page.end_item()?;
        if is_drawing {
            self.drawing(name, body)?;
        } else if VERBATIM.contains(&name) {
            listing::read(body, self.place(body).line, self.page)?;
        } else if name == "tabbing" {
            self.tabbing(body)?;
        } else if is_one_column(&cells(body), is_math) {
            for row in split(body, Cut::Rows) {
                if row.contains("\\hline") { self.inner_flow(row) } else { self.prose(row, ' ') }?;
            }
        } else {
            self.table(cells(body))?;
        }
        Ok(after)
    }

    fn drawing(&mut self, environment: &str, body: &'t str) -> Result<(), Fault> {
        let (place, limits) = (self.place(body), self.page.limits);
        let graph = match environment {
            "forest" => Some(graph::forest(body, place, limits)?),
            "tikzpicture" if body.contains("\\Tree") => {
                let mut trees = body.split("\\Tree").skip(1);
                return trees.try_for_each(|tree| self.structure("Tree", tree).map(drop));
            }
            "tikzpicture" => graph::tikz(body, place, limits)?,
            _ => None,
        };
        match graph {
            Some(graph) => self.page.push(Block::Graph(graph)),
            None => self.page.picture(place, || None),
        }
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

    /// Reads a cell or a row that holds environments of its own.
    fn inner_flow(&mut self, source: &'t str) -> Result<(), Fault> {
        self.cells += 1;
        self.page.limits.check_nesting(self.cells, self.place(source))?;
        self.flow(source, ' ')?;
        self.cells -= 1;
        Ok(())
    }

    /// Tab stops make a table, unless they only indent lines or line up their signs.
    fn tabbing(&mut self, body: &'t str) -> Result<(), Fault> {
        // A row that ends in `\kill` sets the stops and is not printed.
        let printed = split(body, Cut::Rows).map(|row| row.rsplit("\\kill").next().unwrap_or(row));
        let rows: Vec<Vec<&str>> = printed.map(|row| split(row, Cut::Tabs).collect()).collect();
        let is_filled = |cell: &&&str| !cell.trim().is_empty();
        if rows.iter().any(|row| row.iter().filter(is_filled).count() > 1) && !is_one_column(&rows, false) {
            return self.table(rows);
        }
        for row in rows {
            let Some(first) = row.iter().position(|cell| is_filled(&cell)) else { continue };
            let cells: Vec<String> = row[first..].iter().map(|cell| tex::to_text(cell.trim())).collect();
            self.page
                .lines(&("    ".repeat(first) + &cells.join(" ")), self.place(row[first].trim_start()))?;
        }
        Ok(())
    }

    fn table(&mut self, rows: Vec<Vec<&'t str>>) -> Result<(), Fault> {
        let mut table = Table::default();
        for row in rows {
            for source in row.into_iter().map(str::trim) {
                let place = self.place(source);
                let cell =
                    if ["\\begin", "\\Tree", "\\includegraphics"].iter().any(|mark| source.contains(mark)) {
                        let start = self.page.start_cell()?;
                        self.inner_flow(source)?;
                        table.cell_since(start, place, self.page)?
                    } else {
                        Cell::new(&tex::to_text(source), place)
                    };
                let across = source
                    .strip_prefix("\\multicolumn")
                    .and_then(|text| argument(text).0.trim().parse().ok());
                table.add(cell, Span { across: across.unwrap_or(1), down: 1 }, self.page)?;
            }
            table.end_row();
        }
        table.finish(Vec::new(), self.page)
    }
}

/// The source of each cell of a table, row by row.
fn cells(body: &str) -> Vec<Vec<&str>> {
    split(body, Cut::Rows).map(|row| split(without_rules(row), Cut::Cells).collect()).collect()
}

/// Whether each `&` only lines up the signs of a list of formulas, as in `A & ::= & a B`, and makes no columns.
fn is_one_column(rows: &[Vec<&str>], is_math: bool) -> bool {
    if is_math && rows.iter().all(|row| row.len() < 3) {
        return true;
    }
    let is_sign = |cell: &str| {
        let text = tex::to_text(cell);
        ["→", "⇒", "::=", "->", "|"].iter().any(|sign| text.trim_start().starts_with(sign))
    };
    let has_one_sign = |row: &Vec<&str>| {
        row.iter().copied().map(is_sign).enumerate().all(|(column, is_sign)| is_sign == (column == 1))
    };
    !rows.iter().flatten().any(|cell| cell.contains("\\begin"))
        && rows.iter().any(|row| row.len() > 1)
        && rows.iter().all(has_one_sign)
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

#[derive(Clone, Copy, PartialEq)]
enum Cut {
    Rows,
    Cells,
    /// The cells of `tabbing`.
    Tabs,
}

/// Cuts a table's body into rows, or a row into cells, leaving groups and inner environments whole.
fn split(text: &str, cut: Cut) -> impl Iterator<Item = &str> {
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
                ("&", _) if depth == 0 && cut == Cut::Cells => rest = Some(after),
                (_, ">" | "=") if depth == 0 && cut == Cut::Tabs => rest = Some(after),
                (_, "\\" | "tabularnewline" | "cr") if depth == 0 && cut == Cut::Rows => {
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
