//! Puts each drawing together as a graph. An edge that is in doubt is left out, and named in the graph's fault.

use pathfinding::undirected::connected_components::separate_components;

use super::labels::{find_labels, is_beside};
use super::links::{Link, find_links, is_line, may_be_head};
use super::nodes::Nodes;
use crate::document::pdf::flow::{Piece, Placed};
use crate::document::pdf::ink::{Path, Rect, UNKNOWN, bounds, distance_to_line, gap_between, place};
use crate::document::pdf::rules::is_ruling;
use crate::document::pdf::text::{TextLine, Word, into_lines};
use crate::document::pdf::work::Work;
use crate::document::{Edge, Fault, Graph, Vertex};

/// A drawing with more lines than this is a picture.
const MOST_LINKS: usize = 600;

/// A link with the node at each of its ends, where there is one.
struct Joint {
    link: Link,
    nodes: [Option<usize>; 2],
}

/// The links and nodes of one drawing.
struct Drawing<'a> {
    joints: Vec<&'a Joint>,
    nodes: Vec<usize>,
    rect: Rect,
}

/// Takes the words and paths of each drawing that shows a graph or a tree.
pub(in crate::document::pdf) fn take_graphs(
    words: &mut Vec<Word>,
    paths: &mut Vec<Path>,
    page: u16,
    work: &mut Work,
) -> Vec<Placed> {
    let lines = paths.iter().filter(|path| is_line(path));
    let has_drawing = lines.clone().any(|line| line.breadth() > 0.5) || paths.iter().any(may_be_head);
    let points: usize = paths.iter().map(|path| path.points.len()).sum();
    let shapes = paths.iter().filter(|path| path.breadth() > 5.0 || may_be_head(path)).count();
    if !has_drawing || words.is_empty() || !work.affords(lines.count() + shapes, points + 4 * words.len()) {
        return Vec::new();
    }
    let links = find_links(paths);
    let mut nodes = Nodes::find(words, paths, &links, work);
    let joints = attach(links, &mut nodes);
    let (mut is_taken, mut is_used) = (vec![false; words.len()], vec![false; paths.len()]);
    let mut graphs = Vec::new();
    for drawing in drawings(&joints, &nodes).into_iter().filter(|drawing| drawing.joints.len() <= MOST_LINKS)
    {
        if !work.affords(drawing.joints.len(), 8 * drawing.joints.len().pow(2) / 64 + points + words.len()) {
            continue;
        }
        let mut reader = Reader { words, nodes: &nodes, page, used: Vec::new(), fault: None };
        let graph = reader.read(&drawing, &joints);
        let texts = reader.used.iter().map(|&text| &nodes.texts[text]);
        texts.clone().flat_map(|text| text.words.clone()).for_each(|word| is_taken[word] = true);
        drawing.joints.iter().flat_map(|joint| &joint.link.paths).for_each(|&path| is_used[path] = true);
        for node in drawing.nodes.iter().map(|&node| nodes.all[node].rect.inflate(2.0, 2.0)) {
            let own = paths.iter().zip(&mut is_used).filter(|(path, _)| node.contains_rect(path.rect));
            own.filter(|(path, _)| {
                is_ruling(path) || path.breadth() > 0.5 * node.height().min(node.width()) - 4.0
            })
            .for_each(|(_, is_used)| *is_used = true);
        }
        let order = texts.map(|text| text.order).min().unwrap_or(0);
        graphs.push(Placed { piece: Piece::Graph(graph), rect: drawing.rect, order });
    }
    let (mut is_taken, mut is_used) = (is_taken.into_iter(), is_used.into_iter());
    words.retain(|_| is_taken.next() == Some(false));
    paths.retain(|_| is_used.next() == Some(false));
    graphs
}

/// Finds the node at each end of each link. An arrow that was painted in pieces is joined up first.
fn attach(links: Vec<Link>, nodes: &mut Nodes) -> Vec<Joint> {
    let (arrows, mut lines): (Vec<Link>, Vec<Link>) = links.into_iter().partition(Link::is_arrow);
    let mut links = Vec::new();
    for mut arrow in arrows {
        let tail = usize::from(arrow.heads[0]);
        while !arrow.heads[tail] && nodes.box_at(arrow.line.ends()[tail]).is_none() {
            let ends = (0..lines.len()).flat_map(|line| [(line, 0), (line, 1)]);
            let mut meeting = ends
                .filter(|&(line, end)| lines[line].line.ends()[end].distance(arrow.line.ends()[tail]) < 1.0);
            let (Some((line, end)), None) = (meeting.next(), meeting.next()) else { break };
            arrow.absorb(tail, lines.remove(line), end);
        }
        links.push(arrow);
    }
    let joint = |link: Link| {
        let (ends, ways) = (link.line.ends(), link.directions());
        let is_level = link.may_be_rule() && link.line.rect.height() < 0.5;
        let at = |end: usize| {
            nodes
                .box_at(ends[end])
                .or_else(|| if is_level { None } else { nodes.text_at(ends[end], ways[end], &link) })
        };
        let nodes = [0, 1].map(at);
        // A line across a box only parts its name from its contents.
        (link.is_arrow() || nodes[0] != nodes[1] || nodes[0].is_none()).then_some(Joint { link, nodes })
    };
    links.into_iter().chain(lines).filter_map(joint).collect()
}

