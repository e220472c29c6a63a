//! Item sets, automata and tables as a student wrote them, right or wrong.

use rustc_hash::FxHashSet;

use super::{
    Form, Lexicon, StateNames, Unreadable, Verb, WrittenAction, WrittenActions, WrittenItem, excerpt,
    node_text,
};
use crate::document::{Entry, Fault, Node, Place, Value};
use crate::grammar::{Item, Lr0Accept, Nonterminal, Symbol, TerminalSet};
use crate::lr::{Action, ItemSet, Row, StateId};

/// A set of items. What is no item of the grammar is kept beside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenSet {
    pub items: ItemSet,
    /// The items that were given ε as a lookahead.
    pub epsilon_lookahead: Vec<Item>,
    pub foreign: Vec<(Option<Nonterminal>, String)>,
    pub unreadable: Vec<Unreadable>,
}

/// An edge or a cell under a label that is no symbol.
#[derive(Clone, Debug)]
pub(crate) struct Stray {
    pub label: String,
    pub text: String,
    /// `None` when the label is ε, which is wrong but clear.
    pub unreadable: Option<Unreadable>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenState {
    pub set: WrittenSet,
    pub edges: Row,
    pub strays: Vec<Stray>,
}

/// A state that an edge names but nothing defines is there, and empty.
#[derive(Clone, Debug)]
pub(crate) struct WrittenAutomaton {
    pub names: StateNames,
    pub states: Vec<WrittenState>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenCell {
    pub symbol: Symbol,
    pub text: String,
    pub actions: Result<WrittenActions, Box<Unreadable>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenRow {
    /// The cells that are not errors. A column may come twice.
    pub cells: Vec<WrittenCell>,
    pub strays: Vec<Stray>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenTable {
    pub names: StateNames,
    pub rows: Vec<WrittenRow>,
    /// The columns from left to right, as far as the fullest row shows them.
    pub columns: Vec<Symbol>,
    /// Whether one column stands for all the terminals.
    pub has_reduce_column: bool,
}

/// Each text in `node`, with its place.
pub(crate) fn leaves(node: &Node) -> Vec<(Place, std::borrow::Cow<'_, str>)> {
    match &node.value {
        Value::Text(text) => vec![(node.place, text.into())],
        Value::List(nodes) => nodes.iter().flat_map(leaves).collect(),
        Value::Null => Vec::new(),
        _ => vec![(node.place, node_text(node, " ").into())],
    }
}

impl Lexicon {
    /// LR(0) items lose any lookaheads. A start rule that ends in the marker needs none.
    pub fn set_of(
        &self,
        written: impl IntoIterator<Item = Result<WrittenItem, Unreadable>>,
        form: Form,
    ) -> WrittenSet {
        let grammar = self.grammar();
        let mut set = WrittenSet::default();
        let mut items = Vec::new();
        for item in written {
            match item {
                Ok(WrittenItem::Known(item, _)) if form != Form::ItemWithLookaheads => {
                    items.push((item, TerminalSet::default()))
                }
                Ok(WrittenItem::Known(item, _)) if grammar.ends_in_marker(grammar.rule_of(item)) => {
                    items.push((item, TerminalSet::of(grammar.end_marker())));
                }
                Ok(WrittenItem::Known(item, lookaheads)) => {
                    set.epsilon_lookahead.extend(lookaheads.epsilon.then_some(item));
                    items.push((item, lookaheads.terminals));
                }
                Ok(WrittenItem::Foreign { head, text }) => set.foreign.push((head, text)),
                Err(unreadable) => set.unreadable.push(unreadable),
            }
        }
        set.foreign.sort();
        set.foreign.dedup();
        WrittenSet { items: items.into_iter().collect(), ..set }
    }

    pub fn item_set(&self, node: &Node, form: Form, faults: &mut Vec<Fault>) -> WrittenSet {
        let mut written = Vec::new();
        for (place, text) in leaves(node) {
            for item in self.items(&text, form) {
                faults.extend(item.as_ref().err().map(|unreadable| unreadable.clone().at(place)));
                written.push(item);
            }
        }
        self.set_of(written, form)
    }

    /// A state's name without markup: `$I_{3}$` is `I_{3}` or `I3`.
    fn state_name(&self, text: &str) -> String {
        let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if is_plain { text.to_owned() } else { self.fold(&crate::document::plain(text)).trim().to_owned() }
    }

    fn declare_all(&self, entries: &[Entry]) -> (StateNames, Vec<StateId>) {
        let mut names = StateNames::default();
        let declared = entries.iter().map(|entry| names.declare(&self.state_name(&entry.key))).collect();
        (names, declared)
    }

    fn stray(&self, entry: &Entry, text: String, unreadable: Unreadable, faults: &mut Vec<Fault>) -> Stray {
        let unreadable = Some(unreadable).filter(|_| !self.is_empty_string(&entry.key));
        faults.extend(unreadable.clone().map(|unreadable| unreadable.at(entry.place)));
        Stray { label: excerpt(&entry.key).into_owned(), text: excerpt(&text).into_owned(), unreadable }
    }

    /// A state that is defined twice has what both definitions say.
    pub fn automaton(&self, entries: &[Entry], form: Form, faults: &mut Vec<Fault>) -> WrittenAutomaton {
        let (mut names, declared) = self.declare_all(entries);
        let mut parts: Vec<(Vec<&Node>, Vec<&Entry>)> = vec![Default::default(); names.len()];
        for (entry, state) in entries.iter().zip(declared) {
            let (items, edges) = &mut parts[state.index()];
            let Some(fields) = entry.node.as_map() else {
                items.push(&entry.node);
                continue;
            };
            for field in fields {
                match (field.key.trim().to_ascii_lowercase().as_str(), &field.node.value) {
                    (_, Value::Null) => {}
                    ("items" | "kernel" | "closure", _) => items.push(&field.node),
                    ("goto" | "gotos" | "edges" | "transitions", Value::Map(entries)) => {
                        edges.extend(entries)
                    }
                    ("goto", _) if self.is_nothing(&node_text(&field.node, "")) => {}
                    _ => faults.push(Fault::new(
                        field.place,
                        format!("`{}` in state {} cannot be read", excerpt(&field.key), names.name(state)),
                        "write a state as `{items: [...], goto: {symbol: state}}`",
                    )),
                }
            }
        }
        let mut states = Vec::new();
        for (items, edges) in parts {
            let set = match items[..] {
                [only] => self.item_set(only, form, faults),
                _ => self.item_set(&Node::list(items.into_iter().cloned()), form, faults),
            };
            let (mut targets, mut strays) = (Vec::new(), Vec::new());
            for edge in edges {
                for (_, text) in leaves(&edge.node).into_iter().filter(|(_, text)| !self.is_nothing(text)) {
                    match self.symbol(&edge.key) {
                        Ok(symbol) => {
                            targets.push((symbol, Action::Shift(names.refer(&self.state_name(&text)))))
                        }
                        Err(unreadable) => {
                            strays.push(self.stray(edge, text.into_owned(), unreadable, faults))
                        }
                    }
                }
            }
            states.push(WrittenState { set, edges: targets.into_iter().collect(), strays });
        }
        states.resize_with(names.len(), WrittenState::default);
        WrittenAutomaton { names, states }
    }

    pub fn table(&self, entries: &[Entry], faults: &mut Vec<Fault>) -> WrittenTable {
        let (names, declared) = self.declare_all(entries);
        let mut table = WrittenTable {
            rows: vec![WrittenRow::default(); names.len()],
            names,
            columns: Vec::new(),
            has_reduce_column: false,
        };
        for (entry, state) in entries.iter().zip(declared) {
            let Some(cells) = entry.node.as_map() else {
                if !self.is_nothing(&node_text(&entry.node, " ")) {
                    let cause = format!("row {} is not a map from symbols to cells", table.names.name(state));
                    faults.push(Fault::new(entry.place, cause, "write it as `{a: s3, S: 1}`"));
                }
                continue;
            };
            if cells.len() > table.columns.len() {
                table.columns = cells.iter().filter_map(|cell| self.symbol(&cell.key).ok()).collect();
            }
            let earlier = table.rows[state.index()].cells.len();
            cells.iter().for_each(|cell| self.read_cell(&mut table, state, cell, faults));
            let (earlier, own) = table.rows[state.index()].cells.split_at(earlier);
            let earlier: FxHashSet<(Symbol, &str)> =
                earlier.iter().map(|cell| (cell.symbol, cell.text.as_str())).collect();
            let clashes = |cell: &WrittenCell| {
                earlier.iter().any(|&(symbol, text)| symbol == cell.symbol && text != cell.text)
            };
            faults
                .extend(own.iter().any(clashes).then(|| repeated_row(table.names.name(state), entry.place)));
        }
        table.rows.resize_with(table.names.len(), WrittenRow::default);
        table
    }

    fn read_cell(&self, table: &mut WrittenTable, state: StateId, entry: &Entry, faults: &mut Vec<Fault>) {
        let grammar = self.grammar();
        let text = node_text(&entry.node, "/");
        let symbol = self.symbol(&entry.key);
        let column = *symbol.as_ref().unwrap_or(&grammar.end_marker().into());
        let mut actions = self.actions(&text, Some(column), &mut table.names);
        if let Ok(actions) = &mut actions {
            // In the one ACTION column of an LR(0) table, `shift` leaves the state to the other columns.
            let says_nothing = |action: &WrittenAction| {
                *action == WrittenAction::Error || (symbol.is_err() && *action == WrittenAction::Shift(None))
            };
            actions.retain(|action| !says_nothing(action));
            if actions.is_empty() {
                return;
            }
        }
        let actions = actions.and_then(|actions| complete(actions, &text)).map_err(Box::new);
        let row = &mut table.rows[state.index()];
        let columns: Vec<Symbol> = match symbol {
            Ok(symbol) => vec![symbol],
            Err(_) if self.is_every_terminal(&entry.key) => grammar.terminals().map(Symbol::from).collect(),
            Err(unreadable) => return row.strays.push(self.stray(entry, text, unreadable, faults)),
        };
        if let Err(unreadable) = &actions {
            let cause = format!(
                "row {}, column `{}`: {}",
                table.names.name(state),
                excerpt(&entry.key),
                unreadable.cause
            );
            faults.push(Fault::new(entry.node.place.max(entry.place), cause, &unreadable.fix));
        }
        table.has_reduce_column |= columns.len() > 1;
        let accept_spreads = columns.len() == 1 || grammar.lr0_accept() == Lr0Accept::EveryColumn;
        for symbol in columns {
            let mut actions = actions.clone();
            if let Ok(actions) = &mut actions {
                actions
                    .retain(|action| *action != WrittenAction::Accept || accept_spreads || symbol == column);
            }
            row.cells.push(WrittenCell { symbol, text: excerpt(&text).into_owned(), actions });
        }
    }

    /// An LR(0) table may give its reductions once, in a column of their own.
    fn is_every_terminal(&self, heading: &str) -> bool {
        let heading = heading.trim().to_lowercase();
        let is_reduce =
            self.verbs.iter().any(|(verb, name)| *verb == Verb::Reduce && name.len() > 2 && *name == heading);
        is_reduce || ["action", "default", "$default", "any", "all", "*"].contains(&heading.as_str())
    }
}

/// Two rows of one name that fill the same cell may be a conflict, or a state with the wrong name.
pub(super) fn repeated_row(name: &str, place: Place) -> Fault {
    let fix = "give each state a name of its own, and write a conflict in one cell, as `s3/r2`";
    Fault::new(place, format!("two rows are named `{}`", excerpt(name)), fix)
}

/// A table's shift must name its state, and its reduction the rule.
fn complete(actions: WrittenActions, text: &str) -> Result<WrittenActions, Unreadable> {
    let is_vague = |action: &WrittenAction| {
        matches!(action, WrittenAction::Shift(None) | WrittenAction::Goto(None) | WrittenAction::Reduce(None))
    };
    if actions.iter().any(is_vague) {
        let cause = format!("`{}` does not say which state or rule", excerpt(text));
        return Err(Unreadable::new(cause, "write a shift as `s3` and a reduction as `r2`"));
    }
    Ok(actions)
}
