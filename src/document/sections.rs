//! Divides a page among the questions, by the headings that start with their ids.

use super::Place;
use super::page::{Block, Cell, Grid, Line};

/// The level of a line that holds an id and nothing else, as plain text and CSV mark their answers.
const LABEL: u8 = u8::MAX;

/// Words that may stand before an id in a heading, as in "Question 3: table".
const LEAD_WORDS: [&str; 8] = ["question", "exercise", "problem", "task", "part", "answer", "solution", "q"];

/// What may stand between two ids in one heading.
const JOINERS: [&str; 12] = [", and", "and", "&", ",", "/", "+", "y ", "e ", "et ", "und ", "和", "与"];

/// A heading and what stands under it.
#[derive(Debug, Default)]
pub(super) struct Section {
    /// The index of the question that the heading names.
    pub question: Option<usize>,
    /// The other questions in a heading such as "FIRST and FOLLOW".
    pub others: Vec<usize>,
    pub title: String,
    pub place: Place,
    pub blocks: Vec<Block>,
}

/// The page's sections. The first is whatever comes before any question's heading.
///
/// The page comes back undivided if no heading names a question. A file that is named after a
/// question, `own`, is all that question's answer unless a heading names it again.
pub(super) fn divide(
    blocks: Vec<Block>,
    ids: &[&str],
    own: Option<usize>,
) -> Result<Vec<Section>, Vec<Block>> {
    let blocks: Vec<Block> = blocks.into_iter().flat_map(|block| lift_labels(block, ids)).collect();
    let openers = openers(&blocks, ids);
    if !openers.iter().any(|&opener| opener.is_some() && (own.is_none() || opener == own)) {
        return Err(blocks);
    }
    let mut sections = vec![Section::default()];
    // The level of the open question's heading, and of the headings that its answer has shown to be its own.
    let (mut level, mut inner) = (0, None);
    let mut has_own_heading = vec![false; ids.len()];
    openers.iter().flatten().for_each(|&question| has_own_heading[question] = true);
    for (block, question) in blocks.into_iter().zip(openers) {
        let is_empty = sections.last().is_some_and(|section| section.blocks.is_empty());
        let line = block.as_line();
        let heading = line.and_then(|line| line.heading);
        if question.is_none() && is_empty && heading.is_some() && block.place().line > 0 {
            inner = heading;
        }
        let closes = ids.len() > 1
            && heading.is_some_and(|heading| heading <= level)
            && heading != inner
            && level != LABEL;
        match line.filter(|_| question.is_some() || closes) {
            Some(line) => {
                let mut section =
                    Section { question, title: line.text.clone(), place: line.place, ..Section::default() };
                if let Some(question) = question {
                    (level, inner) = (heading.unwrap_or(LABEL), None);
                    section.others =
                        joined_ids(&line.text, ids).filter(|&other| !has_own_heading[other]).collect();
                    section.blocks.extend(answer_after_label(line, ids[question]));
                }
                sections.push(section);
            }
            None => {
                let last = sections.len() - 1;
                sections[last].blocks.push(block);
            }
        }
    }
    Ok(sections)
}

/// For each block, the question whose answer it opens.
///
/// Ids are everyday words, and `### GOTO` may be part of a table. So the level at which most ids
/// are found counts, and another only for an id that is missing there and is spelled exactly.
fn openers(blocks: &[Block], ids: &[&str]) -> Vec<Option<usize>> {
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
    let mut openers: Vec<Option<usize>> = blocks.iter().zip(found).map(opener).collect();
    // "Parsing table" will do for `table`, if nothing else does and the heading holds no other id.
    for (block, opener) in
        blocks.iter().zip(&mut openers).filter(|(_, opener)| opener.is_none() && ids.len() > 1)
    {
        let title = block
            .as_line()
            .filter(|line| line.heading.is_some_and(|level| level == main || (main == LABEL && level > 1)));
        *opener = title.and_then(|line| held_id(&line.text, ids)).filter(|&question| !is_open[question]);
        opener.iter().for_each(|&question| is_open[question] = true);
    }
    openers
}

/// The ids that follow the first in a title such as "FIRST and FOLLOW sets".
fn joined_ids<'a>(title: &'a str, ids: &'a [&str]) -> impl Iterator<Item = usize> + 'a {
    let next = |&(_, rest): &(usize, &'a str)| {
        JOINERS.iter().find_map(|word| leading_id(rest.trim_start().strip_prefix(word)?.trim_start(), ids))
    };
    let first = starts(title).find_map(|start| leading_id(start, ids));
    std::iter::successors(first, next).skip(1).take(ids.len()).map(|(question, _)| question)
}

