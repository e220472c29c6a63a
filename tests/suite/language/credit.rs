//! Partial credit for a written grammar.

use rstest::rstest;
use serde_json::json;

use super::{EXPRESSIONS, Marked, for_language, rewrite, try_exercise};

const TOP_DOWN: &str = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id";

#[rstest]
#[case::no_parentheses("( E ) | ", "")]
#[case::no_epsilon("+ T X | ε", "+ T X")]
#[case::no_repetition("* F Y", "* F")]
#[case::no_operand(" | id", "")]
fn one_slip_keeps_much_of_the_mark(#[case] right: &str, #[case] wrong: &str) {
    let marked = Marked::of(&rewrite(EXPRESSIONS, &["ll1"]), TOP_DOWN.replace(right, wrong));
    assert!((60.0..=80.0).contains(&marked.score()) && !marked.needs_review(), "{marked:?}");
}

#[test]
fn half_the_work_earns_half() {
    let marked = Marked::of(&rewrite(EXPRESSIONS, &["no-left-recursion"]), "E -> T X\nX -> + T X | ε");
    assert_eq!(marked.score(), 50.0, "{marked:?}");
}

#[rstest]
#[case::handed_back(EXPRESSIONS)]
#[case::said_to_be_unchanged("unchanged")]
#[case::renamed("A -> A + B | B\nB -> B * C | C\nC -> ( A ) | id")]
#[case::trivial("E -> id")]
#[case::recursion_dropped("E -> T\nT -> F\nF -> ( E ) | id")]
#[case::all_strings("E -> id E | + E | * E | ( E | ) E | ε")]
fn no_attempt_earns_next_to_nothing(#[case] answer: &str) {
    for requirement in ["no-left-recursion", "ll1"] {
        let marked = Marked::of(&rewrite(EXPRESSIONS, &[requirement]), answer);
        assert!(marked.score() <= 10.0 && !marked.mistakes().is_empty(), "{marked:?}");
    }
}

#[rstest]
#[case::one_rule_short("S -> a S a | b S b | a | ε", 60.0, 80.0)]
#[case::all_strings("S -> a S | b S | ε", 0.0, 10.0)]
#[case::a_few_sentences("S -> a | b | a a | b b | a b a | ε", 0.0, 10.0)]
fn a_grammar_for_palindromes(#[case] answer: &str, #[case] least: f64, #[case] most: f64) {
    let marked = Marked::of(&for_language("S -> a S a | b S b | a | b | ε"), answer);
    assert!((least..=most).contains(&marked.score()), "{marked:?}");
}

#[test]
fn hints_hold_neither_the_key_nor_a_witness() {
    let question =
        json!({"kind": "grammar", "language": "Secret -> a Secret b | a b", "prompt": "Write it."});
    let exercise = try_exercise(json!({"feedback": "hints"}), question).unwrap();
    let report = exercise.grade("q.txt", "S -> a S | b").unwrap();
    for shown in [report.to_json(), report.to_text(100)] {
        assert!(shown.contains("cannot derive some sentences"), "{shown}");
        assert!(!shown.contains("Secret") && !shown.contains("a a b b"), "{shown}");
    }
}
