//! `grade handout`.

use std::path::{Path, PathBuf};
use std::slice;

use clap::{Args, ValueEnum};
use rustc_hash::FxHashSet;

use super::check::exercise_files;
use super::output::{Output, tell};
use super::{ConfigFlag, Verdict};
use crate::authoring::handout;
use crate::document::{self, Error, Fault, Place};
use crate::exercise::Exercise;
use crate::report::text::counted;

#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  grade handout hw3.yaml -o hw3.tex\n  grade handout variants/ --format html --out worksheets/"
)]
pub(super) struct Arguments {
    /// The exercise file, or a folder of variants
    exercise: PathBuf,
    /// Write a file for each exercise into DIR [default: one document, in md or latex, with all of them]
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out: Option<PathBuf>,
    /// The form of the handout [default: by the extension of --output, or yaml]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// The exercise without its expected answers
    #[value(alias = "yml")]
    Yaml,
    /// A sheet in Markdown
    #[value(alias = "markdown")]
    Md,
    /// A sheet to print
    #[value(alias = "tex")]
    Latex,
    /// A worksheet to fill in with a browser, which saves submission.json
    Html,
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Self::Yaml => "yaml",
            Self::Md => "md",
            Self::Latex => "tex",
            Self::Html => "html",
        }
    }

    /// One file for all the exercises.
    fn write(self, exercises: &[Exercise]) -> Result<String, Fault> {
        match (self, exercises) {
            (Self::Md, _) => Ok(handout::markdown(exercises)),
            (Self::Latex, _) => Ok(handout::latex(exercises)),
            (Self::Yaml, [exercise]) => Ok(handout::yaml(exercise)),
            (Self::Html, [exercise]) => Ok(crate::web::worksheet(exercise)),
            _ => Err(Fault::new(
                Place::default(),
                format!("one .{} file cannot hold {} handouts", self.extension(), exercises.len()),
                "add `--out DIR` for a file each, or print them all with `--format latex` or `md`",
            )),
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let output = &arguments.output;
    let format = output.choose(arguments.format, Format::Yaml)?;
    let mut paths = exercise_files(&arguments.exercise)?;
    if let Some(out) = arguments.out.as_ref().and_then(|out| out.canonicalize().ok()) {
        // Handouts of an earlier run, in a folder below the variants, are no exercises.
        let is_below = arguments.exercise.canonicalize().is_ok_and(|top| out != top && out.starts_with(top));
        paths.retain(|path| !is_below || !path.canonicalize().is_ok_and(|path| path.starts_with(&out)));
    }
    paths.iter().try_for_each(|path| output.spare(path))?;
    let exercises = paths.iter().map(|path| arguments.config.load(path)).collect::<Result<Vec<_>, _>>()?;
    let Some(out) = &arguments.out else {
        output.write(format.write(&exercises)?)?;
        return Ok(Verdict::Success);
    };
    for (target, exercise) in targets(&paths, out, format)?.iter().zip(&exercises) {
        std::fs::create_dir_all(out).map_err(|error| document::unwritten(out, &error))?;
        document::write_whole(target, format.write(slice::from_ref(exercise))?)?;
    }
    tell(&format!("Wrote {} to {}.", counted(exercises.len(), "handout"), out.display()));
    Ok(Verdict::Success)
}

/// Where each exercise's handout goes. None may replace an exercise, or another handout.
fn targets(exercises: &[PathBuf], out: &Path, format: Format) -> Result<Vec<PathBuf>, Fault> {
    let mut taken: FxHashSet<PathBuf> =
        exercises.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut target = |path: &PathBuf| {
        let target = out.join(path.file_name().unwrap_or_default()).with_extension(format.extension());
        if taken.insert(target.canonicalize().unwrap_or_else(|_| target.clone())) {
            return Ok(target);
        }
        let cause = format!("its handout would replace {}", target.display());
        let fix = "choose a folder without exercises for --out, and give every exercise its own name";
        Err(Fault::new(Place::default(), cause, fix).in_file(&path.to_string_lossy()))
    };
    exercises.iter().map(&mut target).collect()
}
