//! One question's part of a report, cut down to the feedback level.

use std::sync::Arc;

use serde::Serialize;

use super::{Feedback, Override, Preamble, Problem, diagnoses, wording};
use crate::marking::{Cause, Code, Marks, Mistake, Work};
use crate::question::{Outcome, Points, Question};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Correct,
    /// Every mistake follows from a slip in another question, and is forgiven.
    Carried,
    Partial,
    Wrong,
    Missing,
    Unreadable,
    /// It is marked by hand, and staff have not yet given a score.
    Pending,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Carried => "carried",
            Self::Partial => "partial",
            Self::Wrong => "wrong",
            Self::Missing => "missing",
            Self::Unreadable => "unreadable",
            Self::Pending => "pending",
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct QuestionReport {
    pub id: String,
    pub kind: &'static str,
    pub status: Status,
    pub score: Points,
    pub max_score: Points,
    /// Staff's decision. `status` and `mistakes` stay as the grader found them.
    #[serde(rename = "override", skip_serializing_if = "Option::is_none")]
    pub overridden: Option<Override>,
    /// The number of facts in the key, by which each mistake's cost is set. Only at the `full` level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facts: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<&'static str>,
    pub diagnoses: Vec<Diagnosis>,
    pub mistakes: Vec<MistakeReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub progress: Option<Progress>,
    /// How the answer was read, where that is worth knowing. They cost nothing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<Problem>,
    #[serde(skip)]
    pub all_or_nothing: bool,
    #[serde(skip)]
    pub prompt: String,
    /// The title of its part of the sheet, if that has one.
    #[serde(skip)]
    pub part_title: String,
    /// The grammar that it is about. Empty unless the report will be displayed.
    #[serde(skip)]
    pub preamble: Arc<Preamble>,
    /// The student's work with its mistakes in place. There is none for a right answer.
    #[serde(skip)]
    pub work: Option<Work>,
    /// The student's work where it has no mistakes, for a page to show.
    #[serde(skip)]
    pub right_work: Option<Work>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Diagnosis {
    pub code: &'static str,
    pub message: String,
}

/// Where unfinished work stands.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Progress {
    pub so_far: String,
    pub next: String,
    /// The mistakes that make up that one next step.
    #[serde(skip)]
    pub step: Vec<usize>,
}

/// The slip that a mistake follows from: an index into that question's `mistakes`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Slip {
    pub question: String,
    pub mistake: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MistakeReport {
    pub code: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<&'static str>,
    pub found: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    pub carried: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub undone: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub follows_from: Option<Slip>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<String>,
    pub message: String,
    /// The rule that it breaks, in general terms that hold nothing of the key.
    #[serde(skip)]
    pub principle: String,
    /// Shared by the mistakes that a reader sees as one: the facts of a missing state, say.
    #[serde(skip)]
    pub group: Option<String>,
}

impl QuestionReport {
    /// The report on `questions[index]`. The other outcomes hold the slips that its mistakes follow from.
    pub fn new(
        questions: &[Question],
        outcomes: &[Outcome],
        index: usize,
        all_or_nothing: bool,
        level: Feedback,
    ) -> Self {
        let question = &questions[index];
        let mut report = Self {
            id: question.id.clone(),
            kind: question.kind,
            status: Status::Missing,
            score: Points::default(),
            max_score: question.points,
            overridden: None,
            facts: None,
            evidence: None,
            diagnoses: Vec::new(),
            mistakes: Vec::new(),
            progress: None,
            notes: Vec::new(),
            problems: Vec::new(),
            all_or_nothing,
            prompt: String::new(),
            part_title: String::new(),
            preamble: Arc::default(),
            work: None,
            right_work: None,
        };
        let marks = match &outcomes[index] {
            Outcome::Missing => return report,
            Outcome::Unreadable(faults) => {
                return Self {
                    status: Status::Unreadable,
                    problems: faults.iter().map(Problem::from).collect(),
                    ..report
                };
            }
            Outcome::Marked(marks) => marks,
        };
        report.score = Points(marks.score(question.points.0, all_or_nothing));
        report.status = status(marks, all_or_nothing);
        report.notes.clone_from(&marks.notes);
        report.evidence = marks.evidence.as_ref().map(|evidence| evidence.name());
        report.notes.extend(marks.evidence.as_ref().and_then(super::language::evidence));
        report.problems = marks.faults.iter().map(Problem::from).collect();
        report.notes.extend(wording::rule_offset(marks.rule_offset));
        report.notes.extend(wording::new_states(&marks.mistakes).filter(|_| level == Feedback::Full));
        if level >= Feedback::Hints {
            report.facts = Some(marks.facts)
                .filter(|_| level == Feedback::Full && !marks.is_pending && marks.share.is_none());
            let diagnosis = |&misconception| Diagnosis {
                code: crate::marking::Misconception::code(misconception),
                message: diagnoses::message(misconception, question.method),
            };
            report.diagnoses = marks.diagnoses.iter().map(diagnosis).collect();
            report.mistakes = marks
                .mistakes
                .iter()
                .map(|mistake| MistakeReport::new(questions, outcomes, index, mistake, level))
                .collect();
        }
        report
    }

