//! The instructor's tools: write, check, analyse, generate and hand out exercises.

mod analysis;
mod check;
mod draft;
mod generate;
mod grammar_file;
pub(crate) mod handout;
mod lint;
mod new;
mod roster;
mod starter;

pub(crate) use analysis::{Analysis, Summary, analysis_json, analysis_text, summary_json, summary_text};
pub(crate) use check::check;
pub(crate) use generate::{Class, Epsilon, GrammarStyle, Recipe, Recursion, Work, generate, variants};
pub(crate) use grammar_file::{FileGrammar, GrammarFile};
pub(crate) use new::new_exercise;
pub(crate) use roster::read_roster;
pub(crate) use starter::{EXERCISE_SCHEMA, STARTER_FILES, SUBMISSION_SCHEMA};
