//! How late a student is, by whatever the download tells.

use crate::course::class::Student;
use crate::document::{Fault, Place};
use crate::exercise::{LateRule, Moment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lateness {
    /// Nothing says when the work came, or when it was due.
    Unknown,
    OnTime,
    /// By this many days. Canvas says only that work is late.
    Late(Option<u32>),
}

impl Lateness {
    /// `days` are those that staff decided on.
    pub fn of(student: &Student, days: Option<u32>, rule: &LateRule, due: Option<Moment>) -> Self {
        let by_clock = || due.and_then(|due| Moment::parse(&student.submitted)?.seconds_after(due));
        let days = days.or_else(|| student.seconds_late.or_else(by_clock).map(|seconds| rule.days(seconds)));
        match (days, student.late) {
            (Some(0), _) | (None, Some(false)) => Self::OnTime,
            (None, None) => Self::Unknown,
            (days, _) => Self::Late(days),
        }
    }

    pub fn is_late(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self != Self::OnTime)
    }
}

/// Refuses a due date with no zone when the download's times have one, since they are often in UTC.
pub(crate) fn check_due(students: &[Student], due: Moment) -> Result<(), Fault> {
    let is_incomparable = |student: &&Student| {
        Moment::parse(&student.submitted).is_some_and(|time| time.seconds_after(due).is_none())
    };
    let Some(student) = students.iter().find(is_incomparable) else { return Ok(()) };
    Err(Fault::new(
        Place::default(),
        format!("the download's times have a zone, as in `{}`, and the due date has none", student.submitted),
        "add your zone to the due date, as in \"2026-03-02 23:59 -05:00\"",
    ))
}
