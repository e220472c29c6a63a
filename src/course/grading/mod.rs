//! Turns each student into one row: their uploads are read as their `Work`, which is marked, and then settled by
//! staff's decisions and the rule for late work.

mod grader;
mod guard;
mod lateness;
mod namesakes;
mod row;
mod settle;
mod tally;
mod uploads;
mod work;

pub(crate) use grader::{Graded, Grader, Marked};
pub(crate) use guard::guarded;
pub(crate) use lateness::{Lateness, check_due};
pub(crate) use namesakes::{part_namesakes, part_several};
pub(crate) use row::{Row, label, write_grades};
pub(crate) use settle::{Open, unknown_lateness};
pub(crate) use tally::{Cell, Slip, Tally};
pub(crate) use uploads::fetch;
pub(crate) use work::Work;
