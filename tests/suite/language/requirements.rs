//! Each unmet requirement is explained on the student's own rules, and impossible questions are refused.

use rstest::rstest;
use serde_json::json;

use super::{AMBIGUOUS, EXPRESSIONS, Marked, rewrite, try_exercise};
use crate::random::Random;

#[rstest]
#[case("no-left-recursion", "S -> S a | b", "S -> T a | b\nT -> S", "by `S -> T a` and then `T -> S`")]
#[case("no-left-recursion", "S -> S a | b", "S -> N S a | b\nN -> ε", "can derive ε")]
#[case(
    "left-factored",
    "S -> a b c | a b",
    "S -> a X\nX -> b c | b",
    "`X -> b c` and `X -> b` both start with `b`"
)]
#[case("no-epsilon", "S -> a S | ε", "S -> S a | ε", "only if it is on no right side")]
#[case("ll1", "S -> a b | a c", "S -> X | a c\nX -> a b", "not LL(1)")]
#[case("lr0", "S -> a S | a", "S -> a X\nX -> S | ε", "not LR(0)")]
#[case("slr1", "S -> S S | a", "S -> a S a | a | a a", "not SLR(1)")]
#[case(
    "unambiguous",
    AMBIGUOUS,
    "E -> E + T | T\nT -> T * T | ( E ) | id",
    "`id * id * id` has two parse trees"
)]
fn an_unmet_requirement_is_explained(
    #[case] requirement: &str,
    #[case] given: &str,
    #[case] answer: &str,
    #[case] words: &str,
) {
    let marked = Marked::of(&rewrite(given, &[requirement]), answer);
    assert!(marked.says(words) && marked.score() < 100.0, "{marked:?}");
    for mistake in marked.mistakes() {
        assert_eq!(
            (&mistake["code"], &mistake["requirement"]),
            (&json!("unmet-requirement"), &json!(requirement))
        );
    }
}

#[test]
fn a_grammar_that_no_table_vouches_for_may_still_be_unambiguous() {
    let exercise = rewrite("S -> a S a | b S b | a a | b b | ε", &["unambiguous"]);
    let report = exercise.grade("q.txt", "S -> a S a | b S b | ε").unwrap();
    assert_eq!(report.score(), 100.0);
    assert!(report.to_text(400).contains("no proof"));
}

