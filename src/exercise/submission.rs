//! From a student's files to what was read for each question.

use std::collections::BTreeMap;

use super::{Asked, Exercise};
use crate::document::{Error, Source};
use crate::reading::{self, Reading, Readings, Request, Submission};

impl Exercise {
    pub(crate) fn read_submission(&self, files: &[Source]) -> Result<Submission, Error> {
        Submission::open(files, &self.ids(), self.limits())
    }

    /// The questions as they are asked of this student, and their answers. Those about a grammar of the student's own
    /// are read once that grammar has been.
    pub(crate) fn read_answers(&self, submission: &Submission) -> (Asked<'_>, Readings) {
        let mut asked = Asked::new(&self.questions);
        // A grammar stays as it was read, since other questions have been built on it.
        let mut grammars: BTreeMap<usize, Reading> = BTreeMap::new();
        loop {
            let request = |index: usize| Request {
                is_waiting: asked.is_waiting(index),
                ..asked.question(index).request()
            };
            let requests: Vec<Request<'_>> = (0..self.questions.len()).map(request).collect();
            let mut readings = reading::read(submission, &requests, self.limits());
            for source in self
                .questions
                .iter()
                .filter_map(|question| question.of)
                .filter(|&source| !asked.is_waiting(source))
            {
                let reading = &mut readings.answers[source];
                *reading = grammars.entry(source).or_insert_with(|| reading.clone()).clone();
            }
            if !asked.learn(|index| readings.answers[index].answer.as_ref()) {
                return (asked, readings);
            }
        }
    }

    /// For each question, whether the files hold more than a template's blank. `None` if they cannot be opened.
    pub(crate) fn answered(&self, files: &[Source]) -> Option<Vec<bool>> {
        let (_, readings) = self.read_answers(&self.read_submission(files).ok()?);
        let is_answered = |reading: &Reading| reading.answer.is_some() || !reading.faults.is_empty();
        (!readings.is_foreign).then(|| readings.answers.iter().map(is_answered).collect())
    }
}
