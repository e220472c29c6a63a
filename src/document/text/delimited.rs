//! Grids whose cells are divided by a character: CSV, TSV, Markdown's pipes and drawn boxes.

use super::pictures;
use crate::document::markup::{Dialect, strip};
use crate::document::page::PageBuilder;
use crate::document::table::{Span, Table};
use crate::document::{Block, Cell, Fault, Grid, Limits, Line, Place};

/// What divides the cells of a drawn table.
pub(super) const BARS: [char; 5] = ['|', '│', '║', '┃', '｜'];

/// Reads CSV or TSV, with whichever delimiter most lines share.
pub(in crate::document) fn read(
    text: &str,
    first_line: u32,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let declared =
        text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.chars().next());
    let (text, first_line) = match declared {
        Some(_) => (text.split_once('\n').map_or("", |(_, rest)| rest), first_line + 1),
        None => (text, first_line),
    };
    // Data holds stray commas and semicolons, but only the delimiter gives rows of one width and
    // leaves no quote inside a field.
    let agreement = |&delimiter: &char| {
        let (mut rest, mut previous, mut score) = (text, 0, 0_isize);
        for _ in 0..page.limits.sheet_rows {
            if rest.is_empty() {
                break;
            }
            let (fields, after) = fields(rest, delimiter);
            let is_torn = |field: &String| field.trim().starts_with('"') != field.trim().ends_with('"');
            score += isize::from(fields.len() > 1) * (1 + isize::from(fields.len() == previous));
            score -= 2 * isize::from(fields.iter().any(is_torn));
            (rest, previous) = (after, fields.len());
        }
        score
    };
    let delimiter = declared.or(['|', ';', ',', '\t'].into_iter().max_by_key(agreement)).unwrap_or(',');
    let mut table = Table::default();
    records(text, delimiter, first_line, &mut table, page)?;
    let lines = text.lines().zip(first_line..).filter(|(line, _)| !line.trim().is_empty());
    let lines = lines.take(page.limits.sheet_rows).map(|(text, line)| Line::new(text, Place::on_line(line)));
    table.finish(lines.collect(), page)
}

fn records(
    mut text: &str,
    delimiter: char,
    mut line: u32,
    table: &mut Table,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    while !text.is_empty() {
        let (fields, rest) = fields(text, delimiter);
        for field in fields {
            table.add(
                Cell::new(&strip(field.trim(), Dialect::Typed), Place::on_line(line)),
                Span::ONE,
                page,
            )?;
        }
        table.end_row();
        line += text[..text.len() - rest.len()].matches('\n').count() as u32;
        text = rest;
    }
    Ok(())
}

/// The fields of the first record, and the text after it. Unlike a strict reader this allows padding
/// around quotes, and takes a quote that closes no field for a symbol.
fn fields(mut text: &str, delimiter: char) -> (Vec<String>, &str) {
    /// No limit admits a row as wide as this, so there is no need to read on.
    const WIDEST: usize = 1 << 16;
    let ends = [delimiter, '\n'];
    let mut fields = Vec::new();
    loop {
        let (field, after) = quoted(text, &ends).unwrap_or_else(|| {
            let (field, after) = text.split_at(text.find(ends).unwrap_or(text.len()));
            (field.to_owned(), after)
        });
        // `="+"` is how a field is kept from becoming a formula.
        fields.push(
            field.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).unwrap_or(&field).to_owned(),
        );
        match after.strip_prefix(delimiter).filter(|_| fields.len() < WIDEST) {
            Some(rest) => text = rest,
            None => return (fields, after.strip_prefix('\n').unwrap_or(after)),
        }
    }
}

fn quoted<'t>(text: &'t str, ends: &[char]) -> Option<(String, &'t str)> {
    let mut rest = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut field = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        field.push_str(part);
        match after.strip_prefix('"') {
            Some(after) => (rest, ()) = (after, field.push('"')),
            None => {
                let after = after.trim_start_matches(' ');
                return (after.is_empty() || after.starts_with(ends)).then_some((field, after));
            }
        }
    }
}

