//! The promises of marking, each as a seeded property test, and the files that once broke them.

mod budget;
mod faults;
mod ll1;
mod names;
mod prices;
mod slips;
mod unfinished;

use grade::Method;
use serde_json::Value;

use crate::random::Random;
use crate::student::{self, Case, Damage, Sheet};

pub const EXPRESSIONS: &str = "S -> S + T | T; T -> T * F | F; F -> ( S ) | id";

pub fn expressions(extra: &str) -> Case {
    Case::new(student::rules(EXPRESSIONS), Method::Slr1, vec!["id", "*", "id", "+", "id"], extra).unwrap()
}

type Damager = fn(&mut Sheet, &Case, &mut Random) -> Damage;
const DAMAGERS: [Damager; 3] = [Sheet::damage_state, Sheet::damage_cell, Sheet::damage_step];

fn question<'a>(report: &'a Value, id: &str) -> &'a Value {
    report["questions"].as_array().unwrap().iter().find(|question| question["id"] == id).unwrap()
}

fn list<'a>(question: &'a Value, key: &str) -> &'a [Value] {
    question[key].as_array().map_or(&[], Vec::as_slice)
}

/// The part of its points that a question earned.
fn share(question: &Value) -> f64 {
    question["score"].as_f64().unwrap() / question["max_score"].as_f64().unwrap()
}

/// The codes of the diagnoses that cost something.
fn priced(question: &Value) -> Vec<&str> {
    let paid = list(question, "diagnoses").iter().filter(|diagnosis| diagnosis["price"] != 0.0);
    paid.map(|diagnosis| diagnosis["code"].as_str().unwrap()).collect()
}

fn charged(question: &Value) -> usize {
    list(question, "mistakes").iter().filter(|mistake| mistake["carried"] == false).count()
}

/// Fails with the shortest of the `failures`, or if fewer than `fewest` cases were tried.
#[track_caller]
pub fn assert_none(mut failures: Vec<String>, count: usize, fewest: usize) {
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} of {count}: {}", failures.len(), failures[0]);
    assert!(count >= fewest, "only {count} cases");
}
