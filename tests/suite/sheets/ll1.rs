//! The questions with `method: ll1`.

use grade::Exercise;
use rstest::rstest;
use serde_json::json;

use super::{key, load, refusal};
use crate::random::{self, Random, Shape};
use crate::student::sentence;
use crate::support::project;

#[test]
fn the_dangling_else_has_one_conflict() {
    let key = key(&Exercise::load(project("exercises/ll1-dangling-else.yaml")).unwrap());
    assert_eq!(key["table"]["Rest"], json!({"else": ["Rest -> else S", "Rest -> ε"], "$": "Rest -> ε"}));
    assert_eq!(key["conflicts"], json!([{"nonterminal": "Rest", "symbol": "else"}]));
    assert_eq!(key["class"], json!({"ll1": "false"}));
}

#[test]
fn the_key_earns_full_marks_on_any_grammar() {
    let conventions =
        [json!({}), json!({"first_epsilon": false, "follow_end_marker": false}), json!({"end_marker": "#"})];
    let mut graded = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let Some(input) = sentence(&random::rules(seed, Shape::Reduced), &mut random) else { continue };
        let mut questions = Vec::from(
            ["nullable", "first", "follow", "table", "conflicts"]
                .map(|kind| json!({"id": kind, "kind": kind})),
        );
        questions.push(json!({"id": "class", "kind": "class", "methods": ["ll1"]}));
        questions.push(json!({"id": "trace", "kind": "trace", "input": input.join(" ")}));
        let grammar = random::grammar(seed, Shape::Reduced);
        let yaml = json!({"method": "ll1", "conventions": random.pick(&conventions), "grammar": grammar, "questions": questions});
        match Exercise::from_yaml("random", &yaml.to_string()) {
            Ok(exercise) => {
                let report = exercise.grade("key.json", exercise.solution_json()).unwrap();
                let is_perfect = report.score() == report.max_score() && !report.needs_review();
                assert!(is_perfect, "{yaml}\n{}", report.to_text(100));
                graded += 1;
            }
            Err(error) => assert!(error.to_string().contains("is left-recursive"), "{yaml}\n{error}"),
        }
    }
    assert!(graded > 80, "{graded}");
}

#[test]
fn a_rejected_input_ends_in_error() {
    let exercise =
        load("{method: ll1, grammar: S -> a S b | c, questions: [{id: t, kind: trace, input: a c}]}");
    assert_eq!(key(&exercise)["t"][4], json!({"stack": "b $", "input": "$", "action": "error"}));
}

#[rstest]
#[case("kind: trace, input: n + n", "`E` is left-recursive: on `n` it expands `E` by `E -> E + n`")]
#[case("kind: automaton", "LL(1) has none")]
#[case("kind: trace, input: n, columns: [states]", "The columns are: stack, input, action")]
#[case("kind: table, given: automaton", "unknown key `given`")]
fn an_impossible_question_names_its_cause(#[case] fields: &str, #[case] message: &str) {
    let refusal =
        refusal(&format!("{{method: ll1, grammar: E -> E + n | n, questions: [{{id: q, {fields}}}]}}"));
    assert!(refusal.contains(message), "{refusal}");
}
