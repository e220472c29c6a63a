//! What a written grammar is marked against. It is built once for a whole class.

use std::sync::Arc;

use crate::grammar::{Associativity, Grammar, RuleId, WrittenRule};
use crate::language::{Check, Groupings, Language, Model, Requirement, Verdict, grammar_like};
use crate::lr::{Table, TooManyStates};

#[derive(Debug)]
pub(crate) struct GrammarKey {
    pub language: Language,
    /// The grammar that students are shown, if there is one.
    pub(super) given: Option<Arc<Grammar>>,
    /// Whether the language is that of `given`.
    pub is_rewrite: bool,
    /// Each with the faults that a rewrite starts from.
    pub(super) requirements: Vec<(Requirement, Vec<Vec<RuleId>>)>,
    groupings: Groupings,
    /// The answer that the tool derives, where it can.
    pub derived: Option<Model>,
}

impl GrammarKey {
    /// With no `language` of its own, the question is a rewrite of `given`. `precedence` is a table of `given` in
    /// which precedence has settled every conflict. `None` when there is neither a language nor a given grammar.
    pub fn new(
        language: Option<Arc<Grammar>>,
        given: Option<Arc<Grammar>>,
        requirements: &[Requirement],
        precedence: Option<&Table>,
    ) -> Option<Self> {
        let is_rewrite = language.is_none();
        let source = language.or_else(|| given.clone())?;
        let settled = given.as_deref().zip(precedence);
        // An operator that does not associate takes sentences such as `a < b < c` out of the language.
        let mut levels = source.precedence_levels().iter();
        let forbids =
            settled.is_some() && levels.any(|level| level.associativity == Some(Associativity::Nonassoc));
        let layered = forbids.then(|| grammar_like(&Model::layered(&source).rules, &source)).flatten();
        let mut key = Self {
            language: Language::of(layered.map_or_else(|| Arc::clone(&source), Arc::new)),
            groupings: settled.map(|(given, table)| Groupings::of(given, table)).unwrap_or_default(),
            given,
            is_rewrite,
            requirements: Vec::new(),
            derived: None,
        };
        let faults =
            |requirement| key.check(&source, requirement).ok().filter(|check| is_rewrite && !check.is_met());
        let with_faults =
            requirements.iter().map(|&each| (each, faults(each).map_or(Vec::new(), |check| check.faults)));
        key.requirements = with_faults.collect();
        if let Some(given) = key.given.clone().filter(|_| is_rewrite && key.to_change().is_some()) {
            key.language.start_from(&given);
        }
        let mut tried: Vec<Vec<WrittenRule>> = Vec::new();
        key.derived = Model::candidates(&source, requirements).find(|model| {
            let is_new = !tried.contains(&model.rules);
            tried.push(model.rules.clone());
            is_new && key.learn(&model.rules)
        });
        Some(key)
    }

    /// Keeps an answer as a right one, and tells whether it is. Others like it are then decided sooner, and flawed
    /// ones are counted against it.
    pub fn learn(&mut self, rules: &[WrittenRule]) -> bool {
        let Some(grammar) = grammar_like(rules, self.language.grammar()) else { return false };
        self.requirements().all(|each| self.check(&grammar, each).is_ok_and(|check| check.is_met()))
            && !matches!(self.language.learn(&grammar), Verdict::Refuted(_))
    }

    pub fn requirements(&self) -> impl Iterator<Item = Requirement> {
        self.requirements.iter().map(|&(requirement, _)| requirement)
    }

    /// The given grammar, unless it is a right answer as it stands.
    pub(super) fn to_change(&self) -> Option<&Grammar> {
        let is_faulty = self.requirements.iter().any(|(_, faults)| !faults.is_empty());
        self.given.as_deref().filter(|_| is_faulty || !self.is_rewrite)
    }

    pub(super) fn check(&self, grammar: &Grammar, requirement: Requirement) -> Result<Check, TooManyStates> {
        Check::of(grammar, requirement, self.given.as_deref().map(|given| (given, &self.groupings)))
    }
}
