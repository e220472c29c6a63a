//! Where the columns of a table are: between its walls, and under the entries of its header.

use std::ops::Range;

use super::spacing::Spacing;
use super::unruled::entries;
use crate::document::pdf::ink::{Rect, bounds};
use crate::document::pdf::rules::SLACK;
use crate::document::pdf::text::{Phrase, TextLine, Word};

/// Walls around so many columns or fewer may only group them, as in `State | ACTION | GOTO`.
const MOST_GROUPS: usize = 4;

pub(super) struct Columns {
    /// The line that names the columns. Those above it may have headings over several.
    pub header: usize,
    /// Where each column but the first starts.
    pub edges: Vec<f64>,
    /// Whether some edge is no wall.
    pub has_gutters: bool,
    /// The header's entries, if words run across some edge. Entries then go by the heading above them.
    ragged: Option<Vec<Rect>>,
    /// Strips of text that stand about halfway between two headings.
    unclear: Vec<Range<f64>>,
}

/// Words of one line, and the columns that they stand in.
pub(super) struct Entry<'a> {
    pub words: &'a [Word],
    pub columns: Range<usize>,
    /// Whether they might as well belong to the next column.
    pub is_astray: bool,
}

impl Columns {
    pub fn of(lines: &[TextLine]) -> Self {
        let mut walls: Vec<f64> = lines.iter().flat_map(|line| line.walls.iter().copied()).collect();
        walls.sort_by(f64::total_cmp);
        walls.dedup_by(|next, last| *next - *last < 2.0 * SLACK);
        let spacing = Spacing::of(lines, &walls);
        let may_group = walls.len() < MOST_GROUPS && spacing != Spacing::Even;
        let header = header(lines, may_group, spacing);
        let mut columns =
            Self { header, edges: walls.clone(), has_gutters: false, ragged: None, unclear: Vec::new() };
        if !may_group {
            return columns;
        }
        let (gutters, size) = (gutters(&lines[header..]), lines[header].size);
        let within = |from: f64, to: f64| {
            let rest = gutters[gutters.partition_point(|gutter| gutter.start < from)..].iter();
            let mut within: Vec<&Range<f64>> = rest.take_while(|gutter| gutter.end <= to).collect();
            within.sort_by(|a, b| width(b).total_cmp(&width(a)));
            within
        };
        let headings = headings(&lines[header..]);
        for pair in headings.windows(2) {
            let (from, to) = (pair[0].x1, pair[1].x0);
            if walls.iter().any(|wall| (pair[0].center().x..pair[1].center().x).contains(wall)) {
                continue;
            }
            match within(from, to)[..] {
                [widest, next, ..] if 2.0 * width(next) > width(widest) && width(next) > 0.7 * size => {
                    columns.edges.push(middle(widest));
                    columns.unclear.push(widest.end.min(next.end)..widest.start.max(next.start));
                }
                [widest, ..] => columns.edges.push(middle(widest)),
                [] if walls.is_empty() => {
                    columns.edges.push(from.midpoint(to));
                    columns.ragged.get_or_insert_with(|| headings.clone());
                }
                [] => {}
            }
        }
        if walls.is_empty() {
            // The first column often has no heading, and of lists side by side the last may start lower down.
            let (before, after) =
                (within(f64::MIN, headings[0].x0), within(headings[headings.len() - 1].x1, f64::MAX));
            let first = before.first().filter(|gutter| width(gutter) > 0.7 * size);
            let last = after.first().filter(|gutter| width(gutter) > 2.0 * size);
            columns.edges.extend(first.into_iter().chain(last).map(|gutter| middle(gutter)));
        }
        columns.edges.sort_by(f64::total_cmp);
        columns.has_gutters = columns.edges.len() > walls.len();
        // A gutter may also be chance. Then a line with an entry for each heading does not keep to the columns.
        let has_drifted = |line: &TextLine| {
            let entries = entries(line);
            let is_in = |(column, entry): (usize, &Phrase<'_>)| {
                columns.at(entry.rect.x0) == column && columns.at(entry.rect.x1) == column
            };
            entries.len() == headings.len() && !entries.iter().enumerate().all(is_in)
        };
        if walls.is_empty() && columns.count() == headings.len() && lines[header..].iter().any(has_drifted) {
            columns.ragged = Some(headings);
        }
        columns
    }

    pub fn count(&self) -> usize {
        self.edges.len() + 1
    }

    fn at(&self, x: f64) -> usize {
        self.edges.partition_point(|&edge| edge < x)
    }

