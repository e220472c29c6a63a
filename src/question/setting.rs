//! What a kind has at hand while it reads its fields from the exercise.

use std::sync::Arc;

use super::context::SetMethod;
use super::subject::Whose;
use crate::document::{Fault, Fields, Node, Place};
use crate::grammar::{Symbol, Terminal};
use crate::ll::AnyMethod;
use crate::lr::{ItemSet, Method};
use crate::marking::{Key, MethodKey};
use crate::notation::{Form, Unreadable, node_text, print};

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

impl Setting<'_, '_> {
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
        built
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
