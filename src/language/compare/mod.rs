//! Whether a grammar generates a given language.
//!
//! The cheap means come first: a renaming, then the short sentences, then a proof. Only when none of them decides
//! are all sentences compared as far as the budget goes, and samples beyond that.

mod closeness;
mod forms;
mod proof;
mod renaming;
mod search;

use std::sync::Arc;

pub(crate) use closeness::Closeness;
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
        Self { proved: vec![Rules::of(&grammar).trimmed()], answers: Vec::new(), grammar }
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
        let grammars = [&*self.grammar, grammar];
        let mut search = Search::new(grammars, [&self.proved[0], &own]);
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
        let closeness = Closeness::of(&mut search, grammars, &written, &self.answers);
        let [missing, extra] = search.only;
        Verdict::Refuted(Difference { missing, extra, closeness })
    }

    /// Whether every rule of `grammar` is one of `given`, whatever the nonterminals are called.
    pub fn adds_nothing(&self, grammar: &Grammar, given: &Grammar) -> bool {
        let given = self.rules_of(given);
        let own = Rules::of(grammar).over(&given.terminals);
        renaming::common_rules(&given, &own) == own.iter().count()
    }

    fn rules_of(&self, grammar: &Grammar) -> Rules {
        Rules::of(grammar).over(&self.proved[0].terminals)
    }
}
