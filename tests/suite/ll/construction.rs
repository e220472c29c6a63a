//! The keys of the LL(1) questions.

use std::collections::BTreeSet;

use grade::Exercise;
use serde_json::{Value, json};

use super::textbook::{parse, rows, table, table_json, trace_json};
use crate::random::{self, Random, Shape};
use crate::sheets::key;
use crate::student::{report, sentence};
use crate::support::project;
use crate::textbook::{Name, Textbook};

fn load(grammar: &str, questions: &[Value]) -> Result<Exercise, grade::Error> {
    Exercise::from_yaml(
        "ll",
        &json!({"method": "ll1", "grammar": grammar, "questions": questions}).to_string(),
    )
}

fn members(list: &Value) -> BTreeSet<String> {
    list.as_array().unwrap().iter().map(Value::to_string).collect()
}

/// One grammar in four may have useless symbols and duplicate rules.
fn shape(seed: u64) -> Shape {
    if seed.is_multiple_of(4) { Shape::Any } else { Shape::Reduced }
}

#[test]
fn tables_agree_with_the_textbook_on_a_thousand_grammars() {
    let mut questions =
        Vec::from(["table", "conflicts", "nullable"].map(|kind| json!({"id": kind, "kind": kind})));
    questions.push(json!({"id": "class", "kind": "class", "methods": ["ll1"]}));
    let mut without_conflicts = 0;
    for seed in 0..1000 {
        let (book, grammar) =
            (Textbook::new(random::rules(seed, shape(seed))), random::grammar(seed, shape(seed)));
        let (table, key) = (table(&book), key(&load(&grammar, &questions).unwrap()));
        assert_eq!(key["table"], table_json(&book, &table), "{grammar}");

        let contested = table.iter().filter(|(_, rules)| rules.len() > 1);
        let conflicts: Value =
            contested.map(|((head, token), _)| json!({"nonterminal": head, "symbol": token})).collect();
        assert_eq!(members(&key["conflicts"]), members(&conflicts), "{grammar}");
        assert_eq!(key["class"]["ll1"], (conflicts == json!([])).to_string(), "{grammar}");
        let nullable: Value = rows(&book).filter(|head| book.first[head].contains("ε")).collect();
        assert_eq!(members(&key["nullable"]), members(&nullable), "{grammar}");
        without_conflicts += usize::from(conflicts == json!([]));
    }
    assert!((100..900).contains(&without_conflicts), "{without_conflicts}");
}

#[test]
fn traces_agree_with_the_textbook_on_a_thousand_grammars() {
    let (mut accepted, mut rejected, mut endless) = (0, 0, 0);
    for seed in 0..1000 {
        let (rules, grammar) = (random::rules(seed, shape(seed)), random::grammar(seed, shape(seed)));
        let (book, mut random) = (Textbook::new(rules.clone()), Random::new(seed));
        let terminals: Vec<Name> =
            book.symbols().into_iter().filter(|symbol| !book.first.contains_key(symbol)).collect();
        let any_string = terminals.iter().take(3).map(|_| *random.pick(&terminals)).collect();
        for input in sentence(&rules, &mut random).into_iter().chain([any_string]) {
            let text = if input.is_empty() { "ε".to_owned() } else { input.join(" ") };
            let exercise = load(&grammar, &[json!({"id": "t", "kind": "trace", "input": text})]);
            match parse(&book, &table(&book), &input) {
                Some(steps) => {
                    assert_eq!(key(&exercise.unwrap())["t"], trace_json(&steps), "{grammar}{text}");
                    *(if steps.last().unwrap().action == "accept" {
                        &mut accepted
                    } else {
                        &mut rejected
                    }) += 1;
                }
                None => {
                    assert!(exercise.unwrap_err().to_string().contains("parser loops"), "{grammar}{text}");
                    endless += 1;
                }
            }
        }
    }
    assert!(accepted > 200 && rejected > 200 && endless > 200, "{accepted} {rejected} {endless}");
}

/// Aho, Lam, Sethi and Ullman, Compilers, 2nd edition, figure 4.17.
#[rustfmt::skip]
const PUBLISHED_TABLE: [[&str; 7]; 6] = [
    ["",   "id",        "+",            "*",            "(",          ")",       "$"],
    ["E",  "E -> T E'", "",             "",             "E -> T E'",  "",        ""],
    ["E'", "",          "E' -> + T E'", "",             "",           "E' -> ε", "E' -> ε"],
    ["T",  "T -> F T'", "",             "",             "T -> F T'",  "",        ""],
    ["T'", "",          "T' -> ε",      "T' -> * F T'", "",           "T' -> ε", "T' -> ε"],
    ["F",  "F -> id",   "",             "",             "F -> ( E )", "",        ""],
];

#[test]
fn the_table_of_the_expression_grammar_is_the_published_one() {
    let mut published = json!({});
    for row in &PUBLISHED_TABLE[1..] {
        for (token, rule) in PUBLISHED_TABLE[0].iter().zip(row).skip(1).filter(|(_, rule)| !rule.is_empty()) {
            published[row[0]][token] = json!(rule);
        }
    }
    assert_eq!(key(&Exercise::load(project("exercises/ll1-expr.yaml")).unwrap())["table"], published);
}

/// Aho, Lam, Sethi and Ullman, Compilers, 2nd edition, figure 4.21: the moves on `id + id * id`.
/// Each action stands on the row that it produces.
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
    assert_eq!(as_printed["questions"][4]["status"], "correct", "{as_printed}");
}
