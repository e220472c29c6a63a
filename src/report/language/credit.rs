//! How a written grammar's score came about.

use crate::language::{Grouping, Tally};
use crate::marking::{Credit, ForLanguage, ForRequirement, NoAttempt};

/// A line for each share that falls short, and what the score is for.
pub(in crate::report) fn credit(credit: &Credit) -> (Vec<String>, String) {
    let unmet = credit.requirements.iter().filter_map(|&(requirement, earned)| {
        Some(format!(
            "Requirement `{}`: {}.",
            requirement.key(),
            for_requirement(earned, credit.requirements.len())?
        ))
    });
    let lines = for_language(credit.language).map(|sum| format!("Language: {sum}.")).into_iter().chain(unmet);
    let (language, requirements) = (credit.language.share(), credit.for_requirements());
    let why = match (language < 1.0, requirements < 1.0) {
        (true, true) => format!(
            "the lesser of {} for the language and {} for the requirements",
            rounded(language),
            rounded(requirements)
        ),
        (true, false) => "the language".to_owned(),
        (false, _) => "the requirements".to_owned(),
    };
    (lines.collect(), why)
}

fn rounded(share: f64) -> f64 {
    (share * 100.0).round() / 100.0
}

fn for_language(earned: ForLanguage) -> Option<String> {
    let sum = |Tally { part, whole }| {
        format!("{} × {part}/{} = {}", Credit::FLAWED, whole.max(1), rounded(earned.share()))
    };
    Some(match earned {
        ForLanguage::Right => return None,
        ForLanguage::Rules(tally) => format!("{}, for {} rules right", sum(tally), out_of(tally)),
        ForLanguage::Sentences(tally, longest) => format!(
            "{}. Of the strings of up to {longest} tokens that your grammar or the language has, both have {}",
            sum(tally),
            out_of(tally)
        ),
        ForLanguage::NoAttempt(why) => {
            let what = match why {
                NoAttempt::ListsSentences => "has no recursion, and so only lists some sentences",
                NoAttempt::DropsRules => "has only rules of the given one",
                NoAttempt::Indiscriminate => "derives most of the short strings that are not in the language",
            };
            format!("0, for a grammar that {what}")
        }
    })
}

/// One that is met is named only where it counts in the mean of several.
fn for_requirement(earned: ForRequirement, count: usize) -> Option<String> {
    let why = match earned {
        ForRequirement::Met if count == 1 => return None,
        ForRequirement::Met => "meeting it".to_owned(),
        ForRequirement::Removed(tally) => format!("removing {} faults of the given grammar", out_of(tally)),
        ForRequirement::Rewritten(tally) => {
            format!(
                "rewriting the rules behind {} faults of the given grammar, which earns half",
                out_of(tally)
            )
        }
        ForRequirement::Grouped(Grouping { levels, sides, .. }) => {
            let parts = [(levels, "pairs of levels"), (sides, "associativities")];
            let parts = parts.iter().filter(|(tally, _)| tally.whole > 0);
            let parts: Vec<String> =
                parts.map(|&(tally, what)| format!("{} {what}", out_of(tally))).collect();
            if parts.is_empty() {
                "not meeting it".to_owned()
            } else {
                format!("{} right", parts.join(" and "))
            }
        }
        ForRequirement::Broken => {
            return Some("it is not met, which halves the share for the requirements".to_owned());
        }
    };
    Some(format!("{}, for {why}", rounded(earned.share())))
}

fn out_of(Tally { part, whole }: Tally) -> String {
    format!("{part} of {whole}")
}
