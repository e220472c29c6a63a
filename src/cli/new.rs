//! `grade new`.

use std::path::PathBuf;

use clap::Args;

use super::output::{Output, create, tell};
use super::{ConfigFlag, Verdict, method_parser};
use crate::authoring::{GrammarFile, new_exercise};
use crate::document::{Error, Fault, Place};
use crate::ll::AnyMethod;

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade new rules.txt --method ll1 -o hw3.yaml")]
pub(super) struct Arguments {
    /// A text file of rules, a yacc or Bison file, or - for standard input
    grammar: PathBuf,
    /// The method that the questions use [default: the weakest LR method whose table has no conflict, or else lalr1]
    #[arg(long, value_parser = method_parser(), ignore_case = true)]
    method: Option<AnyMethod>,
    /// The exercise's title
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let output = &arguments.output;
    output.expect_yaml()?;
    let config = arguments.config.for_exercise(output.path().unwrap_or(&arguments.grammar))?;
    let file = GrammarFile::load(&arguments.grammar, &config)?;
    let yaml = new_exercise(&file, arguments.method, arguments.title.as_deref(), &config)?;
    match output.path() {
        None => output.write(yaml)?,
        // The file is meant to be edited, and those edits must not be lost.
        Some(path) if !create(path, &yaml)? => {
            let fault =
                Fault::new(Place::default(), "the file exists already", "remove it, or choose another name");
            return Err(fault.in_file(&path.to_string_lossy()).into());
        }
        Some(_) => {}
    }
    file.warnings(&file.grammars[0]).iter().for_each(|warning| tell(&warning.render("warning")));
    Ok(Verdict::Success)
}
