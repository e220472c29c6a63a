//! `grade check`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::authoring::check;
use crate::document::{self, Error, Fault, Place};
use crate::exercise::Config;
use crate::report::text::counted;

#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  grade check hw3.yaml\n  grade check --strict exercises/")]
pub(super) struct Arguments {
    /// Exercise files, or folders to search for .yaml and .yml files
    #[arg(required = true, value_name = "EXERCISE")]
    paths: Vec<PathBuf>,
    /// Let warnings fail the check too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    config: ConfigFlag,
}

/// A file that cannot be opened does not keep the others from being checked.
pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let (mut files, mut unopened) = (Vec::new(), Vec::new());
    for path in &arguments.paths {
        exercise_files(path).map_or_else(|fault| unopened.push(fault), |found| files.extend(found));
    }
    let (mut report, mut checked, mut errors, mut warnings) = (String::new(), 0, 0, 0);
    for path in &files {
        // A faulty grader.toml must not hide the exercise's own faults, so the defaults stand in for it.
        let config = arguments.config.for_exercise(path).unwrap_or_else(|error| {
            unopened.extend(error.faults().iter().cloned());
            Config::default()
        });
        match document::load_file(path, &config.limits).map(|source| check(&source, &config)) {
            Ok(findings) => {
                let mut labelled: Vec<_> = findings.errors.iter().map(|fault| (fault, "error")).collect();
                labelled.extend(findings.warnings.iter().map(|fault| (fault, "warning")));
                labelled.sort_by_key(|(fault, _)| fault.line());
                report.extend(labelled.iter().map(|(fault, label)| fault.render(label) + "\n\n"));
                checked += 1;
                errors += findings.errors.len();
                warnings += findings.warnings.len();
            }
            Err(error) => unopened.extend(Error::from(error).faults().iter().cloned()),
        }
    }
    if checked > 0 {
        let [checked, errors, warnings] = [(checked, "exercise"), (errors, "error"), (warnings, "warning")]
            .map(|(n, noun)| counted(n, noun));
        arguments.output.write(format!("{report}Checked {checked}: {errors}, {warnings}.\n"))?;
    }
    // A faulty grader.toml is met once for each exercise.
    unopened.sort_by_key(|fault| (fault.file.clone(), fault.place));
    unopened.dedup();
    match errors > 0 || (arguments.strict && warnings > 0) {
        _ if !unopened.is_empty() => Err(unopened.into()),
        true => Ok(Verdict::Flawed),
        false => Ok(Verdict::Success),
    }
}

/// `path` itself, or the YAML files in and below that folder, sorted. Links to folders are not followed.
pub(super) fn exercise_files(path: &Path) -> Result<Vec<PathBuf>, Fault> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let fault =
        |cause: String, fix: &str| Fault::new(Place::default(), cause, fix).in_file(&path.to_string_lossy());
    let unlisted =
        |error: std::io::Error| fault(format!("cannot be listed: {error}"), "check that you may read it");
    let (mut folders, mut files) = (vec![path.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().map_err(unlisted)? {
            let entry = entry.map_err(unlisted)?;
            let name = entry.file_name().to_string_lossy().to_lowercase();
            if document::is_junk(&name) {
                continue;
            } else if entry.file_type().map_err(unlisted)?.is_dir() {
                folders.push(entry.path());
            } else if name.ends_with(".yaml") || name.ends_with(".yml") {
                files.push(entry.path());
            }
        }
    }
    files.sort();
    if files.is_empty() {
        return Err(fault("the folder holds no exercise".to_owned(), "an exercise's name ends in .yaml"));
    }
    Ok(files)
}
