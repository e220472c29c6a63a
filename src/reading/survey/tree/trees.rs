//! Trees that are typed: in brackets, or as an outline in which children are indented below their parent.

use super::{Parse, Written, art, diagram};
use crate::document::{Block, Fault, Line};
use crate::notation::Lexicon;
use crate::notation::tree::{Brackets, Ending, Label, WrittenNode, WrittenTree, label, labels};
use crate::reading::find::Context;
use crate::reading::page::{Piece, Text};
use crate::reading::prose::foreign_words;

/// What bullets and the branches of an outline are drawn with.
const BRANCHES: &str = "│├└┌┬─━┃┣┗╰|+-–—`'\\_*•◦▪>";

/// A line as it was typed, even where lines were taken for a grid.
struct Row {
    text: Text,
    /// With its indentation and its bullet.
    raw: String,
}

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
    let mut rest = &rows[..];
    while !rest.is_empty() {
        let used = in_brackets(context, rest, &mut found)
            .or_else(|| drawn(lexicon, rest, &mut found))
            .or_else(|| outline(lexicon, rest, &mut found));
        rest = &rest[used.unwrap_or(1)..];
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
        // One level of round brackets is likelier a sentential form or a remark.
        let is_flat = reader.nodes.iter().all(|node| node.depth < 2);
        let is_slight = is_flat && (!start.starts_with('[') || lexicon.uses('[') || fault.is_some());
        let is_form = lexicon.splits(text)
            && context.wanted.shape != crate::notation::Shape::Tree
            && !start.starts_with('[');
        text = if fault.is_some() { "" } else { rest };
        if !(is_form || (is_slight && context.wanted.shape != crate::notation::Shape::Tree)) {
            let parse = parse(reader.nodes, &rows[first..=at]);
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

/// Adds the outline whose root is the first row, and gives the number of its rows.
fn outline(lexicon: &Lexicon, rows: &[Row], found: &mut Vec<Parse>) -> Option<usize> {
    let (margin, root) =
        entry(lexicon, &rows[0]).filter(|(_, root)| matches!(&root[..], [only] if only.is_nonterminal()))?;
    let mut nodes = Vec::from_iter(root.into_iter().map(|label| WrittenNode { depth: 0, label }));
    let (mut columns, mut count) = (vec![margin], 1);
    for (at, row) in rows.iter().enumerate().skip(1) {
        // Branches that only lead on to a later row.
        let is_spacer = row.raw.chars().all(|c| matches!(c, ' ' | '│' | '|'))
            && !(lexicon.uses('|') && row.raw.trim() == "|");
        if is_spacer {
            continue;
        }
        let Some((column, labels)) = entry(lexicon, row).filter(|&(column, _)| column > margin) else {
            break;
        };
        columns.retain(|&outer| outer < column);
        nodes.extend(labels.into_iter().map(|label| WrittenNode { depth: columns.len(), label }));
        columns.push(column);
        count = at + 1;
    }
    (count > 1).then(|| found.push(parse(nodes, &rows[..count]))).map(|()| count)
}

/// The column at which a row's label starts, and the label. Only after a bullet or a branch may it be several leaves.
fn entry(lexicon: &Lexicon, row: &Row) -> Option<(usize, Vec<Label>)> {
    let raw = Some(row.raw.trim_end()).filter(|raw| raw.len() < 2_000)?;
    let drawn = raw.len() - raw.trim_start_matches(|c: char| c.is_whitespace() || BRANCHES.contains(c)).len();
    // A terminal may be made of the characters that draw.
    let last_word = raw.rfind(char::is_whitespace).map_or(0, |space| raw.ceil_char_boundary(space + 1));
    let read =
        |at: usize| label(lexicon, &lexicon.fold(raw[at..].trim_end_matches(':').trim_start_matches('─')));
    let starts = [last_word, drawn, raw.floor_char_boundary(raw.len().saturating_sub(1))];
    let known = starts.into_iter().filter(|&at| at <= drawn && at < raw.len()).map(|at| (at, read(at)));
    let column = |at: usize| raw[..at].chars().count();
    if let Some((at, label)) = known.into_iter().find(|(_, label)| !matches!(label, Label::Unknown(_))) {
        return Some((column(at), vec![label]));
    }
    let (text, is_drawn) = (lexicon.fold(&raw[drawn..]), !raw[..drawn].trim().is_empty());
    // A token may have its lexeme after it, as in `id (x)`.
    let token = text.split_once([' ', '(', ':']).map(|(first, _)| label(lexicon, first));
    let labels = match (labels(lexicon, &text), token) {
        (labels, Some(Label::Symbol(token)))
            if matches!(labels[..], [Label::Unknown(_)]) && token.terminal().is_some() =>
        {
            vec![Label::Symbol(token)]
        }
        (labels, _) => labels,
    };
    let is_entry = match &labels[..] {
        [Label::Unknown(text)] => !text.contains(' ') && text.contains(char::is_alphanumeric),
        labels => is_drawn || labels.len() == 1,
    };
    (is_entry && !text.is_empty()).then(|| (column(drawn), labels))
}
