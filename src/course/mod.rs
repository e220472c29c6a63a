//! A class's submissions and gradebooks.
//!
//! ```text
//! paths ─► class ─► grading ─► a row for each student ─► grades.csv, gradebook, summary
//!                     ▲
//!                 decisions
//! ```
//!
//! A `Batch` runs these stages once and writes the output folder. A `Desk` keeps a batch open while staff
//! settle its reviews, and runs it again after each decision.

mod autograder;
mod batch;
mod class;
mod decisions;
mod desk;
mod gradebook;
mod grading;
mod out_dir;
mod summary;

pub(crate) use autograder::{Program, autograder_zip};
pub(crate) use batch::Batch;
pub(crate) use class::{Lms, is_class};
pub(crate) use decisions::{Amount, Mark};
pub(crate) use desk::{Case, Desk, Original, Spot};
pub(crate) use grading::guarded;
pub(crate) use summary::to_text as summary_text;
