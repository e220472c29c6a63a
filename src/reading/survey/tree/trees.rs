//! Trees that are typed: in brackets, or as an outline in which children are indented below their parent.

use super::outline::{self, Row};
use super::{Parse, Written, art, diagram, unknown_label};
use crate::document::{Block, Fault, Line};
use crate::notation::tree::{Brackets, Ending, Label, WrittenNode, WrittenTree};
use crate::notation::{Lexicon, excerpt};
use crate::reading::find::Context;
use crate::reading::page::Piece;
use crate::reading::prose::foreign_words;

pub(super) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Parse>, Fault> {
    let (lexicon, mut rows, mut found) = (context.lexicon, Vec::new(), Vec::new());
    for piece in pieces {
        let row = |line: &Line| Row { text: piece.line(lexicon, line), raw: line.raw.replace('\t', "    ") };
        match piece.block {
            Block::Line(line) => rows.push(row(line)),
            Block::Grid(grid) if grid.lines.is_empty() => {
                let cells = piece.columns(lexicon, grid).into_iter();
                rows.extend(cells.map(|text| Row { raw: text.text.clone(), text }));
            }
            Block::Grid(grid) => rows.extend(grid.lines.iter().map(row)),
            Block::Graph(graph) => found.extend(diagram::trees(lexicon, piece, graph)),
            _ => {}
        }
    }
    let (mut at, mut is_after_tree) = (0, false);
    while at < rows.len() {
        let used = in_brackets(context, &rows[at..], &mut found)
            .or_else(|| drawn(lexicon, &rows[at..], &mut found))
            .or_else(|| outlined(lexicon, &rows, at, is_after_tree, &mut found));
        (at, is_after_tree) = (at + used.unwrap_or(1), used.is_some());
    }
    for parse in &found {
        if let Written::Tree(tree) = &parse.written {
            context.check_steps(tree.nodes.len() / 4, tree.place)?;
        }
    }
    Ok(found)
}

fn parse(nodes: Vec<WrittenNode>, rows: &[Row]) -> Parse {
    let first = &rows[0].text;
    let is_slight = nodes.iter().all(|node| node.depth < 2)
        && nodes.iter().skip(1).all(|node| !matches!(node.label, Label::Symbol(_)));
    let written = Written::Tree(WrittenTree::new(nodes, first.place));
    Parse { is_slight, ..Parse::new(written, rows.iter().map(|row| row.text.block).collect(), first.passage) }
}

/// Adds the trees that open in the first row, and gives the number of rows that they take.
fn in_brackets(context: Context<'_>, rows: &[Row], found: &mut Vec<Parse>) -> Option<usize> {
    let (lexicon, before) = (context.lexicon, found.len());
    let (mut at, mut text) = (0, rows[0].text.text.as_str());
    while let Some((mut reader, start)) = opening(lexicon, text) {
        let first = at;
        let mut ending = reader.read(start);
        // An open tree goes on below, up to words or to another that starts as it did.
        let goes_on = |next: &&Row| {
            let is_another =
                next.text.after_gap && next.raw.starts_with(&start[..start.ceil_char_boundary(2)]);
            !is_another
                && next.text.passage == rows[0].text.passage
                && foreign_words(lexicon, &next.text.text).nth(2).is_none()
        };
        while let (Ending::Open, Some(next)) = (&ending, rows.get(at + 1).filter(goes_on)) {
            (at, ending) = (at + 1, reader.read(&next.text.text));
        }
        let place = rows[first].text.place;
        let (fault, rest) = match ending {
            Ending::Open => (Some(reader.unclosed().at(place)), ""),
            Ending::Closed(rest) => (reader.closed_early(rest).map(|unreadable| unreadable.at(place)), rest),
        };
        let nodes = reader.into_nodes();
        // One level of round brackets is likelier a sentential form or a remark.
        let is_flat = nodes.iter().all(|node| node.depth < 2);
        let is_slight = is_flat && (!start.starts_with('[') || lexicon.uses('[') || fault.is_some());
        let is_form = lexicon.splits(text)
            && context.wanted.shape != crate::notation::Shape::Tree
            && !start.starts_with('[');
        text = if fault.is_some() { "" } else { rest };
        if !(is_form || (is_slight && context.wanted.shape != crate::notation::Shape::Tree)) {
            let parse = parse(nodes, &rows[first..=at]);
            found.push(Parse {
                faults: Vec::from_iter(fault),
                is_slight: is_slight || parse.is_slight,
                ..parse
            });
        } else {
            at = first;
            break;
        }
    }
    (found.len() > before).then_some(at + 1)
}

/// Where a tree starts in `text`: at its start, or after words or a number. A line with an arrow before that is
/// a rule, an item or a derivation.
fn opening<'a, 't>(lexicon: &'a Lexicon, text: &'t str) -> Option<(Brackets<'a>, &'t str)> {
    if !text.contains(['[', '('])
        || crate::notation::find_arrow(text)
            .is_some_and(|(at, end)| lexicon.whole_symbol(&text[at..end]).is_none())
    {
        return None;
    }
    let starts = text.match_indices([' ', ':']).map(|(at, _)| at + 1).take(40);
    std::iter::once(0).chain(starts).find_map(|at| {
        let is_in_form = || {
            text[..at].split_whitespace().next_back().is_some_and(|word| word != "," && lexicon.splits(word))
        };
        Brackets::at(lexicon, &text[at..]).filter(|_| !is_in_form()).map(|reader| (reader, &text[at..]))
    })
}

/// Adds the trees that are drawn below the first row, and gives the number of their rows.
fn drawn(lexicon: &Lexicon, rows: &[Row], found: &mut Vec<Parse>) -> Option<usize> {
    let (trees, count) = art::trees(lexicon, rows.iter().map(|row| row.raw.trim_end()))?;
    let doubt = Fault::new(
        rows[0].text.place,
        "this tree is drawn in text, so its branches may have been misread",
        "write it in brackets",
    );
    found.extend(
        trees.into_iter().map(|nodes| Parse { doubts: vec![doubt.clone()], ..parse(nodes, &rows[..count]) }),
    );
    Some(count)
}

/// Adds the outline whose root is the row `at`, and gives the number of its rows. `is_after_tree` says that the
/// row above belongs to another.
fn outlined(
    lexicon: &Lexicon,
    rows: &[Row],
    at: usize,
    is_after_tree: bool,
    found: &mut Vec<Parse>,
) -> Option<usize> {
    let (nodes, count) = outline::tree(lexicon, &rows[at..])?;
    let above = rows[..at].last().filter(|_| !is_after_tree);
    let below = rows.get(at + count).filter(|_| outline::tree(lexicon, &rows[at + count..]).is_none());
    let is_left_out =
        |row: &&Row| row.text.passage == rows[at].text.passage && outline::is_like_entry(lexicon, row);
    let doubt = |row: &Row| {
        let cause = format!("`{}` was not read as a part of the tree beside it", excerpt(row.raw.trim()));
        Fault::new(row.text.place, cause, "write the tree in brackets")
    };
    let mut doubts = Vec::from_iter(above.into_iter().chain(below).find(is_left_out).map(doubt));
    doubts.extend(unknown_label(&nodes, rows[at].text.place));
    found.push(Parse { doubts, ..parse(nodes, &rows[at..at + count]) });
    Some(count)
}
