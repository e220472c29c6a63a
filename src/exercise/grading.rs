//! From a submission to a report.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use super::{Asked, Exercise, preamble};
use crate::document::{self, Error, Fault, Source};
use crate::lr::Method;
use crate::marking::{Earlier, Marker, Scheme};
use crate::notation::{Answer, Shape, WrittenTable};
use crate::question::{Outcome, Question};
use crate::reading::{Reading, Readings};
use crate::report::{Feedback, QuestionReport, Report};

/// What one run asks of the grader.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grading {
    pub feedback: Feedback,
    /// Whether the report will be displayed, so that it needs the student's work laid out.
    pub shows_work: bool,
}

/// What became of each of one student's answers.
pub(crate) struct Outcomes<'e> {
    pub asked: Asked<'e>,
    outcomes: Vec<Outcome>,
    /// What could not be read, and belongs to no one question.
    faults: Vec<Fault>,
}

impl Deref for Outcomes<'_> {
    type Target = [Outcome];

    fn deref(&self) -> &[Outcome] {
        &self.outcomes
    }
}

impl Exercise {
    /// Grades a file, a folder or a zip.
    ///
    /// # Errors
    /// When nothing in it can be opened. A part that cannot be read is in the report instead.
    pub fn grade_path(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        self.grade_files(&document::load(path.as_ref(), self.limits())?, self.grading(None))
    }

    /// Grades a file that is in memory, in any format. Messages call it `file_name`.
    ///
    /// # Errors
    /// As for [`Exercise::grade_path`].
    pub fn grade(&self, file_name: &str, contents: impl Into<Vec<u8>>) -> Result<Report, Error> {
        self.grade_files(&[Source { name: file_name.to_owned(), bytes: contents.into() }], self.grading(None))
    }

    /// For display, at `feedback` or else the exercise's own level.
    pub(crate) fn grading(&self, feedback: Option<Feedback>) -> Grading {
        Grading { feedback: feedback.unwrap_or(self.policy.feedback), shows_work: true }
    }

    pub(crate) fn grade_files(&self, files: &[Source], grading: Grading) -> Result<Report, Error> {
        let submission = self.read_submission(files)?;
        let (asked, readings) = self.read_answers(&submission);
        if readings.is_foreign {
            return Err(readings.faults.into());
        }
        let outcomes = self.mark_readings(asked, readings, grading);
        let mut report = self.report(submission.student, &submission.faults, outcomes, grading);
        for (index, question) in self.questions.iter().enumerate() {
            question.of.into_iter().for_each(|source| report.inherit_doubt(index, source));
        }
        Ok(report)
    }

    /// The report of a submission that could not be opened: no points, and a call for review.
    pub(crate) fn grade_unopened(&self, error: &Error, grading: Grading) -> Report {
        let outcomes = self.questions.iter().map(|_| Outcome::Unreadable(Vec::new())).collect();
        self.report(
            None,
            error.faults(),
            Outcomes { asked: Asked::new(&self.questions), outcomes, faults: Vec::new() },
            grading,
        )
    }

    /// Marks what was read for each question, in the order of the exercise.
    pub(crate) fn mark_readings<'e>(
        &self,
        asked: Asked<'e>,
        Readings { answers: mut readings, faults, is_foreign, .. }: Readings,
        grading: Grading,
    ) -> Outcomes<'e> {
        let scheme = Scheme {
            follow_through: self.policy.follow_through,
            prices: self.policy.prices,
            shows_work: grading.shows_work && grading.feedback > Feedback::Score,
        };
        // An answer can follow only from others on the same grammar.
        let mut earlier: BTreeMap<(usize, Option<usize>), Earlier> = BTreeMap::new();
        let mut outcomes: Vec<Outcome> = self.questions.iter().map(|_| Outcome::Missing).collect();
        for &index in &self.marking_order {
            let (question, reading) = (asked.question(index), std::mem::take(&mut readings[index]));
            let is_answered = reading.answer.is_some() || !reading.faults.is_empty();
            outcomes[index] = match asked.obstacle(index).filter(|_| is_answered && !question.is_manual()) {
                Some(obstacle) => {
                    let place = reading.places.first().copied().unwrap_or_default();
                    Outcome::Unreadable(vec![Fault { place, ..obstacle.clone() }.in_file(&reading.file)])
                }
                None if is_foreign => Outcome::Unreadable(Vec::new()),
                None => {
                    let earlier = earlier.entry((question.part, question.of)).or_default();
                    let mut marker = Marker::new(&question.key, index, scheme, earlier);
                    marker.later_table = later_table(question, &self.questions, &readings);
                    let file = reading.file.clone();
                    let mut outcome = question.mark(&mut marker, reading);
                    outcome
                        .faults_mut()
                        .iter_mut()
                        .for_each(|fault| *fault = std::mem::take(fault).in_file(&file));
                    outcome
                }
            };
        }
        Outcomes { asked, outcomes, faults }
    }

    pub(crate) fn report(
        &self,
        student: Option<String>,
        faults: &[Fault],
        Outcomes { asked, outcomes, faults: unread }: Outcomes<'_>,
        grading: Grading,
    ) -> Report {
        let report_on = |(index, question): (usize, &Question)| {
            let all_or_nothing = question.all_or_nothing.unwrap_or(self.policy.all_or_nothing);
            let mut report =
                QuestionReport::new(&self.questions, &outcomes, index, all_or_nothing, grading.feedback);
            if grading.shows_work {
                report.prompt.clone_from(&asked.question(index).prompt);
                report.part_title = self.parts[question.part].title.clone().unwrap_or_default();
                report.preamble = match asked.own_key(index) {
                    Some(key) => Arc::new(preamble::of_own_grammar(key, question)),
                    None => Arc::clone(&self.parts[question.part].preamble),
                };
            }
            report
        };
        let mut questions: Vec<QuestionReport> = self.questions.iter().enumerate().map(report_on).collect();
        questions
            .iter_mut()
            .zip(outcomes)
            .for_each(|(report, outcome)| report.show(outcome, grading.feedback));
        Report::new(
            &self.name,
            &self.title,
            student,
            &[faults, &unread].concat(),
            questions,
            grading.feedback,
        )
    }
}

/// If `question` asks for an automaton, the first table that the student made from it.
fn later_table<'a>(
    question: &Question,
    questions: &[Question],
    readings: &'a [Reading],
) -> Option<&'a WrittenTable> {
    let automaton = |each: &Question| (each.part, each.of, each.method.map(Method::of_automaton));
    let alike = questions
        .iter()
        .zip(readings)
        .filter(|(other, _)| question.shape() == Shape::Automaton && automaton(other) == automaton(question));
    alike.filter_map(|(_, reading)| reading.answer.as_ref()).find_map(|answer| match answer {
        Answer::Table(table) => Some(table),
        _ => None,
    })
}
