//! `grade solve`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::document::{self, Error};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The form of the key [default: by the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// For reading, with explanations
    #[value(alias = "txt")]
    Text,
    /// A submission that earns full marks
    Json,
    /// A submission that earns full marks
    #[value(alias = "yml")]
    Yaml,
    /// A submission that earns full marks, with the prompts
    #[value(alias = "markdown")]
    Md,
    /// A document to print
    #[value(alias = "tex")]
    Latex,
    /// The automaton, for Graphviz
    #[value(alias = "gv")]
    Dot,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (exercise, output) = (arguments.config.load(&arguments.exercise)?, &arguments.output);
    output.spare(&arguments.exercise)?;
    output.write(match output.format(arguments.format, Format::Text) {
        Format::Text => exercise.solution_text(&output.style()),
        Format::Json => exercise.solution_json(),
        Format::Md => exercise.solution_markdown(),
        Format::Yaml => document::to_yaml(&exercise.solution()),
        Format::Latex => exercise.solution_latex(),
        Format::Dot => exercise.solution_dot()?,
    })?;
    Ok(Verdict::Success)
}
