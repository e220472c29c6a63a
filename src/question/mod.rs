//! A file per kind of question: its fields, prompt and key, and how its answer is read and marked.
//!
//! A new kind is one file that implements [`Task`], and one line in `kinds.rs`.

mod class;
mod context;
mod kinds;
mod language;
mod ll;
mod loading;
mod lr;
mod manual;
mod nullable;
mod points;
mod sets;
mod setting;
mod shown;
mod subject;
mod task;

use std::sync::Arc;

pub(crate) use context::{Context, KeyMaker, SetMethod, read_grammar, read_method};
pub(crate) use ll::table::shown_table as shown_ll_table;
pub(crate) use lr::automaton::shown_automaton;
pub(crate) use lr::table::shown_table;
pub(crate) use points::Points;
use setting::Setting;
pub(crate) use shown::edge_text;
use subject::Whose;
pub(crate) use task::Task;

use crate::document::{Fault, Node};
use crate::lr::{ItemSet, Method};
use crate::marking::language::mark_grammar;
use crate::marking::{Key, Marker, Marks, TraceKey, Work};
use crate::notation::{Answer, Shape, Typed, Wanted};
use crate::reading::{Reading, Request, read_alone};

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
    /// Why a person should look at whatever points it earns.
    pub windfall: Option<Fault>,
    /// The key of the grammar that it is about, which is usually its part's.
    pub key: Arc<Key>,
    pub task: Box<dyn Task>,
    wanted: Wanted,
    is_ll1: bool,
    whose: Whose,
    context: Arc<Context>,
}

/// What became of one answer.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "nearly every outcome is the large one")]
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

impl Question {
    /// Whether a person marks it.
    pub fn is_manual(&self) -> bool {
        self.kind == manual::KIND
    }

    pub fn is_ll1(&self) -> bool {
        self.is_ll1
    }

    /// What to read from a submission.
    pub fn wanted(&self) -> &Wanted {
        &self.wanted
    }

    pub fn shape(&self) -> Shape {
        self.wanted.shape
    }

    /// The answer's syntax as YAML, in symbols that belong to no exercise.
    pub fn example(&self) -> String {
        self.task.example()
    }

    /// The fixed labels of a blank answer: its nonterminals, rules, methods or columns.
    /// Those that would give away a model answer's nonterminals are left out.
    pub fn labels(&self) -> Vec<String> {
        let (grammar, mut labels) = (self.key.grammar(), self.task.labels(&self.key));
        match self.shape() {
            _ if !self.whose.is_secret() => {}
            Shape::First | Shape::Follow | Shape::Contexts => labels.clear(),
            Shape::Table | Shape::Automaton => labels.truncate(grammar.terminals().len()),
            _ => {}
        }
        labels
    }

    /// The rows that a table must have, where the question fixes them.
    pub fn rows(&self) -> Vec<String> {
        if self.whose.is_secret() { Vec::new() } else { self.task.rows(&self.key) }
    }

    /// What is shown with the prompt.
    pub fn given(&self) -> Option<Work> {
        self.task.given(&self.key)
    }

    /// The items that a closure or a goto starts from.
    pub fn given_items(&self) -> Option<&ItemSet> {
        self.task.given_items()
    }

    /// Whether the input may be outside the language, so that `none` is an answer.
    pub fn may_reject(&self) -> bool {
        self.task.may_reject()
    }

    /// Whether there is an answer to show.
    pub fn has_solution(&self) -> bool {
        self.whose != Whose::StandIn && self.task.has_solution()
    }

    /// An answer that earns full marks, or null if there is none to show.
    pub fn solution(&self) -> Node {
        if self.has_solution() { self.task.solution(&self.key) } else { Node::default() }
    }

    /// The solution as a person would type it.
    pub fn typed_solution(&self) -> Typed {
        Typed::of(self.shape(), &self.solution(), &self.task.labels(&self.key))
    }

    /// The solution laid out for display.
    pub fn solution_work(&self) -> Work {
        let own = self.has_solution().then(|| self.task.work(&self.key)).flatten();
        own.unwrap_or_else(|| shown::work(self.shape(), &self.solution(), &self.task.labels(&self.key)))
    }

    /// What the key says beyond the answer itself.
    pub fn explanation(&self) -> Option<String> {
        self.task.explanation(&self.key).filter(|_| self.whose != Whose::StandIn)
    }

    /// The steps of the parse, if it asks for an LR trace.
    pub fn trace(&self) -> Option<&TraceKey> {
        self.task.trace().filter(|_| self.has_solution())
    }

    /// The question as the reader sees it.
    pub fn request(&self) -> Request<'_> {
        Request {
            id: &self.id,
            prompt: &self.prompt,
            wanted: &self.wanted,
            lexicon: &self.key.lexicon,
            is_waiting: false,
        }
    }

    /// Reads an answer that stands alone.
    pub fn read(&self, answer: &Node) -> Reading {
        read_alone(answer, &self.request(), &self.key.limits)
    }

    /// An answer as it was understood, in the documented shape.
    pub fn understood(&self, answer: &Answer) -> Node {
        answer.to_node(self.key.grammar(), self.shape() == Shape::Rules)
    }

    /// Whether `answer` is a grammar that earns a fifth of the points or less.
    pub fn pays_little_for(&self, answer: &Answer) -> bool {
        let (Some(key), Answer::Grammar(written)) = (self.task.grammar_key(), answer) else { return false };
        mark_grammar(key, written).is_some_and(|marks| marks.score(100, false) <= 20)
    }

    /// The reader's doubts call for a review only if points are lost.
    pub fn mark(&self, marker: &mut Marker<'_>, reading: Reading) -> Outcome {
        let Reading { answer, notes, mut faults, doubts, disagreement, .. } = reading;
        if self.is_manual() {
            return Outcome::Marked(Marks::pending());
        }
        match answer.and_then(|answer| self.task.mark(marker, answer)) {
            Some(mut marks) => {
                faults.append(&mut marks.faults);
                marks.faults = faults;
                marks.notes.extend(notes);
                marker.settle(&mut marks);
                if marks.faults.is_empty() && marks.score(100, false) < 100 {
                    let unexplained = disagreement.filter(|_| marks.diagnoses.is_empty());
                    marks.faults.extend(doubts.into_iter().chain(unexplained));
                }
                if marks.earned().earned > 0 {
                    marks.faults.extend(self.windfall.clone());
                }
                Outcome::Marked(marks)
            }
            None if faults.is_empty() => Outcome::Missing,
            None => Outcome::Unreadable(faults),
        }
    }
}
