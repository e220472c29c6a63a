//! `grade gradescope`.

use std::path::PathBuf;

use clap::Args;

use super::grade::Level;
use super::output::tell;
use super::platform::{Visibility, spelling};
use super::{ConfigFlag, Verdict};
use crate::course::{Program, autograder_zip};
use crate::document::{Error, Fault, Place, write_whole};
use crate::question::Points;
use crate::report::Feedback;

#[derive(Debug, Args)]
#[command(after_help = "Example:\n  grade gradescope hw3.yaml --feedback hints -o autograder.zip")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The zip to write
    #[arg(short, long, value_name = "FILE", default_value = "autograder.zip")]
    output: PathBuf,
    /// A static x86-64 Linux build of grade [default: this program, if it is for x86-64 Linux]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// How much the results tell [default: the exercise's level, or full]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    /// When students see their results
    #[arg(long, value_name = "WHEN", default_value = "visible")]
    visibility: Visibility,
    #[command(flatten)]
    config: ConfigFlag,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let Arguments { output, visibility, .. } = arguments;
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        let fault = Fault::new(Place::default(), "Gradescope takes only a zip", "end the name in .zip");
        return Err(fault.in_file(&output.to_string_lossy()).into());
    }
    let exercise = arguments.config.load(&arguments.exercise)?;
    let program = arguments.binary.as_deref().map_or_else(Program::this, Program::named)?;
    let level = arguments.feedback.map(|level| format!(" --feedback {}", spelling(level)));
    let flags = format!(" --visibility {}{}", spelling(*visibility), level.unwrap_or_default());
    write_whole(output, autograder_zip(&exercise, &program, &flags)?)?;

    let (manual, computed): (Vec<_>, Vec<_>) =
        exercise.questions.iter().partition(|question| question.is_manual());
    let points: Points = computed.iter().map(|question| question.points).sum();
    tell(&format!(
        "Wrote {}. Upload it to a programming assignment whose autograder points are {points}.",
        output.display()
    ));
    if !manual.is_empty() {
        let questions: Vec<String> = manual
            .iter()
            .map(|question| format!("{} ({})", question.id, question.points.with_unit()))
            .collect();
        tell(&format!(
            "Enable manual grading, and add to the outline what staff mark: {}.",
            questions.join(", ")
        ));
    }
    let feedback = exercise.grading(arguments.feedback.map(Feedback::from)).feedback;
    if feedback == Feedback::Full && *visibility == Visibility::Visible {
        tell(
            "Students will see the right answers at once, and can submit again. To prevent that, add --feedback hints or --visibility after_due_date.",
        );
    }
    Ok(Verdict::Success)
}
