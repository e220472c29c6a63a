//! Drawn automata and trees. `links` finds lines and arrows, `nodes` what they join, `labels` what is written
//! on them, and `graph` puts each drawing together.

mod graph;
mod labels;
mod links;
mod nodes;
mod shapes;

pub(super) use graph::take_graphs;
pub(super) use shapes::simplify;
