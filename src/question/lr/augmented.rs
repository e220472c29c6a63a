//! `augmented`: the grammar with its start rule.

use crate::document::Node;
use crate::lr::ItemSet;
use crate::marking::{Code, Fact, Key, Marker, Marks, Mistake, Reason, Work};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Augmented;

pub(crate) fn load(_: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(Augmented))
}

impl Task for Augmented {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Rules)
    }

    fn prompt(&self, _: &Key) -> String {
        "Write out the augmented grammar.".to_owned()
    }

    fn example(&self) -> String {
        "|\n  X -> p Y\n  Y -> q".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        Node::list(key.grammar().rules().map(|rule| Node::text(print::rule(key.grammar(), rule))))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Items(written) = answer else { return None };
        let grammar = marker.key.grammar();
        let mut marks = Marks::of(grammar.rules().len());
        let has = |items: &ItemSet, rule| items.get(grammar.item(rule, 0)).is_some();
        let (mut foreign, mut unreadable) = (written.foreign, written.unreadable.iter());
        let mut facts = Vec::new();
        for rule in grammar.rules() {
            let expected = print::rule(grammar, rule);
            if has(&written.items, rule) {
                facts.push(Fact::right(expected));
                continue;
            }
            let reason = match grammar.rule(rule).written {
                None => {
                    Reason::StartRuleComesFirst { start: grammar.name(grammar.written_start()).to_owned() }
                }
                Some(_) => Reason::RulesStay,
            };
            // A rule that the grammar lacks is this one miscopied: one with the same head, if there is one.
            let miscopied =
                foreign.iter().position(|(head, _)| *head == Some(grammar.rule(rule).head)).or_else(|| {
                    let is_lacking = |head| {
                        grammar
                            .rules_of(head)
                            .iter()
                            .any(|&later| later > rule && !has(&written.items, later))
                    };
                    foreign.iter().position(|(head, _)| !head.is_some_and(is_lacking))
                });
            let mistake = match (miscopied, miscopied.map_or_else(|| unreadable.next(), |_| None)) {
                (Some(at), _) => {
                    Mistake::new(Code::WrongRule, foreign.remove(at).1, expected).because(reason)
                }
                (_, Some(unreadable)) => Mistake::unreadable(unreadable, "?", expected),
                _ => Mistake::new(Code::MissingRule, "", expected).because(reason),
            };
            facts.push(marks.add_fact(mistake));
        }
        let extra = foreign
            .into_iter()
            .map(|(_, text)| Mistake::new(Code::ExtraRule, text, "").because(Reason::RulesStay));
        facts.extend(
            extra
                .chain(unreadable.map(|unreadable| Mistake::unreadable(unreadable, "?", "")))
                .map(|mistake| marks.add_fact(mistake)),
        );
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}
