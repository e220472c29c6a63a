//! The rows under one header of the grammar's symbols.

use rustc_hash::FxHashSet;

use crate::document::{Cell, Fault, Grid};
use crate::grammar::Symbol;
use crate::notation::{Lexicon, StateNames, WrittenAction, excerpt};
use crate::reading::assemble::table::word_and_number;
use crate::reading::page::text_at;
use crate::reading::prose::{is_formula, numbered_state};
use crate::reading::words::{NOTES, PARTS, STATE, is_one_of};

#[derive(Default)]
pub(super) struct Part {
    /// What each column is called. `None` is a column of states.
    pub headings: Vec<Option<String>>,
    pub rows: Vec<Row>,
    pub blocks: Vec<usize>,
    pub faults: Vec<Fault>,
    /// Cells that are actions fit for their column, and cells that are not.
    pub fitting: usize,
    pub unfitting: usize,
    /// Cells under a heading that shows the header to be cut wrongly: several words, or GOTO alone.
    pub strays: usize,
    pub reduces: bool,
}

pub(super) struct Row {
    pub state: Cell,
    /// Each under its heading.
    pub cells: Vec<(String, Cell)>,
}

fn names_symbol(lexicon: &Lexicon, text: &str) -> bool {
    !text.is_empty() && text.len() < 80 && lexicon.named(text).is_some()
}

/// The symbol that a cell of a header names, as written, with any ACTION or GOTO beside it gone.
fn heading(lexicon: &Lexicon, text: &str) -> Option<String> {
    let labelled = || {
        let rest = PARTS.iter().find_map(|label| {
            text.get(label.len()..).filter(|_| text[..label.len()].to_lowercase() == *label)
        })?;
        let bracketed =
            rest.trim().strip_prefix(['[', '(']).and_then(|inside| inside.strip_suffix([']', ')']));
        let names = [Some(rest), rest.trim_start().strip_prefix([':', '.', '_', '/', '-']), bracketed];
        names.into_iter().flatten().map(str::trim).find(|name| names_symbol(lexicon, name))
    };
    let label_last = || {
        let (name, label) = text.rsplit_once(' ')?;
        Some(name.trim())
            .filter(|name| is_one_of(label.trim_matches(['(', ')']), PARTS) && names_symbol(lexicon, name))
    };
    Some(text)
        .filter(|text| names_symbol(lexicon, text))
        .or_else(labelled)
        .or_else(label_last)
        .map(str::to_owned)
}

/// The symbol over each column, if most of the row's cells are different symbols.
pub(crate) fn header(lexicon: &Lexicon, row: &[Cell]) -> Option<Vec<Option<String>>> {
    let symbols: Vec<Option<String>> = row
        .iter()
        .map(|cell| heading(lexicon, &cell.text).filter(|_| !cell.is_repeat || row.len() > 2))
        .collect();
    let distinct = symbols.iter().flatten().collect::<FxHashSet<_>>().len();
    let filled = row.iter().zip(&symbols).filter(|(cell, _)| cell.is_filled());
    let others = filled.skip(1).filter(|(_, symbol)| symbol.is_none()).count();
    let is_alone =
        distinct == 1 && others == 0 && symbols.iter().flatten().count() == 1 && symbols[0].is_none();
    ((distinct > 1 && distinct >= others) || is_alone).then_some(symbols)
}

/// A part for each header in the grid.
pub(super) fn parts(lexicon: &Lexicon, grid: &Grid) -> Vec<Part> {
    let mut starts: Vec<usize> = Vec::new();
    for (index, row) in grid.rows.iter().enumerate() {
        let first = row.iter().find(|cell| cell.is_filled()).map_or("", |cell| &cell.text);
        let may_open = starts.last().is_none_or(|&last| {
            is_one_of(first, STATE)
                || (text_at(row, 0) == text_at(&grid.rows[last], 0) && numbered_state(first).is_none())
        });
        if may_open && header(lexicon, row).is_some() {
            starts.push(index);
        }
    }
    let part = |(index, &start): (usize, &usize)| {
        let rows = &grid.rows[start + 1..starts.get(index + 1).copied().unwrap_or(grid.rows.len())];
        let above = start.checked_sub(1).map_or(&[][..], |above| &grid.rows[above]);
        Part::under(lexicon, headings(lexicon, above, &grid.rows[start], rows), rows)
    };
    starts.iter().enumerate().map(part).collect()
}

fn headings(lexicon: &Lexicon, above: &[Cell], header: &[Cell], rows: &[Vec<Cell>]) -> Vec<Option<String>> {
    let name = |(column, cell): (usize, &Cell)| {
        let own = if cell.text.is_empty() { text_at(above, column) } else { &cell.text };
        heading(lexicon, own).or_else(|| (!is_one_of(own, STATE)).then(|| own.to_owned()))
    };
    let mut headings: Vec<Option<String>> = header.iter().enumerate().map(name).collect();
    if headings.iter().any(Option::is_none) {
        return headings;
    }
    let first = rows.iter().filter_map(|row| row.iter().position(Cell::is_filled)).min().unwrap_or(0);
    // The corner may be spelled like a symbol, as `S` and `#` are. If the symbol has no other column, the corner is missing.
    let symbol = |heading: &Option<String>| lexicon.named(heading.as_deref()?);
    let corner = headings.get(first).and_then(symbol);
    if corner.is_some() && headings.iter().filter(|heading| symbol(heading) == corner).count() == 1 {
        let is_full = |column: usize| {
            rows.iter().filter(|row| numbered_state(text_at(row, column)).is_some()).count() * 4
                > rows.len() * 3
        };
        match (0..headings.len()).find(|&column| symbol(&headings[column]).is_none() && is_full(column)) {
            Some(states) => headings[states] = None,
            None => headings.insert(first, None),
        }
    } else if let Some(heading) = headings.get_mut(first) {
        *heading = None;
    }
    headings
}

