//! Word and browsers paint a line by filling its outline. This turns such shapes back into lines.

use crate::document::pdf::ink::{Path, Point, gap_between};
use crate::document::pdf::rules::is_ruling;

/// No arrowhead is larger, in points.
pub(super) const LARGEST_HEAD: f64 = 20.0;
/// No line is thicker, in points.
const THICKEST: f64 = 3.2;

pub(in crate::document::pdf) fn simplify(paths: &mut [Path]) {
    for parts in paths.chunk_by_mut(|a, b| a.order == b.order) {
        if parts.len() > 3 || parts.iter().any(|part| part.is_stroked || part.is_white()) {
            continue;
        }
        if let [a, b] = parts
            && is_border(a, b)
        {
            for side in parts {
                (side.is_stroked, side.fill) = (true, None);
            }
            continue;
        }
        match parts {
            [line]
                if line.points.len() == 5
                    && !is_ruling(line)
                    && line.extent() > LARGEST_HEAD
                    && is_thin(line) =>
            {
                *line = Path::stroke(one_side(&line.points, line.points[0]), line.order);
            }
            // An arrow is one fill of its shaft and then its heads. The parts of a letter are not this simple.
            [shaft, heads @ ..]
                if !heads.is_empty() && is_thin(shaft) && heads.iter().all(|head| is_head(head, shaft)) =>
            {
                *shaft = Path::stroke(one_side(&shaft.points, heads[0].rect.center()), shaft.order);
            }
            _ => {}
        }
    }
}

fn is_head(head: &Path, shaft: &Path) -> bool {
    let is_simple = head.points.len() <= 5 || shaft.extent() > LARGEST_HEAD;
    is_simple && !is_ruling(head) && head.extent() <= LARGEST_HEAD && gap_between(head.rect, shaft.rect) < 1.0
}

/// Whether two shapes are the outside and the inside of one border.
fn is_border(a: &Path, b: &Path) -> bool {
    let (a, b) = (a.rect, b.rect);
    let sides = [a.x0 - b.x0, a.y0 - b.y0, a.x1 - b.x1, a.y1 - b.y1];
    a.width().min(a.height()) > 10.0 && sides.iter().all(|side| side.abs() < THICKEST)
}

pub(super) fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

fn is_thin(shape: &Path) -> bool {
    let twice_area: f64 =
        shape.points.windows(2).map(|ends| ends[0].to_vec2().cross(ends[1].to_vec2())).sum();
    let around = length(&shape.points);
    twice_area.abs() / around < THICKEST.min(around / 8.0)
}

/// Half of the way around a thin outline, from its point nearest to `end`.
fn one_side(outline: &[Point], end: Point) -> Vec<Point> {
    let distance = |&at: &usize| outline[at].distance(end);
    let start = (0..outline.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let (mut left, mut side) = (length(outline) / 2.0 - THICKEST, vec![outline[start]]);
    for &point in outline[start + 1..].iter().chain(&outline[..=start]) {
        left -= point.distance(side[side.len() - 1]);
        side.push(point);
        if left <= 0.0 {
            break;
        }
    }
    // The step across the line's width would turn its end sideways.
    if side.len() > 2 && side[0].distance(side[1]) < THICKEST {
        side.remove(0);
    }
    side
}
