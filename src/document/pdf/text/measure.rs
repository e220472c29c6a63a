//! Finds the right margin of a page's text, or of each of its two columns. A PDF does not record it.

use super::lines::TextLine;
use super::wraps::breaks_off;

/// A page's right margin is no further left than this share of its width. TeX's is at 0.78.
const NARROWEST_TEXT: f64 = 0.75;
/// A margin is at most so many ems short of where the rest of the page suggests that it is.
const MOST_ASYMMETRY: f64 = 6.0;
/// The gutter between two columns lies within so many ems of the page's middle.
const MIDDLE: f64 = 3.5;
/// The usual width of a gutter, in ems.
const GUTTER: f64 = 1.5;

/// Gives each of a page's lines its `right_margin`. They come in reading order. `gutter` is the edge of the
/// first column on the page before, and then that on this one.
pub(in crate::document::pdf) fn set_margins(
    lines: &mut [&mut TextLine],
    page_width: f64,
    gutter: &mut Option<f64>,
) {
    let middle = page_width / 2.0;
    let left = lines.iter().map(|line| line.rect.x0).fold(middle, f64::min);
    set_margin(lines, (page_width - left).max(NARROWEST_TEXT * page_width));
    let inherited =
        gutter.take().filter(|&edge| lines.iter().all(|line| line.rect.x1 < edge + GUTTER * line.size));
    let column = first_column(lines, middle)
        .or_else(|| Some((lines.len(), inherited.or_else(|| lone_edge(lines, middle))?)));
    let Some((end, edge)) = column else { return };
    *gutter = Some(edge);
    // A title or an abstract may span both columns.
    let spans = |line: &&mut TextLine| line.rect.x1 > edge + MOST_ASYMMETRY * line.size;
    let start = lines[..end].iter().rposition(spans).map_or(0, |above| above + 1);
    set_margin(&mut lines[start..end], edge);
}

/// Lines that break off near `expected` show where the margin is, but a few of them may be too long for it.
fn set_margin(lines: &mut [&mut TextLine], expected: f64) {
    let ends = broken_ends(lines, |line| line.rect.x1 > expected - MOST_ASYMMETRY * line.size);
    let margin = if ends.len() < 3 { expected } else { ends[3 * (ends.len() - 1) / 4] };
    lines.iter_mut().for_each(|line| line.right_margin = Some(margin));
}

/// Where those of the chosen lines end that break off in mid-sentence, from left to right.
fn broken_ends(lines: &[&mut TextLine], is_chosen: impl Fn(&TextLine) -> bool) -> Vec<f64> {
    let broken = lines.iter().filter(|line| is_chosen(line) && breaks_off(line));
    let mut ends: Vec<f64> = broken.map(|line| line.rect.x1).collect();
    ends.sort_by(f64::total_cmp);
    ends
}

/// The index of the line that opens the second of two columns, and about where the first has its right edge.
fn first_column(lines: &[&mut TextLine], middle: f64) -> Option<(usize, f64)> {
    let is_right = |line: &TextLine| line.rect.x0 > middle - MIDDLE * line.size;
    let end = 1 + lines.windows(2).position(|pair| is_right(pair[1]) && pair[1].rect.y1 < pair[0].rect.y0)?;
    let second = lines[end..].iter().take_while(|line| is_right(line));
    let outer = second.min_by(|a, b| a.rect.x0.total_cmp(&b.rect.x0))?;
    (outer.rect.x0 < middle + MIDDLE * outer.size).then_some((end, outer.rect.x0 - GUTTER * outer.size))
}

/// Where the second column has no text, only the justified lines of the first show its edge.
fn lone_edge(lines: &[&mut TextLine], middle: f64) -> Option<f64> {
    let ends = broken_ends(lines, |line| (line.rect.x1 - middle).abs() < MIDDLE * line.size);
    ends.windows(2).rfind(|pair| pair[1] - pair[0] < 0.3).map(|pair| pair[0])
}
