//! What the templates say around a question, in any format.

use crate::exercise::Exercise;
use crate::marking::{StateFacts, Work};
use crate::notation::{Shape, Typed};
use crate::question::Question;

/// The heading, text, rules and remarks of the part that `question` opens, as plain lines.
pub(super) fn part_lines(exercise: &Exercise, question: &Question) -> Option<Vec<String>> {
    let part = exercise.part_opened_by(question)?;
    let heading = exercise.part_heading(question.part).into_iter().collect();
    let text = part.text.iter().flat_map(|text| text.lines()).map(str::to_owned).collect();
    let rules = part.numbered_rules().into_iter().map(|rule| format!("  {rule}")).collect();
    let mut paragraphs: Vec<Vec<String>> = vec![heading, text, rules, part.remarks()];
    paragraphs.retain(|lines| !lines.is_empty());
    (!paragraphs.is_empty()).then(|| paragraphs.join(&String::new()))
}

pub(super) fn blank_answer(question: &Question) -> Typed {
    let labels = question.labels();
    let mut blank = Typed::blank(question.shape(), &labels);
    if let Typed::Grid(rows) = &mut blank {
        rows.extend(
            question.rows().into_iter().map(|name| [vec![name], vec![String::new(); labels.len()]].concat()),
        );
    }
    blank
}

/// The table or the automaton that is shown with a prompt, as text.
pub(crate) fn given_rows(given: Work) -> Typed {
    match given {
        Work::Grid { header, rows } => {
            let texts = rows.into_iter().map(|row| row.into_iter().map(|cell| cell.found).collect());
            Typed::Grid(std::iter::once(header).chain(texts).collect())
        }
        Work::Automaton(states) => {
            let lines = |state: StateFacts| {
                let items = state.items.into_iter().map(|item| format!("  {}", item.found));
                let edges = state
                    .edges
                    .into_iter()
                    .map(|edge| format!("  on {} goto {}", edge.symbol, edge.target.found));
                std::iter::once(format!("State {}:", state.name.found)).chain(items).chain(edges)
            };
            Typed::Lines(states.into_iter().flat_map(lines).collect())
        }
        _ => Typed::Lines(Vec::new()),
    }
}

/// A sentence on how to type the answer, in symbols that belong to no exercise.
pub(super) fn syntax(question: &Question) -> String {
    let shape = question.shape();
    let has_lookaheads =
        matches!(shape, Shape::Items | Shape::Automaton) && question.example().contains("[X");
    let more = match shape {
        Shape::Table => " A cell is `s3`, `r2`, `acc`, `3` or `s3/r2`; an error cell stays empty.",
        Shape::Manual => return "Answer in your own words.".to_owned(),
        Shape::Automaton if question.wanted().is_brief => {
            return "Write `I0:` and its items on the lines below.".to_owned();
        }
        Shape::Handle if question.wanted().is_brief => return "Write the rule, as `A -> x y`.".to_owned(),
        Shape::Conflicts if question.wanted().is_brief => {
            return "Write one on each line, as `state 4: shift/reduce`.".to_owned();
        }
        Shape::Trace | Shape::LlTrace => {
            return "Write a row for each step, showing the parser before its action.".to_owned();
        }
        _ if has_lookaheads => " An item with its lookaheads is `[A -> x . y, p/q]`.",
        _ => "",
    };
    format!("W{}.{more}", &shape.description().1[1..])
}
