//! `first` and `follow`: the sets of some nonterminals, or FIRST of some strings.

use super::{Setting, Task};
use crate::document::{Node, Place};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::marking::{Key, Marker, Marks, SetKind, SetsKey};
use crate::notation::{Answer, Shape, Wanted, leaves, print};

#[derive(Debug)]
struct Sets {
    sets: SetsKey,
    /// Whether it asks about every nonterminal of a grammar that the student writes, so that the prompt can name none.
    asks_all_own: bool,
}

pub(super) fn load(setting: &mut Setting<'_, '_>, kind: SetKind) -> Option<Box<dyn Task>> {
    let symbols = read_strings(setting, "symbols");
    let strings = if kind == SetKind::First { read_strings(setting, "strings") } else { None };
    let grammar = setting.key.grammar();
    let is_named = symbols.is_some() || strings.is_some();
    let mut asked = if is_named { Vec::new() } else { all_nonterminals(grammar, kind) };
    for (place, string) in symbols.into_iter().flatten() {
        for symbol in string {
            if symbol.terminal().is_some() {
                let fix = "list only nonterminals under `symbols`";
                setting.fields.fault(place, format!("`{}` is a terminal", grammar.name(symbol)), fix);
            }
            asked.extend(symbol.nonterminal().map(|_| vec![symbol]));
        }
    }
    asked.extend(strings.into_iter().flatten().map(|(_, string)| string));
    let mut seen = rustc_hash::FxHashSet::default();
    asked.retain(|string| seen.insert(string.clone()));
    let asks_all_own = !is_named && setting.is_on_own_grammar();
    Some(Box::new(Sets { sets: SetsKey { kind, asked }, asks_all_own }))
}

/// All but an added start symbol. Nothing follows a start symbol whose rule ends in the marker, and books differ on
/// what to write for it, so its FOLLOW is left out too.
fn all_nonterminals(grammar: &Grammar, kind: SetKind) -> Vec<Vec<Symbol>> {
    let ends_input =
        kind == SetKind::Follow && grammar.rules().take(1).any(|rule| grammar.ends_in_marker(rule));
    let is_asked =
        |&each: &Nonterminal| each != grammar.start() || (each == grammar.written_start() && !ends_input);
    grammar.nonterminals().filter(is_asked).map(|each| vec![each.into()]).collect()
}

/// The strings of symbols under `field`, if the question has it.
fn read_strings(setting: &mut Setting<'_, '_>, field: &'static str) -> Option<Vec<(Place, Vec<Symbol>)>> {
    let node = setting.fields.optional(field)?;
    let texts = leaves(node);
    if texts.iter().all(|(_, text)| text.trim().is_empty()) {
        let fix = "list some, or leave it out to ask about every nonterminal";
        setting.fields.fault(node.place, format!("`{field}` is empty"), fix);
    }
    let mut strings = Vec::new();
    for (place, text) in texts {
        match setting.key.lexicon.symbols(&text) {
            Ok(string) => strings.push((place, string)),
            Err(unreadable) => setting.fields.faults.push(unreadable.at(place)),
        }
    }
    Some(strings)
}

/// A string as the key of its set.
fn label(grammar: &Grammar, string: &[Symbol]) -> String {
    match string {
        [symbol] => grammar.name(*symbol).to_owned(),
        _ => print::form(grammar, string),
    }
}

impl Task for Sets {
    fn wanted(&self, _: &Key) -> Wanted {
        let shape = if self.sets.kind == SetKind::First { Shape::First } else { Shape::Follow };
        Wanted { about: self.sets.asked.clone(), ..Wanted::of(shape) }
    }

    fn prompt(&self, key: &Key) -> String {
        let grammar = key.grammar();
        let names: Vec<String> = self.labels(key).iter().map(|name| format!("`{name}`")).collect();
        let names = if self.asks_all_own { "every nonterminal".to_owned() } else { names.join(", ") };
        let convention = match self.sets.kind {
            SetKind::First if !grammar.first_epsilon() => " Leave ε out.",
            SetKind::First if self.sets.asked.iter().all(|string| string.len() == 1) => {
                " Include ε where the symbol is nullable."
            }
            SetKind::First => " Include ε where the string is nullable.",
            SetKind::Follow if grammar.follow_end_marker() => "",
            SetKind::Follow => " Include the end marker only where a rule writes it.",
        };
        format!("Give {} of {names}.{convention}", self.sets.kind.name())
    }

    fn example(&self) -> String {
        "X: \"p q\"\nY: \"r\"".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        self.sets.asked.iter().map(|string| label(key.grammar(), string)).collect()
    }

    fn solution(&self, key: &Key) -> Node {
        let grammar = key.grammar();
        Node::map(self.sets.asked.iter().map(|string| {
            let set = self.sets.set(grammar, string);
            let terminals = set.terminals.iter().map(|terminal| Node::text(print::symbol(grammar, terminal)));
            (
                label(grammar, string),
                Node::list(terminals.chain(set.nullable.then(|| Node::text(print::EPSILON)))),
            )
        }))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Sets(written) = answer else { return None };
        Some(self.sets.mark(marker, &written))
    }
}
