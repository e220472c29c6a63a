//! The journal of `grade review`: a numbered entry for each thing that staff did. Entries are only ever added,
//! so an undo is an entry too, and the history of every score is kept.
//!
//! Users keep these files, so the format only ever grows. docs/review.md defines it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::decision::{Decision, WHOLE};
use crate::document::{Fault, Place};
use crate::exercise::Exercise;
use crate::notation::excerpt;
use crate::question::Points;
use crate::report::Ruling;
use crate::report::text::counted;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Entry {
    #[serde(rename = "entry")]
    pub number: u32,
    #[serde(flatten)]
    pub act: Act,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Act {
    Decide(Verdict),
    /// Writes a reusable comment, or rewrites the one with the same id.
    Comment(Comment),
    /// Takes back the entry with this number.
    Undo(u32),
}

/// One mark, for all the students who gave an answer.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Verdict {
    /// A question's id, or `*`.
    pub question: String,
    /// Each student's id, with the fingerprint that their files had.
    pub students: BTreeMap<String, String>,
    /// What the question was worth.
    pub out_of: Amount,
    #[serde(flatten)]
    pub mark: Mark,
}

/// What a TA fills in to settle an answer. With none of it, the computed score is confirmed.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct Mark {
    /// JSON, kept as text because a repeated key may be how an answer writes a conflict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<Amount>,
    /// The ids of reusable comments.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comments: Vec<u32>,
    /// A comment for this answer alone.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub comment: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days_late: Option<u32>,
}

/// A comment that many answers to one question can get, with the points that it costs.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Comment {
    /// The number of the entry that first wrote it.
    pub id: u32,
    pub question: String,
    pub text: String,
    pub deduction: Amount,
}

/// Points, as a number in JSON.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "f64")]
pub(crate) struct Amount(pub Points);

impl TryFrom<f64> for Amount {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        Points::parse(&number.to_string()).map(Self).ok_or("points have no sign, and at most two decimals")
    }
}

impl Act {
    /// As the page names it: "the mark of 4021 and 2 others on table".
    pub fn describe(&self) -> String {
        match self {
            Self::Decide(Verdict { question, students, .. }) => {
                let first = students.keys().next().map_or("", String::as_str);
                let others =
                    (students.len() > 1).then(|| format!(" and {}", counted(students.len() - 1, "other")));
                let question = if question == WHOLE { "the whole submission" } else { question };
                format!("the mark of {}{} on {question}", excerpt(first), others.unwrap_or_default())
            }
            Self::Comment(comment) => format!("the comment “{}”", excerpt(&comment.text)),
            Self::Undo(entry) => format!("the undoing of entry {entry}"),
        }
    }

    /// Whether this act replaces or uses the `earlier` one, whose entry has that `number`.
    pub fn builds_on(&self, earlier: &Self, number: u32) -> bool {
        match (self, earlier) {
            (Self::Decide(verdict), Self::Decide(earlier)) => {
                verdict.question == earlier.question
                    && verdict.students.keys().any(|id| earlier.students.contains_key(id))
            }
            (Self::Decide(verdict), Self::Comment(_)) => verdict.mark.comments.contains(&number),
            (Self::Comment(comment), Self::Comment(earlier)) => comment.id == earlier.id,
            _ => false,
        }
    }
}

impl Verdict {
    /// How a verdict writes the fingerprint of a student's files.
    pub fn spell(work: u64) -> String {
        format!("{work:016x}")
    }

    /// Its question's index, or `Some(None)` for the whole submission. `None` if the exercise has no such question.
    pub fn subject(&self, exercise: &Exercise) -> Option<Option<usize>> {
        let index = exercise.questions.iter().position(|question| question.id == self.question);
        index.map(Some).or((self.question == WHOLE).then_some(None))
    }

    /// Whether the student's files have changed since, or the points that a score by hand was out of.
    pub fn is_stale(&self, id: &str, work: u64, worth: Points) -> bool {
        self.students.get(id) != Some(&Self::spell(work))
            || self.mark.score.is_some_and(|score| self.out_of.0 != worth || score.0 > worth)
    }
}

/// The entries that have not been undone, and what they add up to.
#[derive(Debug, Default)]
pub(crate) struct Journal {
    file: String,
    entries: Vec<Entry>,
    /// Undone entries and undos have numbers too, which are never used again.
    last_number: u32,
    /// For each student, the latest verdict on each question, as an index into `entries`.
    by_student: FxHashMap<String, BTreeMap<String, usize>>,
    comments: BTreeMap<u32, Comment>,
}

