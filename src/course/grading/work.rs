//! One student's files, read but not yet marked.

use std::borrow::Cow;
use std::path::Path;

use super::guard::guarded;
use super::uploads;
use crate::course::class::Student;
use crate::course::decisions::Decision;
use crate::document::{self, Error, Fault, Node, Place, Source, safe_stem};
use crate::exercise::{Config, Exercise};
use crate::notation::{excerpt, shortened};
use crate::reading::Submission;

/// A `student` field is cut to this many characters.
const LONGEST_ID: usize = 200;

/// What messages call an answer that staff typed.
const RETYPED: &str = "the answer as typed in";

pub(crate) struct Work {
    pub id: String,
    /// Whether the files name different students who answer the same question.
    pub is_several: bool,
    pub files: Vec<Source>,
    /// What could not be read, and belongs to no one question.
    pub faults: Vec<Fault>,
    /// Reasons to doubt that this is the student's own latest work.
    pub doubts: Vec<Fault>,
    /// Whether the student should have an exercise of their own and has none, so that nothing can be marked.
    pub lacks_variant: bool,
    variant: Option<Exercise>,
    /// `None` if nothing could be opened.
    submission: Option<Submission>,
}

impl Work {
    /// `variants` is the folder of each student's own exercise, with its course's defaults.
    pub fn read(student: &Student, exercise: &Exercise, variants: Option<(&Path, &Config)>) -> Self {
        let mut work = Self {
            id: student.id.clone(),
            is_several: false,
            files: Vec::new(),
            faults: student.faults.clone(),
            doubts: student.doubts.clone(),
            lacks_variant: false,
            variant: None,
            submission: None,
        };
        match uploads::files(student, exercise, &mut work.faults) {
            Ok(files) => work.files = files,
            Err(fault) => work.faults.push(fault),
        }
        let mut read = work.open(exercise);
        if let Ok(submission) = &read
            && student.is_provisional
        {
            work.take_name(submission);
        }
        match variants.map(|(folder, config)| variant(&work.id, exercise, folder, config)) {
            // How an answer is read depends on the grammar that it is about.
            Some(Ok(variant)) => (read, work.variant) = (work.open(&variant), Some(variant)),
            Some(Err(fault)) => (read, work.lacks_variant) = (Err(fault.into()), true),
            None => {}
        }
        match read {
            Ok(mut submission) => {
                work.faults.append(&mut submission.faults);
                work.submission = Some(submission);
            }
            Err(error) => work.faults.extend_from_slice(error.faults()),
        }
        work
    }

    fn open(&self, exercise: &Exercise) -> Result<Submission, Error> {
        if self.files.is_empty() && !self.faults.is_empty() {
            return Err(Vec::new().into());
        }
        guarded(|| exercise.read_submission(&self.files))?
    }

    /// Takes the id that the files claim, unless they disagree.
    fn take_name(&mut self, submission: &Submission) {
        let Some(claimed) = &submission.student else { return };
        let Some(other) = &submission.other_student else {
            self.id = shortened(claimed, LONGEST_ID).into_owned();
            return;
        };
        self.is_several = submission.is_doubled();
        self.doubts.push(Fault::new(
            Place::default(),
            format!("these files name different students, `{}` and `{}`", excerpt(claimed), excerpt(other)),
            "correct the `student` field; if a zip holds a class, name it as a path of its own",
        ));
    }

    /// The student's own exercise, or else the class's.
    pub fn exercise<'a>(&'a self, of_class: &'a Exercise) -> &'a Exercise {
        self.variant.as_ref().unwrap_or(of_class)
    }

    /// A number that changes when the files' contents do, whatever their names and their order.
    pub fn fingerprint(&self) -> u64 {
        self.files.iter().map(|file| document::fingerprint(&file.bytes)).fold(0, u64::wrapping_add)
    }

    /// The answers to mark, with those that staff typed in place of the student's. `None` if nothing could be
    /// opened, and nothing was typed.
    pub fn answers(&self, exercise: &Exercise, decisions: &[Decision]) -> Option<Cow<'_, Submission>> {
        let usable = decisions.iter().filter(|decision| !decision.is_stale && !self.lacks_variant);
        let retyped: Vec<(usize, &String)> =
            usable.filter_map(|decision| decision.question.zip(decision.answer.as_ref())).collect();
        if retyped.is_empty() {
            return self.submission.as_ref().map(Cow::Borrowed);
        }
        let mut submission = self.submission.clone().unwrap_or_default();
        for &(question, json) in &retyped {
            let node = document::read_json(json, exercise.limits()).unwrap_or_else(Node::unreadable);
            submission.replace(question, RETYPED, node);
        }
        Some(Cow::Owned(submission))
    }
}

/// The cause of an invalid exercise may give away its key, so the student's report only names the file.
fn variant(id: &str, of_class: &Exercise, folder: &Path, config: &Config) -> Result<Exercise, Fault> {
    let name = safe_stem(id) + ".yaml";
    let (path, refusal) =
        (folder.join(&name), |cause, fix| Fault::new(Place::default(), cause, fix).in_file(&name));
    let parts = |exercise: &Exercise| -> Vec<_> {
        exercise.questions.iter().map(|question| (question.id.clone(), question.points)).collect()
    };
    match Exercise::load_with(&path, config) {
        Ok(variant) if parts(&variant) == parts(of_class) => Ok(variant),
        Ok(_) => Err(refusal(
            "this variant's questions or points are not those of the batch's exercise",
            "name one of the variants as the exercise",
        )),
        Err(_) if path.exists() => {
            Err(refusal("this variant is not a valid exercise", "run `grade check` on it"))
        }
        Err(_) => Err(refusal(
            "there is no such variant",
            "variants must be named by the ids that the submissions have",
        )),
    }
}
