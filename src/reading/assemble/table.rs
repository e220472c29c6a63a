//! ACTION and GOTO tables.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::agreement::{best_offset, reductions};
use super::automaton::stray;
use crate::document::{Fault, Place};
use crate::grammar::{Lr0Accept, Symbol};
use crate::lr::StateId;
use crate::notation::{
    Answer, Column, Lexicon, RuleReference, StateNames, Unreadable, Verb, WrittenAction, WrittenActions,
    WrittenCell, WrittenRow, WrittenTable, excerpt,
};
use crate::reading::find::{Context, Find, OWN_NUMBERS};

#[derive(Clone, Debug, Default)]
pub(crate) struct RowText<'t> {
    pub name: Cow<'t, str>,
    pub place: Place,
    pub cells: Vec<CellText<'t>>,
}

#[derive(Clone, Debug)]
pub(crate) struct CellText<'t> {
    /// A column named `reduce`, `action` or `default` fills every terminal's.
    pub heading: Cow<'t, str>,
    pub text: Cow<'t, str>,
    pub place: Place,
}

pub(crate) fn table(
    context: Context<'_>,
    mut rows: Vec<RowText<'_>>,
    mut faults: Vec<Fault>,
) -> Result<Find, Fault> {
    let (lexicon, grammar) = (context.lexicon, context.lexicon.grammar());
    let place = rows.first().map(|row| row.place).unwrap_or_default();
    context.check_states(rows.len(), place)?;
    let (mut table, mut unread) = read(lexicon, &rows);
    let mut notes = if unread.is_empty() { Vec::new() } else { learn_spellings(lexicon, &table, &mut rows) };
    if !notes.is_empty() {
        (table, unread) = read(lexicon, &rows);
    }
    context.check_states(table.names.len(), place)?;
    if let Some(numbering) = &context.learnt.numbering {
        let own = reductions(grammar, &table, &|rule: RuleReference| numbering.get(&rule.number()?).copied());
        if own.checks > 0
            && own.holding >= best_offset(grammar, |usual| reductions(grammar, &table, usual)).holding
        {
            let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
            cells
                .flat_map(|cell| cell.actions.iter_mut().flatten())
                .for_each(|action| action.renumber(numbering));
            notes.push(OWN_NUMBERS.to_owned());
        }
    }
    faults.append(&mut unread);
    Ok(Find { notes, ..Find::new(Answer::Table(table), faults) })
}

