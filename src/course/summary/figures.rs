//! The figures and lists of a summary, and the page that shows them.

use std::cmp::Reverse;
use std::sync::LazyLock;

use serde::Serialize;

use super::heat_map::{HeatMap, WrongCell};
use super::lists::{self, List};
use super::pairs::{Pair, pairs};
use super::roll;
use super::run::{Link, Run};
use crate::course::class::Lms;
use crate::course::grading::{Lateness, Row};
use crate::document::printable;
use crate::exercise::Exercise;
use crate::question::Points;
use crate::report::diagnoses;
use crate::report::html::{Templates, assets};
use crate::report::text::counted;

/// The histogram has a bar for each tenth of the maximum, and one more for full marks.
const TENTHS: u64 = 10;

/// How many of the commonest wrong cells are named.
const COMMONEST: usize = 8;

#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    pub(super) title: String,
    /// Who was graded, and how the paths were read.
    pub(super) origin: String,
    pub(super) max_score: String,
    /// `None` when every row awaits a review, as such rows are left out of the figures.
    pub(super) average: Option<Average>,
    pub(super) bars: Vec<Bar>,
    pub(super) questions: Vec<QuestionFigures>,
    pub(super) diagnoses: Vec<Diagnosis>,
    pub(super) cells: Vec<WrongCell>,
    pub(super) pairs: Vec<Pair>,
    /// The rows of the table of every student, as HTML.
    pub(super) roll: String,
    pub(super) heat_maps: Vec<HeatMap>,
    pub(super) reviews: Vec<Review>,
    pub(super) gradebook: Option<String>,
    pub(super) lists: Vec<List>,
    /// What is said of the folder and its last run. The page leaves it out, so that it is the same in every run.
    #[serde(skip)]
    pub closing: Vec<List>,
}

#[derive(Debug, Serialize)]
pub(super) struct Average {
    pub(super) count: usize,
    pub(super) mean: String,
    pub(super) median: String,
}

