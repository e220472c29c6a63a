//! The order of a drawn tree.

use crate::document::{Edge, Graph};

/// If the graph is a tree, puts its vertices in preorder and each vertex's edges from left to right.
pub(super) fn arrange_as_tree(graph: &mut Graph) -> bool {
    let mut children = vec![Vec::new(); graph.vertices.len()];
    let mut parents = vec![0; graph.vertices.len()];
    for edge in &graph.edges {
        children[edge.from].push(edge);
        parents[edge.to] += 1;
    }
    let roots: Vec<usize> = (0..parents.len()).filter(|&vertex| parents[vertex] != 1).collect();
    let [root] = roots[..] else { return false };
    if parents[root] > 0 {
        return false;
    }
    let middle = |edge: &&Edge| {
        let area = graph.vertices[edge.to].place.area;
        (u32::from(area.left) + u32::from(area.right), area.top)
    };
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    let mut stack: Vec<(usize, Option<Edge>)> = vec![(root, None)];
    while let Some((vertex, edge)) = stack.pop() {
        let number = vertices.len();
        vertices.push(graph.vertices[vertex].clone());
        edges.extend(edge.map(|edge| Edge { to: number, ..edge }));
        children[vertex].sort_by_key(middle);
        stack.extend(
            children[vertex].iter().rev().map(|&edge| (edge.to, Some(Edge { from: number, ..edge.clone() }))),
        );
    }
    let is_whole = vertices.len() == graph.vertices.len();
    if is_whole {
        (graph.vertices, graph.edges) = (vertices, edges);
    }
    is_whole
}
