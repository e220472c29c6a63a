//! Where a table's grid is, and how it is cut: as it stands, on its side, or out of plain lines.

use super::part::{Part, header, parts};
use crate::document::{Block, Cell, Fault, Grid, Line, plain};
use crate::notation::{Lexicon, find_arrow};
use crate::reading::find::Context;
use crate::reading::page::{Piece, delimited, runs, transposed};
use crate::reading::prose::{foreign_words, is_nonterminal, named_state, numbered_state};
use crate::reading::words::{PARTS, STATE, is_one_of};

/// How well one way of cutting a grid fits.
pub(super) type Score<'a> = &'a dyn Fn(&Part) -> isize;

/// Every part on the page, each in its best cut.
pub(super) fn all_parts(
    context: Context<'_>,
    pieces: &[Piece<'_>],
    score: Score<'_>,
) -> Result<Vec<Part>, Fault> {
    let lexicon = context.lexicon;
    let mut found: Vec<Part> = Vec::new();
    for run in runs(pieces) {
        let Block::Grid(grid) = run[0].block else {
            let lines: Vec<(usize, &Line)> =
                run.iter().filter_map(|piece| Some((piece.index, piece.block.as_line()?))).collect();
            found.extend(typed_parts(context, &lines, score)?);
            continue;
        };
        let mut own = parts(lexicon, grid);
        // A grid that makes sense as it stands is taken so. Another may go on with the one above, lie on its side, or
        // have bars only between groups of columns.
        if !own
            .iter()
            .any(|part| score(part) * 2 > part.rows.iter().map(|row| row.cells.len()).sum::<usize>() as isize)
        {
            let above = found.last().filter(|above| {
                above.headings.len() == grid.width()
                    && above.blocks.last() >= Some(&run[0].index.saturating_sub(3))
            });
            let continued = above
                .map(|above| Part::under(lexicon, above.headings.clone(), &grid.rows))
                .filter(|part| score(part) > 0);
            let lines: Vec<(usize, &Line)> = grid.lines.iter().map(|line| (run[0].index, line)).collect();
            let others = [
                Vec::from_iter(continued),
                typed_parts(context, &lines, score)?,
                parts(lexicon, &transposed(grid)),
            ];
            own = best(others.into_iter().chain([own]), score);
        }
        found.extend(own.into_iter().map(|part| Part { blocks: vec![run[0].index], ..part }));
    }
    Ok(found)
}

/// Of equally good cuts, the last.
fn best(cuts: impl Iterator<Item = Vec<Part>>, score: Score<'_>) -> Vec<Part> {
    cuts.filter(|parts| !parts.is_empty())
        .max_by_key(|parts| parts.iter().map(score).sum::<isize>())
        .unwrap_or_default()
}

/// Tables among plain lines: a line of symbols, and the lines after it that open with a row's name.
fn typed_parts(context: Context<'_>, lines: &[(usize, &Line)], score: Score<'_>) -> Result<Vec<Part>, Fault> {
    let lexicon = context.lexicon;
    let is_header = |line: &Line| {
        let words = line.raw.split(|c: char| c.is_whitespace() || ",;|│║&\"".contains(c));
        // The corner may be empty, and ACTION or GOTO may stand before each symbol.
        let words =
            words.filter(|word| !word.is_empty() && !is_one_of(word, PARTS) && !is_one_of(word, STATE));
        // Most lines are prose, and end here.
        if words
            .clone()
            .take(4)
            .filter(|word| {
                word.len() > 1 && word.chars().all(char::is_lowercase) && lexicon.named(word).is_none()
            })
            .count()
            > 2
        {
            return false;
        }
        let cells = [""]
            .into_iter()
            .chain(words)
            .take(context.limits.sheet_columns)
            .map(|word| Cell::new(word, line.place));
        // `S: a, b` is a set, and so it is with a gap for the colon.
        let listed =
            line.text.split_once("  ").filter(|(_, set)| set.contains(", ") && !set.trim().contains("  "));
        let is_set =
            line.text.split_once(':').or(listed).is_some_and(|(name, _)| is_nonterminal(lexicon, name));
        let is_alternative = line.text.starts_with('|') && line.text.matches('|').count() == 1;
        find_arrow(&line.text).is_none()
            && !is_set
            && !is_alternative
            && header(lexicon, &cells.collect::<Vec<_>>()).is_some()
    };
    let (mut found, mut rest) = (Vec::new(), lines);
    while let Some(((_, first), below)) = rest.split_first() {
        // One garbled row does not end the table if another row follows it.
        let is_inside = |&index: &usize| {
            let line = below[index].1;
            let is_before_row =
                || below.get(index + 1).is_some_and(|(_, next)| !next.after_gap && is_row(lexicon, next));
            // A block is left out where a label stood alone on its line.
            let goes_on = below[index].0 <= rest[index].0 + 1;
            goes_on && (is_row(lexicon, line) || (!line.after_gap && is_before_row() && !is_header(line)))
        };
        let count = if is_header(first) { (0..below.len()).take_while(is_inside).count() } else { 0 };
        if count > 0 {
            context.check_states(count, first.place)?;
            let (blocks, table): (Vec<usize>, Vec<&Line>) = rest[..=count].iter().copied().unzip();
            let cuts = cuts(context, &table)?.into_iter().map(|grid| parts(lexicon, &grid));
            found.extend(best(cuts, score).into_iter().map(|part| Part { blocks: blocks.clone(), ..part }));
        }
        rest = &below[count..];
    }
    Ok(found)
}

fn is_row(lexicon: &Lexicon, line: &Line) -> bool {
    let first =
        line.chunks(1).into_iter().map(|chunk| chunk.text).find(|word| word.contains(char::is_alphanumeric));
    let first = lexicon.fold(&plain(first.as_deref().unwrap_or_default())).into_owned();
    let first = first.trim_start_matches(['|', '│', '"', '(']);
    let name = named_state(first).0;
    let is_wordy = || foreign_words(lexicon, &line.text).filter(|word| word.len() > 3).count() > 2;
    let is_equation = numbered_state(&line.text).is_some_and(|(_, rest)| {
        rest.trim_start().starts_with("= {") || rest.contains("--> ") || (rest == ":" && line.after_gap)
    });
    let is_rule = find_arrow(&line.text).is_some_and(|(at, _)| line.text[..at].trim() == name);
    line.heading.is_none()
        && !is_rule
        && !is_equation
        && (numbered_state(first).is_some()
            || ((matches!(name.as_bytes(), [b'A'..=b'Z']) || is_nonterminal(lexicon, name)) && !is_wordy())
            || is_one_of(first, &STATE[..1]) && line.text.contains(|c: char| c.is_ascii_digit()))
}

/// Each way to cut the lines into cells, the likeliest last: by position under the header, at either width of a tab,
/// or at a delimiter. Counting tabs is no use where spaces have been typed after them.
fn cuts(context: Context<'_>, table: &[&Line]) -> Result<Vec<Grid>, Fault> {
    let narrow: Vec<Line> = table.iter().map(|line| line.with_narrow_tabs()).collect();
    let has_tabs = table.iter().any(|line| line.raw.contains("\t\t"));
    let mut grids =
        Vec::from_iter(has_tabs.then(|| Grid::under_header(&narrow.iter().collect::<Vec<_>>(), 1)));
    grids.extend([1, 2].map(|gap| Grid::under_header(table, gap)));
    if !table.iter().any(|line| line.raw.contains("\t    ")) {
        grids.extend(delimited(context.limits, table)?);
    }
    Ok(grids)
}
