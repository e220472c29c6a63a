//! `grade handout`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::document::Error;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The form of the handout [default: by the extension of --output, or yaml]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// The exercise without its expected answers
    #[value(alias = "yml")]
    Yaml,
    /// A sheet in Markdown
    #[value(alias = "markdown")]
    Md,
    /// A sheet to print
    #[value(alias = "tex")]
    Latex,
    /// A worksheet to fill in with a browser, which saves submission.json
    Html,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (exercise, output) = (arguments.config.load(&arguments.exercise)?, &arguments.output);
    output.spare(&arguments.exercise)?;
    output.write(match output.format(arguments.format, Format::Yaml) {
        Format::Yaml => exercise.handout_yaml(),
        Format::Md => exercise.handout_markdown(),
        Format::Html => crate::web::worksheet(&exercise),
        Format::Latex => exercise.handout_latex(),
    })?;
    Ok(Verdict::Success)
}
