//! Marks a list of conflicts against the key's. LR and LL(1) lists share it.

use super::marks::{Cause, Code, Fact, Marks, Mistake, Reason, Work};
use crate::notation::Unreadable;

/// A list explains this many of the conflicts that it lacks; the rest are more of the same.
const MOST_EXPLAINED: usize = 20;

/// A student's claims beside the key's conflicts. Both are given by their indices.
pub(super) trait Claims {
    /// How many claims there are, and how many conflicts.
    fn counts(&self) -> (usize, usize);

    /// Whether the claim has the conflict's row, and whether it has its column.
    fn agreement(&self, claim: usize, conflict: usize) -> (bool, bool);

    /// Whether the claim is true of the key's table.
    fn is_true(&self, claim: usize) -> bool;

    /// The claim as a false one, with its place and its reason.
    fn extra(&self, claim: usize) -> Mistake;

    /// The conflict as a missing one, with its place.
    fn missing(&self, conflict: usize) -> Mistake;

    fn explanation(&self, conflict: usize) -> String;

    /// The mistake in the student's table that makes the claim true of it.
    fn cause_of_claim(&self, claim: usize) -> Option<Cause>;

    /// The mistake in the student's table that hides the conflict.
    fn cause_of_omission(&self, conflict: usize) -> Option<Cause>;
}

/// With `any`, one true conflict is all that is asked for. A false claim that is near to a conflict is one mistake.
pub(super) fn mark_claims(both: &impl Claims, any: bool, unreadable: &[&Unreadable]) -> Marks {
    let (claims, conflicts) = both.counts();
    let (right, mut wrong): (Vec<usize>, Vec<usize>) = (0..claims).partition(|&claim| both.is_true(claim));
    let mut unreadable = unreadable.iter();
    let claim_of = |conflict: usize| {
        right.iter().copied().find(|&claim| both.agreement(claim, conflict) == (true, true))
    };
    let nearest = |wrong: &[usize], conflict: usize| {
        let agreements = wrong.iter().enumerate().map(|(at, &claim)| (both.agreement(claim, conflict), at));
        agreements.max().filter(|&(agreement, _)| agreement != (false, false))
    };
    let mut asked: Vec<usize> = (0..conflicts).collect();
    if any && right.is_empty() {
        // The one to tell of is the nearest to a claim, or else one that the student's table still shows.
        let rank = |&conflict: &usize| {
            (
                nearest(&wrong, conflict).map(|(agreement, _)| agreement),
                both.cause_of_omission(conflict).is_none(),
            )
        };
        asked = asked.into_iter().rev().max_by_key(rank).into_iter().collect();
    } else if any {
        asked.retain(|&conflict| claim_of(conflict).is_some());
    }

    let mut marks = Marks { dilutes: true, ..Marks::of(asked.len()) };
    let mut facts = Vec::new();
    for conflict in asked {
        if let Some(claim) = claim_of(conflict) {
            facts.push(Fact::right(both.extra(claim).found));
            continue;
        }
        let mut mistake = both.missing(conflict);
        if let Some((agreement, at)) = nearest(&wrong, conflict) {
            let claim = wrong.remove(at);
            (mistake.code, mistake.found) = (Code::WrongConflict, both.extra(claim).found);
            mistake.reasons.extend((agreement == (true, true)).then_some(Reason::ConflictKinds));
            mistake.causes.extend(both.cause_of_claim(claim));
        } else if let Some(&unreadable) = unreadable.next() {
            (mistake.code, mistake.found) = (Code::Unreadable, "?".to_owned());
            mistake.reasons.push(Reason::Unreadable(unreadable.clone()));
        } else {
            mistake.causes.extend(both.cause_of_omission(conflict));
        }
        let explanation = (marks.mistakes.len() < MOST_EXPLAINED).then(|| both.explanation(conflict));
        mistake.reasons.extend(explanation.map(|explanation| Reason::Conflict { explanation }));
        facts.push(marks.add_fact(mistake));
    }
    let extra = wrong
        .into_iter()
        .map(|claim| Mistake { causes: Vec::from_iter(both.cause_of_claim(claim)), ..both.extra(claim) });
    let others = extra.chain(unreadable.map(|unreadable| Mistake::unreadable(unreadable, "?", "")));
    facts.extend(others.map(|mistake| marks.add_fact(mistake)));
    Marks { work: Some(Work::List(facts)), ..marks }
}
