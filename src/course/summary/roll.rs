//! The rows of the page's table of every student. A template would take longer over a large class than
//! grading it does, so they are written here.

use std::fmt::Write;

use html_escape::encode_double_quoted_attribute as escaped;

use super::run::{Link, Run};
use crate::course::grading::Lateness;
use crate::notation::shortened;

pub(super) fn rows(run: &Run<'_>) -> String {
    let mut html = String::new();
    for (index, (student, row)) in run.class.students.iter().zip(run.rows).enumerate() {
        let id = shortened(&row.id, 60);
        let Link { report, .. } = run.link(index);
        html += "<tr><th scope=\"row\">";
        _ = match report {
            Some(address) => write!(html, "<a href=\"{}\">{}</a>", escaped(&address), escaped(&id)),
            None => write!(html, "{}", escaped(&id)),
        };
        _ = write!(html, "<td>{}<td>{}", escaped(&shortened(student.shown_name(), 60)), row.score);
        for (question, score) in row.scores.iter().enumerate() {
            _ = match row.open.has(Some(question)) {
                true => write!(html, "<td class=\"open\">?"),
                false => write!(html, "<td>{score}"),
            };
        }
        let late = match row.lateness {
            Lateness::Late(_) if row.late_penalty.0 > 0 => Some(format!("late (−{})", row.late_penalty)),
            Lateness::Late(_) => Some("late".to_owned()),
            Lateness::OnTime | Lateness::Unknown => None,
        };
        let review = row.review.as_ref().map(|_| "to review");
        let remarks = [review, row.is_overridden.then_some("settled by staff"), late.as_deref()];
        _ = writeln!(html, "<td>{}", remarks.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }
    html
}
