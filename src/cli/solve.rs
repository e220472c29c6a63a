//! `grade solve`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::authoring::handout;
use crate::document::{self, Error, Fault, Place};
use crate::web::{self, Part};

#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  grade solve hw3.yaml\n  grade solve hw3.yaml -o key.html")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The form of the key [default: by the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
    /// With --format svg, draw this part alone
    #[arg(long, value_name = "PART")]
    only: Option<Part>,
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
    /// A page with drawings, and traces to step through
    Html,
    /// One picture of the automaton, the table, the traces and their trees
    Svg,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (exercise, output) = (arguments.config.load(&arguments.exercise)?, &arguments.output);
    output.spare(&arguments.exercise)?;
    let format = output.choose(arguments.format, Format::Text)?;
    if arguments.only.is_some() && !matches!(format, Format::Svg) {
        return Err(
            Fault::new(Place::default(), "--only chooses a part of a picture", "add --format svg").into()
        );
    }
    output.write(match format {
        Format::Text => exercise.solution_text(&output.style()),
        Format::Json => exercise.solution_json(),
        Format::Md => exercise.solution_markdown(),
        Format::Yaml => document::to_yaml(&exercise.solution()),
        Format::Latex => handout::key_in_latex(&exercise),
        Format::Html => web::solution_page(&exercise),
        Format::Svg => web::solution_picture(&exercise, arguments.only)?,
        Format::Dot => handout::key_in_dot(&exercise)?,
    })?;
    Ok(Verdict::Success)
}
