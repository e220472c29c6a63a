//! An author's `expected` answers. The engine has the last word, so one that differs from the key is a fault.

use crate::document::Fault;
use crate::marking::{Earlier, Marker, Scheme};
use crate::notation::Shape;
use crate::question::{Outcome, Question};
use crate::reading::Reading;
use crate::report::{self, Feedback, QuestionReport};

/// What is wrong with the question's `expected`, if it has one.
pub(super) fn disagreement(question: &Question) -> Vec<Fault> {
    let Some(expected) = question.expected.as_ref().filter(|_| !question.is_manual()) else {
        return Vec::new();
    };
    let fault = |cause: String, fix: &str| {
        vec![Fault::new(expected.place, format!("`expected` in question `{}` {cause}", question.id), fix)]
    };
    if question.of.is_some() && !question.has_solution() {
        return fault(
            "is about no known grammar".to_owned(),
            "add `expected` to the question that `of` names",
        );
    }
    let (scheme, mut earlier) = (Scheme { shows_work: true, ..Scheme::default() }, Earlier::default());
    let mut marker = Marker::new(&question.key, 0, scheme, &mut earlier);
    let mut outcome = question
        .mark(&mut marker, Reading { doubts: Vec::new(), disagreement: None, ..question.read(expected) });
    let faults = outcome.faults_mut().to_vec();
    let difference = match &outcome {
        Outcome::Missing => "it is empty".to_owned(),
        Outcome::Marked(marks) if faults.is_empty() && !marks.mistakes.is_empty() => {
            let has_one_answer = !matches!(question.shape(), Shape::Grammar | Shape::Tree | Shape::Ambiguity);
            match marks.work.as_ref().filter(|_| has_one_answer) {
                Some(work) => format!("(- expected, + computed)\n{}", report::diff(work).join("\n")),
                None => messages(question, outcome),
            }
        }
        _ => return faults,
    };
    fault(
        format!("disagrees with the computed key\n{difference}"),
        "correct it or remove it; if the key is not what your textbook gives, set `conventions`",
    )
}

/// What a student would be told of this outcome.
fn messages(question: &Question, outcome: Outcome) -> String {
    let report = QuestionReport::new(std::slice::from_ref(question), &[outcome], 0, false, Feedback::Full);
    report.mistakes.iter().map(|mistake| mistake.message.as_str()).collect::<Vec<_>>().join("\n")
}
