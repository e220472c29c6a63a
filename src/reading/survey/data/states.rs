//! Automata and tables as data, in the documented arrangement or in another.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::nodes::{flat_items, members, text_of};
use crate::document::{Entry, Fault, Node};
use crate::notation::{Lexicon, StateNames, excerpt, leaves, node_text};
use crate::reading::assemble::automaton::{self, StateText};
use crate::reading::assemble::table::{self, CellText, RowText};
use crate::reading::find::{Context, Find};
use crate::reading::prose::numbered_state;
use crate::reading::words::{EDGES, ITEMS, PARTS, STATE, is_one_of};

/// A state's name, all that is said of it, and the fields of that besides its name.
type Named<'n> = (Cow<'n, str>, &'n Node, Vec<&'n Entry>);

/// A map of states, or a list in which a state is called by its `state` or `name`, or else by its index.
fn by_state<'n>(node: &'n Node, is_name: impl Fn(&str) -> bool) -> Vec<Named<'n>> {
    let fields = |state: &'n Node| state.as_map().unwrap_or_default().iter().collect::<Vec<_>>();
    let keyed = |entry: &'n Entry| (entry.key.as_str().into(), &entry.node, fields(&entry.node));
    let listed = |(index, state): (usize, &'n Node)| {
        let mut own = fields(state);
        match (own.iter().position(|field| field.node.as_text().is_some() && is_name(&field.key)), &own[..]) {
            (Some(at), _) => (text_of(&own.remove(at).node, " "), state, own),
            (None, [only]) if numbered_state(&only.key).is_some() && only.node.as_text().is_none() => {
                keyed(only)
            }
            (None, _) => (index.to_string().into(), state, own),
        }
    };
    node.as_map()
        .unwrap_or_default()
        .iter()
        .map(keyed)
        .chain(node.as_list().unwrap_or_default().iter().enumerate().map(listed))
        .collect()
}

/// ACTION and GOTO may be maps of their own, above the states or inside each.
pub(super) fn table<'n>(context: Context<'_>, node: &'n Node) -> Result<Find, Fault> {
    let lexicon = context.lexicon;
    let is_part = |entry: &Entry| {
        entry.key.len() > 3
            && entry.node.as_text().is_none()
            && members(&entry.node).next().is_some()
            && is_one_of(&entry.key, PARTS)
    };
    let has_parts = node.as_map().is_some_and(|entries| entries.iter().any(is_part));
    let parts: Vec<&Node> = if has_parts { members(node).collect() } else { vec![node] };
    let (mut rows, mut faults) = (Vec::new(), Vec::new());
    for (name, row, fields) in parts
        .into_iter()
        .flat_map(|part| by_state(part, |key| is_one_of(key, STATE) && lexicon.whole_symbol(key).is_none()))
    {
        if row.as_map().is_none() && !lexicon.is_nothing(&node_text(row, " ")) {
            let cause = format!("row {} is not a map from symbols to cells", excerpt(&name));
            faults.push(Fault::new(row.place, cause, "write it as `{a: s3, S: 1}`"));
        }
        let cells = fields.into_iter().flat_map(|field| {
            field.node.as_map().filter(|_| is_part(field)).unwrap_or(std::slice::from_ref(field))
        });
        let cell = |cell: &'n Entry| CellText {
            heading: cell.key.as_str().into(),
            text: text_of(&cell.node, "/"),
            place: cell.node.place.max(cell.place),
        };
        rows.push(RowText { name, place: row.place, cells: cells.map(cell).collect() });
    }
    table::table(context, rows, faults)
}

