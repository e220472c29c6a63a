//! Item sets that stand side by side, in grids or in diagrams, as the lines and equations of one listing.

use rustc_hash::FxHashSet;

use super::equations::{Equation, FORM};
use super::transitions::{Scanner, Term};
use crate::document::{Cell, Graph, Grid, Line, Vertex, plain};
use crate::notation::{Lexicon, find_arrow};
use crate::reading::page::{Piece, Text};
use crate::reading::prose::{has_dot, numbered_state, word_count};
use crate::reading::survey::phrases::{
    Phrase, is_broken_item, is_sentence, item_starts, phrases, set_in_sentence,
};
use crate::reading::survey::table::header;

/// Items in a sentence are only mentioned, unless they are a set in braces.
pub(super) fn item_phrases<'t>(lexicon: &Lexicon, line: &'t str) -> Vec<Phrase<'t>> {
    let phrases = phrases(lexicon, line, FORM);
    match phrases[..] {
        [_] if is_broken_item(lexicon, line) => vec![Phrase::Text(""), Phrase::Item(line.to_owned())],
        [_] => phrases,
        _ if is_sentence(lexicon, &phrases) => set_in_sentence(&phrases).unwrap_or_default(),
        [Phrase::Text(lead), ..] if !lead.contains(['=', ':']) && word_count(lexicon, lead) > 3 => {
            set_in_sentence(&phrases).unwrap_or(phrases)
        }
        _ => phrases,
    }
}

