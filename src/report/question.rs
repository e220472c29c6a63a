//! One question's part of a report, cut down to the feedback level.

use std::sync::Arc;

use serde::Serialize;

use super::level::Feedback;
use super::mistake::{MistakeReport, Role};
use super::{Override, Preamble, Problem, diagnoses, sum, wording};
use crate::marking::{Marks, Misconception, Sum, Work};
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
    /// How the score came about, in a line or two.
    #[serde(skip)]
    sum: Vec<String>,
    /// Whether it is a trace that earns half, whatever its mistakes count.
    #[serde(skip)]
    pub is_at_floor: bool,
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
    /// The share of the question that it costs. It is 0 where it showed too seldom to be more than a slip.
    pub price: f64,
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
            sum: Vec::new(),
            is_at_floor: false,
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
        report.notes.extend(marks.has_edges_of_table.then(|| wording::EDGES_OF_TABLE.to_owned()));
        if level == Feedback::Score {
            return report;
        }
        let mistake = |mistake| MistakeReport::new(questions, outcomes, index, mistake, level);
        report.mistakes = marks.mistakes.iter().map(mistake).collect();
        report.diagnoses =
            marks.diagnoses.iter().map(|&each| report.diagnosis(each, marks, question)).collect();
        report.diagnoses.sort_by(|a, b| b.price.total_cmp(&a.price));
        report.progress = marks.unfinished.as_ref().map(|unfinished| Progress {
            so_far: wording::so_far(unfinished),
            next: wording::next(&unfinished.next),
            step: unfinished.mistakes.clone(),
        });
        let is_past_cap = |mistake: &&MistakeReport| {
            let is_of_undone = matches!(mistake.role, Role::Consequence { is_of_undone: true, .. });
            !mistake.carried && mistake.follows_from.is_some() && !is_of_undone
        };
        report.is_at_floor = marks.sum() == Sum::Floor && !all_or_nothing;
        let past_cap = report.mistakes.iter().filter(is_past_cap).filter(|_| !report.is_at_floor).count();
        report.sum.extend(sum::cap_line(past_cap, (level == Feedback::Full).then(|| marks.cap())));
        if level == Feedback::Full {
            let is_count = !marks.is_pending && !marks.is_past_budget && marks.share.is_none();
            report.facts = is_count.then_some(marks.facts);
            report.notes.extend(wording::new_states(&marks.new_states));
            report.sum.extend(sum::score_lines(marks, question.points, report.score, all_or_nothing));
        }
        report
    }

    fn diagnosis(&self, misconception: Misconception, marks: &Marks, question: &Question) -> Diagnosis {
        let code = misconception.code();
        let mut explained = self.mistakes.iter().filter(|mistake| mistake.diagnosis == Some(code));
        let is_inherited = explained.clone().all(|mistake| mistake.role != Role::Own);
        let origin = explained.next().and_then(|first| first.follows_from.as_ref()).filter(|_| is_inherited);
        let price =
            marks.prices.iter().find(|&&(each, _)| each == misconception).map_or(0, |&(_, price)| price);
        let message = match origin {
            Some(slip) => diagnoses::inherited(&slip.question, question.method),
            None => diagnoses::message(misconception, question.method),
        };
        Diagnosis { code, price: sum::share(price), message }
    }

    /// How the score came about. There is nothing to say once staff have replaced the mistakes by their own mark.
    pub fn sum(&self) -> &[String] {
        if self.mistakes.is_empty() { &[] } else { &self.sum }
    }

    /// Whether all that is wrong with it is that it stops too soon.
    pub fn is_only_unfinished(&self) -> bool {
        self.progress.is_some() && self.mistakes.iter().all(|mistake| mistake.undone)
    }

    /// Takes the student's work from the outcome, for display.
    pub fn show(&mut self, outcome: Outcome, level: Feedback) {
        if let Outcome::Marked(Marks { work: Some(mut work), .. }) = outcome {
            work.leave_out(|mistake| self.mistakes.get(mistake).is_some_and(|mistake| mistake.undone));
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
}

fn status(marks: &Marks, all_or_nothing: bool) -> Status {
    match marks.loses_points() {
        false if marks.mistakes.is_empty() => Status::Correct,
        false => Status::Carried,
        true if marks.is_pending => Status::Pending,
        true if marks.right() == 0 && !marks.faults.is_empty() => Status::Unreadable,
        true if all_or_nothing || marks.earned().earned == 0 => Status::Wrong,
        true => Status::Partial,
    }
}