    /// Takes the student's work from the outcome, for display.
    pub fn show(&mut self, outcome: Outcome, level: Feedback) {
        if let Outcome::Marked(Marks { work: Some(mut work), .. }) = outcome {
            if level < Feedback::Full {
                work.hide_key();
            }
            *(if self.mistakes.is_empty() { &mut self.right_work } else { &mut self.work }) = Some(work);
        }
    }

    /// Whether a person must look at it, unless staff have already decided on it.
    pub fn calls_for_review(&self) -> bool {
        !self.problems.is_empty() || self.status == Status::Pending
    }

    /// Whether staff changed its score, so that `status` no longer describes that.
    pub fn is_rescored(&self) -> bool {
        self.overridden.as_ref().is_some_and(|decision| decision.computed_score != self.score)
    }

    /// Whether it has all its points. A question worth none must also be right.
    pub fn is_passed(&self) -> bool {
        let is_right = matches!(self.status, Status::Correct | Status::Carried);
        self.score >= self.max_score && (is_right || self.overridden.is_some())
    }

    pub fn charged(&self) -> usize {
        self.mistakes.iter().filter(|mistake| !mistake.carried).count()
    }
}

fn status(marks: &Marks, all_or_nothing: bool) -> Status {
    match marks.charged() {
        _ if marks.is_pending => Status::Pending,
        0 if marks.mistakes.is_empty() => Status::Correct,
        0 => Status::Carried,
        _ if marks.right() == 0 && !marks.faults.is_empty() => Status::Unreadable,
        _ if all_or_nothing || marks.earned().earned == 0 => Status::Wrong,
        _ => Status::Partial,
    }
}

/// The start of the chain that a mistake of question `index` hangs from: its question, index and self.
fn slip_of<'a>(
    outcomes: &'a [Outcome],
    mut question: usize,
    mistake: &Mistake,
) -> Option<(usize, usize, &'a Mistake)> {
    let mut slip = None;
    let mut cause = mistake.slip;
    while let Some(next) = cause {
        let index;
        (question, index) = match next {
            Cause::Here(index) => (question, index),
            Cause::Earlier { question, mistake } => (question, mistake),
        };
        let Outcome::Marked(marks) = &outcomes[question] else { break };
        let earlier = marks.mistakes.get(index)?;
        (slip, cause) = (Some((question, index, earlier)), earlier.slip);
    }
    slip
}

impl MistakeReport {
    fn new(
        questions: &[Question],
        outcomes: &[Outcome],
        index: usize,
        mistake: &Mistake,
        level: Feedback,
    ) -> Self {
        let (kind, is_full) = (questions[index].kind, level == Feedback::Full);
        let slip = slip_of(outcomes, index, mistake);
        let mut message = wording::message(mistake, kind, level);
        if let Some((question, _, slip)) = slip {
            let elsewhere = (question != index).then_some(questions[question].id.as_str());
            message = format!(
                "{message} {}",
                wording::follows(mistake.carried, elsewhere, slip, questions[question].kind, level)
            );
        }
        // Below the full level, the place of a fact that only the key has may itself be the answer.
        let shows_place = is_full
            || !matches!(mistake.code, Code::MissingState | Code::MissingConflict | Code::WrongConflict);
        let own_item = || {
            mistake
                .item
                .as_ref()
                .filter(|_| !mistake.found.is_empty() && mistake.code != Code::Unreadable)
                .map(|item| match mistake.code {
                    Code::WrongItem => mistake.found.clone(),
                    _ => item.clone(),
                })
        };
        let group = match mistake.code {
            Code::MissingState | Code::ExtraState => mistake.state.clone(),
            Code::MissingStep => mistake.step.map(|step| step.to_string()),
            _ => None,
        };
        Self {
            code: mistake.code.name(),
            state: mistake.state.clone().filter(|_| shows_place),
            symbol: mistake.symbol.clone().filter(|_| shows_place),
            item: if is_full { mistake.item.clone() } else { own_item().filter(|_| kind != "nfa") },
            rule: mistake.rule.clone(),
            method: mistake.method.map(crate::lr::Method::key),
            step: mistake.step,
            requirement: mistake.requirement,
            found: mistake.found.clone(),
            expected: is_full.then(|| mistake.expected.clone()),
            carried: mistake.carried,
            follows_from: slip
                .map(|(question, mistake, _)| Slip { question: questions[question].id.clone(), mistake }),
            witness: mistake.witness.as_ref().filter(|_| is_full).map(|witness| witness.input.clone()),
            message,
            undone: mistake.is_undone,
            principle: mistake.reasons.first().map(super::reasons::hint).unwrap_or_default(),
            group,
        }
    }
}
