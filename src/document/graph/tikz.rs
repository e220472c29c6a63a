//! TikZ pictures made of named nodes and labelled edges, as the `automata` library draws them.

use super::Builder;
use crate::document::markup::tex;
use crate::document::page::Graph;
use crate::document::{Fault, Limits, Place};

/// The graph in the body of a `tikzpicture`, unless it is a drawing of another kind.
pub(in crate::document) fn tikz(body: &str, place: Place, limits: &Limits) -> Result<Option<Graph>, Fault> {
    let mut builder = Builder::new(place, limits);
    let mut path = Path::default();
    let (mut rest, mut line) = (body, 0);
    while let Some(c) = rest.chars().next() {
        let place = builder.place(line);
        let after = match c {
            '[' => {
                let (options, after) = rest.split_once(']').unwrap_or((rest, ""));
                if let Some(label) = options.split('"').nth(1) {
                    path.label(&mut builder, label);
                }
                after
            }
            '(' => {
                let (name, after) = rest[1..].split_once(')').unwrap_or_default();
                path.name(&mut builder, name.split('.').next().unwrap_or_default().trim(), place)?;
                after
            }
            '{' => {
                let (text, after) = tex::group(rest).unwrap_or_default();
                path.text(&mut builder, text, place)?;
                after
            }
            ';' => {
                path = Path::default();
                &rest[1..]
            }
            _ => {
                let (word, after) = tex::command(rest);
                match word {
                    "node" => path.node = Some(None),
                    "edge" => (path.is_branch, path.edge) = (true, None),
                    "to" | "-" => (path.is_chain, path.edge) = (true, None),
                    "begin" | "end" | "tikzset" | "tikzstyle" => path = Path::default(),
                    _ => {}
                }
                after
            }
        };
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    Ok(Some(builder.graph).filter(|graph| !graph.vertices.is_empty()))
}

/// The statement being read.
#[derive(Default)]
struct Path<'t> {
    /// Set inside a `node`, with its name once that is read.
    node: Option<Option<&'t str>>,
    from: Option<usize>,
    /// An `edge` leaves the path where it was, while `--` and `to` move it on.
    is_branch: bool,
    is_chain: bool,
    /// The label of an edge whose end is still to come.
    label: String,
    /// The edge just ended, which a label may still follow.
    edge: Option<usize>,
}

impl<'t> Path<'t> {
    fn name(&mut self, builder: &mut Builder<'_>, name: &'t str, place: Place) -> Result<(), Fault> {
        if let Some(node) = &mut self.node {
            *node = node.or(Some(name).filter(|name| !name.contains([',', ':', '$'])));
        } else if let Some(&vertex) = builder.indices.get(name) {
            if let Some(from) = self.from.filter(|_| self.is_branch || self.is_chain) {
                self.edge = Some(builder.graph.edges.len());
                builder.edge(from, vertex, &std::mem::take(&mut self.label), place)?;
            }
            self.from = if self.is_branch { self.from } else { Some(vertex) };
            (self.is_branch, self.is_chain) = (false, false);
        } else if let Some(from) = self.from.filter(|_| name.is_empty() && self.is_branch) {
            // A loop may end in `()`.
            builder.edge(from, from, &std::mem::take(&mut self.label), place)?;
            self.is_branch = false;
        }
        Ok(())
    }

    fn text(&mut self, builder: &mut Builder<'_>, text: &str, place: Place) -> Result<(), Fault> {
        match self.node.take() {
            Some(Some(name)) if self.from.is_none() => {
                let vertex = builder.vertex(name, place)?;
                builder.label(vertex, tex::to_text(&text.replace("\\nodepart", "\\\\\\label")), place);
            }
            Some(_) => self.label(builder, text),
            None => {}
        }
        Ok(())
    }

    fn label(&mut self, builder: &mut Builder<'_>, source: &str) {
        let label = tex::to_text(source);
        match self.edge.take() {
            Some(edge) => builder.graph.edges[edge].label = label,
            None => self.label = label,
        }
    }
}
