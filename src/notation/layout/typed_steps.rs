//! A trace that is typed as plain lines: which lines are steps, and where their columns part.

use std::ops::Range;

use super::{Layout, leaf};
use crate::document::{self, Cell, Fault, Grid, Line, Node};
use crate::notation::Column;
use crate::notation::item::find_arrow;

/// A longer line is not tried as a step.
const LONGEST_STEP: usize = 20_000;

/// Some lines, by their indices, and their steps.
type Stretch = (Range<usize>, Vec<Node>);

impl Layout<'_> {
    /// Each run of lines that look like steps, in its best reading.
    pub(super) fn typed_traces(&self, lines: &[&Line]) -> Result<Vec<Stretch>, Fault> {
        let is_step: Vec<bool> =
            lines.iter().map(|line| line.raw.len() <= LONGEST_STEP && self.is_step_line(line)).collect();
        let is_inside = |index: usize| {
            is_step[index]
                || (!lines[index].after_gap
                    && is_step.get(index + 1) == Some(&true)
                    && !lines[index + 1].after_gap)
        };
        let (mut traces, mut at) = (Vec::new(), 0);
        while let Some(start) = (at..lines.len()).find(|&index| is_step[index]) {
            let has_header = start > at
                && self.named_column(&lines[start - 1].text.chars().take(50).collect::<String>()).is_some();
            at = start + (start..lines.len()).take_while(|&index| is_inside(index)).count();
            self.check_count(at - start, lines[start].place)?;
            let whole = start - usize::from(has_header)..at;
            traces.extend(
                self.typed_trace(&lines[whole.clone()], &lines[start..at])?.map(|steps| (whole, steps)),
            );
        }
        Ok(traces)
    }

    fn is_step_line(&self, line: &Line) -> bool {
        let text = self.lexicon.fold(&document::plain(&line.raw)).into_owned();
        let first = text
            .split(|c: char| c.is_whitespace() || ",;|│\"".contains(c))
            .find(|word| !word.is_empty())
            .unwrap_or_default();
        if self.labelled_cells(line).len() > 1 {
            return true;
        }
        // Most lines are prose, and end here.
        if first.is_empty() || !self.is_formula(first) {
            return false;
        }
        let is_rule = find_arrow(&text).is_some_and(|(at, _)| {
            text[..at].split_whitespace().count() < 3 && !text[..at].contains([',', ';'])
        });
        let is_wordy = self.foreign_words(&text).nth(2).is_some()
            && self.action_start(&text).is_none()
            && line.chunks(2).len() < 3
            && !text.contains([';', '|', ',']);
        // `# b a $  shift` is a step with an empty stack, but `# Homework 3` is a heading.
        let is_title = line.heading.is_some_and(|level| {
            let work = text[..self.action_start(&text).unwrap_or(text.len())].trim_start_matches(['#', ' ']);
            level > 1
                || !self.is_formula(work)
                || !work.split_whitespace().any(|word| self.lexicon.tokens(word).is_ok())
        });
        let is_page_mark = line.after_gap && text.trim().starts_with('-') && text.trim().ends_with('-');
        !is_title
            && !is_page_mark
            && !is_rule
            && !is_wordy
            && !self.is_trace_header(&Grid::spaced(&[line], 2).rows.concat())
    }

    fn typed_trace(&self, with_header: &[&Line], lines: &[&Line]) -> Result<Option<Vec<Node>>, Fault> {
        // A wide number may touch the stack, as in `(10) 0 1`.
        if let Some(blanked) = lines.iter().map(|line| without_number(line)).collect::<Option<Vec<Line>>>() {
            let header = &with_header[..with_header.len() - lines.len()];
            let with_header: Vec<&Line> = header.iter().copied().chain(&blanked).collect();
            return self.typed_steps(&with_header, &with_header[header.len()..]);
        }
        self.typed_steps(with_header, lines)
    }

    fn typed_steps(&self, with_header: &[&Line], lines: &[&Line]) -> Result<Option<Vec<Node>>, Fault> {
        let mut grids = vec![
            self.labelled(lines),
            self.parted(lines),
            Grid::spaced(lines, 2),
            Grid::spaced(with_header, 2),
        ];
        let words = Grid::spaced(lines, 1);
        // Single spaces part columns if every one of several lines has as many words.
        grids.extend(
            (lines.len() > 2 && words.rows.iter().all(|row| row.len() == words.width())).then_some(words),
        );
        grids.extend([lines, with_header].map(|lines| Grid::by_gutters(lines, 2)));
        grids.extend(self.delimited(if with_header.len() > lines.len() { with_header } else { lines })?);
        let readings =
            grids.iter().filter_map(|grid| self.reading(grid)).filter(|reading| reading.rows == lines.len());
        let best = readings.max_by_key(|reading| reading.roles.score);
        let texts: Vec<Node> = lines.iter().map(|line| leaf(&self.unnumbered(line), line.place)).collect();
        let divides = |node: &&Node| {
            node.as_text().is_some_and(|text| {
                self.lexicon.divide(&self.lexicon.fold(text)).is_ok_and(|cells| cells.len() > 1)
            })
        };
        let is_divided = texts.iter().filter(divides).count() * 2 > texts.len();
        Ok(match best {
            Some(reading) if reading.roles.has(Column::Input) || !is_divided => Some(reading.steps),
            _ => is_divided.then_some(texts),
        })
    }

    /// A line without a bullet or a number such as `3.` before its step.
    fn unnumbered(&self, line: &Line) -> String {
        let raw = document::plain(&line.raw);
        let text = if line.heading.is_some() || (raw.trim_start().starts_with('-') && self.lexicon.uses('-'))
        {
            raw.trim()
        } else {
            &line.text
        };
        let (first, rest) = text.split_once(' ').unwrap_or_default();
        if is_step_number(first) { rest } else { text }.trim().to_owned()
    }

    /// Where the longest action that ends `text` starts.
    fn action_start(&self, text: &str) -> Option<usize> {
        let starts = text.rmatch_indices(' ').map(|(at, _)| at + 1).take(24);
        starts
            .filter(|&at| !text[at..].starts_with([' ', '-', '.']) && self.is_spoken_action(&text[at..]))
            .last()
    }

    /// The labels and the cells of `Stack: 0 2, Input: b $, Action: s3`.
    fn labelled_cells(&self, line: &Line) -> Vec<(Cell, Cell)> {
        let text = line.text.as_str();
        let label = |(colon, _): (usize, &str)| {
            let start = text[..colon].trim_end_matches(char::is_alphabetic).len();
            self.lexicon.words().column(&text[start..colon]).map(|_| (start, colon))
        };
        let labels: Vec<(usize, usize)> = text.match_indices(':').take(16).filter_map(label).collect();
        let cell = |(index, &(start, colon)): (usize, &(usize, usize))| {
            let value = match labels.get(index + 1) {
                Some(&(end, _)) => text[colon + 1..end].trim_end().trim_end_matches([',', ';', '|']),
                None => &text[colon + 1..],
            };
            (Cell::new(&text[start..colon], line.place), Cell::new(value, line.place))
        };
        labels.iter().enumerate().map(cell).collect()
    }

    fn labelled(&self, lines: &[&Line]) -> Grid {
        let (headers, rows): (Vec<Vec<Cell>>, Vec<Vec<Cell>>) =
            lines.iter().map(|line| self.labelled_cells(line).into_iter().unzip()).unzip();
        Grid {
            rows: headers.into_iter().take(1).chain(rows).filter(|row| !row.is_empty()).collect(),
            lines: Vec::new(),
        }
    }

    /// Steps with single spaces all along. The action ends the line, and the terminals before it are the input.
    fn parted(&self, lines: &[&Line]) -> Grid {
        let row = |line: &&Line| {
            let text = self.lexicon.fold(&self.unnumbered(line)).into_owned();
            let (rest, action) = text.split_at(self.action_start(&text).unwrap_or(text.len()));
            // A configuration may stand in brackets: `(0 a 2, b $)`.
            let bracketed = rest
                .trim_end_matches([' ', '⊢'])
                .trim()
                .strip_prefix('(')
                .and_then(|inside| inside.strip_suffix(')')?.split_once(", "));
            if let Some((stack, input)) = bracketed {
                return Some([stack, input, action].map(|text| Cell::new(text, line.place)).to_vec());
            }
            let is_input = |word: &&str| self.lexicon.tokens(word).is_ok();
            let words: Vec<&str> = rest.split_whitespace().collect();
            let stack = (words.len() - words.iter().rev().copied().take_while(is_input).count())
                .max(1)
                .min(words.len());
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
}

/// `3.`, `(3)` or `3:`.
fn is_step_number(word: &str) -> bool {
    word.ends_with(['.', ')', ':']) && word.trim_matches(['(', ')', '.', ':']).parse::<u32>().is_ok()
}

/// The line with spaces in place of the number that opens it, if one does.
fn without_number(line: &Line) -> Option<Line> {
    let number = line.raw.split_whitespace().next().filter(|word| is_step_number(word))?;
    Some(Line {
        raw: line.raw.replacen(number, &" ".repeat(number.len()), 1),
        text: line.text.clone(),
        ..*line
    })
}
