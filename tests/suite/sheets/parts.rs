//! `parts`, `manual`, `lexemes` and `labels`.

use rstest::rstest;
use serde_json::json;

use super::{key, load, refusal, statuses};
use crate::command_line::Course;
use crate::student::report;

const SHEET: &str = "
method: slr1
conventions: {end_marker: EOF}
parts:
  - title: Lists
    grammar: S -> S a | b
    questions:
      - {id: 1a, kind: follow}
      - {id: 1b, kind: table}
  - grammar: S -> S a | b
    conventions: {first_rule: 5}
    questions:
      - {id: 2a, kind: table}
  - questions:
      - {id: '3', kind: manual, prompt: Why?, points: 2, expected: Because.}
";

#[test]
fn a_part_overrides_only_the_conventions_that_it_sets() {
    let key = key(&load(SHEET));
    assert_eq!(key["1a"], json!({"S": ["a", "EOF"]}));
    assert_eq!(key["1b"]["2"], json!({"a": "r2", "EOF": "r2"}));
    assert_eq!(key["2a"]["2"], json!({"a": "r6", "EOF": "r6"}));
}

#[test]
fn a_slip_is_followed_through_only_in_its_own_part() {
    let exercise = load(SHEET);
    let mut answers = key(&exercise);
    answers["1a"] = json!({"S": ["a", "b", "EOF"]});
    for table in ["1b", "2a"] {
        for state in ["2", "3"] {
            answers[table][state]["b"] = answers[table][state]["a"].clone();
        }
    }
    assert_eq!(statuses(&report(&exercise, &answers))[..3], ["partial", "carried", "partial"]);
}

#[rstest]
#[case(json!({"3": "It is left-recursive."}))]
#[case(json!({"3": {"any": ["shape"]}}))]
#[case(json!({"1a": {"S": ["a", "EOF"]}}))]
fn a_manual_question_waits_for_staff(#[case] answers: serde_json::Value) {
    let report = report(&load(SHEET), &answers);
    let manual = &report["questions"][3];
    assert_eq!((&manual["status"], &manual["score"]), (&json!("pending"), &json!(0)));
    assert_eq!((&report["needs_review"], &report["max_score"]), (&json!(true), &json!(5)));
}

#[rstest]
fn keys_and_templates_of_a_sheet_read_back(#[values("json", "yaml", "md", "xlsx")] format: &str) {
    let course = Course::with(&[("s.yaml", SHEET)]);
    for (command, status) in [("template", "missing"), ("solve", "correct")] {
        if (command, format) != ("solve", "xlsx") {
            course.must(&format!("{command} s.yaml -o {command}.{format}"));
            let report = course.run(&format!("s.yaml {command}.{format} --format json")).json();
            assert_eq!(statuses(&report), [status, status, status, "pending"], "{report}");
        }
    }
}

#[test]
fn answers_may_use_lexemes_and_labels() {
    let exercise = load(
        "
method: slr1
grammar: L -> L + id | id
lexemes: {id: [x, y]}
labels: [More, One]
questions: [{id: d, kind: derivation, input: id + id}, {id: h, kind: handle, form: id + id}]",
    );
    let answers = json!({"d": ["L", "L + y", "x + y"], "h": {"rule": "One", "position": 1}});
    assert_eq!(statuses(&report(&exercise, &answers)), ["correct"; 2]);
}

#[rstest]
#[case("{grammar: S -> a, parts: [{grammar: S -> a, questions: [Q]}]}", "both `parts` and `grammar`")]
#[case("{parts: []}", "at least one part")]
#[case("{parts: [{questions: [Q]}]}", "part 1 has no `grammar`")]
#[case(
    "{parts: [{grammar: S -> a, questions: [Q]}, {grammar: S -> b, questions: [Q]}]}",
    "two questions have"
)]
#[case("{parts: [{grammar: S -> a, titel: x, questions: [Q]}]}", "did you mean `title`")]
#[case("{questions: [{id: m, kind: manual}]}", "has no `prompt`")]
#[case("{grammar: S -> a | b, lexemes: {c: [x]}, questions: [Q]}", "`c` has lexemes, but is not a terminal")]
#[case("{grammar: S -> a | b, lexemes: {a: [x], b: [x]}, questions: [Q]}", "`x` spells both `a` and `b`")]
#[case("{grammar: S -> a | b, lexemes: {a: [b]}, questions: [Q]}", "it is a symbol of the grammar")]
#[case("{grammar: S -> a | b, labels: [One], questions: [Q]}", "has 1 name, and the grammar 2 rules")]
#[case("{grammar: S -> a | b, labels: [One, one], questions: [Q]}", "two rules have the label")]
#[case("{grammar: S -> a, marking: {prices: {wrong-pip: 0.5}}, questions: [Q]}", "did you mean `wrong-pop`")]
#[case("{grammar: S -> a, marking: {prices: {wrong-pop: 2}}, questions: [Q]}", "from 0 to 1")]
fn a_faulty_sheet_is_told_why(#[case] yaml: &str, #[case] message: &str) {
    let refusal = refusal(&yaml.replace('Q', "{id: q, kind: first}"));
    assert!(refusal.contains(message) && refusal.lines().count() == 1, "{refusal}");
}

#[test]
fn the_faults_of_every_part_are_reported_at_once() {
    let refusal = refusal(
        "parts:
  - {grammar: S a, questions: [{id: a, kind: first}]}
  - {grammar: S -> a, questions: [{id: b, kind: frist}]}",
    );
    assert!(refusal.contains("it has no arrow") && refusal.contains("did you mean `first`"), "{refusal}");
}
