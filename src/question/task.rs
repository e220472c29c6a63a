//! What every kind of question provides.

use std::sync::Arc;

use crate::document::Node;
use crate::grammar::WrittenRule;
use crate::lr::ItemSet;
use crate::marking::language::GrammarKey;
use crate::marking::{Key, Marker, Marks, TraceKey, Work};
use crate::notation::{Answer, Wanted};

/// What one question asks, with its key.
pub(crate) trait Task: std::fmt::Debug + Send + Sync {
    /// What to read from a submission.
    fn wanted(&self, key: &Key) -> Wanted;

    /// The generated wording. Symbols and items stand in backticks.
    fn prompt(&self, key: &Key) -> String;

    /// The answer's syntax as YAML, in symbols that belong to no exercise.
    fn example(&self) -> String;

    /// An answer that earns full marks.
    fn solution(&self, key: &Key) -> Node;

    /// `None` if `answer` is not of the shape that is wanted.
    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks>;

    /// Whether `solution` is known. Marking does not need it to be.
    fn has_solution(&self) -> bool {
        true
    }

    /// The solution laid out for display, where its shape does not say how.
    fn work(&self, _key: &Key) -> Option<Work> {
        None
    }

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

    /// The rows that a table must have, where the question fixes them.
    fn rows(&self, _key: &Key) -> Vec<String> {
        Vec::new()
    }

    /// The items that a closure or a goto starts from.
    fn given_items(&self) -> Option<&ItemSet> {
        None
    }

    /// Whether the input may be outside the language, so that `none` is an answer.
    fn may_reject(&self) -> bool {
        false
    }

    /// The steps of an LR parse.
    fn trace(&self) -> Option<&TraceKey> {
        None
    }

    /// What the answer is marked against, if it is a grammar.
    fn grammar_key(&self) -> Option<&Arc<GrammarKey>> {
        None
    }

    /// Gives a question on a student's own grammar the same question on the model answer.
    fn stand_in_for(&mut self, _model: &dyn Task) {}

    /// The grammar of the solution, if the answer is a grammar.
    fn model_rules(&self) -> Option<Vec<WrittenRule>> {
        None
    }

    /// The whole grammar that a student's answer stands for, if the answer is a grammar.
    fn rules(&self, _key: &Key, _answer: &Answer) -> Option<Vec<WrittenRule>> {
        None
    }
}
