//! A file per kind of question: its fields, prompt and key, and how its answer is read and marked.
//!
//! A new kind is one file that implements [`Task`], and one line in `kinds.rs`.

mod class;
mod context;
mod derivation;
mod kinds;
mod lr;
mod manual;
mod points;
mod sets;
mod setting;
mod shown;
mod task;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use context::{Context, KeyMaker, read_grammar};
use kinds::KINDS;
pub(crate) use lr::automaton::shown_automaton;
pub(crate) use lr::table::shown_table;
pub(crate) use points::Points;
use setting::Setting;
pub(crate) use shown::edge_text;
pub(crate) use task::Task;
use task::{as_list, as_map, misshapen, within_limit};

use crate::document::{Fault, Fields, Node, Reading, Value, to_json};
use crate::lr::Method;
use crate::marking::{Key, Marker, Marks, TraceKey, Work};
use crate::notation::layout::{self, Shape};

#[derive(Debug)]
pub(crate) struct Question {
    pub id: String,
    pub kind: &'static str,
    /// An index into the exercise's parts.
    pub part: usize,
    /// Its kind's place in the order of marking.
    pub stage: usize,
    /// `None` when it is about no LR method.
    pub method: Option<Method>,
    pub points: Points,
    /// `None` leaves it to the exercise.
    pub all_or_nothing: Option<bool>,
    /// The author's wording, or else the generated one. Symbols and items stand in backticks.
    pub prompt: String,
    pub expected: Option<Node>,
    /// The question whose answer is the grammar that this one is about: an index into the exercise's questions.
    pub of: Option<usize>,
    /// The question as it is written.
    pub node: Node,
    /// What is doubtful in it, for `check` to show.
    pub warnings: Vec<Fault>,
    /// The key of the grammar that it is about, which is usually its part's.
    pub key: Arc<Key>,
    pub task: Box<dyn Task>,
}

/// What became of one answer.
#[derive(Debug)]
pub(crate) enum Outcome {
    Missing,
    /// Nothing in it could be read.
    Unreadable(Vec<Fault>),
    Marked(Marks),
}

impl Outcome {
    /// What could not be read.
    pub fn faults_mut(&mut self) -> &mut [Fault] {
        match self {
            Self::Missing => &mut [],
            Self::Unreadable(faults) | Self::Marked(Marks { faults, .. }) => faults,
        }
    }
}

pub(crate) fn read_method(fields: &mut Fields<'_>) -> Option<Method> {
    fields.parsed("method", "one of: lr0, slr1, lalr1, lr1", Method::named)
}

impl Question {
    /// Whether the question written at `node` can be asked only in a part that has a grammar.
    pub fn needs_grammar(node: &Node) -> bool {
        let kind = node.get("kind").and_then(Node::as_text).and_then(kinds::named).map(|at| KINDS[at].0);
        kind != Some(manual::KIND) && node.get("language").is_none() && node.get("of").is_none()
    }

    /// If the part's grammar is faulty, only what does not depend on it is checked.
    pub fn load(node: &Node, context: &Context, faults: &mut Vec<Fault>) -> Option<Self> {
        let what = node
            .get("id")
            .and_then(Node::as_text)
            .map_or("a question".to_owned(), |id| format!("question `{id}`"));
        let mut fields = Fields::of(node, what);
        let id = fields.required_text("id", "table");
        let stage = kinds::read(&mut fields, node);
        let method = read_method(&mut fields).map_or(context.method, |own| Ok(Some(own)));
        let points =
            fields.parsed("points", "a number from 0 to 10000, with at most two decimals", Points::parse);
        let all_or_nothing = fields.flag("all_or_nothing");
        let prompt = fields.text("prompt").map(str::to_owned);
        let expected = fields.optional("expected").cloned();
        let key = stage.and_then(|stage| context.key_for(KINDS[stage].0, &mut fields));
        let Some((stage, key)) = stage.zip(key) else {
            faults.append(&mut fields.faults);
            return None;
        };
        let (kind, load) = KINDS[stage];
        let given = context.given.as_ref();
        let mut setting = Setting { fields: &mut fields, key: &key, given, method, warnings: Vec::new() };
        let task = load(&mut setting);
        let warnings = setting.warnings;
        if kind == manual::KIND && node.get("prompt").is_none() {
            fields.fault(node.place, "a `manual` question has no `prompt`", "add `prompt:` and the question");
        }
        faults.extend(fields.finish());
        let task = task?;
        Some(Self {
            id: id?.to_owned(),
            kind,
            part: context.part,
            stage,
            method: method.unwrap_or_default().filter(|_| kind != manual::KIND),
            points: points.unwrap_or(Points::ONE),
            all_or_nothing,
            prompt: prompt.unwrap_or_else(|| task.prompt(&key)),
            expected,
            of: None,
            node: node.clone(),
            warnings,
            key,
            task,
        })
    }

