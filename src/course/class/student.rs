//! A class, its students, and the files that each handed in.

use super::listing::Listed;
use super::lms::Lms;
use crate::document::{Fault, Place};

/// Each student once, sorted by id.
#[derive(Debug, Default)]
pub(crate) struct Class {
    pub students: Vec<Student>,
    /// The files that belong to nobody, each with the reason.
    pub strays: Vec<Fault>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Student {
    pub id: String,
    /// Whether `id` is only a file's name, which the submission's `student` field beats.
    pub is_provisional: bool,
    pub lms: Option<Lms>,
    /// As the download has it, which for Canvas is a slug such as `lovelaceada`.
    pub name: String,
    pub name_in_gradebook: Option<String>,
    /// `None` when the download does not say.
    pub late: Option<bool>,
    /// As `2026-03-02 18:04`, perhaps with seconds and a zone. Empty when the download does not say.
    pub submitted: String,
    /// How many seconds after its deadline the work came, where a Moodle worksheet says.
    pub seconds_late: Option<i64>,
    /// The file or folder to look at.
    pub source: String,
    pub files: Vec<Upload>,
    pub earlier_attempts: usize,
    /// The files of earlier attempts, where the LMS keeps those beside the latest.
    pub earlier_files: Vec<Upload>,
    /// Work that was handed in, but is not among the files.
    pub faults: Vec<Fault>,
    /// Reasons to doubt that this is the student's own latest work. They concern no one question.
    pub doubts: Vec<Fault>,
    /// Set when the id differs from another only by letter case, as the names of reports must not.
    pub report_number: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Upload {
    /// What the student called it, without what an LMS put in front.
    pub name: String,
    pub file: Listed,
    /// Canvas numbers uploads in the order of their arrival. Zero elsewhere.
    pub number: u64,
}

impl Student {
    /// The name that staff know the student by.
    pub fn shown_name(&self) -> &str {
        self.name_in_gradebook.as_deref().unwrap_or(&self.name)
    }

    pub fn lack(&mut self, cause: impl Into<String>, fix: impl Into<String>) {
        self.faults.push(Fault::new(Place::default(), cause, fix));
    }

    pub fn doubt(&mut self, cause: impl Into<String>, fix: impl Into<String>) {
        self.doubts.push(Fault::new(Place::default(), cause, fix));
    }
}
