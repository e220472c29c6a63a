//! What a batch found, which is all that the summary is made from.

use serde::Serialize;

use crate::course::class::Class;
use crate::course::gradebook::Filled;
use crate::course::grading::{Row, Tally, label};
use crate::course::out_dir::REPORTS;
use crate::document::Fault;
use crate::exercise::Exercise;

pub(crate) struct Run<'a> {
    pub exercise: &'a Exercise,
    pub has_variants: bool,
    pub class: &'a Class,
    pub rows: &'a [Row],
    pub tally: &'a Tally,
    pub filled: Option<&'a Filled>,
    pub unused_decisions: &'a [Fault],
}

/// A student as the page names them.
#[derive(Debug, Serialize)]
pub(super) struct Link {
    pub label: String,
    /// The address of their report, from the page.
    pub report: Option<String>,
}

impl Run<'_> {
    pub(super) fn link(&self, student: usize) -> Link {
        let row = &self.rows[student];
        Link {
            label: label(&row.id, self.class.students[student].shown_name()),
            report: row.report.as_ref().map(|name| format!("{REPORTS}/{}", name.replace('%', "%25"))),
        }
    }
}
