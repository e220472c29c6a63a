//! Exercises with several parts, their options, and what is printed from them.

mod check;
mod every_kind;
mod handouts;
mod ll1;
mod options;
mod own_grammar;
mod parts;
mod schema;

use grade::Exercise;
use serde_json::Value;

fn load(yaml: &str) -> Exercise {
    Exercise::from_yaml("sheet", yaml).unwrap_or_else(|error| panic!("{error}"))
}

/// The causes and fixes of the faults that make the exercise invalid.
fn refusal(yaml: &str) -> String {
    let error = Exercise::from_yaml("sheet", yaml).unwrap_err();
    error.faults().iter().map(|fault| format!("{fault}\n")).collect()
}

pub fn key(exercise: &Exercise) -> Value {
    serde_json::from_str::<Value>(&exercise.solution_json()).unwrap()["answers"].take()
}

fn statuses(report: &Value) -> Vec<&str> {
    report["questions"].as_array().unwrap().iter().map(|each| each["status"].as_str().unwrap()).collect()
}
