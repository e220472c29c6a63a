//! The partial credit for a written grammar: a factor for its language times a factor for the requirements.

use super::grammar_key::GrammarKey;
use crate::grammar::Grammar;
use crate::language::{Check, Closeness};

/// The most that either factor can be once something is wrong.
const FLAWED: f64 = 0.8;

/// The most that the language earns when the answer is no real attempt.
const NO_ATTEMPT: f64 = 0.05;

/// What an unmet requirement leaves, where the given grammar does not show how much there was to do.
const UNMET: f64 = 0.5;

/// A grammar with this share of its rules right is an attempt, whatever it derives.
const MOSTLY_RIGHT: f64 = 0.75;

/// For a grammar whose language is wrong.
pub(super) fn for_language(key: &GrammarKey, grammar: &Grammar, closeness: Closeness) -> f64 {
    let Closeness { rules, covered, sound, excluded } = closeness;
    let recurses = |grammar: &Grammar| grammar.recurses(|_, _| true);
    let only_lists_sentences = rules < MOSTLY_RIGHT && recurses(key.language.grammar()) && !recurses(grammar);
    let needed_work = key.requirements.iter().any(|&(_, faults)| faults > 0.0) || !key.is_rewrite;
    let only_drops_rules =
        needed_work && key.given.as_ref().is_some_and(|given| key.language.adds_nothing(grammar, given));
    let earned = FLAWED * rules.max(covered * sound).min(excluded);
    if only_lists_sentences || only_drops_rules { earned.min(NO_ATTEMPT) } else { earned }
}

/// The mean progress on the requirements that the given grammar does not meet, halved for each other that is unmet.
/// `checks` are in the order of the key's requirements.
pub(super) fn for_requirements(key: &GrammarKey, checks: &[Check]) -> f64 {
    let (mut progress, mut factor) = (Vec::new(), 1.0);
    for (&(_, given_faults), check) in key.requirements.iter().zip(checks) {
        match (given_faults > 0.0, check.is_met()) {
            (true, true) => progress.push(1.0),
            (true, false) => progress.push((1.0 - check.faults / given_faults).clamp(0.0, FLAWED)),
            (false, true) => {}
            (false, false) => factor *= UNMET,
        }
    }
    if progress.is_empty() { factor } else { factor * progress.iter().sum::<f64>() / progress.len() as f64 }
}
