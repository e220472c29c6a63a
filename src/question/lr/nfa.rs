//! `nfa`: the nondeterministic LR(0) machine, whose states are single items.

use std::collections::BTreeSet;

use crate::document::Node;
use crate::grammar::{Grammar, Item, Symbol};
use crate::marking::{Code, Fact, Key, Marker, Marks, Misconception, Mistake, Reason, Work};
use crate::notation::{Answer, Shape, Wanted, WrittenEdge, print};
use crate::question::shown::edge_text;
use crate::question::{Setting, Task};

/// A label of `None` is ε.
type Edge = (Item, Option<Symbol>, Item);

#[derive(Debug)]
struct Nfa(Vec<Edge>);

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    let mut edges = Vec::new();
    for (item, symbol) in grammar.items().filter_map(|item| Some((item, grammar.after_dot(item)?))) {
        edges.push((item, Some(symbol), item.advanced()));
        let called = symbol.nonterminal().map_or(&[][..], |head| grammar.rules_of(head));
        edges.extend(called.iter().map(|&rule| (item, None, grammar.item(rule, 0))));
    }
    Some(Box::new(Nfa(edges)))
}

fn parts(grammar: &Grammar, &(from, label, to): &Edge) -> [String; 3] {
    [
        print::core(grammar, from),
        label.map_or(print::EPSILON.into(), |symbol| print::symbol(grammar, symbol).into_owned()),
        print::core(grammar, to),
    ]
}

fn text(grammar: &Grammar, edge: &Edge) -> String {
    let [from, label, to] = parts(grammar, edge);
    edge_text(&from, &label, &to)
}

/// How many of its three parts agree with `edge`.
fn likeness(written: &WrittenEdge, edge: &Edge) -> usize {
    let agreements = [written.from == Some(edge.0), written.label == edge.1, written.to == Some(edge.2)];
    agreements.into_iter().filter(|&agrees| agrees).count()
}

impl Task for Nfa {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Edges)
    }

    fn prompt(&self, _: &Key) -> String {
        "Give every edge of the nondeterministic LR(0) machine, whose states are the items. Include the ε-edges.".to_owned()
    }

    fn example(&self) -> String {
        "- [\"X -> p . Y\", \"Y\", \"X -> p Y .\"]\n- [\"X -> p . Y\", \"ε\", \"Y -> . q\"]".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        Node::list(self.0.iter().map(|edge| Node::list(parts(key.grammar(), edge).map(Node::text))))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Edges(edges) = answer else { return None };
        let grammar = marker.key.grammar();
        let mut marks = Marks::of(self.0.len());
        let (mut written, mut unreadable) = (Vec::new(), Vec::new());
        for edge in edges {
            edge.map_or_else(|fault| unreadable.push(fault), |edge| written.push(edge));
        }
        written.sort();
        written.dedup_by(|a, b| {
            (a.from, a.label, a.to) == (b.from, b.label, b.to) && a.from.and(a.to).is_some()
        });
        let drawn: BTreeSet<Edge> =
            written.iter().filter_map(|edge| Some((edge.from?, edge.label, edge.to?))).collect();
        let in_key: BTreeSet<&Edge> = self.0.iter().collect();
        written.retain(|edge| {
            edge.from.zip(edge.to).is_none_or(|(from, to)| !in_key.contains(&(from, edge.label, to)))
        });

        let reason =
            |label: Option<Symbol>| if label.is_some() { Reason::NfaMoves } else { Reason::NfaEpsilon };
        let mut facts = Vec::new();
        for edge in &self.0 {
            let expected = text(grammar, edge);
            if drawn.contains(edge) {
                facts.push(Fact::right(expected));
                continue;
            }
            let mut mistake = match written.iter().position(|other| likeness(other, edge) == 2) {
                Some(at) => {
                    Mistake::new(Code::WrongEdge, written.remove(at).text, expected).because(reason(edge.1))
                }
                None => match unreadable.pop() {
                    Some(fault) => Mistake::unreadable(&fault, "?", expected),
                    None => Mistake::new(Code::MissingEdge, "", expected).because(reason(edge.1)),
                },
            };
            let unlisted = marker
                .earlier
                .unlisted
                .iter()
                .filter(|(item, _)| mistake.code == Code::MissingEdge && [edge.0, edge.2].contains(item));
            mistake.causes = unlisted.map(|&(_, cause)| cause).collect();
            facts.push(marks.add_fact(Mistake { item: Some(print::core(grammar, edge.0)), ..mistake }));
        }
        for edge in written {
            let mut mistake = Mistake::new(Code::ExtraEdge, edge.text, "").because(reason(edge.label));
            if edge.label.is_none()
                && edge.from == edge.to
                && edge.from.is_some_and(|item| grammar.rule(grammar.rule_of(item)).body.is_empty())
            {
                marks.diagnose(Misconception::EpsilonAsSymbol);
                mistake.reasons = vec![Reason::EpsilonIsNoSymbol];
            }
            facts.push(marks.add_fact(mistake));
        }
        facts.extend(unreadable.iter().map(|fault| marks.add_fact(Mistake::unreadable(fault, "?", ""))));
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}
