//! What a kind has at hand while it reads its fields from the exercise.

use std::sync::Arc;

use super::context::SetMethod;
use super::subject::Whose;
use crate::document::{Fault, Fields, Node, Place, nearest};
use crate::grammar::{Symbol, Terminal};
use crate::ll::{self, AnyMethod};
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, MethodKey};
use crate::notation::{Form, Unreadable, leaves, node_text, print};

pub(crate) struct Setting<'a, 'n> {
    pub fields: &'a mut Fields<'n>,
    /// The question as it is written.
    pub node: &'n Node,
    /// The key of the grammar that the question is about: its `language`, or else its part's grammar.
    pub key: &'a Arc<Key>,
    /// The key of the part's grammar, if it has one. With `of`, the key of that answer.
    pub given: Option<&'a Arc<Key>>,
    pub(super) method: SetMethod,
    pub(super) whose: Whose,
    pub(super) warnings: Vec<Fault>,
}

impl<'a> Setting<'a, '_> {
    /// Reports a fault, and gives the `None` with which a kind gives up.
    pub fn refuse<T>(&mut self, place: Place, cause: impl Into<String>, fix: impl Into<String>) -> Option<T> {
        self.fields.fault(place, cause, fix);
        None
    }

    /// Reports what is doubtful but can be graded. Only `check` shows it.
    pub fn warn(&mut self, place: Place, cause: impl Into<String>, fix: impl Into<String>) {
        self.warnings.push(Fault::new(place, cause, fix));
    }

    pub fn is_ll1(&self) -> bool {
        self.method == Ok(Some(AnyMethod::Ll1))
    }

    /// Whether the question is `of` a grammar that the student writes.
    pub fn is_on_own_grammar(&self) -> bool {
        self.whose != Whose::Author
    }

    /// Whether the grammar only stands in for the student's, so that it need not have an answer.
    pub fn is_stand_in(&self) -> bool {
        self.whose == Whose::StandIn
    }

    /// The LR method.
    pub fn method(&mut self) -> Option<Method> {
        let cause = match self.method.ok()? {
            Some(AnyMethod::Lr(method)) => return Some(method),
            Some(AnyMethod::Ll1) => "this question is about LR items, and LL(1) has none",
            None => "this question needs a method",
        };
        let place = if self.is_ll1() { "the question" } else { "the exercise or to the question" };
        self.refuse(
            self.fields.place(),
            cause,
            format!("add `method: lr0`, `slr1`, `lalr1` or `lr1` to {place}"),
        )
    }

    pub fn method_key(&mut self) -> Option<Arc<MethodKey>> {
        let method = self.method()?;
        self.key_of(method)
    }

    pub fn key_of(&mut self, method: Method) -> Option<Arc<MethodKey>> {
        let built = self.key.method(method).ok().cloned();
        if built.is_none() {
            self.fields.faults.push(self.key.limits.past_key_states(method, self.fields.place()));
        }
        built.filter(|key| {
            self.within_key_cells(key.automaton.entries(&key.grammar, method), method.into()).is_some()
        })
    }

    /// The LL(1) table, unless it would be too large.
    pub fn ll_table(&mut self) -> Option<&'a ll::Table> {
        self.within_key_cells(ll::entries(self.key.grammar()), AnyMethod::Ll1)?;
        Some(self.key.ll_table())
    }

    fn within_key_cells(&mut self, entries: usize, method: AnyMethod) -> Option<()> {
        let checked = self.key.limits.check_key_cells(entries, method, self.fields.place());
        checked.map_err(|fault| self.fields.faults.push(fault)).ok()
    }

    /// The field `given`: what of the key is shown with the prompt.
    pub fn shown<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = self.fields.choice("given", choices)?;
        if self.is_on_own_grammar() {
            let cause = "with `of`, each student has their own grammar, so nothing of its key can be given";
            self.fields.fault(self.node.get("given")?.place, cause, "remove `given` or `of`");
        }
        Some(chosen)
    }

    /// What the list under `field` chooses, each once. `noun` is what one of them is called.
    pub fn choices<T: Copy + PartialEq>(
        &mut self,
        field: &'static str,
        noun: &str,
        choices: &[(&str, T)],
    ) -> Option<Vec<T>> {
        let node = self.fields.optional(field)?;
        let (names, texts): (Vec<&str>, _) = (choices.iter().map(|(name, _)| *name).collect(), leaves(node));
        let mut chosen = Vec::new();
        for (place, text) in &texts {
            for name in text.split([',', ' ']).filter(|name| !name.is_empty()) {
                match choices
                    .iter()
                    .find(|(known, _)| known.eq_ignore_ascii_case(&name.replace(['(', ')'], "")))
                {
                    Some((_, choice)) if chosen.contains(choice) => {}
                    Some((_, choice)) => chosen.push(*choice),
                    None => {
                        let near = nearest(name, names.iter().copied()).unwrap_or_default();
                        let fix = format!("did you mean `{near}`? The {field} are: {}", names.join(", "));
                        self.fields.fault(*place, format!("this question has no {noun} `{name}`"), fix);
                    }
                }
            }
        }
        if texts.iter().all(|(_, text)| text.trim().is_empty()) {
            self.fields.fault(
                node.place,
                format!("`{field}` is empty"),
                "name at least one, or leave the key out",
            );
        }
        Some(chosen).filter(|chosen| !chosen.is_empty())
    }

    fn read<T>(
        &mut self,
        node: &Node,
        read: impl FnOnce(&str) -> Result<T, Unreadable>,
    ) -> Option<(Place, T)> {
        if node.remark.is_some()
            && self
                .key
                .lexicon
                .whole_symbol("#")
                .is_some_and(|symbol| symbol != self.key.grammar().end_marker().into())
        {
            return self.refuse(
                node.place,
                "YAML takes ` #` for the start of a comment, but `#` is a terminal here",
                "put the value in quotes",
            );
        }
        match read(&node_text(node, " ")) {
            Ok(value) => Some((node.place, value)),
            Err(unreadable) => self.refuse(node.place, unreadable.cause, unreadable.fix),
        }
    }

    pub fn symbol(&mut self, field: &'static str) -> Option<Symbol> {
        let (node, lexicon) = (self.fields.required_symbols(field, "B")?, &self.key.lexicon);
        Some(self.read(&node, |text| lexicon.symbol(text))?.1)
    }

    /// A string of symbols, with its place.
    pub fn symbols(&mut self, field: &'static str) -> Option<(Place, Vec<Symbol>)> {
        let (node, lexicon) = (self.fields.required_symbols(field, "a B")?, &self.key.lexicon);
        self.read(&node, |text| lexicon.symbols(text))
    }

    pub fn input(&mut self) -> Option<(Place, Vec<Terminal>)> {
        let (node, lexicon) = (self.fields.required_symbols("input", "a b")?, &self.key.lexicon);
        self.read(&node, |text| lexicon.tokens(text))
    }

    /// The field `items`. They have lookaheads exactly if the method does.
    pub fn items(&mut self, method: Option<Method>) -> Option<ItemSet> {
        let node = self.fields.required("items", "[\"S -> . a B\"]")?;
        let method = method?;
        let before = self.fields.faults.len();
        let set = self.key.lexicon.item_set(node, Form::of(method), &mut self.fields.faults);
        for (_, text) in &set.foreign {
            self.fields.fault(
                node.place,
                format!("`{text}` is not an item of the grammar"),
                "write one of its rules with a dot, in quotes",
            );
        }
        for (item, _) in
            set.items.iter().filter(|(_, lookaheads)| method.has_lookaheads() && lookaheads.is_empty())
        {
            let core = print::core(self.key.grammar(), item);
            let marker = print::symbol(self.key.grammar(), self.key.grammar().end_marker());
            self.fields.fault(
                node.place,
                format!("`{core}` has no lookahead, which {method} items need"),
                format!("write it in quotes, as \"[{core}, {marker}]\""),
            );
        }
        (self.fields.faults.len() == before).then_some(set.items)
    }
}
