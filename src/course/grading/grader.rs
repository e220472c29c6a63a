//! One student's turn: read their files, mark them, and render the results. Nothing that a student hands in
//! makes it fail.

use std::path::Path;

use serde::Serialize;

use super::guard::guarded;
use super::lateness::Lateness;
use super::row::Row;
use super::settle::{Open, settle};
use super::tally::Troubles;
use super::work::Work;
use crate::course::class::Student;
use crate::course::decisions::{Decision, Decisions};
use crate::document::{Fault, safe_stem};
use crate::exercise::{Asked, Config, Exercise, Grading, Moment};
use crate::reading::Reading;
use crate::report::{Feedback, Report, html};

#[derive(Clone, Copy)]
pub(crate) struct Grader<'a> {
    pub exercise: &'a Exercise,
    /// The folder of each student's own exercise, and its course's defaults.
    pub variants: Option<(&'a Path, &'a Config)>,
    pub due: Option<Moment>,
    pub feedback: Option<Feedback>,
    /// Whether the reports will be displayed.
    pub shows_work: bool,
}

/// A student's report, with staff's decisions in it.
pub(crate) struct Marked {
    pub report: Report,
    pub open: Open,
    lateness: Lateness,
    troubles: Troubles,
}

pub(crate) struct Graded {
    pub row: Row,
    /// The line of `results.jsonl`.
    pub line: Vec<u8>,
    pub page: Option<String>,
    pub troubles: Troubles,
}

/// A report, and what the download says of its student.
#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    graded: &'a Report,
    #[serde(skip_serializing_if = "str::is_empty")]
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    late: Option<bool>,
    #[serde(skip_serializing_if = "str::is_empty")]
    submitted: &'a str,
    source: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    report: Option<&'a str>,
}

impl Grader<'_> {
    pub fn read(&self, student: &Student) -> Work {
        Work::read(student, self.exercise, self.variants)
    }

    pub fn mark(&self, student: &Student, work: &Work, decisions: &[Decision]) -> Marked {
        self.mark_showing(student, work, decisions, |_, _| ())
    }

    /// Shows `look` the questions as they are asked of this student, and what was read for each, unless nothing
    /// could be opened.
    pub fn mark_showing(
        &self,
        student: &Student,
        work: &Work,
        decisions: &[Decision],
        look: impl FnOnce(&Asked<'_>, &[Reading]),
    ) -> Marked {
        let exercise = work.exercise(self.exercise);
        let marked = guarded(|| {
            let Some(answers) = work.answers(exercise, decisions) else {
                return (
                    exercise.grade_unopened(&work.faults.clone().into(), self.grading(exercise)),
                    Troubles::default(),
                );
            };
            let (asked, readings) = exercise.read_answers(&answers);
            look(&asked, &readings.answers);
            let outcomes = exercise.mark_readings(asked, readings, self.grading(exercise));
            let troubles = Troubles::of(&exercise.questions, &outcomes);
            (exercise.report(None, &work.faults, outcomes, self.grading(exercise)), troubles)
        });
        match marked {
            Ok((report, troubles)) => self.settled(student, work, decisions, report, troubles),
            Err(fault) => self.failed(student, work, decisions, fault),
        }
    }

    pub fn grade(&self, student: &Student, decisions: &Decisions) -> Graded {
        let work = self.read(student);
        let decisions = decisions.about(&work.id, || work.fingerprint(), self.exercise);
        guarded(|| self.render(student, &work, self.mark(student, &work, &decisions))).unwrap_or_else(
            |fault| self.render(student, &work, self.failed(student, &work, &decisions, fault)),
        )
    }

    fn grading(&self, exercise: &Exercise) -> Grading {
        Grading { shows_work: self.shows_work, ..exercise.grading(self.feedback) }
    }

    /// When the grader itself fails, only the scores that staff gave still mean something.
    fn failed(&self, student: &Student, work: &Work, decisions: &[Decision], fault: Fault) -> Marked {
        let report = self.exercise.grade_unopened(&fault.into(), self.grading(self.exercise));
        let needs_marking = |decision: &&Decision| {
            decision.ruling.as_ref().is_some_and(|ruling| ruling.is_retyped && ruling.score.is_none())
        };
        let decisions: Vec<Decision> =
            decisions.iter().filter(|each| !needs_marking(each)).cloned().collect();
        self.settled(student, work, &decisions, report, Troubles::default())
    }

    fn settled(
        &self,
        student: &Student,
        work: &Work,
        decisions: &[Decision],
        mut report: Report,
        troubles: Troubles,
    ) -> Marked {
        let rule = &self.exercise.source.config.late;
        let days =
            decisions.iter().filter(|decision| !decision.is_stale).find_map(|decision| decision.days_late);
        let lateness = Lateness::of(student, days, rule, self.due);
        let asked = &work.exercise(self.exercise).questions;
        let open = settle(&mut report, asked, decisions, &work.doubts, lateness, rule);
        report.student = Some(work.id.clone());
        Marked { report, open, lateness, troubles }
    }

    fn render(&self, student: &Student, work: &Work, marked: Marked) -> Graded {
        let Marked { report, open, lateness, troubles } = marked;
        let number = student.report_number.map(|number| format!("~{number}")).unwrap_or_default();
        let row = Row {
            report: self.shows_work.then(|| format!("{}{number}.html", safe_stem(&work.id))),
            is_several: work.is_several,
            ..Row::new(work.id.clone(), student, &report, open, lateness)
        };
        let line = Line {
            graded: &report,
            name: &student.name,
            late: lateness.is_late(),
            submitted: &student.submitted,
            source: &student.source,
            report: row.report.as_deref(),
        };
        let mut bytes = Vec::with_capacity(4 << 10);
        // Plain data, written to memory, cannot fail.
        _ = serde_json::to_writer(&mut bytes, &line);
        bytes.push(b'\n');
        Graded { row, line: bytes, page: self.shows_work.then(|| html::report(&report)), troubles }
    }
}
