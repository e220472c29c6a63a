//! Reads a question from its exercise, and makes it anew for a student's own grammar.

use std::sync::Arc;

use super::kinds::{self, KINDS};
use super::subject::{self, Subject, Whose};
use super::{Context, Points, Question, Setting, manual, read_grammar, read_method};
use crate::document::{Fault, Fields, Node, Place};
use crate::ll::AnyMethod;
use crate::marking::Key;
use crate::notation::Answer;

impl Question {
    /// Whether the question written at `node` can be asked only in a part that has a grammar.
    pub fn needs_grammar(node: &Node) -> bool {
        let kind = node.get("kind").and_then(Node::as_text).and_then(kinds::named).map(|at| KINDS[at].0);
        kind != Some(manual::KIND) && node.get("language").is_none() && node.get("of").is_none()
    }

    /// The questions of one part, which are written at `nodes`. `first` is the index of its first question.
    /// If the part's grammar is faulty, only what does not depend on it is checked.
    pub fn load_all(nodes: &[Node], first: usize, context: Context, faults: &mut Vec<Fault>) -> Vec<Self> {
        let (context, mut questions) = (Arc::new(context), Vec::<Self>::new());
        for (position, node) in nodes.iter().enumerate() {
            let subject = |fields: &mut Fields<'_>| match fields.text("of") {
                None if node.get("of").is_none() => {
                    Some(Subject { key: context.given.clone(), whose: Whose::Author, of: None })
                }
                id => {
                    let (id, place) = (id?, node.get("of")?.place);
                    subject::check_source(id, &nodes[..position], place)
                        .map_err(|fault| fields.faults.push(fault))
                        .ok()?;
                    let at = questions.iter().position(|source| source.id.eq_ignore_ascii_case(id))?;
                    Some(questions[at].model(first + at))
                }
            };
            let question = Self::load(node, &context, subject, faults);
            questions.extend(question);
        }
        questions
    }

    /// What the questions that are `of` this one, number `index`, are about until a student has answered it.
    fn model(&self, index: usize) -> Subject {
        let rules = self.task.model_rules().filter(|_| self.has_solution());
        let (key, whose) =
            match rules.and_then(|rules| self.context.maker.other(&rules, self.node.place).ok()) {
                Some(key) => (key, Whose::Model),
                None => (Arc::clone(&self.key), Whose::StandIn),
            };
        Subject { key: Some(key), whose, of: Some((index, self.id.clone())) }
    }

    /// The key of the grammar that a student gave as `answer` to this question.
    pub fn key_of_answer(&self, answer: &Answer) -> Option<Arc<Key>> {
        self.context.maker.other(&self.task.rules(&self.key, answer)?, Place::default()).ok()
    }

    /// The question as it is written, but for its `expected`.
    pub fn without_expected(&self) -> Node {
        let entries = self.node.as_map().unwrap_or_default().iter();
        let entries = entries.filter(|entry| !entry.key.trim().eq_ignore_ascii_case("expected"));
        Node::map(entries.map(|entry| (entry.key.as_str(), entry.node.clone())))
    }

    /// This question as it is asked of a student who answered `source` with the grammar of `key`.
    pub fn about(&self, source: &Self, key: Arc<Key>) -> Result<Self, Vec<Fault>> {
        let node = self.without_expected();
        let subject = |fields: &mut Fields<'_>| {
            fields.optional("of");
            Some(Subject { key: Some(key), whose: Whose::Student, of: self.of.zip(Some(source.id.clone())) })
        };
        let mut faults = Vec::new();
        let mut own = Self::load(&node, &self.context, subject, &mut faults)
            .filter(|_| faults.is_empty())
            .ok_or(faults)?;
        own.task.stand_in_for(&*self.task);
        Ok(own)
    }

    fn load(
        node: &Node,
        context: &Arc<Context>,
        subject: impl FnOnce(&mut Fields<'_>) -> Option<Subject>,
        faults: &mut Vec<Fault>,
    ) -> Option<Self> {
        let id = node.get("id").and_then(Node::as_text);
        let mut fields =
            Fields::of(node, id.map_or("a question".to_owned(), |id| format!("question `{id}`")));
        let id = fields.required_text("id", "table");
        let stage = kinds::read(&mut fields, node);
        let method = read_method(&mut fields, node, context.method);
        let points =
            fields.parsed("points", "a number from 0 to 10000, with at most two decimals", Points::parse);
        let all_or_nothing = fields.flag("all_or_nothing");
        let prompt = fields.text("prompt").map(str::to_owned);
        let expected = fields.optional("expected").cloned();
        let subject = subject(&mut fields);
        let key = stage
            .zip(subject.as_ref())
            .and_then(|(stage, subject)| key_for(context, KINDS[stage].0, subject.key.as_ref(), &mut fields));
        let (Some(stage), Some(Subject { key: given, whose, of }), Some(key)) = (stage, subject, key) else {
            faults.append(&mut fields.faults);
            return None;
        };
        let (kind, load) = KINDS[stage];
        let given = given.as_ref();
        let mut setting =
            Setting { fields: &mut fields, node, key: &key, given, method, whose, warnings: Vec::new() };
        let task = load(&mut setting);
        let warnings = setting.warnings;
        faults.extend(fields.finish());
        let task = task?;
        let method = method.unwrap_or_default().filter(|_| kind != manual::KIND);
        let generated = || match &of {
            Some((_, source)) => format!("Use your grammar from question {source}. {}", task.prompt(&key)),
            None => task.prompt(&key),
        };
        Some(Self {
            id: id?.to_owned(),
            kind,
            part: context.part,
            stage,
            method: method.and_then(AnyMethod::lr),
            points: points.unwrap_or(Points::ONE),
            all_or_nothing,
            prompt: prompt.unwrap_or_else(generated),
            expected,
            of: of.map(|(index, _)| index),
            node: node.clone(),
            warnings,
            windfall: None,
            wanted: task.wanted(&key),
            is_ll1: method == Some(AnyMethod::Ll1),
            whose,
            context: Arc::clone(context),
            key,
            task,
        })
    }
}

/// The key of the grammar that a question of `kind` is about: its `language`, or else `given`.
/// `None` if that grammar is faulty.
fn key_for(
    context: &Context,
    kind: &str,
    given: Option<&Arc<Key>>,
    fields: &mut Fields<'_>,
) -> Option<Arc<Key>> {
    if kind == manual::KIND {
        return given.cloned().or_else(|| context.maker.empty());
    }
    let Some(node) = (kind == "grammar").then(|| fields.optional("language")).flatten() else {
        return given.cloned();
    };
    let rules = read_grammar(fields, "language", node)?;
    context.maker.other(&rules, node.place).map_err(|faults| fields.faults.extend(faults)).ok()
}