fn read(lexicon: &Lexicon, rows: &[RowText<'_>]) -> (WrittenTable, Vec<Fault>) {
    let mut names = StateNames::default();
    let declared: Vec<StateId> =
        rows.iter().map(|row| names.declare(&lexicon.state_name(&row.name))).collect();
    let mut table = WrittenTable {
        rows: vec![WrittenRow::default(); names.len()],
        names,
        columns: Vec::new(),
        has_reduce_column: false,
    };
    let mut faults = Vec::new();
    for (row, state) in rows.iter().zip(declared) {
        if row.cells.len() > table.columns.len() {
            table.columns = row.cells.iter().filter_map(|cell| lexicon.named(&cell.heading)).collect();
        }
        let earlier = table.rows[state.index()].cells.len();
        row.cells.iter().for_each(|cell| read_cell(lexicon, &mut table, state, cell, &mut faults));
        let (earlier, own) = table.rows[state.index()].cells.split_at(earlier);
        let earlier: FxHashMap<Symbol, &str> =
            earlier.iter().map(|cell| (cell.symbol, cell.text.as_str())).collect();
        // Two rows of one name that fill the same cell may be a conflict, or a state with the wrong name.
        if own.iter().any(|cell| earlier.get(&cell.symbol).is_some_and(|&text| text != cell.text)) {
            let fix = "give each state a name of its own, and write a conflict in one cell, as `s3/r2`";
            faults.push(Fault::new(
                row.place,
                format!("two rows are named `{}`", table.names.name(state)),
                fix,
            ));
        }
    }
    table.rows.resize_with(table.names.len(), WrittenRow::default);
    (table, faults)
}

fn read_cell(
    lexicon: &Lexicon,
    table: &mut WrittenTable,
    state: StateId,
    cell: &CellText<'_>,
    faults: &mut Vec<Fault>,
) {
    let (grammar, CellText { heading, text, place }) = (lexicon.grammar(), cell);
    let symbol = lexicon.symbol(heading);
    let column = *symbol.as_ref().unwrap_or(&grammar.end_marker().into());
    let mut actions = lexicon.actions(text, Some(column), &mut table.names);
    if let Ok(actions) = &mut actions {
        // In the one ACTION column of an LR(0) table, `shift` leaves the state to the other columns.
        actions.retain(|action| {
            *action != WrittenAction::Error && (symbol.is_ok() || *action != WrittenAction::Shift(None))
        });
        if actions.is_empty() {
            return;
        }
    }
    let actions = actions.and_then(|actions| complete(actions, text)).map_err(Box::new);
    let row = &mut table.rows[state.index()];
    if let Err(unreadable) = symbol.as_ref().map_err(Clone::clone)
        && !is_every_terminal(lexicon, heading)
    {
        return row.strays.push(stray(lexicon, heading, text, unreadable, *place, faults));
    }
    if let Err(unreadable) = &actions {
        let cause =
            format!("row {}, column `{}`: {}", table.names.name(state), excerpt(heading), unreadable.cause);
        faults.push(Fault::new(*place, cause, &unreadable.fix));
    }
    let text = excerpt(text).into_owned();
    if let Ok(symbol) = symbol {
        return row.cells.push(WrittenCell { symbol, text, actions });
    }
    table.has_reduce_column = true;
    for symbol in grammar.terminals().map(Symbol::from) {
        let mut actions = actions.clone();
        let accepts = grammar.lr0_accept() == Lr0Accept::EveryColumn || symbol == column;
        actions
            .iter_mut()
            .for_each(|actions| actions.retain(|action| *action != WrittenAction::Accept || accepts));
        row.cells.push(WrittenCell { symbol, text: text.clone(), actions });
    }
}

/// An LR(0) table may give its reductions once, in a column of their own.
fn is_every_terminal(lexicon: &Lexicon, heading: &str) -> bool {
    let heading = heading.trim().to_lowercase();
    lexicon.words().verbs().any(|(verb, name)| verb == Verb::Reduce && name.len() > 2 && name == heading)
        || lexicon.words().column(&heading) == Some(Column::Action)
        || ["default", "$default", "any", "all", "*"].contains(&heading.as_str())
}

/// A table's shift must name its state, and its reduction the rule.
fn complete(actions: WrittenActions, text: &str) -> Result<WrittenActions, Unreadable> {
    if actions.iter().any(WrittenAction::is_vague) {
        let cause = format!("`{}` does not say which state or rule", excerpt(text));
        return Err(Unreadable::new(cause, "write a shift as `s3` and a reduction as `r2`"));
    }
    Ok(actions)
}

/// The word and the number of a cell such as `p3`.
pub(crate) fn word_and_number(text: &str) -> Option<(&str, &str)> {
    let (word, number) = text.trim().split_at(text.trim().find(|c: char| c.is_ascii_digit())?);
    let word = word.trim_end_matches([' ', '.', '_']);
    (word.chars().all(char::is_alphabetic) && !word.is_empty() && number.parse::<u32>().is_ok())
        .then_some((word, number))
}

/// Respells an unknown end marker, and an unknown word for shift or reduce, where the table has no known one.
fn learn_spellings(lexicon: &Lexicon, table: &WrittenTable, rows: &mut [RowText<'_>]) -> Vec<String> {
    let mut notes = Vec::new();
    let marker = lexicon.grammar().end_marker();
    let cells = || table.rows.iter().flat_map(|row| &row.cells);
    let labels: FxHashSet<&str> =
        table.rows.iter().flat_map(|row| &row.strays).map(|stray| stray.label.as_str()).collect();
    if let [label] = labels.into_iter().collect::<Vec<_>>()[..]
        && label.chars().count() == 1
        && !label.contains(char::is_alphanumeric)
        && cells().all(|cell| cell.symbol != marker.into())
    {
        let under = rows.iter_mut().flat_map(|row| &mut row.cells).filter(|cell| cell.heading == label);
        under.for_each(|cell| cell.heading = lexicon.grammar().name(marker).to_owned().into());
        notes.push(format!("`{label}` is the end marker."));
    }
    // A state is shifted to from one column only, whereas a rule is reduced by under several.
    let mut columns: FxHashMap<&str, FxHashMap<&str, FxHashSet<Symbol>>> = FxHashMap::default();
    for cell in cells().filter(|cell| cell.actions.is_err()) {
        if let Some((word, number)) = word_and_number(&cell.text) {
            columns.entry(word).or_default().entry(number).or_default().insert(cell.symbol);
        }
    }
    let mut words: Vec<_> = columns.into_iter().filter(|(_, numbers)| numbers.len() > 1).collect();
    words.sort_unstable_by_key(|&(word, _)| word);
    let known = || {
        cells().filter(|cell| cell.symbol.terminal().is_some()).flat_map(|cell| cell.actions.iter().flatten())
    };
    let (mut shifts, mut reduces) = (
        known().any(|action| action.target().is_some()),
        known().any(|action| matches!(action, WrittenAction::Reduce(_))),
    );
    for (word, numbers) in words {
        let is_shift = !shifts
            && numbers.iter().all(|(number, under)| {
                under.len() == 1 && !under.contains(&marker.into()) && table.names.find(number).is_some()
            });
        let (verb, is_known) = if is_shift { ("shift", &mut shifts) } else { ("reduce", &mut reduces) };
        if !std::mem::replace(is_known, true) {
            for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
                let respelled = |action: &str| match word_and_number(action) {
                    Some((own, number)) if own == word => format!("{verb} {number}"),
                    _ => action.to_owned(),
                };
                cell.text = cell.text.split('/').map(respelled).collect::<Vec<_>>().join("/").into();
            }
            notes.push(format!("`{word}` means {verb}."));
        }
    }
    notes
}
