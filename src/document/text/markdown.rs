//! Markdown and plain text, line by line.
//!
//! A CommonMark parser would drop cells past the header's width, take `*` for emphasis wherever it
//! can, join the lines of a listing and lose the spacing of aligned text.

use super::listing::{self, Lines};
use super::{delimited, html, latex, pictures};
use crate::document::markup::{Dialect, tex};
use crate::document::page::PageBuilder;
use crate::document::{Block, Fault, Line, Place, read_yaml};

/// A block quote that opens with this is the question as a template prints it, and no part of the answer.
pub(crate) const QUESTION_MARK: &str = "> **Question";

/// Finds the bytes of a picture that is kept outside the text, by its address.
type Attachments<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

/// Reads `text`, whose first line is `first_line` of its file.
pub(in crate::document) fn read(
    text: &str,
    first_line: u32,
    dialect: Dialect,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let defined = |label: &str| {
        let (_, definition) = text.split_once(&format!("\n[{label}]:"))?;
        pictures::from_address(definition.lines().next()?)
    };
    read_with(text, first_line, dialect, &defined, page)
}

pub(super) fn read_with(
    text: &str,
    first_line: u32,
    dialect: Dialect,
    attachments: Attachments<'_>,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let text = unquoted(text);
    let lines = Lines { rest: &text, number: first_line };
    let mut reader = Reader { lines, dialect, attachments, open_lists: Vec::new(), page };
    while !reader.lines.rest.is_empty() {
        reader.block()?;
    }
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
pub(in crate::document) fn heading(line: &str) -> Option<(u8, &str)> {
    let line = line.trim();
    let title = line.trim_start_matches('#');
    let level = line.len() - title.len();
    let is_row =
        level == 1 && (!title.starts_with(' ') || title.trim().contains("  ") || title.contains('\t'));
    ((1..=6).contains(&level) && !is_row && !title.is_empty()).then(|| (level as u8, title.trim()))
}

/// Whether the line gives a label its address, as `[image1]: <data:...>` does. Such a line does not show.
fn is_definition(line: &str) -> bool {
    let address = line.strip_prefix('[').and_then(|line| line.split_once("]: ")).map(|(_, address)| address);
    address.is_some_and(|address| {
        ["data:", "http"].iter().any(|start| address.trim_matches('<').starts_with(start))
    })
}

/// A numbered list that has not ended.
struct List {
    indent: usize,
    /// The number of its first item, and how many items it has had.
    first: u32,
    count: u32,
}

struct Reader<'t, 'p, 'a> {
    lines: Lines<'t>,
    dialect: Dialect,
    attachments: Attachments<'p>,
    open_lists: Vec<List>,
    page: &'p mut PageBuilder<'a>,
}

impl<'t> Reader<'t, '_, '_> {
    fn block(&mut self) -> Result<(), Fault> {
        if self.lines.blank(self.page) {
            return Ok(());
        }
        let (place, renumbered) = (self.lines.place(), self.renumbered(self.lines.peek()));
        let is_read = self.code()?
            || self.lines.diagram(self.page)?
            || self.html()?
            || self.latex()?
            || self.lines.table(self.dialect, self.page)?;
        if is_read {
            return Ok(());
        }
        let line = self.lines.take_line();
        self.prose(renumbered.as_deref().unwrap_or(line), place)
    }

    /// The line with the number that it shows, if it is an item of a list whose items are all typed as `1.`.
    fn renumbered(&mut self, line: &str) -> Option<String> {
        let start = line.trim_start();
        let indent = line.len() - start.len();
        let item =
            start.split_once(". ").and_then(|(number, text)| Some((number.parse::<u32>().ok()?, text)));
        while self.open_lists.last().is_some_and(|list| list.indent >= indent + usize::from(item.is_some())) {
            self.open_lists.pop();
        }
        let (number, text) = item.filter(|_| self.dialect == Dialect::Markdown)?;
        match self.open_lists.last_mut().filter(|list| list.indent == indent) {
            Some(list) if list.first == number && number <= 1 => {
                list.count += 1;
                return Some(format!("{}{}. {text}", &line[..indent], number + list.count - 1));
            }
            // Numbers that were typed out stay, for they are what the writer means.
            Some(list) => list.first = u32::MAX,
            None => self.open_lists.push(List { indent, first: number, count: 1 }),
        }
        None
    }

