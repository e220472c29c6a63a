//! The instructor's tools: write, check, analyse, generate and hand out exercises.

mod analysis;
mod analyze;
mod draft;
mod generate;
mod inputs;
mod lint;
mod sketch;

pub(crate) use analysis::{Analysis, Summary};
pub(crate) use generate::{Class, Epsilon, Recipe, Recursion, generate};
pub(crate) use lint::lint;
