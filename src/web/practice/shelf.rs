//! The exercises that are served, and new ones in their likeness.

use std::collections::BTreeMap;
use std::fmt;

use clap::ValueEnum;
use serde::Deserialize;

use crate::authoring::{Class, Recipe, generate};
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::notation::leaves;
use crate::question::Question;

/// Exercises by name, read once at the start. No request leads to a file.
#[derive(Debug, Default)]
pub(crate) struct Shelf(Vec<Exercise>);

impl Shelf {
    /// A file that is named twice is served once.
    pub fn add(&mut self, exercise: Exercise) -> Result<(), Fault> {
        match self.get(&exercise.name) {
            None => self.0.push(exercise),
            Some(other) if other.source.text == exercise.source.text && other.policy == exercise.policy => {}
            Some(other) => {
                let cause = format!("{} is called `{}` too", other.source.file, exercise.name);
                let fault = Fault::new(Place::default(), cause, "rename one of them, or serve only one");
                return Err(fault.in_file(&exercise.source.file));
            }
        }
        Ok(())
    }

    pub fn exercises(&self) -> impl ExactSizeIterator<Item = &Exercise> {
        self.0.iter()
    }

    /// From easy to hard: by topic, then the plain ones first, and then by how much there is to write.
    pub(super) fn by_topic(&self) -> BTreeMap<Topic, Vec<&Exercise>> {
        let mut exercises: Vec<&Exercise> = self.0.iter().collect();
        exercises.sort_by_cached_key(|exercise| {
            let sizes = exercise.questions.iter().map(|question| leaves(&question.solution()).len());
            (Demand::of(exercise), sizes.sum::<usize>())
        });
        let mut topics: BTreeMap<Topic, Vec<&Exercise>> = BTreeMap::new();
        exercises
            .into_iter()
            .for_each(|exercise| topics.entry(Topic::of(exercise)).or_default().push(exercise));
        topics
    }

    pub(super) fn get(&self, name: &str) -> Option<&Exercise> {
        self.0.iter().find(|exercise| exercise.name == name)
    }
}

/// How far an exercise strays from the plain drill of its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// It leads from a given grammar to the table.
    Plain,
    /// It takes the table as understood.
    Applied,
    /// It is about where the method fails, or asks for a grammar.
    Advanced,
}

impl Demand {
    fn of(exercise: &Exercise) -> Self {
        let is_advanced = |question: &Question| {
            ["conflicts", "class", "grammar"].contains(&question.kind)
                || (question.method.is_some() && !question.key.grammar().precedence_levels().is_empty())
        };
        match exercise.questions.iter().any(|question| question.kind == "table") {
            _ if exercise.questions.iter().any(is_advanced) => Self::Advanced,
            true => Self::Plain,
            false => Self::Applied,
        }
    }
}

/// What an exercise is about, in the order in which courses teach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Grammars,
    Parsing(AnyMethod),
    Sheets,
}

impl Topic {
    fn of(exercise: &Exercise) -> Self {
        let method = |question: &Question| {
            question.method.map(AnyMethod::Lr).or(question.is_ll1().then_some(AnyMethod::Ll1))
        };
        match exercise.questions.iter().filter_map(method).max() {
            _ if exercise.parts.len() > 1 => Self::Sheets,
            Some(method) => Self::Parsing(method),
            None => Self::Grammars,
        }
    }
}

impl fmt::Display for Topic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grammars => write!(formatter, "Grammars and trees"),
            Self::Parsing(method) => write!(formatter, "{method} parsing"),
            Self::Sheets => write!(formatter, "Whole sheets"),
        }
    }
}

/// The query of an address, which may stand for an exercise that is generated from the named one.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) struct Variant {
    /// The seed of an exercise of the same class and about the same size.
    like: Option<u64>,
    /// The seed of what `grade generate` prints for the same class.
    seed: Option<u64>,
}

impl Variant {
    pub fn query(self) -> String {
        let query = self.like.map(|seed| format!("?like={seed}"));
        query.or(self.seed.map(|seed| format!("?seed={seed}"))).unwrap_or_default()
    }

    /// The exercise that it stands for, if any, with the marking policy and feedback level of `first`.
    /// It has the default conventions, which its grammar is made to fit.
    pub fn generated(self, first: &Exercise) -> Option<Result<Exercise, Error>> {
        let model = model(first).or(first.questions.first())?;
        let (recipe, seed, name) = match (self.like, self.seed) {
            (Some(seed), _) => {
                (Recipe::like(class(model), model.key.grammar()), seed, format!("{}-like-{seed}", first.name))
            }
            (None, seed) => (Recipe::new(class(model)), seed?, format!("{}-{}", first.name, seed?)),
        };
        let config =
            Config { policy: first.policy, words: first.source.config.words.clone(), ..Config::default() };
        Some(
            generate(&recipe, seed)
                .map_err(Error::from)
                .and_then(|yaml| Exercise::read(&name, &name, &yaml, &config)),
        )
    }
}

/// The question whose method and grammar another exercise is to resemble: one on the exercise's own method, or
/// else on its strongest. A whole sheet has none, and nor has an exercise without parsing.
pub(super) fn model(exercise: &Exercise) -> Option<&Question> {
    let parsing = exercise.questions.iter().filter(|question| {
        (question.method.is_some() || question.is_ll1())
            && question.of.is_none()
            && question.kind != "grammar"
    });
    let rank =
        |question: &&Question| (question.method.map(AnyMethod::Lr) == exercise.method(), question.method);
    parsing.max_by_key(rank).filter(|_| exercise.parts.len() == 1)
}

/// The class that needs the model's method, or no LR class if even LR(1) leaves the model with conflicts.
fn class(model: &Question) -> Class {
    if model.is_ll1() {
        return Class::Ll1;
    }
    let has_conflicts =
        |method| model.key.method(method).is_ok_and(|key| key.table().conflicts().next().is_some());
    let method = model.method.unwrap_or(Method::Slr1);
    let own = Class::value_variants().iter().copied().find(|class| class.method() == method);
    own.filter(|_| !(has_conflicts(method) && has_conflicts(Method::Lr1))).unwrap_or(Class::NotLr1)
}
