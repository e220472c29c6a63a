//! What `grade review` works on: a batch that stays open while staff settle its reviews.
//!
//! A *subject* is a question, or `None` for the whole submission. A *case* is one student's answer to one
//! subject. The desk keeps no decision in memory alone: it adds each to the journal, and reads that back
//! before it answers anything, so a second tab or a second server sees the same.

mod case;
mod found;
mod likeness;
mod original;
mod outputs;
mod overview;
mod standing;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::ThreadPool;
use rayon::prelude::*;
use serde::Serialize;

pub(crate) use self::case::Case;
pub(crate) use self::original::{Original, Spot};
use self::outputs::Outputs;
use self::overview::Overview;
use self::standing::Standing;
use super::batch::{Batch, Progress};
use super::class::Student;
use super::decisions::{Act, Amount, Comment, Decisions, Journal, Mark, Verdict, WHOLE, worth};
use crate::document::{Error, Fault, Place};
use crate::exercise::Exercise;

pub(crate) struct Desk {
    batch: Arc<Batch>,
    students: Vec<Student>,
    threads: ThreadPool,
    /// One for each student.
    standings: Mutex<Vec<Standing>>,
    outputs: Outputs,
}

/// `Undone` in `api.js`.
#[derive(Debug, Serialize)]
pub(crate) struct Undone {
    what: String,
    /// The student and the subject, if it was a mark.
    case: Option<(usize, Option<usize>)>,
}

fn refusal(cause: impl Into<String>, fix: impl Into<String>) -> Error {
    Fault::new(Place::default(), cause, fix).into()
}

impl Desk {
    /// Runs the batch first, so that the output folder has whatever was decided before.
    pub fn open(batch: Batch, progress: Progress<'_>) -> Result<Self, Error> {
        let students = batch.run(progress)?.1.students;
        let (threads, decisions) = (batch.thread_pool()?, batch.decisions()?);
        let standings = threads.install(|| {
            students.par_iter().map(|student| Standing::new(batch.grader(), student, &decisions)).collect()
        });
        let batch = Arc::new(batch);
        let outputs = Outputs::start(Arc::clone(&batch))?;
        Ok(Self { batch, students, threads, standings: Mutex::new(standings), outputs })
    }

    pub fn exercise(&self) -> &Exercise {
        &self.batch.exercise
    }

    /// Reads the decisions again, and marks anew the students for whom they have changed.
    fn refresh(&self) -> Result<(Decisions, MutexGuard<'_, Vec<Standing>>), Error> {
        let mut guard = self.standings.lock().unwrap_or_else(PoisonError::into_inner);
        let (decisions, standings) = (self.batch.decisions()?, &mut *guard);
        let update = |(standing, student): (&mut Standing, &Student)| {
            usize::from(standing.update(self.batch.grader(), student, &decisions))
        };
        if self.threads.install(|| standings.par_iter_mut().zip(&self.students).map(update).sum::<usize>())
            > 0
        {
            self.outputs.renew();
        }
        Ok((decisions, guard))
    }

    pub fn overview(&self) -> Result<Overview, Error> {
        let (decisions, standings) = self.refresh()?;
        Ok(Overview::of(
            self.exercise(),
            &self.students,
            &standings,
            &decisions.journal,
            self.outputs.state(),
        ))
    }

