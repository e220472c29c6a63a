//! LR(0) items as integers: a rule's items are consecutive, so moving the dot adds one.

use super::{Grammar, Rule, RuleId, Symbol, index_type};

index_type!(
    /// A rule with a dot in its body.
    Item
);

impl Item {
    /// The item with the dot one symbol further. The item must not be complete.
    pub fn advanced(self) -> Self {
        Self::new(self.index() + 1)
    }

    /// The item with the dot one symbol back. The dot must not be at the start.
    pub fn retreated(self) -> Self {
        Self::new(self.index() - 1)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Items {
    first_of_rule: Vec<Item>,
    rule: Vec<RuleId>,
    after_dot: Vec<Option<Symbol>>,
}

impl Items {
    pub fn of(rules: &[Rule]) -> Self {
        let mut items = Self::default();
        for (index, rule) in rules.iter().enumerate() {
            items.first_of_rule.push(Item::new(items.rule.len()));
            items.after_dot.extend(rule.body.iter().copied().map(Some).chain([None]));
            items.rule.resize(items.after_dot.len(), RuleId::new(index));
        }
        items
    }
}

impl Grammar {
    pub fn items(&self) -> impl ExactSizeIterator<Item = Item> + DoubleEndedIterator + use<> {
        (0..self.items.rule.len()).map(Item::new)
    }

    pub fn item(&self, rule: RuleId, dot: usize) -> Item {
        Item::new(self.items.first_of_rule[rule.index()].index() + dot)
    }

    pub fn complete_item(&self, rule: RuleId) -> Item {
        self.item(rule, self.rule(rule).body.len())
    }

    pub fn rule_of(&self, item: Item) -> RuleId {
        self.items.rule[item.index()]
    }

    pub fn head_of(&self, item: Item) -> super::Nonterminal {
        self.rule(self.rule_of(item)).head
    }

    /// How many symbols stand before the dot.
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.item(self.rule_of(item), 0).index()
    }

    /// `None` when the item is complete.
    pub fn after_dot(&self, item: Item) -> Option<Symbol> {
        self.items.after_dot[item.index()]
    }

    pub fn before_dot(&self, item: Item) -> Option<Symbol> {
        self.items.after_dot[item.index().checked_sub(1)?]
    }

    /// The symbols from the dot to the end of the body.
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.rule(self.rule_of(item)).body[self.dot(item)..]
    }

    /// Whether the item is one that no closure adds: a start item, or one whose dot has moved.
    pub fn is_kernel(&self, item: Item) -> bool {
        self.before_dot(item).is_some() || self.head_of(item) == self.start()
    }
}
