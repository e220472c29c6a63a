//! New exercises whose grammar is in exactly one class.
//!
//! Hardly any random grammar is LALR(1) but not SLR(1), or LR(1) but not LALR(1). So the search starts
//! from a smallest grammar of the class and takes a random walk of edits that never leaves the class.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::draft::Draft;
use super::inputs::{Input, short_inputs};
use super::sketch::{Dice, Sketch};
use crate::document::{Fault, Place};
use crate::grammar::{Conventions, Grammar, Shortest, StartRule, Symbol, WrittenRule};
use crate::lr::{Automata, Method, Table};

/// Edits tried before the walk may stop, before it starts again, and walks before the search gives up.
const FEWEST_EDITS: usize = 120;
const MOST_EDITS: usize = 900;
const WALKS: usize = 40;

/// A generated trace has about this many steps.
const STEPS: RangeInclusive<usize> = 8..=18;

/// The weakest method that has no conflicts on a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Class {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    NotLr1,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Epsilon {
    /// With ε-rules or without
    #[default]
    Any,
    /// At least one ε-rule
    Some,
    /// No ε-rule
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Recursion {
    /// Recursion of some kind
    #[default]
    Any,
    /// Left recursion, and no right recursion
    Left,
    /// Right recursion, and no left recursion
    Right,
    /// A finite language
    None,
}

/// What to generate.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub class: Class,
    /// Of the automaton that the exercise asks for.
    pub states: RangeInclusive<usize>,
    pub epsilon: Epsilon,
    pub recursion: Recursion,
    /// The table's non-empty cells.
    pub cells: RangeInclusive<usize>,
    pub steps: RangeInclusive<usize>,
    /// The course's conventions. The start rule is added whatever they say.
    pub course: Conventions,
}

/// How much a student has to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Work {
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
    Ok(recipe.search(&mut Dice::new(seed, 0))?.exercise(title, recipe.class))
}

impl Class {
    fn weakest_method(self) -> Option<Method> {
        Method::ALL.get(self as usize).copied()
    }

    /// The method that its exercises use.
    pub fn method(self) -> Method {
        self.weakest_method().unwrap_or(Method::Lr1)
    }

    /// Small grammars that are in the class, each for a different reason.
    fn origins(self) -> &'static [&'static str] {
        match self {
            Self::Lr0 => &["Sa", "SaSb Sc", "SSa S"],
            Self::Slr1 => &["Sa Sab", "SaS S", "SAa SBb Ac Bc"],
            Self::Lalr1 => &[
                "SAa SbAc Sdc Ad",
                "SAaB SB AbB Ac BA",
                "SAaAb SBb A B",
                "SAa SBb ScAb Ad Bd",
                "SaAb Sb SAa A",
            ],
            Self::Lr1 => &["SAa SbAc SBc SbBa Ad Bd", "SaAb SaBa SbAa SbBb Ac Bc", "SAaB SBbA AcA Ad BcB Bd"],
            Self::NotLr1 => &["SSaS Sb", "SaSa Sa", "SaS SaSbS Sc", "SAab SBaa Ac Bc"],
        }
    }
}

impl Recipe {
    /// A size that can be done by hand, and no other wishes.
    pub fn new(class: Class) -> Self {
        let states = match class {
            Class::Lr0 | Class::Slr1 => 8..=12,
            Class::Lalr1 | Class::NotLr1 => 9..=14,
            Class::Lr1 => 13..=19,
        };
        let (epsilon, recursion) = Default::default();
        Self {
            class,
            states,
            epsilon,
            recursion,
            cells: 0..=usize::MAX,
            steps: STEPS,
            course: Conventions::default(),
        }
    }

    pub(super) fn search(&self, dice: &mut Dice) -> Result<Found, Fault> {
        (0..WALKS).find_map(|_| self.walk(dice)).ok_or_else(|| {
            let (least, most) = (self.states.start(), self.states.end());
            let cause =
                format!("found no grammar of this class with {least} to {most} states and these options");
            let usual = Self::new(self.class).states;
            let fix = format!(
                "widen --states (it is {}-{} by default), or drop an option",
                usual.start(),
                usual.end()
            );
            Fault::new(Place::default(), cause, fix)
        })
    }

