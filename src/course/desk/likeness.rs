//! When two students' answers are equal, so that one decision does for both.
//!
//! Equal readings are not enough: what was not read may differ, and that is why a person is looking. So answers
//! are equal only if all that could be part of them is.

use std::cell::LazyCell;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::original::{self, Original};
use crate::course::class::Student;
use crate::course::grading::Work;
use crate::document::{Block, Node, Place, Value, fingerprint, to_json};
use crate::exercise::Exercise;
use crate::report::Report;

/// A number for each of the `wanted` questions, which is the same for equal answers. `report` has no decisions.
pub(super) fn likenesses(
    student: &Student,
    work: &Work,
    exercise: &Exercise,
    report: &Report,
    wanted: &[usize],
) -> Vec<(usize, u64)> {
    let originals = LazyCell::new(|| original::of(student, exercise));
    let likeness = |&index: &usize| {
        let mut hasher = DefaultHasher::new();
        let (question, marks) = (&work.exercise(exercise).questions[index], &report.questions[index]);
        let understood = |index: usize| {
            work.found(exercise, index).map(|found| words(&to_json(&found.understood).replace("\\n", " ")))
        };
        (&work.exercise(exercise).source.file, marks.score.0, understood(index), question.of.map(understood))
            .hash(&mut hasher);
        let is_all_read =
            understood(index).is_some() && marks.problems.is_empty() && report.problems.is_empty();
        // Work that lies elsewhere, such as behind a link, is like no other.
        if originals.is_empty() || !student.faults.is_empty() || work.lacks_variant {
            work.id.hash(&mut hasher);
        }
        for original in originals.iter() {
            match &original.contents {
                Ok(node) if !has_drawing(node) && is_all_read => {}
                Ok(node) if !has_drawing(node) => {
                    rest(node, original, index, student, work, exercise).hash(&mut hasher)
                }
                _ if original.source.bytes.is_empty() => work.id.hash(&mut hasher),
                _ => fingerprint(&original.source.bytes).hash(&mut hasher),
            }
        }
        (index, hasher.finish())
    };
    wanted.iter().map(likeness).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn has_drawing(node: &Node) -> bool {
    let is_drawing = |block: &Block| matches!(block, Block::Picture(_) | Block::Graph(_));
    matches!(&node.value, Value::Page(blocks) if blocks.iter().any(is_drawing))
}

/// All the text in a file but the answers to other questions, and the lines that name the student.
fn rest(
    node: &Node,
    original: &Original,
    index: usize,
    student: &Student,
    work: &Work,
    exercise: &Exercise,
) -> Vec<String> {
    let Value::Page(blocks) = &node.value else {
        let own = node.get("answers").unwrap_or(node).get(&exercise.questions[index].id);
        return vec![to_json(own.filter(|own| !own.is_null()).unwrap_or(node))];
    };
    let others = (0..exercise.questions.len())
        .filter(|&other| other != index)
        .filter_map(|other| work.found(exercise, other));
    let taken: Vec<[Place; 2]> =
        others.filter(|found| found.file == original.source.name).map(|found| found.places).collect();
    let own = work.found(exercise, index).map(|found| found.places);
    let is_in = |place: Place, [first, last]: [Place; 2]| first.line > 0 && (first..=last).contains(&place);
    let is_taken = |place: Place| {
        taken.iter().any(|&range| is_in(place, range)) && !own.is_some_and(|range| is_in(place, range))
    };
    let is_signature = |line: &str| {
        let written = line.rsplit(':').next().unwrap_or_default().trim();
        line.contains(':')
            && written.len() > 2
            && [&work.id, &student.name].iter().any(|name| *name == written)
    };
    let text = |block: &Block| match block {
        Block::Line(line) if is_signature(&line.text) => String::new(),
        Block::Line(line) => words(&line.raw),
        Block::Grid(grid) => format!(
            "{:?}",
            grid.rows
                .iter()
                .map(|row| row.iter().map(|cell| &cell.text).collect::<Vec<_>>())
                .collect::<Vec<_>>()
        ),
        Block::Data(node) => to_json(node),
        Block::Picture(_) | Block::Graph(_) => String::new(),
    };
    blocks.iter().filter(|block| !is_taken(block.place())).map(text).filter(|text| !text.is_empty()).collect()
}
