//! How the class did, for staff: `summary.html`, and its short form for the terminal.

mod heat_map;
mod lists;
mod text;

use std::cmp::Reverse;
use std::sync::LazyLock;

use serde::Serialize;

use self::heat_map::HeatMap;
use self::lists::List;
use super::class::{Class, Lms, Student};
use super::gradebook::Filled;
use super::grading::{Row, Tally, label};
use super::out_dir;
use crate::document::Fault;
use crate::exercise::Exercise;
use crate::question::Points;
use crate::report::diagnoses;
use crate::report::html::{Templates, assets};
use crate::report::text::counted;

/// The histogram has a bar for each tenth of the maximum, and one more for full marks.
const TENTHS: u64 = 10;

/// How many of the commonest diagnoses and wrong cells are named.
const COMMONEST: usize = 8;

/// What a batch found.
pub(super) struct Run<'a> {
    pub exercise: &'a Exercise,
    pub has_variants: bool,
    pub class: &'a Class,
    pub rows: &'a [Row],
    pub tally: &'a Tally,
    pub filled: Option<&'a Filled>,
    pub unused_overrides: &'a [Fault],
}

#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    title: String,
    /// Who was graded, and how the paths were read.
    origin: String,
    max_score: String,
    /// `None` when every row awaits a review, as such rows are left out of the figures.
    average: Option<Average>,
    bars: Vec<Bar>,
    questions: Vec<QuestionFigures>,
    diagnoses: Vec<Common>,
    cells: Vec<Common>,
    heat_maps: Vec<HeatMap>,
    reviews: Vec<Review>,
    gradebook: Option<String>,
    lists: Vec<List>,
    /// What is said of the folder and its last run. The page leaves it out, so that it is the same in every run.
    #[serde(skip)]
    closing: Vec<List>,
}

#[derive(Debug, Serialize)]
struct Average {
    count: usize,
    mean: String,
    median: String,
}

#[derive(Debug, Serialize)]
struct Bar {
    /// The least score in it, as a percentage.
    from: u64,
    count: usize,
    /// As a percentage of the tallest.
    height: usize,
}

#[derive(Debug, Serialize)]
struct QuestionFigures {
    id: String,
    mean: String,
    max_score: String,
    percent: u64,
    full_marks: usize,
}

/// A diagnosis or a cell, with the number of students who have it.
#[derive(Debug, Serialize)]
struct Common {
    count: usize,
    question: String,
    what: String,
    detail: String,
}

#[derive(Debug, Serialize)]
struct Review {
    student: String,
    score: String,
    reason: String,
    report: Option<String>,
}

impl Summary {
    pub(super) fn of(run: &Run<'_>) -> Self {
        let settled: Vec<&Row> = run.rows.iter().filter(|row| row.review.is_none()).collect();
        let max_score = run.exercise.max_score();
        // Each variant has a table of its own, so their cells do not add up.
        let heat_maps = if run.has_variants { Vec::new() } else { HeatMap::all(run.exercise, run.tally) };
        let review = |(student, row): (&Student, &Row)| {
            Some(Review {
                reason: row.review.clone()?,
                student: label(&row.id, &student.name),
                score: row.score.to_string(),
                report: row
                    .report
                    .as_ref()
                    .map(|name| format!("{}/{}", out_dir::REPORTS, name.replace('%', "%25"))),
            })
        };
        Self {
            title: run.exercise.title().to_owned(),
            origin: origin(run),
            max_score: max_score.to_string(),
            average: average(&settled),
            bars: bars(&settled, max_score),
            questions: questions(run.exercise, &settled),
            diagnoses: commonest(common_diagnoses(run)),
            cells: commonest(heat_maps.iter().flat_map(HeatMap::wrong_cells).collect()),
            heat_maps,
            reviews: run.class.students.iter().zip(run.rows).filter_map(review).collect(),
            gradebook: run.filled.map(|filled| lists::gradebook_sentence(filled, max_score)),
            lists: lists::loose_ends(run),
            closing: Vec::new(),
        }
    }

    pub(super) fn to_html(&self) -> String {
        static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| Templates::with(assets!["summary.html"]));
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
        (students.iter().filter(|student| student.late == Some(true)).count(), "late"),
        (
            students.iter().filter(|student| student.earlier_attempts > 0).count(),
            "with earlier attempts left aside",
        ),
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

fn questions(exercise: &Exercise, rows: &[&Row]) -> Vec<QuestionFigures> {
    let figures = exercise.questions.iter().enumerate().map(|(index, question)| {
        let mean = mean(rows.iter().map(|row| row.scores[index]));
        QuestionFigures {
            id: question.id.clone(),
            mean: mean.to_string(),
            max_score: question.points.to_string(),
            percent: (mean.0 * 100).checked_div(question.points.0).unwrap_or(100),
            full_marks: rows.iter().filter(|row| row.scores[index] >= question.points).count(),
        }
    });
    figures.collect()
}

fn common_diagnoses(run: &Run<'_>) -> Vec<Common> {
    let found = run.tally.diagnoses.iter().map(|(&(index, code), &(misconception, count))| {
        let question = &run.exercise.questions[index];
        let detail = diagnoses::message(misconception, question.method);
        Common { count, question: question.id.clone(), what: code.to_owned(), detail }
    });
    found.collect()
}

fn commonest(mut all: Vec<Common>) -> Vec<Common> {
    all.sort_by_key(|common| Reverse(common.count));
    all.truncate(COMMONEST);
    all
}
