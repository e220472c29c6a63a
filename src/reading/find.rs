//! What the steps of reading hand to one another.

use std::collections::BTreeMap;

use crate::document::{Fault, Limits, Place};
use crate::grammar::RuleId;
use crate::notation::{Answer, Lexicon, StateNames, Wanted};

/// What one shape of answer is read with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub lexicon: &'a Lexicon,
    pub wanted: &'a Wanted,
    pub limits: &'a Limits,
    pub learnt: &'a Learnt,
}

/// The habits that the student's other answers about the same grammar have shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Learnt {
    /// The names of the rows of their table, or else of their item sets.
    pub names: StateNames,
    /// Their own numbers for the rules, if they list the rules in another order than the exercise.
    pub numbering: Option<BTreeMap<i64, RuleId>>,
}

/// Something on a page, or under a key, that could be an answer.
#[derive(Clone, Debug)]
pub(crate) struct Find {
    pub answer: Answer,
    /// The indices of the page's blocks that it was read from, in ascending order.
    pub blocks: Vec<usize>,
    pub standing: Standing,
    /// The parts that could not be read.
    pub faults: Vec<Fault>,
    /// The habits under which it was read, each as a sentence.
    pub notes: Vec<String>,
    /// Why it may have been misread. That matters only if it loses points.
    pub doubts: Vec<Fault>,
}

/// How plainly a find is an answer, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// A lone `yes`, `none` or `3,2`, or an item in a sentence. It answers only a question whose label it stands under.
    Bare,
    /// Work that leads up to a later find. It answers a question only if nothing plainer does.
    Working,
    Plain,
}

impl Find {
    pub fn new(answer: Answer, faults: Vec<Fault>) -> Self {
        let (blocks, notes, doubts) = Default::default();
        Self { answer, blocks, standing: Standing::Plain, faults, notes, doubts }
    }

    pub fn in_blocks(mut self, blocks: impl IntoIterator<Item = usize>) -> Self {
        self.blocks.extend(blocks);
        self.blocks.sort_unstable();
        self.blocks.dedup();
        self
    }

    pub fn standing(self, standing: Standing) -> Self {
        Self { standing, ..self }
    }
}

impl Context<'_> {
    /// The fault of text that is not written as this shape of answer is.
    pub fn fault(&self, place: Place, cause: impl Into<String>) -> Fault {
        Fault::new(place, cause, self.wanted.shape.description().1)
    }

    pub fn check_states(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, "the number of states", "answer_states", self.limits.answer_states, place)
    }

    pub fn check_steps(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, "the number of steps", "trace_steps", self.limits.trace_steps, place)
    }
}

fn check(count: usize, what: &str, name: &str, limit: usize, place: Place) -> Result<(), Fault> {
    if count > limit { Err(Fault::past_limit(place, what, name, limit)) } else { Ok(()) }
}
