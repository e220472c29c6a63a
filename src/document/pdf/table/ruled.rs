//! Finds the tables that have vertical rules, which are called walls here.

use crate::document::pdf::ink::Rect;
use crate::document::pdf::rules::{Rules, SLACK};
use crate::document::pdf::text::{TextLine, Word, into_lines};

/// No column is narrower, in points. Closer walls are one double rule, or a frame around the table.
const NARROWEST_COLUMN: f64 = 7.0;

/// Takes the words of the tables in `lattice`. Word often sets several tables, and prose, in one frame.
pub(in crate::document::pdf) fn take_ruled(
    lattice: &Rules,
    words: &mut Vec<Word>,
    page: u16,
) -> Vec<Vec<TextLine>> {
    let rect = lattice.rect();
    if !lattice.down.iter().any(|wall| is_inside(wall.at, rect)) {
        return Vec::new();
    }
    let inside = words.extract_if(.., |word| rect.contains(word.rect.center())).collect();
    let mut lines = lines_by_row(inside, lattice, page);
    for line in &mut lines {
        let crossing = lattice.down.iter().filter(|wall| wall.covers(line.rect.center().y));
        line.walls = crossing.map(|wall| wall.at).filter(|&wall| is_inside(wall, rect)).collect();
        line.walls.dedup_by(|next, last| *next - *last < NARROWEST_COLUMN);
    }
    // A row that is one merged cell belongs to the table if the same walls go on below it.
    let is_row: Vec<bool> = (0..lines.len())
        .map(|at| match (at.checked_sub(1).map(|above| &lines[above].walls), lines.get(at + 1)) {
            _ if !lines[at].walls.is_empty() => true,
            (Some(above), Some(below)) => !above.is_empty() && *above == below.walls,
            _ => false,
        })
        .collect();
    let mut tables = vec![Vec::new()];
    for (line, is_row) in lines.into_iter().zip(is_row) {
        match tables.last_mut() {
            Some(table) if is_row => table.push(line),
            _ => {
                words.extend(line.words);
                tables.push(Vec::new());
            }
        }
    }
    words.sort_by_key(|word| word.order);
    tables.retain(|table| !table.is_empty());
    tables
}

fn is_inside(wall: f64, rect: Rect) -> bool {
    wall > rect.x0 + NARROWEST_COLUMN && wall < rect.x1 - NARROWEST_COLUMN
}

/// The lines, each marked if it is the first under a rule that crosses the first column.
fn lines_by_row(words: Vec<Word>, lattice: &Rules, page: u16) -> Vec<TextLine> {
    let left = words.iter().map(|word| word.rect.center().x).fold(f64::INFINITY, f64::min);
    let mut lines = into_lines(words, page);
    let mut above = lattice.rect().y0 - SLACK;
    for line in &mut lines {
        let middle = line.rect.center().y;
        line.is_under_rule = lattice.between(above, middle).any(|rule| rule.covers(left));
        above = middle;
    }
    lines
}
