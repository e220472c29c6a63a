//! An autograder for parsing exercises.
//!
//! Load an [`Exercise`], grade a submission in any supported format, and read the [`Report`]:
//!
//! ```
//! let exercise = grade::Exercise::from_yaml(
//!     "pairs",
//!     r#"
//! method: lr0
//! grammar: |
//!   S -> B B
//!   B -> a B | b
//! questions:
//!   - {id: start, kind: closure, items: ["S' -> . S"], points: 4}
//! "#,
//! )?;
//! let report = exercise.grade("answer.json", r#"{"answers": {"start": ["S'→·S", "S→·BB", "B→·aB"]}}"#)?;
//! assert_eq!((report.score(), report.max_score()), (3.0, 4.0));
//! assert!(report.to_text(80).contains("lacks `B -> . b`"));
//!
//! let perfect = exercise.grade("key.json", exercise.solution_json())?;
//! assert_eq!(perfect.score(), 4.0);
//! # Ok::<(), grade::Error>(())
//! ```
//!
//! [`engine`] is a read-only view of the automata and tables behind the key.

mod authoring;
mod cli;
mod course;
mod document;
pub mod engine;
mod exercise;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
mod language;
mod ll;
mod lr;
mod marking;
mod notation;
mod question;
#[cfg(test)]
#[path = "../tests/suite/random.rs"]
mod random;
mod reading;
mod report;
mod web;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use document::{Error, Fault};
pub use exercise::Exercise;
pub use lr::Method;
pub use report::Report;
