//! `grade analyze`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::Value;

use super::output::Output;
use super::{ConfigFlag, Verdict, method_parser};
use crate::authoring::{
    Analysis, FileGrammar, GrammarFile, Summary, analysis_json, analysis_text, summary_json, summary_text,
};
use crate::document::{Error, printable};
use crate::ll::AnyMethod;
use crate::lr::Automata;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  grade analyze rules.txt
  grade analyze parser.y --method lalr1 --summary")]
pub(super) struct Arguments {
    /// An exercise, a text file of rules, a yacc or Bison file, or - for standard input
    file: PathBuf,
    /// Build this method alone
    #[arg(long, value_parser = method_parser(), ignore_case = true)]
    method: Option<AnyMethod>,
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
    arguments.output.spare(&arguments.file)?;
    let format = arguments.output.choose(arguments.format, Format::Text)?;
    let config = arguments.config.for_exercise(&arguments.file)?;
    let file = GrammarFile::load(&arguments.file, &config)?;
    let automata = file.grammars.iter().map(|each| Automata::new(&each.grammar, config.limits.key_states));
    let parts: Vec<(&FileGrammar, Automata<'_>)> = file.grammars.iter().zip(automata).collect();
    let summary = |automata| Summary::of(automata, arguments.method);
    let analysis = |part, automata| Analysis::of(automata, arguments.method, file.warnings(part));
    arguments.output.write(match format {
        Format::Text => sheet_text(parts.iter().map(|(part, automata)| match arguments.summary {
            true => (*part, summary_text(&summary(automata))),
            false => (*part, analysis_text(&analysis(part, automata))),
        })),
        Format::Json => sheet_json(parts.iter().map(|(part, automata)| match arguments.summary {
            true => (*part, summary_json(&summary(automata))),
            false => (*part, analysis_json(&analysis(part, automata))),
        })),
    })?;
    // The process ends here, and freeing a large automaton piece by piece is a tenth of the run.
    std::mem::forget(parts);
    std::mem::forget(file);
    Ok(Verdict::Success)
}

/// Where there are several grammars, each has the heading of its part.
fn sheet_text<'a>(parts: impl ExactSizeIterator<Item = (&'a FileGrammar, String)>) -> String {
    let is_alone = parts.len() == 1;
    let headed = |(part, text): (&FileGrammar, String)| match &part.title {
        _ if is_alone => text,
        Some(title) => format!("== Part {}: {title} ==\n\n{text}", part.part),
        None => format!("== Part {} ==\n\n{text}", part.part),
    };
    printable(&parts.map(headed).collect::<Vec<_>>().join("\n")).into_owned()
}

/// The first grammar's keys stand at the top, where scripts look for them. With several, `parts` has all.
fn sheet_json<'a>(parts: impl Iterator<Item = (&'a FileGrammar, Value)>) -> String {
    let parts: Vec<_> = parts.collect();
    let mut whole = parts[0].1.clone();
    if parts.len() > 1 {
        let labelled = |(part, mut json): (&FileGrammar, Value)| {
            (json["part"], json["title"]) = (part.part.into(), part.title.clone().into());
            json
        };
        whole["parts"] = parts.into_iter().map(labelled).collect();
    }
    format!("{whole:#}\n")
}
