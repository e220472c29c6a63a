//! `manual`: prose, a proof or a program, which a person marks.

use super::{Setting, Task};
use crate::document::Node;
use crate::marking::{Key, Marker, Marks};
use crate::notation::Unreadable;
use crate::notation::layout::Shape;

pub(super) const KIND: &str = "manual";

#[derive(Debug)]
struct Manual;

pub(super) fn load(_: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(Manual))
}

impl Task for Manual {
    fn shape(&self) -> Shape {
        Shape::Forms
    }

    fn prompt(&self, _: &Key) -> String {
        String::new()
    }

    fn example(&self) -> String {
        "|\n  Your answer, in your own words.".to_owned()
    }

    fn solution(&self, _: &Key) -> Node {
        Node::default()
    }

    fn mark(&self, _: &mut Marker<'_>, _: &Node) -> Result<Marks, Unreadable> {
        Ok(Marks::pending())
    }
}
