//! A handout in Markdown.

use super::outline::{self, Piece};
use crate::document::printable;
use crate::exercise::{Exercise, given_rows};

/// The sheets, one after another, with a rule between them.
pub(crate) fn markdown(exercises: &[Exercise]) -> String {
    printable(&exercises.iter().map(sheet).collect::<Vec<_>>().join("\n---\n\n")).into_owned()
}

fn sheet(exercise: &Exercise) -> String {
    let level = if exercise.part_heading(0).is_some() { "###" } else { "##" };
    let block = |piece| match piece {
        Piece::Title(title) => format!("# {}", escaped(&title)),
        Piece::PartHeading(heading) => format!("## {}", escaped(&heading)),
        Piece::QuestionHeading(heading) => format!("{level} {}", escaped(&heading)),
        Piece::Prose(text) => text,
        Piece::Rules(rules) => textwrap::indent(&rules.join("\n"), "    "),
        Piece::Work(work) => given_rows(work).to_markdown().trim_end().to_owned(),
    };
    outline::handout(exercise).into_iter().map(block).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn escaped(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>|$&#~".contains(c).then_some('\\').into_iter().chain([c]);
    text.replace('\n', " ").chars().flat_map(escape).collect()
}
