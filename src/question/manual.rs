//! `manual`: prose, a proof or a program, which a person marks.

use super::{Setting, Task};
use crate::document::Node;
use crate::marking::{Key, Marker, Marks};
use crate::notation::{Answer, Shape, Wanted};

pub(super) const KIND: &str = "manual";

#[derive(Debug)]
struct Manual {
    /// The model answer, or else null.
    expected: Node,
}

pub(super) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    if setting.node.get("prompt").is_none() {
        return setting.refuse(
            setting.node.place,
            "a `manual` question has no `prompt`",
            "add `prompt:` and the question",
        );
    }
    Some(Box::new(Manual { expected: setting.node.get("expected").cloned().unwrap_or_default() }))
}

impl Task for Manual {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Manual)
    }

    fn prompt(&self, _: &Key) -> String {
        String::new()
    }

    fn example(&self) -> String {
        "|\n  Your answer, in your own words.".to_owned()
    }

    fn solution(&self, _: &Key) -> Node {
        self.expected.clone()
    }

    fn has_solution(&self) -> bool {
        !self.expected.is_null()
    }

    fn mark(&self, _: &mut Marker<'_>, _: Answer) -> Option<Marks> {
        Some(Marks::pending())
    }
}