/// Levels from the loosest, each with its operator and whether that associates to the left.
type Levels = Vec<(&'static str, bool)>;

fn layered(levels: &Levels) -> String {
    let line = |(n, (operator, is_left)): (usize, &(&str, bool))| {
        let (left, right) = if *is_left { (n, n + 1) } else { (n + 1, n) };
        format!("L{n} -> L{left} {operator} L{right} | L{}\n", n + 1)
    };
    format!("{}L{} -> ( L0 ) | id", levels.iter().enumerate().map(line).collect::<String>(), levels.len())
}

fn declaring(levels: &Levels, require: &[&str]) -> grade::Exercise {
    let operators: String = levels.iter().map(|(operator, _)| format!("E {operator} E | ")).collect();
    let level =
        |&(operator, is_left): &(&str, bool)| json!({if is_left { "left" } else { "right" }: [operator]});
    let part = json!({"grammar": format!("E -> {operators}( E ) | id"), "precedence": Vec::from_iter(levels.iter().map(level))});
    try_exercise(part, json!({"kind": "grammar", "require": require})).unwrap()
}

#[test]
fn wrong_associativity_and_swapped_levels_are_told_apart() {
    for seed in 0..12 {
        let (mut random, mut operators) = (Random::new(seed), ["+", "*", "^", "/"]);
        random.shuffle(&mut operators);
        let levels: Levels =
            operators[..2 + random.below(3)].iter().map(|&each| (each, random.below(2) == 0)).collect();
        let (exercise, at) = (declaring(&levels, &["precedence"]), random.below(levels.len() - 1));
        assert!(Marked::of(&exercise, layered(&levels)).is_right(), "{levels:?}");
        assert!(Marked::of_solution(&exercise).is_right(), "{levels:?}");

        let (mut turned, mut swapped) = (levels.clone(), levels.clone());
        turned[at].1 ^= true;
        swapped.swap(at, at + 1);
        let (one, other) = (levels[at].0, levels[at + 1].0);
        for (answer, shown) in [(turned, [one, one]), (swapped, [one, other])] {
            let marked = Marked::of(&exercise, layered(&answer));
            assert_eq!(marked.codes(), ["unmet-requirement"], "{levels:?} {answer:?}");
            let witnesses = [shown, [shown[1], shown[0]]].map(|[a, b]| format!("id {a} id {b} id"));
            assert!(
                witnesses.iter().any(|each| marked.witness("unmet-requirement") == Some(each)),
                "{marked:?}"
            );
            assert!((25.0..=80.0).contains(&marked.score()), "{marked:?}");
        }
    }
}

#[rstest]
#[case::no_levels("E -> E + F | E * F | F\nF -> ( E ) | id", 50.0)]
#[case::no_parentheses("E -> E + T | T\nT -> T * F | F\nF -> E | id", 50.0)]
#[case::levels_but_no_associativity("E -> T + E | T\nT -> F * T | F\nF -> ( E ) | id", 67.0)]
#[case::operators_only_named("E -> E O E | ( E ) | id\nO -> + | *", 0.0)]
#[case::operators_dropped("E -> F\nF -> ( E ) | id", 0.0)]
fn levels_count_for_more_than_associativity(#[case] answer: &str, #[case] score: f64) {
    let marked = Marked::of(&declaring(&vec![("+", true), ("*", true)], &["precedence"]), answer);
    assert_eq!(marked.score(), score, "{marked:?}");
}

#[rstest]
#[case(vec![("+", true), ("^", true)], "`^` associates to the right")]
#[case(vec![("+", false), ("^", false)], "`+` associates to the left")]
#[case(vec![("^", false), ("+", true)], "`^` binds tighter than `+`")]
fn a_wrong_grouping_is_told_by_its_own_operators(#[case] answer: Levels, #[case] words: &str) {
    let marked = Marked::of(&declaring(&vec![("+", true), ("^", false)], &["precedence"]), layered(&answer));
    assert!(marked.says(words), "{marked:?}");
}

#[test]
fn a_tail_groups_to_the_left() {
    let exercise = declaring(&vec![("+", true), ("^", false)], &["precedence", "ll1"]);
    let answer = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> ^ T | ε\nF -> ( E ) | id";
    assert!(Marked::of(&exercise, answer).is_right());
    assert!(Marked::of(&exercise, answer.replace("+ T X", "+ E")).says("groups it as"));
    assert!(Marked::of_solution(&exercise).is_right());
}

#[rstest]
#[case(EXPRESSIONS, json!({"kind": "tree", "input": "id + * id"}), "no sentence starts with `id + *`")]
#[case(EXPRESSIONS, json!({"kind": "derivation", "input": "id +"}), "may_reject")]
#[case(EXPRESSIONS, json!({"kind": "derivation", "input": "id", "order": "left"}), "leftmost")]
#[case(AMBIGUOUS, json!({"kind": "ambiguity", "input": "id + id"}), "only one parse tree")]
#[case("S -> a S a | b S b | ε", json!({"kind": "ambiguity"}), "no table shows")]
#[case(EXPRESSIONS, json!({"kind": "membership", "inputs": ["id", "id $"]}), "twice")]
#[case(EXPRESSIONS, json!({"kind": "membership", "inputs": ["id - id"]}), "`-` is not a symbol")]
#[case(AMBIGUOUS, json!({"kind": "grammar", "require": ["precedence"]}), "declares none")]
#[case(AMBIGUOUS, json!({"kind": "grammar", "require": ["left-factor"]}), "did you mean `left-factored`")]
#[case(AMBIGUOUS, json!({"kind": "grammar", "require": ["ll1"], "expected": "E -> id"}), "cannot derive")]
fn an_impossible_question_is_refused(
    #[case] grammar: &str,
    #[case] question: serde_json::Value,
    #[case] words: &str,
) {
    let error = try_exercise(json!({"grammar": grammar}), question).map(drop).unwrap_err();
    assert!(error.contains(words), "{error}");
}
