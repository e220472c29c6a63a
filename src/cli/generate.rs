//! `grade generate`.

use std::ops::RangeInclusive;
use std::path::Path;

use clap::Args;

use super::output::Output;
use super::{ConfigFlag, Verdict};
use crate::authoring::{Class, Epsilon, GrammarStyle, Recipe, Recursion, generate};
use crate::document::Error;

/// Nobody builds a larger automaton by hand.
const MOST_STATES: usize = 40;

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade generate --class slr1 --seed 7 --style language -o quiz.yaml")]
pub(super) struct Arguments {
    #[command(flatten)]
    recipe: RecipeFlags,
    #[command(flatten)]
    output: Output,
}

#[derive(Debug, Args)]
pub(super) struct RecipeFlags {
    /// The class of the grammar
    #[arg(long)]
    class: Class,
    /// Any number; the same one gives the same result
    #[arg(long, value_name = "N")]
    pub seed: u64,
    /// What the grammar looks like
    #[arg(long, value_enum, default_value_t)]
    style: GrammarStyle,
    /// States in the automaton, as 10 or 8-12 [default: 8-12, or 9-14 for lalr1 and not-lr1, or 13-19 for lr1].
    /// For ll1 it counts the rows of the table [default: 3-5]
    #[arg(long, value_name = "RANGE", value_parser = range)]
    states: Option<RangeInclusive<usize>>,
    /// Whether the grammar has ε-rules
    #[arg(long, value_enum, default_value_t)]
    epsilon: Epsilon,
    /// How the grammar recurses
    #[arg(long, value_enum, default_value_t)]
    recursion: Recursion,
    #[command(flatten)]
    config: ConfigFlag,
}

impl RecipeFlags {
    /// The recipe, under the conventions of the course that `exercise` will belong to.
    pub fn recipe(&self, exercise: &Path) -> Result<Recipe, Error> {
        let usual = Recipe::new(self.class);
        Ok(Recipe {
            states: self.states.clone().unwrap_or(usual.states.clone()),
            style: self.style,
            epsilon: self.epsilon,
            recursion: self.recursion,
            course: self.config.for_exercise(exercise)?.conventions,
            ..usual
        })
    }
}

fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (least, most) = text.split_once('-').or(text.split_once("..")).unwrap_or((text, text));
    match (least.trim().parse(), most.trim().parse()) {
        (Ok(least), Ok(most)) if least <= most && most <= MOST_STATES => Ok(least..=most),
        _ => Err(format!("write a number or a range such as 8-12, up to {MOST_STATES}")),
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    arguments.output.expect_yaml()?;
    let recipe = arguments.recipe.recipe(arguments.output.path().unwrap_or(Path::new("")))?;
    arguments.output.write(generate(&recipe, arguments.recipe.seed)?)?;
    Ok(Verdict::Success)
}
