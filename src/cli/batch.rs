//! `grade batch`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressStyle};

use super::grade::Level;
use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::course::{Batch, Lms};
use crate::document::Error;
use crate::report::Feedback;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// An LMS's download, or folders, zips and files of submissions
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder for grades.csv, results.jsonl, summary.html and reports/
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Fill in a copy of this Canvas gradebook or Moodle grading worksheet
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column to fill [default: Moodle's Grade; Canvas's only assignment, or the one titled as the exercise]
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    column: Option<String>,
    /// Apply the decisions in this CSV file, whose columns are student, question, score and comment
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
    /// Grade each student against DIR/ID.yaml; EXERCISE is then any one of those
    #[arg(long, value_name = "DIR")]
    variants: Option<PathBuf>,
    /// How much the reports tell [default: the exercise's level, or full]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    /// Write no feedback files
    #[arg(long)]
    no_reports: bool,
    /// Where the download is from [default: told by the files' names]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = origin_parser())]
    lms: Option<Origin>,
    /// The code page of file names that are not UTF-8, such as gbk or shift_jis [default: guessed]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    name_encoding: Option<&'static Encoding>,
    /// How many submissions to grade at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    config: ConfigFlag,
}

/// An LMS, or none.
#[derive(Clone, Copy, Debug)]
struct Origin(Option<Lms>);

fn origin_parser() -> impl TypedValueParser<Value = Origin> {
    let names = ["canvas", "moodle", "blackboard", "brightspace", "gradescope", "none"];
    let named =
        |name: String| Origin(Lms::ALL.into_iter().find(|lms| lms.name().eq_ignore_ascii_case(&name)));
    PossibleValuesParser::new(names).map(named)
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("write a label such as gbk, big5, shift_jis, euc-kr or windows-1251")
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let exercise = arguments.config.load(&arguments.exercise)?;
    let variants = match arguments.variants.as_deref() {
        Some(folder) => Some((folder, arguments.config.for_exercise(&folder.join("variant.yaml"))?)),
        None => None,
    };
    let batch = Batch {
        exercise: &exercise,
        paths: &arguments.paths,
        out: &arguments.out,
        lms: arguments.lms.map(|origin| origin.0),
        name_encoding: arguments.name_encoding,
        variants,
        overrides: arguments.overrides.as_deref(),
        gradebook: arguments.gradebook.as_deref(),
        column: arguments.column.as_deref(),
        feedback: arguments.feedback.map(Feedback::from),
        writes_reports: !arguments.no_reports,
        threads: arguments.jobs.map_or(0, usize::from),
    };
    // It draws on standard error, and only when that is a terminal.
    let style = ProgressStyle::with_template("Grading {wide_bar} {pos}/{len}, {eta} left");
    let progress =
        ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let (summary, output) = (batch.run(&progress)?, Output::default());
    output.write(summary.to_text(&output.style()))?;
    Ok(Verdict::Success)
}
