//! `closure`: CLOSURE of some items.

use super::item_sets::{item_example, item_list, item_phrase};
use crate::document::Node;
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, Marker, Marks, Origin, mark_item_answer};
use crate::notation::Unreadable;
use crate::notation::layout::Shape;
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Closure {
    method: Method,
    given: ItemSet,
    key: ItemSet,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let method = setting.method();
    let (given, method) = (setting.items(method)?, method?);
    Some(Box::new(Closure { method, key: given.closure(setting.key.grammar(), method), given }))
}

impl Task for Closure {
    fn shape(&self) -> Shape {
        Shape::Items
    }

    fn prompt(&self, key: &Key) -> String {
        format!("Compute CLOSURE(I) for I = `{}`.", item_phrase(key.grammar(), &self.given))
    }

    fn example(&self) -> String {
        item_example(self.method.has_lookaheads())
    }

    fn solution(&self, key: &Key) -> Node {
        item_list(key.grammar(), &self.key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable> {
        Ok(mark_item_answer(marker, self.method, answer, &self.key, Origin::Closure(&self.given), None))
    }
}
