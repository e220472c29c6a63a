//! One student's turn: read their files, grade them, and render the results. Nothing that a student
//! hands in makes it fail.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use serde::Serialize;

use super::row::Row;
use super::tally::Troubles;
use crate::course::class::{Student, Upload, stem, without_repeat_mark};
use crate::course::decisions::Overrides;
use crate::document::{Error, Fault, Place, Source, Submission, safe_stem};
use crate::exercise::{Config, Exercise, Grading};
use crate::notation::{excerpt, shortened};
use crate::report::{Feedback, Report, html};

/// A `student` field is cut to this many characters.
const LONGEST_ID: usize = 200;

pub(crate) struct Grader<'a> {
    pub exercise: &'a Exercise,
    /// The folder of each student's own exercise, and its course's defaults.
    pub variants: Option<(&'a Path, Config)>,
    pub overrides: &'a Overrides,
    pub feedback: Option<Feedback>,
    pub writes_reports: bool,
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

/// Whose the files are.
#[derive(Clone)]
struct Identity {
    id: String,
    /// Whether they name different students who answer the same question.
    is_several: bool,
}

impl Identity {
    /// Takes what the files claim. Gives a fault if they disagree.
    fn read(&mut self, submission: &Submission) -> Option<Fault> {
        let claimed = submission.student.as_ref()?;
        let Some(other) = &submission.other_student else {
            self.id = shortened(claimed, LONGEST_ID).into_owned();
            return None;
        };
        self.is_several = submission.is_doubled;
        Some(Fault::new(
            Place::default(),
            format!("these files name different students, `{}` and `{}`", excerpt(claimed), excerpt(other)),
            "correct the `student` field; if a zip holds a class, name it as a path of its own",
        ))
    }
}

/// The outcome of `work`, or a fault if it panics.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        let fix = "mark it by hand, and report the file to the maintainers of `grade`";
        Fault::new(Place::default(), "the grader failed on this submission, through a fault of its own", fix)
    })
}