/// Whether the line is a horizontal rule, such as `|---|:-:|`, `+===+` or `├──┼──┤`.
pub(super) fn is_rule(line: &str) -> bool {
    let is_drawing = |c: char| "-=+|: \t_".contains(c) || ('─'..='╿').contains(&c);
    let is_long = ["---", "===", "___", "──", "══", "━━"].iter().any(|mark| line.contains(mark));
    let is_divided = line.contains(['|', '+']) && line.matches('-').count() > 1;
    // In the outline of a tree, `├── +` is a branch and its leaf.
    let is_branch = line.trim_end().rsplit_once(' ').is_some_and(|(branch, leaf)| {
        let is_leaf = ["+", "-", "=", ":"].contains(&leaf) || (leaf == "|" && branch.contains(['├', '└']));
        is_leaf
            && branch
                .trim_start_matches([' ', '|', '│'])
                .trim_start_matches(['├', '└'])
                .chars()
                .all(|c| "-─".contains(c))
    });
    line.chars().all(is_drawing) && (is_long || is_divided) && !is_branch
}

/// How many of the lines that open `text` form a table drawn with bars. A grammar's alternatives
/// have bars too, so there must be a rule under the first row, or bars at both ends.
pub(super) fn ruled_lines(text: &str) -> usize {
    let is_row = |line: &str| line.contains(BARS);
    let is_framed = |line: &str| {
        line.trim().starts_with(BARS) && line.trim().ends_with(BARS) && line.trim().chars().count() > 1
    };
    let mut lines = text.lines();
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    // A line of nothing but bars joins the nodes of a tree that is drawn in text.
    let has_text = first.contains(|c: char| !c.is_whitespace() && !BARS.contains(&c));
    if !is_row(first)
        || !((is_framed(first) && has_text) || (is_rule(second) && second.contains(['|', '+', '┼'])))
    {
        return 0;
    }
    // In a table with no frame, a row with only its state has no bar.
    let is_inside = |(line, next): &(&str, &str)| {
        is_row(line)
            || is_rule(line)
            || (!is_framed(first) && line.split_whitespace().count() == 1 && is_row(next))
    };
    text.lines().zip(text.lines().skip(1).chain([""])).take_while(is_inside).count()
}

pub(super) fn read_ruled(
    text: &str,
    first_line: u32,
    dialect: Dialect,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let rows = || text.lines().zip(first_line..).filter(|(line, _)| !is_rule(line));
    // Without a frame, a bar at the start of a row follows an empty cell.
    let is_framed =
        text.lines().filter(|line| !line.trim_start().starts_with(BARS) && line.contains(BARS)).count() * 2
            <= rows().count();
    let (mut table, mut lines) = (Table::default(), Vec::new());
    for (row, line) in rows() {
        let place = Place::on_line(line);
        let content = row.trim();
        let content = content.strip_prefix(BARS).filter(|_| is_framed).unwrap_or(content);
        for source in between_bars(content) {
            table.add(Cell::new(&strip(source.trim(), dialect), place), Span::ONE, page)?;
        }
        table.end_row();
        lines.push(Line::new(row, place));
    }
    table.finish(lines, page)?;
    let mut with_pictures =
        rows().filter(|(row, _)| row.contains("<img") || pictures::in_markdown(row).is_some());
    with_pictures.try_for_each(|(_, line)| page.picture(Place::on_line(line), || None))
}

/// A bar after a backslash or between quotes is a symbol.
fn between_bars(row: &str) -> impl Iterator<Item = &str> {
    let is_symbol = |at: usize, end: usize| {
        let is_around = |quote: char| {
            row[..at].strip_suffix(quote).is_some_and(|before| !before.ends_with(char::is_alphanumeric))
                && row[end..].starts_with(quote)
        };
        row[..at].ends_with('\\') || is_around('\'') || is_around('"')
    };
    let bars = row
        .match_indices(BARS)
        .map(|(at, bar)| (at, at + bar.len()))
        .filter(move |&(at, end)| !is_symbol(at, end));
    let mut start = 0;
    bars.chain([(row.len(), row.len())]).filter_map(move |(at, end)| {
        let cell = &row[std::mem::replace(&mut start, end)..at];
        (at < row.len() || !cell.is_empty()).then_some(cell)
    })
}

impl Grid {
    /// The grid that `lines` make if `delimiter` divides their cells.
    pub fn delimited(lines: &[&Line], delimiter: char, limits: &Limits) -> Result<Self, Fault> {
        let (mut page, mut table) = (PageBuilder::new(limits), Table::default());
        for line in lines {
            records(&line.raw, delimiter, line.place.line, &mut table, &mut page)?;
        }
        table.finish(Vec::new(), &mut page)?;
        Ok(match page.blocks.pop() {
            Some(Block::Grid(grid)) => grid,
            _ => Self::default(),
        })
    }
}