    /// `student` and `subject` are indices, and may be any numbers.
    pub fn case(&self, student: usize, subject: Option<usize>) -> Result<Case<'_>, Error> {
        let student = self.students.get(student).ok_or_else(|| refusal("there is no such student", ""))?;
        if subject.is_some_and(|index| index >= self.exercise().questions.len()) {
            return Err(refusal("there is no such question", ""));
        }
        Ok(Case::new(self.batch.grader(), student, subject, self.batch.decisions()?))
    }

    /// The files of a student, with their zips unpacked.
    pub fn originals(&self, student: usize) -> Vec<Original> {
        self.students.get(student).map(|student| original::of(student, self.exercise())).unwrap_or_default()
    }

    /// Gives `mark` to the answers of all of `students`. `seen` is the entry that decided them when the TA
    /// opened them, or zero, so that nobody replaces a decision unawares. Gives the new entry's number.
    pub fn decide(
        &self,
        students: &[usize],
        subject: Option<usize>,
        mark: Mark,
        seen: u32,
    ) -> Result<u32, Error> {
        let mut fingerprints = Vec::new();
        for &student in students {
            let case = self.case(student, subject)?;
            case.check(&mark)?;
            fingerprints.push((case.id().to_owned(), Verdict::spell(case.fingerprint())));
        }
        if students.is_empty() {
            return Err(refusal("this decision is about no student", ""));
        }
        let question = subject.map_or(WHOLE, |index| &self.exercise().questions[index].id).to_owned();
        self.record(|journal| {
            let entry = |id: &str| journal.verdict(id, &question).map_or(0, |(entry, _)| entry);
            if fingerprints.iter().any(|(id, _)| entry(id) != seen) {
                return Err(refusal(
                    "this was decided in another tab meanwhile",
                    "save again to replace that decision",
                ));
            }
            let is_known = |id: &u32| {
                journal.comments().any(|comment| comment.id == *id && comment.question == question)
            };
            if !mark.comments.iter().all(is_known) {
                return Err(refusal("one of these comments was undone in another tab", "write it again"));
            }
            let out_of = Amount(worth(self.exercise(), subject));
            Ok(Act::Decide(Verdict { question, students: fingerprints.into_iter().collect(), out_of, mark }))
        })
    }

    /// Writes a reusable comment, or rewrites the one with `id` for all who have it. Gives the new entry's number.
    pub fn comment(
        &self,
        subject: Option<usize>,
        id: Option<u32>,
        text: &str,
        deduction: Amount,
    ) -> Result<u32, Error> {
        let question = match subject {
            Some(index) => {
                &self
                    .exercise()
                    .questions
                    .get(index)
                    .ok_or_else(|| refusal("there is no such question", ""))?
                    .id
            }
            None => WHOLE,
        };
        let most = worth(self.exercise(), subject);
        if text.trim().is_empty() || deduction.0 > most {
            return Err(refusal(format!("a comment needs some text, and a deduction from 0 to {most}"), ""));
        }
        self.record(|journal| {
            if id.is_some_and(|id| {
                !journal.comments().any(|comment| comment.id == id && comment.question == question)
            }) {
                return Err(refusal("this comment was undone in another tab", "write it again"));
            }
            let id = id.unwrap_or_else(|| journal.next_number());
            Ok(Act::Comment(Comment {
                id,
                question: question.to_owned(),
                text: text.trim().to_owned(),
                deduction,
            }))
        })
    }

    /// Takes back an entry, unless a later one builds on it.
    pub fn undo(&self, entry: u32) -> Result<Undone, Error> {
        let mut taken_back = None;
        self.record(|journal| {
            let undone = journal.acts().find(|&(number, _)| number == entry);
            let (_, undone) = undone.ok_or_else(|| refusal("this was undone already", ""))?;
            taken_back = Some(undone.clone());
            match journal.acts().find(|&(number, later)| number > entry && later.builds_on(undone, entry)) {
                Some((_, later)) => Err(refusal(
                    format!("{} came later, and builds on this", later.describe()),
                    "undo that first",
                )),
                None => Ok(Act::Undo(entry)),
            }
        })?;
        let standings = self.standings.lock().unwrap_or_else(PoisonError::into_inner);
        let case = taken_back.as_ref().and_then(|act| {
            let Act::Decide(verdict) = act else { return None };
            let student =
                standings.iter().position(|standing| verdict.students.contains_key(&standing.id))?;
            Some((student, verdict.subject(self.exercise())?))
        });
        Ok(Undone { what: taken_back.as_ref().map(Act::describe).unwrap_or_default(), case })
    }

    fn record(&self, make: impl FnOnce(Journal) -> Result<Act, Error>) -> Result<u32, Error> {
        let entry = self.batch.journal_file().append(make)?;
        // The entry is saved, whatever is wrong with the overrides. The next overview says what that is.
        drop(self.refresh());
        Ok(entry)
    }
}
