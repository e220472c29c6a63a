//! One question of a report, as the macro `feedback` shows it.

use serde::Serialize;

use super::mark::{Kind, Mark, Marking};
use super::work::WorkView;
use crate::report::{Feedback, Preamble, Problem, Report, text};

#[derive(Debug, Serialize)]
pub(crate) struct QuestionView<'a> {
    /// What the ids in its part of the page start with. A question's own id may be any text.
    anchor: String,
    id: &'a str,
    prompt: &'a str,
    part_title: &'a str,
    preamble: &'a Preamble,
    status: &'static str,
    result: String,
    /// Whether its score is part of a total that staff gave, and so is not shown.
    is_by_hand: bool,
    score: String,
    max_score: String,
    /// Whether there is more to show than the score.
    has_feedback: bool,
    decision: Option<String>,
    notes: &'a [String],
    problems: &'a [Problem],
    diagnoses: Vec<&'a str>,
    work: Option<WorkView>,
    findings: Vec<FindingView>,
    progress: Option<String>,
    pub sum: &'a [String],
}

#[derive(Debug, Serialize)]
struct FindingView {
    mark: Mark,
    message: String,
}

impl<'a> QuestionView<'a> {
    pub fn new(report: &'a Report, index: usize) -> Self {
        let question = &report.questions[index];
        let marking = Marking::of(question);
        let shows_key = report.feedback == Feedback::Full && question.work.is_some();
        let right_work =
            question.right_work.as_ref().filter(|_| matches!(question.kind, "automaton" | "table"));
        let work = question.work.as_ref().or(right_work);
        let findings = marking.findings.list.iter();
        let (preamble, is_by_hand) = (&*question.preamble, report.is_marked_by_hand(question));
        Self {
            part_title: &question.part_title,
            preamble,
            anchor: format!("q{index}"),
            id: &question.id,
            prompt: &question.prompt,
            status: match question.is_rescored() {
                _ if is_by_hand => "rescored",
                true if question.score >= question.max_score => "correct",
                true => "rescored",
                false if question.is_only_unfinished() => "missing",
                false => question.status.name(),
            },
            result: if is_by_hand { text::BY_HAND.to_owned() } else { text::result(question) },
            is_by_hand,
            score: question.score.to_string(),
            max_score: question.max_score.to_string(),
            has_feedback: work.is_some()
                || question.overridden.is_some()
                || !(question.mistakes.is_empty()
                    && question.notes.is_empty()
                    && question.problems.is_empty()),
            decision: question.overridden.as_ref().map(|decision| decision.message(question.score)),
            notes: &question.notes,
            problems: &question.problems,
            diagnoses: question.diagnoses.iter().map(|diagnosis| diagnosis.message.as_str()).collect(),
            work: work.map(|work| WorkView::marked(work, question.kind, preamble, &marking, shows_key)),
            findings: findings
                .map(|finding| FindingView {
                    mark: Mark::new(finding, Kind::Wrong),
                    message: finding.message.clone(),
                })
                .collect(),
            progress: text::progress(question),
            sum: question.sum(),
        }
    }
}
