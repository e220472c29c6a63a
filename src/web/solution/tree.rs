//! The parse tree that a trace builds, from its leaves up. A rejected input leaves several.

use serde::Serialize;

use crate::report::html::drawing::{CHARACTER, LINE, width};

/// From a node down to its children.
const LEVEL: i32 = 44;

#[derive(Debug, Default, Serialize)]
pub(super) struct Tree {
    /// Each after its children, and the leaves from left to right.
    nodes: Vec<TreeNode>,
    pub width: i32,
    pub height: i32,
}

#[derive(Debug, Serialize)]
struct TreeNode {
    label: String,
    children: Vec<usize>,
    /// The step whose action makes it, counted from 0.
    step: usize,
    /// Its centre.
    x: i32,
    y: i32,
    width: i32,
}

impl Tree {
    pub fn leaf(&mut self, label: &str, step: usize) -> usize {
        self.branch(label, Vec::new(), step)
    }

    pub fn branch(&mut self, label: &str, children: Vec<usize>, step: usize) -> usize {
        let width = width(label) + 2 * CHARACTER;
        self.nodes.push(TreeNode { label: label.to_owned(), children, step, x: 0, y: LINE, width });
        self.nodes.len() - 1
    }

    /// Gives each leaf a column of its own, and puts each other node above the middle of its children.
    pub fn placed(mut self) -> Self {
        let column = self.nodes.iter().map(|node| node.width).max().unwrap_or(0) + 2 * CHARACTER;
        for index in 0..self.nodes.len() {
            let children = &self.nodes[index].children;
            self.nodes[index].x = match children.first().zip(children.last()) {
                Some((&first, &last)) => (self.nodes[first].x + self.nodes[last].x) / 2,
                None => {
                    self.width += column;
                    self.width - column / 2
                }
            };
        }
        for index in (0..self.nodes.len()).rev() {
            let y = self.nodes[index].y;
            self.height = self.height.max(y + LINE);
            for child in self.nodes[index].children.clone() {
                self.nodes[child].y = y + LEVEL;
            }
        }
        self
    }
}
