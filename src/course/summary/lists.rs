//! What a TA has to follow up, as headed lists.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Run, Summary};
use crate::course::class::Class;
use crate::course::gradebook::Filled;
use crate::course::grading::{Row, label};
use crate::course::out_dir::{self, Previous};
use crate::document::Fault;
use crate::question::Points;
use crate::report::text::counted;

#[derive(Debug, Serialize)]
pub(super) struct List {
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
        [
            ("Not filled in until reviewed", filled.awaiting_review.clone()),
            ("Not filled in, as excused or locked", filled.locked.clone()),
            ("Graded, but not in the gradebook", filled.not_in_gradebook.clone()),
            ("In the gradebook, with no submission", filled.without_submission.clone()),
        ]
    });
    let others = [
        ("Files that belong to nobody", worded(&run.class.strays)),
        ("Overrides that were not applied", worded(run.unused_overrides)),
    ];
    headed(of_gradebook.chain(others)).collect()
}

pub(super) fn gradebook_sentence(filled: &Filled, max_score: Points) -> String {
    let scaling =
        filled.scaled_to.map(|out_of| format!(", scaled from {max_score} to {}", out_of.with_unit()));
    let feedback =
        filled.has_feedback().then(|| format!(" The feedback files are in {}.", out_dir::FEEDBACK));
    format!(
        "{} has {} in the column `{}`{}.{}",
        out_dir::GRADEBOOK,
        counted(filled.count, "grade"),
        filled.column,
        scaling.unwrap_or_default(),
        feedback.unwrap_or_default(),
    )
}

impl Summary {
    /// Says what changed since the `previous` run into `out`, where `foreign` other files lie among the reports.
    pub(crate) fn add_folder(
        &mut self,
        out: &Path,
        previous: &[Previous],
        class: &Class,
        rows: &[Row],
        foreign: usize,
    ) {
        if !previous.is_empty() {
            let mut before: FxHashMap<&str, f64> =
                previous.iter().map(|row| (&*row.student, row.score)).collect();
            let (mut changed, mut new) = (Vec::new(), Vec::new());
            for (student, row) in class.students.iter().zip(rows) {
                let who = || label(&row.id, &student.name);
                match before.remove(row.id.as_str()) {
                    Some(score) if (score * 100.0).round() as u64 == row.score.0 => {}
                    Some(score) => changed.push(format!("{}: {score} -> {}", who(), row.score)),
                    None => new.push(format!("{}: {}", who(), row.score)),
                }
            }
            let gone = previous.iter().filter(|row| before.contains_key(&*row.student));
            let gone = gone.map(|row| format!("{}: {}", label(&row.student, ""), row.score)).collect();
            self.closing.extend(
                changed.is_empty().then(|| remark("No score changed since the last run.".to_owned())),
            );
            self.closing.extend(headed([
                ("Scores changed since the last run", changed),
                ("New since the last run", new),
                ("Gone since the last run", gone),
            ]));
        }
        let reports = out.join(out_dir::REPORTS);
        self.closing.extend((foreign > 0).then(|| {
            remark(format!(
                "{} also holds {} that this run did not write.",
                reports.display(),
                counted(foreign, "file")
            ))
        }));
        let [grades, summary] = [out_dir::GRADES, out_dir::SUMMARY].map(|name| out.join(name));
        self.closing.push(remark(format!("See {} and {}.", grades.display(), summary.display())));
    }
}
