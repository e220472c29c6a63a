//! `grade check`.

use std::fs;

use serde_json::json;

use crate::command_line::Course;

const FAULTY: &str = "\
method: lr0
grammar: |
  Expr -> Term + Expr | Term
  Term -> id | ( Exrp )
  Loop -> Loop
questions:
  - {id: first, kind: first, symbols: [Term], expected: {Term: [id]}}
  - {id: steps, kind: derivation, input: id id}
  - {id: trace, kind: trace, input: id + + id}
  - {id: table, kind: table, pionts: 2}
";

#[test]
fn check_reports_everything_in_one_run() {
    let course = Course::with(&[
        ("hw/a/faulty.yaml", FAULTY),
        ("hw/broken.yml", "grammar: [\n"),
        ("hw/notes.txt", ""),
    ]);
    let run = course.run("check hw");
    let expected = [
        ("warning: the LR(0) table has 1 conflict", 1),
        ("warning: `Exrp` has no rule", 4),
        ("warning: `Loop` is unreachable", 5),
        ("warning: `Loop` is unproductive", 5),
        ("warning: the grammar has a cycle", 5),
        ("error: `expected` in question `first` disagrees", 7),
        ("error: ", 8),
        ("at token 3, `+`; the input is not in the language", 9),
        ("did you mean `points`", 10),
    ];
    let messages: Vec<&str> = run.out.split("\n\n").collect();
    for (message, (text, line)) in messages.iter().zip(expected) {
        assert!(
            message.contains(text) && message.contains(&format!("faulty.yaml:{line}:")),
            "{text}\n{}",
            run.out
        );
    }
    assert_eq!((run.status, messages[10]), (1, "Checked 2 exercises: 4 errors, 6 warnings.\n"));
}

#[test]
fn check_fails_by_how_grave_the_fault_is() {
    let course = Course::with(&[
        ("e.yaml", "grammar: S -> a | a\nquestions: [{id: f, kind: first}]"),
        ("empty/x", ""),
    ]);
    let statuses = ["e.yaml", "e.yaml --strict", "empty", "absent.yaml e.yaml"]
        .map(|each| course.run(&format!("check {each}")));
    assert_eq!(statuses.each_ref().map(|run| run.status), [0, 1, 2, 2]);
    assert!(statuses[3].out.contains("duplicate") && statuses[3].err.contains("absent.yaml"));
}

#[test]
fn a_faulty_configuration_does_not_hide_the_exercises_faults() {
    let course = Course::with(&[("e.yaml", FAULTY), ("grader.toml", "feedbak = \"hints\"\n")]);
    let run = course.run("check e.yaml");
    assert!(run.err.contains("did you mean `feedback`") && run.out.contains("did you mean `points`"));
    assert_eq!(run.status, 2);
}

#[test]
fn check_warns_of_ll1_conflicts_and_rejected_inputs() {
    let exercise = "{method: ll1, grammar: S -> a b | a c, questions: [{id: t, kind: trace, input: a c}]}";
    let out = Course::with(&[("e.yaml", exercise)]).must("check e.yaml").out;
    assert!(out.contains("the LL(1) table has 1 conflict"), "{out}");
    assert!(out.contains("at token 2, `c`; the input is in the language"), "{out}");
}

#[test]
fn check_points_at_control_characters_and_code_pages() {
    let course = Course::with(&[(
        "e.yaml",
        "{title: \"a\\x01\", grammar: S -> a, questions: [{id: f, kind: first}]}",
    )]);
    assert!(course.must("check e.yaml").out.contains("U+0001"));
    assert!(course.must("handout e.yaml --format md").out.starts_with("# a␁\n"));

    // These two bytes are ε in Korean Windows.
    fs::write(course.path("k.yaml"), b"grammar: S -> a S | \xa5\xe5\nquestions: [{id: f, kind: first}]")
        .unwrap();
    assert!(course.must("check k.yaml").out.contains("not in UTF-8"));
    assert_eq!(course.must("solve k.yaml --format json").json()["answers"]["f"], json!({"S": ["a", "ε"]}));
}
