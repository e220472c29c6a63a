//! One student's answer to one subject, with all that a TA needs to settle it.

use std::sync::Arc;

use super::found::Found;
use super::original::Spot;
use crate::course::class::Student;
use crate::course::decisions::{Decision, Decisions, Mark, WHOLE, worth};
use crate::course::grading::{Grader, Marked, Work, unknown_lateness};
use crate::document::{Fault, Node, Place};
use crate::exercise::Exercise;
use crate::question::Question;
use crate::report::{Feedback, Problem, Status};

pub(crate) struct Case<'a> {
    pub student: &'a Student,
    subject: Option<usize>,
    grader: Grader<'a>,
    work: Work,
    decisions: Decisions,
    /// Those about the student's other subjects.
    others: Vec<Decision>,
    /// How the case stands with no decision on it.
    undecided: Marked,
    /// Whether it is the whole submission, and staff have yet to say how late that is.
    pub lacks_days: bool,
    found: Found,
    /// The question on the student's own grammar, if it is `of` one and that could be read.
    own_question: Option<Question>,
}

/// What the journal has on a case.
pub(crate) struct Saved<'a> {
    pub entry: u32,
    pub mark: &'a Mark,
    pub is_stale: bool,
}

impl<'a> Case<'a> {
    pub(super) fn new(
        grader: Grader<'a>,
        student: &'a Student,
        subject: Option<usize>,
        decisions: Decisions,
    ) -> Self {
        let grader = Grader { feedback: Some(Feedback::Full), shows_work: true, ..grader };
        let work = grader.read(student);
        let mut others = decisions.about(&work.id, || work.fingerprint(), grader.exercise);
        let settles_lateness = |decision: &Decision| {
            let has_total = decision.ruling.as_ref().is_some_and(|ruling| ruling.score.is_some());
            decision.question.is_none() && !decision.is_stale && (decision.days_late.is_some() || has_total)
        };
        let is_dated = others.iter().any(settles_lateness);
        // A ruling on the whole would hide what is in doubt about a question.
        others.retain(|decision| decision.question.is_some() && decision.question != subject);
        let (mut found, mut own_question) = (Found::default(), None);
        let undecided = grader.mark_showing(student, &work, &others, |asked, readings| {
            let Some(index) = subject else { return };
            found = Found::of(asked, readings, index);
            let (question, key) =
                (&work.exercise(grader.exercise).questions[index], &asked.question(index).key);
            let source = question.of.filter(|_| asked.own_key(index).is_some());
            own_question =
                source.and_then(|source| question.about(asked.question(source), Arc::clone(key)).ok());
        });
        let lacks_days =
            subject.is_none() && !is_dated && undecided.report.problems.contains(&unknown_lateness());
        Self { student, subject, grader, work, decisions, others, undecided, lacks_days, found, own_question }
    }

    pub fn id(&self) -> &str {
        &self.work.id
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.work.fingerprint()
    }

    /// The student's own, if the class has variants.
    pub fn exercise(&self) -> &Exercise {
        self.work.exercise(self.grader.exercise)
    }

    /// The question as it is asked of this student, which may be about a grammar of their own.
    pub fn question(&self) -> Option<&Question> {
        self.own_question.as_ref().or(self.subject.map(|index| &self.exercise().questions[index]))
    }

    /// The question that should have given the grammar that this one is about, if it gave none to build a key from.
    pub fn lacks_grammar_of(&self) -> Option<&Question> {
        let source = self.question()?.of.filter(|_| self.own_question.is_none())?;
        Some(&self.exercise().questions[source])
    }

    /// What the reader made of the answer.
    pub fn understood(&self) -> Option<&Node> {
        self.found.understood.as_ref()
    }

    /// Whether an answer that staff type in can be marked.
    pub fn can_be_retyped(&self) -> bool {
        !self.work.lacks_variant
            && self.lacks_grammar_of().is_none()
            && self.question().is_some_and(|question| !question.is_manual())
    }

    /// Whether the grader has no score of its own for it.
    pub fn is_unmarked(&self) -> bool {
        let status = self.subject.map(|index| self.undecided.report.questions[index].status);
        matches!(status, Some(Status::Missing | Status::Unreadable | Status::Pending))
    }

    /// Why it needs a review. Those of the whole submission may bear on any question, but for its lateness.
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        let report = &self.undecided.report;
        let general =
            report.problems.iter().filter(|&problem| self.lacks_days || *problem != unknown_lateness());
        self.subject.into_iter().flat_map(|index| &report.questions[index].problems).chain(general)
    }

    /// Where to look in the student's files: at the answer, and at each problem.
    pub fn spots(&self) -> Vec<Spot> {
        let Found { file, places, .. } = &self.found;
        let ends = places.first().zip(places.last());
        let answer =
            ends.map(|(&first, &last)| Spot { file: file.clone(), places: [first, last], is_problem: false });
        let at = |problem: &Problem| Spot {
            file: problem.file.clone(),
            places: [problem.place; 2],
            is_problem: true,
        };
        answer.into_iter().chain(self.problems().map(at)).collect()
    }

    pub fn saved(&self) -> Option<Saved<'_>> {
        let exercise = self.grader.exercise;
        let question = self.subject.map_or(WHOLE, |index| &exercise.questions[index].id);
        let (entry, verdict) = self.decisions.journal.verdict(self.id(), question)?;
        let is_stale = verdict.is_stale(self.id(), self.fingerprint(), worth(exercise, self.subject));
        Some(Saved { entry, mark: &verdict.mark, is_stale })
    }

    /// The line of the overrides file that decides it. Such a line beats the journal.
    pub fn overridden_at(&self) -> Option<String> {
        self.decisions.overrides.location(self.id(), self.subject)
    }

    /// The student's marks, if `mark` were saved.
    pub fn with(&self, mark: &Mark) -> Marked {
        let overridden =
            self.decisions.overrides.about(self.id()).into_iter().find(|each| each.question == self.subject);
        let decision = overridden.unwrap_or_else(|| self.decisions.journal.decision(self.subject, mark));
        self.grader.mark(self.student, &self.work, &[&self.others[..], &[decision]].concat())
    }

    /// The student's marks with no decision on this case.
    pub fn undecided(&self) -> &Marked {
        &self.undecided
    }

    /// Refuses a mark that would not settle the case.
    pub(super) fn check(&self, mark: &Mark) -> Result<(), Fault> {
        let refuse = |cause: &str, fix: &str| Err(Fault::new(Place::default(), cause, fix));
        let most = worth(self.grader.exercise, self.subject);
        if let Some(location) = self.overridden_at() {
            return refuse(
                &format!("{location} decides this for {}", self.id()),
                "change or remove that row",
            );
        }
        if mark.score.is_some_and(|score| score.0 > most) {
            return refuse(&format!("the score cannot be more than {most}"), "");
        }
        if (mark.answer.is_some() && !self.can_be_retyped())
            || (mark.days_late.is_some() && self.subject.is_some())
        {
            return refuse("this is no mark for this question", "give a score");
        }
        let needs_score = self.is_unmarked() && self.undecided.open.has(self.subject);
        if needs_score && mark.score.is_none() && mark.answer.is_none() {
            let fix =
                if self.can_be_retyped() { "give one, if only 0, or type the answer in" } else { "give one" };
            return refuse("this answer has no score yet", fix);
        }
        match (self.with(mark).open.has(self.subject), self.subject) {
            (true, Some(_)) => refuse("not all of what you typed can be read", "correct it, or give a score"),
            (true, None) => refuse("it is not known how late this work is", "give the days, or a total"),
            (false, _) => Ok(()),
        }
    }
}