    /// Cuts a line into entries. `is_heading` says that it stands above the header.
    pub fn cut<'a>(&self, line: &'a TextLine, is_heading: bool) -> Vec<Entry<'a>> {
        let entry = |words, columns| Entry { words, columns, is_astray: false };
        if !line.walls.is_empty() && (is_heading || !self.has_gutters) {
            let span = |word: &Word| {
                let next = line.walls.partition_point(|&wall| wall < word.rect.center().x);
                let first = next.checked_sub(1).map_or(0, |wall| self.at(line.walls[wall] + SLACK));
                first
                    ..line
                        .walls
                        .get(next)
                        .map_or(self.count(), |&wall| self.at(wall - SLACK) + 1)
                        .max(first + 1)
            };
            let cells = line.words.chunk_by(|a, b| span(a) == span(b));
            return cells.map(|words| entry(words, span(&words[0]))).collect();
        }
        let column = |rect: Rect| self.at(rect.center().x)..self.at(rect.center().x) + 1;
        match &self.ragged {
            _ if is_heading => {
                entries(line).iter().map(|phrase| entry(phrase.words, column(phrase.rect))).collect()
            }
            Some(headings) => self.cut_ragged(&entries(line), headings),
            None => {
                let cells = line.words.chunk_by(|a, b| column(a.rect) == column(b.rect));
                let is_astray =
                    |word: &Word| self.unclear.iter().any(|strip| strip.contains(&word.rect.center().x));
                cells
                    .map(|words| Entry {
                        is_astray: words.iter().any(is_astray),
                        ..entry(words, column(words[0].rect))
                    })
                    .collect()
            }
        }
    }

    /// Columns made with spaces or tabs drift. A full line is taken in order, and any other by the headings.
    fn cut_ragged<'a>(&self, phrases: &[Phrase<'a>], headings: &[Rect]) -> Vec<Entry<'a>> {
        let place = |(at, phrase): (usize, &Phrase<'a>)| {
            let is_full = phrases.len() == self.count();
            let column = if is_full { at } else { self.at(phrase.rect.x0 + phrase.words[0].size / 2.0) };
            let first_under = headings.partition_point(|heading| heading.x1 < phrase.rect.x0);
            let under =
                headings[first_under..].iter().take(2).filter(|heading| heading.x0 < phrase.rect.x1).count();
            Entry {
                words: phrase.words,
                columns: column..column + 1,
                is_astray: !is_full && column > 0 && under != 1,
            }
        };
        phrases.iter().enumerate().map(place).collect()
    }
}

/// The first line, unless one just below it has more walls, or clearly more entries where walls `may_group` columns.
fn header(lines: &[TextLine], may_group: bool, spacing: Spacing) -> usize {
    let first_column_end = gutters(lines).first().map_or(f64::MIN, |gutter| gutter.start);
    let count =
        |line: &TextLine| entries(line).iter().filter(|entry| entry.rect.x0 >= first_column_end).count();
    (1..lines.len().min(3)).fold(0, |best, at| {
        let (walls, best_walls) = (lines[at].walls.len(), lines[best].walls.len());
        // The two lines of a header have one name for the first column between them, and holes in the rows below.
        let is_named = |line: &TextLine| line.walls.first().is_some_and(|&wall| line.rect.x0 < wall);
        let is_row = lines[at].is_under_rule
            && is_named(&lines[at])
            && (is_named(&lines[best]) || spacing == Spacing::Aligned);
        let may_divide = may_group && walls == best_walls && !is_row;
        let is_finer =
            walls > best_walls || may_divide && count(&lines[at]) >= count(&lines[best]).max(walls) + 2;
        if is_finer || count(&lines[best]) == 0 { at } else { best }
    })
}

/// The strips, from left to right, that no word of `lines` enters.
fn gutters(lines: &[TextLine]) -> Vec<Range<f64>> {
    let mut words: Vec<Rect> = lines.iter().flat_map(|line| &line.words).map(|word| word.rect).collect();
    words.sort_by(|a, b| a.x0.total_cmp(&b.x0));
    let (mut gutters, mut end) = (Vec::new(), words.first().map_or(0.0, |word| word.x1));
    for word in words {
        if word.x0 > end + 0.3 * word.height() {
            gutters.push(end..word.x0);
        }
        end = end.max(word.x1);
    }
    gutters
}

fn width(gutter: &Range<f64>) -> f64 {
    gutter.end - gutter.start
}

fn middle(gutter: &Range<f64>) -> f64 {
    gutter.start.midpoint(gutter.end)
}

/// The entries of the header, which is the first line. A centred heading may miss the entries under it, so where
/// the body has a strip of text for each heading, each is widened to cover its strip.
fn headings(lines: &[TextLine]) -> Vec<Rect> {
    let headings: Vec<Rect> = entries(&lines[0]).iter().map(|entry| entry.rect).collect();
    let body = bounds(lines[1..].iter().map(|line| line.rect));
    let mut gutters = gutters(&lines[1..]);
    gutters.retain(|gutter| width(gutter) > 0.7 * lines[0].size);
    let starts = [body.x0].into_iter().chain(gutters.iter().map(|gutter| gutter.end));
    let ends = gutters.iter().map(|gutter| gutter.start).chain([body.x1]);
    let widen = |(heading, (start, end)): (&Rect, (f64, f64))| Rect {
        x0: heading.x0.min(start),
        x1: heading.x1.max(end),
        ..*heading
    };
    let widened: Vec<Rect> = headings.iter().zip(starts.zip(ends)).map(widen).collect();
    let is_match =
        gutters.len() + 1 == headings.len() && widened.windows(2).all(|pair| pair[0].x1 < pair[1].x0);
    if is_match { widened } else { headings }
}
