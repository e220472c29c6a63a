//! What the cells of LR and LL(1) tables share. A cell is a set of entries: actions, or rules.

use super::marks::{Code, Effect, Marks, Misconception, Mistake, Reason, diagnose_habit};
use crate::grammar::{Grammar, RuleId, TerminalSet};
use crate::lr::Outcome;
use crate::notation::print;

pub(super) const ACTION_CODES: [Code; 3] = [Code::MissingAction, Code::ExtraAction, Code::WrongAction];

/// Past this many mistakes a table is beyond the help of one more example input.
pub(super) const MOST_WITNESSES: usize = 100;

/// A parse of a short input that takes more steps than this is taken to loop.
pub(super) const MOST_STEPS: usize = 2_000;

/// A cell's message explains this many entries that it lacks, and this many that it has too many.
const MOST_REASONS: usize = 3;

/// A set in a message is cut after this many members.
const MOST_MEMBERS: usize = 24;

/// How a student's cell differs from the key's.
pub(super) struct Difference<E> {
    pub lacking: Vec<E>,
    pub surplus: Vec<E>,
    /// Whether it holds a part of a conflict, and nothing else.
    hides_conflict: bool,
}

impl<E: Copy + Ord> Difference<E> {
    /// `key` is sorted. `in_key` gives an entry of the student's in the key's terms, if the key has terms for it.
    pub fn of(own: &[E], key: &[E], in_key: impl Fn(E) -> Option<E>) -> Self {
        let mut is_present = vec![false; key.len()];
        let mut surplus = Vec::new();
        for &entry in own {
            match in_key(entry).and_then(|entry| key.binary_search(&entry).ok()) {
                Some(at) => is_present[at] = true,
                None => surplus.push(entry),
            }
        }
        let lacking: Vec<E> =
            key.iter().zip(is_present).filter(|(_, is)| !is).map(|(&entry, _)| entry).collect();
        Self {
            hides_conflict: !own.is_empty() && surplus.is_empty() && !lacking.is_empty(),
            lacking,
            surplus,
        }
    }

    pub fn reasons(
        &self,
        why_present: impl Fn(E) -> Option<Reason>,
        why_absent: impl Fn(E) -> Option<Reason>,
    ) -> Vec<Reason> {
        let lacking = self.lacking.iter().take(MOST_REASONS).filter_map(|&entry| why_present(entry));
        let surplus = self.surplus.iter().take(MOST_REASONS).filter_map(|&entry| why_absent(entry));
        lacking.chain(surplus).chain(self.hides_conflict.then_some(Reason::ConflictKeepsAll)).collect()
    }
}

/// Diagnoses cells that hold only a part of a conflict. `conflicts` counts those of the key's table.
pub(super) fn diagnose_hidden_conflicts(marks: &mut Marks, conflicts: impl FnOnce() -> usize) {
    let is_hiding = |mistake: &Mistake| {
        mistake.causes.is_empty()
            && mistake.diagnosis.is_none()
            && mistake.reasons.contains(&Reason::ConflictKeepsAll)
    };
    let hiding: Vec<usize> = marks.indices(is_hiding);
    if !hiding.is_empty() {
        diagnose_habit(marks, Misconception::ConflictHidden, (hiding.len(), conflicts()), hiding);
    }
}

/// `{a, b}`, cut short if it is long.
pub(super) fn set_text(grammar: &Grammar, set: &TerminalSet) -> String {
    let text = print::set(grammar, &set.iter().take(MOST_MEMBERS).collect());
    match text.strip_suffix('}') {
        Some(members) if set.len() > MOST_MEMBERS => format!("{members}, …}}"),
        _ => text,
    }
}

/// What one table does with one input.
pub(super) struct Run {
    pub outcome: Outcome,
    pub steps: usize,
    pub rules: Vec<RuleId>,
    /// Whether the parser looked at the cell in question.
    pub consults_cell: bool,
}

impl Run {
    /// What the student's cell does to this run of their table, beside the `right` one. Another mistake may stop
    /// their parse sooner, but an input that needs a cell that `is_empty` fails all the same.
    pub fn effect(&self, right: &Self, is_empty: bool) -> Option<Effect> {
        match (self.outcome, right.outcome) {
            _ if !(self.consults_cell || (right.consults_cell && is_empty)) => None,
            (_, Outcome::Unfinished) => None,
            (Outcome::Unfinished, _) => Some(Effect::Loops),
            (Outcome::Rejected, Outcome::Accepted) => Some(Effect::Rejects),
            (Outcome::Accepted, Outcome::Rejected) => Some(Effect::Accepts),
            (Outcome::Accepted, Outcome::Accepted) => {
                (self.rules != right.rules).then_some(Effect::ParsesOtherwise)
            }
            (Outcome::Rejected, Outcome::Rejected) => {
                (self.steps > right.steps).then_some(Effect::FailsLater)
            }
        }
    }
}
