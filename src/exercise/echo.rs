//! How a submission was understood, in the standard notation. It tells nothing of the key.

use super::Exercise;
use crate::document::{Fault, Node, Place, printable};
use crate::notation::{Column, Shape, Typed, excerpt};
use crate::question::Question;
use crate::reading::{Reading, Submission};

/// The text of an echo, and whether everything could be read.
pub(crate) struct Echo {
    pub text: String,
    pub is_complete: bool,
}

impl Exercise {
    pub(crate) fn echo(&self, submission: &Submission) -> Echo {
        let (asked, readings) = self.read_answers(submission);
        let faults = || submission.faults.iter().chain(&readings.faults);
        let mut text = format!("# As read, and not marked: {}\n", self.title);
        text.extend(submission.student.iter().map(|student| format!("\nStudent: {}\n", excerpt(student))));
        text.extend(faults().map(|fault| remark("Not read", fault)));
        for (index, reading) in readings.answers.iter().enumerate() {
            text +=
                &format!("\n## {}\n{}", self.questions[index].id, section(asked.question(index), reading));
        }
        if !readings.left_over.is_empty() {
            text += "\n## Left over\n\nThis looks like work, and went to no question:\n\n";
        }
        for run in readings.left_over.chunk_by(|one, other| one.0 == other.0) {
            text += &format!(
                "- {}\n",
                whereabouts(&run[0].0, &run.iter().map(|&(_, place)| place).collect::<Vec<_>>())
            );
        }
        let is_complete =
            faults().chain(readings.answers.iter().flat_map(|reading| &reading.faults)).next().is_none();
        Echo { text: printable(&text).into_owned(), is_complete }
    }
}

fn section(question: &Question, reading: &Reading) -> String {
    let mut text = String::new();
    if let Some(answer) = &reading.answer {
        let node = question.understood(answer);
        text += &format!("\nFrom {}.", whereabouts(&reading.file, &reading.places));
        text.extend(reading.notes.iter().map(|note| format!(" {note}")));
        text +=
            &format!("\n\n{}", Typed::of(question.shape(), &node, &columns(question, &node)).to_markdown());
    }
    text.extend(reading.faults.iter().map(|fault| remark("Not read", fault)));
    text.extend(reading.doubts.iter().chain(&reading.disagreement).map(|fault| remark("In doubt", fault)));
    if text.is_empty() { "\nNot answered.\n".to_owned() } else { text }
}

/// The columns of a table or a trace: the usual ones first, and then any others that the answer fills.
fn columns(question: &Question, answer: &Node) -> Vec<String> {
    let rows = answer
        .as_list()
        .unwrap_or_default()
        .iter()
        .chain(answer.as_map().unwrap_or_default().iter().map(|row| &row.node));
    let mut filled: Vec<&str> = Vec::new();
    for cell in rows.flat_map(|row| row.as_map().unwrap_or_default()) {
        filled.extend(Some(cell.key.as_str()).filter(|key| filled.len() < 100 && !filled.contains(key)));
    }
    let mut columns = match question.shape() {
        Shape::Trace | Shape::LlTrace => Column::ALL
            .map(Column::key)
            .into_iter()
            .filter(|key| filled.contains(key))
            .map(str::to_owned)
            .collect(),
        _ => question.labels(),
    };
    filled.retain(|key| !columns.iter().any(|column| column == key));
    columns.extend(filled.into_iter().map(str::to_owned));
    columns
}

fn remark(kind: &str, fault: &Fault) -> String {
    format!("\n{kind}: {fault}\n")
}

/// `hw.md, lines 3-9, 14`, or `hw.pdf, page 2`.
fn whereabouts(file: &str, places: &[Place]) -> String {
    let is_paged = places.iter().any(|place| place.page_number().is_some());
    let mut numbers: Vec<u32> = places
        .iter()
        .filter_map(|place| place.page_number().map(u32::from).or(place.line_number()))
        .collect();
    numbers.sort_unstable();
    numbers.dedup();
    // A blank line or a table's rule does not break a run of lines.
    let runs = numbers.chunk_by(|one, next| next - one <= if is_paged { 1 } else { 2 });
    let runs: Vec<String> = runs
        .map(|run| if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() })
        .collect();
    let (unit, plural) = (if is_paged { "page" } else { "line" }, if numbers.len() > 1 { "s" } else { "" });
    if runs.is_empty() { file.to_owned() } else { format!("{file}, {unit}{plural} {}", runs.join(", ")) }
}
