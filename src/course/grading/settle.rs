//! Applies staff's decisions and the rule for late work to a report, and finds what is still to review.

use super::lateness::Lateness;
use crate::course::decisions::Decision;
use crate::document::{Fault, Place};
use crate::exercise::LateRule;
use crate::question::{Points, Question};
use crate::report::{Problem, Report};

/// What a person has yet to look at.
#[derive(Clone, Debug, Default)]
pub(crate) struct Open {
    pub questions: Vec<usize>,
    /// Whether something is in doubt that settling those questions would not settle.
    pub whole: bool,
}

impl Open {
    /// `None` is the whole submission.
    pub fn has(&self, question: Option<usize>) -> bool {
        question.map_or(self.whole, |index| self.questions.contains(&index))
    }
}

fn problem(cause: &str, fix: &str) -> Problem {
    Problem::from(&Fault::new(Place::default(), cause, fix))
}

fn stale() -> Problem {
    problem("staff settled this before the files or the points changed", "settle it again")
}

/// The one doubt that bears on no answer.
pub(crate) fn unknown_lateness() -> Problem {
    problem(
        "this is late, and the download does not say by how many days",
        "give them in `grade review`, or as `days_late` in the overrides",
    )
}

/// What could not be read is settled along with the last open question. `doubts` about the work as a whole
/// stay until there is a ruling on the whole, or on every question.
pub(super) fn settle(
    report: &mut Report,
    asked: &[Question],
    decisions: &[Decision],
    doubts: &[Fault],
    lateness: Lateness,
    rule: &LateRule,
) -> Open {
    for (index, question) in asked.iter().enumerate() {
        // Staff who type an answer in see how it is marked.
        let retypes =
            |each: &Decision| each.question == Some(index) && each.answer.is_some() && !each.is_stale;
        if let Some(source) = question.of.filter(|_| !decisions.iter().any(retypes)) {
            report.inherit_doubt(index, source);
        }
    }
    decisions.iter().for_each(|decision| settle_question(report, decision));
    let whole = decisions.iter().find(|decision| decision.question.is_none());
    let ruling = whole.filter(|decision| !decision.is_stale).and_then(|decision| decision.ruling.as_ref());
    let is_decided = || report.questions.iter().map(|question| question.overridden.is_some());
    let (is_any_decided, is_all_decided) = (is_decided().any(|is| is), is_decided().all(|is| is));

    let mut doubts: Vec<Problem> =
        doubts.iter().filter(|_| ruling.is_none() && !is_all_decided).map(Problem::from).collect();
    doubts.extend(whole.filter(|decision| decision.is_stale).map(|_| stale()));
    // A total that staff gave is final.
    if let Lateness::Late(days) = lateness
        && ruling.is_none_or(|ruling| ruling.score.is_none())
    {
        match rule.cost(days, report.max_score) {
            Some(Points(0)) => {}
            Some(cost) => report.charge_lateness(days, cost),
            None => doubts.push(unknown_lateness()),
        }
    }
    if let Some(ruling) = ruling {
        report.rule_on_total(ruling);
        if whole.is_some_and(|decision| decision.covers_questions) {
            report.problems.clear();
            report.questions.iter_mut().for_each(|question| question.problems.clear());
        }
    }

    let questions: Vec<usize> = (0..report.questions.len()).filter(|&index| report.is_open(index)).collect();
    if questions.is_empty() && (is_any_decided || ruling.is_some()) {
        report.problems.clear();
    }
    let whole = !doubts.is_empty() || (questions.is_empty() && !report.problems.is_empty());
    report.problems.splice(0..0, doubts);
    report.needs_review = whole || !questions.is_empty();
    Open { questions, whole }
}

fn settle_question(report: &mut Report, decision: &Decision) {
    let (Some(index), Some(ruling)) = (decision.question, &decision.ruling) else { return };
    let problems = &mut report.questions[index].problems;
    let is_mistyped = ruling.is_retyped && ruling.score.is_none() && !problems.is_empty();
    if decision.is_stale {
        problems.insert(0, stale());
    } else if !is_mistyped {
        report.rule_on_question(index, ruling);
    }
}
