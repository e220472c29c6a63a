//! Turns each student into one row.

mod grader;
mod namesakes;
mod row;
mod tally;

pub(crate) use grader::{Graded, Grader, guarded};
pub(crate) use namesakes::{part_namesakes, part_several};
pub(crate) use row::{Row, label, write_grades};
pub(crate) use tally::{Cell, Tally};
