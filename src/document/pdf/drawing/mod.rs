//! Drawn automata and trees. `links` finds lines and arrows, `nodes` what they join, `groups` which of them make
//! one drawing, `labels` what is written on the arrows, and `graph` puts it together.

mod graph;
mod groups;
mod labels;
mod links;
mod nodes;
mod shapes;
mod tree;

use self::groups::Drawing;
use self::links::{find_links, is_line, may_be_head};
use self::nodes::Nodes;
pub(super) use self::shapes::simplify;
use super::flow::{Piece, Placed};
use super::ink::{Path, distance_to_rect};
use super::rules::is_ruling;
use super::text::Word;
use super::work::Work;

/// Takes the words and paths of each drawing that shows a graph or a tree.
pub(super) fn take_graphs(
    words: &mut Vec<Word>,
    paths: &mut Vec<Path>,
    page: u16,
    work: &mut Work,
) -> Vec<Placed> {
    let lines = paths.iter().filter(|path| is_line(path));
    let has_drawing = lines.clone().any(|line| line.breadth() > 0.5) || paths.iter().any(may_be_head);
    let points: usize = paths.iter().map(|path| path.points.len()).sum();
    let shapes = paths.iter().filter(|path| path.breadth() > 5.0 || may_be_head(path)).count();
    if !has_drawing || words.is_empty() || !work.affords(lines.count() + shapes, points + 4 * words.len()) {
        return Vec::new();
    }
    let links = find_links(paths);
    let mut nodes = Nodes::find(words, paths, &links, work);
    let joints = groups::attach(links, &mut nodes);
    let (mut is_read, mut is_used) = (vec![false; words.len()], vec![false; paths.len()]);
    let mut graphs = Vec::new();
    for drawing in groups::drawings(&joints, &nodes) {
        let size = drawing.joints.len() + drawing.loose.len() + drawing.nodes.len();
        let bends = drawing.joints.iter().map(|joint| joint.link.line.points.len()).sum();
        if !work.affords(size, size + points + words.len()) || !work.affords(bends, nodes.texts.len()) {
            continue;
        }
        let (graph, used) = graph::read(&drawing, &nodes, words, page);
        let texts = used.iter().map(|&text| &nodes.texts[text]);
        texts.clone().flat_map(|text| text.words.clone()).for_each(|word| is_read[word] = true);
        mark_paths(&drawing, &nodes, paths, &mut is_used);
        let order = texts.map(|text| text.order).min().unwrap_or(0);
        graphs.push(Placed { piece: Piece::Graph(graph), rect: drawing.rect, order });
    }
    let unused = paths
        .iter()
        .zip(&is_used)
        .filter(|(path, is_used)| !**is_used && !is_ruling(path) && !path.is_white());
    for Placed { piece, rect, .. } in &mut graphs {
        if let (Piece::Graph(graph), Some((path, _))) = (
            piece,
            unused.clone().find(|(path, _)| {
                rect.contains(path.rect.center()) && path.extent() < rect.size().max_side()
            }),
        ) {
            graph
                .fault
                .get_or_insert_with(|| graph::doubt(page, path.rect, "a mark in the drawing cannot be read"));
        }
    }
    let (mut is_read, mut is_used) = (is_read.into_iter(), is_used.into_iter());
    words.retain(|_| is_read.next() == Some(false));
    paths.retain(|_| is_used.next() == Some(false));
    graphs
}

/// Marks the drawing's links and boxes, and the dot that its start arrow comes from. A scribble stays a picture.
fn mark_paths(drawing: &Drawing<'_>, nodes: &Nodes, paths: &[Path], is_used: &mut [bool]) {
    let links = drawing.joints.iter().chain(&drawing.loose).map(|joint| &joint.link);
    links.flat_map(|link| &link.paths).for_each(|&path| is_used[path] = true);
    for (path, is_used) in paths.iter().zip(is_used) {
        let is_box = |&node: &usize| {
            let rect = nodes.all[node].rect;
            let fills_it = path.is_closed() && 3.0 * path.rect.area() > rect.area();
            rect.inflate(2.0, 2.0).contains_rect(path.rect) && (is_ruling(path) || fills_it)
        };
        let mut loose_ends = drawing.loose.iter().flat_map(|joint| joint.link.line.ends());
        let is_dot = path.is_closed()
            && path.extent() < 16.0
            && loose_ends.any(|end| distance_to_rect(end, path.rect) < 1.5);
        *is_used |= is_dot || drawing.nodes.iter().any(is_box);
    }
}
