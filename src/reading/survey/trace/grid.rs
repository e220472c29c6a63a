//! A grid as the steps of a trace.

use super::columns::{Roles, is_spoken_action, named_column, roles_of};
use crate::document::{Cell, Grid};
use crate::notation::{Column, Lexicon, StateNames, WrittenAction, find_arrow};
use crate::reading::assemble::steps::StepText;
use crate::reading::find::Context;
use crate::reading::page::{text_at, transposed};
use crate::reading::prose::{is_formula, numbered_state};
use crate::reading::survey::table::header;

/// An action may hold a heading's word too, but then a stack or an input stands beside it.
pub(super) fn is_header(lexicon: &Lexicon, row: &[Cell]) -> bool {
    let is_heading =
        |cell: &Cell| named_column(lexicon, &cell.text).is_some() && !is_spoken_action(lexicon, &cell.text);
    let is_work = |cell: &Cell| {
        cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '$')
            || (cell.text.len() > 1 && lexicon.symbols(&cell.text).is_ok() && !is_heading(cell))
    };
    row.iter().any(is_heading) && !row.iter().any(is_work)
}

/// Whether a row is a header in words that are not known, or a title: nothing in it belongs in a step.
fn is_wordy(lexicon: &Lexicon, row: &[Cell]) -> bool {
    let is_words = |cell: &Cell| {
        !is_formula(lexicon, &lexicon.fold(&cell.text)) && !is_spoken_action(lexicon, &cell.text)
    };
    row.iter().filter(|cell| cell.is_filled() && cell.text != "#").all(is_words)
}

/// A trace with a step in each column has its headings down the left side.
pub(super) fn steps_across(context: Context<'_>, grid: &Grid) -> Option<(Vec<StepText>, Roles)> {
    let mut headings = grid.rows.iter().filter_map(|row| context.lexicon.words().column(text_at(row, 0)));
    let is_sideways = grid.rows.len() <= Column::ALL.len()
        && headings.any(|heading| matches!(heading, Column::Input | Column::Action));
    is_sideways.then(|| steps_in(context, &transposed(grid)))?
}

pub(super) fn steps_in(context: Context<'_>, grid: &Grid) -> Option<(Vec<StepText>, Roles)> {
    let lexicon = context.lexicon;
    let top = grid.rows.iter().take_while(|row| is_header(lexicon, row) || is_wordy(lexicon, row)).count();
    let named = |row: &&Vec<Cell>| {
        row.iter().filter(|cell| cell.is_filled() && named_column(lexicon, &cell.text).is_some()).count()
    };
    let headings = grid.rows[..top].iter().max_by_key(named).map_or(&[][..], Vec::as_slice);
    // A header comes again after a page break, and a note may close the grid.
    let is_step = |row: &&Vec<Cell>| {
        !is_header(lexicon, row)
            && (row.iter().filter(|cell| cell.is_filled()).count() > 1 || !is_wordy(lexicon, row))
    };
    let rows: Vec<Vec<Cell>> = grid.rows[top..]
        .iter()
        .filter(is_step)
        .take(context.limits.trace_steps.saturating_add(1))
        .cloned()
        .collect();
    let roles = roles_of(lexicon, headings, &rows);
    let is_table = || {
        grid.rows.iter().take(2).any(|row| {
            header(lexicon, row).is_some_and(|symbols| symbols.iter().flatten().count() > 2)
                && (!roles.has(Column::Word) || !row[0].is_filled())
                && !row.iter().any(|cell| is_spoken_action(lexicon, &cell.text))
        })
    };
    (roles.is_trace() && !is_table()).then(|| (steps(lexicon, &rows, &roles), roles))
}

fn steps(lexicon: &Lexicon, rows: &[Vec<Cell>], roles: &Roles) -> Vec<StepText> {
    let step = |row: &Vec<Cell>| {
        let cell = |&(index, column): &(usize, Column)| match column {
            Column::Action => (column, detailed(lexicon, text_at(row, index), row, &roles.details)),
            Column::Stack => (column, unpaired(lexicon, text_at(row, index))),
            _ => (column, text_at(row, index).to_owned()),
        };
        StepText { place: row[0].place, cells: roles.columns.iter().map(cell).collect(), uncut: None }
    };
    let mut steps: Vec<StepText> = rows.iter().map(step).collect();
    let mostly = |steps: &[StepText], holds: &dyn Fn(&StepText) -> Option<bool>| {
        steps.iter().filter(|step| holds(step) == Some(true)).count() * 2 > steps.len()
    };
    // Beside a column for the next token, the input may be only what comes after that token.
    if mostly(&steps, &|step| Some(!step.cell(Column::Input)?.starts_with(step.cell(Column::Word)?))) {
        for step in &mut steps {
            let input =
                [Column::Word, Column::Input].map(|column| step.cell(column).unwrap_or_default()).join(" ");
            step.set(Column::Input, input);
        }
    }
    // One column may hold both the stack and the input, as in `B a # b $`.
    let halves = |step: &StepText| {
        lexicon.divide(&lexicon.fold(step.cell(Column::Stack)?)).ok().filter(|cells| cells.len() == 2)
    };
    if !roles.has(Column::Input)
        && mostly(&steps, &|step| Some(halves(step)?.iter().all(|(_, text)| !text.is_empty())))
    {
        for step in &mut steps {
            halves(step).into_iter().flatten().for_each(|(column, text)| step.set(column, text));
        }
    }
    steps
}

/// A stack of pairs, `(0)(a,2)`, as the interleaved `0 a 2`.
fn unpaired(lexicon: &Lexicon, stack: &str) -> String {
    let is_pairing = |c: char| "(),<>⟨⟩".contains(c);
    let is_paired = stack.contains(',')
        && stack.ends_with([')', '>', '⟩'])
        && !stack.chars().any(|c| is_pairing(c) && lexicon.uses(c));
    if is_paired { stack.replace(is_pairing, " ") } else { stack.to_owned() }
}

/// An action with the rule and the goto that further columns give for it.
fn detailed(lexicon: &Lexicon, action: &str, row: &[Cell], details: &[usize]) -> String {
    let mut text = action.to_owned();
    for detail in details.iter().map(|&column| text_at(row, column)).filter(|detail| !detail.is_empty()) {
        let actions = lexicon.actions(&text, None, &mut StateNames::default());
        let is_state = numbered_state(detail).is_some_and(|(_, rest)| rest.is_empty());
        match actions.as_deref() {
            Ok([]) if is_state => text = format!("goto {detail}"),
            Ok([]) if find_arrow(detail).is_some() => text = detail.to_owned(),
            Ok([WrittenAction::Reduce(None)]) if find_arrow(detail).is_some() => {
                text = format!("reduce {detail}")
            }
            Ok([WrittenAction::Reduce(Some(_))]) if is_state => text = format!("{text}, goto {detail}"),
            _ => {}
        }
    }
    text
}
