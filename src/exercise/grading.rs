//! From a submission to a report.

use std::path::Path;
use std::sync::Arc;

use super::Exercise;
use crate::document::{self, Answer, Error, Fault, Node, Reading, Source, Submission};
use crate::marking::{Earlier, Marker, Marks, Scheme};
use crate::question::{Outcome, Question};
use crate::report::{Feedback, QuestionReport, Report};

/// What one run asks of the grader.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grading {
    pub feedback: Feedback,
    /// Whether the report will be displayed, so that it needs the student's work laid out.
    pub shows_work: bool,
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

    pub(crate) fn read_submission(&self, files: &[Source]) -> Result<Submission, Error> {
        let reader = |question: usize, answer: &Node| self.questions[question].reading(answer);
        Submission::read(files, &self.ids(), self.limits(), &reader)
    }

    /// For each question, whether the files hold more than a template's blank. `None` if they cannot be opened.
    pub(crate) fn answered(&self, files: &[Source]) -> Option<Vec<bool>> {
        let is_answered = |(question, answer): (&Question, Option<Answer>)| {
            answer.is_some_and(|answer| question.reading(&answer.node) != Reading::Blank)
        };
        Some(self.questions.iter().zip(self.read_submission(files).ok()?.answers).map(is_answered).collect())
    }

    pub(crate) fn grade_files(&self, files: &[Source], grading: Grading) -> Result<Report, Error> {
        Ok(self.grade_submission(self.read_submission(files)?, grading))
    }

    /// The report of a submission that could not be opened: no points, and a call for review.
    pub(crate) fn grade_unopened(&self, error: &Error, grading: Grading) -> Report {
        let outcomes = self.questions.iter().map(|_| Outcome::Unreadable(Vec::new()));
        self.report(None, error.faults(), outcomes.collect(), grading)
    }

    pub(crate) fn grade_submission(&self, submission: Submission, grading: Grading) -> Report {
        let outcomes = self.mark(&submission, grading);
        self.report(submission.student, &submission.faults, outcomes, grading)
    }

    /// What becomes of each answer, before any feedback level cuts it down.
    pub(crate) fn mark(&self, submission: &Submission, grading: Grading) -> Vec<Outcome> {
        // Follow-through stays within a part.
        let mut earlier: Vec<Earlier> = self.parts.iter().map(|_| Earlier::default()).collect();
        let unanswered = |question: &Question| match question.is_manual() {
            true => Outcome::Marked(Marks::pending()),
            false => Outcome::Missing,
        };
        let mut outcomes: Vec<Outcome> = self.questions.iter().map(unanswered).collect();
        let scheme = Scheme {
            follow_through: self.policy.follow_through,
            prices: self.policy.prices,
            shows_work: grading.shows_work && grading.feedback > Feedback::Score,
        };
        for &index in &self.marking_order {
            let (question, Some(Some(answer))) = (&self.questions[index], submission.answers.get(index))
            else {
                continue;
            };
            let mut marker = Marker::new(&question.key, index, scheme, &mut earlier[question.part]);
            outcomes[index] = question.mark(&mut marker, &answer.node);
            for fault in outcomes[index].faults_mut() {
                *fault = std::mem::take(fault).in_file(&answer.file);
            }
        }
        outcomes
    }

    pub(crate) fn report(
        &self,
        student: Option<String>,
        faults: &[Fault],
        outcomes: Vec<Outcome>,
        grading: Grading,
    ) -> Report {
        let shown = self.parts.iter().filter(|_| grading.shows_work);
        let preambles: Vec<_> = shown.map(|part| Arc::new(part.preamble())).collect();
        let question = |index: usize| {
            let all_or_nothing = self.questions[index].all_or_nothing.unwrap_or(self.policy.all_or_nothing);
            let mut report =
                QuestionReport::new(&self.questions, &outcomes, index, all_or_nothing, grading.feedback);
            if grading.shows_work {
                report.prompt = self.questions[index].prompt.clone();
                let part = self.questions[index].part;
                report.part_title = self.parts[part].title.clone().unwrap_or_default();
                report.preamble = Arc::clone(&preambles[part]);
            }
            report
        };
        let mut questions: Vec<QuestionReport> = (0..outcomes.len()).map(question).collect();
        questions
            .iter_mut()
            .zip(outcomes)
            .for_each(|(report, outcome)| report.show(outcome, grading.feedback));
        Report::new(&self.name, &self.title, student, faults, questions, grading.feedback)
    }

    /// The engine has the last word, so an `expected` answer that differs from the key is a fault.
    pub(super) fn check_expected(&self) -> Vec<Fault> {
        self.questions.iter().flat_map(|question| self.disagreement(question)).collect()
    }

    fn disagreement(&self, question: &Question) -> Vec<Fault> {
        let Some(expected) = question.expected.as_ref().filter(|_| !question.is_manual()) else {
            return Vec::new();
        };
        let (scheme, mut earlier) = (Scheme { shows_work: true, ..Scheme::default() }, Earlier::default());
        let mut marker = Marker::new(&question.key, 0, scheme, &mut earlier);
        let mut outcome = question.mark(&mut marker, expected);
        let mut faults = outcome.faults_mut().to_vec();
        let difference = match &outcome {
            Outcome::Marked(marks) if marks.mistakes.is_empty() => None,
            Outcome::Marked(marks) => marks.work.as_ref().map(|work| crate::report::diff(work).join("\n")),
            Outcome::Missing => Some("it is empty".to_owned()),
            Outcome::Unreadable(_) => None,
        };
        if let Some(difference) = difference.filter(|_| faults.is_empty()) {
            let cause = format!(
                "`expected` in question `{}` disagrees with the computed key\n(- expected, + computed)\n{difference}",
                question.id
            );
            faults.push(Fault::new(
                expected.place,
                cause,
                "correct it or remove it; if the key is not what your textbook gives, set `conventions`",
            ));
        }
        faults
    }
}
