//! Which links and nodes make one drawing.

use pathfinding::undirected::connected_components::separate_components;

use super::links::Link;
use super::nodes::Nodes;
use crate::document::pdf::ink::{Rect, bounds, gap_between};

/// A link with the node at each of its ends, where there is one.
pub(super) struct Joint {
    pub link: Link,
    pub nodes: [Option<usize>; 2],
}

pub(super) struct Drawing<'a> {
    /// The links with a node at both ends.
    pub joints: Vec<&'a Joint>,
    /// Those that start in the drawing or lie in it, and lack a node at one end or both.
    pub loose: Vec<&'a Joint>,
    pub nodes: Vec<usize>,
    pub rect: Rect,
}

/// Finds the node at each end of each link. An arrow that was painted in pieces is joined up first.
pub(super) fn attach(links: Vec<Link>, nodes: &mut Nodes) -> Vec<Joint> {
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
        // Among boxes, a bare word such as `accept` may be a node, but a symbol is a label.
        let fewest_letters = if nodes.is_among_states(&link) { 3 } else { 1 };
        let at = |end: usize| match nodes.box_at(ends[end]) {
            None if link.is_arrow() => nodes
                .box_ahead(ends[end], ways[end])
                .or_else(|| nodes.text_at(ends[end], ways[end], &link, fewest_letters)),
            None if !is_level => nodes.text_at(ends[end], ways[end], &link, fewest_letters),
            found => found,
        };
        let nodes = [0, 1].map(at);
        // A line across a box only parts its name from its contents.
        (link.is_arrow() || nodes[0] != nodes[1] || nodes[0].is_none()).then_some(Joint { link, nodes })
    };
    links.into_iter().chain(lines).filter_map(joint).collect()
}

/// Groups the nodes that links join. Parts of an automaton that lie among one another are one drawing.
pub(super) fn drawings<'a>(joints: &'a [Joint], nodes: &Nodes) -> Vec<Drawing<'a>> {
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
    add_lone_states(&mut drawings, nodes);
    drawings.retain(|drawing| drawing.nodes.len() > 1);
    for drawing in &mut drawings {
        let belongs = |Joint { link, nodes }: &&Joint| {
            let touches = nodes.iter().flatten().any(|node| drawing.nodes.contains(node));
            // In an automaton, a plain straight line is the side of a box.
            if link.may_be_rule() {
                touches && !drawing.has_arrows()
            } else {
                touches || drawing.rect.contains_rect(link.line.rect)
            }
        };
        drawing.loose = joints.iter().filter(|joint| joint.nodes.contains(&None)).filter(belongs).collect();
    }
    drawings
}

/// A state whose arrows were all forgotten is still a state. It goes with the drawing that it was painted with.
fn add_lone_states(drawings: &mut [Drawing<'_>], nodes: &Nodes) {
    for (at, node) in
        nodes.all.iter().enumerate().filter(|(_, node)| node.outline.is_some() && node.texts.len() > 1)
    {
        if drawings.iter().any(|drawing| drawing.nodes.contains(&at)) {
            continue;
        }
        // A box with the grammar may stand beside the drawing too, but it is not named as the states are.
        let stem = |node: usize| nodes.texts[nodes.all[node].texts[0]].stem.as_ref();
        let may_hold = |drawing: &&mut Drawing<'_>| {
            let is_named_alike =
                stem(at).is_some() && drawing.nodes.iter().any(|&other| stem(other) == stem(at));
            let is_near = gap_between(drawing.rect, node.rect) < 3.0 * node.rect.width();
            drawing.has_arrows() && (is_named_alike && is_near || drawing.rect.contains_rect(node.rect))
        };
        let order = |node: usize| nodes.texts[nodes.all[node].texts[0]].order;
        let remoteness = |drawing: &&mut Drawing<'_>| {
            drawing.nodes.iter().map(|&other| order(other).abs_diff(order(at))).min()
        };
        if let Some(drawing) = drawings.iter_mut().filter(may_hold).min_by_key(remoteness) {
            drawing.nodes.push(at);
            drawing.rect = drawing.rect.union(node.rect);
        }
    }
}

impl<'a> Drawing<'a> {
    fn new(mut joints: Vec<&'a Joint>, all: &Nodes) -> Self {
        joints.sort_by_key(|joint| joint.link.line.order);
        let mut nodes: Vec<usize> = joints.iter().flat_map(|joint| joint.nodes).flatten().collect();
        nodes.sort_by_key(|&node| all.all[node].texts[0]);
        nodes.dedup();
        let lines = joints.iter().map(|joint| joint.link.line.rect);
        Self {
            rect: bounds(nodes.iter().map(|&node| all.all[node].rect).chain(lines)),
            joints,
            loose: Vec::new(),
            nodes,
        }
    }

    pub fn has_arrows(&self) -> bool {
        self.joints.iter().any(|joint| joint.link.is_arrow())
    }
}
