//! Parsing tables: grids whose header is the grammar's symbols, in one part or several.

mod entries;
mod grids;
mod part;
pub(super) mod predictive;

use rustc_hash::FxHashMap;

use part::Part;
pub(super) use part::header;

use crate::document::Fault;
use crate::notation::StateNames;
use crate::reading::assemble::table::{CellText, RowText, table};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, is_close, texts};
use crate::reading::prose::numbered_state;

/// The parts of one table.
#[derive(Default)]
struct Whole {
    names: StateNames,
    /// The text of each filled cell, by its state and its heading.
    cells: FxHashMap<(usize, String), String>,
    rows: Vec<RowText<'static>>,
    blocks: Vec<usize>,
    faults: Vec<Fault>,
    reduces: bool,
}

pub(super) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let lexicon = context.lexicon;
    let score =
        |part: &Part| part.fitting as isize - 2 * (part.unfitting + part.strays + part.faults.len()) as isize;
    let mut parts = grids::all_parts(context, pieces, &score)?;
    // States may be lettered as nonterminals are, but then some cell shifts to one.
    let is_lettered =
        |part: &Part| part.rows.iter().flat_map(|row| &row.cells).any(|(_, cell)| cell.text.starts_with('s'));
    parts.retain(|part| {
        part.fitting > 0
            && part.fitting >= part.unfitting
            && (!part.is_predictive(lexicon) || is_lettered(part))
    });
    if parts.is_empty() {
        parts.extend(entries::entries(lexicon, &texts(lexicon, pieces)));
    }
    let mut wholes: Vec<Whole> = Vec::new();
    for part in parts {
        let mut whole = wholes.pop_if(|whole| whole.admits(&part)).unwrap_or_default();
        whole.add(part);
        wholes.push(whole);
    }
    let assembled = |whole: Whole| {
        // The automaton's own table of transitions has no reductions, and an excerpt has few rows.
        let standing =
            if whole.reduces && whole.rows.len() > 2 { Standing::Plain } else { Standing::Working };
        Ok(table(context, whole.rows, whole.faults)?.in_blocks(whole.blocks).standing(standing))
    };
    wholes.into_iter().map(assembled).collect()
}

impl Whole {
    /// Parts that share no cell are one table, as ACTION and GOTO are, and a part may repeat the row that another ended
    /// in. One that says more of the same cells, or names its rows in another way, is another table.
    fn admits(&self, part: &Part) -> bool {
        let shared = |row: &&part::Row| {
            let state = self.names.find(&row.state.text);
            state.is_some_and(|state| {
                part.headings
                    .iter()
                    .flatten()
                    .any(|heading| self.cells.contains_key(&(state.index(), heading.clone())))
            })
        };
        let is_same = |row: &part::Row| {
            let cell = |heading: &String| {
                self.cells.get(&(self.names.find(&row.state.text)?.index(), heading.clone()))
            };
            row.cells.iter().all(|(heading, own)| cell(heading) == Some(&own.text))
        };
        let is_numbered = |name: &str| numbered_state(name).is_some();
        let is_named_alike = self
            .rows
            .first()
            .zip(part.rows.first())
            .is_none_or(|(own, other)| is_numbered(&own.name) == is_numbered(&other.state.text));
        match part.rows.iter().filter(shared).collect::<Vec<_>>()[..] {
            [] => {
                is_named_alike
                    && self
                        .blocks
                        .last()
                        .zip(part.blocks.first())
                        .is_none_or(|(&last, &first)| is_close(last, first))
            }
            [row] => is_same(row) && self.rows.len() > 2,
            _ => false,
        }
    }

    fn add(&mut self, part: Part) {
        let is_first = self.rows.is_empty();
        let mut added = Vec::new();
        for row in part.rows {
            let state = if is_first {
                self.names.declare(&row.state.text)
            } else {
                self.names.refer(&row.state.text)
            };
            let is_new =
                |(heading, _): &(String, _)| !self.cells.contains_key(&(state.index(), heading.clone()));
            let cells: Vec<_> = row.cells.into_iter().filter(is_new).collect();
            added.extend(
                cells.iter().map(|(heading, cell)| ((state.index(), heading.clone()), cell.text.clone())),
            );
            let cells = cells.into_iter().map(|(heading, cell)| CellText {
                heading: heading.into(),
                text: cell.text.into(),
                place: cell.place,
            });
            // Entries that are written one by one may name a cell twice, and so give its conflict.
            match self.rows.get_mut(state.index()).filter(|_| part.headings.is_empty() || !is_first) {
                Some(earlier) if earlier.name == self.names.name(state) => earlier.cells.extend(cells),
                _ => self.rows.push(RowText {
                    name: self.names.name(state).to_owned().into(),
                    place: row.state.place,
                    cells: cells.collect(),
                }),
            }
        }
        self.cells.extend(added);
        self.blocks.extend(part.blocks);
        self.faults.extend(part.faults);
        self.reduces |= part.reduces;
    }
}
