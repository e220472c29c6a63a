//! Whole documents, as students hand them in.

mod assignment;
mod dressed;
mod homework;
mod layouts;
mod short_answers;
mod submissions;

use grade::Exercise;
use serde_json::Value;

fn report(exercise: &Exercise, file: &str, contents: impl Into<Vec<u8>>) -> Value {
    let report = exercise.grade(file, contents).unwrap_or_else(|error| panic!("{error}"));
    serde_json::from_str(&report.to_json()).unwrap()
}

fn question<'a>(report: &'a Value, id: &str) -> &'a Value {
    report["questions"].as_array().unwrap().iter().find(|question| question["id"] == id).unwrap()
}

/// The questions whose status is not `status`.
fn other_than(report: &Value, status: &str) -> Vec<Value> {
    let questions = report["questions"].as_array().unwrap().iter();
    questions.filter(|question| question["status"] != status).cloned().collect()
}

fn files_in(folder: impl AsRef<std::path::Path>) -> impl Iterator<Item = std::path::PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}
