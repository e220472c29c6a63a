//! `table` with `ll1`: the predictive parser's table.

use crate::document::Node;
use crate::grammar::{Grammar, RuleId};
use crate::ll;
use crate::marking::{Key, Marker, Marks, Work, mark_ll_table};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task, shown};

#[derive(Debug)]
struct Table;

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    setting.ll_table()?;
    Some(Box::new(Table))
}

fn columns(grammar: &Grammar) -> Vec<String> {
    grammar.terminals().map(|terminal| grammar.name(terminal).to_owned()).collect()
}

/// The key's table as an answer.
fn rows(key: &Key) -> Node {
    let grammar = key.grammar();
    let cell = |rules: &[RuleId]| match rules {
        [rule] => Node::text(print::rule(grammar, *rule)),
        _ => Node::list(rules.iter().map(|&rule| Node::text(print::rule(grammar, rule)))),
    };
    let mut cells = key.ll_table().cells().peekable();
    Node::map(ll::rows(grammar).map(|row| {
        let own = std::iter::from_fn(|| cells.next_if(|&(head, ..)| head == row));
        (grammar.name(row), Node::map(own.map(|(_, column, rules)| (grammar.name(column), cell(rules)))))
    }))
}

pub(crate) fn shown_table(key: &Key) -> Work {
    shown::work(Shape::LlTable, &rows(key), &columns(key.grammar()))
}

impl Task for Table {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::LlTable)
    }

    fn prompt(&self, _: &Key) -> String {
        "Fill in the LL(1) parsing table. If a cell has a conflict, write all its rules.".to_owned()
    }

    fn example(&self) -> String {
        "X: {\"p\": \"X -> p Y\"}\nY: {\"q\": [\"Y -> q\", \"Y -> ε\"]}".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        columns(key.grammar())
    }

    fn rows(&self, key: &Key) -> Vec<String> {
        ll::rows(key.grammar()).map(|row| key.grammar().name(row).to_owned()).collect()
    }

    fn solution(&self, key: &Key) -> Node {
        rows(key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::LlTable(written) = answer else { return None };
        Some(mark_ll_table(marker, &written))
    }
}
