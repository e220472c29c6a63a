//! The nondeterministic machine, with an item for each state.

use super::shapes::{Arrow, Drawing, Line, State};
use super::slide;
use crate::notation::print::EPSILON;

/// A larger machine is of no use as a picture.
const MOST_EDGES: usize = 400;

/// Each of `edges` is an item, a symbol or ε, and an item.
pub(crate) fn machine(edges: &[[String; 3]], is_start: impl Fn(&str) -> bool) -> Option<Drawing> {
    if edges.len() > MOST_EDGES {
        return None;
    }
    let mut states: Vec<State> = Vec::new();
    let mut index = |item: &String| {
        states.iter().position(|state| state.name == *item).unwrap_or_else(|| {
            let title = Line::new(item, None);
            states.push(State { name: item.clone(), title, is_start: is_start(item), ..State::default() });
            states.len() - 1
        })
    };
    let arrow = |[from, label, to]: &[String; 3]| Arrow {
        from: index(from),
        to: index(to),
        label: Line::new(label, None),
        is_epsilon: label == EPSILON,
        ..Arrow::default()
    };
    let arrows = edges.iter().map(arrow).collect();
    slide::draw(states, arrows, 0)
}
