//! Findings as mistakes, witnesses and shares of the points.

use crate::grammar::{Grammar, Terminal};
use crate::marking::{Code, Effect, Finding, Mistake, Reason, Share, Witness};
use crate::notation::print;

pub(super) fn mistake(
    finding: Finding,
    code: Code,
    found: impl Into<String>,
    expected: impl Into<String>,
) -> Mistake {
    Mistake::new(code, found, expected).because(Reason::Language(finding))
}

/// The sentence as a mistake's `witness`.
pub(super) fn witness(grammar: &Grammar, sentence: &[Terminal]) -> Option<Witness> {
    let input =
        if sentence.is_empty() { print::EPSILON.to_owned() } else { print::tokens(grammar, sentence) };
    Some(Witness { input, effect: Effect::Shown })
}

/// A share of the points, from 0 to 1, in whole percent.
pub(super) fn share(part: f64) -> Option<Share> {
    Some(Share { earned: (part * 100.0).round() as u64, of: 100 })
}