/// Groups the nodes that links join. Parts of an automaton that lie among one another are one drawing.
fn drawings<'a>(joints: &'a [Joint], nodes: &Nodes) -> Vec<Drawing<'a>> {
    let whole: Vec<&Joint> = joints.iter().filter(|joint| joint.nodes.iter().all(Option::is_some)).collect();
    let pairs: Vec<Vec<usize>> =
        whole.iter().map(|joint| joint.nodes.into_iter().flatten().collect()).collect();
    let (_, groups) = separate_components(&pairs);
    let mut grouped: Vec<(usize, &Joint)> = groups.into_iter().zip(whole).collect();
    grouped.sort_by_key(|&(group, _)| group);
    let mut drawings: Vec<Drawing<'a>> = Vec::new();
    for group in grouped.chunk_by(|a, b| a.0 == b.0) {
        let mut drawing = Drawing::new(group.iter().map(|&(_, joint)| joint).collect(), nodes);
        let is_drawn = drawing.joints.iter().any(|joint| !joint.link.may_be_rule());
        if drawing.has_arrows() {
            for other in
                drawings.extract_if(.., |other| other.has_arrows() && other.rect.overlaps(drawing.rect))
            {
                drawing.joints.extend(other.joints);
            }
            drawings.push(Drawing::new(drawing.joints, nodes));
        } else if is_drawn && drawing.nodes.len() > 2 {
            drawings.push(drawing);
        }
    }
    // A state whose arrows were all forgotten is still a state.
    for (at, node) in nodes.all.iter().enumerate().filter(|(_, node)| node.outline.is_some()) {
        let is_part = |drawing: &&mut Drawing<'_>| {
            let largest = drawing.nodes.iter().map(|&node| nodes.all[node].rect.area()).fold(0.0, f64::max);
            let is_like_a_state = node.texts.len() > 1 && node.rect.area() < 2.0 * largest;
            drawing.has_arrows()
                && is_like_a_state
                && gap_between(drawing.rect, node.rect) < node.rect.width()
        };
        if !drawings.iter().any(|drawing| drawing.nodes.contains(&at))
            && let Some(drawing) = drawings.iter_mut().find(is_part)
        {
            drawing.nodes.push(at);
            drawing.rect = drawing.rect.union(node.rect);
        }
    }
    drawings.retain(|drawing| drawing.nodes.len() > 1);
    drawings
}

impl<'a> Drawing<'a> {
    fn new(mut joints: Vec<&'a Joint>, all: &Nodes) -> Self {
        joints.sort_by_key(|joint| joint.link.line.order);
        let mut nodes: Vec<usize> = joints.iter().flat_map(|joint| joint.nodes).flatten().collect();
        nodes.sort_by_key(|&node| all.all[node].texts[0]);
        nodes.dedup();
        let lines = joints.iter().map(|joint| joint.link.line.rect);
        Self { rect: bounds(nodes.iter().map(|&node| all.all[node].rect).chain(lines)), joints, nodes }
    }

    fn has_arrows(&self) -> bool {
        self.joints.iter().any(|joint| joint.link.is_arrow())
    }
}

/// Reads one drawing.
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
        let fix = "draw each edge from one node to the next, with its label close beside it";
        self.fault.get_or_insert_with(|| Fault::new(place(self.page, rect), cause, fix));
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

    fn read(&mut self, drawing: &Drawing<'_>, all: &[Joint]) -> Graph {
        let nodes = self.nodes;
        let links: Vec<&Link> = drawing.joints.iter().map(|joint| &joint.link).collect();
        let is_free = |text: usize| nodes.owners[text].is_none_or(|node| !drawing.nodes.contains(&node));
        let mut labels = vec![None; links.len()];
        if drawing.has_arrows() {
            labels = find_labels(&links, nodes, is_free);
        }
        let is_labelled = 2 * labels.iter().flatten().count() >= links.len();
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
        self.check_leftovers(drawing, all, &spare);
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
            let has_number = || {
                self.words[text.words.clone()]
                    .iter()
                    .any(|word| word.text.contains(|c: char| c.is_ascii_digit()))
            };
            text.letters <= 8
                && gap(node) < text.size
                && has_number()
                && drawing.nodes.iter().all(|&other| other == node || gap(other) > gap(node))
        })
    }

    /// Doubts the lines and labels in the drawing that no edge accounts for.
    fn check_leftovers(&mut self, drawing: &Drawing<'_>, all: &[Joint], spare: &[usize]) {
        let nodes = self.nodes;
        for Joint { link, nodes: ends } in all.iter().filter(|joint| joint.nodes.contains(&None)) {
            let touches = ends.iter().flatten().any(|node| drawing.nodes.contains(node));
            let is_within = drawing.rect.contains_rect(link.line.rect) && !link.may_be_rule();
            // The arrow that marks the start state comes from nowhere, and is short and bare.
            let tail = link.line.ends()[usize::from(link.heads[0])];
            let marks_start = link.is_arrow()
                && ends[usize::from(link.heads[1])].is_some()
                && link.line.extent() < 60.0
                && !drawing.joints.iter().any(|joint| distance_to_line(tail, &joint.link.line.points) < 2.0)
                && !drawing.nodes.iter().any(|&node| {
                    !ends.contains(&Some(node)) && nodes.all[node].rect.inflate(12.0, 12.0).contains(tail)
                });
            let is_side_of_box = link.may_be_rule() && drawing.has_arrows();
            if (touches || is_within) && !marks_start && !is_side_of_box {
                self.doubt(link.line.rect, "it is not clear what a line in the drawing joins");
            }
        }
        for &at in spare.iter().filter(|&&at| drawing.rect.contains(nodes.texts[at].rect.center())) {
            let text = &nodes.texts[at];
            if !self.used.contains(&at) && drawing.joints.iter().any(|joint| is_beside(text, &joint.link)) {
                self.doubt(text.rect, "it is not clear what a text in the drawing belongs to");
            }
        }
    }
}

/// If the graph is a tree, puts its vertices in preorder and each vertex's edges from left to right.
fn arrange_as_tree(graph: &mut Graph) -> bool {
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
