//! A grid with a row for each nonterminal, and a column for FIRST or FOLLOW.

use super::definition::{Definition, listed_names, words};
use super::equations::call;
use crate::document::{Cell, Grid};
use crate::grammar::Symbol;
use crate::notation::{Shape, print};
use crate::reading::find::Context;
use crate::reading::page::{Piece, text_at};
use crate::reading::words::{NULLABLE, YES, is_one_of, mentions};

/// The column under FIRST or FOLLOW, if the grid has either. It is empty if the grid has only the other.
pub(super) fn column(context: Context<'_>, piece: &Piece<'_>, grid: &Grid) -> Option<Vec<Definition>> {
    let (lexicon, (own, other)) = (context.lexicon, words(context));
    let under = |row: &[Cell], words| {
        let calls = row.iter().filter(|cell| call(lexicon, &cell.text, words).is_some()).count();
        row.iter()
            .position(|cell| mentions(&cell.text, words) && !cell.text.contains(['=', '+']) && calls < 2)
    };
    let top = grid
        .rows
        .iter()
        .take(3)
        .position(|row| under(row, own).or(under(row, other)).is_some_and(|column| column > 0))?;
    let names = |cell: &Cell| -> Option<Vec<Vec<Symbol>>> {
        let (others, last) = listed_names(lexicon, &cell.text);
        let last = lexicon
            .symbols(last)
            .ok()
            .filter(|of| matches!(of[..], [Symbol::Nonterminal(_)]) || context.wanted.about.contains(of))?;
        Some(others.into_iter().map(|name| vec![name]).chain([last]).collect())
    };
    let rows: Vec<_> = grid.rows[top + 1..]
        .iter()
        .filter_map(|row| Some((row.iter().take(2).find_map(names)?, row)))
        .collect();
    // Another grammar's grid may share a name or two with this one.
    let unknown = grid.rows[top + 1..].iter().filter(|row| {
        text_at(row, 0).starts_with(char::is_uppercase) && lexicon.symbols(text_at(row, 0)).is_err()
    });
    let is_foreign = unknown.clone().count() > rows.len();
    // Some books keep ε out of FIRST, and give it a column of its own.
    let nullable = under(&grid.rows[top], NULLABLE)
        .filter(|_| context.wanted.shape == Shape::First && lexicon.grammar().first_epsilon());
    let column = under(&grid.rows[top], own)
        .filter(|&column| rows.iter().any(|(_, row)| !text_at(row, column).is_empty()))
        .filter(|_| !is_foreign);
    let mut definitions = Vec::new();
    for ((names, row), column) in rows.iter().zip(column.into_iter().cycle()) {
        let line = piece.text(lexicon, &text_at(row, column).replace('\n', " "), row[0].place);
        let members = match nullable.is_some_and(|nullable| is_one_of(text_at(row, nullable), YES)) {
            true if lexicon.is_nothing(&line.text) => print::EPSILON.to_owned(),
            true => format!("{} ∪ {}", line.text, print::EPSILON),
            false => line.text.clone(),
        };
        definitions.extend(names.iter().map(|of| Definition::new(&line, of.clone(), Some(members.clone()))));
    }
    // A row whose name is not known may be that of any set that has none.
    if let Some(row) = unknown.take(usize::from(column.is_some())).last() {
        let line = piece.text(lexicon, "", row[0].place);
        let lacking =
            context.wanted.about.iter().filter(|of| rows.iter().all(|(names, _)| !names.contains(of)));
        definitions.extend(lacking.map(|of| Definition::new(&line, of.clone(), None)));
    }
    (!rows.is_empty()).then_some(definitions)
}
