//! `grade variants`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::Verdict;
use super::check::exercise_files;
use super::generate::RecipeFlags;
use super::output::{create, is_written, tell};
use crate::authoring::{Work, read_roster, variants};
use crate::document::{Error, Fault, Place, safe_stem};
use crate::exercise::Exercise;
use crate::ll::AnyMethod;
use crate::lr::Automata;
use crate::report::text::counted;

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade variants roster.txt --class lalr1 --seed 2024 --style language --out variants")]
pub(super) struct Arguments {
    /// The students' ids: one a line, or a CSV file such as a gradebook
    roster: PathBuf,
    /// The heading of the ids' column [default: id, identifier, sid, student id, username, email or the like]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The folder for ID.yaml; a variant that is there already is kept
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    recipe: RecipeFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let out = &arguments.out;
    let ids = read_roster(&arguments.roster, arguments.column.as_deref())?;
    let path = |id: &str| out.join(safe_stem(id) + ".yaml");
    // The folder may not exist yet, and then the course's defaults are above the nearest one that does.
    let nearest = out.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    let recipe = arguments.recipe.recipe(&nearest.join("variant.yaml"))?;

    let stored = exercise_files(out).unwrap_or_default();
    let stored: Vec<String> = stored.iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let lacking: Vec<&str> = ids.iter().map(String::as_str).filter(|id| !is_written(&path(id))).collect();
    let variants = variants(&recipe, arguments.recipe.seed, &lacking, &stored)?;
    let kept = ids.iter().map(|id| path(id)).find(|path| is_written(path));
    if let Some((kept, new)) = kept.zip(variants.first()) {
        let exercise = Exercise::load(&kept)?;
        let question = &exercise.questions[0];
        let states =
            recipe.class.states(&Automata::new(question.key.grammar(), exercise.limits().key_states));
        let method =
            exercise.source.tree.get("method").and_then(|method| AnyMethod::named(method.as_text()?));
        if method != Some(recipe.class.method()) || states != Some(new.work.states) {
            let cause = "this variant is of another class or size than the new ones would be";
            let fix = "pass the options that it was made with, or choose another --out";
            return Err(Fault::new(Place::default(), cause, fix).in_file(&kept.to_string_lossy()).into());
        }
    }
    for (id, variant) in lacking.iter().zip(&variants) {
        create(&path(id), &variant.yaml)?;
    }

    let span = |measure: fn(&Work) -> usize, noun: &str| {
        let values = variants.iter().map(|variant| measure(&variant.work));
        Some(match (values.clone().min()?, values.max()?) {
            (least, most) if least == most => format!("{least} {noun}"),
            (least, most) => format!("{least} to {most} {noun}"),
        })
    };
    let spans =
        [span(|w| w.states, recipe.class.rows_are()), span(|w| w.cells, "cells"), span(|w| w.steps, "steps")];
    if let [Some(states), Some(cells), Some(steps)] = spans {
        tell(&format!(
            "Wrote {} to {}: {states}, {cells}, {steps}.",
            counted(variants.len(), "variant"),
            out.display()
        ));
    }
    if lacking.len() < ids.len() {
        tell(&format!(
            "Kept {} that had been written before.",
            counted(ids.len() - lacking.len(), "variant")
        ));
    }
    Ok(Verdict::Success)
}
