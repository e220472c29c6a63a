//! Recognises an ε that is drawn as a shape.
//!
//! Typora and Word's equation editors paint formulas as outlines with no text. Many students type everything but
//! ε, so this one letter saves many reviews. Any other outline is left to a person.

use crate::document::pdf::ink::{Path, Point};

/// Whether `shape` is a small letter with three arms that open to the right, the middle one shortest.
pub(in crate::document::pdf) fn is_epsilon(shape: &Path, size: f64) -> bool {
    let (width, height) = (shape.rect.width(), shape.rect.height());
    // A capital E is taller, and in ∈ the arms are equally long.
    if shape.fill.is_none()
        || shape.points.len() < 20
        || !(0.35..0.66).contains(&(height / size))
        || !(0.55..1.0).contains(&(width / height))
    {
        return false;
    }
    let x = shape.rect.x0 + 0.55 * width;
    let [_, top_end, middle_start, middle_end, bottom_start, _] =
        crossings(shape, x, |point| (point.x, point.y))[..]
    else {
        return false;
    };
    let along = |y: f64| crossings(shape, y, |point| (point.y, point.x));
    let opens_right = |y: f64| matches!(along(y)[..], [_, back] if back < x);
    let is_middle_short = along(middle_start.midpoint(middle_end))
        .last()
        .is_some_and(|&end| end < shape.rect.x0 + 0.95 * width);
    opens_right(0.3 * top_end + 0.7 * middle_start)
        && opens_right(0.7 * middle_end + 0.3 * bottom_start)
        && is_middle_short
}

/// Where the outline crosses the line on which the first of a point's `coordinates` is `at`, in order.
fn crossings(shape: &Path, at: f64, coordinates: fn(Point) -> (f64, f64)) -> Vec<f64> {
    let crossing = |ends: &[Point]| {
        let ((from, start), (to, end)) = (coordinates(ends[0]), coordinates(ends[1]));
        ((from < at) != (to < at)).then(|| start + (end - start) * (at - from) / (to - from))
    };
    let mut crossings: Vec<f64> = shape.points.windows(2).filter_map(crossing).collect();
    crossings.sort_by(f64::total_cmp);
    crossings
}
