//! Traces, LR or LL(1): grids of steps, and lines such as `B a # b $`.

mod columns;
mod grid;
mod lines;

use crate::document::{Block, Fault, Line};
use crate::grammar::Terminal;
use crate::notation::{Column, Lexicon, Shape, StateNames, WrittenAction};
use crate::reading::assemble::agreement::Agreement;
use crate::reading::assemble::steps::StepText;
use crate::reading::assemble::{predictive, trace};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, runs};
use crate::reading::prose::is_like_item;

/// The rows of one trace, before their text is read. That waits for the names in the student's table.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    steps: Vec<StepText>,
    pub blocks: Vec<usize>,
}

pub(super) fn find_rows(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Rows>, Fault> {
    let lexicon = context.lexicon;
    let mut parts: Vec<Rows> = Vec::new();
    for run in runs(pieces) {
        let mut lines: Vec<(usize, &Line)> =
            run.iter().filter_map(|piece| Some((piece.index, piece.block.as_line()?))).collect();
        if let Block::Grid(grid) = run[0].block {
            match grid::steps_in(context, grid).or_else(|| grid::steps_across(context, grid)) {
                Some((steps, _)) => parts.push(Rows { steps, blocks: vec![run[0].index] }),
                // Bars may stand only between groups of columns, or between the stack and the input.
                None if grid.width() > 2
                    && !grid.rows.iter().flatten().any(|cell| cell.text.contains("  ")) => {}
                None if grid.rows.iter().flatten().any(|cell| is_like_item(&cell.text)) => {}
                None => lines.extend(grid.lines.iter().map(|line| (run[0].index, line))),
            }
        }
        let (blocks, lines): (Vec<usize>, Vec<&Line>) = lines.into_iter().unzip();
        parts.extend(
            lines::typed_traces(context, &lines)?
                .into_iter()
                .map(|(range, steps)| Rows { steps, blocks: blocks[range].to_vec() }),
        );
    }
    let mut traces: Vec<Rows> = Vec::new();
    for part in parts.into_iter().flat_map(|part| part.cut_at_ends(lexicon)) {
        // Prose may look like a step or two, so a part goes on with the last trace that is written as it is.
        let before = traces.iter_mut().rev().take(4).find(|trace| trace.is_written_like(lexicon, &part));
        match before.filter(|trace| trace.goes_on_with(lexicon, &part)) {
            Some(trace) => {
                // A part may open with the row that the one before it ended in.
                let is_repeat = trace
                    .steps
                    .last()
                    .zip(part.steps.first())
                    .is_some_and(|(last, first)| last.cells == first.cells);
                trace.steps.extend(part.steps.into_iter().skip(usize::from(is_repeat)));
                trace.blocks.extend(part.blocks);
            }
            None => traces.push(part),
        }
    }
    Ok(traces)
}

/// The action of a step, if it has one that a parser takes.
fn move_of(lexicon: &Lexicon, step: &StepText) -> Option<WrittenAction> {
    let action =
        *lexicon.step_actions(step.cell(Column::Action)?, &mut StateNames::default()).ok()?.first()?;
    Some(action).filter(|action| {
        !matches!(action, WrittenAction::Bare(_) | WrittenAction::Goto(_) | WrittenAction::Initial)
    })
}

fn stack(step: &StepText) -> Option<String> {
    [Column::Stack, Column::States, Column::Symbols]
        .into_iter()
        .find_map(|column| step.cell(column))
        .map(|text| text.replace(' ', ""))
}

/// Whether the input changes, and mostly to what is left of the one above. A column of sets or of rules does not.
fn is_consumed(inputs: &[Vec<Terminal>]) -> bool {
    let is_rest = |pair: &&[Vec<_>]| pair[0].ends_with(&pair[1]) || pair[0].starts_with(&pair[1]);
    inputs.first() != inputs.last() && inputs.windows(2).filter(is_rest).count() * 3 >= (inputs.len() - 1) * 2
}

impl Rows {
    /// One grid may hold several traces, each of which opens with the first stack again after an accept or an error.
    fn cut_at_ends(self, lexicon: &Lexicon) -> Vec<Self> {
        let start = self.steps.first().and_then(stack);
        let is_cut = |above: &StepText, below: &StepText| {
            stack(below) == start
                && above.cell(Column::Input) != below.cell(Column::Input)
                && above.cell(Column::Action).is_some_and(|text| text.len() > 2)
                && matches!(move_of(lexicon, above), Some(WrittenAction::Accept | WrittenAction::Error))
        };
        let traces = self.steps.chunk_by(|above, below| !is_cut(above, below));
        traces.map(|steps| Self { steps: steps.to_vec(), blocks: self.blocks.clone() }).collect()
    }

    fn has_moves(&self, lexicon: &Lexicon) -> bool {
        let sample = &self.steps[..self.steps.len().min(30)];
        sample.iter().filter(|step| move_of(lexicon, step).is_some()).count() * 3 >= sample.len()
    }

    fn has(&self, column: Column) -> bool {
        self.steps.iter().take(30).any(|step| step.cell(column).is_some())
    }

    fn is_written_like(&self, lexicon: &Lexicon, other: &Self) -> bool {
        self.has(Column::Input) == other.has(Column::Input)
            && self.has_moves(lexicon) == other.has_moves(lexicon)
            && (self.has_moves(lexicon) || self.has(Column::Action) == other.has(Column::Action))
    }

    /// A part that does not start afresh goes on with an unfinished trace, as after a page break.
    fn goes_on_with(&self, lexicon: &Lexicon, part: &Self) -> bool {
        let is_over =
            self.steps.last().and_then(|last| move_of(lexicon, last)) == Some(WrittenAction::Accept);
        let is_near = self.has_moves(lexicon)
            || self.blocks.last().zip(part.blocks.first()).is_some_and(|(last, first)| *first <= last + 2);
        // One line above a trace is likelier its input than its first step.
        !is_over
            && is_near
            && self.steps.len() > 1
            && part.steps.first().and_then(stack) != self.steps.first().and_then(stack)
    }

    /// Whether these rows can be nothing but a parse, so that no other shape need be looked for in them.
    pub fn is_parse(&self, lexicon: &Lexicon) -> bool {
        let cells = self.steps.iter().take(30).filter_map(|step| step.cell(Column::Input));
        let inputs: Vec<_> =
            cells.filter(|input| !input.is_empty()).filter_map(|input| lexicon.tokens(input).ok()).collect();
        self.steps.len() > 2
            && is_consumed(&inputs)
            && (self.has_moves(lexicon) || (inputs.len() > 3 && self.has(Column::Action)))
    }

    /// The rows as the wanted kind of trace. A predictive parser is known by the nonterminal on its first stack.
    pub fn assembled(self, context: Context<'_>) -> Result<Find, Fault> {
        let lexicon = context.lexicon;
        let is_wanted_predictive = context.wanted.shape == Shape::LlTrace;
        let mut first = self
            .steps
            .iter()
            .take(2)
            .map_while(|step| lexicon.symbols(&stack(step)?).ok())
            .find(|symbols| !symbols.is_empty());
        first.take_if(|_| {
            self.steps
                .iter()
                .take(2)
                .any(|step| matches!(move_of(lexicon, step), Some(WrittenAction::Shift(_))))
        });
        let is_predictive =
            first.is_some_and(|symbols| symbols.contains(&lexicon.grammar().written_start().into()));
        let standing = match self.steps.len() {
            _ if is_predictive != is_wanted_predictive => Standing::Bare,
            2.. if self.has_moves(lexicon) => Standing::Plain,
            3.. if self.has(Column::Input) => Standing::Working,
            _ => Standing::Bare,
        };
        context.check_steps(self.steps.len(), self.steps[0].place)?;
        let has_input = self.has(Column::Input);
        let find = if is_wanted_predictive {
            predictive::trace(context, self.steps)
        } else {
            trace::trace(context, self.steps, Vec::new())?
        };
        // Any two columns of a table may pass for a stack and an action, but they do not follow from one another.
        let agreement = Agreement::of(lexicon.grammar(), &find.answer);
        let is_parse = has_input || (agreement.checks > 2 && agreement.holding * 3 > agreement.checks * 2);
        // Moves in words that had to be learnt show only now.
        let is_learnt = standing == Standing::Working && find.faults.is_empty() && !find.notes.is_empty();
        let standing = if is_learnt { Standing::Plain } else { standing };
        Ok(find.in_blocks(self.blocks).standing(if is_parse { standing } else { Standing::Bare }))
    }
}
