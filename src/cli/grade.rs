//! `grade EXERCISE SUBMISSION`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::output::Output;
use super::platform::{Platform, Visibility};
use super::{ConfigFlag, Verdict, slips};
use crate::course::is_class;
use crate::document::{self, Error};
use crate::exercise::Exercise;
use crate::report::text::{self, Extent};
use crate::report::{Feedback, Report, html};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The exercise file
    #[arg(required = true)]
    exercise: Option<PathBuf>,
    /// The student's file, folder or zip, or - for standard input
    #[arg(required = true)]
    submission: Option<PathBuf>,
    /// These two belong to `batch`, and are taken only to say so.
    #[arg(hide = true)]
    more_submissions: Vec<PathBuf>,
    #[arg(long, hide = true)]
    out: Option<PathBuf>,
    /// The form of the report [default: text]
    #[arg(long)]
    format: Option<Format>,
    /// How much the report tells [default: the exercise's level, or full]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    /// List every mistake, not only the first few of each question
    #[arg(long)]
    all: bool,
    /// When students see a Gradescope result [default: visible]
    #[arg(long, value_name = "WHEN", requires = "format")]
    visibility: Option<Visibility>,
    /// Print how the submission was understood, and mark nothing
    #[arg(long, conflicts_with_all = ["format", "feedback", "all"])]
    echo: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    #[value(alias = "txt")]
    Text,
    Json,
    /// One page, with the automaton drawn
    Html,
    /// Gradescope's results.json
    Gradescope,
    /// PrairieLearn's results.json
    Prairielearn,
    /// JUnit XML
    #[value(alias = "xml")]
    Junit,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Level {
    /// Points for each question
    Score,
    /// Also where each mistake is and which rule to revisit
    Hints,
    /// Also the right values, the diff and example inputs
    Full,
}

impl From<Level> for Feedback {
    fn from(level: Level) -> Self {
        match level {
            Level::Score => Self::Score,
            Level::Hints => Self::Hints,
            Level::Full => Self::Full,
        }
    }
}

impl Arguments {
    /// Whether the exercise and the submission both exist.
    pub fn names_files(&self) -> bool {
        [&self.exercise, &self.submission].into_iter().flatten().all(|path| path.exists())
    }

    /// The exercise, for grading one student's `submission`.
    fn load_for_one(&self, path: &Path, submission: &Path) -> Result<Exercise, Error> {
        let exercise = self
            .config
            .load(path)
            .map_err(|error| slips::swapped(path, submission).map_or(error, Error::from))?;
        if is_class(submission, &exercise) {
            let fault = slips::whole_class(
                path,
                "this holds the work of several students",
                &slips::quoted(submission),
            );
            return Err(fault.in_file(&submission.to_string_lossy()).into());
        }
        Ok(exercise)
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let path = |path: &Option<PathBuf>| path.clone().unwrap_or_default();
    let (output, exercise, submission) =
        (&arguments.output, path(&arguments.exercise), path(&arguments.submission));
    if !arguments.more_submissions.is_empty() || arguments.out.is_some() {
        let more = if arguments.more_submissions.is_empty() { "" } else { " ..." };
        let cause =
            "without a command, `grade` takes one student's file, folder or zip, and writes one report";
        return Err(slips::whole_class(&exercise, cause, &(slips::quoted(&submission) + more)).into());
    }
    [&exercise, &submission].into_iter().try_for_each(|input| output.spare(input))?;
    let (load, feedback) =
        (|| arguments.load_for_one(&exercise, &submission), arguments.feedback.map(Feedback::from));
    if arguments.echo {
        let exercise = load()?;
        let echo =
            exercise.echo(&exercise.read_submission(&document::load(&submission, &exercise.key.limits)?)?);
        output.write(echo.text)?;
        return Ok(if echo.is_complete { Verdict::Success } else { Verdict::Flawed });
    }
    let for_reader = |render: &dyn Fn(&Report) -> String| {
        let exercise = load()?;
        let files = document::load(&submission, &exercise.key.limits)?;
        let report = exercise.grade_files(&files, exercise.grading(feedback))?;
        output.write(render(&report))?;
        Ok(if report.has_full_marks() { Verdict::Success } else { Verdict::Flawed })
    };
    // On a platform the upload is one student's, whatever it looks like.
    let for_platform =
        |platform: Platform| platform.run(|| arguments.config.load(&exercise), &submission, feedback, output);
    let extent = if arguments.all { Extent::All } else { Extent::Digest };
    match output.choose(arguments.format, Format::Text)? {
        Format::Text => for_reader(&|report| text::report(report, &output.style(), extent)),
        Format::Html => for_reader(&html::report),
        Format::Json => for_reader(&Report::to_json),
        Format::Gradescope => for_platform(Platform::Gradescope(arguments.visibility.unwrap_or_default())),
        Format::Prairielearn => for_platform(Platform::PrairieLearn),
        Format::Junit => for_platform(Platform::Junit),
    }
}
