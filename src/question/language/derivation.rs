//! `derivation`: the sentential forms from the start symbol to an input. With an ambiguous grammar any true one is right.

use super::sentence::Sentence;
use crate::document::Node;
use crate::grammar::Order;
use crate::language::form_of;
use crate::marking::language::mark_derivations;
use crate::marking::{Key, Marker, Marks};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Derivation {
    sentence: Sentence,
    /// `None` lets a step rewrite any nonterminal.
    order: Option<Order>,
}

pub(in crate::question) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let orders = [("leftmost", Some(Order::Leftmost)), ("rightmost", Some(Order::Rightmost)), ("any", None)];
    let order = setting.fields.choice("order", &orders).unwrap_or(Some(Order::Rightmost));
    Some(Box::new(Derivation { sentence: Sentence::load(setting, "derivation")?, order }))
}

impl Task for Derivation {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted {
            about: vec![form_of(&self.sentence.tokens)],
            is_leftmost: self.order.map(|order| order == Order::Leftmost),
            ..Wanted::of(Shape::Forms)
        }
    }

    fn prompt(&self, key: &Key) -> String {
        let (name, direction) = match self.order {
            Some(Order::Leftmost) => ("leftmost derivation", ""),
            Some(Order::Rightmost) => ("rightmost derivation", ", in either direction"),
            None => ("derivation", ""),
        };
        let (input, proviso) = (print::form(key.grammar(), &self.sentence.tokens), self.sentence.proviso());
        format!("Give a {name} of `{input}`, one sentential form for each step{direction}.{proviso}")
    }

    fn example(&self) -> String {
        "|\n  X\n  p Y\n  p q".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        self.sentence.solution(|tree| {
            let forms = tree.forms(self.order.unwrap_or(Order::Leftmost));
            Node::list(forms.iter().map(|form| Node::text(print::form(key.grammar(), form))))
        })
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        self.sentence.explanation(key.grammar())
    }

    fn may_reject(&self) -> bool {
        self.sentence.may_reject
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Parses(parses) = answer else { return None };
        let (grammar, input) = (marker.key.grammar(), form_of(&self.sentence.tokens));
        self.sentence
            .mark(grammar, &parses, |_| mark_derivations(grammar, &parses.derivations, &input, self.order))
    }
}
