//! Reads a drawing as a graph. An edge that is in doubt is left out, and named in the graph's fault.

use super::groups::{Drawing, Joint};
use super::labels::{find_labels, is_beside};
use super::links::Link;
use super::nodes::Nodes;
use super::tree::arrange_as_tree;
use crate::document::pdf::ink::{Rect, UNKNOWN, distance_to_line, distance_to_rect, gap_between, place};
use crate::document::pdf::text::{TextLine, Word, into_lines};
use crate::document::{Edge, Fault, Graph, Vertex};

/// The graph that `drawing` shows, and the texts that went into it.
pub(super) fn read(drawing: &Drawing<'_>, nodes: &Nodes, words: &[Word], page: u16) -> (Graph, Vec<usize>) {
    let mut reader = Reader { words, nodes, page, used: Vec::new(), fault: None };
    (reader.read(drawing), reader.used)
}

pub(super) fn doubt(page: u16, rect: Rect, cause: &str) -> Fault {
    Fault::new(
        place(page, rect),
        cause,
        "draw each edge from one node to the next, with its label close beside it",
    )
}

struct Reader<'a> {
    words: &'a [Word],
    nodes: &'a Nodes,
    page: u16,
    /// The texts that went into the graph.
    used: Vec<usize>,
    fault: Option<Fault>,
}

impl Reader<'_> {
    fn doubt(&mut self, rect: Rect, cause: &str) {
        self.fault.get_or_insert_with(|| doubt(self.page, rect, cause));
    }

    fn text(&mut self, texts: &[usize]) -> String {
        self.used.extend(texts);
        let words = texts.iter().flat_map(|&text| &self.words[self.nodes.texts[text].words.clone()]);
        let lines = into_lines(words.cloned().collect(), self.page);
        if let Some(line) = lines.iter().find(|line| line.text().contains(UNKNOWN)) {
            self.doubt(line.rect, "a character in the drawing cannot be read");
        }
        lines.iter().map(TextLine::text).collect::<Vec<_>>().join("\n")
    }

    fn read(&mut self, drawing: &Drawing<'_>) -> Graph {
        let nodes = self.nodes;
        let links: Vec<&Link> = drawing.joints.iter().map(|joint| &joint.link).collect();
        let is_free = |text: usize| nodes.owners[text].is_none_or(|node| !drawing.nodes.contains(&node));
        let mut labels = vec![None; links.len()];
        if drawing.has_arrows() {
            labels = find_labels(&links, nodes, is_free);
        }
        let has_states =
            drawing.has_arrows() && drawing.nodes.iter().any(|&node| nodes.all[node].texts.len() > 1);
        let is_labelled = has_states || 2 * labels.iter().flatten().count() >= links.len();
        if !is_labelled {
            labels.fill(None);
        }
        let spare: Vec<usize> =
            (0..nodes.texts.len()).filter(|&text| is_free(text) && !labels.contains(&Some(text))).collect();
        let mut graph = Graph { place: place(self.page, drawing.rect), ..Graph::default() };
        for &node in &drawing.nodes {
            let own: Vec<usize> =
                nodes.all[node].texts.iter().copied().filter(|&text| !labels.contains(&Some(text))).collect();
            let name = self.name_beside(node, drawing, &spare).map(|name| self.text(&[name]) + "\n");
            let (id, label) =
                (format!("#{}", graph.vertices.len() + 1), name.unwrap_or_default() + &self.text(&own));
            graph.vertices.push(Vertex { id, label, place: place(self.page, nodes.all[node].rect) });
        }
        for (joint, label) in drawing.joints.iter().zip(labels) {
            graph.edges.extend(self.edge(joint, label, drawing, is_labelled));
        }
        self.check_leftovers(drawing, &spare);
        if !is_labelled && !arrange_as_tree(&mut graph) {
            self.doubt(drawing.rect, "the drawing is no tree, and its lines lack arrowheads or labels");
        }
        Graph { fault: self.fault.take(), ..graph }
    }

    fn edge(
        &mut self,
        joint: &Joint,
        label: Option<usize>,
        drawing: &Drawing<'_>,
        is_labelled: bool,
    ) -> Option<Edge> {
        let (rect, [first, last]) = (joint.link.line.rect, joint.nodes);
        let (first, last, all) = (first?, last?, &self.nodes.all);
        let drop = all[last].rect.center().y - all[first].rect.center().y;
        let ends = match joint.link.heads {
            [false, true] => [first, last],
            [true, false] => [last, first],
            [false, false] if !is_labelled && drop > 2.0 => [first, last],
            [false, false] if !is_labelled && drop < -2.0 => [last, first],
            _ => {
                self.doubt(rect, "it is not clear which way a line in the drawing points");
                return None;
            }
        };
        // The arrows from `start` and to `accept` need no label.
        let is_aside = |&node: &usize| all[node].outline.is_none() && all[node].texts.len() == 1;
        if is_labelled && label.is_none() && ends.iter().filter(|node| is_aside(node)).count() != 1 {
            self.doubt(rect, "it is not clear which label belongs to an arrow in the drawing");
            return None;
        }
        let [from, to] = ends.map(|end| drawing.nodes.iter().position(|&node| node == end));
        Some(Edge { from: from?, to: to?, label: self.text(label.as_slice()), place: place(self.page, rect) })
    }

    /// A short text with a number, such as `I3`, that stands just outside this box and nearer to no other.
    fn name_beside(&self, node: usize, drawing: &Drawing<'_>, spare: &[usize]) -> Option<usize> {
        self.nodes.all[node].outline.as_ref()?;
        spare.iter().copied().find(|&at| {
            let text = &self.nodes.texts[at];
            let gap = |node: usize| gap_between(self.nodes.all[node].rect, text.rect);
            text.letters <= 8
                && gap(node) < text.size
                && text.stem.is_some()
                && drawing.nodes.iter().all(|&other| other == node || gap(other) > gap(node))
        })
    }

    /// Doubts the lines and labels in the drawing that no edge accounts for.
    fn check_leftovers(&mut self, drawing: &Drawing<'_>, spare: &[usize]) {
        let nodes = self.nodes;
        if let Some(joint) = drawing.loose.iter().find(|joint| !marks_start(joint, drawing, nodes)) {
            self.doubt(joint.link.line.rect, "it is not clear what a line in the drawing joins");
        }
        let is_stray = |&&at: &&usize| {
            let text = &nodes.texts[at];
            drawing.rect.contains(text.rect.center())
                && drawing.joints.iter().any(|joint| is_beside(text, &joint.link))
                && !self.used.contains(&at)
        };
        if let Some(&stray) = spare.iter().find(is_stray) {
            self.doubt(nodes.texts[stray].rect, "it is not clear what a text in the drawing belongs to");
        }
    }
}

/// The arrow that marks the start state is short, and comes from nowhere near another arrow or node.
fn marks_start(Joint { link, nodes: ends }: &Joint, drawing: &Drawing<'_>, nodes: &Nodes) -> bool {
    let tail = link.line.ends()[usize::from(link.heads[0])];
    let is_near_tail =
        |&node: &usize| !ends.contains(&Some(node)) && distance_to_rect(tail, nodes.all[node].rect) < 12.0;
    link.is_arrow()
        && ends[usize::from(link.heads[1])].is_some()
        && link.line.extent() < 60.0
        && !drawing.joints.iter().any(|joint| distance_to_line(tail, &joint.link.line.points) < 2.0)
        && !drawing.nodes.iter().any(is_near_tail)
}