/// The one id among the words of `title`.
fn held_id(title: &str, ids: &[&str]) -> Option<usize> {
    let words = title.match_indices(' ').take(20).filter_map(|(at, _)| leading_id(&title[at + 1..], ids));
    let mut held = words.map(|(question, _)| question).filter(|&question| ids[question].len() > 2);
    held.next().filter(|_| held.next().is_none())
}

/// The longest id that `title` starts with, after any numbering.
pub(super) fn named_id(title: &str, ids: &[&str]) -> Option<usize> {
    starts(title).find_map(|start| leading_id(start, ids)).map(|(question, _)| question)
}

/// The id that a line consists of, give or take numbering, decoration and its points.
fn labelled_id(text: &str, ids: &[&str]) -> Option<usize> {
    let (question, rest) = starts(text).find_map(|start| leading_id(start, ids))?;
    let is_label = text.len() <= 80 && !rest.contains(['{', '[']) && {
        let mut words = rest.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        words.all(|word| ["point", "points", "pts", "marks"].contains(&word))
    };
    // A bare number is a state or a rule far more often than a question.
    let is_marked = ids[question].contains(char::is_alphabetic) || text.starts_with(char::is_alphabetic);
    ((is_label && is_marked) || rest_after_colon(text, ids[question]).is_some()).then_some(question)
}

/// What follows in `id: answer`.
fn rest_after_colon<'t>(text: &'t str, id: &str) -> Option<&'t str> {
    let (_, rest) = starts(text)
        .find_map(|start| leading_id(start, &[id]))
        .filter(|_| id.contains(char::is_alphabetic))?;
    rest.strip_prefix(':').map(str::trim)
}

fn answer_after_label(line: &Line, id: &str) -> Option<Block> {
    let answer = rest_after_colon(&line.text, id)
        .filter(|rest| line.heading.is_none() && !["", "|"].contains(rest))?;
    Some(Block::Line(Line::new(answer, line.place)))
}

/// `title`, and then `title` without each of its leading numbers and words such as "Question".
fn starts(title: &str) -> impl Iterator<Item = &str> {
    let word_start = |text| -> &str { str::trim_start_matches(text, |c: char| !c.is_alphanumeric()) };
    let next = move |&text: &&'_ str| -> Option<usize> {
        let letters = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let is_lead = LEAD_WORDS.iter().any(|word| text[..letters].eq_ignore_ascii_case(word))
            || (letters == 1 && text[1..].starts_with([')', '.']));
        Some(if is_lead { letters } else { digits }).filter(|&length| length > 0)
    };
    std::iter::successors(Some(word_start(title)), move |text| Some(word_start(&text[next(text)?..]))).take(6)
}

/// The longest id that opens `text` as a whole word, and the text after it.
fn leading_id<'t>(text: &'t str, ids: &[&str]) -> Option<(usize, &'t str)> {
    let fold = |c: char| if c == '_' || c == ' ' { '-' } else { c.to_lowercase().next().unwrap_or(c) };
    let after = |id: &str| {
        let mut chars = text.chars();
        let is_same = id.chars().all(|c| chars.next().map(fold) == Some(fold(c)));
        let rest = chars.as_str();
        let word = rest.strip_prefix(['-', '_']).unwrap_or(rest);
        (is_same && !word.starts_with(|c: char| c.is_ascii_alphanumeric())).then_some(rest)
    };
    let matches = ids.iter().enumerate().filter_map(|(index, id)| Some((index, after(id)?)));
    matches.min_by_key(|&(index, rest)| (rest.len(), !text.starts_with(ids[index])))
}

/// Cuts a grid at each row that holds only an id, as one sheet or CSV file with several answers has.
fn lift_labels(block: Block, ids: &[&str]) -> Vec<Block> {
    let label = |row: &[Cell]| {
        let mut filled = row.iter().filter(|cell| cell.is_filled());
        let cell = filled.next().filter(|_| filled.next().is_none())?;
        labelled_id(&cell.text, ids).map(|_| Line::new(&cell.text, cell.place))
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

/// The name in a line or row such as `Student: s1234567`.
pub(super) fn student(blocks: &[Block]) -> Option<String> {
    let name = |text: &str| {
        let (key, name) = text.split_once(':')?;
        let is_key = ["student", "student id"].iter().any(|known| key.trim().eq_ignore_ascii_case(known));
        Some(name.trim_matches([' ', '"', ':']).to_owned()).filter(|name| is_key && !name.is_empty())
    };
    blocks.iter().find_map(|block| match block {
        Block::Line(line) => name(&line.text),
        Block::Grid(grid) => match grid.rows.first()?.as_slice() {
            [key, value, rest @ ..] if !rest.iter().any(Cell::is_filled) => {
                name(&format!("{}:{}", key.text, value.text))
            }
            _ => None,
        },
        _ => None,
    })
}
