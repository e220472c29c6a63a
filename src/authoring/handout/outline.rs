//! What a printed sheet holds, in any format.

use crate::exercise::Exercise;
use crate::marking::Work;
use crate::question::Question;

pub(super) enum Piece {
    Title(String),
    PartHeading(String),
    QuestionHeading(String),
    /// Symbols and items stand in backticks.
    Prose(String),
    /// With their numbers.
    Rules(Vec<String>),
    Work(Work),
}

/// The sheet that students get.
pub(super) fn handout(exercise: &Exercise) -> Vec<Piece> {
    let front = [Piece::Title(exercise.title.clone()), Piece::Prose(exercise.hand_in().to_owned())];
    front.into_iter().chain(body(exercise, |_| Vec::new())).collect()
}

/// The same sheet, with the answer under each question.
pub(super) fn key(exercise: &Exercise) -> Vec<Piece> {
    let answer = |question: &Question| {
        let work = question.has_solution().then(|| Piece::Work(question.solution_work()));
        work.into_iter().chain(question.explanation().map(Piece::Prose)).collect()
    };
    [Piece::Title(format!("{} (key)", exercise.title))].into_iter().chain(body(exercise, answer)).collect()
}

fn body(exercise: &Exercise, answer: impl Fn(&Question) -> Vec<Piece>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (index, question) in exercise.questions.iter().enumerate() {
        if let Some(part) = exercise.part_opened_by(question) {
            pieces.extend(exercise.part_heading(question.part).map(Piece::PartHeading));
            pieces.extend(part.text.clone().map(Piece::Prose));
            pieces.extend(part.key().map(|_| Piece::Rules(part.numbered_rules())));
            pieces.extend(Some(part.remarks().join(" ")).filter(|text| !text.is_empty()).map(Piece::Prose));
        }
        let heading = format!("{} ({})", exercise.question_heading(index), question.points.with_unit());
        let statement = exercise.statement(index);
        pieces.extend([Piece::QuestionHeading(heading), Piece::Prose(statement.text)]);
        pieces.extend(statement.given.map(Piece::Work));
        pieces.extend(answer(question));
    }
    pieces
}
