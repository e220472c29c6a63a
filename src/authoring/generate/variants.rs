//! An exercise for each student, all of nearly the same work.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::recipe::Recipe;
use super::search::{Found, Work, search};
use crate::authoring::draft::grammar_text;
use crate::document::{Fault, Place, fingerprint};
use crate::grammar::Dice;

/// The band of work is centred on the median of this many exercises.
const SAMPLES: u64 = 15;

/// How often a student's grammar is drawn again because another student has it.
const REDRAWS: usize = 25;

pub(crate) struct Variant {
    pub yaml: String,
    pub work: Work,
}

/// The same states, cells within a tenth and steps within one. It depends on the seed alone, so
/// that a student who joins later gets work of the same size.
fn narrowed(recipe: &Recipe, seed: u64) -> Result<Recipe, Fault> {
    let samples =
        (1..=SAMPLES).into_par_iter().map(|sample| Ok(search(recipe, &mut Dice::new(seed, sample))?.work));
    let samples: Vec<Work> = samples.collect::<Result<_, Fault>>()?;
    let median = |measure: &dyn Fn(&Work) -> usize| {
        let mut values: Vec<usize> = samples.iter().map(measure).collect();
        values.sort_unstable();
        values[values.len() / 2]
    };
    let (states, steps) = (median(&|work| work.states), median(&|work| work.steps));
    let cells = median(&|work| work.cells * states / work.states);
    Ok(Recipe {
        states: states..=states,
        cells: cells - cells / 10..=cells + cells / 10,
        steps: steps - 1..=steps + 1,
        ..recipe.clone()
    })
}

/// A variant for each id. No two share a grammar, and none has that of an exercise in `taken`.
pub(crate) fn variants(
    recipe: &Recipe,
    seed: u64,
    ids: &[&str],
    taken: &[String],
) -> Result<Vec<Variant>, Fault> {
    let recipe = narrowed(recipe, seed)?;
    let first_draw = |id: &&str| {
        let mut dice = Dice::new(seed, fingerprint(id));
        Ok((search(&recipe, &mut dice)?, dice))
    };
    let draws: Vec<(Found, Dice)> = ids.par_iter().map(first_draw).collect::<Result<_, Fault>>()?;
    let mut used: FxHashSet<String> = taken.iter().map(|yaml| rule_lines(yaml)).collect();
    let variant = |(id, (mut found, mut dice)): (&&str, (Found, Dice))| {
        for _ in 0..REDRAWS {
            if used.insert(rule_lines(&grammar_text(&found.rules))) {
                let title = format!("{} parsing, for {id}", recipe.class.method());
                return Ok(Variant { yaml: found.exercise(title, recipe.class), work: found.work });
            }
            found = search(&recipe, &mut dice)?;
        }
        let cause = format!("found only {} different grammars of this size", used.len());
        Err(Fault::new(Place::default(), cause, "ask for more --states, or drop an option"))
    };
    ids.iter().zip(draws).map(variant).collect()
}

/// What tells two generated exercises apart.
fn rule_lines(text: &str) -> String {
    text.lines().map(str::trim).filter(|line| line.split(' ').nth(1) == Some("->")).collect()
}