#[derive(Debug, Serialize)]
pub(super) struct Bar {
    /// The least score in it, as a percentage.
    pub(super) from: u64,
    pub(super) count: usize,
    /// As a percentage of the tallest.
    pub(super) height: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct QuestionFigures {
    pub(super) id: String,
    pub(super) mean: String,
    pub(super) max_score: String,
    pub(super) percent: u64,
    pub(super) full_marks: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Diagnosis {
    pub(super) question: String,
    pub(super) code: &'static str,
    pub(super) message: String,
    pub(super) students: Vec<Link>,
}

#[derive(Debug, Serialize)]
pub(super) struct Review {
    pub(super) student: Link,
    pub(super) score: String,
    pub(super) reason: String,
}

impl Summary {
    pub fn of(run: &Run<'_>) -> Self {
        let settled: Vec<&Row> = run.rows.iter().filter(|row| row.review.is_none()).collect();
        let max_score = run.exercise.max_score();
        // Each variant has a table of its own, so their cells and their mistakes do not compare.
        let heat_maps = if run.has_variants { Vec::new() } else { HeatMap::all(run.exercise, run.tally) };
        let review = |(student, row): (usize, &Row)| {
            Some(Review {
                reason: row.review.clone()?,
                student: run.link(student),
                score: row.score.to_string(),
            })
        };
        let mut cells: Vec<WrongCell> = heat_maps.iter().flat_map(HeatMap::wrong_cells).collect();
        cells.sort_by_key(|cell| Reverse(cell.count));
        cells.truncate(COMMONEST);
        Self {
            title: run.exercise.title().to_owned(),
            origin: origin(run),
            max_score: max_score.to_string(),
            average: average(&settled),
            bars: bars(&settled, max_score),
            questions: questions(run.exercise, run.rows),
            diagnoses: diagnoses(run),
            cells,
            pairs: if run.has_variants { Vec::new() } else { pairs(run) },
            roll: printable(&roll::rows(run)).into_owned(),
            heat_maps,
            reviews: run.rows.iter().enumerate().filter_map(review).collect(),
            gradebook: run.filled.map(|filled| lists::gradebook_sentences(filled, max_score)),
            lists: lists::loose_ends(run),
            closing: Vec::new(),
        }
    }

    pub fn to_html(&self) -> String {
        static TEMPLATES: LazyLock<Templates> =
            LazyLock::new(|| Templates::with(assets!["summary.html", "sort.js"]));
        TEMPLATES.render("summary.html", self)
    }
}

fn origin(run: &Run<'_>) -> String {
    let students = &run.class.students;
    let from = |lms: Option<Lms>| {
        let count = students.iter().filter(|student| student.lms == lms).count();
        let source = lms.map_or("plain files".to_owned(), |lms| format!("a {} download", lms.name()));
        (count > 0).then(|| format!("{} from {source}", counted(count, "student")))
    };
    let sources: Vec<String> = Lms::ALL.map(Some).into_iter().chain([None]).filter_map(from).collect();
    let remarks = [
        (run.rows.iter().filter(|row| matches!(row.lateness, Lateness::Late(_))).count(), "late"),
        (students.iter().filter(|student| student.earlier_attempts > 0).count(), "with earlier attempts"),
        (run.rows.iter().filter(|row| row.is_overridden).count(), "with overrides"),
        (run.rows.iter().filter(|row| row.review.is_some()).count(), "to review"),
    ];
    let remarks =
        remarks.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("; {count} {what}"));
    format!("{}{}.", sources.join(" and "), remarks.collect::<String>())
}

fn mean(points: impl ExactSizeIterator<Item = Points>) -> Points {
    let count = points.len().max(1) as u64;
    Points((2 * points.sum::<Points>().0 + count) / (2 * count))
}

fn average(rows: &[&Row]) -> Option<Average> {
    let mut scores: Vec<Points> = rows.iter().map(|row| row.score).collect();
    scores.sort_unstable();
    let middle = [*scores.get(scores.len() / 2)?, scores[(scores.len() - 1) / 2]];
    let [mean, median] = [&scores[..], &middle].map(|scores| mean(scores.iter().copied()).to_string());
    Some(Average { count: rows.len(), mean, median })
}

fn bars(rows: &[&Row], max_score: Points) -> Vec<Bar> {
    let mut counts = [0; TENTHS as usize + 1];
    for row in rows {
        counts[(row.score.0 * TENTHS).checked_div(max_score.0).unwrap_or(TENTHS).min(TENTHS) as usize] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1);
    let bar = |(count, tenth): (usize, u64)| Bar {
        from: tenth * 10,
        count,
        height: (count * 100).div_ceil(tallest),
    };
    counts.into_iter().zip(0..).map(bar).collect()
}

/// An answer that awaits a review is left out of its question's figures.
fn questions(exercise: &Exercise, rows: &[Row]) -> Vec<QuestionFigures> {
    let figures = exercise.questions.iter().enumerate().map(|(index, question)| {
        let settled = rows.iter().filter(|row| !row.open.has(Some(index)));
        let scores: Vec<Points> = settled.map(|row| row.scores[index]).collect();
        let mean = mean(scores.iter().copied());
        QuestionFigures {
            id: question.id.clone(),
            mean: if scores.is_empty() { "?".to_owned() } else { mean.to_string() },
            max_score: question.points.to_string(),
            percent: (mean.0 * 100).checked_div(question.points.0).unwrap_or(100),
            full_marks: scores.iter().filter(|&&score| score >= question.points).count(),
        }
    });
    figures.collect()
}

/// The commonest first.
fn diagnoses(run: &Run<'_>) -> Vec<Diagnosis> {
    let found = run.tally.diagnoses.iter().map(|(&(index, code), (misconception, students))| {
        let question = &run.exercise.questions[index];
        Diagnosis {
            question: question.id.clone(),
            code,
            message: diagnoses::message(*misconception, question.method),
            students: students.iter().map(|&student| run.link(student)).collect(),
        }
    });
    let mut found: Vec<Diagnosis> = found.collect();
    found.sort_by_key(|diagnosis| Reverse(diagnosis.students.len()));
    found
}
