//! Sets of items as people write them: each core once, with all its lookaheads.

use super::Method;
use super::closure::Closer;
use crate::grammar::{Grammar, Item, Symbol, TerminalSet};

/// Sorted by item. An LR(0) item has no lookaheads.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemSet(Vec<(Item, TerminalSet)>);

impl ItemSet {
    /// The kernel of the start state.
    pub fn start(grammar: &Grammar, method: Method) -> Self {
        let lookaheads: TerminalSet =
            method.has_lookaheads().then(|| grammar.end_marker()).into_iter().collect();
        let rules = grammar.rules_of(grammar.start()).iter();
        rules.map(|&rule| (grammar.item(rule, 0), lookaheads.clone())).collect()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Item, &TerminalSet)> + Clone {
        self.0.iter().map(|(item, lookaheads)| (*item, lookaheads))
    }

    pub fn cores(&self) -> impl Iterator<Item = Item> + Clone {
        self.0.iter().map(|(item, _)| *item)
    }

    /// The item's lookaheads, if the set holds it.
    pub fn get(&self, item: Item) -> Option<&TerminalSet> {
        let found = self.0.binary_search_by_key(&item, |(item, _)| *item).ok()?;
        Some(&self.0[found].1)
    }

    pub fn filtered(&self, keep: impl Fn(Item) -> bool) -> Self {
        Self(self.0.iter().filter(|(item, _)| keep(*item)).cloned().collect())
    }

    /// Kernel items first, as textbooks print a state.
    pub fn kernel_first<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (Item, &'a TerminalSet)> {
        let part =
            move |kernel: bool| self.iter().filter(move |&(item, _)| grammar.is_kernel(item) == kernel);
        part(true).chain(part(false))
    }

    pub fn closure(&self, grammar: &Grammar, method: Method) -> Self {
        let mut closer = Closer::new(grammar, method);
        closer.close(self.iter(), method.has_lookaheads());
        let added = closer.added().flat_map(|(head, lookaheads)| {
            grammar.rules_of(head).iter().map(|&rule| (grammar.item(rule, 0), lookaheads.clone()))
        });
        self.0.iter().cloned().chain(added).collect()
    }

    /// The dot moved over `symbol` wherever it stands before it: GOTO before its closure.
    pub fn advanced(&self, grammar: &Grammar, symbol: Symbol) -> Self {
        let movers = self.iter().filter(|&(item, _)| grammar.after_dot(item) == Some(symbol));
        Self(movers.map(|(item, lookaheads)| (item.advanced(), lookaheads.clone())).collect())
    }
}

/// Items with one core are merged.
impl FromIterator<(Item, TerminalSet)> for ItemSet {
    fn from_iter<I: IntoIterator<Item = (Item, TerminalSet)>>(items: I) -> Self {
        let mut items: Vec<(Item, TerminalSet)> = items.into_iter().collect();
        items.sort_by_key(|(item, _)| *item);
        items.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1.absorb(&later.1);
            }
            later.0 == kept.0
        });
        Self(items)
    }
}
