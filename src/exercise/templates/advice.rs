//! What the templates say around a question, in any format.

use crate::exercise::Part;
use crate::marking::Work;
use crate::notation::{Shape, Typed};
use crate::question::Question;

/// A part's title, text, rules and remarks, as plain lines.
pub(super) fn part_lines(part: &Part) -> Vec<String> {
    let text = part.text.iter().flat_map(|text| text.lines()).map(str::to_owned).collect();
    let rules = part.numbered_rules().into_iter().map(|rule| format!("  {rule}")).collect();
    let paragraphs: [Vec<String>; 4] = [part.title.iter().cloned().collect(), text, rules, part.remarks()];
    paragraphs.into_iter().filter(|lines| !lines.is_empty()).collect::<Vec<_>>().join(&String::new())
}

pub(super) fn blank_answer(question: &Question) -> Typed {
    Typed::blank(question.shape(), &question.labels())
}

pub(crate) fn given_rows(given: Work) -> Typed {
    let Work::Grid { header, rows } = given else { return Typed::Lines(Vec::new()) };
    let texts = rows.into_iter().map(|row| row.into_iter().map(|cell| cell.found).collect());
    Typed::Grid(std::iter::once(header).chain(texts).collect())
}

/// A sentence on how to type the answer, in symbols that belong to no exercise.
pub(super) fn syntax(question: &Question) -> String {
    if question.is_manual() {
        return "Answer in your own words.".to_owned();
    }
    let shape = question.shape();
    let has_lookaheads =
        matches!(shape, Shape::Items | Shape::Automaton) && question.example().contains("[X");
    let more = match shape {
        Shape::Table => " A cell is `s3`, `r2`, `acc`, `3` or `s3/r2`; an error cell stays empty.",
        Shape::Trace => return "Write a row for each step, showing the parser before its action.".to_owned(),
        _ if has_lookaheads => " An item with its lookaheads is `[A -> x . y, p/q]`.",
        _ => "",
    };
    format!("W{}.{more}", &shape.description().1[1..])
}
