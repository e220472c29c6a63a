//! The edges of the nondeterministic machine: in lines, in a grid, or drawn.

use crate::document::{Block, Cell, Graph, Grid, Place};
use crate::notation::{Form, Lexicon};
use crate::reading::assemble::pairs;
use crate::reading::find::Find;
use crate::reading::page::{Piece, Text, text_at, texts};
use crate::reading::prose::{has_dot, is_formula};
use crate::reading::survey::phrases::{Phrase, cuts, is_known, item_starts, phrases};
use crate::reading::words::after_word;

type EdgeText = (Place, Vec<String>);

fn edge(parts: [&str; 3], place: Place) -> EdgeText {
    (place, parts.map(|part| part.trim().to_owned()).into())
}

pub(crate) fn find(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Find> {
    let (mut edges, mut blocks, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for piece in pieces {
        let before = edges.len();
        match piece.block {
            Block::Graph(graph) => {
                edges.extend(drawn_edges(graph));
                faults.extend(graph.fault.clone());
            }
            Block::Grid(grid) if matrix_edges(lexicon, grid, &mut edges) => {}
            _ => texts(lexicon, &[*piece]).iter().for_each(|line| written_edges(lexicon, line, &mut edges)),
        }
        blocks.extend((edges.len() > before).then_some(piece.index));
    }
    let mut find = pairs::edges(lexicon, &edges).in_blocks(blocks);
    find.faults.append(&mut faults);
    Vec::from_iter((!edges.is_empty()).then_some(find))
}

fn is_edge_label(lexicon: &Lexicon, text: &str) -> bool {
    lexicon.whole_symbol(text).is_some() || lexicon.is_empty_string(text)
}

/// A row for each item and a column for each symbol. Says whether the grid is one.
fn matrix_edges(lexicon: &Lexicon, grid: &Grid, edges: &mut Vec<EdgeText>) -> bool {
    let Some((header, rows)) = grid.rows.split_first() else { return false };
    let labels = header.iter().skip(1).filter(|cell| is_edge_label(lexicon, &lexicon.fold(&cell.text)));
    if labels.count() < 2 {
        return false;
    }
    for row in rows {
        let targets = row.iter().zip(header).skip(1).filter(|(cell, _): &(&Cell, _)| has_dot(&cell.text));
        for (cell, label) in targets {
            let folded = lexicon.fold(&cell.text);
            let items = folded.lines().flat_map(|line| items_in(lexicon, line));
            edges.extend(items.map(|to| edge([text_at(row, 0), &label.text, &to], cell.place)));
        }
    }
    true
}

fn items_in(lexicon: &Lexicon, text: &str) -> Vec<String> {
    let item = |phrase| if let Phrase::Item(item) = phrase { Some(item) } else { None };
    phrases(lexicon, text, Form::Item).into_iter().filter_map(item).collect()
}

/// `item --x--> item`, `(item, x, item)` or `δ(item, x) = {item, item}`.
fn written_edges(lexicon: &Lexicon, line: &Text, edges: &mut Vec<EdgeText>) {
    let text = line.text.as_str();
    let starts = item_starts(lexicon, text, Form::Rule);
    let [first, second, ..] = starts[..] else { return };
    // In a chain, each item after the first is one edge's target and the next one's source.
    let is_link = |pair: &[usize]| text[pair[0]..pair[1]].contains(" --");
    if starts.len() > 2 && starts.windows(2).all(is_link) {
        for (index, pair) in starts.windows(2).enumerate() {
            let target = &text[pair[1]..starts.get(index + 2).copied().unwrap_or(text.len())];
            let end = pair[1] + target.find(" --").unwrap_or(target.len());
            written_edges(lexicon, &Text { text: text[pair[0]..end].to_owned(), ..*line }, edges);
        }
        return;
    }
    // The symbol may be spelled like the signs around it, so those come off one at a time.
    let label = |between: &str| {
        let is_sign = |c: char| " ,-—─=>→⟶()[]{|:;".contains(c);
        let starts = between.char_indices().take(8).take_while(|&(at, _)| between[..at].chars().all(is_sign));
        let mut labels = starts.flat_map(|(at, _)| {
            let start = after_word(&between[at..], &["on"]).unwrap_or(&between[at..]);
            let rests =
                lexicon.symbols_at(start).into_iter().map(|(_, rest)| rest).chain(lexicon.after_empty(start));
            let ends = rests.filter(move |rest| {
                at > 0 && !rest.is_empty() && rest.replace("to", "").chars().all(is_sign)
            });
            ends.map(move |rest| start[..start.len() - rest.len()].to_owned())
        });
        let first = labels.next()?;
        Some(
            labels
                .find(|label| !label.chars().all(|c| "-,>=".contains(c)))
                .filter(|_| first.chars().all(|c| "-,>=".contains(c)))
                .unwrap_or(first),
        )
    };
    let readings = || cuts(&text[first..second]).filter_map(|(from, between)| Some((from, label(between)?)));
    let is_item = |from: &str| !from.ends_with(',') && lexicon.item(from, Form::Item).is_ok();
    let is_bare =
        |from: &str| is_known(lexicon, from, Form::Item) && (lexicon.uses(',') || !from.contains(','));
    match readings().find(|(from, _)| is_bare(from)).or_else(|| readings().find(|(from, _)| is_item(from))) {
        Some((from, label)) => {
            let is_wrapped = text[..first].trim().ends_with('(') && !text[first..second].contains('=');
            let rest = text[second..].trim_end_matches([',', ';']);
            let rest = rest.strip_suffix(')').filter(|_| is_wrapped).unwrap_or(rest);
            edges.extend(items_in(lexicon, rest).iter().map(|to| edge([from, &label, to], line.place)));
        }
        // What is made like an edge and is none will be reported as unreadable.
        None if has_dot(text) && is_formula(lexicon, text) && !edges.is_empty() => {
            edges.push((line.place, vec![text.to_owned()]))
        }
        None => {}
    }
}

/// An unlabelled edge from a point only marks the start.
fn drawn_edges(graph: &Graph) -> impl Iterator<Item = EdgeText> {
    let has_items = graph.vertices.iter().any(|vertex| has_dot(&vertex.label));
    let label = |index: usize| {
        let vertex = &graph.vertices[index];
        vertex.label.lines().find(|line| has_dot(line)).unwrap_or(if vertex.label.trim().is_empty() {
            &vertex.id
        } else {
            &vertex.label
        })
    };
    let edges = graph
        .edges
        .iter()
        .filter(move |drawn| (has_items && !drawn.label.is_empty()) || has_dot(label(drawn.from)));
    edges.map(move |drawn| {
        edge(
            [label(drawn.from), if drawn.label.is_empty() { "ε" } else { &drawn.label }, label(drawn.to)],
            drawn.place,
        )
    })
}
