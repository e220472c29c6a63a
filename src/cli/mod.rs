//! Arguments, exit status and printing. A file per command.

mod analyze;
mod batch;
mod check;
mod generate;
mod grade;
mod gradescope;
mod handout;
mod init;
mod new;
mod output;
mod platform;
mod reference;
mod review;
mod serve;
mod slips;
mod solve;
mod template;
mod variants;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::document::Error;
use crate::exercise::{Config, Exercise};
use crate::ll::AnyMethod;

/// Grades parsing homework: FIRST and FOLLOW, LL(1) and LR tables, automata, traces, trees and grammars.
#[derive(Debug, Parser)]
#[command(
    name = "grade",
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(after_help = "Examples:
  grade init course                  write some exercises to start from
  grade hw3.yaml answers.pdf         grade one student's work
  grade batch hw3.yaml class.zip --out graded

Exit status: 0 for full marks or success, 1 for less than full marks or faults found, 2 when the job could not be done.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    grade: grade::Arguments,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Print a blank submission
    Template(template::Arguments),
    /// Print the answer key
    Solve(solve::Arguments),
    /// Grade a class, from an LMS's download to its gradebook
    Batch(batch::Arguments),
    /// Settle what a batch could not mark, on a page for staff
    Review(review::Arguments),
    /// Write a Gradescope autograder for an exercise
    Gradescope(gradescope::Arguments),
    /// Start a course's folder with the built-in exercises and a grader.toml
    Init(init::Arguments),
    /// Write an exercise for a grammar
    New(new::Arguments),
    /// Check exercises, their expected answers included
    Check(check::Arguments),
    /// Describe a grammar: its sets, its class, its conflicts
    Analyze(analyze::Arguments),
    /// Print a new exercise whose grammar is in a given class
    Generate(generate::Arguments),
    /// Write an exercise for each student, all of the same size
    Variants(variants::Arguments),
    /// Print what students get
    Handout(handout::Arguments),
    /// Serve a practice page that checks answers
    Serve(serve::Arguments),
    /// Print the JSON Schema of exercises or of submissions, for an editor
    Schema(reference::Schema),
    /// Print a shell's completion script
    Completions(reference::Completions),
    /// Print the manual page
    #[command(after_help = "Example:\n  grade man -o grade.1")]
    Man(output::Output),
}

/// How a job that could be done turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Success,
    /// Graded below full marks, or faults found.
    Flawed,
}

#[derive(Debug, Args)]
struct ConfigFlag {
    /// Course defaults [default: the nearest grader.toml in or above the exercise's folder]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl ConfigFlag {
    fn for_exercise(&self, exercise: &Path) -> Result<Config, Error> {
        Config::for_exercise(exercise, self.config.as_deref())
    }

    fn load(&self, exercise: &Path) -> Result<Exercise, Error> {
        Exercise::load_with(exercise, &self.for_exercise(exercise)?)
            .map_err(|error| slips::not_an_exercise(exercise, error))
    }
}

fn method_parser() -> impl TypedValueParser<Value = AnyMethod> {
    let values = AnyMethod::ALL
        .map(|method| PossibleValue::new(method.key()).alias(method.key().trim_end_matches('1')));
    PossibleValuesParser::new(values).try_map(|name| AnyMethod::named(&name).ok_or("write lr0 or lr1"))
}

/// Runs the `grade` command on the process's arguments.
pub fn main() -> ExitCode {
    match run() {
        Ok(Verdict::Success) => ExitCode::SUCCESS,
        Ok(Verdict::Flawed) => ExitCode::from(1),
        Err(error) => {
            output::tell(&error.to_string());
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<Verdict, Error> {
    let parsed = Cli::try_parse();
    // Any two words parse as an exercise and a submission, so a slip need not be an error of usage.
    if parsed.as_ref().is_ok_and(|cli| cli.command.is_none() && !cli.grade.names_files()) || parsed.is_err() {
        let (words, cli): (Vec<OsString>, _) = (std::env::args_os().skip(1).collect(), Cli::command());
        let commands: Vec<&str> =
            cli.get_subcommands().map(clap::Command::get_name).chain(["help"]).collect();
        slips::misplaced_command(&words, &commands).map_or(Ok(()), Err)?;
    }
    let cli = parsed.unwrap_or_else(|error| error.exit());
    match cli.command {
        None => grade::run(&cli.grade),
        Some(Command::Template(arguments)) => template::run(&arguments),
        Some(Command::Solve(arguments)) => solve::run(&arguments),
        Some(Command::Batch(arguments)) => batch::run(&arguments),
        Some(Command::Review(arguments)) => review::run(&arguments),
        Some(Command::Gradescope(arguments)) => gradescope::run(&arguments),
        Some(Command::Init(arguments)) => init::run(&arguments),
        Some(Command::New(arguments)) => new::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Analyze(arguments)) => analyze::run(&arguments),
        Some(Command::Generate(arguments)) => generate::run(&arguments),
        Some(Command::Variants(arguments)) => variants::run(&arguments),
        Some(Command::Handout(arguments)) => handout::run(&arguments),
        Some(Command::Serve(arguments)) => serve::run(&arguments),
        Some(Command::Schema(arguments)) => reference::schema(&arguments),
        Some(Command::Completions(arguments)) => reference::completions(&arguments),
        Some(Command::Man(arguments)) => reference::man(&arguments),
    }
}
