//! How a score came about, for whoever has to defend it.

use super::language;
use super::wording::counted;
use crate::marking::{Marks, Share, Sum};
use crate::question::Points;

/// The arithmetic, ending in the score. There is none where nothing is lost.
pub(super) fn score_lines(marks: &Marks, points: Points, score: Points, all_or_nothing: bool) -> Vec<String> {
    if !marks.loses_points() || marks.is_pending || marks.is_past_budget {
        return Vec::new();
    }
    if all_or_nothing {
        return vec!["Score: this question is all or nothing.".to_owned()];
    }
    let (mut lines, given_for) = match &marks.evidence {
        Some(evidence) => language::credit(&evidence.credit),
        None => (Vec::new(), "the share of the answer that is right".to_owned()),
    };
    lines.push(score_line(marks, points, score, given_for));
    lines
}

/// `given_for` says what a share is for that is no count of facts.
fn score_line(marks: &Marks, points: Points, score: Points, given_for: String) -> String {
    let undone = marks.mistakes.iter().filter(|mistake| mistake.is_undone).count();
    let (factor, why) = match marks.sum() {
        Sum::Given(Share { earned, of }) => {
            (Some((earned as f64 / of.max(1) as f64).to_string()), Some(given_for))
        }
        Sum::Count { charged: 0, .. } => (None, None),
        Sum::Count { charged, facts } if charged >= facts => {
            return format!(
                "Score: 0, for {} against {} in the key.",
                counted(charged, "charged mistake"),
                counted(facts, "fact")
            );
        }
        Sum::Count { charged, facts } => {
            let why = match (charged - undone, undone) {
                (_, 0) => format!("{charged} of {facts} facts charged"),
                (0, _) => format!("{undone} of {facts} facts left undone"),
                (wrong, _) => format!("{undone} of {facts} facts left undone and {wrong} more charged"),
            };
            (Some(format!("(1 − {charged}/{facts})")), Some(why))
        }
        Sum::Diluted { right, facts, extra } => (
            Some(format!("{right}/({facts} + {extra})")),
            Some(format!("{right} of {facts} facts earned and {} charged", counted(extra, "false claim"))),
        ),
        Sum::Floor => (
            Some("1/2".to_owned()),
            Some("a trace that rightly follows your own table into an error".to_owned()),
        ),
    };
    let price = Some(marks.price()).filter(|&price| price > 0).map(|price| format!("(1 − {})", share(price)));
    let reasons: Vec<String> = price.iter().map(|_| "the misunderstanding".to_owned()).chain(why).collect();
    let factors: Vec<String> = std::iter::once(points.to_string()).chain(price).chain(factor).collect();
    format!("Score: {} = {score}, for {}.", factors.join(" × "), reasons.join(" and "))
}

/// Hundredths as a share.
pub(super) fn share(hundredths: u8) -> f64 {
    f64::from(hundredths) / 100.0
}

/// One line for the `charged` mistakes that follow from a slip and are past the limit.
pub(super) fn cap_line(charged: usize, limit: Option<usize>) -> Option<String> {
    let limit = limit.map(|limit| format!(", {limit} here")).unwrap_or_default();
    let rest = if charged == 1 {
        "One is past it, and is".to_owned()
    } else {
        format!("{charged} are past it, and are")
    };
    (charged > 0)
        .then(|| format!("Mistakes that follow from another are free up to a limit{limit}. {rest} charged."))
}
