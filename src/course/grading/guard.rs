//! Keeps a panic to the one submission that caused it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::document::{Fault, Place};

/// The outcome of `work`, or a fault if it panics.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        let fix = "mark it by hand, and report the file to the maintainers of `grade`";
        Fault::new(Place::default(), "the grader failed on this submission, through a fault of its own", fix)
    })
}
