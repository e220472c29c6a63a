//! Which states and edges of an automaton are drawn, and what their boxes say.

use rustc_hash::FxHashMap;

use super::shapes::{Arrow, Drawing, Line, Role, State};
use super::slide;
use crate::lr::Action;
use crate::marking::{Fact, MethodKey, StateFacts};
use crate::report::html::mark::{Kind, Mark, Marking};

/// A student's automaton is drawn whole up to this many states: more if it is right, as then there is nothing to find.
const WHOLE_FLAWED: usize = 16;
const WHOLE_RIGHT: usize = 30;
/// The size of a neighbourhood, and how many of its states have mistakes.
const NEIGHBOURHOOD: usize = 12;
const MOST_FLAWED: usize = 8;
/// Bounds on the states of any drawing, and on the edges and lines of each, which keep it quick to lay out.
const MOST_STATES: usize = 100;
const MOST_EDGES: usize = 24;
const MOST_LINES: usize = 40;

/// An automaton without mistakes, or as many of its first states as a picture can hold.
pub(crate) fn whole_automaton(states: &[StateFacts]) -> Option<Drawing> {
    let (drawn, arrows) = boxes(states, &first_states(states), &Marking::default());
    slide::draw(drawn, arrows, states.len().saturating_sub(MOST_STATES))
}

/// Like [`whole_automaton`], and it shows where the table of `key` accepts and where it has conflicts.
/// `states` are those of `key`, in its order.
pub(crate) fn key_automaton(states: &[StateFacts], key: &MethodKey) -> Option<Drawing> {
    let (mut drawn, arrows) = boxes(states, &first_states(states), &Marking::default());
    for (state, row) in drawn.iter_mut().zip(&key.table().rows) {
        let conflicts = row.cells().filter(|(_, cell)| cell.len() > 1);
        let conflicts: Vec<&str> = conflicts.map(|(symbol, _)| key.grammar.name(symbol)).collect();
        state.accepts = row.cells().any(|(_, cell)| cell.contains(&Action::Accept));
        state.has_conflict = !conflicts.is_empty();
        if state.accepts {
            state.title.text += " (accept)";
        }
        if state.has_conflict {
            state.lines.push(Line::aside(&format!("conflict on {}", conflicts.join(" ")), None));
        }
    }
    slide::draw(drawn, arrows, key.state_count().saturating_sub(MOST_STATES))
}

fn first_states(states: &[StateFacts]) -> Vec<usize> {
    (0..states.len().min(MOST_STATES)).collect()
}

/// A student's automaton or, if it is large, the neighbourhood of its first mistakes.
pub(in crate::report::html) fn marked_automaton(states: &[StateFacts], marking: &Marking) -> Option<Drawing> {
    let first_finding =
        |state: &StateFacts| state.facts().filter_map(|fact| Some(marking.fact(fact)?.number)).min();
    let mut flawed: Vec<(usize, usize)> =
        states.iter().enumerate().filter_map(|(index, state)| Some((first_finding(state)?, index))).collect();
    // A state that is not yet written, and is no mistake, is work still to do.
    let is_there =
        |&index: &usize| !states[index].name.found.is_empty() || first_finding(&states[index]).is_some();
    let mut shown: Vec<usize> = (0..states.len()).filter(is_there).collect();
    let all = shown.len();
    if all > if flawed.is_empty() { WHOLE_RIGHT } else { WHOLE_FLAWED } {
        flawed.sort_unstable();
        let flawed: Vec<usize> = flawed.into_iter().take(MOST_FLAWED).map(|(_, index)| index).collect();
        shown = neighbourhood(states, &flawed).into_iter().filter(is_there).collect();
    }
    let (drawn, arrows) = boxes(states, &shown, marking);
    slide::draw(drawn, arrows, all - shown.len())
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
    let Some(mark) = marking.fact(fact) else {
        return if fact.found.is_empty() { Vec::new() } else { vec![(&fact.found, None)] };
    };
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

/// Whether closure would not add `item`: its dot has moved, or it is a start item, which nothing calls for.
fn is_kernel(item: &str, state: &StateFacts) -> bool {
    fn words(item: &str) -> impl Iterator<Item = &str> {
        item.trim_start_matches('[').split(' ').map(|word| word.strip_suffix(',').unwrap_or(word))
    }
    let calls = |other: &Fact| {
        let mut texts = [&other.found, &other.expected].into_iter();
        texts.any(|text| words(text).skip_while(|&word| word != ".").nth(1) == words(item).next())
    };
    words(item).nth(2).is_some_and(|word| word != ".") || (state.is_start && !state.items.iter().any(calls))
}

/// The `shown` states and the edges among them. An edge to any other state is a tag.
fn boxes(all: &[StateFacts], shown: &[usize], marking: &Marking) -> (Vec<State>, Vec<Arrow>) {
    let by_name = indices(shown.iter().map(|&index| &all[index]));
    let (mut states, mut arrows) = (Vec::new(), Vec::new());
    for (from, facts) in shown.iter().map(|&index| &all[index]).enumerate() {
        let mut state = item_box(facts, marking);
        let mut edges: Vec<_> = facts.edges.iter().collect();
        if edges.len() > MOST_EDGES {
            edges.sort_by_key(|edge| marking.fact(&edge.target).is_none());
            let rest = edges.drain(MOST_EDGES..).count();
            state.lines.push(Line::aside(&format!("{rest} more edges are not shown"), None));
        }
        for edge in edges {
            for (target, mark) in sides(&edge.target, marking) {
                if target.is_empty() {
                    state.lines.push(Line::aside(&format!("edge on {}:", edge.symbol), mark.map(in_words)));
                    continue;
                }
                let label = Line::new(&edge.symbol, mark);
                match by_name.get(target) {
                    Some(&to) => arrows.push(Arrow { from, to, label, ..Arrow::default() }),
                    None => state.add_tag(&label, target),
                }
            }
        }
        states.push(state);
    }
    (states, arrows)
}

/// A state's title and items.
fn item_box(facts: &StateFacts, marking: &Marking) -> State {
    let whole = marking.state(facts.facts());
    // The sign of a missing or extra state stands once, in its title.
    let unless_whole = |mark: Option<Mark>| {
        mark.filter(|mark| whole.as_ref().is_none_or(|whole| whole.number != mark.number))
    };
    let item = |(text, mark): (&str, _)| Line {
        role: if !text.is_empty() && is_kernel(text, facts) { Role::Kernel } else { Role::Plain },
        ..Line::new(if text.is_empty() { "an item:" } else { text }, unless_whole(mark).map(in_words))
    };
    let lines = shortened(facts.items.iter().flat_map(|fact| sides(fact, marking)).map(item).collect());
    let remark = match whole.as_ref().map(|mark| mark.kind) {
        Some(Kind::Missing) => " (missing)",
        Some(_) => " (extra)",
        None if facts.is_start => " (start)",
        None => "",
    };
    State {
        name: facts.shown_name().to_owned(),
        title: Line::new(&format!("{}{remark}", facts.shown_name()), whole),
        is_start: facts.is_start,
        lines,
        ..State::default()
    }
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
