//! `first` and `follow`: the sets of some nonterminals.

use super::{Setting, Task, as_map};
use crate::document::{Fault, Node};
use crate::grammar::{Nonterminal, Symbol};
use crate::marking::{Key, Marker, Marks, SetKind, mark_sets};
use crate::notation::layout::Shape;
use crate::notation::{Lexicon, Members, Unreadable, excerpt, leaves, print};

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

impl Sets {
    /// `A`, or `FIRST(A)`.
    fn label(&self, lexicon: &Lexicon, label: &str) -> Result<Symbol, Unreadable> {
        let called = label
            .trim()
            .split_once('(')
            .filter(|(name, _)| name.trim().eq_ignore_ascii_case(self.kind.name()));
        lexicon.symbol(label).or_else(|unreadable| {
            lexicon.symbol(called.and_then(|(_, rest)| rest.strip_suffix(')')).ok_or(unreadable)?)
        })
    }
}

impl Task for Sets {
    fn shape(&self) -> Shape {
        if self.kind == SetKind::First { Shape::First } else { Shape::Follow }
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

    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable> {
        let lexicon = &marker.key.lexicon;
        let mut written: Vec<Option<(Members, Vec<Unreadable>)>> = vec![None; self.asked.len()];
        let mut faults: Vec<Fault> = Vec::new();
        for entry in as_map(answer, self)?.iter().filter(|entry| !entry.node.is_null()) {
            let symbol =
                self.label(lexicon, &entry.key).map_err(|unreadable| faults.push(unreadable.at(entry.place)));
            // A set that was not asked for, such as the added start symbol's, costs nothing.
            let Some(at) = self.asked.iter().position(|&each| symbol == Ok(each.into())) else { continue };
            let (members, unread) = written[at].get_or_insert_default();
            for (place, text) in leaves(&entry.node) {
                let whole = lexicon.members(&text);
                // One unknown member does not spoil the others in the same text.
                let words =
                    text.split([',', ' ', '{', '}']).filter(|word| whole.is_err() && !word.is_empty());
                let mut parts: Vec<_> = words.map(|word| lexicon.members(word)).collect();
                parts.extend(parts.iter().all(Result::is_ok).then_some(whole));
                for read in parts {
                    match read {
                        Ok(read) => members.absorb(&read),
                        Err(unreadable) => {
                            let cause = format!(
                                "{}({}): {}",
                                self.kind.name(),
                                excerpt(&entry.key),
                                unreadable.cause
                            );
                            faults.push(Fault::new(place, cause, &unreadable.fix));
                            unread.push(unreadable);
                        }
                    }
                }
            }
        }
        Ok(Marks { faults, ..mark_sets(marker, self.kind, &self.asked, &written) })
    }
}
