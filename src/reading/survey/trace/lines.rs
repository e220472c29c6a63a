//! A trace that is typed as plain lines: which lines are steps, and where their columns part.

use std::ops::Range;

use super::columns::{is_spoken_action, named_column};
use super::grid::{is_header, steps_in};
use crate::document::{self, Cell, Fault, Grid, Line};
use crate::notation::{Column, Lexicon, find_arrow};
use crate::reading::assemble::steps::StepText;
use crate::reading::find::Context;
use crate::reading::page::delimited;
use crate::reading::prose::{self, foreign_words, is_formula, list_number};

/// A longer line is not tried as a step.
const LONGEST_STEP: usize = 20_000;

/// Some lines, by their indices, and their steps.
type Stretch = (Range<usize>, Vec<StepText>);

/// Each run of lines that look like steps, in its best reading.
pub(super) fn typed_traces(context: Context<'_>, lines: &[&Line]) -> Result<Vec<Stretch>, Fault> {
    let lexicon = context.lexicon;
    let is_step: Vec<bool> =
        lines.iter().map(|line| line.raw.len() <= LONGEST_STEP && is_step_line(lexicon, line)).collect();
    let is_inside = |index: usize| {
        is_step[index]
            || (!lines[index].after_gap
                && is_step.get(index + 1) == Some(&true)
                && !lines[index + 1].after_gap)
    };
    let (mut traces, mut at) = (Vec::new(), 0);
    while let Some(start) = (at..lines.len()).find(|&index| is_step[index]) {
        let has_header = start > at
            && named_column(lexicon, &lines[start - 1].text.chars().take(50).collect::<String>()).is_some();
        at = start + (start..lines.len()).take_while(|&index| is_inside(index)).count();
        context.check_steps(at - start, lines[start].place)?;
        let whole = start - usize::from(has_header)..at;
        traces.extend(
            typed_trace(context, &lines[whole.clone()], &lines[start..at])?.map(|steps| (whole, steps)),
        );
    }
    Ok(traces)
}

fn is_step_line(lexicon: &Lexicon, line: &Line) -> bool {
    let text = lexicon.fold(&document::plain(&line.raw)).into_owned();
    let first = text
        .split(|c: char| c.is_whitespace() || ",;|│\"".contains(c))
        .find(|word| !word.is_empty())
        .unwrap_or_default();
    if labelled_cells(lexicon, line).len() > 1 {
        return true;
    }
    // Most lines are prose, and end here.
    let is_sentence = || {
        !text.trim().contains("  ")
            && !text.contains(['\t', '|', ';'])
            && foreign_words(lexicon, &text).nth(7).is_some()
    };
    if first.is_empty() || list_number(text.trim()).is_some() || !is_formula(lexicon, first) || is_sentence()
    {
        return false;
    }
    let is_rule = find_arrow(&text)
        .is_some_and(|(at, _)| text[..at].split_whitespace().count() < 3 && !text[..at].contains([',', ';']));
    let is_wordy = foreign_words(lexicon, &text).nth(2).is_some()
        && line.chunks(2).len() < 3
        && !text.contains([';', '|', ','])
        && action_start(lexicon, &text).is_none();
    // `# b a $  shift` is a step with an empty stack, but `# Homework 3` is a heading.
    let is_title = line.heading.is_some_and(|level| {
        let work = text[..action_start(lexicon, &text).unwrap_or(text.len())].trim_start_matches(['#', ' ']);
        level > 1
            || !is_formula(lexicon, work)
            || !work.split_whitespace().any(|word| lexicon.tokens(word).is_ok())
    });
    let is_page_mark = line.after_gap && text.trim().starts_with('-') && text.trim().ends_with('-');
    !is_title
        && !is_page_mark
        && !is_rule
        && !is_wordy
        && !is_header(lexicon, &Grid::spaced(&[line], 2).rows.concat())
}

fn typed_trace(
    context: Context<'_>,
    with_header: &[&Line],
    lines: &[&Line],
) -> Result<Option<Vec<StepText>>, Fault> {
    // A wide number may touch the stack, as in `(10) 0 1`.
    if let Some(blanked) = lines.iter().map(|line| without_number(line)).collect::<Option<Vec<Line>>>() {
        let header = &with_header[..with_header.len() - lines.len()];
        let with_header: Vec<&Line> = header.iter().copied().chain(&blanked).collect();
        return typed_steps(context, &with_header, &with_header[header.len()..]);
    }
    typed_steps(context, with_header, lines)
}

fn typed_steps(
    context: Context<'_>,
    with_header: &[&Line],
    lines: &[&Line],
) -> Result<Option<Vec<StepText>>, Fault> {
    let lexicon = context.lexicon;
    let mut grids = vec![
        labelled(lexicon, lines),
        parted(lexicon, lines),
        Grid::spaced(lines, 2),
        Grid::spaced(with_header, 2),
    ];
    let words = Grid::spaced(lines, 1);
    // Single spaces part columns if every one of several lines has as many words.
    grids.extend(
        (lines.len() > 2 && words.rows.iter().all(|row| row.len() == words.width())).then_some(words),
    );
    grids.extend([lines, with_header].map(|lines| Grid::by_gutters(lines, 2)));
    grids.extend(delimited(
        context.limits,
        if with_header.len() > lines.len() { with_header } else { lines },
    )?);
    let readings = grids
        .iter()
        .filter_map(|grid| steps_in(context, grid))
        .filter(|(steps, _)| steps.len() == lines.len());
    let best = readings.max_by_key(|(_, roles)| roles.score);
    let divided: Vec<StepText> =
        lines.iter().map(|line| StepText::divided(lexicon, &unnumbered(lexicon, line), line.place)).collect();
    let is_divided = divided.iter().filter(|step| step.cells.len() > 1).count() * 2 > divided.len();
    Ok(match best {
        Some((steps, roles)) if roles.has(Column::Input) || !is_divided => Some(steps),
        _ => is_divided.then_some(divided),
    })
}

