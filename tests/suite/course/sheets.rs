//! Sheets with several parts, and with a question that a person marks.

use super::*;

const SHEET: &str = r#"
method: lr0
parts:
  - grammar: |
      S -> B B
      B -> a B | b
    questions:
      - {id: table, kind: table, points: 6}
      - {id: why, kind: manual, points: 3, prompt: Why is there no conflict?}
  - grammar: |
      L -> L x | y
    questions:
      - {id: sets, kind: first}
"#;

fn class() -> Desk {
    let desk = Desk::new();
    desk.write("pairs.yaml", SHEET);
    let answers = json!({"table": answers()["table"], "why": "No state has a choice.", "sets": {"L": ["y"]}});
    for student in ["1", "2", "3"] {
        desk.write(&format!("class/{student}.json"), json!({"answers": answers}).to_string());
    }
    desk
}

#[test]
fn a_pending_question_keeps_a_student_out_of_the_gradebook_until_it_has_a_score() {
    let desk = class();
    desk.write("book.csv", "Student,ID,Section,HW (1)\nPoints Possible,,,10\nA,1,,\nB,2,,\nC,3,,\n");
    desk.write("decided.csv", "student,question,score,comment\n1,why,2,\n2,why,,Seen.\n3,*,,Seen.");
    let printed = desk.batch("class --gradebook book.csv --overrides decided.csv");
    assert_eq!(desk.read("out/gradebook-import.csv"), "Student,ID,Section,HW (1)\nA,1,,9.00\n");
    assert_holds(&printed, &["2 (B): to be marked by hand (to settle: why)", "until reviewed (2)", "6 / 6"]);
    let statuses: Vec<Value> =
        desk.results().iter().map(|line| line["questions"][1]["status"].clone()).collect();
    assert_eq!(statuses, ["partial", "pending", "pending"]);
}

#[test]
fn a_platform_leaves_the_points_of_a_manual_question_to_staff() {
    let desk = class();
    let result = |format: &str| desk.run(&format!("pairs.yaml class/1.json --format {format}")).json();
    let gradescope = result("gradescope");
    assert_eq!((&gradescope["score"], &gradescope["tests"][1]["max_score"]), (&json!(7), &json!(0)));
    assert_eq!(result("prairielearn")["score"], 1.0);
    let junit = desk.run("pairs.yaml class/1.json --format junit").out;
    assert_holds(&junit, &[r#"tests="3" failures="0" errors="0" skipped="1""#, "<skipped message="]);
}

#[test]
fn swapped_arguments_name_the_likely_command() {
    let run = class().run("batch class pairs.yaml --out out");
    assert_eq!(run.status, 2);
    assert_holds(&run.err, &["did you mean `grade batch pairs.yaml class --out out`?"]);
}
