//! The instructor's tools: write, check, analyse, generate and hand out exercises.

mod analysis;
mod analyze;
mod check;
mod draft;
mod generate;
mod grammar_file;
pub(crate) mod handout;
mod inputs;
mod lint;
mod new;
mod roster;
mod sketch;
mod starter;
mod variants;

pub(crate) use analysis::{Analysis, Summary};
pub(crate) use check::{Findings, check};
pub(crate) use generate::{Class, Epsilon, Recipe, Recursion, Work, generate};
pub(crate) use grammar_file::GrammarFile;
pub(crate) use new::new_exercise;
pub(crate) use roster::read_roster;
pub(crate) use starter::{EXERCISE_SCHEMA, STARTER_FILES, SUBMISSION_SCHEMA};
