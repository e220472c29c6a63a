//! What every kind of question provides.

use crate::document::{Entry, Fault, Node, Place};
use crate::marking::{Key, Marker, Marks, TraceKey, Work};
use crate::notation::layout::Shape;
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

/// The answer's entries, or a word on how `task` wants them written.
pub(super) fn as_map<'a>(answer: &'a Node, task: &dyn Task) -> Result<&'a [Entry], Unreadable> {
    answer.as_map().ok_or_else(|| misshapen(answer, task))
}

pub(super) fn as_list<'a>(answer: &'a Node, task: &dyn Task) -> Result<&'a [Node], Unreadable> {
    answer.as_list().ok_or_else(|| misshapen(answer, task))
}

pub(super) fn misshapen(answer: &Node, task: &dyn Task) -> Unreadable {
    let example = task.example();
    let example: Vec<&str> = example.lines().map(str::trim).filter(|&line| line != "|").collect();
    let cause = format!("`{}` does not have the form of this answer", excerpt(&node_text(answer, ", ")));
    Unreadable::new(cause, format!("write it like `{}`; `grade template` shows more", example.join(" ")))
}

/// Refuses an answer of `count` states or steps if that is past the limit called `name`.
pub(super) fn within_limit(count: usize, what: &str, name: &str, limit: usize) -> Result<(), Unreadable> {
    if count <= limit {
        return Ok(());
    }
    let fault = Fault::past_limit(Place::default(), &format!("an answer of {count} {what}"), name, limit);
    Err(Unreadable::new(fault.cause, fault.fix))
}
