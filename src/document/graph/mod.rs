//! The source of diagrams: Graphviz, Mermaid, TikZ, forest and qtree.

mod builder;
mod dot;
mod mermaid;
mod tikz;
mod trees;

use super::{Fault, Graph, Limits, Place};
use builder::Builder;
pub(super) use tikz::tikz;
pub(super) use trees::{forest, qtree};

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
