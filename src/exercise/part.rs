//! One part of a sheet: a grammar, and what holds for the questions on it.
//!
//! An exercise that is written without `parts` is a sheet of one part.

use std::sync::Arc;

use super::config::{Config, read_conventions};
use super::{preamble, precedence, spellings};
use crate::document::{Fields, Node, Place};
use crate::grammar::{Conventions, WrittenRule};
use crate::marking::Key;
use crate::notation::Words;
use crate::question::{Context, KeyMaker, Question, SetMethod, read_grammar, read_method};
use crate::report::Preamble;

#[derive(Debug)]
pub(crate) struct Part {
    pub title: Option<String>,
    /// What a handout prints above the grammar.
    pub text: Option<String>,
    /// `None` if its questions need no grammar and it has none.
    pub given: Option<Given>,
    /// Its own conventions and the exercise's, without the course's.
    pub conventions: Conventions,
    pub(super) preamble: Arc<Preamble>,
}

/// The grammar that a part gives.
#[derive(Debug)]
pub(crate) struct Given {
    pub key: Arc<Key>,
    pub rules: Vec<WrittenRule>,
    /// Where its first line is.
    pub place: Place,
}

/// What an exercise may set for all its parts, and a part for itself.
#[derive(Clone)]
pub(super) struct Defaults {
    pub method: SetMethod,
    pub conventions: Conventions,
    pub spellings: spellings::Spellings,
}

impl Defaults {
    pub fn none() -> Self {
        Self { method: Ok(None), conventions: Conventions::default(), spellings: Default::default() }
    }

    /// These defaults, overridden by what `node` sets. `fields` are those of `node`.
    pub fn read(&self, fields: &mut Fields<'_>, node: &Node) -> Self {
        let method = read_method(fields, node, self.method);
        let conventions = read_conventions(fields).or(&self.conventions);
        Self { method, conventions, spellings: self.spellings.read(fields) }
    }
}

impl Part {
    /// Reads the grammar and the questions of part number `index`, whose first question has the index
    /// `first_question`. `None` if the grammar is faulty.
    pub(super) fn read(
        fields: &mut Fields<'_>,
        (index, first_question): (usize, usize),
        defaults: &Defaults,
        config: &Config,
    ) -> Option<(Self, Vec<Question>)> {
        let text = fields.text("text").map(str::to_owned);
        let nodes = question_nodes(fields);
        let grammar = match nodes.is_empty() || nodes.iter().any(Question::needs_grammar) {
            true => Some(fields.required("grammar", "|`, and under it one rule a line, as `S -> a S | b")),
            false => fields.optional("grammar").map(Some),
        };
        let node = grammar.flatten();
        let rules = node.and_then(|node| read_grammar(fields, "grammar", node));
        let levels = precedence::read_levels(fields, rules.as_deref());
        let words: Words = defaults.spellings.words(fields, rules.as_deref(), &config.words);
        let maker = KeyMaker {
            own: defaults.conventions.clone(),
            course: config.conventions.clone(),
            words,
            limits: config.limits.clone(),
        };
        let given = node.zip(rules).and_then(|(node, rules)| {
            let key = maker.given(&rules, node.place, &levels).map_err(|faults| fields.faults.extend(faults));
            Some(Given { key: key.ok()?, rules, place: node.place })
        });
        let key = given.as_ref().map(|given| Arc::clone(&given.key));
        let context = Context { part: index, given: key, method: defaults.method, maker };
        let questions = Question::load_all(nodes, first_question, context, &mut fields.faults);
        let is_sound = grammar.is_none() || given.is_some();
        let part = Self {
            title: None,
            text,
            preamble: Arc::new(preamble::of_part(
                given.as_ref().map(|given| (&*given.key, &*given.rules)),
                &questions,
            )),
            given,
            conventions: defaults.conventions.clone(),
        };
        is_sound.then_some((part, questions))
    }

    /// The key of its grammar.
    pub fn key(&self) -> Option<&Key> {
        self.given.as_ref().map(|given| &*given.key)
    }

    /// The rules with their numbers.
    pub fn numbered_rules(&self) -> Vec<String> {
        self.preamble.rules.clone()
    }

    /// What a student must know besides the rules: the end marker, precedence and unusual conventions.
    pub fn remarks(&self) -> Vec<String> {
        self.preamble.remarks.clone()
    }

    pub fn preamble(&self) -> Preamble {
        Preamble::clone(&self.preamble)
    }
}

fn question_nodes<'a>(fields: &mut Fields<'a>) -> &'a [Node] {
    let example = "[{id: table, kind: table}]";
    let Some(node) = fields.required("questions", example) else { return &[] };
    let nodes = node.as_list().unwrap_or_default();
    if nodes.is_empty() {
        fields.fault(
            node.place,
            "`questions` must be a list of at least one question",
            format!("write `questions: {example}`"),
        );
    }
    nodes
}