/// A line without a bullet or a number such as `3.` before its step.
fn unnumbered(lexicon: &Lexicon, line: &Line) -> String {
    let raw = document::plain(&line.raw);
    let text = if line.heading.is_some() || (raw.trim_start().starts_with('-') && lexicon.uses('-')) {
        raw.trim()
    } else {
        &line.text
    };
    prose::unnumbered(text).trim().to_owned()
}

/// Where the longest action that ends `text` starts.
fn action_start(lexicon: &Lexicon, text: &str) -> Option<usize> {
    let starts = text.rmatch_indices(' ').map(|(at, _)| at + 1).take(24);
    starts
        .filter(|&at| !text[at..].starts_with([' ', '-', '.']) && is_spoken_action(lexicon, &text[at..]))
        .last()
}

/// The labels and the cells of `Stack: 0 2, Input: b $, Action: s3`.
fn labelled_cells(lexicon: &Lexicon, line: &Line) -> Vec<(Cell, Cell)> {
    let text = line.text.as_str();
    let label = |(colon, _): (usize, &str)| {
        let start = text[..colon].trim_end_matches(char::is_alphabetic).len();
        lexicon.words().column(&text[start..colon]).map(|_| (start, colon))
    };
    let labels: Vec<(usize, usize)> = text.match_indices(':').take(16).filter_map(label).collect();
    let cell = |(index, &(start, colon)): (usize, &(usize, usize))| {
        let value = match labels.get(index + 1) {
            Some(&(end, _)) => text[colon + 1..end].trim_end().trim_end_matches([',', ';', '|']),
            None => &text[colon + 1..],
        };
        (Cell::new(&text[start..colon], line.place), Cell::new(value, line.place))
    };
    let mut cells: Vec<(Cell, Cell)> = labels.iter().enumerate().map(cell).collect();
    // An arrow may stand for the action's label.
    if let Some((label, last)) = cells.last_mut()
        && lexicon.words().column(&label.text) != Some(Column::Action)
        && let Some((at, end)) = find_arrow(&last.text)
        && is_spoken_action(lexicon, last.text[end..].trim())
    {
        let action = Cell::new(&last.text[end..], line.place);
        *last = Cell::new(&last.text[..at], line.place);
        cells.push((Cell::new(Column::Action.key(), line.place), action));
    }
    cells
}

fn labelled(lexicon: &Lexicon, lines: &[&Line]) -> Grid {
    let (headers, rows): (Vec<Vec<Cell>>, Vec<Vec<Cell>>) =
        lines.iter().map(|line| labelled_cells(lexicon, line).into_iter().unzip()).unzip();
    Grid {
        rows: headers.into_iter().take(1).chain(rows).filter(|row| !row.is_empty()).collect(),
        lines: Vec::new(),
    }
}

/// Steps with single spaces all along. The action ends the line, and the terminals before it are the input.
fn parted(lexicon: &Lexicon, lines: &[&Line]) -> Grid {
    let row = |line: &&Line| {
        let text = lexicon.fold(&unnumbered(lexicon, line)).into_owned();
        let (rest, action) = text.split_at(action_start(lexicon, &text).unwrap_or(text.len()));
        // A configuration may stand in brackets: `(0 a 2, b $)`.
        let bracketed = rest
            .trim_end_matches([' ', '⊢'])
            .trim()
            .strip_prefix('(')
            .and_then(|inside| inside.strip_suffix(')')?.split_once(", "));
        if let Some((stack, input)) = bracketed {
            return Some([stack, input, action].map(|text| Cell::new(text, line.place)).to_vec());
        }
        let is_input = |word: &&str| lexicon.tokens(word).is_ok();
        let words: Vec<&str> = rest.split_whitespace().collect();
        let stack =
            (words.len() - words.iter().rev().copied().take_while(is_input).count()).max(1).min(words.len());
        // Only a state on top shows where the stack ends.
        let is_clear = stack > 0 && words[stack - 1].ends_with(|c: char| c.is_ascii_digit());
        is_clear.then(|| {
            [&words[..stack].join(" "), &words[stack..].join(" "), action]
                .map(|text| Cell::new(text, line.place))
                .to_vec()
        })
    };
    Grid { rows: lines.iter().filter_map(row).collect(), lines: Vec::new() }
}

/// The line with spaces in place of the number that opens it, if one does.
fn without_number(line: &Line) -> Option<Line> {
    let number = line.raw.split_whitespace().next().filter(|word| list_number(word).is_some())?;
    Some(Line {
        raw: line.raw.replacen(number, &" ".repeat(number.len()), 1),
        text: line.text.clone(),
        ..*line
    })
}
