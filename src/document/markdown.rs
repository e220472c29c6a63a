//! Markdown and plain text, line by line.
//!
//! A CommonMark parser would drop cells past the header's width, take `*` for emphasis wherever it
//! can, join the lines of a listing and lose the spacing of aligned text.

use super::markup::Dialect;
use super::page::{Block, Line, PageBuilder};
use super::{Fault, Place, delimited, graph, html, json, latex, read_yaml};

/// A block quote that opens with this is the question as a template prints it, and no part of the answer.
pub(crate) const QUESTION_MARK: &str = "> **Question";

/// Reads `text`, whose first line is `first_line` of its file.
pub(super) fn read(
    text: &str,
    first_line: u32,
    dialect: Dialect,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let text = unquoted(text);
    Reader { rest: &text, line: first_line, dialect, is_code: false, page }.read()
}

/// Reads the inside of a code block, which may be a diagram's source, data, or text in another format.
pub(super) fn read_code(
    code: &str,
    language: &str,
    first_line: u32,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let place = Place::on_line(first_line);
    let data = match language {
        "math" | "katex" => return latex::read(code, first_line, page),
        "latex" | "tex" if code.contains('\\') => return latex::read(code, first_line, page),
        "html" => return html::read(code, first_line, page),
        "csv" | "tsv" => return delimited::read(code, first_line, page),
        "yaml" | "yml" => read_yaml(code, page.limits).ok(),
        _ if json::opens(code) => json::read_json(code, page.limits).ok(),
        _ => None,
    };
    page.gap = true;
    match data.filter(|node| node.as_list().is_some() || node.as_map().is_some()) {
        Some(node) => page.push(Block::Data(node.moved_down(place.line.saturating_sub(1))))?,
        None => {
            Reader { rest: code, line: first_line, dialect: Dialect::Typed, is_code: true, page }.read()?
        }
    }
    page.gap = true;
    Ok(())
}

/// `text` without the marks of block quotes, and with the template's questions blanked.
fn unquoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let (mut is_question, mut is_code) = (false, false);
    for line in text.lines() {
        let start = line.trim_start();
        is_code ^= fence(line).is_some();
        is_question = start.starts_with(QUESTION_MARK) || (is_question && start.starts_with('>'));
        if !is_question {
            let content = start.strip_prefix("> ").or(start.strip_prefix('>').filter(|rest| rest.is_empty()));
            out.push_str(content.filter(|_| !is_code).unwrap_or(line));
        }
        out.push('\n');
    }
    out
}

/// The mark that opens a code block on this line, and the language after it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let language = line.trim_start_matches(if line.starts_with('~') { '~' } else { '`' });
    let mark = &line[..line.len() - language.len()];
    (mark.len() >= 3 && !language.contains(['`', '~']))
        .then(|| (mark, language.trim_matches([' ', '{', '}', '.'])))
}

/// The level and the title of a `#` heading. `#` is also a stack's bottom, but then columns follow.
pub(super) fn heading(line: &str) -> Option<(u8, &str)> {
    let line = line.trim();
    let title = line.trim_start_matches('#');
    let level = line.len() - title.len();
    let is_row =
        level == 1 && (!title.starts_with(' ') || title.trim().contains("  ") || title.contains('\t'));
    ((1..=6).contains(&level) && !is_row && !title.is_empty()).then(|| (level as u8, title.trim()))
}

struct Reader<'t, 'p, 'a> {
    rest: &'t str,
    line: u32,
    dialect: Dialect,
    is_code: bool,
    page: &'p mut PageBuilder<'a>,
}

impl<'t> Reader<'t, '_, '_> {
    fn read(mut self) -> Result<(), Fault> {
        while !self.rest.is_empty() {
            let place = Place::on_line(self.line);
            if self.peek().trim().is_empty() {
                self.page.gap = true;
                self.take_lines(1);
            } else if !(self.code(place)? || self.embedded(place)? || self.table(place)?) {
                self.prose(place)?;
            }
        }
        Ok(())
    }

