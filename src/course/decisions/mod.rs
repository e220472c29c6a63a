//! What staff decided by hand: in an overrides file, which they type, and in the journal, which `grade review`
//! keeps. Both are applied afresh in every run.

mod decision;
mod journal;
mod journal_file;
mod overrides;

use std::cell::LazyCell;

pub(crate) use decision::{Decision, WHOLE, worth};
pub(crate) use journal::{Act, Amount, Comment, Journal, Mark, Verdict};
pub(crate) use journal_file::JournalFile;
pub(crate) use overrides::Overrides;

use crate::document::Fault;
use crate::exercise::Exercise;

#[derive(Debug, Default)]
pub(crate) struct Decisions {
    pub overrides: Overrides,
    pub journal: Journal,
}

impl Decisions {
    /// Those about the student `id`, whose files have the fingerprint `work`. Where both files decide the same
    /// thing the overrides count, since the user named that file.
    pub fn about(&self, id: &str, work: impl FnOnce() -> u64, exercise: &Exercise) -> Vec<Decision> {
        let (mut decisions, work) = (self.overrides.about(id), LazyCell::new(work));
        for (_, verdict) in self.journal.verdicts_on(id) {
            let Some(question) = verdict.subject(exercise) else { continue };
            if decisions.iter().all(|decision| decision.question != question) {
                let is_stale = verdict.is_stale(id, *work, worth(exercise, question));
                decisions.push(Decision { is_stale, ..self.journal.decision(question, &verdict.mark) });
            }
        }
        decisions
    }

    /// A fault for each decision that is about none of the students `ids`, or about no question.
    pub fn unused(&self, ids: &[&str], exercise: &Exercise) -> Vec<Fault> {
        [self.overrides.unused(ids), self.journal.unused(ids, exercise)].concat()
    }
}
