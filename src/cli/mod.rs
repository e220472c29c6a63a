//! Arguments, exit status and printing. A file per command.

mod grade;
mod output;
mod solve;
mod template;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::document::Error;
use crate::exercise::{Config, Exercise};

/// Grades LR parsing exercises: closures, automata, ACTION/GOTO tables and parse traces.
#[derive(Debug, Parser)]
#[command(
    name = "grade",
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(
    after_help = "Exit status: 0 for full marks or success, 1 for less than full marks or faults found, 2 when the job could not be done."
)]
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
    }
}

/// Runs the `grade` command on the process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let verdict = match cli.command {
        None => grade::run(&cli.grade),
        Some(Command::Template(arguments)) => template::run(&arguments),
        Some(Command::Solve(arguments)) => solve::run(&arguments),
    };
    match verdict {
        Ok(Verdict::Success) => ExitCode::SUCCESS,
        Ok(Verdict::Flawed) => ExitCode::from(1),
        Err(error) => {
            output::tell(&error.to_string());
            ExitCode::from(2)
        }
    }
}
