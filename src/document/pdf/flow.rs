//! Puts what was found on a page into reading order.
//!
//! Programs paint a column to its end before they start the next, but paint a table row by row. So the order of
//! painting tells columns from tables: a new column starts where it jumps up and to the right.

use super::ink::{Rect, bounds};
use super::rules::Rules;
use super::text::{TextLine, Word, into_lines};
use super::work::Work;
use crate::document::Graph;

/// A jump of more than so many heights of a word starts a column. A cell of two lines makes a smaller one.
const LEAST_JUMP: f64 = 2.2;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Line(TextLine),
    /// The lines of a table with vertical rules.
    Table(Vec<TextLine>),
    /// The lines in a box.
    Frame(Vec<TextLine>),
    Graph(Graph),
    Picture,
}

#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub piece: Piece,
    pub rect: Rect,
    /// When it was first painted.
    pub order: u32,
}

impl Placed {
    pub fn lines(lines: Vec<TextLine>, piece: fn(Vec<TextLine>) -> Piece) -> Self {
        let order = lines.iter().flat_map(|line| &line.words).map(|word| word.order).min().unwrap_or(0);
        Self { rect: bounds(lines.iter().map(|line| line.rect)), order, piece: piece(lines) }
    }

    pub fn line_mut(&mut self) -> Option<&mut TextLine> {
        if let Piece::Line(line) = &mut self.piece { Some(line) } else { None }
    }
}

/// `pieces`, and the lines that `words` make, in reading order. The words come in the order of painting.
pub(super) fn arrange(
    mut words: Vec<Word>,
    mut pieces: Vec<Placed>,
    rules: &Rules,
    page: u16,
    work: &mut Work,
) -> Vec<Placed> {
    let boxes = words.iter().map(|word| (word.order, word.rect));
    let mut boxes: Vec<(u32, Rect)> =
        boxes.chain(pieces.iter().map(|piece| (piece.order, piece.rect))).collect();
    boxes.sort_by_key(|&(order, _)| order);
    pieces.sort_by_key(|piece| piece.order);
    let mut columns = Vec::new();
    for start in column_starts(&boxes, rules, work).into_iter().rev() {
        let mut column = pieces.split_off(pieces.partition_point(|piece| piece.order < start));
        let mut lines = into_lines(words.split_off(words.partition_point(|word| word.order < start)), page);
        mark_rules(&mut lines, rules, work);
        column.extend(lines.into_iter().map(|line| Placed {
            rect: line.rect,
            order: 0,
            piece: Piece::Line(line),
        }));
        column.sort_by(|a, b| a.rect.y0.total_cmp(&b.rect.y0));
        // Boxes side by side are read from the left, even if their tops differ a little.
        let is_beside = |a: &Placed, b: &Placed| {
            ![a, b].iter().any(|placed| matches!(placed.piece, Piece::Line(_)))
                && b.rect.y0 < a.rect.center().y
        };
        column.chunk_by_mut(is_beside).for_each(|row| row.sort_by(|a, b| a.rect.x0.total_cmp(&b.rect.x0)));
        columns.push(column);
    }
    columns.into_iter().rev().flatten().collect()
}

/// The order at which each column starts.
fn column_starts(boxes: &[(u32, Rect)], rules: &Rules, work: &mut Work) -> Vec<u32> {
    let (mut starts, mut first) = (vec![0], 0);
    for at in 1..boxes.len() {
        let ((_, last), (order, next)) = (boxes[at - 1], boxes[at]);
        let height = last.height().min(next.height()).min(14.0);
        let jumps = last.y1 - next.y0 > (LEAST_JUMP + 1.0) * height && next.x0 > last.x1;
        if !jumps || !work.affords(4, boxes.len() + rules.across.len()) {
            continue;
        }
        let rects = |range: std::ops::Range<usize>| boxes[range].iter().map(|&(_, rect)| rect);
        let left = bounds(rects(first..at).filter(|rect| rect.center().y > next.y0 && rect.y0 < last.y1));
        // Line numbers and overlong lines reach into the gap.
        let edge = left.x1 - (0.1 * left.width()).min(2.0 * height);
        let beside = || rects(at..boxes.len()).take_while(|rect| rect.x0 > edge);
        let right = bounds(beside());
        let is_tall = right.height() > LEAST_JUMP * height;
        // What comes after both columns must lie below them, or it was added to the page later.
        let is_rest_below =
            rects(at + beside().count()..boxes.len()).all(|rect| rect.y1 > left.y1 || rect.y1 < next.y0);
        let is_ruled_row = rules
            .between(next.y0 - height, next.y0)
            .any(|rule| rule.covers(left.x1) && rule.covers(right.x0))
            && rules
                .between(left.y1, left.y1 + height)
                .any(|rule| rule.covers(left.x1) && rule.covers(right.x0));
        if is_tall && is_rest_below && !is_ruled_row {
            starts.push(order);
            first = at;
        }
    }
    starts
}

/// Marks each line that a rule parts from the line above. An underline is too short to count.
fn mark_rules(lines: &mut [TextLine], rules: &Rules, work: &mut Work) {
    if !work.affords(lines.len(), rules.across.len()) {
        return;
    }
    for at in 1..lines.len() {
        let (above, below) = (lines[at - 1].rect, lines[at].rect);
        let (left, right) = (above.x0.min(below.x0), above.x1.max(below.x1));
        let mut between = rules.between(above.center().y, below.center().y);
        lines[at].is_under_rule =
            between.any(|rule| rule.from < left + 1.0 && rule.to > right.min(left + 100.0) - 1.0);
    }
}
