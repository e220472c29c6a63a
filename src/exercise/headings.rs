//! How a sheet names its parts and its questions, and what it says on handing in.

use super::Exercise;

const HAND_IN: &str = "Hand in one typed document: text, Markdown, Word, LaTeX, a spreadsheet or a PDF. \
    Put each answer under a heading with the number of its question. \
    Handwriting and photos cannot be marked automatically.";

impl Exercise {
    /// What a handout says on how to hand in.
    pub(crate) fn hand_in(&self) -> &str {
        self.hand_in.as_deref().unwrap_or(HAND_IN)
    }

    /// The number of a question: its id if some ids are numbers, such as `2b`, or else its place in the sheet.
    pub(crate) fn question_number(&self, index: usize) -> String {
        let is_number =
            |id: &str| id.trim_start_matches(['q', 'Q']).starts_with(|c: char| c.is_ascii_digit());
        match self.questions.iter().any(|question| is_number(&question.id)) {
            true => self.questions[index].id.clone(),
            false => (index + 1).to_string(),
        }
    }

    /// `Question 2b`, or `Question 3: table`.
    pub(crate) fn question_heading(&self, index: usize) -> String {
        match (self.question_number(index), &self.questions[index].id) {
            (number, id) if number == *id => format!("Question {number}"),
            (number, id) => format!("Question {number}: {id}"),
        }
    }

    /// `Part 2`, or `Part 2: Lists`. The only part of a sheet has its title, if anything.
    pub(crate) fn part_heading(&self, index: usize) -> Option<String> {
        match &self.parts[index].title {
            title if self.parts.len() == 1 => title.clone(),
            Some(title) => Some(format!("Part {}: {title}", index + 1)),
            None => Some(format!("Part {}", index + 1)),
        }
    }
}
