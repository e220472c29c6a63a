//! `grade schema`, `grade completions` and `grade man`: what editors and shells need to know.

use clap::{Args, CommandFactory, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;

use super::output::Output;
use super::{Cli, Verdict};
use crate::authoring::{EXERCISE_SCHEMA, SUBMISSION_SCHEMA};
use crate::document::Error;

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade schema exercise -o exercise.schema.json")]
pub(super) struct Schema {
    /// The kind of file to describe
    of: Subject,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Subject {
    Exercise,
    Submission,
}

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade completions bash -o grade.bash")]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: Shell,
    #[command(flatten)]
    output: Output,
}

pub(super) fn schema(arguments: &Schema) -> Result<Verdict, Error> {
    arguments.output.write(match arguments.of {
        Subject::Exercise => EXERCISE_SCHEMA,
        Subject::Submission => SUBMISSION_SCHEMA,
    })?;
    Ok(Verdict::Success)
}

pub(super) fn completions(arguments: &Completions) -> Result<Verdict, Error> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "grade", &mut script);
    arguments.output.write(script)?;
    Ok(Verdict::Success)
}

/// One page, with a section for each command.
pub(super) fn man(output: &Output) -> Result<Verdict, Error> {
    type Section = fn(&Man, &mut dyn std::io::Write) -> std::io::Result<()>;
    let rendered = |command: &clap::Command, section: Section| {
        let mut roff = Vec::new();
        // Writing to memory cannot fail.
        _ = section(&Man::new(command.clone()), &mut roff);
        String::from_utf8_lossy(&roff).into_owned()
    };
    let mut main = Cli::command().disable_help_subcommand(true);
    main.build();
    let opening: [Section; 4] = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ];
    let mut page: String = opening.map(|section| rendered(&main, section)).concat();
    for command in main.get_subcommands() {
        page += &format!(".SH \"GRADE {}\"\n", command.get_name().to_uppercase());
        let parts: [Section; 4] = [
            Man::render_description_section,
            Man::render_synopsis_section,
            Man::render_options_section,
            Man::render_extra_section,
        ];
        for part in parts.map(|section| rendered(command, section)) {
            page.extend(
                part.lines().map(|line| if line.starts_with(".SH") { ".PP" } else { line }.to_owned() + "\n"),
            );
        }
    }
    output.write(page + &rendered(&main, Man::render_extra_section).replace(".SH EXTRA", ".SH NOTES"))?;
    Ok(Verdict::Success)
}
