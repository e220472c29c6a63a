//! Which states and edges of an automaton are drawn, and what their boxes say.

use rustc_hash::FxHashMap;

use super::{Arrow, Drawing, Line, State, geometry};
use crate::marking::{Fact, StateFacts};
use crate::report::html::mark::{Kind, Mark, Marking};

/// A student's automaton is drawn whole up to this many states: more if it is right, as then there is nothing to find.
const WHOLE_FLAWED: usize = 16;
const WHOLE_RIGHT: usize = 30;
/// The size of a neighbourhood, and how many of its states have mistakes.
const NEIGHBOURHOOD: usize = 12;
const MOST_FLAWED: usize = 8;
/// Bounds on any drawing, which keep layout quick.
const MOST_STATES: usize = 100;
pub(super) const MOST_ARROWS: usize = 400;
const MOST_LINES: usize = 40;

/// A key, or as many of its first states as a picture can hold.
pub(crate) fn whole_automaton(states: &[StateFacts]) -> Option<Drawing> {
    let shown: Vec<usize> = (0..states.len().min(MOST_STATES)).collect();
    draw(states, &shown, &Marking::default())
}

/// A student's automaton or, if it is large, the neighbourhood of its first mistakes.
pub(in crate::report::html) fn marked_automaton(states: &[StateFacts], marking: &Marking) -> Option<Drawing> {
    let first_finding =
        |state: &StateFacts| state.facts().filter_map(|fact| Some(marking.fact(fact)?.number)).min();
    let mut flawed: Vec<(usize, usize)> =
        states.iter().enumerate().filter_map(|(index, state)| Some((first_finding(state)?, index))).collect();
    if states.len() <= if flawed.is_empty() { WHOLE_RIGHT } else { WHOLE_FLAWED } {
        return draw(states, &(0..states.len()).collect::<Vec<_>>(), marking);
    }
    flawed.sort_unstable();
    let flawed: Vec<usize> = flawed.into_iter().take(MOST_FLAWED).map(|(_, index)| index).collect();
    draw(states, &neighbourhood(states, &flawed), marking)
}

fn indices<'a>(states: impl Iterator<Item = &'a StateFacts>) -> FxHashMap<&'a str, usize> {
    states.map(StateFacts::shown_name).zip(0..).collect()
}

/// The `flawed` states, then where their wrong edges lead, where they come from, and where they go.
fn neighbourhood(states: &[StateFacts], flawed: &[usize]) -> Vec<usize> {
    let by_name = indices(states.iter());
    let ends =
        |target: &Fact| [&target.found, &target.expected].map(|name| by_name.get(name.as_str()).copied());
    let targets = |from: usize| states[from].edges.iter().map(|edge| &edge.target);
    let leaving = || flawed.iter().flat_map(|&from| targets(from));
    let sources = |to: usize| {
        (0..states.len())
            .filter(move |&from| from != to && targets(from).any(|edge| ends(edge).contains(&Some(to))))
    };
    let candidates = flawed
        .iter()
        .copied()
        .chain(leaving().filter(|target| target.mistake.is_some()).flat_map(ends).flatten())
        .chain(flawed.iter().flat_map(|&to| sources(to).take(2)))
        .chain(leaving().flat_map(ends).flatten());
    let mut shown = Vec::new();
    for index in candidates {
        if shown.len() < NEIGHBOURHOOD && !shown.contains(&index) {
            shown.push(index);
        }
    }
    shown.sort_unstable();
    shown
}

/// What the student wrote, then what they should have written, each with its mark.
fn sides<'a>(fact: &'a Fact, marking: &Marking) -> Vec<(&'a str, Option<Mark>)> {
    let Some(mark) = marking.fact(fact) else { return vec![(&fact.found, None)] };
    let missing = (fact.expected.as_str(), Some(Mark { kind: Kind::Missing, ..mark.clone() }));
    match (fact.found.as_str(), fact.expected.as_str()) {
        ("", _) => vec![missing],
        (found, expected) if expected.is_empty() || expected == found => vec![(found, Some(mark))],
        (found, _) => vec![(found, Some(Mark { kind: Kind::Extra, ..mark })), missing],
    }
}

/// Inside a box there is room to say that a line is not the student's own.
fn in_words(mark: Mark) -> Mark {
    if mark.kind == Kind::Missing { Mark { sign: format!("missing {}", mark.sign), ..mark } } else { mark }
}

/// An edge that leads out of the drawing is written in its state's box instead.
fn draw(all: &[StateFacts], shown: &[usize], marking: &Marking) -> Option<Drawing> {
    let by_name = indices(shown.iter().map(|&index| &all[index]));
    let (mut states, mut arrows) = (Vec::new(), Vec::new());
    for (from, state) in shown.iter().map(|&index| &all[index]).enumerate() {
        let whole = marking.state(state.facts());
        // The sign of a missing or extra state stands once, in its title.
        let unless_whole = |mark: Option<Mark>| {
            mark.filter(|mark| whole.as_ref().is_none_or(|whole| whole.number != mark.number))
        };
        let item = |(text, mark): (&str, _)| {
            Line::new(if text.is_empty() { "an item:" } else { text }, unless_whole(mark).map(in_words))
        };
        let mut lines: Vec<Line> =
            state.items.iter().flat_map(|fact| sides(fact, marking)).map(item).collect();
        for edge in &state.edges {
            for (target, mark) in sides(&edge.target, marking) {
                match by_name.get(target).filter(|_| !target.is_empty() && arrows.len() < MOST_ARROWS) {
                    Some(&to) => arrows.push(Arrow {
                        from,
                        to,
                        label: Line::new(&edge.symbol, mark),
                        ..Arrow::default()
                    }),
                    None if target.is_empty() => {
                        lines.push(Line::aside(&format!("edge on {}:", edge.symbol), mark.map(in_words)))
                    }
                    None => lines
                        .push(Line::aside(&format!("on {} to {target}", edge.symbol), mark.map(in_words))),
                }
            }
        }
        let remark = match whole.as_ref().map(|mark| mark.kind) {
            Some(Kind::Missing) => " (missing)",
            Some(_) => " (extra)",
            None if state.is_start => " (start)",
            None => "",
        };
        states.push(State {
            name: state.shown_name().to_owned(),
            title: Line::new(&format!("{}{remark}", state.shown_name()), whole),
            is_start: state.is_start,
            lines: shortened(lines),
            ..State::default()
        });
    }
    geometry::place(states, arrows, all.len() - shown.len())
}

/// A box too tall to draw keeps its marked lines first.
fn shortened(mut lines: Vec<Line>) -> Vec<Line> {
    if lines.len() > MOST_LINES {
        lines.sort_by_key(|line| line.mark.is_none());
        let rest = lines.drain(MOST_LINES - 1..).count();
        lines.push(Line::aside(&format!("and {rest} more"), None));
    }
    lines
}
