//! One part of a sheet: a grammar, and what holds for the questions on it.
//!
//! An exercise that is written without `parts` is a sheet of one part.

use std::sync::Arc;

use super::config::{Config, read_conventions};
use super::{precedence, spellings};
use crate::document::{Fields, Node, Place};
use crate::grammar::{Associativity, Conventions, Lr0Accept, WrittenRule};
use crate::marking::Key;
use crate::notation::{Words, print};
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
    /// Whether the rules are listed with the added start rule. They are not where a question asks for it.
    shows_start_rule: bool,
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
            given,
            conventions: defaults.conventions.clone(),
            shows_start_rule: questions.iter().all(|question| question.kind != "augmented"),
        };
        is_sound.then_some((part, questions))
    }

    /// The key of its grammar.
    pub fn key(&self) -> Option<&Key> {
        self.given.as_ref().map(|given| &*given.key)
    }

    /// The rules with their numbers.
    pub fn numbered_rules(&self) -> Vec<String> {
        self.key().map(|key| print::numbered_rules(key.grammar(), self.shows_start_rule)).unwrap_or_default()
    }

    pub fn preamble(&self) -> Preamble {
        let mut preamble = Preamble::default();
        preamble.rules = self.numbered_rules();
        preamble.remarks = self.remarks();
        preamble.terminals = self.key().map_or(0, |key| key.grammar().terminals().len());
        preamble
    }

    /// What a student must know besides the rules: the end marker, precedence and unusual conventions.
    pub fn remarks(&self) -> Vec<String> {
        let Some(Given { key, rules, .. }) = &self.given else { return Vec::new() };
        let grammar = key.grammar();
        let shifted =
            if grammar.shifts_end_marker() { " It is shifted, into a state that accepts." } else { "" };
        let mut remarks =
            vec![format!("The end marker is `{}`.{shifted}", grammar.name(grammar.end_marker()))];
        let first = grammar.rules().next();
        match first.filter(|&rule| grammar.accepts_by(rule)) {
            None => remarks.push(
                "There is no start rule: the start state holds every rule of the start symbol.".to_owned(),
            ),
            Some(rule) if grammar.rule(rule).written.is_some() => remarks.push(
                "The first rule is the start rule; accept takes the place of its reduction.".to_owned(),
            ),
            Some(_) => {}
        }
        if grammar.lr0_accept() == Lr0Accept::EveryColumn {
            remarks.push("In an LR(0) table, accept goes in every terminal's column.".to_owned());
        }
        let levels = grammar.precedence_levels().iter().map(|level| {
            let associativity = match level.associativity {
                Some(Associativity::Left) => "left",
                Some(Associativity::Right) => "right",
                Some(Associativity::Nonassoc) => "nonassoc",
                None => "with no associativity",
            };
            format!("{associativity} `{}`", level.names.join(" "))
        });
        let levels = levels.collect::<Vec<_>>().join("; ");
        remarks.extend((!levels.is_empty()).then(|| format!("Precedence, loosest first: {levels}.")));
        for rule in rules.iter().filter(|rule| rule.precedence.is_some()) {
            let name = rule.precedence.as_deref().unwrap_or_default();
            remarks.push(format!(
                "`{} -> {}` has the precedence of `{name}`.",
                rule.head,
                rule.body.join(" ")
            ));
        }
        remarks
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
