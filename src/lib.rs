//! An autograder for LR parsing exercises.

mod authoring;
mod document;
pub mod engine;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
mod lr;
mod notation;
#[cfg(test)]
#[path = "../tests/suite/random.rs"]
mod random;

pub use document::{Error, Fault};
pub use lr::Method;
