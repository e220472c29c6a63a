//! `goto`: GOTO of some items, as they stand, on a symbol.

use super::item_sets::{item_example, item_list, item_phrase};
use crate::document::Node;
use crate::grammar::Symbol;
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, Marker, Marks, Origin, mark_item_set};
use crate::notation::{Answer, Shape, Wanted};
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
    fn wanted(&self, _: &Key) -> Wanted {
        let (given, symbol) = (self.from.cores().collect(), Some(self.symbol));
        Wanted { method: Some(self.method), given, symbol, ..Wanted::of(Shape::Items) }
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

    fn given_items(&self) -> Option<&ItemSet> {
        Some(&self.from)
    }

    fn solution(&self, key: &Key) -> Node {
        item_list(key.grammar(), &self.key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Items(written) = answer else { return None };
        let origin = Origin::Goto { from: &self.from, symbol: self.symbol, state: None };
        Some(mark_item_set(marker, self.method, &written, &self.key, origin, None))
    }
}
