//! `grade template`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::output::{Output, tell};
use super::{ConfigFlag, Verdict};
use crate::document::{self, Error, Fault, Place};

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  grade template hw3.yaml -o answers.md\n  grade template hw3.yaml --format yaml"
)]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The form of the submission [default: by the extension of --output, or json]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    Json,
    /// With the grammar, the prompts and examples of the syntax
    #[value(alias = "yml")]
    Yaml,
    /// Markdown, with the grammar, the prompts and empty tables
    #[value(alias = "markdown")]
    Md,
    /// A workbook with a sheet for each question
    Xlsx,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (exercise, output) = (arguments.config.load(&arguments.exercise)?, &arguments.output);
    output.spare(&arguments.exercise)?;
    let earns_points =
        |path: &&Path| path.is_file() && exercise.grade_path(path).is_ok_and(|report| report.score() > 0.0);
    if let Some(path) = output.path().filter(earns_points) {
        let fault = Fault::new(
            Place::default(),
            "the template would replace the answers in this file",
            "choose another name, or remove the file",
        );
        return Err(fault.in_file(&path.to_string_lossy()).into());
    }
    match output.choose(arguments.format, Format::Json)? {
        Format::Json => output.write(document::to_json(&exercise.blank()))?,
        Format::Yaml => output.write(exercise.template_yaml())?,
        Format::Md => output.write(exercise.template_markdown())?,
        Format::Xlsx if output.is_terminal() => {
            let fix = "name a file for it, as in `-o answers.xlsx`";
            return Err(Fault::new(Place::default(), "a workbook cannot be shown in a terminal", fix).into());
        }
        Format::Xlsx => output.write(exercise.template_workbook()?)?,
    }
    if arguments.format.is_none() && output.is_terminal() {
        tell("Add --format md or yaml for a template with the prompts and examples of the syntax.");
    }
    Ok(Verdict::Success)
}
