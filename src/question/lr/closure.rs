//! `closure`: CLOSURE of some items.

use super::item_sets::{item_example, item_list, item_phrase};
use crate::document::Node;
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, Marker, Marks, Origin, mark_item_set};
use crate::notation::{Answer, Shape, Wanted};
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
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { method: Some(self.method), given: self.given.cores().collect(), ..Wanted::of(Shape::Items) }
    }

    fn prompt(&self, key: &Key) -> String {
        format!("Compute CLOSURE(I) for I = `{}`.", item_phrase(key.grammar(), &self.given))
    }

    fn example(&self) -> String {
        item_example(self.method.has_lookaheads())
    }

    fn given_items(&self) -> Option<&ItemSet> {
        Some(&self.given)
    }

    fn solution(&self, key: &Key) -> Node {
        item_list(key.grammar(), &self.key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Items(written) = answer else { return None };
        Some(mark_item_set(marker, self.method, &written, &self.key, Origin::Closure(&self.given), None))
    }
}
