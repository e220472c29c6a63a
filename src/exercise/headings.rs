//! How a sheet names its parts, how it names and states its questions, and what it says on handing in.

use super::Exercise;
use crate::marking::Work;
use crate::notation::print;
use crate::question::Question;

const HAND_IN: &str = "Hand in one typed document: text, Markdown, Word, LaTeX, a spreadsheet or a PDF. \
    Put each answer under a heading with the number of its question. \
    Handwriting and photos cannot be marked automatically.";

/// A question as it stands on paper.
pub(crate) struct Statement {
    /// Symbols and items stand in backticks.
    pub text: String,
    /// The automaton or the table that is printed under the text.
    pub given: Option<Work>,
}

impl Exercise {
    /// What several questions give is printed with the first of them, and the others point there.
    pub(crate) fn statement(&self, index: usize) -> Statement {
        let question = &self.questions[index];
        let (mut text, mut given) = (question.prompt.trim_end().to_owned(), question.given());
        let gives_the_same = |other: &Question| other.part == question.part && other.given() == given;
        if let Some(work) = &given
            && let Some(first) = self.questions[..index].iter().position(gives_the_same)
        {
            let noun = if matches!(work, Work::Automaton(_)) { "automaton" } else { "table" };
            text += &format!(" The {noun} is printed with question {}.", self.questions[first].id);
            given = None;
        }
        text.extend(terminals(question));
        Statement { text, given }
    }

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

/// Students do not see the rules of a `language`, but they must spell its terminals as those rules do.
fn terminals(question: &Question) -> Option<String> {
    let grammar = question.node.get("language").map(|_| question.key.grammar())?;
    let terminals = grammar.terminals().filter(|&terminal| terminal != grammar.end_marker());
    let mut names: Vec<String> =
        terminals.map(|each| format!("`{}`", print::symbol(grammar, each))).collect();
    // The order of first mention would hint at the rules.
    names.sort();
    (!names.is_empty()).then(|| format!(" The terminals are {}.", names.join(", ")))
}
