//! `first` and `follow`: the sets of some nonterminals.

use super::{Setting, Task};
use crate::document::Node;
use crate::grammar::{Nonterminal, Symbol};
use crate::marking::{Key, Marker, Marks, SetKind, mark_sets};
use crate::notation::{Answer, Shape, Wanted, leaves, print};

#[derive(Debug)]
struct Sets {
    kind: SetKind,
    asked: Vec<Nonterminal>,
}

pub(super) fn load(setting: &mut Setting<'_, '_>, kind: SetKind) -> Option<Box<dyn Task>> {
    let (grammar, lexicon) = (setting.key.grammar(), &setting.key.lexicon);
    let Some(node) = setting.fields.optional("symbols") else {
        // Nothing follows a start symbol whose rule ends in the marker, and books differ on what to write.
        let is_asked = |&each: &Nonterminal| {
            let ends_input =
                kind == SetKind::Follow && grammar.rules().take(1).any(|rule| grammar.ends_in_marker(rule));
            each != grammar.start() || (each == grammar.written_start() && !ends_input)
        };
        return Some(Box::new(Sets { kind, asked: grammar.nonterminals().filter(is_asked).collect() }));
    };
    let mut asked = Vec::new();
    for (place, text) in leaves(node) {
        for symbol in lexicon
            .symbols(&text)
            .map_err(|unreadable| setting.fields.faults.push(unreadable.at(place)))
            .unwrap_or_default()
        {
            match symbol {
                Symbol::Nonterminal(each) if asked.contains(&each) => {}
                Symbol::Nonterminal(each) => asked.push(each),
                Symbol::Terminal(_) => setting.fields.fault(
                    place,
                    format!("`{}` is a terminal", grammar.name(symbol)),
                    "list only nonterminals under `symbols`",
                ),
            }
        }
    }
    if leaves(node).iter().all(|(_, text)| text.trim().is_empty()) {
        return setting.refuse(
            node.place,
            "`symbols` is empty",
            "list some nonterminals, or leave it out to ask for all",
        );
    }
    Some(Box::new(Sets { kind, asked }))
}

impl Task for Sets {
    fn wanted(&self, _: &Key) -> Wanted {
        let shape = if self.kind == SetKind::First { Shape::First } else { Shape::Follow };
        Wanted { about: self.asked.iter().map(|&each| vec![each.into()]).collect(), ..Wanted::of(shape) }
    }

    fn prompt(&self, key: &Key) -> String {
        let names: Vec<String> = self.labels(key).iter().map(|name| format!("`{name}`")).collect();
        let epsilon =
            if self.kind == SetKind::First { " Include ε where the symbol is nullable." } else { "" };
        format!("Give {} of {}.{epsilon}", self.kind.name(), names.join(", "))
    }

    fn example(&self) -> String {
        "X: \"p q\"\nY: \"r\"".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        self.asked.iter().map(|&each| key.grammar().name(each).to_owned()).collect()
    }

    fn solution(&self, key: &Key) -> Node {
        let grammar = key.grammar();
        let sets = self.kind.sets(grammar);
        Node::map(self.asked.iter().map(|&each| {
            let set = &sets[each.index()];
            let terminals = set.terminals.iter().map(|terminal| Node::text(print::symbol(grammar, terminal)));
            (
                grammar.name(each),
                Node::list(terminals.chain(set.nullable.then(|| Node::text(print::EPSILON)))),
            )
        }))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Sets(sets) = answer else { return None };
        let set = |&each: &Nonterminal| {
            sets.iter()
                .find(|set| set.of == [each.into()])
                .map(|set| (set.members.clone(), set.unreadable.clone()))
        };
        Some(mark_sets(marker, self.kind, &self.asked, &self.asked.iter().map(set).collect::<Vec<_>>()))
    }
}
