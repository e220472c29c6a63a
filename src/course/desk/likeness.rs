//! When two students' answers are equal, so that one decision does for both.
//!
//! Equal readings are not enough: what was not read may differ, and that is why a person is looking. So answers
//! are equal only if all that could be part of them is.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashSet;

use super::found::Found;
use super::original::{self, Original};
use crate::course::class::Student;
use crate::course::grading::{Marked, Work};
use crate::document::{Block, Entry, Node, Place, Value, fingerprint, to_json};
use crate::exercise::Exercise;
use crate::report::Report;

/// A number for each open question, which is the same for equal answers. `found` has one for each question.
pub(super) fn likenesses(
    student: &Student,
    work: &Work,
    of_class: &Exercise,
    marked: &Marked,
    found: &[Found],
) -> Vec<(usize, u64)> {
    if marked.open.questions.is_empty() {
        return Vec::new();
    }
    let (exercise, originals) = (work.exercise(of_class), &original::of(student, of_class));
    let answers = Answers { student, work, exercise, report: &marked.report, found, originals };
    marked.open.questions.iter().map(|&question| (question, answers.likeness(question))).collect()
}

struct Answers<'a> {
    student: &'a Student,
    work: &'a Work,
    exercise: &'a Exercise,
    report: &'a Report,
    found: &'a [Found],
    originals: &'a [Original],
}

impl Answers<'_> {
    fn likeness(&self, question: usize) -> u64 {
        let Self { student, work, exercise, report, originals, .. } = self;
        let (marks, mut hasher) = (&report.questions[question], DefaultHasher::new());
        let understood = self.found[question].understood.as_ref();
        let understood = understood.map(|node| words(&to_json(node).replace("\\n", " ")));
        // Answers about the students' own grammars are equal only if those are.
        let grammar = exercise.questions[question].of.map(|source| self.likeness(source));
        (&exercise.source.file, marks.score.0, &understood, grammar).hash(&mut hasher);
        let is_all_read = understood.is_some() && marks.problems.is_empty() && report.problems.is_empty();
        // Work that lies elsewhere, such as behind a link, is like no other.
        if originals.is_empty() || !student.faults.is_empty() || work.lacks_variant {
            work.id.hash(&mut hasher);
        }
        for Original { source, contents, .. } in originals.iter() {
            match contents.as_ref().ok().filter(|node| !has_drawing(node)) {
                Some(_) if is_all_read => {}
                Some(Node { value: Value::Page(blocks), .. }) => {
                    self.rest_of_page(blocks, &source.name, question).hash(&mut hasher);
                }
                Some(node) => self.rest_of_data(node, &source.name, question).hash(&mut hasher),
                None if source.bytes.is_empty() => work.id.hash(&mut hasher),
                None => fingerprint(&source.bytes).hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// All the data in a file but the student's id and the answers to other questions.
    fn rest_of_data(&self, node: &Node, file: &str, question: usize) -> Vec<String> {
        let Some(entries) = node.as_map() else { return vec![to_json(node)] };
        let is_other = |key: &str| {
            let mut questions = self.exercise.questions.iter().zip(self.found).enumerate();
            // A table's own `goto` part is not the answer to a question of that name, which stands in another file.
            questions.any(|(at, (other, found))| at != question && other.id == key && found.file == file)
        };
        let rest = |entry: &Entry| match entry.key.as_str() {
            "answers" => self.rest_of_data(&entry.node, file, question),
            key if key == "student" || is_other(key) || entry.node.is_null() => Vec::new(),
            key => vec![key.to_owned(), to_json(&entry.node)],
        };
        entries.iter().flat_map(rest).collect()
    }

    /// All the text on a page but the answers to other questions, and the lines that name the student.
    fn rest_of_page(&self, blocks: &[Block], file: &str, question: usize) -> Vec<String> {
        let own = &self.found[question];
        // Prose is taken for a `manual` answer where nothing else is made of it, so it may hold one that was not found.
        let is_other = |&(at, found): &(usize, &Found)| {
            let is_sure = own.understood.is_some() || !self.exercise.questions[at].is_manual();
            at != question && found.file == file && found.understood.is_some() && is_sure
        };
        let line = |place: &Place| (place.page, place.line);
        let others = self.found.iter().enumerate().filter(is_other);
        let mut taken: FxHashSet<_> = others.flat_map(|(_, found)| &found.places).map(line).collect();
        let problems = self.report.questions[question].problems.iter().map(|problem| &problem.place);
        own.places.iter().chain(problems).for_each(|place| _ = taken.remove(&line(place)));
        let is_kept = |block: &&Block| block.place().line == 0 || !taken.contains(&line(&block.place()));
        blocks.iter().filter(is_kept).map(|block| self.text(block)).filter(|text| !text.is_empty()).collect()
    }

    fn text(&self, block: &Block) -> String {
        let is_signature = |line: &str| {
            let name = line.rsplit_once(':').map_or("", |(_, name)| name.trim());
            name.len() > 2 && (name == self.work.id || name == self.student.name)
        };
        match block {
            Block::Line(line) if is_signature(&line.text) => String::new(),
            Block::Line(line) => words(&line.raw),
            Block::Grid(grid) => {
                let rows = grid.rows.iter().map(|row| row.iter().map(|cell| &cell.text).collect::<Vec<_>>());
                format!("{:?}", rows.collect::<Vec<_>>())
            }
            Block::Data(node) => to_json(node),
            Block::Picture(_) | Block::Graph(_) => String::new(),
        }
    }
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn has_drawing(node: &Node) -> bool {
    let is_drawing = |block: &Block| matches!(block, Block::Picture(_) | Block::Graph(_));
    matches!(&node.value, Value::Page(blocks) if blocks.iter().any(is_drawing))
}
