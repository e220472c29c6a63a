//! `grade analyze`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::Output;
use super::{ConfigFlag, Verdict, method_parser};
use crate::authoring::{Analysis, GrammarFile, Summary};
use crate::document::{Error, printable};
use crate::lr::{Automata, Method};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// An exercise, a text file of rules, a yacc or Bison file, or - for standard input
    file: PathBuf,
    /// Build this method alone
    #[arg(long, value_parser = method_parser(), ignore_case = true)]
    method: Option<Method>,
    /// Print only the counts of states and conflicts
    #[arg(long)]
    summary: bool,
    /// The form of the description [default: by the extension of --output, or text]
    #[arg(long)]
    format: Option<Format>,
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
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let config = arguments.config.for_exercise(&arguments.file)?;
    let file = GrammarFile::load(&arguments.file, &config)?;
    let automata = Automata::new(&file.grammar, config.limits.key_states);
    let summary = || Summary::of(&automata, arguments.method);
    let analysis = || Analysis::of(&automata, arguments.method, file.warnings());
    arguments.output.write(
        match (arguments.output.choose(arguments.format, Format::Text)?, arguments.summary) {
            (Format::Text, true) => summary().text(),
            (Format::Text, false) => printable(&analysis().text()).into_owned(),
            (Format::Json, true) => format!("{:#}\n", summary().json()),
            (Format::Json, false) => format!("{:#}\n", analysis().json()),
        },
    )?;
    // The process ends here, and freeing a large automaton piece by piece is a tenth of the run.
    std::mem::forget(automata);
    Ok(Verdict::Success)
}
