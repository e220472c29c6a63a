//! Automata and trees as pictures, with every position worked out for the macros of `drawing.html`.
//!
//! `automaton` and `machine` say what the boxes hold, `slide` chooses which edges are drawn as arrows,
//! and `geometry` finds the positions.

mod automaton;
mod geometry;
mod machine;
mod shapes;
mod slide;
mod tree;

pub(super) use automaton::marked_automaton;
pub(crate) use automaton::{key_automaton, whole_automaton};
pub(crate) use machine::machine;
pub(crate) use shapes::{CHARACTER, Drawing, LINE, width};
pub(crate) use tree::{Tree, marked_tree};

/// A stylesheet with each variable's first value written out, which gives the light palette.
/// Programs that place an SVG file on a slide know no variables.
pub(super) fn plain_colours(css: &str) -> minijinja::Value {
    let value = |name: &str| Some(css.split_once(&format!("{name}: "))?.1.split_once(';')?.0);
    let rules = css.lines().skip_while(|line| !line.starts_with(".drawing")).collect::<Vec<_>>().join("\n");
    // A key has no mistakes, so nothing in it has a tone or a wash.
    let mut plain = rules
        .replace("var(--tone, var(--line))", "var(--line)")
        .replace("var(--wash, var(--paper))", "var(--paper)")
        .replace("var(--wash, var(--panel))", "var(--panel)");
    for name in ["--paper", "--panel", "--ink", "--quiet", "--rule", "--line", "--good", "--bad", "--mono"] {
        plain = plain.replace(&format!("var({name})"), value(name).unwrap_or_default());
    }
    minijinja::Value::from_safe_string(
        plain.lines().filter(|rule| !rule.contains("var(")).collect::<Vec<_>>().join("\n"),
    )
}
