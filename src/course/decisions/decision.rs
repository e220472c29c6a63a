//! Decisions as the grader takes them, whichever file they came from.

use crate::exercise::Exercise;
use crate::question::Points;
use crate::report::Ruling;

/// What stands in a file, in place of a question's id, for the whole submission. Any word could be an id.
pub(crate) const WHOLE: &str = "*";

/// What staff decided about one of a student's answers, or about their whole submission.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Decision {
    /// An index into the exercise's questions. `None` is the whole submission.
    pub question: Option<usize>,
    /// `None` if only the lateness is decided.
    pub ruling: Option<Ruling>,
    /// JSON that is marked in place of what was read from the student's files.
    pub answer: Option<String>,
    pub days_late: Option<u32>,
    /// Whether a ruling on the whole submission settles each of its questions too.
    pub covers_questions: bool,
    /// Whether it was made about other files, or when the question had other points. It then calls for a new one.
    pub is_stale: bool,
}

/// The points of one question, or of the whole exercise.
pub(crate) fn worth(exercise: &Exercise, question: Option<usize>) -> Points {
    question.map_or_else(|| exercise.max_score(), |index| exercise.questions[index].points)
}
