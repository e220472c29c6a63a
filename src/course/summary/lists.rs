//! What a TA has to follow up, as headed lists.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::run::Run;
use crate::course::gradebook::Filled;
use crate::course::grading::{Lateness, label};
use crate::course::out_dir::{self, Previous};
use crate::document::Fault;
use crate::question::Points;
use crate::report::text::counted;

#[derive(Debug, Serialize)]
pub(crate) struct List {
    pub heading: String,
    pub items: Vec<String>,
}

/// Those of `lists` that hold something, each with its length in its heading.
fn headed<'a>(lists: impl IntoIterator<Item = (&'a str, Vec<String>)>) -> impl Iterator<Item = List> {
    let lists = lists.into_iter().filter(|(_, items)| !items.is_empty());
    lists.map(|(heading, items)| List { heading: format!("{heading} ({})", items.len()), items })
}

fn remark(heading: String) -> List {
    List { heading, items: Vec::new() }
}

pub(super) fn loose_ends(run: &Run<'_>) -> Vec<List> {
    let worded = |faults: &[Fault]| faults.iter().map(Fault::to_string).collect();
    let of_gradebook = run.filled.into_iter().flat_map(|filled| {
        let without = match filled.has_unnamed_members {
            true => {
                "Not filled in: Canvas names one member of each group, so enter the others' grades by hand"
            }
            false => "In the gradebook, with no submission",
        };
        [
            ("Not filled in until reviewed", filled.awaiting_review.clone()),
            ("Not filled in, as excused or locked", filled.locked.clone()),
            ("Graded from a draft that was never submitted", filled.drafts.clone()),
            ("The import replaces another grade", filled.replaced.clone()),
            ("Graded, but not in the gradebook", filled.not_in_gradebook.clone()),
            (without, filled.without_submission.clone()),
        ]
    });
    let has_late_rule = run.exercise.source.config.late.costs_points();
    let untimed =
        (0..run.rows.len()).filter(|&at| has_late_rule && run.rows[at].lateness == Lateness::Unknown);
    let others = [
        (
            "Taken to be on time, for want of a due date or of their own time",
            untimed.map(|at| run.link(at).label).collect(),
        ),
        ("Files that belong to nobody", worded(&run.class.strays)),
        ("Decisions that were not applied", worded(run.unused_decisions)),
    ];
    headed(of_gradebook.chain(others)).collect()
}

/// What the import file holds, and what to beware of.
pub(super) fn gradebook_sentences(filled: &Filled, max_score: Points) -> String {
    if let Some(warning) = &filled.warning {
        return format!("Warning: {warning}");
    }
    let maxima: Vec<String> = filled.scaled_to.iter().map(|out_of| out_of.with_unit()).collect();
    let scaling =
        (!maxima.is_empty()).then(|| format!(", scaled from {max_score} to {}", maxima.join(" or ")));
    let unscaled = (filled.unscaled > 0).then(|| {
        format!(
            " Warning: the gradebook gives no maximum for {} of them, so nothing was scaled there: they are out of {max_score}.",
            filled.unscaled
        )
    });
    let feedback =
        filled.has_feedback().then(|| format!(" The feedback files are in {}.", out_dir::FEEDBACK));
    format!(
        "{} has {} in the column `{}`{}.{}{}",
        out_dir::GRADEBOOK,
        counted(filled.count(), "grade"),
        filled.column,
        scaling.unwrap_or_default(),
        unscaled.unwrap_or_default(),
        feedback.unwrap_or_default(),
    )
}

/// Says what changed since the `previous` run into `out`, where `foreign` other files lie among the reports.
pub(crate) fn closing(run: &Run<'_>, out: &Path, previous: &[Previous], foreign: usize) -> Vec<List> {
    let mut closing = Vec::new();
    if !previous.is_empty() {
        let mut before: FxHashMap<&str, f64> =
            previous.iter().map(|row| (&*row.student, row.score)).collect();
        let (mut changed, mut new) = (Vec::new(), Vec::new());
        for (student, row) in run.class.students.iter().zip(run.rows) {
            let who = || label(&row.id, student.shown_name());
            match before.remove(row.id.as_str()) {
                Some(score) if (score * 100.0).round() as u64 == row.score.0 => {}
                Some(score) => changed.push(format!("{}: {score} -> {}", who(), row.score)),
                None => new.push(format!("{}: {}", who(), row.score)),
            }
        }
        let gone = previous.iter().filter(|row| before.contains_key(&*row.student));
        let gone = gone.map(|row| format!("{}: {}", label(&row.student, ""), row.score)).collect();
        closing.extend(changed.is_empty().then(|| remark("No score changed since the last run.".to_owned())));
        closing.extend(headed([
            ("Scores changed since the last run", changed),
            ("New since the last run", new),
            ("Gone since the last run", gone),
        ]));
    }
    let reports = out.join(out_dir::REPORTS);
    closing.extend((foreign > 0).then(|| {
        remark(format!(
            "{} also holds {} that this run did not write.",
            reports.display(),
            counted(foreign, "file")
        ))
    }));
    let is_open = run.rows.iter().any(|row| row.review.is_some());
    closing
        .extend(is_open.then(|| {
            remark("To settle the reviews, run `grade review` with the same arguments.".to_owned())
        }));
    let [grades, summary] = [out_dir::GRADES, out_dir::SUMMARY].map(|name| out.join(name));
    closing.push(remark(format!("See {} and {}.", grades.display(), summary.display())));
    closing
}
