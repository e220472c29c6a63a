//! Finds what a flawed grammar earns its partial credit for.

use super::grammar_key::GrammarKey;
use crate::grammar::{Grammar, RuleId};
use crate::language::{Check, Closeness, Kept, Tally};
use crate::marking::{Credit, ForLanguage, ForRequirement, NoAttempt};

/// A grammar with this share of its rules right is an attempt, even if it has lost its recursion.
const MOSTLY_RIGHT: f64 = 0.75;

/// `closeness` is there if the language is wrong. `checks` are in the order of the key's requirements.
pub(super) fn credit(
    key: &GrammarKey,
    grammar: &Grammar,
    closeness: Option<Closeness>,
    checks: &[Check],
) -> Credit {
    let is_flawed = closeness.is_some() || !checks.iter().all(Check::is_met);
    let kept = key.to_change().filter(|_| is_flawed).map(|given| Kept::of(given, grammar));
    let requirements =
        key.requirements.iter().zip(checks).filter_map(|((requirement, given_faults), check)| {
            let earned = match (given_faults.is_empty(), check.is_met()) {
                (true, true) => return None,
                (true, false) => ForRequirement::Broken,
                (false, true) => ForRequirement::Met,
                (false, false) => progress(given_faults, check, kept.as_ref()),
            };
            Some((*requirement, earned))
        });
    Credit {
        language: closeness
            .map_or(ForLanguage::Right, |each| for_language(key, grammar, each, kept.as_ref())),
        requirements: requirements.collect(),
    }
}

fn for_language(
    key: &GrammarKey,
    grammar: &Grammar,
    closeness: Closeness,
    kept: Option<&Kept>,
) -> ForLanguage {
    let (rules, sentences) = (closeness.rules.unwrap_or_default(), closeness.sentences);
    let recurses = |grammar: &Grammar| grammar.recurses(|_, _| true);
    if kept.is_some_and(|kept| kept.adds_nothing) {
        ForLanguage::NoAttempt(NoAttempt::DropsRules)
    } else if rules.share() < MOSTLY_RIGHT && recurses(key.language.grammar()) && !recurses(grammar) {
        ForLanguage::NoAttempt(NoAttempt::ListsSentences)
    } else if closeness.is_indiscriminate {
        ForLanguage::NoAttempt(NoAttempt::Indiscriminate)
    } else if rules.share() > sentences.share() {
        ForLanguage::Rules(rules)
    } else {
        ForLanguage::Sentences(sentences, closeness.longest)
    }
}

/// For a requirement that is still unmet: what has been achieved, or what has been tried if that earns more.
fn progress(given_faults: &[Vec<RuleId>], check: &Check, kept: Option<&Kept>) -> ForRequirement {
    let whole = given_faults.len();
    let removed = ForRequirement::Removed(Tally { part: whole.saturating_sub(check.faults.len()), whole });
    let achieved = check.grouping.map_or(removed, ForRequirement::Grouped);
    let is_gone = |rule: &RuleId| kept.is_some_and(|kept| !kept.rules.contains(rule));
    let tried =
        ForRequirement::Rewritten(Tally::of(given_faults.iter().map(|rules| rules.iter().any(is_gone))));
    if tried.share() > achieved.share() { tried } else { achieved }
}