    fn peek(&self) -> &'t str {
        self.rest.lines().next().unwrap_or_default()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count() as u32;
        self.rest = rest;
        taken
    }

    fn take_lines(&mut self, count: usize) -> &'t str {
        self.take(self.rest.split_inclusive('\n').take(count).map(str::len).sum())
    }

    /// Takes the text up to the end of the first `mark` after `from`, or all of it.
    fn take_through(&mut self, from: usize, mark: &str) -> &'t str {
        let windows = self.rest.as_bytes()[from..].windows(mark.len());
        let found = windows.into_iter().position(|window| window.eq_ignore_ascii_case(mark.as_bytes()));
        self.take(found.map_or(self.rest.len(), |at| from + at + mark.len()))
    }

    fn code(&mut self, place: Place) -> Result<bool, Fault> {
        let Some((mark, language)) = fence(self.peek()).filter(|_| !self.is_code) else { return Ok(false) };
        self.take_lines(1);
        let count = self.rest.lines().take_while(|line| !line.trim_start().starts_with(mark)).count();
        let code = self.take_lines(count);
        self.take_lines(1);
        read_code(code, &language.to_ascii_lowercase(), place.line + 1, self.page).map(|()| true)
    }

    /// Reads a diagram, a comment, or HTML or LaTeX that runs over several lines.
    fn embedded(&mut self, place: Place) -> Result<bool, Fault> {
        let line = self.peek();
        let start = line.trim_start();
        let indent = line.len() - start.len();
        let opens =
            |mark: &str| start.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
        if let Some((graph, length)) = graph::read(self.rest, place, self.page.limits)? {
            self.take(length);
            self.page.push(Block::Graph(graph))?;
        } else if self.is_code {
            return Ok(false);
        } else if opens("<!--") {
            self.take_through(indent, "-->");
        } else if let Some(name) = ["table", "pre", "style", "h1", "h2", "h3", "h4"].iter().find(|name| {
            [">", " "].iter().any(|end| {
                opens(&format!("<{name}{end}")) || (opens("<") && line.contains(&format!("><{name}{end}")))
            })
        }) {
            html::read(self.take_through(indent, &format!("</{name}>")), place.line, self.page)?;
        } else if let Some(math) = self.display_math(line) {
            latex::read(math, place.line, self.page)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn display_math(&mut self, line: &str) -> Option<&'t str> {
        let start = line.trim_start();
        if start.starts_with('|') {
            return None;
        }
        if let Some(at) = line.find("$$").filter(|&at| {
            (start.starts_with("$$") || line[at..].trim_end() == "$$")
                && !line[at + 2..].contains('$')
                && !line[..at].contains('$')
        }) {
            let after = &self.rest[at + 2..];
            let end = after
                .match_indices('$')
                .find(|&(at, _)| after[at..].starts_with("$$") && !after[..at].ends_with('\\'));
            return end.map(|(end, _)| self.take(at + end + 4));
        }
        if start.trim_end() == "\\[" {
            return Some(self.take_through(0, "\\]"));
        }
        let at = line.find("\\begin{")? + "\\begin{".len();
        let (name, _) = line[at..].split_once('}')?;
        let after = latex::environment(name, &self.rest[at..]).1;
        let length = self.rest.len() - after.len() + after.find('\n').unwrap_or(after.len());
        Some(self.take(length))
    }

    fn table(&mut self, place: Place) -> Result<bool, Fault> {
        let count = delimited::ruled_lines(self.rest);
        if count > 0 {
            delimited::read_ruled(self.take_lines(count), place.line, self.dialect, self.page)?;
        }
        Ok(count > 0)
    }

    fn prose(&mut self, place: Place) -> Result<(), Fault> {
        let line = self.take_lines(1).trim_end_matches('\n');
        let start = line.trim_start();
        if delimited::is_rule(line) {
            return Ok(());
        }
        if self.is_code {
            return self.page.typed(line, line, self.dialect, place);
        }
        if start.contains("![") && start.contains("](")
            || start.starts_with("<img")
            || start.starts_with("![[")
        {
            return self.page.push(Block::Picture(place));
        }
        let underline = self.peek().trim();
        let is_underlined = self.page.gap && underline.len() > 2 && !start.contains("  ");
        let underlined =
            ['=', '-'].iter().position(|&mark| is_underlined && underline.chars().all(|c| c == mark));
        let title = heading(line).or(underlined.map(|level| (level as u8 + 1, start)));
        let item = ["- ", "* ", "+ ", "• "].iter().find_map(|bullet| start.strip_prefix(bullet));
        let count = self.page.blocks.len();
        self.page.typed(line, title.map(|(_, title)| title).or(item).unwrap_or(line), self.dialect, place)?;
        if let Some(Block::Line(Line { heading, .. })) = self.page.blocks.get_mut(count) {
            *heading = title.map(|(level, _)| level);
        }
        Ok(())
    }
}