impl Journal {
    pub(super) fn new(file: String, mut entries: Vec<Entry>) -> Self {
        let last_number = entries.iter().map(|entry| entry.number).max().unwrap_or(0);
        let undone = |entry: &Entry| match entry.act {
            Act::Undo(number) => Some([number, entry.number]),
            _ => None,
        };
        let dropped: FxHashSet<u32> = entries.iter().filter_map(undone).flatten().collect();
        entries.retain(|entry| !dropped.contains(&entry.number));
        let mut journal = Self { file, last_number, ..Self::default() };
        for (index, entry) in entries.iter().enumerate() {
            match &entry.act {
                Act::Decide(verdict) => verdict.students.keys().for_each(|id| {
                    journal.by_student.entry(id.clone()).or_default().insert(verdict.question.clone(), index);
                }),
                Act::Comment(comment) => drop(journal.comments.insert(comment.id, comment.clone())),
                Act::Undo(_) => {}
            }
        }
        Self { entries, ..journal }
    }

    pub fn next_number(&self) -> u32 {
        self.last_number.saturating_add(1)
    }

    /// The entries in force, oldest first, each with its number.
    pub fn acts(&self) -> impl DoubleEndedIterator<Item = (u32, &Act)> {
        self.entries.iter().map(|entry| (entry.number, &entry.act))
    }

    /// In the order in which they were first written.
    pub fn comments(&self) -> impl Iterator<Item = &Comment> {
        self.comments.values()
    }

    /// The latest verdict on each of a student's answers, with its entry's number.
    pub fn verdicts_on(&self, id: &str) -> impl Iterator<Item = (u32, &Verdict)> {
        let indices = self.by_student.get(id).into_iter().flat_map(BTreeMap::values);
        indices.filter_map(|&index| match &self.entries[index] {
            Entry { number, act: Act::Decide(verdict) } => Some((*number, verdict)),
            _ => None,
        })
    }

    pub fn verdict(&self, id: &str, question: &str) -> Option<(u32, &Verdict)> {
        self.verdicts_on(id).find(|(_, verdict)| verdict.question == question)
    }

    /// What `mark` comes to with the reusable comments as they are now.
    pub fn decision(&self, question: Option<usize>, mark: &Mark) -> Decision {
        let reused = || self.comments().filter(|comment| mark.comments.contains(&comment.id));
        let line = |comment: &Comment| match comment.deduction.0 {
            Points(0) => comment.text.clone(),
            deduction => format!("{} (−{deduction})", comment.text),
        };
        let own = Some(mark.comment.trim().to_owned()).filter(|comment| !comment.is_empty());
        let ruling = Ruling {
            score: mark.score.map(|score| score.0),
            deduction: reused().map(|comment| comment.deduction.0).sum(),
            comment: reused().map(line).chain(own).collect::<Vec<_>>().join("\n"),
            is_retyped: mark.answer.is_some(),
        };
        Decision {
            question,
            covers_questions: ruling.score.is_some(),
            ruling: Some(ruling),
            answer: mark.answer.clone(),
            days_late: mark.days_late,
            is_stale: false,
        }
    }

    /// A fault for each verdict on a student who is not among `ids`, or on a question that the exercise lacks.
    pub(super) fn unused(&self, ids: &[&str], exercise: &Exercise) -> Vec<Fault> {
        let ids: FxHashSet<&str> = ids.iter().copied().take_while(|_| !self.entries.is_empty()).collect();
        let mut unused = Vec::new();
        for id in self.by_student.keys() {
            for (number, verdict) in self.verdicts_on(id) {
                let cause = match verdict.subject(exercise) {
                    _ if !ids.contains(id.as_str()) => format!("no submission has the id `{}`", excerpt(id)),
                    None => format!("the exercise has no question `{}`", excerpt(&verdict.question)),
                    Some(_) => continue,
                };
                unused.push((number, cause));
            }
        }
        unused.sort();
        unused.dedup();
        let fault = |(number, cause)| {
            Fault::new(Place::default(), format!("entry {number}: {cause}"), "").in_file(&self.file)
        };
        unused.into_iter().map(fault).collect()
    }
}
