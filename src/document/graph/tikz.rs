//! TikZ pictures made of named nodes and labelled edges, as the `automata` library draws them, and trees
//! made with `child`.

use super::builder::Builder;
use crate::document::markup::tex;
use crate::document::{Fault, Graph, Limits, Place};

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
            '{' if std::mem::take(&mut path.opens_child) => {
                path.parents.push(path.last.take());
                &rest[1..]
            }
            '{' => {
                let (text, after) = tex::group(rest).unwrap_or_default();
                path.text(
                    &mut builder,
                    text,
                    tex::skip_option(after.trim_start()).trim_start().starts_with("child"),
                    place,
                )?;
                after
            }
            '}' => {
                path.last = path.parents.pop().flatten();
                &rest[1..]
            }
            ';' => {
                path = Path::default();
                &rest[1..]
            }
            _ => {
                let (word, after) = tex::command(rest);
                match word {
                    "node" => (path.node, path.opens_child) = (Some(None), false),
                    "child" => path.opens_child = true,
                    "parent" => path.is_branch = false,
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
    /// In a tree: whether the next group is a `child`, the vertices whose children are open, and the vertex
    /// whose children come next.
    opens_child: bool,
    parents: Vec<Option<usize>>,
    last: Option<usize>,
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

    fn text(
        &mut self,
        builder: &mut Builder<'_>,
        text: &str,
        has_child: bool,
        place: Place,
    ) -> Result<(), Fault> {
        let label = || tex::to_text(&text.replace("\\nodepart", "\\\\\\label"));
        match self.node.take() {
            // A second node in a child is the label of its edge.
            Some(_) if !self.parents.is_empty() && self.last.is_some() => {}
            Some(_) if has_child || !self.parents.is_empty() => {
                self.last = Some(builder.child(self.parents.last().copied().flatten(), &label(), place)?);
            }
            Some(Some(name)) if self.from.is_none() => {
                let vertex = builder.vertex(name, place)?;
                builder.label(vertex, label(), place);
                self.last = Some(vertex);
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