    fn code(&mut self) -> Result<bool, Fault> {
        let Some((mark, language)) = fence(self.lines.peek()) else { return Ok(false) };
        self.lines.take_line();
        let count = self.lines.rest.lines().take_while(|line| !line.trim_start().starts_with(mark)).count();
        let (line, code) = (self.lines.number, self.lines.take_lines(count));
        self.lines.take_line();
        match language.to_ascii_lowercase().as_str() {
            "math" | "katex" => latex::read(code, line, self.page),
            "latex" | "tex" | "tikz" if code.contains('\\') => latex::read(code, line, self.page),
            "html" => html::read(code, line, self.page),
            "csv" | "tsv" => delimited::read(code, line, self.page),
            "yaml" | "yml" => {
                listing::read_unless_data(read_yaml(code, self.page.limits).ok(), code, line, self.page)
            }
            _ => listing::read(code, line, self.page),
        }?;
        Ok(true)
    }

    /// Reads a comment, or an element that may run over several lines, after any text before it.
    fn html(&mut self) -> Result<bool, Fault> {
        let (line, place) = (self.lines.peek(), self.lines.place());
        if line.trim_start().starts_with("<!--") {
            self.lines.take_through("-->");
            return Ok(true);
        }
        let is_row = line.trim_start().starts_with('|');
        let Some(element) = (!is_row).then(|| html::block_on_first_line(self.lines.rest)).flatten() else {
            return Ok(false);
        };
        let before = self.lines.take(element.start);
        // Tags before the element, such as `<center>`, only wrap it.
        if !before.trim_start().starts_with('<') {
            self.prose(before, place)?;
            return html::read(self.lines.take(element.len()), place.line, self.page).map(|()| true);
        }
        html::read(&[before, self.lines.take(element.len())].concat(), place.line, self.page).map(|()| true)
    }

    fn latex(&mut self) -> Result<bool, Fault> {
        let first_line = self.lines.number;
        let Some(source) = self.take_latex() else { return Ok(false) };
        latex::read(source, first_line, self.page).map(|()| true)
    }

    /// Takes displayed math or an environment, with the line on which it starts.
    fn take_latex(&mut self) -> Option<&'t str> {
        let (line, rest) = (self.lines.peek(), self.lines.rest);
        let start = line.trim_start();
        if start.starts_with('|') {
            return None;
        }
        if let Some(at) = line.find("$$").filter(|&at| {
            (start.starts_with("$$") || line[at..].trim_end() == "$$")
                && !line[at + 2..].contains('$')
                && !line[..at].contains('$')
        }) {
            let after = &rest[at + 2..];
            let end = after
                .match_indices('$')
                .find(|&(at, _)| after[at..].starts_with("$$") && !after[..at].ends_with('\\'));
            return end.map(|(end, _)| self.lines.take(at + end + 4));
        }
        if start.trim_end() == "\\[" {
            return Some(self.lines.take_through("\\]"));
        }
        let at = line.find("\\begin{")? + "\\begin{".len();
        let (name, _) = line[at..].split_once('}')?;
        let after = tex::environment(name, &rest[at..]).1;
        Some(self.lines.take(rest.len() - after.len() + after.find('\n').unwrap_or(after.len())))
    }

    /// Reads a line's text, and then its pictures.
    fn prose(&mut self, line: &str, place: Place) -> Result<(), Fault> {
        if delimited::is_rule(line) || is_definition(line) {
            return Ok(());
        }
        let (mut text, mut addresses, mut rest) = (String::new(), Vec::new(), line);
        while let Some((before, address, after)) = pictures::in_markdown(rest) {
            text.push_str(before);
            addresses.push(address);
            rest = after;
        }
        text.push_str(rest);
        self.text(&text, place)?;
        for address in addresses {
            self.page
                .picture(place, || pictures::from_address(address).or_else(|| (self.attachments)(address)))?;
        }
        html::pictures(line, place, self.page)
    }

    fn text(&mut self, line: &str, place: Place) -> Result<(), Fault> {
        let (start, underline) = (line.trim_start(), self.lines.peek().trim());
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
