//! Automata: named sets of items, and edges between them.

use std::borrow::Cow;

use crate::document::{Fault, Place};
use crate::lr::{Action, StateId};
use crate::notation::{
    Answer, Lexicon, StateNames, Stray, Unreadable, WrittenAutomaton, WrittenItem, WrittenState, excerpt,
    find_arrow,
};
use crate::reading::find::{Context, Find};
use crate::reading::prose::numbered_state;
use crate::reading::words::{SAME, mentions, word_starts};

#[derive(Debug, Default)]
pub(crate) struct StateText<'t> {
    pub name: Cow<'t, str>,
    pub place: Place,
    /// Each may hold several items.
    pub items: Vec<(Place, Cow<'t, str>)>,
    /// Each edge's label and target.
    pub edges: Vec<(Place, Cow<'t, str>, Cow<'t, str>)>,
}

/// The state in `same as I6`, which stands for the items that closure added there.
pub(crate) fn same_as(text: &str) -> Option<&str> {
    let is_reference = text.len() < 120 && find_arrow(text).is_none() && mentions(text, SAME);
    is_reference.then(|| word_starts(text).find_map(numbered_state))?.map(|(name, _)| name)
}

/// A state that is defined twice has what both definitions say.
pub(crate) fn automaton(
    context: Context<'_>,
    texts: &[StateText<'_>],
    mut faults: Vec<Fault>,
) -> Result<Find, Fault> {
    let (lexicon, form) = (context.lexicon, context.wanted.form());
    let place = texts.first().map(|text| text.place).unwrap_or_default();
    context.check_states(texts.len(), place)?;
    let mut names = StateNames::default();
    let declared: Vec<StateId> =
        texts.iter().map(|text| names.declare(&lexicon.state_name(&text.name))).collect();
    let mut items = vec![Vec::new(); names.len()];
    let mut edges = vec![Vec::new(); names.len()];
    let mut strays = vec![Vec::new(); names.len()];
    let mut references = Vec::new();
    for (text, state) in texts.iter().zip(declared.iter().map(|state| state.index())) {
        for (place, text) in &text.items {
            let read = lexicon.items(text, form);
            let reference =
                read.iter().any(Result::is_err).then(|| names.find(same_as(&lexicon.fold(text))?)).flatten();
            if let Some(other) = reference {
                references.push((state, other.index()));
                continue;
            }
            faults.extend(read.iter().filter_map(|item| Some(item.as_ref().err()?.clone().at(*place))));
            items[state].extend(read);
        }
        for (place, label, target) in text.edges.iter().filter(|(.., target)| !lexicon.is_nothing(target)) {
            match lexicon.symbol(label) {
                Ok(symbol) => {
                    edges[state].push((symbol, Action::Shift(names.refer(&lexicon.state_name(target)))))
                }
                Err(unreadable) => {
                    strays[state].push(stray(lexicon, label, target, unreadable, *place, &mut faults))
                }
            }
        }
    }
    references.sort_unstable();
    references.dedup();
    let grammar = lexicon.grammar();
    let is_added = |item: &&Result<WrittenItem, _>| matches!(item, Ok(WrittenItem::Known(item, _)) if !grammar.is_kernel(*item));
    for (state, other) in references {
        let added: Vec<_> =
            items[other].iter().filter(is_added).take(context.limits.answer_states).cloned().collect();
        items[state].extend(added);
    }
    context.check_states(names.len(), place)?;
    let state = |((items, edges), strays): ((Vec<_>, Vec<_>), _)| WrittenState {
        set: lexicon.set_of(items, form),
        edges: edges.into_iter().collect(),
        strays,
    };
    let mut states: Vec<WrittenState> = items.into_iter().zip(edges).zip(strays).map(state).collect();
    states.resize_with(names.len(), WrittenState::default);
    Ok(Find::new(Answer::Automaton(WrittenAutomaton { names, states }), faults))
}

/// An edge or a cell under a label that is no symbol. The label ε is wrong but clear, so it is no fault.
pub(super) fn stray(
    lexicon: &Lexicon,
    label: &str,
    text: &str,
    unreadable: Unreadable,
    place: Place,
    faults: &mut Vec<Fault>,
) -> Stray {
    let unreadable = Some(unreadable).filter(|_| !lexicon.is_empty_string(label));
    faults.extend(unreadable.clone().map(|unreadable| unreadable.at(place)));
    Stray { label: excerpt(label).into_owned(), text: excerpt(text).into_owned(), unreadable }
}
