//! Partial credit for a written grammar.

use rstest::rstest;
use serde_json::json;

use super::oracle::{Rules, spelt};
use super::{EXPRESSIONS, Marked, Rewrite, for_language, rewrite, textbook, try_exercise};
use crate::marking::assert_none;
use crate::random::Random;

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

#[rstest]
#[case(EXPRESSIONS, "no-left-recursion", "E -> T X\nX -> + T X | ε")]
#[case("A -> a b c | a b d | a e | f", "left-factored", "A -> a B | f\nB -> b c | b d | e")]
#[case("S -> A a | b\nA -> A c | S d | ε", "no-left-recursion", "A -> S d R | R\nR -> c R | ε")]
#[case("S -> i S | i S e S | a", "unambiguous", "S -> M | U\nM -> i M e M | a\nU -> i S | i M e S")]
fn half_the_work_earns_half(#[case] given: &str, #[case] requirement: &str, #[case] answer: &str) {
    let marked = Marked::of(&rewrite(given, &[requirement]), answer);
    assert_eq!(marked.score(), 50.0, "{marked:?}");
}

#[rstest]
#[case::handed_back(EXPRESSIONS)]
#[case::said_to_be_unchanged("unchanged")]
#[case::renamed("A -> A + B | B\nB -> B * C | C\nC -> ( A ) | id")]
#[case::new_start("Z -> E")]
#[case::operator_named("E -> E P T | T\nP -> +")]
#[case::other_rules_changed("F -> ( E ) | I\nI -> id")]
#[case::levels_bypassed("E -> F")]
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

/// The language has 21 sentences of up to 40 tokens, and so has each of the last two grammars.
#[rstest]
#[case("S -> a S b | a b", "0.8 × 20/21 = 0.76", 76)]
#[case("S -> a S b", "0.8 × 1/2 = 0.4", 40)]
#[case("S -> a b S | ε", "0.8 × 2/40 = 0.04", 4)]
#[case("S -> b S a | ε", "0.8 × 1/41 = 0.02", 2)]
fn the_report_shows_the_sum(#[case] answer: &str, #[case] sum: &str, #[case] score: u8) {
    let text = for_language("S -> a S b | ε").grade("q.txt", answer).unwrap().to_text(400);
    let total = format!("Score: 100 × {} = {score},", f64::from(score) / 100.0);
    assert!(text.contains(&format!("Language: {sum}")) && text.contains(&total), "{text}");
}

/// A textbook answer of five rules or more loses one at random, and keeps at least 0.8 × 4/5 unless nothing that is
/// left is the student's own.
#[test]
fn a_grammar_that_is_one_rule_short_earns_much() {
    let (mut count, mut failures) = (0, Vec::new());
    for (Rewrite { name, require, given, answer }, seed) in textbook().zip(0..) {
        let question = json!({"kind": "grammar", "require": require, "expected": answer});
        let (exercise, right) = (super::exercise(given, question), Rules::parse(answer));
        let mut random = Random::new(seed);
        for _ in 0..3 {
            let mut short = right.clone();
            let (head, _) = short.0.remove(random.below(right.0.len()));
            if right.0.len() >= 5 && !short.bodies(&head).is_empty() && short.heads()[0] == right.heads()[0] {
                let marked = Marked::of(&exercise, short.text());
                count += 1;
                failures
                    .extend((marked.score() < 64.0).then(|| format!("{name}\n{}{marked:?}", short.text())));
            }
        }
    }
    assert_none(failures, count, 40);
}

#[test]
fn a_grammar_handed_back_trivial_or_of_all_strings_earns_next_to_nothing() {
    let (mut count, mut failures) = (0, Vec::new());
    let random = (0..40).map(|seed| (Rules::random(seed), vec!["ll1"]));
    let textbook = textbook().map(|each| (Rules::parse(each.given), each.require));
    for ((given, require), seed) in textbook.chain(random).zip(0..) {
        let exercise = rewrite(&given.text(), &require);
        let sentences = Vec::from_iter(given.sentences(6));
        // A grammar that needs no work, or has few sentences, may well be answered in these ways.
        if Marked::of(&exercise, "unchanged").is_right() || sentences.len() < 5 {
            continue;
        }
        let renamed =
            |name: &String| if given.heads().contains(name) { format!("N{name}") } else { name.clone() };
        let copy = given.0.iter().map(|(head, body)| (renamed(head), body.iter().map(renamed).collect()));
        let copy = Rules(copy.collect());
        let any: String = given.terminals().iter().map(|token| format!("'{token}' Z | ")).collect();
        let answers = [
            given.text(),
            format!("Z -> {}\n{}", copy.heads()[0], copy.text()),
            copy.text(),
            format!("Z -> {}", spelt(&sentences[Random::new(seed).below(sentences.len())])),
            format!("Z -> {any}ε"),
        ];
        for answer in answers {
            let marked = Marked::of(&exercise, &*answer);
            count += 1;
            let is_overpaid = marked.score() > 10.0 && !marked.is_right();
            failures.extend(is_overpaid.then(|| format!("{}\n{answer}\n{marked:?}", given.text())));
        }
    }
    assert_none(failures, count, 150);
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
