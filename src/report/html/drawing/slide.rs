//! Makes a drawing fit a slide, with no arrow behind a state.
//!
//! Every edge is an arrow if that fits. Otherwise arrows show only how each state is first reached, and
//! the other edges are written in their states, as textbooks do with a large automaton. So is any arrow
//! for which the layout finds no clear way.

use std::collections::VecDeque;

use super::geometry::{Extent, Layout, Link, Style};
use super::shapes::{Arrow, Drawing, State};

/// The largest drawing whose text is at least 16 pixels high on a slide of 1920 by 1080.
const SLIDE: Extent = (1560, 820);
/// More arrows than this are a tangle whatever the layout, and slow to lay out.
const MOST_ARROWS: usize = 48;
/// What a box takes of its column besides its items: its tags, and the gap to the next.
const ROOM_AROUND: i32 = 50;
/// How much larger the text must come out for a drawing to be turned, or to lose arrows.
const GAIN: f64 = 1.15;

/// States with their sizes settled, and a layout for them.
struct Draft {
    states: Vec<State>,
    arrows: Vec<Arrow>,
    layout: Layout,
}

/// `None` if there is nothing to draw.
pub(super) fn draw(mut states: Vec<State>, arrows: Vec<Arrow>, omitted: usize) -> Option<Drawing> {
    if states.is_empty() {
        return None;
    }
    let whole = (arrows.len() <= MOST_ARROWS).then(|| clear(states.clone(), arrows.clone())).flatten();
    if whole.as_ref().is_some_and(|whole| zoom(&whole.layout) >= 1.0) {
        return Some(whole?.finish(omitted));
    }
    let is_needed = needed(&mut states, &arrows);
    let (states, arrows) = with_tags(states, arrows, |index| is_needed[index]);
    let sparse = clear(states, arrows)?;
    let whole = whole.filter(|whole| GAIN * zoom(&whole.layout) >= zoom(&sparse.layout));
    Some(whole.unwrap_or(sparse).finish(omitted))
}

/// By how much a layout can be enlarged and still fit the slide.
fn zoom(layout: &Layout) -> f64 {
    let (width, height) = layout.extent;
    (f64::from(SLIDE.0) / f64::from(width)).min(f64::from(SLIDE.1) / f64::from(height))
}

/// For each arrow, whether it is the first to reach its state, or shows a mistake. The search is breadth
/// first, but when a column is full, a state waits for an arrow from a later state if there is one.
fn needed(states: &mut [State], arrows: &[Arrow]) -> Vec<bool> {
    let mut is_needed = vec![false; arrows.len()];
    let marked = arrows.iter().enumerate().filter(|(_, arrow)| arrow.label.mark.is_some());
    marked.take(MOST_ARROWS).for_each(|(index, _)| is_needed[index] = true);
    let heights: Vec<i32> = states.iter_mut().map(|state| state.measure().1 + ROOM_AROUND).collect();
    let (mut is_reached, mut columns) = (vec![false; states.len()], vec![0; states.len() + 1]);
    for root in (0..states.len()).filter(|&root| states[root].is_start).chain(0..states.len()) {
        let mut pending = VecDeque::from_iter((!is_reached[root]).then_some((root, 0)));
        is_reached[root] = true;
        while let Some((from, column)) = pending.pop_front() {
            for (index, &Arrow { to, .. }) in
                arrows.iter().enumerate().filter(|(_, arrow)| arrow.from == from)
            {
                let comes_later = |other: &Arrow| {
                    other.to == to && pending.iter().any(|&(state, its)| state == other.from && its > column)
                };
                let is_full = columns[column + 1] + heights[to] > SLIDE.1;
                if is_reached[to] || (is_full && arrows.iter().any(comes_later)) {
                    continue;
                }
                (is_needed[index], is_reached[to]) = (true, true);
                columns[column + 1] += heights[to];
                pending.push_back((to, column + 1));
            }
        }
    }
    is_needed
}

/// Turns each arrow whose index is not to `stay` into a tag.
fn with_tags(
    mut states: Vec<State>,
    arrows: Vec<Arrow>,
    stays: impl Fn(usize) -> bool,
) -> (Vec<State>, Vec<Arrow>) {
    let mut kept = Vec::new();
    for (index, arrow) in arrows.into_iter().enumerate() {
        if stays(index) {
            kept.push(arrow);
        } else {
            let to = states[arrow.to].name.clone();
            states[arrow.from].add_tag(&arrow.label, &to);
        }
    }
    (states, kept)
}

/// A draft in which no arrow is obstructed. Each round that fails leaves fewer arrows, so it ends.
fn clear(mut states: Vec<State>, mut arrows: Vec<Arrow>) -> Option<Draft> {
    loop {
        let layout = best_layout(&mut states, &arrows)?;
        if obstructed(&layout) == 0 {
            return Some(Draft { states, arrows, layout });
        }
        (states, arrows) = with_tags(states, arrows, |index| layout.is_clear(index));
    }
}

fn obstructed(layout: &Layout) -> usize {
    (0..layout.routes.len()).filter(|&index| !layout.is_clear(index)).count()
}

/// From left to right, as textbooks draw it, unless another style is clearer or fits much better.
fn best_layout(states: &mut [State], arrows: &[Arrow]) -> Option<Layout> {
    let boxes: Vec<Extent> = states.iter_mut().map(State::measure).collect();
    let link = |arrow: &Arrow| Link { from: arrow.from, to: arrow.to, label: arrow.label.extent() };
    let links: Vec<Link> = arrows.iter().map(link).collect();
    let mut best = Layout::new(&boxes, &links, Style::Straight)?;
    if obstructed(&best) > 0 {
        let roomy = Layout::new(&boxes, &links, Style::Roomy);
        best = roomy.filter(|roomy| obstructed(roomy) < obstructed(&best)).unwrap_or(best);
    }
    if zoom(&best) < 1.0 {
        let is_better = |turned: &Layout| obstructed(turned) == 0 && zoom(turned) > GAIN * zoom(&best);
        best = Layout::new(&boxes, &links, Style::Downward).filter(is_better).unwrap_or(best);
    }
    Some(best)
}

impl Draft {
    fn finish(self, omitted: usize) -> Drawing {
        let Self { mut states, mut arrows, layout } = self;
        states.iter_mut().zip(&layout.boxes).for_each(|(state, &frame)| state.frame = frame);
        for (arrow, route) in arrows.iter_mut().zip(&layout.routes) {
            (arrow.path, arrow.head) = route.paths();
            arrow.frame = route.label;
        }
        Drawing { width: layout.extent.0, height: layout.extent.1, states, arrows, omitted }
    }
}
