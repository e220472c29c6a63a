//! Traces: grids of steps, and lines such as `B a # b $`.

use super::columns::Roles;
use super::lines::{runs, text_at, transposed};
use super::transitions::numbered_state;
use super::{Found, Layout, leaf};
use crate::document::{self, Block, Cell, Fault, Grid, Line, Node};
use crate::notation::item::find_arrow;
use crate::notation::{Column, StateNames, WrittenAction};

/// A longer line is not tried as a step.
const LONGEST_STEP: usize = 20_000;

/// A grid read as a trace.
struct Reading {
    steps: Vec<Node>,
    rows: usize,
    roles: Roles,
}

impl Layout<'_> {
    pub(super) fn trace(&mut self, blocks: &[Block]) -> Found {
        let mut parts: Vec<Vec<Node>> = Vec::new();
        for (block, run) in runs(blocks) {
            match block {
                Block::Grid(grid) => {
                    self.is_blank |= grid.rows.len() == 1 && self.is_trace_header(&grid.rows[0]);
                    match self.reading(grid).or_else(|| self.sideways(grid)) {
                        Some(reading) => parts.push(reading.steps),
                        // Bars may stand only between groups of columns, or between the stack and the input.
                        None if grid.width() > 2
                            && !grid.rows.iter().flatten().any(|cell| cell.text.contains("  ")) => {}
                        None => parts.extend(self.typed_traces(&grid.lines.iter().collect::<Vec<_>>())?),
                    }
                }
                _ => parts.extend(self.typed_traces(&run)?),
            }
        }
        // A line of prose may look like one step.
        if parts.iter().any(|part| part.len() > 2) {
            let is_row =
                |part: &Vec<Node>| part.len() > 1 || part.first().is_some_and(|step| step.as_map().is_some());
            parts.retain(is_row);
        }
        // A part that does not start afresh goes on with the one before, as after a page break.
        let start = |part: &[Node]| match part.first() {
            Some(step) if step.as_map().is_some() => [Column::Stack, Column::States, Column::Symbols]
                .map(|column| {
                    step.get(column.key()).and_then(Node::as_text).map(|text| text.replace(' ', ""))
                })
                .into_iter()
                .flatten()
                .next(),
            step => step.and_then(Node::as_text).map(|text| text.chars().take(1).collect()),
        };
        if let Some(again) = parts.iter().skip(1).find(|part| start(part) == start(&parts[0])) {
            return Err(self.two_candidates(parts[0][0].place, again[0].place));
        }
        Ok((!parts.is_empty()).then(|| Node::list(parts.into_iter().flatten())))
    }

    /// An action may hold a heading's word too, but then a stack or an input stands beside it.
    fn is_trace_header(&self, row: &[Cell]) -> bool {
        let is_heading =
            |cell: &Cell| self.named_column(&cell.text).is_some() && !self.is_spoken_action(&cell.text);
        let is_work = |cell: &Cell| {
            cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '$')
                || (cell.text.len() > 1 && self.lexicon.tokens(&cell.text).is_ok() && !is_heading(cell))
        };
        row.iter().any(is_heading) && !row.iter().any(is_work)
    }

    /// Whether a row is a header in words that are not known, or a title: nothing in it belongs in a step.
    fn is_wordy_row(&self, row: &[Cell]) -> bool {
        let is_words = |cell: &Cell| {
            !self.is_formula(&self.lexicon.fold(&cell.text)) && !self.is_spoken_action(&cell.text)
        };
        row.iter().filter(|cell| cell.is_filled() && cell.text != "#").all(is_words)
    }

    /// A trace with a step in each column has its headings down the left side.
    fn sideways(&self, grid: &Grid) -> Option<Reading> {
        let headings = grid.rows.iter().filter_map(|row| self.lexicon.words().column(text_at(row, 0)));
        (headings.count() > 1).then(|| self.reading(&transposed(grid))).flatten()
    }

    fn reading(&self, grid: &Grid) -> Option<Reading> {
        let is_above = |row: &&Vec<Cell>| self.is_trace_header(row) || self.is_wordy_row(row);
        let top = grid.rows.iter().take_while(is_above).count();
        let named = |row: &&Vec<Cell>| {
            row.iter().filter(|cell| cell.is_filled() && self.named_column(&cell.text).is_some()).count()
        };
        let header = grid.rows[..top].iter().max_by_key(named).map_or(&[][..], Vec::as_slice);
        // A header comes again after a page break, and a note may close the grid.
        let is_step = |row: &&Vec<Cell>| {
            !self.is_trace_header(row)
                && (row.iter().filter(|cell| cell.is_filled()).count() > 1 || !self.is_wordy_row(row))
        };
        let rows: Vec<Vec<Cell>> = grid.rows[top..]
            .iter()
            .filter(is_step)
            .take(self.limits.trace_steps.saturating_add(1))
            .cloned()
            .collect();
        let roles = self.roles(header, &rows);
        let is_table = grid.rows.iter().take(2).any(|row| {
            let has_symbols = self.header(row).is_some_and(|symbols| symbols.iter().flatten().count() > 2);
            has_symbols
                && !roles.has(Column::Word)
                && !row.iter().any(|cell| self.is_spoken_action(&cell.text))
        });
        (roles.is_trace() && !is_table).then(|| Reading {
            steps: self.steps(&rows, &roles),
            rows: rows.len(),
            roles,
        })
    }

    fn steps(&self, rows: &[Vec<Cell>], roles: &Roles) -> Vec<Node> {
        let column = |wanted: Column| -> Vec<&str> {
            let index = roles.columns.iter().find(|&&(_, column)| column == wanted).map(|&(index, _)| index);
            rows.iter().map(|row| index.map_or("", |index| text_at(row, index))).collect()
        };
        let (words, inputs) = (column(Column::Word), column(Column::Input));
        // Beside a column for the next token, the input may be only what comes after that token.
        let is_split = words.iter().zip(&inputs).filter(|(word, input)| input.starts_with(*word)).count() * 2
            < rows.len();
        let mut actions: Vec<String> = column(Column::Action)
            .iter()
            .zip(rows)
            .map(|(action, row)| self.detailed(action, row, &roles.details))
            .collect();
        let mut count = rows.len();
        if self.actions_lag(&actions, rows, roles) {
            actions.rotate_left(1);
            count -=
                usize::from(matches!(self.first_action(&actions[count - 2]), Some(WrittenAction::Accept)));
        }
        let step = |(at, row): (usize, &Vec<Cell>)| {
            let cell = |&(index, column): &(usize, Column)| {
                let text = match column {
                    Column::Action => actions[at].clone(),
                    Column::Input if is_split => format!("{} {}", words[at], inputs[at]),
                    Column::Stack => self.unpaired(text_at(row, index)),
                    _ => text_at(row, index).to_owned(),
                };
                (column.key(), leaf(&text, row[0].place))
            };
            Node::map(roles.columns.iter().map(cell)).at(row[0].place)
        };
        rows.iter().enumerate().take(count).map(step).collect()
    }

    fn first_action(&self, text: &str) -> Option<WrittenAction> {
        self.lexicon.actions(text, None, &mut StateNames::default()).ok()?.first().copied()
    }

    /// Whether each row gives the action that led to it. Then the first row has none, and accept
    /// needs a row of its own, blank or the same as the one before.
    fn actions_lag(&self, actions: &[String], rows: &[Vec<Cell>], roles: &Roles) -> bool {
        let is_same = |above: &[Cell], below: &[Cell]| {
            let mut others = roles.columns.iter().filter(|(_, column)| *column != Column::Action);
            others.all(|&(index, _)| text_at(above, index) == text_at(below, index))
        };
        let ([first, .., last], [top, second, ..], [.., above, bottom]) = (actions, rows, rows) else {
            return false;
        };
        matches!(self.first_action(first), None | Some(WrittenAction::Initial | WrittenAction::Error))
            && self.first_action(last) == Some(WrittenAction::Accept)
            && !is_same(top, second)
            && (is_same(above, bottom) || is_same(&[], bottom))
    }

    /// A stack of pairs, `(0)(a,2)`, as the interleaved `0 a 2`.
    fn unpaired(&self, stack: &str) -> String {
        let is_pairing = |c: char| "(),<>⟨⟩".contains(c);
        let is_paired = stack.contains(',')
            && stack.ends_with([')', '>', '⟩'])
            && !stack.chars().any(|c| is_pairing(c) && self.lexicon.uses(c));
        if is_paired { stack.replace(is_pairing, " ") } else { stack.to_owned() }
    }

    /// An action with the rule and the goto that further columns give for it.
    fn detailed(&self, action: &str, row: &[Cell], details: &[usize]) -> String {
        let mut text = action.to_owned();
        for detail in details.iter().map(|&column| text_at(row, column)).filter(|detail| !detail.is_empty()) {
            let actions = self.lexicon.actions(&text, None, &mut StateNames::default()).unwrap_or_default();
            let is_state = numbered_state(detail).is_some_and(|(_, rest)| rest.is_empty());
            match actions[..] {
                [] if is_state => text = format!("goto {detail}"),
                [WrittenAction::Reduce(None)] if find_arrow(detail).is_some() => {
                    text = format!("reduce {detail}")
                }
                [WrittenAction::Reduce(Some(_))] if is_state => text = format!("{text}, goto {detail}"),
                _ => {}
            }
        }
        text
    }

    /// Each run of lines that look like steps, in its best reading.
    fn typed_traces(&self, lines: &[&Line]) -> Result<Vec<Vec<Node>>, Fault> {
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
            traces.extend(self.typed_trace(&lines[start - usize::from(has_header)..at], &lines[start..at])?);
        }
        Ok(traces)
    }

    fn is_step_line(&self, line: &Line) -> bool {
        let text = self.lexicon.fold(&document::plain(&line.raw)).into_owned();
        let first = text
            .split(|c: char| c.is_whitespace() || ",;|│\"".contains(c))
            .find(|word| !word.is_empty())
            .unwrap_or_default();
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
        self.labelled_cells(line).len() > 1
            || !first.is_empty()
                && !is_title
                && self.is_formula(first)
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
        grids.extend(words.rows.iter().all(|row| row.len() == words.width()).then_some(words));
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
