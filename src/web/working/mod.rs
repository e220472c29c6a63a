//! How a key comes about, in words: what a lecturer says while writing the answer on the board.
//!
//! The worked solution shows all of it, and a hint shows one passage.

mod items;
mod passage;
mod sets;
mod tables;

pub(super) use items::{goto, start_state};
pub(super) use passage::Passage;
pub(super) use tables::{Targets, lr_row};

use crate::lr::{Method, StateId};
use crate::marking::MethodKey;
use crate::notation::print;
use crate::question::Question;

/// The working of a larger exercise would run to many thousands of lines, which nobody reads.
const MOST_RULES: usize = 60;
pub(super) const MOST_STATES: usize = 100;

/// The working behind a question's key. It is empty for a kind that has none, and for a large grammar.
/// For a question that is `of` another, it shows the model grammar unless the question is a student's own.
pub(super) fn working(question: &Question) -> Vec<Passage> {
    let grammar = question.key.grammar();
    if grammar.rules().len() > MOST_RULES {
        return Vec::new();
    }
    let key = method_key(question).filter(|key| key.state_count() <= MOST_STATES);
    // The question's own labels leave out those of a model grammar.
    let asked = || question.task.labels(&question.key);
    match (question.kind, key) {
        ("closure" | "goto", _) => Vec::from_iter(item_set(question)),
        ("nullable", _) => sets::nullable(grammar),
        ("first", _) => sets::first(grammar, &asked()),
        ("follow", _) => sets::follow(grammar, &asked()),
        ("automaton", Some(key)) => items::automaton(key),
        ("table", Some(key)) => {
            let rows = question.task.rows(&question.key);
            let is_asked = |&state: &StateId| rows.is_empty() || rows.contains(&print::state_number(state));
            key.automaton
                .states()
                .filter(is_asked)
                .map(|state| lr_row(key, state, Targets::Numbered))
                .collect()
        }
        ("table", None) if question.is_ll1() => tables::ll1(grammar),
        _ => Vec::new(),
    }
}

/// The working of a `closure` or a `goto`.
fn item_set(question: &Question) -> Option<Passage> {
    let (grammar, given) = (question.key.grammar(), question.given_items()?);
    let method = question.method.unwrap_or(Method::Lr0);
    let Some(symbol) = question.wanted().symbol else {
        return Some(Passage {
            title: "The closure".to_owned(),
            lines: items::closure(grammar, method, given),
        });
    };
    let (mut lines, moved) = (vec![items::moving(grammar, given, symbol)], given.advanced(grammar, symbol));
    if !moved.is_empty() {
        lines.extend(items::closure(grammar, method, &moved));
    }
    Some(Passage { title: format!("The goto on `{}`", grammar.name(symbol)), lines })
}

/// The automaton and table of a question's LR method.
pub(super) fn method_key(question: &Question) -> Option<&MethodKey> {
    question.key.method(question.method?).ok().map(|key| &**key)
}
