//! The exercises that are served, and new ones in their likeness.

use clap::ValueEnum;

use crate::authoring::{Class, Recipe, generate};
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};
use crate::lr::Method;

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

    pub(super) fn get(&self, name: &str) -> Option<&Exercise> {
        self.0.iter().find(|exercise| exercise.name == name)
    }
}

/// A new exercise on the same method as `model`, marked by the same policy and at the same level.
/// It has the default conventions, which its grammar is made to fit.
pub(super) fn generated(model: &Exercise, seed: u64) -> Result<Exercise, Error> {
    let yaml = generate(&Recipe::new(class(model)), seed)?;
    let config =
        Config { policy: model.policy, words: model.source.config.words.clone(), ..Config::default() };
    let name = format!("{}-{seed}", model.name);
    Exercise::read(&name, &name, &yaml, &config)
}

/// The class that needs the model's method, or no LR class if even LR(1) leaves the model with conflicts.
fn class(model: &Exercise) -> Class {
    let method = model.method.or(model.questions.iter().filter_map(|question| question.method).max());
    let has_conflicts =
        |method| model.key.method(method).is_ok_and(|key| key.table().conflicts().next().is_some());
    let method = method.unwrap_or(Method::Slr1);
    let own = Class::value_variants().iter().copied().find(|class| class.method() == method);
    own.filter(|_| !(has_conflicts(method) && has_conflicts(Method::Lr1))).unwrap_or(Class::NotLr1)
}
