//! `grade EXERCISE SUBMISSION`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::document::{self, Error};
use crate::report::Feedback;
use crate::report::text::{self, Extent};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The exercise file
    #[arg(required = true)]
    exercise: Option<PathBuf>,
    /// The student's file, folder or zip, or - for standard input
    #[arg(required = true)]
    submission: Option<PathBuf>,
    /// The form of the report [default: text]
    #[arg(long)]
    format: Option<Format>,
    /// How much the report tells [default: the exercise's level, or full]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    /// List every mistake, not only the first few of each question
    #[arg(long)]
    all: bool,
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

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let path = |path: &Option<PathBuf>| path.clone().unwrap_or_default();
    let exercise = arguments.config.load(&path(&arguments.exercise))?;
    let files = document::load(&path(&arguments.submission), &exercise.key.limits)?;
    if arguments.echo {
        let echo = exercise.echo(&exercise.read_submission(&files)?);
        arguments.output.write(echo.text)?;
        return Ok(if echo.is_complete { Verdict::Success } else { Verdict::Flawed });
    }
    let report = exercise.grade_files(&files, exercise.grading(arguments.feedback.map(Feedback::from)))?;
    let output = &arguments.output;
    output.write(match output.format(arguments.format, Format::Text) {
        Format::Text => {
            text::report(&report, &output.style(), if arguments.all { Extent::All } else { Extent::Digest })
        }
        Format::Html => crate::report::html::report(&report),
        Format::Json => report.to_json(),
    })?;
    Ok(if report.has_full_marks() { Verdict::Success } else { Verdict::Flawed })
}