/// `states` may stand beside `transitions`, each of which is a source, a symbol and a target.
pub(super) fn automaton(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let lexicon = context.lexicon;
    let (mut states, mut faults): (Vec<StateText<'_>>, Vec<Fault>) = Default::default();
    for (name, state, fields) in by_state(node.get("states").unwrap_or(node), |key| is_one_of(key, STATE)) {
        let mut text = StateText { name, place: state.place, ..StateText::default() };
        text.items.extend(state.as_map().is_none().then(|| flat_items(state)).into_iter().flatten());
        for field in fields.into_iter().filter(|field| !field.node.is_null()) {
            if is_one_of(&field.key, ITEMS) {
                text.items.extend(flat_items(&field.node));
            } else if is_one_of(&field.key, EDGES)
                && field.node.as_text().is_none_or(|text| lexicon.is_nothing(text))
            {
                add_edges(&mut text, &field.node);
            } else if lexicon.named(&field.key).is_some() {
                text.edges.push((field.place, field.key.as_str().into(), text_of(&field.node, " ")));
            } else {
                let cause =
                    format!("`{}` in state {} cannot be read", excerpt(&field.key), excerpt(&text.name));
                faults.push(Fault::new(
                    field.place,
                    cause,
                    "write a state as `{items: [...], goto: {symbol: state}}`",
                ));
            }
        }
        states.push(text);
    }
    let beside = node.get("states").and(node.as_map()).unwrap_or_default();
    for list in beside.iter().filter(|entry| is_one_of(&entry.key, EDGES)) {
        add_transitions(lexicon, &mut states, &list.node, &mut faults);
    }
    automaton::automaton(context, &states, faults)
}

/// The parts of an edge, from a list or from a map with keys such as `from`, `on` and `to`.
pub(super) fn edge_parts(edge: &Node) -> Vec<&Node> {
    let rank = |entry: &&Entry| {
        usize::from(!is_one_of(&entry.key, &["from", "source"]))
            + usize::from(is_one_of(&entry.key, &["to", "target"]))
    };
    let mut entries: Vec<&Entry> = edge.as_map().unwrap_or_default().iter().collect();
    entries.sort_by_key(rank);
    entries.into_iter().map(|entry| &entry.node).chain(edge.as_list().unwrap_or_default()).collect()
}

/// From a map of symbols to targets, or from a list of pairs.
fn add_edges<'n>(state: &mut StateText<'n>, edges: &'n Node) {
    for entry in edges.as_map().unwrap_or_default() {
        state.edges.extend(
            leaves(&entry.node)
                .into_iter()
                .map(|(_, target)| (entry.place, entry.key.as_str().into(), target)),
        );
    }
    for edge in edges.as_list().unwrap_or_default() {
        match (edge.as_map(), &edge_parts(edge)[..]) {
            (Some([_]), _) => add_edges(state, edge),
            (_, [symbol, target]) => {
                state.edges.push((edge.place, text_of(symbol, " "), text_of(target, " ")))
            }
            _ => state.edges.push((edge.place, text_of(edge, " "), "?".into())),
        }
    }
}

/// From a map of sources to their edges, or from a list of triples.
fn add_transitions<'n>(
    lexicon: &Lexicon,
    states: &mut [StateText<'n>],
    list: &'n Node,
    faults: &mut Vec<Fault>,
) {
    let mut names = StateNames::default();
    let indices: FxHashMap<_, _> = states
        .iter()
        .enumerate()
        .map(|(index, state)| (names.declare(&lexicon.state_name(&state.name)), index))
        .collect();
    let source = |name: &str| indices.get(&names.find(&lexicon.state_name(name))?).copied();
    let mut refuse = |node: &Node| {
        faults.push(Fault::new(
            node.place,
            "this transition leaves no state of the automaton",
            "write it as [state, symbol, state]",
        ))
    };
    for entry in list.as_map().unwrap_or_default() {
        source(&entry.key).map_or_else(|| refuse(&entry.node), |at| add_edges(&mut states[at], &entry.node));
    }
    for edge in list.as_list().unwrap_or_default() {
        match edge_parts(edge)[..] {
            [from, symbol, to] if let Some(at) = source(&text_of(from, " ")) => {
                states[at].edges.push((edge.place, text_of(symbol, " "), text_of(to, " ")))
            }
            _ => refuse(edge),
        }
    }
}