    fn walk(&self, dice: &mut Dice) -> Option<Found> {
        let room = *self.states.end();
        let mut sketch = Sketch::new(dice.pick(self.class.origins()));
        let mut distance = self.distance(&sketch)?;
        for edit in 0..MOST_EDITS {
            let changed = sketch.changed(dice, room);
            if changed == sketch || !changed.is_neat(room) {
                continue;
            }
            // Now and then it steps away from the goal, so as not to be stuck.
            let slack = if dice.below(4) == 0 { 2 } else { 0 };
            let Some(new) = self.distance(&changed).filter(|&new| new <= distance + slack) else { continue };
            (sketch, distance) = (changed, new);
            if edit >= FEWEST_EDITS
                && distance == 0
                && let Some(found) = self.finish(&sketch)
            {
                return Some(found);
            }
        }
        None
    }

    fn grammar(&self, rules: &[WrittenRule]) -> Option<Grammar> {
        let own = Conventions { start_rule: Some(StartRule::Added), ..Conventions::default() };
        Grammar::new(rules, &own, &self.course, &[]).ok()
    }

    /// How far a grammar is from the recipe. `None` when it is unsound or in another class.
    fn distance(&self, sketch: &Sketch) -> Option<usize> {
        let grammar = &self.grammar(&sketch.rules())?;
        let shortest = Shortest::of(grammar);
        let is_productive = grammar.nonterminals().all(|each| shortest.length(&[each.into()]).is_some());
        // Students reach LALR(1) by way of LR(1), so that automaton must stay small too.
        let automata = Automata::new(grammar, (2 * self.states.end()).max(30));
        if !is_productive
            || automata.class().ok()? != self.class.weakest_method()
            || !grammar.cycles().is_empty()
        {
            return None;
        }
        let method = self.class.method();
        if method == Method::Lalr1 {
            automata.get(Method::Lr1).ok()?;
        }
        let automaton = automata.get(method).ok()?;
        let cells = match self.cells.start() {
            0 => 0,
            _ => outside(cells(&Table::build(grammar, automaton, method)), &self.cells).div_ceil(3),
        };
        Some(outside(automaton.states().len(), &self.states) + cells + 2 * self.unmet_wishes(grammar))
    }

    fn unmet_wishes(&self, grammar: &Grammar) -> usize {
        let empty_rules = grammar.rules().filter(|&rule| grammar.rule(rule).body.is_empty()).count();
        let any = || grammar.recurses(|_, _| true);
        let left = || grammar.recurses(|before: &[Symbol], _: &[Symbol]| grammar.vanishes(before));
        let right = || grammar.recurses(|_: &[Symbol], after: &[Symbol]| grammar.vanishes(after));
        let is_filler = |head| match grammar.rules_of(head) {
            &[only] => matches!(grammar.rule(only).body[..], [] | [Symbol::Nonterminal(_)]),
            _ => false,
        };
        let wishes = [
            // A nonterminal whose one rule is ε or another nonterminal adds work and teaches nothing.
            !grammar.nonterminals().skip(1).any(is_filler),
            match self.epsilon {
                Epsilon::Any => true,
                Epsilon::Some => empty_rules > 0,
                Epsilon::None => empty_rules == 0,
            },
            match self.recursion {
                Recursion::Any => any(),
                Recursion::Left => left() && !right(),
                Recursion::Right => right() && !left(),
                Recursion::None => !any(),
            },
            // Two written nonterminals and two terminals, where there is room, so that it is not trivial.
            *self.states.end() < 8 || (grammar.nonterminals().len() > 2 && grammar.terminals().len() > 2),
        ];
        wishes.into_iter().filter(|met| !met).count()
    }

    /// Chooses the input: of those with a fitting number of steps, one that uses most rules.
    fn finish(&self, sketch: &Sketch) -> Option<Found> {
        let (rules, method) = (sketch.rules(), self.class.method());
        let grammar = self.grammar(&rules)?;
        let table = Table::build(&grammar, Automata::new(&grammar, usize::MAX).get(method).ok()?, method);
        // A finite language may have no long sentence.
        let may_be_short = self.steps == STEPS && self.recursion == Recursion::None;
        let fits =
            |input: &Input| self.steps.contains(&input.steps) || (may_be_short && input.steps < *STEPS.end());
        let inputs = short_inputs(&grammar, &table).into_iter().filter(|input| !input.tokens.is_empty());
        let input = inputs.filter(fits).min_by_key(|input| (usize::MAX - input.rules.len(), input.steps))?;
        let work = Work { states: table.rows.len(), cells: cells(&table), steps: input.steps };
        Some(Found { rules, grammar, input, work })
    }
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

fn cells(table: &Table) -> usize {
    table.rows.iter().map(|row| row.cells().len()).sum()
}

fn outside(count: usize, range: &RangeInclusive<usize>) -> usize {
    range.start().saturating_sub(count) + count.saturating_sub(*range.end())
}
