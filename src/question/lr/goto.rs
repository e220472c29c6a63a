//! `goto`: GOTO of some items, as they stand, on a symbol.

use super::item_sets::{item_example, item_list, item_phrase};
use crate::document::Node;
use crate::grammar::Symbol;
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, Marker, Marks, Origin, mark_item_answer};
use crate::notation::Unreadable;
use crate::notation::layout::Shape;
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Goto {
    method: Method,
    from: ItemSet,
    symbol: Symbol,
    key: ItemSet,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let (grammar, method) = (setting.key.grammar(), setting.method());
    let (from, symbol) = setting.items(method).zip(setting.symbol("symbol"))?;
    let method = method?;
    Some(Box::new(Goto {
        method,
        key: from.advanced(grammar, symbol).closure(grammar, method),
        from,
        symbol,
    }))
}

impl Task for Goto {
    fn shape(&self) -> Shape {
        Shape::Items
    }

    fn prompt(&self, key: &Key) -> String {
        let grammar = key.grammar();
        format!(
            "Compute GOTO(I, `{}`) for I = `{}`.",
            grammar.name(self.symbol),
            item_phrase(grammar, &self.from)
        )
    }

    fn example(&self) -> String {
        item_example(self.method.has_lookaheads())
    }

    fn solution(&self, key: &Key) -> Node {
        item_list(key.grammar(), &self.key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable> {
        let origin = Origin::Goto { from: &self.from, symbol: self.symbol, state: None };
        Ok(mark_item_answer(marker, self.method, answer, &self.key, origin, None))
    }
}