impl Grader<'_> {
    pub fn grade(&self, student: &Student) -> Graded {
        let mut identity = Identity { id: student.id.clone(), is_several: false };
        guarded(|| {
            let (report, troubles) = self.report(student, &mut identity);
            self.finish(student, identity.clone(), report, troubles)
        })
        .unwrap_or_else(|fault| {
            let report = self.exercise.grade_unopened(&fault.into(), self.grading(self.exercise));
            self.finish(student, identity, report, Troubles::default())
        })
    }

    fn grading(&self, exercise: &Exercise) -> Grading {
        Grading { shows_work: self.writes_reports, ..exercise.grading(self.feedback) }
    }

    /// Sets `identity` as soon as it is known, so that it outlives a panic.
    fn report(&self, student: &Student, identity: &mut Identity) -> (Report, Troubles) {
        let mut faults = student.faults.clone();
        let unopened = |exercise: &Exercise, faults: Vec<Fault>, error: Error| {
            let faults = [&faults[..], error.faults()].concat();
            (exercise.grade_unopened(&faults.into(), self.grading(exercise)), Troubles::default())
        };
        let submission = self.read(student, &mut faults);
        if let Ok(submission) = &submission
            && student.is_provisional
        {
            faults.extend(identity.read(submission));
        }
        let variant = match self.variant(&identity.id) {
            Ok(variant) => variant,
            Err(fault) => return unopened(self.exercise, faults, fault.into()),
        };
        let exercise = variant.as_ref().unwrap_or(self.exercise);
        let mut submission = match submission {
            Ok(submission) => submission,
            Err(error) => return unopened(exercise, faults, error),
        };
        faults.append(&mut submission.faults);
        let grading = self.grading(exercise);
        let outcomes = exercise.mark(&submission, grading);
        let troubles = Troubles::of(&outcomes);
        (exercise.report(None, &faults, outcomes, grading), troubles)
    }

    /// Files that cannot be fetched go to `faults`, and the rest are still read.
    fn read(&self, student: &Student, faults: &mut Vec<Fault>) -> Result<Submission, Error> {
        let limits = &self.exercise.key.limits;
        limits.check_entries(student.files.len())?;
        let (mut files, mut total) = (Vec::new(), 0);
        for upload in &student.files {
            // One byte past the limit is enough for this file alone to be refused later.
            match upload.file.read(limits.file_bytes.saturating_add(1)) {
                Ok(bytes) => {
                    total += bytes.len();
                    limits.check_unpacked_bytes(total)?;
                    files.push((upload, Source { name: self.own_name(upload), bytes }));
                }
                Err(fault) => faults.push(fault.in_file(&upload.name)),
            }
        }
        if files.is_empty() && !faults.is_empty() {
            return Err(Vec::new().into());
        }
        self.exercise.read_submission(&self.without_replaced(files))
    }

    /// `table-1.txt` is Canvas's name for a second `table.txt`, unless a question is called `table-1`.
    fn own_name(&self, upload: &Upload) -> String {
        let names_question = |name: &str| {
            self.exercise.questions.iter().any(|question| question.id.eq_ignore_ascii_case(stem(name)))
        };
        let unmarked =
            (upload.number > 0 && !names_question(&upload.name)).then(|| without_repeat_mark(&upload.name));
        unmarked.filter(|name| names_question(name)).unwrap_or_else(|| upload.name.clone())
    }

    /// On Canvas `hw-2.md` replaces `hw-1.md`, if it answers every question that `hw-1.md` does.
    fn without_replaced(&self, files: Vec<(&Upload, Source)>) -> Vec<Source> {
        let answered = |file: &Source| self.exercise.answered(std::slice::from_ref(file));
        let numbered = files.iter().filter(|(upload, _)| upload.number > 0 && files.len() > 1);
        let names: Vec<String> = numbered.map(|(upload, _)| without_repeat_mark(&upload.name)).collect();
        let describe = |(upload, file): &(&Upload, Source)| {
            let name = (upload.number > 0 && files.len() > 1).then(|| without_repeat_mark(&upload.name))?;
            let is_repeated = names.iter().filter(|&other| *other == name).count() > 1;
            is_repeated.then(|| (name, upload.number, answered(file)))
        };
        let repeats: Vec<_> = files.iter().map(describe).collect();
        let is_replaced = |(name, number, answers): &(String, u64, Option<Vec<bool>>)| {
            let mut later = repeats.iter().flatten().filter(|later| later.0 == *name && later.1 > *number);
            later.any(|(_, _, later)| match (answers, later) {
                (Some(answers), Some(later)) => answers.iter().zip(later).all(|(&one, &other)| other || !one),
                _ => true,
            })
        };
        let kept =
            files.into_iter().zip(&repeats).filter(|(_, repeat)| !repeat.as_ref().is_some_and(is_replaced));
        kept.map(|((_, file), _)| file).collect()
    }

    /// The cause of an invalid exercise may give away its key, so the student's report only names the file.
    fn variant(&self, id: &str) -> Result<Option<Exercise>, Fault> {
        let Some((folder, config)) = &self.variants else { return Ok(None) };
        let name = safe_stem(id) + ".yaml";
        let (path, refusal) =
            (folder.join(&name), |cause, fix| Fault::new(Place::default(), cause, fix).in_file(&name));
        let parts = |exercise: &Exercise| -> Vec<_> {
            exercise.questions.iter().map(|question| (question.id.clone(), question.points)).collect()
        };
        match Exercise::load_with(&path, config) {
            Ok(variant) if parts(&variant) == parts(self.exercise) => Ok(Some(variant)),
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

    fn finish(
        &self,
        student: &Student,
        identity: Identity,
        mut report: Report,
        troubles: Troubles,
    ) -> Graded {
        let Identity { id, is_several } = identity;
        self.overrides.apply(&id, &mut report);
        report.student = Some(id.clone());
        let number = student.report_number.map(|number| format!("~{number}")).unwrap_or_default();
        let file = self.writes_reports.then(|| format!("{}{number}.html", safe_stem(&id)));
        let row = Row { report: file, is_several, ..Row::new(id, student, &report) };
        let line = Line {
            graded: &report,
            name: &student.name,
            late: student.late,
            submitted: &student.submitted,
            source: &student.source,
            report: row.report.as_deref(),
        };
        let mut bytes = Vec::with_capacity(4 << 10);
        // Plain data, written to memory, cannot fail.
        _ = serde_json::to_writer(&mut bytes, &line);
        bytes.push(b'\n');
        Graded { row, line: bytes, page: self.writes_reports.then(|| html::report(&report)), troubles }
    }
}
