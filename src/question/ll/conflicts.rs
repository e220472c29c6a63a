//! `conflicts` with `ll1`: the cells of the table that hold more than one rule.

use crate::document::Node;
use crate::marking::{Key, Marker, Marks, mark_ll_conflicts};
use crate::notation::{Answer, Shape, Wanted, explain_ll1_conflict};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Conflicts {
    /// Whether one true conflict is enough.
    any: bool,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let any = setting.fields.flag("any").unwrap_or(false);
    setting.ll_table()?;
    Some(Box::new(Conflicts { any }))
}

impl Task for Conflicts {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::LlConflicts)
    }

    fn prompt(&self, _: &Key) -> String {
        let which = if self.any { "Name one cell" } else { "List every cell" };
        format!(
            "{which} of the LL(1) table that has a conflict, by its nonterminal and its lookahead symbol. If there is none, answer `none`."
        )
    }

    fn example(&self) -> String {
        "- {nonterminal: X, symbol: \"p\"}".to_owned()
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        ["nonterminal", "symbol"].map(str::to_owned).into()
    }

    fn solution(&self, key: &Key) -> Node {
        let grammar = key.grammar();
        Node::list(key.ll_table().conflicts().map(|conflict| {
            let names = [grammar.name(conflict.nonterminal), grammar.name(conflict.lookahead)];
            Node::map(self.labels(key).into_iter().zip(names.map(Node::text)))
        }))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        shown::explanations(
            key.ll_table().conflicts().map(|conflict| explain_ll1_conflict(key.grammar(), &conflict)),
        )
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::LlConflicts(cells) = answer else { return None };
        Some(mark_ll_conflicts(marker, self.any, &cells))
    }
}
