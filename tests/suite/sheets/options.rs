//! The options that ask for less, or for another textbook's answer.

use rstest::rstest;
use serde_json::{Value, json};

use super::{key, load, refusal, statuses};
use crate::student::report;

/// Appel's grammar 3.23, which is SLR(1) and not LR(0). In the key, state 2 holds `E -> T . + E` and `E -> T .`.
fn sums(question: &str) -> String {
    format!("{{method: lr0, grammar: \"E -> T + E | T\\nT -> x\", questions: [{{id: q, {question}}}]}}")
}

fn kernels() -> Value {
    json!({
        "A": {"items": ["E' -> . E"]},
        "B": {"items": ["E' -> E ."]},
        "C": {"items": ["E -> T . + E", "E -> T ."]},
        "D": {"items": ["T -> x ."]},
        "F": {"items": ["E -> T + . E"]},
        "G": {"items": ["E -> T + E ."]},
    })
}

#[rstest]
#[case("kind: class", "methods: [slr1]", json!({"slr1": true}))]
#[case("kind: class", "methods: [ll1, slr1]", json!({"ll1": false, "slr1": true}))]
#[case("kind: class", "methods: [slr1]", json!("yes"))]
#[case("kind: automaton", "items: kernel, edges: false", kernels())]
#[case("kind: conflicts", "symbols: false", json!([{"state": "2", "kind": "shift/reduce"}]))]
#[case("kind: handle, form: T + x", "position: false", json!({"rule": "T -> x"}))]
#[case("kind: handle, form: T + x", "position: false", json!("x"))]
#[case("kind: first", "strings: [T + E, + E]", json!({"T + E": ["x"], "+ E": ["+"]}))]
#[case("kind: table, method: slr1, given: automaton", "states: [2]", json!({"2": {"+": "s4", "$": "r2"}}))]
fn an_answer_is_right_only_with_its_option(
    #[case] question: &str,
    #[case] option: &str,
    #[case] answer: Value,
) {
    let (with, without) = (load(&sums(&format!("{question}, {option}"))), load(&sums(question)));
    let answers = json!({"q": answer});
    assert_eq!(statuses(&report(&with, &answers)), ["correct"], "{}", report(&with, &answers));
    assert_ne!(statuses(&report(&without, &answers)), ["correct"]);
    assert_eq!(statuses(&report(&with, &key(&with))), ["correct"]);
}

#[test]
fn one_true_conflict_is_enough_with_any() {
    let status = |option: &str, symbol: &str| {
        let yaml = format!(
            "{{method: slr1, grammar: E -> E + E | E * E | x, questions: [{{id: q, kind: conflicts{option}}}]}}"
        );
        let answer = json!({"q": [{"prefix": "E + E", "symbol": symbol, "kind": "shift/reduce"}]});
        statuses(&report(&load(&yaml), &answer))[0].to_owned()
    };
    assert_eq!(
        [status(", any: true", "*"), status("", "*"), status(", any: true", "x")],
        ["correct", "partial", "wrong"]
    );
}

#[test]
fn a_given_automaton_fixes_the_state_numbers() {
    let (free, given) = (load(&sums("kind: table")), load(&sums("kind: table, given: automaton")));
    let swapped = key(&free).to_string().replace('4', "@").replace('5', "4").replace('@', "5");
    let answers: Value = serde_json::from_str(&swapped).unwrap();
    assert_eq!(statuses(&report(&free, &answers)), ["correct"]);
    assert_eq!(statuses(&report(&given, &answers)), ["partial"]);
}

/// Appel, Modern Compiler Implementation, section 3.2, grammar 3.12.
#[test]
fn appels_sets_earn_full_marks_under_his_conventions() {
    let sheet = "
grammar: |
  Z -> d | X Y Z
  Y -> ε | c
  X -> Y | a
questions: [{id: n, kind: nullable}, {id: f, kind: first}, {id: g, kind: follow}]
";
    let answers = json!({
        "n": ["X", "Y"],
        "f": {"X": ["a", "c"], "Y": ["c"], "Z": ["a", "c", "d"]},
        "g": {"X": ["a", "c", "d"], "Y": ["a", "c", "d"], "Z": []},
    });
    let appel = load(&format!("{sheet}conventions: {{first_epsilon: false, follow_end_marker: false}}"));
    assert_eq!(statuses(&report(&appel, &answers)), ["correct"; 3]);
    assert_eq!(statuses(&report(&load(sheet), &answers)), ["correct", "partial", "partial"]);
}

#[rstest]
#[case("kind: table, states: [1]", "add `given: automaton`")]
#[case("kind: table, given: automaton, states: [6]", "no state `6`; list numbers from 0 to 5")]
#[case("kind: class, methods: [ll2]", "did you mean `ll1`")]
#[case("kind: class, methods: []", "`methods` is empty")]
#[case("kind: automaton, items: core", "one of: all, kernel")]
#[case("kind: first, strings: [T y]", "`y`")]
fn a_faulty_option_is_told_why(#[case] question: &str, #[case] message: &str) {
    let refusal = refusal(&sums(question));
    assert!(refusal.contains(message), "{refusal}");
}
