//! Item sets, automata and tables as a student wrote them, right or wrong.

use std::borrow::Cow;

use crate::document::{Fault, Node, plain};
use crate::grammar::{Item, Nonterminal, Symbol, TerminalSet};
use crate::lr::{ItemSet, Row};
use crate::notation::{Form, Lexicon, StateNames, Unreadable, WrittenActions, WrittenItem, leaves};

/// A set of items. What is no item of the grammar is kept beside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenSet {
    pub items: ItemSet,
    /// The items that were given ε as a lookahead.
    pub epsilon_lookahead: Vec<Item>,
    pub foreign: Vec<(Option<Nonterminal>, String)>,
    pub unreadable: Vec<Unreadable>,
    /// Whether any item was written with lookaheads, asked for or not.
    pub has_lookaheads: bool,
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
            set.has_lookaheads |=
                matches!(&item, Ok(WrittenItem::Known(_, lookaheads)) if !lookaheads.terminals.is_empty());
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
    pub fn state_name<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if is_plain { text.into() } else { self.fold(&plain(text)).trim().to_owned().into() }
    }
}
