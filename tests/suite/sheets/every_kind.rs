//! One sheet with every kind and option, through every command.

use rstest::rstest;
use serde_json::{Value, json};

use crate::command_line::Course;

const SHEET: &str = include_str!("every_kind.yaml");

/// The nonterminal that only the model answers have.
const SECRET: &str = "Secret";

fn course() -> Course {
    Course::with(&[("s.yaml", SHEET)])
}

/// Grades the file. Every question but the `manual` one must have this status, and no reason for review.
fn assert_all(course: &Course, file: &str, status: &str) {
    let report = course.run(&format!("s.yaml {file} --format json")).json();
    for question in report["questions"].as_array().unwrap().iter().filter(|each| each["kind"] != "manual") {
        assert!(question["status"] == status && question.get("problems").is_none(), "{question}");
    }
}

#[rstest]
fn the_key_earns_full_marks(#[values("json", "yaml", "md")] format: &str) {
    let (course, file) = (course(), format!("key.{format}"));
    course.must(&format!("solve s.yaml -o {file}"));
    assert!(!course.read(&file).contains("```json"), "an answer could not be typed as text");
    assert_all(&course, &file, "correct");
}

#[test]
fn the_echo_of_the_key_is_a_key() {
    let course = course();
    course.must("solve s.yaml -o key.json");
    std::fs::write(course.path("echo.md"), course.must("s.yaml key.json --echo").out).unwrap();
    let report = course.run("s.yaml echo.md --format json").json();
    assert_eq!(report["score"].as_u64(), report["max_score"].as_u64().map(|most| most - 1), "{report}");
}

#[rstest]
fn a_template_answers_nothing(#[values("json", "yaml", "md", "xlsx")] format: &str) {
    let course = course();
    course.must(&format!("template s.yaml -o blank.{format}"));
    assert_all(&course, &format!("blank.{format}"), "missing");
}

#[rstest]
fn what_students_get_holds_no_model_answer(
    #[values("handout yaml", "handout md", "handout latex", "handout html", "template yaml", "template md")]
    command: &str,
) {
    let text = course().must(&command.replace(' ', " s.yaml --format ")).out;
    assert!(!text.contains(SECRET) && !text.contains("State 2 has a conflict"), "{text}");
    assert!(text.contains("Write a grammar for a"), "{text}");
}

#[rstest]
fn feedback_below_full_holds_no_model_answer(
    #[values("score", "hints")] level: &str,
    #[values("text", "json", "html")] format: &str,
) {
    let wrong: Value = json!({"answers": {
        "3i": "E -> E * T | T\nT -> T + id | id",
        "3k": "[E [T id]]",
        "4a": "S -> a S | b",
        "4c": {"S": ["a"]},
        "4e": {"S": {"a": "S -> b"}},
    }});
    let course = Course::with(&[("s.yaml", SHEET), ("wrong.json", &wrong.to_string())]);
    let run = course.run(&format!("s.yaml wrong.json --feedback {level} --format {format}"));
    assert!(run.status == 1 && !run.out.contains(SECRET), "{}", run.out);
}

#[test]
fn what_several_questions_give_is_printed_once() {
    let handout = course().must("handout s.yaml --format md").out;
    assert_eq!(handout.matches("State 8:").count(), 1);
    assert_eq!(handout.matches("The automaton is printed with question 1i.").count(), 2);
}

#[test]
fn students_are_told_the_terminals_of_a_language() {
    assert!(course().must("handout s.yaml --format md").out.contains("a^n b^n. The terminals are `a`, `b`."));
}

#[test]
fn check_finds_what_is_given_away() {
    let out = course().must("check s.yaml").out;
    for text in ["`1i` shows the answer to question `1c`", "`2f` shows the answer to question `2d`"] {
        assert!(out.contains(text), "{text}\n{out}");
    }
}
