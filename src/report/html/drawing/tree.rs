//! A parse tree, or several side by side, as a rejected input leaves them.

use serde::Serialize;

use super::shapes::{CHARACTER, LINE, Line};
use crate::marking::TreeFacts;
use crate::report::html::mark::{Mark, Marking};

/// From a node down to its children.
const LEVEL: i32 = 44;

#[derive(Debug, Default, Serialize)]
pub(crate) struct Tree {
    /// In the order in which they were added, which is the order in which a stepper shows them.
    nodes: Vec<Node>,
    pub width: i32,
    pub height: i32,
}

#[derive(Debug, Serialize)]
struct Node {
    label: Line,
    parent: Option<usize>,
    children: Vec<usize>,
    /// Its centre.
    x: i32,
    y: i32,
    width: i32,
}

/// A tree that a student wrote, or a key's with the default `marking`.
pub(crate) fn marked_tree(facts: &TreeFacts, marking: &Marking) -> Tree {
    let (mut tree, mut ancestors) = (Tree::default(), Vec::new());
    for (depth, fact) in &facts.nodes {
        let node =
            tree.add(if fact.found.is_empty() { &fact.expected } else { &fact.found }, marking.fact(fact));
        ancestors.truncate(*depth);
        if let Some(&parent) = ancestors.last() {
            tree.adopt(parent, node);
        }
        ancestors.push(node);
    }
    tree.placed()
}

impl Tree {
    /// Adds a node with no parent, and gives its index.
    pub fn add(&mut self, label: &str, mark: Option<Mark>) -> usize {
        let label = Line::new(label, mark);
        let width = label.width() + 2 * CHARACTER;
        self.nodes.push(Node { label, parent: None, children: Vec::new(), x: 0, y: LINE, width });
        self.nodes.len() - 1
    }

    /// Makes `child` the last child of `parent`.
    pub fn adopt(&mut self, parent: usize, child: usize) {
        self.nodes[parent].children.push(child);
        self.nodes[child].parent = Some(parent);
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Gives each subtree a strip of its own, and puts each node above the middle of its children.
    pub fn placed(mut self) -> Self {
        let nodes = &mut self.nodes;
        let mut top_down: Vec<usize> =
            (0..nodes.len()).filter(|&node| nodes[node].parent.is_none()).collect();
        let mut next = 0;
        while let Some(&node) = top_down.get(next) {
            top_down.extend(&nodes[node].children);
            next += 1;
        }
        let (mut strips, mut below) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for &node in top_down.iter().rev() {
            strips[node] = below[node].max(nodes[node].width + 2 * CHARACTER);
            nodes[node].parent.into_iter().for_each(|parent| below[parent] += strips[node]);
        }
        // Where the strip of each node's next child begins.
        let mut lefts = vec![0; nodes.len()];
        for &node in &top_down {
            let left = nodes[node].parent.map_or(&mut self.width, |parent| &mut lefts[parent]);
            nodes[node].x = *left + strips[node] / 2;
            *left += strips[node];
            lefts[node] = nodes[node].x - below[node] / 2;
            nodes[node].y = nodes[node].parent.map_or(LINE, |parent| nodes[parent].y + LEVEL);
            self.height = self.height.max(nodes[node].y + LINE);
        }
        for &node in top_down.iter().rev() {
            if let Some((&first, &last)) = nodes[node].children.first().zip(nodes[node].children.last()) {
                let (middle, play) = (nodes[node].x, (strips[node] - nodes[node].width) / 2 - CHARACTER);
                nodes[node].x = ((nodes[first].x + nodes[last].x) / 2).clamp(middle - play, middle + play);
            }
        }
        self
    }
}
