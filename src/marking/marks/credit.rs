//! The sum behind a written grammar's score: the lesser of a share for its language and one for the requirements.

use crate::language::{Grouping, Requirement, Tally};

#[derive(Clone, Debug)]
pub(crate) struct Credit {
    pub language: ForLanguage,
    /// Those that the given grammar breaks, or the answer does.
    pub requirements: Vec<(Requirement, ForRequirement)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ForLanguage {
    Right,
    /// Its right rules.
    Rules(Tally),
    /// Of the strings of up to this many tokens that it or the language has, those that both have.
    Sentences(Tally, usize),
    NoAttempt(NoAttempt),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NoAttempt {
    ListsSentences,
    DropsRules,
    Indiscriminate,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ForRequirement {
    Met,
    /// By how many the given grammar's faults have become fewer.
    Removed(Tally),
    /// The given grammar's faults whose rules have been rewritten.
    Rewritten(Tally),
    Grouped(Grouping),
    /// It is unmet, and no given grammar shows how much there was to do.
    Broken,
}

impl Credit {
    /// The most that a share can be once something is wrong.
    pub const FLAWED: f64 = 0.8;

    /// The mean of the work that there was to do, halved for each other requirement that is broken.
    pub fn for_requirements(&self) -> f64 {
        let all = self.requirements.iter().map(|&(_, each)| each);
        let (broken, work): (Vec<_>, Vec<_>) = all.partition(|each| matches!(each, ForRequirement::Broken));
        let done: f64 = work.iter().map(|each| each.share()).sum();
        let mean = if work.is_empty() { 1.0 } else { done / work.len() as f64 };
        broken.iter().fold(mean, |share, each| share * each.share())
    }

    /// One slip often spoils both shares, and is charged once.
    pub fn share(&self) -> f64 {
        self.language.share().min(self.for_requirements())
    }
}

impl ForLanguage {
    pub fn share(self) -> f64 {
        match self {
            Self::Right => 1.0,
            Self::Rules(tally) | Self::Sentences(tally, _) => Credit::FLAWED * tally.share(),
            Self::NoAttempt(_) => 0.0,
        }
    }
}

impl ForRequirement {
    pub fn share(self) -> f64 {
        let share = match self {
            Self::Met => return 1.0,
            Self::Removed(tally) => tally.share(),
            Self::Rewritten(tally) => tally.share() / 2.0,
            Self::Grouped(Grouping { levels, sides, .. }) => match (levels.whole, sides.whole) {
                (0, _) => sides.share(),
                (_, 0) => levels.share(),
                _ => (2.0 * levels.share() + sides.share()) / 3.0,
            },
            Self::Broken => 0.5,
        };
        share.min(Credit::FLAWED)
    }
}
