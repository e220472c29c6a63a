//! Parsing tables: a grid whose header is the grammar's symbols, in one piece or several.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{runs, text_at, transposed};
use super::transitions::{named_state, numbered_state};
use super::words::{NOTES, PARTS, STATE, is_one_of};
use super::{Found, Layout, leaf};
use crate::document::{Block, Cell, Fault, Grid, Line, Node, Place};
use crate::grammar::Symbol;
use crate::notation::states::repeated_row;
use crate::notation::{StateNames, WrittenAction, excerpt};

/// The rows under one header.
#[derive(Default)]
pub(super) struct Part {
    place: Place,
    headings: Vec<String>,
    /// Each row's state, with its cells under their headings.
    pub rows: Vec<(Cell, Vec<(String, Cell)>)>,
    faults: Vec<Fault>,
    /// Cells that are actions fit for their column, and cells that are not.
    pub fitting: usize,
    pub unfitting: usize,
    /// Cells under a heading that shows the header to be cut wrongly: several words, or GOTO alone.
    strays: usize,
    reduces: bool,
}

impl Layout<'_> {
    pub(super) fn table(&mut self, blocks: &[Block]) -> Found {
        let mut parts = Vec::new();
        for (block, run) in runs(blocks) {
            if let Block::Grid(grid) = block {
                parts.extend(self.grid_parts(grid)?);
            } else {
                parts.extend(self.typed_parts(&run)?);
            }
        }
        self.is_blank = parts
            .iter()
            .any(|part| part.rows.iter().all(|(_, cells)| cells.is_empty()) && part.faults.is_empty());
        parts.retain(|part| part.fitting > 0 && part.fitting >= part.unfitting);
        if parts.is_empty() {
            parts.extend(self.entries(&self.lines(blocks)));
        }
        self.follow_numbering(blocks, &mut parts);
        self.merge(parts)
    }

    /// A grid that makes sense as it stands is taken so. Another may lie on its side, or have bars
    /// only between groups of columns.
    fn grid_parts(&self, grid: &Grid) -> Result<Vec<Part>, Fault> {
        let own = self.parts(grid);
        if own.iter().any(|part| part.fitting > 4 * part.strays && part.fitting >= part.unfitting) {
            return Ok(own);
        }
        let readings =
            [self.typed_parts(&grid.lines.iter().collect::<Vec<_>>())?, self.parts(&transposed(grid)), own];
        Ok(readings.into_iter().max_by_key(|parts| score(parts)).unwrap_or_default())
    }

    /// The symbol that a cell of a header names, as written, with any ACTION or GOTO before it gone.
    fn heading(&self, text: &str) -> Option<String> {
        let labelled = || {
            let rest = PARTS.iter().find_map(|label| {
                text.get(label.len()..).filter(|_| text[..label.len()].to_lowercase() == *label)
            })?;
            let bracketed =
                rest.trim().strip_prefix(['[', '(']).and_then(|inside| inside.strip_suffix([']', ')']));
            let names = [Some(rest), rest.trim_start().strip_prefix([':', '.', '_', '/', '-']), bracketed];
            names.into_iter().flatten().map(str::trim).find(|name| self.names_symbol(name))
        };
        let label_last = || {
            let (name, label) = text.rsplit_once(' ')?;
            Some(name.trim())
                .filter(|name| is_one_of(label.trim_matches(['(', ')']), PARTS) && self.names_symbol(name))
        };
        Some(text)
            .filter(|text| self.names_symbol(text))
            .or_else(labelled)
            .or_else(label_last)
            .map(str::to_owned)
    }

    fn names_symbol(&self, text: &str) -> bool {
        !text.is_empty() && text.len() < 80 && self.lexicon.symbol(text).is_ok()
    }

    /// The symbol over each column, if most of the row's cells are different symbols.
    pub(super) fn header(&self, row: &[Cell]) -> Option<Vec<Option<String>>> {
        let symbols: Vec<Option<String>> = row
            .iter()
            .map(|cell| self.heading(&cell.text).filter(|_| !cell.is_repeat || row.len() > 2))
            .collect();
        let distinct = symbols.iter().flatten().collect::<FxHashSet<_>>().len();
        let others = row
            .iter()
            .zip(&symbols)
            .filter(|(cell, _)| cell.is_filled())
            .skip(1)
            .filter(|(_, symbol)| symbol.is_none())
            .count();
        let is_alone =
            distinct == 1 && others == 0 && symbols.iter().flatten().count() == 1 && symbols[0].is_none();
        ((distinct > 1 && distinct >= others) || is_alone).then_some(symbols)
    }

    /// Tables among plain lines: a line of symbols, and the lines after it that open with a state.
    fn typed_parts(&self, lines: &[&Line]) -> Result<Vec<Part>, Fault> {
        let words = |line: &Line| -> Vec<Cell> {
            let words = line
                .raw
                .split(|c: char| c.is_whitespace() || ",;|│║&\"".contains(c))
                .filter(|word| !word.is_empty());
            // The corner may be empty, and ACTION or GOTO may stand before each symbol.
            let words = [""]
                .into_iter()
                .chain(words.filter(|word| !is_one_of(word, PARTS) && !is_one_of(word, STATE)));
            words.take(self.limits.sheet_columns).map(|word| Cell::new(word, line.place)).collect()
        };
        let is_row = |line: &&&Line| {
            let first = line
                .chunks(1)
                .into_iter()
                .map(|chunk| chunk.text)
                .find(|word| word.contains(char::is_alphanumeric));
            let first =
                self.lexicon.fold(&crate::document::plain(first.as_deref().unwrap_or_default())).into_owned();
            let first = first.trim_start_matches(['|', '│', '"', '(']);
            let is_letter = matches!(named_state(first).0.as_bytes(), [b'A'..=b'Z']) && !self.is_wordy(line);
            numbered_state(first).is_some()
                || is_letter
                || is_one_of(first, &STATE[..1]) && line.text.contains(|c: char| c.is_ascii_digit())
        };
        let (mut parts, mut rest) = (Vec::new(), lines);
        while let Some((first, below)) = rest.split_first() {
            let is_header = self.header(&words(first)).is_some()
                && crate::notation::item::find_arrow(&first.text).is_none();
            // One garbled row does not end the table if another row follows it.
            let is_inside = |index: usize| {
                is_row(&&below[index])
                    || (!below[index].after_gap
                        && below.get(index + 1).is_some_and(|next| !next.after_gap && is_row(&next))
                        && self.header(&words(below[index])).is_none())
            };
            let count =
                if is_header { (0..below.len()).take_while(|&index| is_inside(index)).count() } else { 0 };
            if count > 0 {
                let table = &rest[..=count];
                self.check_count(count, first.place)?;
                let has_tabs = table.iter().any(|line| line.raw.contains("\t\t"));
                let narrow: Vec<Line> =
                    table.iter().filter(|_| has_tabs).map(|line| line.with_narrow_tabs()).collect();
                let narrow = has_tabs.then(|| Grid::under_header(&narrow.iter().collect::<Vec<_>>(), 1));
                let grids = narrow
                    .into_iter()
                    .chain([1, 2].map(|gap| Grid::under_header(table, gap)))
                    .chain(self.delimited(table)?);
                parts.extend(
                    grids.map(|grid| self.parts(&grid)).max_by_key(|parts| score(parts)).unwrap_or_default(),
                );
            }
            rest = &below[count..];
        }
        Ok(parts)
    }

    fn is_wordy(&self, line: &Line) -> bool {
        self.foreign_words(&line.text).filter(|word| word.len() > 3).count() > 2
    }

    fn parts(&self, grid: &Grid) -> Vec<Part> {
        let mut starts: Vec<usize> = Vec::new();
        for (index, row) in grid.rows.iter().enumerate() {
            let corner = |row: &[Cell]| text_at(row, 0).to_owned();
            let first = row.iter().find(|cell| cell.is_filled()).map_or("", |cell| &cell.text);
            let may_open = starts.last().is_none_or(|&last| {
                is_one_of(first, STATE)
                    || (corner(row) == corner(&grid.rows[last]) && numbered_state(first).is_none())
            });
            if may_open && self.header(row).is_some() {
                starts.push(index);
            }
        }
        let part = |(index, &start): (usize, &usize)| {
            let end = starts.get(index + 1).copied().unwrap_or(grid.rows.len());
            let above = start.checked_sub(1).map_or(&[][..], |above| &grid.rows[above]);
            self.part(above, &grid.rows[start], &grid.rows[start + 1..end])
        };
        starts.iter().enumerate().map(part).collect()
    }

    /// What each column is called. `None` is a column of states.
    fn headings(&self, above: &[Cell], header: &[Cell], rows: &[Vec<Cell>]) -> Vec<Option<String>> {
        let name = |(column, cell): (usize, &Cell)| {
            let own = if cell.text.is_empty() { text_at(above, column) } else { &cell.text };
            self.heading(own).or_else(|| (!is_one_of(own, STATE)).then(|| own.to_owned()))
        };
        let mut headings: Vec<Option<String>> = header.iter().enumerate().map(name).collect();
        if headings.iter().all(Option::is_some) {
            let first = rows.iter().filter_map(|row| row.iter().position(Cell::is_filled)).min().unwrap_or(0);
            let corner = headings.get(first).cloned().flatten().unwrap_or_default();
            // The corner may be spelled like a symbol, as `S` and `#` are. If the symbol has no other column, the corner is missing.
            let symbol = |heading: &Option<String>| self.lexicon.symbol(heading.as_deref()?).ok();
            let own = self.lexicon.symbol(&corner).ok();
            if own.is_some() && headings.iter().filter(|heading| symbol(heading) == own).count() == 1 {
                let is_full = |column: usize| {
                    rows.iter().filter(|row| numbered_state(text_at(row, column)).is_some()).count() * 4
                        > rows.len() * 3
                };
                match (0..headings.len())
                    .find(|&column| symbol(&headings[column]).is_none() && is_full(column))
                {
                    Some(states) => headings[states] = None,
                    None => headings.insert(first, None),
                }
            } else if let Some(heading) = headings.get_mut(first) {
                *heading = None;
            }
        }
        headings
    }

    fn part(&self, above: &[Cell], header: &[Cell], rows: &[Vec<Cell>]) -> Part {
        let headings = self.headings(above, header, rows);
        let mut part = Part {
            place: header[0].place,
            headings: headings.iter().flatten().cloned().collect(),
            ..Part::default()
        };
        // A column of remarks has a word for its heading, and no action under it.
        let is_remarks = |(column, heading): (usize, &Option<String>)| {
            let is_action = |row: &Vec<Cell>| {
                self.lexicon
                    .actions(text_at(row, column), None, &mut StateNames::default())
                    .is_ok_and(|actions| !actions.is_empty())
            };
            heading.as_ref().is_some_and(|heading| {
                !self.names_symbol(heading)
                    && (is_one_of(heading, NOTES)
                        || (heading.len() > 3 && !self.is_formula(heading) && !rows.iter().any(is_action)))
            })
        };
        let remarks: Vec<bool> = headings.iter().enumerate().map(is_remarks).collect();
        let state_column = headings.iter().position(Option::is_none).unwrap_or(0);
        for row in rows {
            let state = row.get(state_column).filter(|cell| !cell.text.is_empty());
            let is_label = row
                .iter()
                .filter(|cell| cell.is_filled())
                .all(|cell| is_one_of(&cell.text, PARTS) || is_one_of(&cell.text, STATE));
            let is_note = row.iter().filter(|cell| cell.is_filled()).count() == 1
                && state.is_some_and(|cell| cell.text.contains(' ') && numbered_state(&cell.text).is_none());
            if is_label || is_note || row.iter().all(|cell| self.lexicon.is_nothing(&cell.text)) {
                continue;
            }
            // A row with no state goes on with the row above, as the second line of a conflict does.
            if let Some(state) = state {
                let name = self.lexicon.fold(state.text.trim_end_matches([':', '.'])).into_owned();
                if numbered_state(&name).is_some_and(|(_, rest)| {
                    rest.starts_with(' ') && rest.trim_start().starts_with(char::is_alphanumeric)
                }) {
                    let fix = "line each cell up under its symbol, or put `|` between the cells";
                    part.faults.push(Fault::new(
                        state.place,
                        format!("the row `{}` does not line up with the header", excerpt(&name)),
                        fix,
                    ));
                    continue;
                }
                part.rows.push((Cell { text: name, ..state.clone() }, Vec::new()));
            }
            for (column, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
                match (headings.get(column).map(Option::as_deref), part.rows.last_mut()) {
                    (Some(None), _) => {}
                    (Some(_), _) if remarks[column] => {}
                    (Some(Some(heading)), Some((_, cells))) if !heading.is_empty() && !cell.is_astray => {
                        cells.push((heading.to_owned(), cell.clone()))
                    }
                    _ if cell.is_repeat || cell.text.starts_with(['←', '<', '/', '%']) => {}
                    _ => {
                        let cause = format!(
                            "`{}` does not stand under one symbol in the row of a state",
                            excerpt(&cell.text)
                        );
                        part.faults.push(Fault::new(
                            cell.place,
                            cause,
                            "line it up under its symbol, and give every row as many cells as the header",
                        ));
                    }
                }
            }
        }
        self.count_actions(&mut part);
        part
    }

    pub(super) fn count_actions(&self, part: &mut Part) {
        let mut names = StateNames::default();
        part.rows.iter().for_each(|(state, _)| _ = names.declare(&state.text));
        for (heading, cell) in part.rows.iter().flat_map(|(_, cells)| cells) {
            let column = self.lexicon.symbol(heading).ok();
            part.strays +=
                usize::from(column.is_none() && (heading.contains(' ') || is_one_of(heading, &["goto"])));
            // The one ACTION column of an LR(0) table says only `shift`.
            let is_whole = |action: &WrittenAction| match action {
                WrittenAction::Shift(None) => column.is_none(),
                action => !matches!(action, WrittenAction::Reduce(None) | WrittenAction::Goto(None)),
            };
            let actions = self.lexicon.actions(&cell.text, column, &mut names).ok();
            let Some(actions) = actions.filter(|actions| actions.iter().all(is_whole)) else {
                part.unfitting += 1;
                continue;
            };
            let reduces = actions
                .iter()
                .any(|action| matches!(action, WrittenAction::Reduce(_) | WrittenAction::Accept));
            let fits = if column.is_none() {
                reduces
            } else {
                !(reduces && matches!(column, Some(Symbol::Nonterminal(_))))
            };
            part.reduces |= reduces;
            part.fitting += usize::from(fits);
        }
    }

    /// Parts that share no cell are one table, as ACTION and GOTO are. So is one that repeats another and adds to it.
    fn merge(&mut self, mut parts: Vec<Part>) -> Found {
        let has_terminals = |part: &Part| {
            let mut headings = part.rows.iter().flat_map(|(_, cells)| cells);
            headings.any(|(heading, _)| matches!(self.lexicon.symbol(heading), Ok(Symbol::Terminal(_))))
        };
        // An LL(1) table has a row for each nonterminal.
        let is_predictive = |part: &Part| part.rows.iter().all(|(state, _)| self.is_nonterminal(&state.text));
        if parts.iter().any(|part| !is_predictive(part)) {
            parts.retain(|part| !is_predictive(part) || !has_terminals(part));
        }
        // The automaton's own table of transitions has no reductions.
        if parts.iter().any(|part| part.reduces && has_terminals(part)) {
            let state = |part: &Part| {
                part.rows
                    .first()
                    .and_then(|(state, _)| numbered_state(&state.text))
                    .map(|(name, _)| name.replace(|c: char| !c.is_ascii_digit(), ""))
            };
            let start = parts.iter().find(|part| part.reduces).and_then(state);
            parts.retain(|part| part.reduces || !has_terminals(part) || state(part) != start);
        }
        let mut names = StateNames::default();
        let mut rows: Vec<(Place, Vec<(String, Node)>)> = Vec::new();
        let mut owners: FxHashMap<(usize, String), (usize, String)> = FxHashMap::default();
        let places: Vec<Place> = parts.iter().map(|part| part.place).collect();
        for (index, mut part) in parts.into_iter().enumerate() {
            self.faults.append(&mut part.faults);
            let (mut repeats, mut omitted) = (false, None);
            for (state, cells) in part.rows {
                let row =
                    if index == 0 { names.declare(&state.text) } else { names.refer(&state.text) }.index();
                self.check_count(names.len(), state.place)?;
                rows.resize_with(names.len(), || (state.place, Vec::new()));
                let is_again = |(heading, cell): &(String, Cell)| {
                    owners
                        .get(&(row, heading.clone()))
                        .is_some_and(|(owner, text)| *owner == index && *text != cell.text)
                };
                if !state.is_repeat && !part.headings.is_empty() && cells.iter().any(is_again) {
                    self.faults.push(repeated_row(&state.text, state.place));
                }
                let left_out = part
                    .headings
                    .iter()
                    .filter(|&heading| index > 0 && cells.iter().all(|(own, _)| own != heading));
                let mut earlier = left_out.filter_map(|heading| owners.get(&(row, heading.clone())));
                omitted = omitted.or(earlier.find(|(owner, _)| *owner != index).map(|(owner, _)| *owner));
                for (heading, cell) in cells {
                    match owners.entry((row, heading.clone())).or_insert((index, cell.text.clone())) {
                        (owner, _) if *owner == index => {
                            rows[row].1.push((heading, leaf(&cell.text, cell.place)))
                        }
                        (_, text) if *text == cell.text => repeats = true,
                        (owner, _) => return Err(self.two_candidates(places[*owner], places[index])),
                    }
                }
            }
            if let Some(owner) = omitted.filter(|_| repeats) {
                return Err(self.two_candidates(places[owner], places[index]));
            }
        }
        let row = |(index, (place, cells))| {
            (names.name(crate::lr::StateId::new(index)).to_owned(), Node::map::<String>(cells).at(place))
        };
        Ok((!rows.is_empty()).then(|| Node::map(rows.into_iter().enumerate().map(row))))
    }
}

/// How well a reading of a grid fits.
fn score(parts: &[Part]) -> isize {
    parts
        .iter()
        .map(|part| part.fitting as isize - 2 * (part.unfitting + part.strays + part.faults.len()) as isize)
        .sum()
}
