//! Marking has a budget of work, and past it an answer goes to review.

use grade::Exercise;
use serde_json::{Value, json};

use super::{list, question};
use crate::student::report;
use crate::support::{grade, project};

fn exercise() -> Exercise {
    let terminals: Vec<String> = (0..100).map(|terminal| format!("t{terminal}")).collect();
    let questions = json!([{"id": "first", "kind": "first"}, {"id": "table", "kind": "table"}]);
    let yaml = json!({"method": "lr0", "grammar": format!("S -> {}", terminals.join(" | ")), "questions": questions});
    Exercise::from_yaml("wide", &yaml.to_string()).unwrap()
}

#[test]
fn a_cell_with_many_actions_is_one_mistake_with_a_short_reason() {
    let exercise = exercise();
    let mut answers = serde_json::from_str::<Value>(&exercise.solution_json()).unwrap()["answers"].take();
    answers["table"]["0"]["t0"] =
        json!((1..=100).map(|n| format!("s{n}/r{n}")).collect::<Vec<_>>().join("/"));
    let report = report(&exercise, &answers);
    let [mistake] = list(question(&report, "table"), "mistakes") else { panic!("{report}") };
    assert!(mistake["message"].as_str().unwrap().len() < 600, "{mistake}");
}

#[test]
fn an_answer_past_the_budget_goes_to_review_and_the_rest_is_marked() {
    let solution = std::fs::read_to_string(project("solutions/slr1-expr.json")).unwrap();
    let mut submission: Value = serde_json::from_str(&solution).unwrap();
    let row = json!({"id": "r1", "+": "s0", "*": "s0", "(": "r1", ")": "s0", "$": "s0"});
    submission["answers"]["table"] = (0..12).map(|state| (state.to_string(), row.clone())).collect();
    let folder = tempfile::tempdir().unwrap();
    let [file, config] = ["s.json", "grader.toml"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&file, submission.to_string()).unwrap();
    std::fs::write(&config, "limits.marking_work = 200000").unwrap();

    let report = grade(["exercises/slr1-expr.yaml", &file, "--config", &config, "--format", "json"]).json();
    let table = question(&report, "table");
    assert!(report["needs_review"] == true && table["status"] == "unreadable", "{report}");
    assert!(table["problems"][0]["message"].as_str().unwrap().contains("`marking_work`"));
    assert_eq!(report["score"], 14);
}
