//! The source of diagrams: Graphviz, Mermaid and TikZ.

mod dot;
mod mermaid;
mod tikz;

use rustc_hash::FxHashMap;

use super::page::{Edge, Graph, Vertex};
use super::{Fault, Limits, Place};
pub(super) use tikz::tikz;

/// The diagram that opens `text`, if one does, and its length.
pub(super) fn read(text: &str, place: Place, limits: &Limits) -> Result<Option<(Graph, usize)>, Fault> {
    let mut builder = Builder::new(place, limits);
    let line = text.lines().next().unwrap_or_default();
    let length = if dot::opens(text) {
        dot::read(text, &mut builder)?
    } else if mermaid::opens(line) {
        mermaid::read(text, &mut builder)?
    } else {
        return Ok(None);
    };
    Ok(Some((builder.graph, length)))
}

struct Builder<'a> {
    graph: Graph,
    indices: FxHashMap<String, usize>,
    label_bytes: usize,
    limits: &'a Limits,
}

impl<'a> Builder<'a> {
    fn new(place: Place, limits: &'a Limits) -> Self {
        Self {
            graph: Graph { place, ..Graph::default() },
            indices: FxHashMap::default(),
            label_bytes: 0,
            limits,
        }
    }

    /// The place of the diagram's line `index`, counted from 0.
    fn place(&self, index: usize) -> Place {
        Place::on_line(self.graph.place.line + index as u32)
    }

    /// The vertex called `id`, which its first mention creates.
    fn vertex(&mut self, id: &str, place: Place) -> Result<usize, Fault> {
        if let Some(&index) = self.indices.get(id) {
            return Ok(index);
        }
        let index = self.graph.vertices.len();
        self.limits.check_nodes(index + self.graph.edges.len(), place)?;
        self.graph.vertices.push(Vertex { id: id.to_owned(), label: String::new(), place });
        self.indices.insert(id.to_owned(), index);
        Ok(index)
    }

    /// Keeps a statement's fault with the graph, unless it is a refusal of the whole file.
    fn pass_over(&mut self, fault: Fault) -> Result<(), Fault> {
        if fault.is_past_limit() {
            return Err(fault);
        }
        self.graph.fault.get_or_insert(fault);
        Ok(())
    }

    fn label(&mut self, vertex: usize, label: String, place: Place) {
        let vertex = &mut self.graph.vertices[vertex];
        (vertex.label, vertex.place) = (label, place);
    }

    /// An edge from each of `sources` to each of `targets`.
    fn edges(
        &mut self,
        sources: &[usize],
        targets: &[usize],
        label: &str,
        place: Place,
    ) -> Result<(), Fault> {
        sources
            .iter()
            .try_for_each(|&from| targets.iter().try_for_each(|&to| self.edge(from, to, label, place)))
    }

    fn edge(&mut self, from: usize, to: usize, label: &str, place: Place) -> Result<(), Fault> {
        self.label_bytes += label.len();
        self.limits.check_nodes(self.graph.vertices.len() + self.graph.edges.len(), place)?;
        self.limits.check_unpacked_bytes(self.label_bytes)?;
        self.graph.edges.push(Edge { from, to, label: label.trim().to_owned(), place });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::dot(
        "digraph G {\n node [shape=box]; // x\n a [label=\"S -> .x\\lT -> y\\l\"]\n a -> b [label=\"+\"]; b -> b [label=x] }"
    )]
    #[case::record(
        "digraph { node [shape=record]\n a [label=\"{S -\\> .x|T -\\> y}\"]; a:e -> b [label=<+>] b -> b [label=x] }"
    )]
    #[case::html_label(
        "digraph { a [label=<<table><tr><td>S -&gt; .x</td></tr><tr><td>T -&gt; y</td></tr></table>>]\n a -> b [label=\"+\"]\n b -> b [label=x] }"
    )]
    #[case::flowchart(
        "flowchart LR\n a[\"S -> .x<br/>T -> y\"] -->|+| b\n b -- x --> b;\n style a fill:#f9f"
    )]
    #[case::multiline("graph TD\n a(\"S -#gt; .x\n T -> y\")\n a--\"+\"-->b; b-->|\"x\"|b")]
    #[case::states("stateDiagram-v2\n a : S -> .x\n a : T -> y\n a --> b : +\n b --> b: x")]
    fn every_spelling_gives_the_same_graph(#[case] source: &str) {
        let (graph, _) = read(source, Place::default(), &Limits::default()).unwrap().unwrap();
        let lines: Vec<_> =
            graph.vertices[0].label.lines().map(str::trim).filter(|l| !l.is_empty()).collect();
        assert_eq!(lines, ["S -> .x", "T -> y"]);
        let edges: Vec<_> =
            graph.edges.iter().map(|edge| (edge.from, edge.to, edge.label.as_str())).collect();
        assert_eq!(edges, [(0, 1, "+"), (1, 1, "x")]);
    }

    #[test]
    fn a_hash_before_a_space_is_no_entity() {
        let (graph, _) =
            read("graph LR\n a[\"# é;\"]", Place::default(), &Limits::default()).unwrap().unwrap();
        assert_eq!(graph.vertices[0].label, "# é;");
    }
}
