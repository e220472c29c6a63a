//! A class's submissions and gradebooks.
//!
//! A *listing* is the files under one path, named but not yet read. An *attempt* is the files that
//! one student handed in at one time. The *class* has each student once, with their latest attempt,
//! and a *batch* turns each student into one *row*.

mod autograder;
mod batch;
mod class;
mod gradebook;
mod grader;
mod listing;
mod lms;
mod names;
mod out_dir;
mod overrides;
mod plain;
mod row;
mod student;
mod summary;
mod tally;

pub(crate) use autograder::{Program, autograder_zip};
pub(crate) use batch::Batch;
pub(crate) use grader::guarded;
pub(crate) use lms::Lms;
