//! Whether a grammar generates a given language.
//!
//! The cheap means come first: a renaming, then the short sentences, then a proof. Only when none of them decides
//! are all sentences compared as far as the budget goes, and samples beyond that.

mod closeness;
mod forms;
mod kept;
mod proof;
mod renaming;
mod search;

use std::sync::Arc;

pub(crate) use closeness::Closeness;
pub(crate) use kept::Kept;
pub(crate) use search::{Extent, Witness};

use super::rules::Rules;
use crate::grammar::Grammar;
use search::{LONG, Search};

/// The length and the steps of the search that comes before a proof, and the steps of the one after it.
const FIRST_LENGTH: usize = 8;
const FIRST_STEPS: usize = 30_000;
const LATER_STEPS: usize = 400_000;

/// A language, known by one grammar or by several.
#[derive(Clone, Debug)]
pub(crate) struct Language {
    grammar: Arc<Grammar>,
    /// The grammar's rules, and then those of others that are proved to generate the same.
    proved: Vec<Rules>,
    /// The right answers, by which a wrong one's rules are counted.
    answers: Vec<Rules>,
    /// The grammar that students must change, if there is one.
    given: Option<Rules>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Proved,
    /// No difference was found.
    Tested(Extent),
    Refuted(Difference),
}

/// At least one of the witnesses is there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    /// A sentence of the language that the grammar lacks, in the terminals of [`Language::grammar`].
    pub missing: Option<Witness>,
    pub extra: Option<Witness>,
    pub closeness: Closeness,
}

impl Language {
    pub fn of(grammar: Arc<Grammar>) -> Self {
        Self { proved: vec![Rules::of(&grammar).trimmed()], answers: Vec::new(), given: None, grammar }
    }

    /// Says that answers are to change `given`, so that its own rules are no achievement.
    pub fn start_from(&mut self, given: &Grammar) {
        self.given = Some(self.rules_of(given));
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Compares an answer, and keeps it as a right one unless it is refuted.
    pub fn learn(&mut self, answer: &Grammar) -> Verdict {
        let (verdict, rules) = (self.compare(answer), self.rules_of(answer).trimmed());
        self.proved.extend((verdict == Verdict::Proved).then(|| rules.clone()));
        self.answers.extend((!matches!(verdict, Verdict::Refuted(_))).then_some(rules));
        verdict
    }

    pub fn compare(&self, grammar: &Grammar) -> Verdict {
        let written = self.rules_of(grammar);
        let own = written.clone().trimmed();
        if self.proved.iter().any(|known| renaming::is_renaming(known, &own)) {
            return Verdict::Proved;
        }
        let mut search = Search::new([&*self.grammar, grammar], [&self.proved[0], &own]);
        search.exhaust(FIRST_LENGTH, FIRST_STEPS);
        if !search.has_witness() {
            if self.proved.iter().any(|known| proof::is_provable(known, &own)) {
                return Verdict::Proved;
            }
            search.exhaust(LONG, LATER_STEPS);
        }
        search.sample(search.extent.lengths <= LONG);
        if !search.has_witness() {
            return Verdict::Tested(search.extent);
        }
        let closeness =
            Closeness::of(&mut search, &self.proved[0], &written, &self.answers, self.given.as_ref());
        let [missing, extra] = search.only;
        Verdict::Refuted(Difference { missing, extra, closeness })
    }

    fn rules_of(&self, grammar: &Grammar) -> Rules {
        Rules::of(grammar).over(&self.proved[0].terminals)
    }
}
