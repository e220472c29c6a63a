//! The verdict on a grammar's language, against a plain enumeration.

use std::collections::BTreeSet;

use super::oracle::{Rules, Words, words};
use super::{Marked, Rewrite, for_language, rewrite, textbook};
use crate::random::Random;

/// The enumeration takes every sentence of up to this many tokens.
const LONGEST: usize = 6;

#[test]
fn textbook_rewrites_are_right_and_mostly_proved() {
    let mut tested = Vec::new();
    for Rewrite { name, require, given, answer } in textbook() {
        assert_eq!(Rules::parse(given).sentences(LONGEST), Rules::parse(answer).sentences(LONGEST), "{name}");
        let marked = Marked::of(&rewrite(given, &require), answer);
        assert!(marked.is_right(), "{name}: {marked:?}");
        tested.extend((marked.0["evidence"] != "proved").then_some(name));
    }
    println!("{} of {} are only tested: {tested:?}", tested.len(), textbook().count());
    assert!(tested.len() * 5 <= textbook().count(), "{tested:?}");
}

#[test]
fn model_answers_keep_the_language_and_earn_full_marks() {
    let mut underived = Vec::new();
    for Rewrite { name, require, given, .. } in textbook() {
        let exercise = rewrite(given, &require);
        let solution: serde_json::Value = serde_json::from_str(&exercise.solution_json()).unwrap();
        let Some(lines) = solution["answers"]["q"].as_array() else {
            underived.push(name);
            continue;
        };
        let text: String =
            lines.iter().map(|line| line.as_str().unwrap().replace("';'", ";") + "\n").collect();
        assert_eq!(
            Rules::parse(&text).sentences(LONGEST),
            Rules::parse(given).sentences(LONGEST),
            "{name}: {text}"
        );
        assert!(Marked::of_solution(&exercise).is_right(), "{name}: {text}");
    }
    // These take an insight into the language, which no transformation has.
    assert_eq!(underived, ["conditionals matched", "equal counts by excess"]);
}

#[test]
fn a_rewrite_that_keeps_the_language_is_never_refuted() {
    let textbook = textbook().map(|each| Rules::parse(each.given));
    for (given, seed) in (0..60).map(Rules::random).chain(textbook).zip(0..) {
        let (mut answer, mut random) = (given.clone(), Random::new(seed));
        (0..=seed % 4).for_each(|_| answer.rewrite(&mut random));
        let marked = Marked::of(&for_language(&given.text()), answer.text());
        assert!(marked.is_right(), "seed {seed}\n{}\n{}\n{marked:?}", given.text(), answer.text());
    }
}

#[test]
fn a_damaged_grammar_is_refuted_by_a_true_and_shortest_witness() {
    let textbook = textbook().map(|each| (Rules::parse(each.given), Rules::parse(each.answer)));
    let random = (100..160).map(|seed| (Rules::random(seed), Rules::random(seed)));
    let mut refuted = 0;
    for ((given, mut answer), seed) in random.chain(textbook).zip(0..) {
        let mut random = Random::new(seed);
        (0..seed % 2).for_each(|_| answer.rewrite(&mut random));
        answer.damage(&mut random);
        let marked = Marked::of(&for_language(&given.text()), answer.text());
        let case = format!("seed {seed}\n{}\n{}\n{marked:?}", given.text(), answer.text());
        let sides = [("missing-sentence", &given, &answer), ("extra-sentence", &answer, &given)];
        let sets: [BTreeSet<Words>; 2] = [given.sentences(LONGEST - 1), answer.sentences(LONGEST - 1)];
        for (side, (code, has, lacks)) in sides.into_iter().enumerate() {
            let witness = marked.witness(code).map(words);
            assert!(witness.iter().all(|witness| has.derives(witness) && !lacks.derives(witness)), "{case}");
            if let Some(shortest) = sets[side].difference(&sets[1 - side]).map(Vec::len).min() {
                assert_eq!(witness.map(|witness| witness.len()), Some(shortest), "{case}");
            }
        }
        assert_eq!(marked.0["evidence"] == "refuted", marked.score() < 100.0, "{case}");
        refuted += usize::from(marked.score() < 100.0);
    }
    assert!(refuted > 60, "{refuted}");
}

#[test]
fn a_difference_beyond_every_short_sentence_is_found() {
    let exercise = for_language("S -> a S | b S | c S | ε");
    let long = ["a b c"; 15].join(" ");
    let marked =
        Marked::of(&for_language("S -> a S | b S | c S | d"), format!("S -> a S | b S | c S | d | {long}"));
    assert_eq!(marked.witness("extra-sentence"), Some(&*long));

    // It counts up to 30 tokens, and then stops.
    let counter: String =
        (0..30).map(|n| format!("N{n} -> a N{m} | b N{m} | c N{m} | ε\n", m = n + 1)).collect();
    let marked = Marked::of(&exercise, counter + "N30 -> ε");
    assert_eq!(marked.witness("missing-sentence").map(|witness| words(witness).len()), Some(31));
}

#[test]
fn what_is_only_tested_says_how_far() {
    let exercise =
        for_language("S -> U | V\nU -> E a U | E a E\nV -> E b V | E b E\nE -> a E b E | b E a E | ε");
    let answer = "S -> A | B\nA -> a | a A | b A A | A b A | A A b\nB -> b | b B | a B B | B a B | B B a";
    let report = exercise.grade("q.txt", answer).unwrap();
    assert!(
        report.to_text(400).contains("tested, not proved: it is right on every string of up to"),
        "{}",
        report.to_text(100)
    );
    assert_eq!(Marked::of(&exercise, answer).0["evidence"], "tested");
}

#[test]
fn huge_cyclic_and_empty_grammars_get_a_clear_result() {
    let exercise = rewrite("S -> S a | b", &["ll1", "lr1", "unambiguous"]);
    let endless = Marked::of(&exercise, "S -> A\nA -> S | a A");
    assert!(endless.says("ever comes to an end") && endless.score() < 10.0, "{endless:?}");
    assert!(Marked::of(&exercise, "S -> S | b | S a").says("two parse trees"));

    // Its one sentence has 2^60 tokens.
    let doubling: String = (0..60).map(|n| format!("N{n} -> N{m} N{m}\n", m = n + 1)).collect();
    assert_eq!(
        Marked::of(&exercise, format!("S -> N0\n{doubling}N60 -> a")).witness("missing-sentence"),
        Some("b")
    );

    let huge: String = (0..6_000).map(|n| format!("N{n} -> a N{} | b\n", n + 1)).collect();
    let marked = Marked::of(&exercise, huge);
    assert!(marked.needs_review() && marked.0.to_string().contains("too large"), "{marked:?}");
}
