//! What a trace's state names mean when no table says so.

use rustc_hash::FxHashMap;

use super::configuration::Judge;
use super::target::Target;
use crate::lr::{Action, StateId};
use crate::marking::earlier::OwnTable;
use crate::marking::matching::{Pairing, assign};
use crate::marking::steps::align;
use crate::notation::{Field, Lexicon, WrittenAction, WrittenTrace};

/// The naming that most of the trace agrees on, going by the steps that are right but for their names.
pub(super) fn infer_naming(
    lexicon: &Lexicon,
    trace: Target<'_>,
    written: &WrittenTrace,
    rule_offset: i64,
) -> Pairing {
    let judge = Judge { lexicon, key: trace.key, rule_offset, is_named: &|_, _| true, in_key: &Some };
    let fits = |own: usize, key: usize| {
        judge.differing(&written.steps[own], &trace.steps[key], None).next().is_none()
    };
    let (mut names, mut states) = (Vec::new(), Vec::new());
    let mut votes: FxHashMap<(usize, usize), i64> = FxHashMap::default();
    let mut places: [FxHashMap<StateId, usize>; 2] = Default::default();
    for (own, key) in
        align(written.steps.len(), trace.steps.len(), fits).into_iter().filter_map(|(own, key)| own.zip(key))
    {
        let mut pairs = Vec::new();
        for (_, field) in written.steps[own].fields.iter().filter(|_| fits(own, key)) {
            match (field, trace.steps[key].action) {
                (Field::States(own), _) => {
                    pairs.extend(own.iter().copied().zip(trace.steps[key].states.iter().flatten().copied()))
                }
                (
                    Field::Action(WrittenAction::Shift(Some(name)) | WrittenAction::Bare(name)),
                    Some(Action::Shift(target)),
                ) => pairs.push((*name, target)),
                (Field::Goto(name), _) => pairs.extend(trace.after(key).map(|state| (*name, state))),
                _ => {}
            }
        }
        // Both sides are numbered by first use, so that the names themselves never break a tie.
        let mut number = |side: usize, seen: &mut Vec<StateId>, state: StateId| {
            *places[side].entry(state).or_insert_with(|| {
                seen.push(state);
                seen.len() - 1
            })
        };
        pairs.into_iter().for_each(|(name, state)| {
            *votes.entry((number(0, &mut names, name), number(1, &mut states, state))).or_default() += 1
        });
    }
    let is_unanimous = votes.len() == names.len() && votes.len() == states.len();
    let chosen = if is_unanimous {
        votes.keys().copied().collect()
    } else {
        assign(names.len(), states.len(), |name, state| votes.get(&(name, state)).copied().unwrap_or(0))
    };
    let pairs = chosen.into_iter().map(|(name, state)| (names[name], states[state]));
    Pairing::from_pairs(written.names.len(), trace.key.state_count(), pairs)
}

/// Whether a trace plainly uses the names of the student's flawless table, but for one state. That is
/// a wrong state and not a naming of its own. Fewer names in common could be chance.
pub(super) fn differs_in_one_state(naming: &Pairing, own: &OwnTable) -> bool {
    const FEWEST_IN_COMMON: usize = 4;
    let states = (0..own.table.rows.len()).map(StateId::new);
    let named = states.filter_map(|state| Some(naming.own_of(state)? == own.pairing.own_of(state)?));
    let (same, other): (Vec<bool>, Vec<bool>) = named.partition(|&is_same| is_same);
    own.blame.near(None, None).is_none() && same.len() >= FEWEST_IN_COMMON && other.len() == 1
}
