//! Traces: grids of steps, and lines such as `B a # b $`.

use std::borrow::Cow;

use super::columns::Roles;
use super::lines::{runs, text_at, transposed};
use super::transitions::numbered_state;
use super::{Found, Layout, leaf};
use crate::document::{Block, Cell, Grid, Line, Node, to_json};
use crate::notation::item::find_arrow;
use crate::notation::{Column, StateNames, WrittenAction};

/// A grid read as a trace.
pub(super) struct Reading {
    pub steps: Vec<Node>,
    pub rows: usize,
    pub roles: Roles,
}

impl Layout<'_> {
    pub(super) fn trace(&mut self, blocks: &[Block]) -> Found {
        let mut parts: Vec<Vec<Node>> = Vec::new();
        let typed = |layout: &Self, lines: &[&Line]| {
            layout.typed_traces(lines).map(|all| all.into_iter().map(|(_, steps)| steps))
        };
        for (block, run) in runs(blocks) {
            match block {
                Block::Grid(grid) => {
                    self.is_blank |= grid.rows.len() == 1 && self.is_trace_header(&grid.rows[0]);
                    match self.reading(grid).or_else(|| self.sideways(grid)) {
                        Some(reading) => parts.push(reading.steps),
                        // Bars may stand only between groups of columns, or between the stack and the input.
                        None if grid.width() > 2
                            && !grid.rows.iter().flatten().any(|cell| cell.text.contains("  ")) => {}
                        None => parts.extend(typed(self, &grid.lines.iter().collect::<Vec<_>>())?),
                    }
                }
                _ => parts.extend(typed(self, &run)?),
            }
        }
        self.drop_look_alikes(&mut parts);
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
        // A part may open with the row that the one before it ended in.
        let mut steps: Vec<Node> = Vec::new();
        for part in parts {
            let is_repeat =
                steps.last().zip(part.first()).is_some_and(|(last, first)| to_json(last) == to_json(first));
            steps.extend(part.into_iter().skip(usize::from(is_repeat)));
        }
        Ok((!steps.is_empty()).then(|| Node::list(steps)))
    }

    /// The action of a step, if it has one that a parser takes.
    fn move_of(&self, step: &Node) -> Option<WrittenAction> {
        let divided = step.as_text().and_then(|text| self.lexicon.divide(&self.lexicon.fold(text)).ok());
        let in_text = divided
            .iter()
            .flatten()
            .find(|(column, _)| *column == Column::Action)
            .map(|(_, text)| text.as_str());
        let text = in_text.or_else(|| step.get(Column::Action.key())?.as_text())?;
        let action = *self.lexicon.step_actions(text, &mut StateNames::default()).ok()?.first()?;
        Some(action).filter(|action| {
            !matches!(action, WrittenAction::Bare(_) | WrittenAction::Goto(_) | WrittenAction::Initial)
        })
    }

    /// Prose, a list of rules or a grid of sets may look like steps. Beside the likeliest trace, only a
    /// part that is written as it is can go on with it.
    fn drop_look_alikes(&self, parts: &mut Vec<Vec<Node>>) {
        let moves = |part: &[Node]| part.iter().filter(|step| self.move_of(step).is_some()).count();
        let has_input = |part: &[Node]| {
            part.first()
                .is_some_and(|step| step.as_map().is_none() || step.get(Column::Input.key()).is_some())
        };
        let is_row = |part: &[Node]| part.first().is_some_and(|step| step.as_map().is_some());
        let manner = |part: &[Node]| (moves(part) * 2 >= part.len(), has_input(part));
        let rank = |part: &&Vec<Node>| (manner(part), part.len().min(3), moves(part), part.len());
        if parts.len() > 1
            && let Some(main) = parts.iter().filter(|part| part.len() > 1).max_by_key(rank)
        {
            let (main, of_rows, is_long) = (manner(main), is_row(main), main.len() > 2);
            parts.retain(|part| {
                manner(part) == main && (main.0 || (is_row(part) == of_rows && (part.len() > 1 || !is_long)))
            });
        }
    }

    /// The page without the traces on it, whose stacks and reductions would pass for edges, items or rows.
    pub(super) fn without_traces<'b>(&self, blocks: &'b [Block]) -> Cow<'b, [Block]> {
        let is_parse = |steps: &[Node]| {
            let has_input = |step: &Node| step.get(Column::Input.key()).is_some();
            let has_items = |step: &Node| step.get(Column::Items.key()).is_some();
            steps.len() > 2
                && steps.first().is_some_and(|step| has_input(step) && !has_items(step))
                && steps.iter().filter(|step| self.move_of(step).is_some()).count() * 2 > steps.len()
                && matches!(
                    steps.last().and_then(|step| self.move_of(step)),
                    Some(WrittenAction::Accept | WrittenAction::Error)
                )
        };
        let mut is_trace = Vec::with_capacity(blocks.len());
        for (block, run) in runs(blocks) {
            let first = is_trace.len();
            is_trace.resize(first + run.len().max(1), false);
            if let Block::Grid(grid) = block {
                is_trace[first] = self.reading(grid).is_some_and(|reading| is_parse(&reading.steps));
            }
            for (lines, steps) in self.typed_traces(&run).unwrap_or_default() {
                is_trace[first..][lines].fill(is_parse(&steps));
            }
        }
        let others = blocks.iter().zip(&is_trace).filter(|(_, is_trace)| !**is_trace);
        if is_trace.contains(&true) {
            others.map(|(block, _)| block.clone()).collect()
        } else {
            blocks.into()
        }
    }

    /// An action may hold a heading's word too, but then a stack or an input stands beside it.
    pub(super) fn is_trace_header(&self, row: &[Cell]) -> bool {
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
        let mut headings = grid.rows.iter().filter_map(|row| self.lexicon.words().column(text_at(row, 0)));
        headings
            .any(|heading| matches!(heading, Column::Input | Column::Action))
            .then(|| self.reading(&transposed(grid)))
            .flatten()
            .filter(|_| grid.rows.len() <= Column::ALL.len())
    }

    pub(super) fn reading(&self, grid: &Grid) -> Option<Reading> {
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
        // One column may hold both the stack and the input, as in `B a # b $`.
        let halves =
            |text: &str| self.lexicon.divide(&self.lexicon.fold(text)).ok().filter(|cells| cells.len() == 2);
        let stacks = column(Column::Stack);
        let holds_input =
            |stack: &&&str| halves(stack).is_some_and(|cells| cells.iter().all(|(_, text)| !text.is_empty()));
        let is_joined =
            !roles.has(Column::Input) && stacks.iter().filter(holds_input).count() * 2 > rows.len();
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
            let halves = is_joined.then(|| halves(stacks[at])).flatten().unwrap_or_default();
            let others =
                roles.columns.iter().filter(|(_, column)| halves.is_empty() || *column != Column::Stack);
            let halves = halves.iter().map(|(column, text)| (column.key(), leaf(text, row[0].place)));
            Node::map(halves.chain(others.map(cell))).at(row[0].place)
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
}
