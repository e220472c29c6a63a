//! Links: the lines of a drawing, with their arrowheads.

use super::shapes::{LARGEST_HEAD, length};
use crate::document::pdf::ink::{Path, Point, Rect, Vec2, distance_to_rect};

/// A line that may join two things.
#[derive(Clone, Debug)]
pub(super) struct Link {
    /// From one end to the other, with the tips of its arrowheads.
    pub line: Path,
    /// Whether it has an arrowhead at its first point, and at its last.
    pub heads: [bool; 2],
    /// The paths that it was painted with.
    pub paths: Vec<usize>,
    pub last_order: u32,
}

impl Link {
    pub fn is_arrow(&self) -> bool {
        self.heads != [false; 2]
    }

    /// Whether it is a plain horizontal or vertical line, which may as well be a rule.
    pub fn may_be_rule(&self) -> bool {
        !self.is_arrow() && self.line.breadth() < 0.5
    }

    /// The way in which it points at each end.
    pub fn directions(&self) -> [Vec2; 2] {
        let way =
            |end: Point, inner: Option<&Point>| inner.map_or(Vec2::ZERO, |&inner| (end - inner).normalize());
        let ([first, last], points) = (self.line.ends(), &self.line.points);
        [
            way(first, points.iter().find(|point| point.distance(first) > 1.0)),
            way(last, points.iter().rfind(|point| point.distance(last) > 1.0)),
        ]
    }

    /// Lengthens it at one end.
    fn extend(&mut self, end: usize, points: impl Iterator<Item = Point>) {
        let mut all = std::mem::take(&mut self.line.points);
        if end == 0 {
            all.reverse();
        }
        all.extend(points);
        if end == 0 {
            all.reverse();
        }
        self.line = Path::stroke(all, self.line.order);
    }

    /// Takes in `piece`, whose end `piece_end` meets this link's end `end`.
    pub fn absorb(&mut self, end: usize, mut piece: Self, piece_end: usize) {
        if piece_end == 1 {
            piece.line.points.reverse();
        }
        self.extend(end, piece.line.points.into_iter());
        self.heads[end] = piece.heads[1 - piece_end];
        self.paths.extend(piece.paths);
        self.last_order = self.last_order.max(piece.last_order);
        self.line.order = self.line.order.min(piece.line.order);
    }

    /// How near it comes to `rect`.
    pub fn distance_to(&self, rect: Rect) -> f64 {
        let middle = rect.center();
        let nearest = self.line.points.windows(2).map(|ends| {
            let step = ends[1] - ends[0];
            ends[0] + step * ((middle - ends[0]).dot(step) / step.length_squared().max(1e-9)).clamp(0.0, 1.0)
        });
        nearest.map(|point| distance_to_rect(point, rect)).fold(f64::INFINITY, f64::min)
    }
}

pub(super) fn is_line(path: &Path) -> bool {
    path.is_stroked && !path.is_closed() && path.extent() > 1.5
}

pub(super) fn may_be_head(path: &Path) -> bool {
    (1.0..=LARGEST_HEAD).contains(&path.extent())
        && path.points.len() > 2
        && !path.is_white()
        && !is_box(path)
        && !is_ring(path)
}

/// An outline that is wide enough to hold a symbol.
fn is_ring(path: &Path) -> bool {
    path.is_closed() && path.fill.is_none() && path.breadth() > 11.0
}

fn is_box(path: &Path) -> bool {
    path.is_closed() && path.is_square()
}

/// Every open line, each with the arrowheads that sit on its ends.
pub(super) fn find_links(paths: &[Path]) -> Vec<Link> {
    let link = |(at, path): (usize, &Path)| Link {
        line: path.clone(),
        heads: [false; 2],
        paths: vec![at],
        last_order: path.order,
    };
    let mut links: Vec<Link> = paths.iter().enumerate().filter(|(_, path)| is_line(path)).map(link).collect();
    let mut is_head = vec![false; paths.len()];
    for (at, head) in paths.iter().enumerate().filter(|(_, path)| may_be_head(path)) {
        let ends = (0..links.len()).flat_map(|link| [(link, 0), (link, 1)]);
        let fitting = ends.filter(|&(link, end)| {
            let shaft = links[link].paths[0];
            shaft != at && !is_head[shaft] && sits_on(head, &paths[shaft], &links[link], end)
        });
        // Where several lines end in one spot, the head goes with the one that was painted just before it.
        let remoteness = |&(link, end): &(usize, usize)| {
            let shaft = &paths[links[link].paths[0]];
            let distance = shaft.ends()[end].distance(head.rect.center());
            (shaft.order.abs_diff(head.order), shaft.order > head.order, (distance * 100.0) as u32)
        };
        let Some((link, end)) = fitting.min_by_key(remoteness) else { continue };
        let link = &mut links[link];
        let (from, way) = (link.line.ends()[end], link.directions()[end]);
        let reach = head.points.iter().map(|&point| (point - from).dot(way)).fold(0.0, f64::max);
        link.extend(end, std::iter::once(from + way * reach));
        link.heads[end] = true;
        link.paths.push(at);
        link.last_order = link.last_order.max(head.order);
        is_head[at] = true;
    }
    links.retain(|link| !is_head[link.paths[0]]);
    links
}

/// Whether `head` lies at an end of `shaft`, and evenly on both sides of it.
fn sits_on(head: &Path, shaft: &Path, link: &Link, end: usize) -> bool {
    let from = shaft.ends()[end];
    if distance_to_rect(from, head.rect) > 1.5 {
        return false;
    }
    let way = link.directions()[end];
    let offsets = head.points.iter().map(|&point| way.cross(point - from));
    let (left, right) =
        offsets.fold((0.0_f64, 0.0_f64), |(left, right), offset| (left.max(-offset), right.max(offset)));
    let is_even = left.min(right) > 0.35 * left.max(right) && left.min(right) > 0.3;
    // An open head is two barbs that meet at the end. A small loop is not.
    let [first, last] = head.ends();
    let has_barbs = (first.distance(from) - last.distance(from)).abs() < 0.3 * head.extent()
        && head.points[1..head.points.len() - 1].iter().any(|point| point.distance(from) < 2.0)
        && length(&head.points) < 3.0 * head.extent();
    is_even && (head.is_closed() || has_barbs)
}
