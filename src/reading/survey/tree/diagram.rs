//! The trees in a diagram: forest, qtree, TikZ, DOT, Mermaid, or a drawing in a PDF.

use super::{Parse, Written, unknown_label};
use crate::document::{Fault, Graph};
use crate::notation::tree::{Label, WrittenNode, WrittenTree, label, labels};
use crate::notation::{Lexicon, excerpt};
use crate::reading::page::Piece;

/// A vertex's children are in the order of its edges. A leaf may be shared, as when each terminal is drawn once.
pub(super) fn trees(lexicon: &Lexicon, piece: &Piece<'_>, graph: &Graph) -> Vec<Parse> {
    let text = |vertex: usize| {
        let vertex = &graph.vertices[vertex];
        lexicon.fold(if vertex.label.is_empty() { &vertex.id } else { &vertex.label })
    };
    let own: Vec<Label> = (0..graph.vertices.len()).map(|vertex| label(lexicon, &text(vertex))).collect();
    if own.iter().filter(|label| matches!(label, Label::Unknown(_))).count() * 2 > own.len() {
        return Vec::new();
    }
    let (children, roots) = hierarchy(graph, &own);
    let mut is_seen = vec![false; own.len()];
    let mut tree = |root: usize| {
        let (mut nodes, mut faults, mut pending) = (Vec::new(), Vec::new(), vec![(root, 0)]);
        while let Some((vertex, depth)) = pending.pop() {
            if children[vertex].is_empty() {
                nodes.extend(
                    labels(lexicon, &text(vertex)).into_iter().map(|label| WrittenNode { depth, label }),
                );
                continue;
            }
            nodes.push(WrittenNode { depth, label: own[vertex].clone() });
            if !std::mem::replace(&mut is_seen[vertex], true) {
                pending.extend(children[vertex].iter().rev().map(|&child| (child, depth + 1)));
            } else if faults.is_empty() {
                let cause = format!(
                    "more than one edge leads to the node `{}`, so this is no tree",
                    excerpt(&text(vertex))
                );
                faults.push(Fault::new(
                    graph.place,
                    cause,
                    "give each node a name of its own, and its symbol as a label",
                ));
            }
        }
        let doubts = graph.fault.iter().cloned().chain(unknown_label(&nodes, graph.place)).collect();
        let written = Written::Tree(WrittenTree::new(nodes, graph.place));
        Parse { faults, doubts, ..Parse::new(written, vec![piece.index], piece.passage) }
    };
    roots.into_iter().map(&mut tree).collect()
}

/// Each vertex's children, and the roots. The edges may all point upwards.
fn hierarchy(graph: &Graph, labels: &[Label]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let leaves_a_leaf = |vertex: usize| i64::from(!labels[vertex].is_nonterminal());
    let is_upward =
        graph.edges.iter().map(|edge| leaves_a_leaf(edge.from) - leaves_a_leaf(edge.to)).sum::<i64>() > 0;
    let (mut children, mut has_parent) = (vec![Vec::new(); labels.len()], vec![false; labels.len()]);
    for edge in &graph.edges {
        let (parent, child) = if is_upward { (edge.to, edge.from) } else { (edge.from, edge.to) };
        children[parent].push(child);
        has_parent[child] = true;
    }
    let roots =
        (0..labels.len()).filter(|&vertex| !has_parent[vertex] && !children[vertex].is_empty()).collect();
    (children, roots)
}
