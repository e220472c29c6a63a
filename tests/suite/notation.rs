//! Notations whose reading decides a mark, and the conventions that change the key.

use grade::Exercise;
use rstest::rstest;
use serde_json::{Value, json};

use crate::student;

fn mark(grammar: &str, settings: &str, fields: &str, answer: &Value) -> Value {
    let yaml = format!(
        "{settings}\ngrammar: |\n  {}\nquestions: [{{id: q, {fields}}}]",
        grammar.replace(";;", "\n ")
    );
    let exercise = Exercise::from_yaml("one", &yaml).unwrap_or_else(|error| panic!("{error}"));
    student::report(&exercise, &json!({ "q": answer }))["questions"][0].clone()
}

#[rstest]
#[case::comma_terminal("L -> L ',' a | a", "lr0", "L -> L . , a", json!(["L→L·,a"]), "correct")]
#[case::comma_lookahead("L -> L ',' a | a", "lr1", "[L -> a ., ','/$]", json!(["[L -> a., ,/$]"]), "correct")]
#[case::comma_in_body_and_before_lookahead("L -> a | a ',' a", "lr1", "[L -> a . ',' a, $]", json!(["[L → a·,a, $]"]), "correct")]
#[case::semicolon_terminal("L -> a | a ;", "lr1", "[L -> a . ;, $]", json!(["[L -> a . ;, $]"]), "correct")]
#[case::lookahead_set("E -> E / n | n", "lr1", "[E -> n ., '/'/$]", json!(["[E → n•, {/, $}]"]), "correct")]
#[case::bracket_lookahead("A -> [ A ] | x", "lr1", "[A -> x ., ']']", json!(["[A -> x., ]]"]), "correct")]
#[case::dot_terminal("P -> a '.' a", "lr0", "P -> a . '.' a", json!(["P -> a • . a"]), "correct")]
#[case::dot_terminal_ambiguous("P -> a '.' a", "lr0", "P -> a . '.' a", json!(["P -> a . . a"]), "unreadable")]
#[case::empty_rule("S -> a A;; A -> ε", "lr0", "S -> a . A", json!("{S → a·A, A → ·ε}"), "correct")]
#[case::alternatives("S -> a A;; A -> b | c", "lr0", "S -> a . A", json!(["S -> a.A", "A -> .b | .c"]), "correct")]
#[case::any_new_start("E -> n", "lr0", "E' -> E .", json!(["Z ::= E ."]), "correct")]
#[case::names_like_notation("0 -> no null | acc s1", "lr0", "0 -> no . null", json!(["0 -> no.null"]), "correct")]
#[case::no_dot("S -> a b", "lr0", "S -> a . b", json!(["S -> a b"]), "wrong")]
#[case::missing_lookahead("S -> a b", "lr1", "[S -> a . b, $]", json!(["S -> a . b"]), "wrong")]
#[case::longer_body("L -> a | a ',' L", "lr0", "L -> a .", json!(["L -> a . , a"]), "wrong")]
fn items(
    #[case] grammar: &str,
    #[case] method: &str,
    #[case] given: &str,
    #[case] answer: Value,
    #[case] status: &str,
) {
    let marked =
        mark(grammar, &format!("method: {method}"), &format!("kind: closure, items: [\"{given}\"]"), &answer);
    assert_eq!(marked["status"], status, "{marked}");
}

#[rstest]
#[case("", "S -> S a | b", json!({"0": {"b": "s2", "S": 1}, "1": {"a": "s3", "$": "acc"}, "2": {"reduce": "r2"}, "3": {"reduce": "r1"}}))]
#[case("lr0_accept: every-column", "S -> S a | b", json!({"0": {"b": "s2", "S": 1}, "1": {"a": "s3/acc", "b": "acc", "$": "acc"}, "2": {"reduce": "r2"}, "3": {"reduce": "r1"}}))]
#[case("shift_end_marker: true", "S -> a", json!({"0": {"a": "s2", "S": 1}, "1": {"$": "s3"}, "2": {"a": "r1", "$": "r1"}, "3": {"$": "acc"}}))]
#[case("first_rule: 0, end_marker: '#'", "S -> a", json!({"0": {"a": "s2", "S": 1}, "1": {"#": "acc"}, "2": {"a": "r0", "#": "r0"}}))]
#[case("start_rule: none", "S -> a", json!({"0": {"a": "s1"}, "1": {"a": "r1", "$": "acc"}}))]
#[case("", "S' -> S;; S -> a", json!({"x": {"a": "shift to z", "S": "goto y"}, "y": {"$": "r0"}, "z": {"a": "reduce S → a", "$": "R(1)"}}))]
fn tables_under_each_convention(#[case] conventions: &str, #[case] grammar: &str, #[case] answer: Value) {
    let marked =
        mark(grammar, &format!("method: lr0\nconventions: {{{conventions}}}"), "kind: table", &answer);
    assert!(marked["status"] == "correct" && marked["notes"].is_null(), "{marked}");
}

/// The Dragon book's parse of `id * id`, as (stack, action) rows.
#[rstest]
#[case::glued_states("0,s5 05,r6 03,r4 02,s7 027,s5 0275,r6 02710,r3 02,r2 01,acc")]
#[case::bracketed_states(
    "0,shift 05,reduce 03,reduce 02,shift 027,shift 0275,reduce 027(10),reduce 02,reduce 01,accept"
)]
#[case::glued_interleaved(
    "$0,s5 $0id5,r6 $0F3,r4 $0T2,s7 $0T2*7,s5 $0T2*7id5,r6 $0T2*7F10,r3 $0T2,r2 $0E1,acc"
)]
#[case::symbols("#,移入 #id,F→id #F,r(T->F) #T,移进 #T*,shift #T*id,根据F→id归约 #T*F,r3 #T,r2 #E,接受")]
#[case::goto_rows(
    "0,s5 0id5,r6 0F,g3 0F3,r4 0T,g2 0T2,s7 0T2*7,s5 0T2*7id5,r6 0T2*7F,g10 0T2*7F10,r3 0T,g2 0T2,r2 0E,g1 0E1,acc"
)]
#[case::numbers_off_by_one("0,s5 05,r7 03,r5 02,s7 027,s5 0275,r7 02710,r4 02,r3 01,r1")]
fn stacks(#[case] rows: &str) {
    let step =
        |row: &str| row.split_once(',').map(|(stack, action)| json!({"stack": stack, "action": action}));
    let answer: Value = rows.split(' ').filter_map(step).collect();
    let marked = mark(
        "E -> E + T | T;; T -> T * F | F;; F -> ( E ) | id",
        "method: slr1",
        "kind: trace, input: id * id",
        &answer,
    );
    assert_eq!(marked["status"], "correct", "{marked}");
}

#[rstest]
#[case::own_numbers("", "7", 1.0)]
#[case::given_table(", given: table", "2", 1.0)]
#[case::given_table_other_numbers(", given: table", "7", 0.33)]
fn a_given_table_fixes_the_state_numbers(#[case] given: &str, #[case] state: &str, #[case] score: f64) {
    let answer = json!([{"stack": "0", "action": format!("s{state}")}, {"stack": format!("0 a {state}"), "action": "r1"}, {"stack": "0 S 1", "action": "acc"}]);
    assert_eq!(
        mark("S -> a", "method: lr0", &format!("kind: trace, input: a{given}"), &answer)["score"],
        score
    );
}
