//! Headings and lines that name a question by an id that is a word, such as `table`.

use super::numbers::Label;
use crate::document::{Block, Cell, Grid, Line};
use crate::reading::words::{LEADS, is_one_of, word_starts};

/// The level of a line that holds an id and nothing else, as plain text and CSV mark their answers.
pub(super) const LABEL: u8 = u8::MAX;

/// What may stand between two ids in one heading.
const JOINERS: [&str; 12] = [", and", "and", "&", ",", "/", "+", "y ", "e ", "et ", "und ", "和", "与"];

/// For each block, the question whose answer it opens.
///
/// Ids are everyday words, and `### GOTO` may be part of a table. So the level at which most ids
/// are found counts, and another only for an id that is missing there and is spelled exactly.
pub(super) fn openers(blocks: &[Block], ids: &[&str]) -> Vec<Option<usize>> {
    let named = |line: &Line| match line.heading {
        Some(level) => Some((named_id(&line.text, ids)?, level)),
        None => Some((labelled_id(&line.text, ids)?, LABEL)),
    };
    let found: Vec<Option<(usize, u8)>> = blocks.iter().map(|block| named(block.as_line()?)).collect();
    let mut levels = vec![Vec::new(); ids.len()];
    for &(question, level) in found.iter().flatten() {
        if !levels[question].contains(&level) {
            levels[question].push(level);
        }
    }
    let votes = |level: &u8| {
        (levels.iter().filter(|levels| levels.contains(level)).count(), std::cmp::Reverse(*level))
    };
    let main = levels.iter().flatten().copied().max_by_key(votes).unwrap_or(LABEL);
    let is_exact = |block: &Block, question: usize| {
        block.as_line().is_some_and(|line| line.text.contains(ids[question]))
    };
    let mut has_exact = vec![false; ids.len()];
    for (block, found) in blocks.iter().zip(&found) {
        if let Some((question, _)) = found.filter(|&(_, level)| level == main) {
            has_exact[question] |= is_exact(block, question);
        }
    }
    let mut is_open = vec![false; ids.len()];
    let opener = |(block, found): (&Block, Option<(usize, u8)>)| {
        let (question, level) = found?;
        let opens = match level == main {
            // With one question there is nothing to tell apart, and a label may be a part of the answer.
            true if level == LABEL => {
                !is_open[question] && (is_exact(block, question) || (!has_exact[question] && ids.len() > 1))
            }
            true => is_exact(block, question) || !has_exact[question],
            false => {
                !is_open[question]
                    && !levels[question].contains(&main)
                    && (level < main || is_exact(block, question))
            }
        };
        is_open[question] |= opens;
        opens.then_some(question)
    };
    blocks.iter().zip(found).map(opener).collect()
}

/// The ids that follow the first in a title such as "FIRST and FOLLOW sets".
pub(super) fn joined_ids<'a>(title: &'a str, ids: &'a [&str]) -> impl Iterator<Item = usize> + 'a {
    let next = |&(_, rest): &(usize, &'a str)| {
        JOINERS.iter().find_map(|word| leading_id(rest.trim_start().strip_prefix(word)?.trim_start(), ids))
    };
    let first = starts(title).find_map(|start| leading_id(start, ids));
    std::iter::successors(first, next).skip(1).take(ids.len()).map(|(question, _)| question)
}

/// The ids that stand among the words of `title`, as in "The parsing table".
pub(super) fn mentioned_ids<'a>(title: &'a str, ids: &'a [&str]) -> impl Iterator<Item = usize> + 'a {
    let held = word_starts(title).take(40).filter_map(|start| leading_id(start, ids));
    held.map(|(question, _)| question).filter(|&question| ids[question].len() > 2)
}

/// The longest id that `title` starts with, after any numbering.
pub(crate) fn named_id(title: &str, ids: &[&str]) -> Option<usize> {
    starts(title).find_map(|start| leading_id(start, ids)).map(|(question, _)| question)
}

/// The id that a line consists of, give or take numbering, decoration and its points.
pub(super) fn labelled_id(text: &str, ids: &[&str]) -> Option<usize> {
    let (question, rest) = starts(text).find_map(|start| leading_id(start, ids))?;
    let is_label = text.len() <= 80 && !rest.contains(['{', '[']) && {
        let mut words = rest.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        words.all(|word| ["point", "points", "pts", "marks"].contains(&word))
    };
    (is_label || rest_after_colon(text, ids[question]).is_some()).then_some(question)
}

/// What follows in `id: answer`.
pub(super) fn rest_after_colon<'t>(text: &'t str, id: &str) -> Option<&'t str> {
    let (_, rest) = starts(text).find_map(|start| leading_id(start, &[id]))?;
    rest.strip_prefix(':').map(str::trim)
}

/// `title`, and then `title` without each of its leading numbers and words such as "Question".
fn starts(title: &str) -> impl Iterator<Item = &str> {
    let word_start = |text| -> &str { str::trim_start_matches(text, |c: char| !c.is_alphanumeric()) };
    let next = move |&text: &&'_ str| -> Option<usize> {
        let letters = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let is_lead =
            is_one_of(&text[..letters], LEADS) || (letters == 1 && text[1..].starts_with([')', '.']));
        Some(if is_lead { letters } else { digits }).filter(|&length| length > 0)
    };
    std::iter::successors(Some(word_start(title)), move |text| Some(word_start(&text[next(text)?..]))).take(6)
}

/// The longest id that opens `text` as a whole word, and the text after it.
fn leading_id<'t>(text: &'t str, ids: &[&str]) -> Option<(usize, &'t str)> {
    let fold = |c: char| if c == '_' || c == ' ' { '-' } else { c.to_lowercase().next().unwrap_or(c) };
    let after = |id: &str| {
        let mut chars = text.chars();
        let is_same = !id.is_empty() && id.chars().all(|c| chars.next().map(fold) == Some(fold(c)));
        let rest = chars.as_str();
        let word = rest.strip_prefix(['-', '_']).unwrap_or(rest);
        (is_same && !word.starts_with(|c: char| c.is_ascii_alphanumeric())).then_some(rest)
    };
    let matches = ids.iter().enumerate().filter_map(|(index, id)| Some((index, after(id)?)));
    matches.min_by_key(|&(index, rest)| (rest.len(), !text.starts_with(ids[index])))
}

/// Cuts a grid at each row that holds only a label, as one sheet or CSV file with several answers has.
pub(super) fn lift_labels(block: Block, ids: &[&str]) -> Vec<Block> {
    let label = |row: &[Cell]| {
        let mut filled = row.iter().filter(|cell| cell.is_filled());
        let cell = filled.next().filter(|_| filled.next().is_none())?;
        let is_label = labelled_id(&cell.text, ids).is_some()
            || Label::of(&cell.text, None).is_some_and(|label| label.is_firm);
        is_label.then(|| Line::new(&cell.text, cell.place))
    };
    let grid = match block {
        Block::Grid(grid) if grid.rows.iter().any(|row| label(row).is_some()) => grid,
        block => return vec![block],
    };
    let mut blocks = Vec::new();
    for row in grid.rows {
        match (label(&row), blocks.last_mut()) {
            (Some(line), _) => blocks.push(Block::Line(line)),
            (None, Some(Block::Grid(grid))) => grid.rows.push(row),
            (None, _) => blocks.push(Block::Grid(Grid { rows: vec![row], lines: Vec::new() })),
        }
    }
    blocks
}
