//! Tables that go on across a page break.

use crate::document::pdf::text::TextLine;

/// A header has at most so many lines.
const HEADER_LINES: usize = 3;

/// How many lines of `next` repeat the header of `table`. `None` if `next` is a new table with the same header.
pub(super) fn repeated_header(table: &[TextLine], next: &[TextLine]) -> Option<usize> {
    let same =
        table.iter().zip(next).take(HEADER_LINES + 1).take_while(|(a, b)| a.text() == b.text()).count();
    let first_word = |lines: &[TextLine]| lines.get(same).map(|line| line.words[0].text.clone());
    // The rows of a trace may well start alike, but numbered or named rows do not.
    let starts_again = first_word(table) == first_word(next)
        && table
            .iter()
            .skip(same + 1)
            .take(2)
            .all(|line| Some(&line.words[0].text) != first_word(table).as_ref());
    (same == 0 || same <= HEADER_LINES && !starts_again).then_some(same)
}

/// Moves the lines of `next`, which opens a page, into `table`, which closed the page before, if they are one.
pub(in crate::document::pdf) fn join_across_pages(
    table: &mut Vec<TextLine>,
    next: &mut Vec<TextLine>,
) -> bool {
    let most_walls = |lines: &[TextLine]| {
        lines
            .iter()
            .rev()
            .take(50)
            .map(|line| &line.walls)
            .max_by_key(|walls| walls.len())
            .cloned()
            .unwrap_or_default()
    };
    let (walls, next_walls) = (most_walls(table), most_walls(next));
    let (Some(first), Some(next_first)) = (walls.first(), next_walls.first()) else { return false };
    // The margins of facing pages differ.
    let shift = first - next_first;
    let is_alike = walls.len() == next_walls.len()
        && walls.iter().zip(&next_walls).all(|(wall, next)| (wall - next - shift).abs() < 2.0)
        && (walls.len() > 1 || shift.abs() < 2.0);
    let Some(header) = repeated_header(table, next).filter(|_| is_alike) else { return false };
    next.drain(..header);
    // A row that the break cut in two has nothing in its first column.
    let first_row = 1 + next.iter().skip(1).take_while(|line| !line.is_under_rule).count();
    if next.iter().take(first_row).all(|line| line.rect.x0 > *next_first)
        && let Some(line) = next.first_mut()
    {
        line.is_under_rule = false;
    }
    for mut line in next.drain(..) {
        line.walls.iter_mut().for_each(|wall| *wall += shift);
        for rect in line.words.iter_mut().map(|word| &mut word.rect).chain([&mut line.rect]) {
            (rect.x0, rect.x1) = (rect.x0 + shift, rect.x1 + shift);
        }
        table.push(line);
    }
    true
}
