//! A file per kind of question: its fields, prompt and key, and how its answer is read and marked.
//!
//! A new kind is one file that implements [`Task`], and one line in [`KINDS`].

mod augmented;
mod automaton;
mod class;
mod closure;
mod conflicts;
mod contexts;
mod derivation;
mod first_follow;
mod goto;
mod handle;
mod items;
mod nfa;
mod points;
mod setting;
mod shown;
mod table;
mod trace;
mod valid_items;

use std::borrow::Cow;

pub(crate) use nfa::edge_text;
pub(crate) use points::Points;
use setting::Setting;
pub(crate) use shown::{shown_automaton, shown_table};

use crate::document::{Entry, Fault, Fields, Node, Place, Reading, Value, nearest, to_json};
use crate::lr::Method;
use crate::marking::{Key, Marker, Marks, SetKind, TraceKey, Work};
use crate::notation::layout::{self, Shape};
use crate::notation::{Unreadable, excerpt, node_text};

/// What one question asks, with its key.
pub(crate) trait Task: std::fmt::Debug + Send + Sync {
    fn shape(&self) -> Shape;

    /// The generated wording. Symbols and items stand in backticks.
    fn prompt(&self, key: &Key) -> String;

    /// The answer's syntax as YAML, in symbols that belong to no exercise.
    fn example(&self) -> String;

    /// An answer that earns full marks.
    fn solution(&self, key: &Key) -> Node;

    /// `answer` has the task's shape as far as `layout` could give it one.
    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable>;

    /// What the key says beyond the answer itself.
    fn explanation(&self, _key: &Key) -> Option<String> {
        None
    }

    /// The fixed labels of the answer: its nonterminals, rules, methods or columns.
    fn labels(&self, _key: &Key) -> Vec<String> {
        Vec::new()
    }

    /// What is shown with the prompt.
    fn given(&self, _key: &Key) -> Option<Work> {
        None
    }

    fn trace(&self) -> Option<&TraceKey> {
        None
    }
}

/// Reads a kind's own fields. `None` means that it has reported a fault.
type Load = fn(&mut Setting<'_, '_>) -> Option<Box<dyn Task>>;

/// In the order of marking: an answer may follow from those of the kinds before it.
pub(crate) const KINDS: [(&str, Load); 16] = [
    ("augmented", augmented::load),
    ("items", items::load),
    ("first", |setting| first_follow::load(setting, SetKind::First)),
    ("follow", |setting| first_follow::load(setting, SetKind::Follow)),
    ("closure", closure::load),
    ("goto", goto::load),
    ("nfa", nfa::load),
    ("automaton", automaton::load),
    ("valid-items", valid_items::load),
    ("contexts", contexts::load),
    ("table", table::load),
    ("conflicts", conflicts::load),
    ("class", class::load),
    ("trace", trace::load),
    ("handle", handle::load),
    ("derivation", derivation::load),
];