    /// Whether a person marks it.
    pub fn is_manual(&self) -> bool {
        self.kind == manual::KIND
    }

    pub fn shape(&self) -> Shape {
        self.task.shape()
    }

    /// The fixed labels of the answer: its nonterminals, rules, methods or columns.
    pub fn labels(&self) -> Vec<String> {
        self.task.labels(&self.key)
    }

    /// What is shown with the prompt.
    pub fn given(&self) -> Option<Work> {
        self.task.given(&self.key)
    }

    /// An answer that earns full marks. A manual question has its `expected`, if anything.
    pub fn solution(&self) -> Node {
        match self.is_manual() {
            true => self.expected.clone().unwrap_or_default(),
            false => self.task.solution(&self.key),
        }
    }

    /// Whether there is an answer to show.
    pub fn has_solution(&self) -> bool {
        !self.is_manual() || self.expected.is_some()
    }

    /// The solution laid out for display.
    pub fn solution_work(&self) -> Work {
        match self.is_manual() {
            true => shown::lines(&self.solution()),
            false => shown::work(self.shape(), &self.solution(), &self.labels()),
        }
    }

    /// What the key says beyond the answer itself.
    pub fn explanation(&self) -> Option<String> {
        self.task.explanation(&self.key)
    }

    /// The steps of the parse, if it asks for an LR trace.
    pub fn trace(&self) -> Option<&TraceKey> {
        self.task.trace()
    }

    /// Superseded by the field `prompt`.
    pub fn prompt(&self, _: &Key) -> String {
        self.prompt.clone()
    }

    /// Superseded by `solution_work`.
    pub fn shown_solution(&self, _: &Key) -> Work {
        self.solution_work()
    }

    /// The answer in this question's shape, unless nothing in it is one.
    fn arranged<'a>(&self, key: &Key, answer: &'a Node) -> (Option<Cow<'a, Node>>, Vec<Fault>) {
        let shape = self.task.shape();
        let layout::Arranged { node, mut faults } = layout::arrange(answer, shape, &key.lexicon, &key.limits);
        let may_be_empty = matches!(shape, Shape::Items | Shape::Edges | Shape::Conflicts);
        let is_blank = match &node.value {
            Value::Unreadable(fault) => {
                faults.push((**fault).clone());
                true
            }
            Value::Null => true,
            Value::List(nodes) if nodes.is_empty() => !may_be_empty,
            Value::List(nodes) => nodes.iter().all(Node::is_null),
            Value::Map(entries) => entries.iter().all(|entry| entry.node.is_null()) && !may_be_empty,
            _ => false,
        };
        ((!is_blank).then_some(node), faults)
    }

    pub fn reading(&self, answer: &Node) -> Reading {
        match self.arranged(&self.key, answer) {
            (_, faults) if !faults.is_empty() => Reading::Doubtful,
            (Some(node), _) => Reading::Answer(to_json(&node)),
            (None, _) => Reading::Blank,
        }
    }

    pub fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Outcome {
        if self.is_manual() {
            return Outcome::Marked(Marks::pending());
        }
        let (arranged, mut faults) = self.arranged(marker.key, answer);
        let Some(arranged) = arranged else {
            return if faults.is_empty() { Outcome::Missing } else { Outcome::Unreadable(faults) };
        };
        match self.task.mark(marker, &arranged) {
            Ok(mut marks) => {
                marks.faults.append(&mut faults);
                marker.settle(&mut marks);
                Outcome::Marked(marks)
            }
            Err(unreadable) => {
                faults.push(unreadable.at(answer.place));
                Outcome::Unreadable(faults)
            }
        }
    }
}
