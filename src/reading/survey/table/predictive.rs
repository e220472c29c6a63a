//! LL(1) tables: a row for each nonterminal, or entries such as `M[A, x] = A -> x y`.

use rustc_hash::FxHashSet;

use super::grids::all_parts;
use super::part::Part;
use crate::document::Fault;
use crate::notation::{Answer, Lexicon, find_arrow};
use crate::reading::assemble::predictive::{self, CellText};
use crate::reading::find::{Context, Find};
use crate::reading::page::{Piece, clusters, is_close, texts};
use crate::reading::prose::is_nonterminal;
use crate::reading::words::word_starts;

fn cells(part: &Part) -> impl Iterator<Item = CellText<'_>> {
    part.rows.iter().flat_map(|row| {
        row.cells.iter().map(|(heading, cell)| {
            (row.state.text.as_str(), heading.as_str(), cell.text.as_str(), cell.place)
        })
    })
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let lexicon = context.lexicon;
    let score = |part: &Part| {
        let find = predictive::table(context, cells(part).filter(|_| part.is_predictive(lexicon)));
        let count = if let Answer::LlTable(table) = &find.answer { table.cells.len() } else { 0 };
        count as isize - 2 * (find.faults.len() + part.faults.len()) as isize
    };
    let mut parts = all_parts(context, pieces, &score)?;
    let has_terminals =
        |part: &Part| cells(part).any(|(_, heading, ..)| predictive::column(lexicon, heading).is_ok());
    parts.retain(|part| part.is_predictive(lexicon) && has_terminals(part));
    // A large table is cut into parts that have the same rows or the same columns, and share no cell.
    let (mut wholes, mut filled): (Vec<Vec<&Part>>, FxHashSet<(&str, &str)>) = Default::default();
    for part in &parts {
        let above = wholes.last().and_then(|whole| whole.last());
        let goes_on = above.is_some_and(|above| {
            let is_alike = above.headings == part.headings
                || above
                    .rows
                    .iter()
                    .map(|row| &row.state.text)
                    .eq(part.rows.iter().map(|row| &row.state.text));
            is_alike && is_close(above.blocks[above.blocks.len() - 1], part.blocks[0])
        });
        if !goes_on || cells(part).any(|(row, column, ..)| filled.contains(&(row, column))) {
            wholes.push(Vec::new());
            filled.clear();
        }
        filled.extend(cells(part).map(|(row, column, ..)| (row, column)));
        wholes.last_mut().into_iter().for_each(|whole| whole.push(part));
    }
    let assembled = |parts: Vec<&Part>| {
        let mut find = predictive::table(context, parts.iter().flat_map(|part| cells(part)));
        find.faults.extend(parts.iter().flat_map(|part| part.faults.iter().cloned()));
        find.in_blocks(parts.iter().flat_map(|part| part.blocks.iter().copied()))
    };
    let mut finds: Vec<Find> = wholes.into_iter().map(assembled).collect();
    let lines = texts(lexicon, pieces);
    let entries: Vec<_> = lines.iter().filter_map(|line| Some((line, entry(lexicon, &line.text)?))).collect();
    for cluster in clusters(&entries).filter(|_| parts.is_empty()) {
        let cells = cluster.iter().map(|&(line, (row, column, text))| (row, column, text, line.place));
        finds.push(predictive::table(context, cells).in_blocks(cluster.iter().map(|(line, _)| line.block)));
    }
    Ok(finds)
}

fn entry<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(&'t str, &'t str, &'t str)> {
    let (row, column, rest) = cells_named(lexicon, text).next()?;
    let rule = rest.trim_start().strip_prefix(['=', ':'])?.trim();
    let rule = rule.strip_prefix('{').and_then(|rule| rule.strip_suffix('}')).unwrap_or(rule);
    (find_arrow(rule).is_some() || rule.len() < 40).then_some((row, column, rule))
}

/// The row and the column of each `[A, x]` or `(A, x)` in `text`, and the text after it.
pub(crate) fn cells_named<'t>(
    lexicon: &Lexicon,
    text: &'t str,
) -> impl Iterator<Item = (&'t str, &'t str, &'t str)> {
    word_starts(text).take(400).filter_map(|start| {
        let inside = start.strip_prefix(['[', '(']).or_else(|| {
            start.get(1..)?.strip_prefix(['[', '(']).filter(|_| start.starts_with(char::is_alphabetic))
        })?;
        let (row, rest) = inside.split_once(',').filter(|(row, _)| is_nonterminal(lexicon, row))?;
        let rest = rest.trim_start();
        let mut ends = lexicon.symbols_at(rest).into_iter().map(|(_, after)| after);
        ends.find_map(|after| {
            Some((
                row.trim(),
                &rest[..rest.len() - after.len()],
                after.trim_start().strip_prefix([']', ')'])?,
            ))
        })
    })
}
