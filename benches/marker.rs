//! The marker on homework, and on a renumbered and damaged table of the size of C's.

mod timing;

use grade::engine::Engine;
use grade::{Exercise, Method};
use serde_json::{Map, Value, json};
use timing::time;

fn homework() {
    let cases = [
        ("right", include_str!("../exercises/slr1-expr.yaml"), include_str!("../solutions/slr1-expr.json")),
        (
            "flawed",
            include_str!("../exercises/lr0-bab.yaml"),
            include_str!("../examples/lr0-bab-flawed.json"),
        ),
    ];
    for (name, yaml, submission) in cases {
        let exercise = Exercise::from_yaml(name, yaml).unwrap();
        time(&format!("homework/{name}"), || exercise.grade("submission.json", submission).unwrap());
    }
}

/// The key's table with its states in reverse, and the first cell of `slips` rows pointing at state 1.
fn damaged(exercise: &Exercise, slips: usize) -> String {
    let key: Value = serde_json::from_str(&exercise.solution_json()).unwrap();
    let rows = key["answers"]["table"].as_object().unwrap();
    let renamed = |text: &str| {
        let state = text.trim_start_matches('s').parse::<usize>();
        state.map_or(text.to_owned(), |state| (rows.len() - 1 - state).to_string())
    };
    let row = |(index, (state, cells)): (usize, (&String, &Value))| {
        let cell =
            |text: &Value| text.as_str().unwrap().split('/').map(renamed).collect::<Vec<_>>().join("/");
        let mut cells: Map<String, Value> = cells
            .as_object()
            .unwrap()
            .iter()
            .map(|(symbol, text)| (symbol.clone(), json!(cell(text))))
            .collect();
        if index % (rows.len() / slips) == 0 {
            cells.values_mut().take(1).for_each(|cell| *cell = json!("1"));
        }
        (renamed(state), Value::Object(cells))
    };
    json!({"answers": {"table": rows.iter().enumerate().rev().map(row).collect::<Map<_, _>>()}}).to_string()
}

fn large_table() {
    let rules = Engine::from_yacc(include_str!("c.y"), Method::Lalr1).unwrap().rules();
    let yaml = json!({"method": "lalr1", "grammar": rules[1..].join("\n"), "questions": [{"id": "table", "kind": "table"}]});
    let exercise = Exercise::from_yaml("c", &yaml.to_string()).unwrap();
    for slips in [1, 20] {
        let submission = damaged(&exercise, slips);
        time(&format!("c-table/{slips}-slips"), || {
            exercise.grade("submission.json", submission.as_str()).unwrap()
        });
    }
}

fn main() {
    homework();
    large_table();
}
