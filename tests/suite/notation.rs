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

/// The parse of `a`, with `shift` and `reduce` for its first two actions.
#[rstest]
#[case("Desplazar a 2", "r1: S→a归约, GOTO(0,S)=1入栈", "correct")]
#[case("we shift the token", "S → a", "correct")]
#[case("ACTION[0,a]=S2, 状态2入栈", "we reduce with rule 1, then go on", "correct")]
#[case("we shift the token", "now reduce by S → a a here", "partial")]
#[case("we shift the token", "we reduce with rule 7, then go on", "partial")]
#[case("s2/r1", "r1", "partial")]
#[case("we do not shift", "r1", "unreadable")]
#[case("we shift and later reduce", "r1", "unreadable")]
fn only_a_clear_sentence_is_an_action(#[case] shift: &str, #[case] reduce: &str, #[case] expected: &str) {
    let steps = [("0", shift), ("0 a 2", reduce), ("0 S 1", "acc")];
    let answer = steps.map(|(stack, action)| json!({"stack": stack, "action": action}));
    let marked = mark("S -> a", "method: slr1", "kind: trace, input: a", &json!(answer));
    let is_unreadable = marked["mistakes"][0]["code"] == "unreadable";
    assert_eq!(
        if is_unreadable { "unreadable" } else { marked["status"].as_str().unwrap() },
        expected,
        "{marked}"
    );
}

#[rstest]
#[case("$, ',', )", "correct")]
#[case("$ ) ,", "correct")]
#[case("$, )", "missing-member")]
#[case("$ , )", "unreadable")]
fn a_comma_that_may_be_a_member_is_not_guessed(#[case] set: &str, #[case] expected: &str) {
    let grammar = "S -> ( L ) | a;; L -> L ',' S | S";
    let marked = mark(grammar, "", "kind: follow, symbols: [S]", &json!({"S": set}));
    assert_eq!(marked["mistakes"][0]["code"].as_str().unwrap_or("correct"), expected, "{marked}");
}

#[rstest]
fn a_start_rule_may_end_in_the_marker(
    #[values("", "shift_end_marker: true")] convention: &str,
    #[values(
        ("kind: derivation, input: a", json!(["Z", "S", "a"])),
        ("kind: derivation, input: a", json!(["Z", "S $", "a $"])),
        ("kind: handle, form: S $", json!({"rule": 1, "position": 1})),
        ("kind: handle, form: S $", json!({"rule": 1, "position": 2}))
    )]
    question: (&str, Value),
) {
    let marked =
        mark("Z -> S $;; S -> a", &format!("conventions: {{{convention}}}"), question.0, &question.1);
    assert_eq!(marked["status"], "correct", "{marked}");
}

#[test]
fn null_is_a_name_where_only_a_symbol_can_stand() {
    let questions = "[{id: g, kind: goto, items: [S -> . null], symbol: null}, {id: c, kind: conflicts}, {id: prefix, kind: first}]";
    let yaml = format!("method: slr1\ngrammar: S -> S null S | null\nquestions: {questions}");
    let answers = "answers:\n  g: [S -> null .]\n  c: [{prefix: S null S, symbol: null, kind: shift/reduce}]\n  prefix: null";
    let report = Exercise::from_yaml("null", &yaml).unwrap().grade("a.yaml", answers).unwrap();
    assert_eq!((report.score(), report.needs_review()), (2.0, false));
}

#[rstest]
#[case::garbled_form("S -> c c | c A | c b;; A -> S | ε", "kind: derivation, input: c c", json!(["S", "c A", "c S", "c c A c", "c c"]), json!([4]))]
#[case::short_trace("S -> a", "kind: trace, input: a", json!([{"stack": "0", "action": "s2"}, {"stack": "0 a 2", "action": "r1"}, {"stack": "0 S", "action": "acc"}]), json!([3]))]
#[case::contexts_off_by_one("S -> B B;; B -> a B | b", "kind: contexts", json!({"2": "B B", "3": "B? a+ B", "4": "B? a* b"}), json!([]))]
fn the_slip_alone_is_a_mistake(
    #[case] grammar: &str,
    #[case] fields: &str,
    #[case] answer: Value,
    #[case] steps: Value,
) {
    let marked = mark(grammar, "method: slr1", fields, &answer);
    let found: Value =
        marked["mistakes"].as_array().unwrap().iter().map(|mistake| mistake["step"].clone()).collect();
    assert_eq!(found, steps, "{marked}");
}

#[test]
fn a_row_that_looks_like_the_start_does_not_add_a_mistake() {
    let start = |goto: u8| json!({"S": goto, "A": 5, "b": "s3", "$": "r4"});
    let table = json!({
        "6": start(2), "1": start(4), "4": {}, "7": {"$": "r5"}, "3": {"b": "s0", "c": "s3"},
        "2": {"$": "acc/r1"}, "0": {"a": "s7"}, "5": {"$": "r2"},
    });
    let marked = mark("S -> S | A;; A -> b c S | ε | b b a", "method: slr1", "kind: table", &table);
    assert_eq!(marked["mistakes"].as_array().unwrap().len(), 2, "{marked}");
}

/// The parse of `( a , a )`, whose brackets and comma may also part the states of a stack.
#[rstest]
fn punctuation_in_a_stack_of_states_is_no_terminal(#[values(true, false)] is_glued: bool) {
    let steps = [
        (&[0][..], "移进并转到状态11"),
        (&[0, 11], "desplazar e ir a 3"),
        (&[0, 11, 3], "根据S→a归约"),
        (&[0, 11, 4], "r4:用L→S归约"),
        (&[0, 11, 5], "s7"),
        (&[0, 11, 5, 7], "s3"),
        (&[0, 11, 5, 7, 3], "reducir por la regla 2 (S → a)"),
        (&[0, 11, 5, 7, 8], "r3"),
        (&[0, 11, 5], "s6"),
        (&[0, 11, 5, 6], "r1"),
        (&[0, 1], "acc"),
    ];
    let step = |(states, action): (&[u8], &str)| {
        let names: Vec<String> = states.iter().map(u8::to_string).collect();
        let stack = if is_glued { names.concat().replace("11", "(11)") } else { names.join(",") };
        json!({"stack": stack, "action": action})
    };
    let grammar = "S -> ( L ) | a;; L -> L ',' S | S";
    let marked = mark(grammar, "method: slr1", "kind: trace, input: '( a , a )'", &json!(steps.map(step)));
    assert_eq!(marked["status"], "correct", "{marked}");
}

#[test]
fn a_premature_reduction_in_a_trace_without_actions_is_one_slip() {
    let steps = ["# n * n", "n # * n", "T # * n", "T * # n", "T * n #", "T * T #"];
    let marked = mark(
        "T -> n * T | n",
        "method: slr1",
        "kind: trace, input: n * n, columns: [stack, input]",
        &json!(steps),
    );
    let mistakes = marked["mistakes"].as_array().unwrap();
    assert_eq!(mistakes.iter().filter(|mistake| mistake["follows_from"].is_null()).count(), 1, "{marked}");
}
