//! `grade batch`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use encoding_rs::Encoding;

use super::grade::Level;
use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::course::{Batch, Lms, summary_text};
use crate::document::{Error, Fault, Place};
use crate::exercise::{Exercise, LateRule, Moment};
use crate::report::Feedback;

#[derive(Debug, Args)]
#[command(after_help = "Example:\n  grade batch hw3.yaml submissions.zip --out hw3 --gradebook export.csv")]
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
    /// When the work was due, as "2026-03-02 23:59" [default: the exercise's date in grader.toml]
    #[arg(long, value_name = "TIME", value_parser = moment)]
    due: Option<Moment>,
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

fn moment(text: &str) -> Result<Moment, String> {
    Moment::parse(text).ok_or_else(|| format!("write {}", LateRule::DATE_EXAMPLE))
}

impl Arguments {
    /// `command` is the name that the user gave these arguments to.
    pub fn batch(&self, command: &str) -> Result<Batch, Error> {
        let exercise = self.exercise(command)?;
        let variants = match &self.variants {
            Some(folder) => Some((folder.clone(), self.config.for_exercise(&folder.join("variant.yaml"))?)),
            None => None,
        };
        Ok(Batch {
            exercise,
            paths: self.paths.clone(),
            out: self.out.clone(),
            lms: self.lms.map(|origin| origin.0),
            name_encoding: self.name_encoding,
            variants,
            overrides: self.overrides.clone(),
            gradebook: self.gradebook.clone(),
            column: self.column.clone(),
            due: self.due,
            feedback: self.feedback.map(Feedback::from),
            writes_reports: !self.no_reports,
            threads: self.jobs.map_or(0, usize::from),
        })
    }

    /// Where the first argument is no exercise, says what the user more likely meant.
    fn exercise(&self, command: &str) -> Result<Exercise, Error> {
        self.config.load(&self.exercise).map_err(|error| {
            let is_yaml = |path: &&PathBuf| path.extension().is_some_and(|end| end == "yaml" || end == "yml");
            let ends = self.paths.last().into_iter().chain(self.paths.first());
            let meant = ends.filter(is_yaml).find(|path| self.config.load(path).is_ok());
            let is_class =
                self.exercise.is_dir() || self.exercise.extension().is_some_and(|end| end == "zip");
            let exercise = match meant {
                Some(path) => path.display().to_string(),
                None if is_class => "EXERCISE".to_owned(),
                None => return error,
            };
            let more = if self.paths.len() > usize::from(meant.is_some()) { " ..." } else { "" };
            let (first, out) = (self.exercise.display(), self.out.display());
            let fix = format!("did you mean `grade {command} {exercise} {first}{more} --out {out}`?");
            let fault =
                Fault::new(Place::default(), "this is not an exercise, and the exercise comes first", fix);
            fault.in_file(&first.to_string()).into()
        })
    }
}

/// Counts on standard error, if that is a terminal, and clears the line at the end.
pub(super) fn show_progress(done: usize, count: usize) {
    if (done == count || done.is_multiple_of(count.div_ceil(100))) && std::io::stderr().is_terminal() {
        let line = if done == count { String::new() } else { format!("Graded {done} of {count}") };
        _ = write!(std::io::stderr(), "\r{line:30}\r");
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (summary, _) = arguments.batch("batch")?.run(&show_progress)?;
    let output = Output::default();
    output.write(summary_text(&summary, &output.style()))?;
    Ok(Verdict::Success)
}
