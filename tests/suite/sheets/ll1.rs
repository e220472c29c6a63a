//! The questions with `method: ll1`.

use grade::Exercise;
use rstest::rstest;
use serde_json::{Value, json};

use super::{key, load, refusal, statuses};
use crate::random::{self, Random, Shape};
use crate::student::{report, sentence};
use crate::support::project;

/// Aho, Lam, Sethi and Ullman, Compilers, 2nd edition, section 4.4: the moves on `id + id * id`.
/// Each action stands on the row that it produces. The table is the exercise's `expected`.
#[rustfmt::skip]
const PUBLISHED_TRACE: [[&str; 3]; 17] = [
    ["E $", "id + id * id $", ""],
    ["T E' $", "id + id * id $", "E -> T E'"],
    ["F T' E' $", "id + id * id $", "T -> F T'"],
    ["id T' E' $", "id + id * id $", "F -> id"],
    ["T' E' $", "+ id * id $", "match id"],
    ["E' $", "+ id * id $", "T' -> ε"],
    ["+ T E' $", "+ id * id $", "E' -> + T E'"],
    ["T E' $", "id * id $", "match +"],
    ["F T' E' $", "id * id $", "T -> F T'"],
    ["id T' E' $", "id * id $", "F -> id"],
    ["T' E' $", "* id $", "match id"],
    ["* F T' E' $", "* id $", "T' -> * F T'"],
    ["F T' E' $", "id $", "match *"],
    ["id T' E' $", "id $", "F -> id"],
    ["T' E' $", "$", "match id"],
    ["E' $", "$", "T' -> ε"],
    ["$", "$", "E' -> ε"],
];

#[test]
fn the_trace_of_the_expression_grammar_is_the_published_one() {
    let exercise = Exercise::load(project("exercises/ll1-expr.yaml")).unwrap();
    let step = |[stack, input, action]: [&str; 3]| json!({"stack": stack, "input": input, "action": action});
    let next_action = |row: usize| PUBLISHED_TRACE.get(row + 1).map_or("accept", |next| next[2]);
    let moved_up =
        PUBLISHED_TRACE.iter().enumerate().map(|(row, &[stack, input, _])| [stack, input, next_action(row)]);
    assert_eq!(key(&exercise)["trace"], moved_up.map(step).collect::<Value>());
    let as_printed = report(&exercise, &json!({"trace": PUBLISHED_TRACE.map(step)}));
    assert_eq!(statuses(&as_printed)[4], "correct", "{as_printed}");
}

#[test]
fn the_dangling_else_has_one_conflict() {
    let key = key(&Exercise::load(project("exercises/ll1-dangling-else.yaml")).unwrap());
    assert_eq!(key["table"]["Rest"], json!({"else": ["Rest -> else S", "Rest -> ε"], "$": "Rest -> ε"}));
    assert_eq!(key["conflicts"], json!([{"nonterminal": "Rest", "symbol": "else"}]));
    assert_eq!(key["class"], json!({"ll1": false}));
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
