//! Any name is a legal symbol: the key that `solve` prints earns full marks, whatever the names and conventions.

use grade::Exercise;
use serde_json::{Value, json};

use crate::random::{self, Random, Shape};
use crate::student::{self, METHODS};

#[rustfmt::skip]
const TERMINALS: &[&str] = &[
    "0", "1", "no", "null", "acc", "s1", "r2", "'|'", "'.'", "','", "/", "*", "+", "(", ")", "[", "]", "{", "}", "#", "e",
    "a", "ab", "b", "-", "<", ">", "=", "==", ":", ";", "'->'", "~", "error", "shift", "_", "&", "\"'\"", "\\", "?", "none", "eof",
];
const NONTERMINALS: &[&str] =
    &["S", "S'", "A", "E1", "E₁", "<x>", "goto", "State", "I0", "stack", "2", "x-y", "Yes"];

#[test]
fn the_key_reads_back_whatever_the_symbols() {
    let conventions = [
        json!({}),
        json!({"start_rule": "none"}),
        json!({"start_rule": "given"}),
        json!({"shift_end_marker": true}),
        json!({"first_rule": 0, "end_marker": "EOF", "lr0_accept": "every-column"}),
    ];
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let rules = random::rules(seed, Shape::Reduced);
        let Some(input) = student::sentence(&rules, &mut random).filter(|_| rules.len() <= 6) else {
            continue;
        };
        let (mut terminals, mut nonterminals) = (TERMINALS.to_vec(), NONTERMINALS.to_vec());
        random.shuffle(&mut terminals);
        random.shuffle(&mut nonterminals);
        let name = |symbol: &&str| {
            "abcd"
                .find(symbol)
                .map_or_else(|| nonterminals["SABCD".find(symbol).unwrap()], |at| terminals[at])
        };
        let spelled = |symbols: &[&str]| symbols.iter().map(name).collect::<Vec<_>>().join(" ");
        let lines: String =
            rules.iter().map(|(head, body)| format!("{} -> {}\n", name(head), spelled(body))).collect();
        let (input, columns) = (spelled(&input), ["states", "symbols", "word", "handle", "items", "action"]);
        let plain =
            ["augmented", "items", "first", "follow", "automaton", "table", "nfa", "conflicts", "class"];
        let mut questions: Vec<Value> = plain.iter().map(|kind| json!({"id": kind, "kind": kind})).collect();
        questions.extend([
            json!({"id": "trace", "kind": "trace", "input": input}),
            json!({"id": "columns", "kind": "trace", "input": input, "columns": columns}),
            json!({"id": "derivation", "kind": "derivation", "input": input}),
            json!({"id": "handle", "kind": "handle", "form": input}),
        ]);
        let grammar = format!("Goal -> {}\n{lines}", name(&"S"));
        let yaml = json!({"method": random.pick(&METHODS).key(), "conventions": random.pick(&conventions), "grammar": grammar, "questions": questions});
        match Exercise::from_yaml("odd", &yaml.to_string()) {
            Ok(exercise) => {
                let report = exercise.grade("key.json", exercise.solution_json()).unwrap();
                assert!(
                    report.score() == report.max_score() && !report.needs_review(),
                    "{grammar}{}",
                    report.to_text(100)
                );
            }
            Err(error) => assert!(error.to_string().contains("does not finish"), "{grammar}{error}"),
        }
    }
}
