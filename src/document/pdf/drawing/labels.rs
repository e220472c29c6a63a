//! Which text labels which arrow.
//!
//! TikZ and Graphviz paint a label right after its arrow, which settles it even in a crowded drawing. Elsewhere a
//! label must be clearly nearer to its arrow than to any other that still lacks one.

use super::links::Link;
use super::nodes::{Nodes, Text};

/// A label lies within so many ems of its arrow.
const REACH: f64 = 1.6;
const MOST_LETTERS: usize = 16;
/// With more ways than this to pair a text with an arrow, none is sure.
const MOST_PAIRS: usize = 600;

pub(super) fn is_beside(text: &Text, link: &Link) -> bool {
    text.letters <= MOST_LETTERS
        && link.line.rect.inflate(REACH * text.size, REACH * text.size).overlaps(text.rect)
        && link.distance_to(text.rect) < REACH * text.size
}

/// The text that labels each of `links`, where that is sure. `is_free` says which texts belong to no node.
pub(super) fn find_labels(
    links: &[&Link],
    nodes: &Nodes,
    is_free: impl Fn(usize) -> bool,
) -> Vec<Option<usize>> {
    let mut labels: Vec<Option<usize>> =
        links.iter().map(|link| painted_after(link, links, nodes, &is_free)).collect();
    if 2 * labels.iter().flatten().count() <= links.len() {
        labels.fill(None);
    }
    // Each pair of a link and a text beside it, with the distance between them.
    let mut pairs: Vec<(usize, usize, f64)> = Vec::new();
    for (at, text) in
        nodes.texts.iter().enumerate().filter(|&(at, _)| is_free(at) && !labels.contains(&Some(at)))
    {
        let beside =
            links.iter().enumerate().filter(|&(at, link)| labels[at].is_none() && is_beside(text, link));
        pairs.extend(beside.map(|(link_at, link)| (link_at, at, link.distance_to(text.rect) / text.size)));
    }
    if pairs.len() > MOST_PAIRS {
        return labels;
    }
    pairs.sort_by(|a, b| a.2.total_cmp(&b.2));
    let is_clear = |pairs: &[(usize, usize, f64)], (link, text, distance): (usize, usize, f64)| {
        let mut close = pairs.iter().take_while(|other| other.2 < 1.5 * distance + 0.3);
        !close.any(|other| (other.0 == link) != (other.1 == text))
    };
    while let Some((link, text, _)) = pairs.iter().copied().find(|&pair| is_clear(&pairs, pair)) {
        labels[link] = Some(text);
        pairs.retain(|pair| pair.0 != link && pair.1 != text);
    }
    labels
}

/// The text that was painted next after `link`, if it is beside it and no other link came between.
fn painted_after(
    link: &Link,
    links: &[&Link],
    nodes: &Nodes,
    is_free: impl Fn(usize) -> bool,
) -> Option<usize> {
    let next = nodes.texts.partition_point(|text| text.order < link.last_order);
    let text = nodes.texts.get(next)?;
    let is_interrupted = links.iter().any(|other| {
        !std::ptr::eq(*other, link) && (link.last_order..text.order).contains(&other.last_order)
    });
    // In a crowded drawing a label may stray into a box that was filled long before.
    let has_strayed = nodes.owners[next].is_some_and(|node| {
        let node = &nodes.all[node];
        node.outline.is_some() && nodes.texts[node.texts[0]].order < link.line.order
    });
    (!is_interrupted && (is_free(next) || has_strayed) && is_beside(text, link)).then_some(next)
}