#[derive(Debug)]
pub(crate) struct Question {
    pub id: String,
    pub kind: &'static str,
    /// Its kind's place in [`KINDS`].
    pub stage: usize,
    /// `None` when neither it nor the exercise names one, and its kind needs none.
    pub method: Option<Method>,
    pub points: Points,
    /// `None` leaves it to the exercise.
    pub all_or_nothing: Option<bool>,
    pub own_prompt: Option<String>,
    pub expected: Option<Node>,
    pub place: Place,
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
    /// With no `key`, the grammar is faulty, and only what does not depend on it is checked.
    pub fn load(
        node: &Node,
        key: Option<&Key>,
        method: Result<Option<Method>, ()>,
        faults: &mut Vec<Fault>,
    ) -> Option<Self> {
        let what = node
            .get("id")
            .and_then(Node::as_text)
            .map_or("a question".to_owned(), |id| format!("question `{id}`"));
        let mut fields = Fields::of(node, what);
        let id = fields.required_text("id", "table");
        let kind = fields.required_text("kind", "table").and_then(|kind| {
            let found = KINDS.iter().position(|(name, _)| name.eq_ignore_ascii_case(&kind.replace('_', "-")));
            if found.is_none() {
                let names = KINDS.map(|(name, _)| name);
                let fix = format!(
                    "did you mean `{}`? The kinds are: {}",
                    nearest(kind, names).unwrap_or_default(),
                    names.join(", ")
                );
                fields.fault(
                    node.get("kind").map_or(node.place, |kind| kind.place),
                    format!("there is no kind of question `{kind}`"),
                    fix,
                );
            }
            found
        });
        let method = read_method(&mut fields).map_or(method, |own| Ok(Some(own)));
        let points =
            fields.parsed("points", "a number from 0 to 10000, with at most two decimals", Points::parse);
        let all_or_nothing = fields.flag("all_or_nothing");
        let own_prompt = fields.text("prompt").map(str::to_owned);
        let expected = fields.optional("expected").cloned();
        let Some((stage, key)) = kind.zip(key) else {
            faults.append(&mut fields.faults);
            return None;
        };
        let task = KINDS[stage].1(&mut Setting { fields: &mut fields, key, method });
        faults.extend(fields.finish());
        Some(Self {
            id: id?.to_owned(),
            kind: KINDS[stage].0,
            stage,
            method: method.unwrap_or_default(),
            points: points.unwrap_or(Points::ONE),
            all_or_nothing,
            own_prompt,
            expected,
            place: node.place,
            task: task?,
        })
    }

    pub fn prompt(&self, key: &Key) -> String {
        self.own_prompt.clone().unwrap_or_else(|| self.task.prompt(key))
    }

    /// The key laid out for display.
    pub fn shown_solution(&self, key: &Key) -> Work {
        shown::work(self.task.shape(), &self.task.solution(key), &self.task.labels(key))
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

    pub fn reading(&self, key: &Key, answer: &Node) -> Reading {
        match self.arranged(key, answer) {
            (_, faults) if !faults.is_empty() => Reading::Doubtful,
            (Some(node), _) => Reading::Answer(to_json(&node)),
            (None, _) => Reading::Blank,
        }
    }

    pub fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Outcome {
        let (arranged, mut faults) = self.arranged(marker.key, answer);
        let Some(arranged) = arranged else {
            return if faults.is_empty() { Outcome::Missing } else { Outcome::Unreadable(faults) };
        };
        match self.task.mark(marker, &arranged) {
            Ok(mut marks) => {
                marks.faults.append(&mut faults);
                marks.settle(marker.follow_through);
                Outcome::Marked(marks)
            }
            Err(unreadable) => {
                faults.push(unreadable.at(answer.place));
                Outcome::Unreadable(faults)
            }
        }
    }
}

/// The answer's entries, or a word on how `task` wants them written.
fn as_map<'a>(answer: &'a Node, task: &dyn Task) -> Result<&'a [Entry], Unreadable> {
    answer.as_map().ok_or_else(|| misshapen(answer, task))
}

fn as_list<'a>(answer: &'a Node, task: &dyn Task) -> Result<&'a [Node], Unreadable> {
    answer.as_list().ok_or_else(|| misshapen(answer, task))
}

fn misshapen(answer: &Node, task: &dyn Task) -> Unreadable {
    let example = task.example();
    let example: Vec<&str> = example.lines().map(str::trim).filter(|&line| line != "|").collect();
    let cause = format!("`{}` does not have the form of this answer", excerpt(&node_text(answer, ", ")));
    Unreadable::new(cause, format!("write it like `{}`; `grade template` shows more", example.join(" ")))
}

/// Refuses an answer of `count` states or steps if that is past the limit called `name`.
fn within_limit(count: usize, what: &str, name: &str, limit: usize) -> Result<(), Unreadable> {
    if count <= limit {
        return Ok(());
    }
    let fault = Fault::past_limit(Place::default(), &format!("an answer of {count} {what}"), name, limit);
    Err(Unreadable::new(fault.cause, fault.fix))
}