/// Item sets may stand side by side, as textbooks print them.
pub(super) fn from_lines(lexicon: &Lexicon, run: &[Piece<'_>]) -> Vec<Text> {
    let lines: Vec<(&Piece<'_>, &Line)> =
        run.iter().filter_map(|piece| Some((piece, piece.block.as_line()?))).collect();
    let is_heading = |text: &str| {
        numbered_state(&lexicon.fold(text)).is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
    };
    let starts = |line: &Line| -> Vec<usize> {
        line.chunks(2).iter().filter(|chunk| is_heading(&chunk.text)).map(|chunk| chunk.start).collect()
    };
    let headings: Vec<Vec<usize>> = lines.iter().map(|(_, line)| starts(line)).collect();
    let mut margins = headings.iter().max_by_key(|starts| starts.len()).cloned().unwrap_or_default();
    if !(2..=8).contains(&margins.len()) {
        return lines.iter().map(|(piece, line)| piece.line(lexicon, line)).collect();
    }
    // Typed columns wander, so each starts at the leftmost of its headings.
    let usual = margins.clone();
    for &start in headings.iter().flatten() {
        let column = (0..usual.len()).min_by_key(|&column| usual[column].abs_diff(start)).unwrap_or(0);
        margins[column] = margins[column].min(start);
    }
    let part = |column: usize, (piece, line): &(&Piece<'_>, &Line)| {
        let chunks = line.chunks(2).into_iter();
        let own = chunks.filter(|chunk| {
            margins.partition_point(|&margin| margin <= chunk.start + 1).saturating_sub(1) == column
        });
        piece.text(lexicon, &plain(&own.map(|chunk| chunk.text).collect::<Vec<_>>().join("  ")), line.place)
    };
    (0..margins.len())
        .flat_map(|column| lines.iter().map(move |line| (column, line)))
        .map(|(column, line)| part(column, line))
        .collect()
}

/// The lines of a listing, and the edges that stand in cells under a symbol.
pub(super) fn from_grid(lexicon: &Lexicon, piece: &Piece<'_>, grid: &Grid) -> (Vec<Text>, Vec<Equation>) {
    let grid = with_whole_items(grid);
    let has_items = |cell: &Cell| {
        has_dot(&cell.text) && !item_starts(lexicon, &lexicon.fold(&cell.text), FORM).is_empty()
    };
    let (mut lines, mut edges) = (Vec::new(), Vec::new());
    // An item with one lookahead beside it is no header.
    let tops = grid.rows.iter().take(3).take_while(|row| !row.iter().any(has_items));
    if let Some((top, symbols)) =
        tops.enumerate().find_map(|(index, row)| Some((index, header(lexicon, row)?)))
    {
        for row in &grid.rows[top + 1..] {
            let Some(first) = row.iter().position(Cell::is_filled) else { continue };
            let (from, mut listed) = (lexicon.fold(&row[first].text), Vec::new());
            for (column, cell) in row.iter().enumerate() {
                let text = piece.text(lexicon, &cell.text, cell.place);
                match symbols.get(column).and_then(Option::as_ref).filter(|_| column > first) {
                    Some(symbol) => {
                        edges.extend(targets(&text.text).map(|to| Equation::edge(&from, symbol, to, &text)))
                    }
                    None => listed.push(cell.clone()),
                }
            }
            lines.extend(
                piece
                    .rows(lexicon, Some(&listed[..]).filter(|cells| cells.iter().any(has_items)).into_iter()),
            );
        }
        return (lines, edges);
    }
    // Where several columns hold both names and items, each of them starts a listing of its own.
    let is_heading = |cell: &Cell| {
        cell.is_filled()
            && numbered_state(&lexicon.fold(&cell.text))
                .is_some_and(|(name, _)| name.starts_with(char::is_alphabetic))
    };
    let margins: Vec<usize> = (0..grid.width())
        .filter(|&column| grid.rows.iter().any(|row| row.get(column).is_some_and(is_heading)))
        .collect();
    let part = |row: &[Cell], index: usize| {
        let start = if index == 0 { 0 } else { margins[index] };
        start.min(row.len())..margins.get(index + 1).map_or(row.len(), |&end| end.min(row.len()))
    };
    if margins.len() > 1
        && (0..margins.len())
            .all(|index| grid.rows.iter().any(|row| row[part(row, index)].iter().any(has_items)))
    {
        let listing = |index: usize| piece.rows(lexicon, grid.rows.iter().map(|row| &row[part(row, index)]));
        return ((0..margins.len()).flat_map(listing).collect(), edges);
    }
    lines = piece.rows(lexicon, grid.rows.iter().map(Vec::as_slice));
    let scanner = Scanner { lexicon, names: None };
    let is_edge =
        |line: &&Text| matches!(scanner.terms(&line.text)[..], [Term::Edge { .. } | Term::Goto(..), ..]);
    let is_listing =
        grid.rows.iter().flatten().any(has_items) || lines.iter().filter(is_edge).count() + 1 >= lines.len();
    (if is_listing { lines } else { Vec::new() }, edges)
}

/// The states that a cell of a transition table, or of a parsing table, leads to.
fn targets(cell: &str) -> impl Iterator<Item = &str> {
    let parts =
        cell.split(['/', ',', '\n']).map(str::trim).map(|part| part.strip_prefix('g').unwrap_or(part));
    parts.filter(|part| numbered_state(part).is_some() || matches!(part.as_bytes(), [b'A'..=b'Z']))
}

/// The grid with each item in one cell. LaTeX lines items up by cutting them before the arrow, or around it.
fn with_whole_items(grid: &Grid) -> Grid {
    let mut rows = grid.rows.clone();
    for row in &mut rows {
        for column in 1..row.len() {
            let Some((0, end)) = find_arrow(&row[column].text) else { continue };
            let last = if end == row[column].text.len() { (column + 1).min(row.len() - 1) } else { column };
            if has_dot(&row[last].text) {
                for part in column..=last {
                    let text = std::mem::take(&mut row[part].text);
                    row[column - 1].text.extend([" ", &text]);
                }
            }
        }
    }
    Grid { rows, lines: Vec::new() }
}

/// A set for each vertex and an equation for each edge.
pub(super) fn from_graph(lexicon: &Lexicon, piece: &Piece<'_>, graph: &Graph) -> Vec<Equation> {
    let mut sets: Vec<Equation> = Vec::new();
    for vertex in &graph.vertices {
        let label = piece.text(lexicon, &vertex.label, vertex.place);
        let mut set = Equation::at(&label);
        for phrase in label.text.lines().flat_map(|line| item_phrases(lexicon, line.trim())) {
            match phrase {
                Phrase::Item(item) => set.items.push((vertex.place, item)),
                Phrase::Text(text) if set.name.is_none() => {
                    let name = numbered_state(text.trim())
                        .filter(|(_, rest)| set.items.is_empty() || rest.is_empty());
                    set.name = name.map(|(name, _)| name.to_owned());
                }
                Phrase::Text(_) => {}
            }
        }
        sets.push(set);
    }
    // Where each item is numbered, the number is no name.
    let mut seen = FxHashSet::default();
    let are_distinct = sets.iter().filter_map(|set| set.name.as_ref()).all(|name| seen.insert(name.clone()));
    let name = |(set, vertex): (&Equation, &Vertex)| {
        set.name.clone().filter(|_| are_distinct).unwrap_or_else(|| vertex.id.replace('#', "box "))
    };
    let names: Vec<String> = sets.iter().zip(&graph.vertices).map(name).collect();
    // A point marks the start, and a word such as "accept" the end: neither is a state.
    let has_sets = sets.iter().any(|set| !set.items.is_empty());
    let is_state = |index: usize| match has_sets {
        true => !sets[index].items.is_empty() || numbered_state(&names[index]).is_some(),
        false => !["acc", "accept"].iter().any(|word| names[index].eq_ignore_ascii_case(word)),
    };
    let edges = graph.edges.iter().filter(|edge| {
        is_state(edge.from)
            && is_state(edge.to)
            && !(edge.label.is_empty() && sets[edge.from].items.is_empty())
    });
    let edges: Vec<Equation> = edges
        .map(|edge| {
            Equation::edge(
                &names[edge.from],
                &edge.label,
                &names[edge.to],
                &piece.text(lexicon, "", edge.place),
            )
        })
        .collect();
    sets.into_iter().zip(names).map(|(set, name)| Equation { name: Some(name), ..set }).chain(edges).collect()
}