/// For each column, whether it stands beside the table: it holds no action, and has a word for its heading or lies
/// beyond an empty column.
fn asides(lexicon: &Lexicon, headings: &[Option<String>], rows: &[Vec<Cell>]) -> Vec<bool> {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(headings.len());
    let end = headings
        .iter()
        .rposition(|heading| heading.as_ref().is_some_and(|heading| names_symbol(lexicon, heading)));
    let is_empty = |&column: &usize| rows.iter().all(|row| text_at(row, column).is_empty());
    let gutter = (end.map_or(width, |end| end + 1)..width).find(is_empty).unwrap_or(width);
    let is_aside = |column: usize| {
        let heading = headings.get(column).and_then(Option::as_deref).unwrap_or_default();
        let is_action = |row: &Vec<Cell>| {
            lexicon
                .actions(text_at(row, column), None, &mut StateNames::default())
                .is_ok_and(|actions| !actions.is_empty())
        };
        let is_apart = column > gutter || (heading.len() > 3 && !is_formula(lexicon, heading));
        !names_symbol(lexicon, heading)
            && (is_one_of(heading, NOTES) || (is_apart && !rows.iter().any(is_action)))
    };
    (0..width).map(is_aside).collect()
}

impl Part {
    pub fn under(lexicon: &Lexicon, headings: Vec<Option<String>>, rows: &[Vec<Cell>]) -> Self {
        let mut part = Self::default();
        let asides = asides(lexicon, &headings, rows);
        let state_column = headings.iter().position(Option::is_none).unwrap_or(0);
        for row in rows {
            let state = row.get(state_column).filter(|cell| !cell.text.is_empty());
            let mut filled = row.iter().filter(|cell| cell.is_filled());
            let is_note = filled.clone().count() == 1
                && state.is_some_and(|cell| cell.text.contains(' ') && numbered_state(&cell.text).is_none());
            let is_label = filled.all(|cell| is_one_of(&cell.text, PARTS) || is_one_of(&cell.text, STATE));
            if is_label || is_note || row.iter().all(|cell| lexicon.is_nothing(&cell.text)) {
                continue;
            }
            // A row with no state goes on with the row above, as the second line of a conflict does.
            if let Some(state) = state.filter(|state| !state.is_repeat || part.rows.is_empty()) {
                let name = lexicon.fold(state.text.trim_end_matches([':', '.'])).into_owned();
                let runs_on = |(_, rest): (&str, &str)| {
                    rest.starts_with(' ') && rest.trim_start().starts_with(char::is_alphanumeric)
                };
                if numbered_state(&name).is_some_and(runs_on) {
                    let cause = format!("the row `{}` does not line up with the header", excerpt(&name));
                    let fix = "line each cell up under its symbol, or put `|` between the cells";
                    part.faults.push(Fault::new(state.place, cause, fix));
                    continue;
                }
                part.rows.push(Row { state: Cell { text: name, ..state.clone() }, cells: Vec::new() });
            }
            for (column, cell) in
                row.iter().enumerate().filter(|&(column, cell)| !cell.text.is_empty() && !asides[column])
            {
                match (headings.get(column).map(Option::as_deref), part.rows.last_mut()) {
                    (Some(None), _) => {}
                    (Some(Some(heading)), Some(row)) if !heading.is_empty() && !cell.is_astray => {
                        row.cells.push((heading.to_owned(), cell.clone()))
                    }
                    _ if cell.is_repeat || cell.text.starts_with(['←', '<', '/', '%']) => {}
                    _ => {
                        let cause = format!(
                            "`{}` does not stand under one symbol in the row of a state",
                            excerpt(&cell.text)
                        );
                        let fix =
                            "line it up under its symbol, and give every row as many cells as the header";
                        part.faults.push(Fault::new(cell.place, cause, fix));
                    }
                }
            }
        }
        part.headings = headings;
        part.count_actions(lexicon);
        part
    }

    pub fn count_actions(&mut self, lexicon: &Lexicon) {
        let mut names = StateNames::default();
        self.rows.iter().for_each(|row| _ = names.declare(&row.state.text));
        for (heading, cell) in self.rows.iter().flat_map(|row| &row.cells) {
            let column = lexicon.named(heading);
            self.strays +=
                usize::from(column.is_none() && (heading.contains(' ') || is_one_of(heading, &["goto"])));
            // The one ACTION column of an LR(0) table says only `shift`.
            let is_whole = |action: &WrittenAction| {
                !action.is_vague() || (column.is_none() && *action == WrittenAction::Shift(None))
            };
            let Some(actions) = lexicon
                .actions(&cell.text, column, &mut names)
                .ok()
                .filter(|actions| actions.iter().all(is_whole))
            else {
                // An unknown word with a number may yet turn out to mean shift or reduce.
                self.unfitting += usize::from(word_and_number(&cell.text).is_none());
                continue;
            };
            let reduces = actions
                .iter()
                .any(|action| matches!(action, WrittenAction::Reduce(_) | WrittenAction::Accept));
            let is_goto = matches!(column, Some(Symbol::Nonterminal(_)));
            self.reduces |= reduces;
            self.fitting += usize::from(if column.is_none() { reduces } else { !(reduces && is_goto) });
        }
    }

    /// Whether each row is a nonterminal's, as in an LL(1) table.
    pub fn is_predictive(&self, lexicon: &Lexicon) -> bool {
        let is_named = |row: &&Row| crate::reading::prose::is_nonterminal(lexicon, &row.state.text);
        self.rows.iter().filter(is_named).count() * 4 >= self.rows.len().max(1) * 3
    }
}
