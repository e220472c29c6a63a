//! The same work gets the same score, in every format and notation.

pub mod containers;
mod notation;
mod office;
mod trees;

use grade::Exercise;
use serde_json::Value;

use crate::random::{self, Random, Shape};
use containers::CONTAINERS;
use notation::{Notation, text};

/// Grammars whose terminals look like notation, each with an input.
const GRAMMARS: [(&str, &str); 6] = [
    ("S -> B B\nB -> a B | b", "b a b"),
    ("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id * ( id )"),
    ("S -> L = R | R\nL -> * R | id\nR -> L", "* id = id"),
    ("S -> ( L ) | x\nL -> L ',' S | S", "( x , x )"),
    ("S -> i S t S | i S | s | ε", "i i s t s"),
    ("S -> S S - | S S * | a", "a a * a - -"),
];

const KINDS: [&str; 7] = ["augmented", "items", "first", "follow", "automaton", "table", "trace"];

fn exercise(seed: u64, random: &mut Random) -> (Exercise, Vec<String>) {
    let made = (random::grammar(seed, Shape::Reduced), None);
    let (grammar, input) =
        GRAMMARS.get(seed as usize % 8).map_or(made, |&(grammar, input)| (grammar.to_owned(), Some(input)));
    let question = |kind: &str| match (kind, input) {
        ("trace", None) => String::new(),
        ("trace", Some(input)) => format!("  - {{id: trace, kind: trace, input: \"{input}\"}}\n"),
        _ => format!("  - {{id: {kind}, kind: {kind}}}\n"),
    };
    let method = random.pick(&["lr0", "slr1", "lalr1", "lr1"]);
    let yaml = format!(
        "method: {method}\ngrammar: |\n  {}\nquestions:\n{}",
        grammar.replace('\n', "\n  "),
        KINDS.map(question).concat()
    );
    let mut columns = vec!["$".to_owned()];
    for word in grammar.split_whitespace().map(|word| word.trim_matches('\'')) {
        if !["->", "|", "ε"].contains(&word) && !columns.iter().any(|column| column == word) {
            columns.push(word.to_owned());
        }
    }
    random.shuffle(&mut columns);
    (Exercise::from_yaml("random", &yaml).unwrap(), columns)
}

/// Makes one slip: a member left out of a list, or a number changed.
fn damage(value: &mut Value, random: &mut Random) {
    match value {
        Value::Array(members) if members.len() > 2 && random.below(2) == 0 => {
            drop(members.remove(1 + random.below(members.len() - 1)))
        }
        Value::Array(members) if !members.is_empty() => {
            let index = random.below(members.len());
            damage(&mut members[index], random);
        }
        Value::Object(entries) if !entries.is_empty() => {
            let index = random.below(entries.len());
            damage(entries.values_mut().nth(index).unwrap(), random);
        }
        Value::String(text) if text.ends_with(|c: char| c.is_ascii_digit()) => {
            *text = format!("{}{}", text.trim_end_matches(|c: char| c.is_ascii_digit()), 1 + random.below(2));
        }
        _ => {}
    }
}

/// Each question's score, and whether a person must look.
fn marks(exercise: &Exercise, file: &str, bytes: Vec<u8>) -> (Vec<String>, bool, String) {
    let report = exercise.grade(file, bytes).unwrap_or_else(|error| panic!("{error}"));
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    let scores = json["questions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|each| format!("{} {}", text(&each["id"]), each["score"]));
    (scores.collect(), report.needs_review(), report.to_text(120))
}

#[test]
fn right_and_damaged_answers_score_the_same_in_every_format_and_notation() {
    // `SEEDS=12,13,99` tries others.
    let seeds: Vec<u64> = match std::env::var("SEEDS") {
        Ok(seeds) => seeds.split(',').map(|seed| seed.parse().unwrap()).collect(),
        Err(_) => (0..8).collect(),
    };
    let (mut lost_points, mut failures) = (0, Vec::new());
    for &seed in &seeds {
        let mut random = Random::new(seed);
        let (exercise, columns) = exercise(seed, &mut random);
        let mut submission: Value = serde_json::from_str(&exercise.solution_json()).unwrap();
        for answer in submission["answers"].as_object_mut().unwrap().values_mut() {
            (0..seed % 3).for_each(|_| damage(answer, &mut random));
        }
        let (expected, needs_review, _) = marks(&exercise, "plain.json", submission.to_string().into());
        assert!(!needs_review, "seed {seed}");
        lost_points += usize::from(expected.iter().any(|score| !score.ends_with(" 1")));
        for (file, save) in CONTAINERS {
            let notation = Notation::new(&mut random);
            let answers = submission["answers"].as_object().unwrap().iter();
            let sheet: Vec<_> =
                answers.map(|(id, answer)| (id.clone(), notation.write(id, answer, &columns))).collect();
            let (found, needs_review, report) = marks(&exercise, file, save(&sheet));
            if (&found, needs_review) != (&expected, false) {
                let differences: Vec<_> =
                    found.iter().zip(&expected).filter(|(found, expected)| found != expected).collect();
                let saved = String::from_utf8_lossy(&save(&sheet)).into_owned();
                failures
                    .push(format!("seed {seed}, {file}: {differences:?}\n{notation:?}\n{saved}\n{report}"));
            }
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
    assert!(lost_points > 0, "the damage must cost points");
}
