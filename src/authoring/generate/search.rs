//! The search for a grammar that fits a recipe.
//!
//! Hardly any random grammar is LALR(1) but not SLR(1), or LR(1) but not LALR(1). So the search starts
//! from a small grammar of the class, and makes random changes that never leave the class.

use super::letters::{self, Sketch};
use super::pieces::{self, Piece};
use super::recipe::{Class, GrammarStyle, Recipe, Recursion, STEPS};
use crate::authoring::draft::{AnyTable, Draft, Input, short_inputs};
use crate::document::{Fault, Place};
use crate::grammar::{Dice, Grammar, WrittenRule};
use crate::lr::Automata;

/// For letters: edits tried before a walk may stop, before it starts again, and walks before the search gives up.
const FEWEST_EDITS: usize = 120;
const MOST_EDITS: usize = 900;
const WALKS: usize = 40;

/// For pieces of a language: additions tried on one opening, and openings before the search gives up.
const ADDITIONS: usize = 16;
const OPENINGS: usize = 3_000;

/// How much a student has to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Work {
    /// Or the rows of an LL(1) table.
    pub states: usize,
    pub cells: usize,
    pub steps: usize,
}

/// A grammar that fits a recipe, and the input of its trace.
pub(super) struct Found {
    pub rules: Vec<WrittenRule>,
    grammar: Grammar,
    input: Input,
    pub work: Work,
}

/// A new exercise as YAML. A recipe and a seed give the same one on every platform.
pub(crate) fn generate(recipe: &Recipe, seed: u64) -> Result<String, Fault> {
    let title = format!("{} parsing, exercise {seed}", recipe.class.method());
    Ok(search(recipe, &mut Dice::new(seed, 0))?.exercise(title, recipe.class))
}

pub(super) fn search(recipe: &Recipe, dice: &mut Dice) -> Result<Found, Fault> {
    if recipe.class == Class::Ll1 && recipe.recursion == Recursion::Left {
        let fix = "choose `--recursion right`, or an LR class";
        return Err(Fault::new(Place::default(), "no left-recursive grammar is LL(1)", fix));
    }
    let (origins, openings) = match recipe.class {
        Class::Ll1 => (letters::LL1_ORIGINS, pieces::THEMES),
        Class::Lr0 => (letters::LR0_ORIGINS, pieces::THEMES),
        Class::Slr1 => (letters::SLR1_ORIGINS, pieces::THEMES),
        Class::Lalr1 => (letters::LALR1_ORIGINS, pieces::LALR1_OPENINGS),
        Class::Lr1 => (letters::LR1_ORIGINS, pieces::LR1_OPENINGS),
        Class::NotLr1 => (letters::NOT_LR1_ORIGINS, pieces::NOT_LR1_OPENINGS),
    };
    let found = match recipe.style {
        GrammarStyle::Letters => (0..WALKS).find_map(|_| walk(recipe, Sketch::new(dice.pick(origins)), dice)),
        GrammarStyle::Language => {
            (0..OPENINGS).find_map(|_| grow(recipe, Piece::new(dice.pick(openings), dice), dice))
        }
    };
    found.ok_or_else(|| {
        let (wanted, usual) = (&recipe.states, recipe.class.usual_states());
        let (least, most) = (wanted.start(), wanted.end());
        let noun = recipe.class.rows_are();
        let cause = format!("found no grammar of this class with {least} to {most} {noun} and these options");
        let fix =
            format!("widen --states (it is {}-{} by default), or drop an option", usual.start(), usual.end());
        Fault::new(Place::default(), cause, fix)
    })
}

fn walk(recipe: &Recipe, mut sketch: Sketch, dice: &mut Dice) -> Option<Found> {
    let room = recipe.room();
    let mut distance = recipe.distance(&sketch.rules())?;
    for edit in 0..MOST_EDITS {
        let changed = sketch.changed(dice, room);
        if changed == sketch || !changed.is_neat(room) {
            continue;
        }
        // Now and then it steps away from the goal, so as not to be stuck.
        let slack = if dice.below(4) == 0 { 2 } else { 0 };
        let Some(new) = recipe.distance(&changed.rules()).filter(|&new| new <= distance + slack) else {
            continue;
        };
        (sketch, distance) = (changed, new);
        if edit >= FEWEST_EDITS
            && distance == 0
            && let Some(found) = finish(recipe, sketch.rules())
        {
            return Some(found);
        }
    }
    None
}

/// Keeps each addition that takes the grammar no further from the recipe.
fn grow(recipe: &Recipe, mut piece: Piece, dice: &mut Dice) -> Option<Found> {
    let mut distance = recipe.distance(&piece.rules())?;
    for _ in 0..ADDITIONS {
        // To stop at the first fit would give the smallest grammars again and again.
        if distance == 0 && dice.below(4) == 0 {
            break;
        }
        if let Some(grown) = piece.grown(dice)
            && let Some(new) = recipe.distance(&grown.rules()).filter(|&new| new <= distance)
        {
            (piece, distance) = (grown, new);
        }
    }
    (distance == 0).then(|| finish(recipe, piece.rules()))?
}

/// Chooses the input: of those with a fitting number of steps, one that uses most rules.
fn finish(recipe: &Recipe, rules: Vec<WrittenRule>) -> Option<Found> {
    let grammar = recipe.grammar(&rules)?;
    let automata = Automata::new(&grammar, usize::MAX);
    let (states, table) =
        (recipe.class.states(&automata)?, AnyTable::build(&automata, recipe.class.method()).ok()?);
    // A finite language may have no long sentence.
    let may_be_short = recipe.steps == STEPS && recipe.recursion == Recursion::None;
    let fits =
        |input: &Input| recipe.steps.contains(&input.steps) || (may_be_short && input.steps < *STEPS.end());
    let inputs = short_inputs(&grammar, &table).into_iter().filter(|input| !input.tokens.is_empty());
    let input = inputs.filter(fits).min_by_key(|input| (usize::MAX - input.rules.len(), input.steps))?;
    let work = Work { states, cells: table.cells(), steps: input.steps };
    Some(Found { rules, grammar, input, work })
}

impl Found {
    pub fn exercise(&self, title: String, class: Class) -> String {
        let draft = Draft {
            title,
            method: class.method(),
            rules: &self.rules,
            grammar: &self.grammar,
            conventions: "start_rule: added",
            inputs: std::slice::from_ref(&self.input),
            has_conflicts: class == Class::NotLr1,
            is_for_editing: false,
        };
        draft.yaml()
    }
}
