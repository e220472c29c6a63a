//! `of`: questions on the grammar that the student wrote.

use rstest::rstest;
use serde_json::{Value, json};

use super::{key, load, refusal, statuses};
use crate::command_line::Course;
use crate::student::report;

const SHEET: &str = "
method: ll1
grammar: E -> E + n | n
questions:
  - id: a
    kind: grammar
    require: [ll1]
    expected: |
      E -> n Secret
      Secret -> + n Secret | ε
  - {id: b, kind: first, of: a}
  - {id: c, kind: table, of: a}
";

fn own_sets_and_table(grammar: &str) -> Value {
    json!({
        "a": grammar,
        "b": {"Sum": ["n"], "More": ["+", "ε"]},
        "c": {"Sum": {"n": "Sum -> n More"}, "More": {"+": "More -> + Sum", "$": "More -> ε"}},
    })
}

const RIGHT: &str = "Sum -> n More\nMore -> + Sum | ε";

#[test]
fn the_key_is_built_for_the_students_grammar() {
    let exercise = load(SHEET);
    assert_eq!(statuses(&report(&exercise, &own_sets_and_table(RIGHT))), ["correct"; 3]);
    assert_eq!(key(&exercise)["b"], json!({"E": ["n"], "Secret": ["+", "ε"]}));
    assert_eq!(statuses(&report(&exercise, &key(&exercise))), ["correct"; 3]);
}

#[test]
fn right_work_on_a_wrong_grammar_keeps_its_marks() {
    let answers = json!({"a": "E -> n | + n", "b": {"E": ["n", "+"]}, "c": {"E": {"n": "n", "+": "+ n"}}});
    let report = report(&load(SHEET), &answers);
    assert_ne!(statuses(&report)[0], "correct");
    assert_eq!(statuses(&report)[1..], ["correct"; 2]);
}

#[rstest]
#[case(Value::Null)]
#[case(json!("I did not get this far."))]
fn with_no_readable_grammar_an_answer_goes_to_review(#[case] grammar: Value) {
    let mut answers = own_sets_and_table("");
    answers["a"] = grammar;
    let report = report(&load(SHEET), &answers);
    assert_eq!(statuses(&report)[1..], ["unreadable"; 2]);
    assert_eq!(report["needs_review"], true);
    assert!(report["questions"][2]["problems"][0]["message"].to_string().contains("question a"), "{report}");
    assert!(!report.to_string().contains("Secret"));
}

#[test]
fn a_trace_that_loops_on_the_students_grammar_goes_to_review() {
    let exercise = load(&format!("{SHEET}  - {{id: d, kind: trace, input: n, of: a}}"));
    let answers = json!({"a": "E -> E + n | n", "d": [{"stack": "E $", "input": "n $", "action": "E -> n"}]});
    let report = report(&exercise, &answers);
    assert!(
        report["questions"][3]["problems"][0]["message"].to_string().contains("left-recursive"),
        "{report}"
    );
}

#[test]
fn a_rewrite_may_be_of_a_rewrite() {
    let exercise = load(
        "
grammar: S -> S a | b c | b d
questions:
  - {id: a, kind: grammar, require: [no-left-recursion]}
  - {id: b, kind: grammar, require: [left-factored], of: a}
  - {id: c, kind: nullable, of: b}",
    );
    let answers = json!({
        "a": "S -> b c R | b d R\nR -> a R | ε",
        "b": "S -> b Q\nQ -> c R | d R\nR -> a R | ε",
        "c": ["R"],
    });
    assert_eq!(statuses(&report(&exercise, &answers)), ["correct"; 3]);
}

const STEPS: &str = "
method: ll1
grammar: |
  L -> L ; I | I
  I -> id | id = num
questions:
  - {id: a, kind: grammar, require: [no-left-recursion]}
  - {id: b, kind: grammar, require: [left-factored], of: a}
  - {id: c, kind: table, of: b}";

#[test]
fn points_that_are_earned_on_a_trivial_grammar_stand_and_go_to_review() {
    let report = report(&load(STEPS), &json!({"a": "L -> id", "b": "unchanged", "c": {"L": {"id": "id"}}}));
    assert_eq!(statuses(&report), ["wrong", "correct", "correct"]);
    for later in [1, 2] {
        assert!(report["questions"][later]["problems"].to_string().contains("far smaller"), "{report}");
    }
}

#[rstest]
#[case::kept("R -> ; I R | ; I", "L -> I R\nR -> ; I Q\nQ -> R | ε\nI -> id U\nU -> = num | ε")]
#[case::mended("R -> ; I R | ; I", "L -> I R\nR -> ; I R | ε\nI -> id U\nU -> = num | ε")]
#[case::mended_from_nothing("R -> ; I R", "R -> ; I R | ε\nI -> id U\nU -> = num | ε")]
fn a_later_rewrite_may_keep_a_slip_or_mend_it(#[case] slip: &str, #[case] later: &str) {
    let report = report(&load(STEPS), &json!({"a": format!("L -> I R\n{slip}"), "b": later}));
    assert_eq!(statuses(&report)[..2], ["partial", "correct"], "{report}");
    assert_eq!(report["needs_review"], false, "{report}");
}

#[test]
fn a_typed_document_is_read_in_the_students_own_symbols() {
    let page = format!("## a\n\n{RIGHT}\n\n## b\n\nFIRST(Sum) = {{n}}\nFIRST(More) = {{+, ε}}\n");
    let report: Value = serde_json::from_str(&load(SHEET).grade("hw.md", page).unwrap().to_json()).unwrap();
    assert_eq!(statuses(&report), ["correct", "correct", "missing"]);
}

#[test]
fn check_warns_of_a_name_that_only_the_model_answer_has() {
    let warnings = |symbol: &str| {
        let sheet = format!("{SHEET}  - {{id: d, kind: follow, of: a, symbols: [{symbol}]}}");
        Course::with(&[("s.yaml", &sheet)]).must("check s.yaml").out
    };
    assert!(warnings("Secret").contains("names `Secret`, which only the model answer has"));
    assert!(warnings("E").contains("0 warnings"));
}

#[rstest]
#[case("{id: d, kind: first, of: z}", "names no earlier `grammar` question of this part; did you mean `a`?")]
#[case("{id: d, kind: first, of: b}", "names no earlier `grammar` question")]
#[case("{id: d, kind: trace, input: n, of: a, given: table}", "remove `given` or `of`")]
fn a_faulty_of_is_told_why(#[case] question: &str, #[case] message: &str) {
    let refusal = refusal(&format!("{SHEET}  - {question}"));
    assert!(refusal.contains(message), "{refusal}");
}
