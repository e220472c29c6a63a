//! Automata as boxes and labelled arrows, with every position worked out for the macro `graph`.

mod automaton;
mod geometry;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

pub(super) use automaton::marked_automaton;
pub(crate) use automaton::whole_automaton;

use super::mark::Mark;
use super::text::typeset;

/// The width of a character and the height of a line, in the monospaced font of `drawing.css`.
pub(crate) const CHARACTER: i32 = 8;
pub(crate) const LINE: i32 = 18;

/// A longer line is cut short.
const MOST_CHARACTERS: usize = 72;

/// How wide `text` is drawn.
pub(crate) fn width(text: &str) -> i32 {
    CHARACTER * text.width() as i32
}

/// One line of a box, or the label of an arrow.
#[derive(Clone, Debug, Default, Serialize)]
struct Line {
    text: String,
    /// Whether it is a remark on the state, and not one of its items.
    is_aside: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    mark: Option<Mark>,
}

impl Line {
    fn new(text: &str, mark: Option<Mark>) -> Self {
        Self { text: typeset(&crate::notation::shortened(text, MOST_CHARACTERS)), is_aside: false, mark }
    }

    fn aside(text: &str, mark: Option<Mark>) -> Self {
        Self { is_aside: true, ..Self::new(text, mark) }
    }

    fn width(&self) -> i32 {
        width(&self.text) + self.mark.as_ref().map_or(0, |mark| width(&mark.sign) + CHARACTER)
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
struct Frame {
    x: i32,
    y: i32,
    width: i32,
    height: i32,
}

#[derive(Debug, Default, Serialize)]
struct State {
    name: String,
    title: Line,
    is_start: bool,
    lines: Vec<Line>,
    frame: Frame,
}

#[derive(Debug, Default, Serialize)]
struct Arrow {
    /// Indices into the drawing's states.
    from: usize,
    to: usize,
    label: Line,
    is_epsilon: bool,
    /// SVG path data for the line and for its head.
    path: String,
    head: String,
    frame: Frame,
}

#[derive(Debug, Serialize)]
pub(crate) struct Drawing {
    pub width: i32,
    pub height: i32,
    states: Vec<State>,
    arrows: Vec<Arrow>,
    /// How many states it leaves out.
    pub omitted: usize,
}

/// The nondeterministic machine, from edges that are each an item, a symbol or ε, and an item.
/// `None` if it is too large to be of use as a picture.
pub(crate) fn machine(edges: &[[String; 3]], is_start: impl Fn(&str) -> bool) -> Option<Drawing> {
    if edges.len() > automaton::MOST_ARROWS {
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
        is_epsilon: label == crate::notation::print::EPSILON,
        ..Arrow::default()
    };
    let arrows = edges.iter().map(arrow).collect();
    geometry::place(states, arrows, 0)
}

/// A stylesheet with each variable's first value written out, which gives the light palette.
/// Programs that place an SVG file on a slide know no variables.
pub(super) fn plain_colours(css: &str) -> minijinja::Value {
    let value = |name: &str| Some(css.split_once(&format!("{name}: "))?.1.split_once(';')?.0);
    let rules = css.lines().skip_while(|line| !line.starts_with(".drawing")).collect::<Vec<_>>().join("\n");
    // A key has no mistakes, so nothing in it has a tone or a wash.
    let mut plain = rules
        .replace("var(--tone, var(--line))", "var(--line)")
        .replace("var(--wash, var(--paper))", "var(--paper)");
    for name in ["--paper", "--panel", "--ink", "--quiet", "--rule", "--line", "--mono"] {
        plain = plain.replace(&format!("var({name})"), value(name).unwrap_or_default());
    }
    minijinja::Value::from_safe_string(
        plain.lines().filter(|rule| !rule.contains("var(")).collect::<Vec<_>>().join("\n"),
    )
}
