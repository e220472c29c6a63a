//! `nullable`: the nonterminals that derive the empty string.

use super::{Setting, Task};
use crate::document::Node;
use crate::ll;
use crate::marking::{Key, Marker, Marks, mark_nullable};
use crate::notation::{Answer, Shape, Wanted, print};

#[derive(Debug)]
struct Nullable;

pub(super) fn load(_: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(Nullable))
}

impl Task for Nullable {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Nullable)
    }

    fn prompt(&self, _: &Key) -> String {
        "List the nullable nonterminals. If there is none, answer `none`.".to_owned()
    }

    fn example(&self) -> String {
        "- X\n- Y".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        let grammar = key.grammar();
        let nullable = ll::rows(grammar).filter(|each| grammar.firsts()[each.index()].nullable);
        Node::list(nullable.map(|each| Node::text(print::symbol(grammar, each))))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Symbols(symbols) = answer else { return None };
        Some(mark_nullable(marker, &symbols))
    }
}
