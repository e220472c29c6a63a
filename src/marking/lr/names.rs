//! What feedback calls the key's states. One state has one name throughout a report.

use rustc_hash::FxHashSet;

use super::reasons::kernel_text;
use crate::lr::StateId;
use crate::marking::earlier::{Earlier, OwnTable};
use crate::marking::key::MethodKey;
use crate::marking::marks::{Code, Marks, NewState};
use crate::marking::matching::Pairing;
use crate::notation::StateNames;

/// A note explains this many names of states that the student lacks.
const MOST_NEW_STATES: usize = 6;

/// The student's name for each state of the key. A state that this answer lacks keeps the name that it has in an
/// earlier one. Otherwise it gets a number that the student has not used, the key's own if that is free.
pub(super) fn key_names(
    earlier: &Earlier,
    key: &MethodKey,
    pairing: &Pairing,
    names: &StateNames,
) -> Vec<String> {
    let written = |state: StateId| pairing.own_of(state).map(|own| names.name(own).to_owned());
    let mut all: Vec<Option<String>> = key.automaton.states().map(written).collect();
    if all.iter().all(Option::is_some) {
        return all.into_iter().flatten().collect();
    }
    let first = if names.len() == 0 { "" } else { names.name(StateId::START) };
    let prefix = split_number(first).map_or("", |(prefix, _)| prefix);
    let in_own_style =
        |name: &str| split_number(name).map_or(name.to_owned(), |(_, number)| format!("{prefix}{number}"));
    let mut given = FxHashSet::default();
    let mut is_free = |name: &String| names.find(name).is_none() && given.insert(name.clone());
    let unused =
        |number: usize| Some(format!("{prefix}{number}")).filter(|name| !earlier.uses_name(key.method, name));
    for (state, name) in key.automaton.states().zip(&mut all).filter(|(_, name)| name.is_none()) {
        *name = earlier.names_of(key.method, state).map(in_own_style).find(&mut is_free);
    }
    for (number, name) in all.iter_mut().enumerate().filter(|(_, name)| name.is_none()) {
        *name = unused(number).filter(&mut is_free);
    }
    let mut fresh = (key.state_count()..).filter_map(unused).filter(is_free);
    all.into_iter().map(|name| name.or_else(|| fresh.next()).unwrap_or_default()).collect()
}

/// Each name with the key's state of that number.
pub(super) fn by_key_numbers(key: &MethodKey, names: &StateNames) -> Pairing {
    let named = |state: StateId| Some((names.find(&state.index().to_string())?, state));
    Pairing::from_pairs(names.len(), key.state_count(), key.automaton.states().filter_map(named))
}

/// Whether each of the table's rows has the number of its state in the key.
pub(super) fn uses_key_numbers(key: &MethodKey, own: &OwnTable) -> bool {
    let has_number = |state: StateId| {
        own.pairing.own_of(state).is_none_or(|row| own.names.number(row) == Some(state.index() as u64))
    };
    key.automaton.states().all(has_number)
}

/// `I4` as `I` and `4`.
fn split_number(name: &str) -> Option<(&str, &str)> {
    let (prefix, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (!digits.is_empty() && prefix.chars().all(char::is_alphabetic)).then_some((prefix, digits))
}

/// The states that the student lacks and that some mistake names all the same.
pub(super) fn new_states(
    key: &MethodKey,
    pairing: &Pairing,
    names: &[String],
    marks: &Marks,
) -> Vec<NewState> {
    let mut lacking = key.automaton.states().filter(|&state| pairing.own_of(state).is_none()).peekable();
    if lacking.peek().is_none() {
        return Vec::new();
    }
    let told = marks
        .mistakes
        .iter()
        .filter(|each| !each.is_undone && each.code != Code::MissingState && each.item.is_none());
    let words = told.flat_map(|mistake| mistake.expected.split([' ', '/']));
    let named: FxHashSet<&str> =
        words.flat_map(|word| [word, word.strip_prefix('s').unwrap_or(word)]).collect();
    let new_state =
        |state: StateId| NewState { name: names[state.index()].clone(), kernel: kernel_text(key, state) };
    lacking
        .filter(|state| named.contains(&*names[state.index()]))
        .take(MOST_NEW_STATES)
        .map(new_state)
        .collect()
}
