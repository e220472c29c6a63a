//! `items`: the LR(0) items of some rules.

use super::item_sets::item_example;
use crate::document::Node;
use crate::grammar::{RuleId, TerminalSet};
use crate::lr::{ItemSet, Method};
use crate::marking::{Cause, Code, Key, Marker, Marks, Origin, mark_item_set};
use crate::notation::{Answer, Shape, Wanted, leaves, print};
use crate::question::{Setting, Task};

#[derive(Clone, Copy, Debug)]
enum Only {
    Kernel,
    Reduce,
    Accept,
}

#[derive(Debug)]
struct Items {
    rules: Option<Vec<RuleId>>,
    only: Option<Only>,
    key: ItemSet,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    let only = setting
        .fields
        .choice("only", &[("kernel", Only::Kernel), ("reduce", Only::Reduce), ("accept", Only::Accept)]);
    let numbers = setting.fields.optional("rules").map(leaves);
    let mut rule = |(place, number): &(_, std::borrow::Cow<'_, str>)| {
        let fix = format!("use the numbers of: {}", print::numbered_rules(grammar, true).join("; "));
        number
            .trim()
            .parse()
            .ok()
            .and_then(|number| grammar.rule_numbered(number))
            .or_else(|| setting.refuse(*place, format!("there is no rule `{number}`"), fix))
    };
    let rules = match numbers {
        Some(numbers) => Some(
            numbers.iter().map(&mut rule).collect::<Vec<_>>().into_iter().collect::<Option<Vec<RuleId>>>()?,
        ),
        None => None,
    };
    let is_asked = |&item: &_| {
        let (rule, is_complete) = (grammar.rule_of(item), grammar.after_dot(item).is_none());
        let is_wanted = match only {
            None => true,
            Some(Only::Kernel) => grammar.is_kernel(item),
            Some(Only::Reduce) => is_complete && !grammar.accepts_by(rule),
            Some(Only::Accept) => is_complete && grammar.head_of(item) == grammar.start(),
        };
        is_wanted && rules.as_ref().is_none_or(|rules| rules.contains(&rule))
    };
    let key = grammar.items().filter(is_asked).map(|item| (item, TerminalSet::default())).collect();
    Some(Box::new(Items { rules, only, key }))
}

impl Task for Items {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Items)
    }

    fn prompt(&self, key: &Key) -> String {
        let which = match self.only {
            None => "all the LR(0) items",
            Some(Only::Kernel) => "the LR(0) kernel items",
            Some(Only::Reduce) => "the LR(0) reduce items (complete items that do not accept)",
            Some(Only::Accept) => "the LR(0) accept items",
        };
        let grammar = key.grammar();
        let of = match &self.rules {
            Some(rules) => rules
                .iter()
                .map(|&rule| format!("`{}`", print::rule(grammar, rule)))
                .collect::<Vec<_>>()
                .join(", "),
            None if grammar.start() == grammar.written_start() => "the grammar".to_owned(),
            None => "the augmented grammar".to_owned(),
        };
        format!("List {which} of {of}.")
    }

    fn example(&self) -> String {
        item_example(false)
    }

    fn solution(&self, key: &Key) -> Node {
        Node::list(self.key.cores().map(|item| Node::text(print::core(key.grammar(), item))))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Items(written) = answer else { return None };
        let marks = mark_item_set(marker, Method::Lr0, &written, &self.key, Origin::Listing, None);
        for item in
            self.key.cores().filter(|&item| written.items.get(item).is_none() && !written.items.is_empty())
        {
            let text = print::core(marker.key.grammar(), item);
            let mistake = marks
                .mistakes
                .iter()
                .position(|mistake| mistake.code == Code::MissingItem && mistake.expected == text);
            marker
                .earlier
                .unlisted
                .extend(mistake.map(|mistake| (item, Cause::Earlier { question: marker.question, mistake })));
        }
        Some(marks)
    }
}
