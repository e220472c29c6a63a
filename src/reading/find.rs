//! What the steps of reading hand to one another.

use std::collections::BTreeMap;

use crate::document::{Fault, Limits, Place};
use crate::grammar::{RuleId, Symbol};
use crate::lr::StateId;
use crate::notation::{Answer, Lexicon, Shape, StateNames, Wanted, WrittenAutomaton, WrittenTable};

/// The note on an answer that is read by [`Learnt::numbering`].
pub(crate) const OWN_NUMBERS: &str = "The rules go by the numbers that are listed with them on the page.";

/// One question, as far as reading is concerned.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub id: &'a str,
    pub prompt: &'a str,
    pub wanted: &'a Wanted,
    /// Of the grammar that the question is about.
    pub lexicon: &'a Lexicon,
    /// Whether that grammar is the student's own and has not been read yet, so that the question must wait.
    pub is_waiting: bool,
}

impl Request<'_> {
    pub(super) fn is_read(&self) -> bool {
        !self.is_waiting && self.wanted.shape != Shape::Manual
    }

    pub(super) fn is_about(&self, lexicon: &Lexicon) -> bool {
        std::ptr::eq(self.lexicon.grammar(), lexicon.grammar())
    }
}

/// What was read for one question. With neither an answer nor a fault, it is unanswered.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub answer: Option<Answer>,
    /// The file that the answer stands in, or that may hold it.
    pub file: String,
    /// The places of the lines, grids and pictures that belong to it, in the order of the file.
    pub places: Vec<Place>,
    /// The habits under which it was read, each as a sentence.
    pub notes: Vec<String>,
    /// What could not be read. Each calls for a review.
    pub faults: Vec<Fault>,
    /// What calls for a review if the answer loses points.
    pub doubts: Vec<Fault>,
    /// That the answer hardly agrees with itself. It calls for a review if no diagnosis explains the lost points.
    pub disagreement: Option<Fault>,
}

/// What one shape of answer is read with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub lexicon: &'a Lexicon,
    pub wanted: &'a Wanted,
    pub limits: &'a Limits,
    pub learnt: &'a Learnt,
    /// Whether the text stands under the label of a question of this shape.
    pub is_labelled: bool,
}

/// The habits that the student's other answers about the same grammar have shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Learnt {
    /// The names of the rows of their tables, and of their item sets.
    pub names: StateNames,
    /// Their own numbers for the rules, if they list the rules in another order than the exercise.
    pub numbering: Option<BTreeMap<i64, RuleId>>,
    /// The nonterminals that they list as nullable, where no question asks for that.
    pub nullable: Vec<Symbol>,
}

impl Learnt {
    /// Takes the names of the states of a table or an automaton.
    pub fn add(&mut self, answer: &Answer) {
        let (Answer::Table(WrittenTable { names, .. }) | Answer::Automaton(WrittenAutomaton { names, .. })) =
            answer
        else {
            return;
        };
        if self.names.len() == 0 {
            return self.names.clone_from(names);
        }
        (0..names.len()).for_each(|state| _ = self.names.refer(names.name(StateId::new(state))));
    }
}

/// Something on a page, or under a key, that could be an answer.
#[derive(Clone, Debug)]
pub(crate) struct Find {
    pub answer: Answer,
    /// The indices of the page's blocks that it was read from, in ascending order.
    pub blocks: Vec<usize>,
    pub standing: Standing,
    /// For a set of items that the page calls a goto, the symbol that it names.
    pub after: Option<Symbol>,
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
        Self { answer, blocks, standing: Standing::Plain, after: None, faults, notes, doubts }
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
