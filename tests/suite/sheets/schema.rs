//! The JSON Schema of exercises.

use std::collections::BTreeSet;

use grade::Exercise;
use serde_json::{Value, json};

use crate::support::grade;

/// The loader lists what it knows when it meets a key or a kind that it does not.
fn known(exercise: &Value) -> BTreeSet<String> {
    let error = Exercise::from_yaml("e", &exercise.to_string()).unwrap_err();
    let list = error.faults().iter().find_map(|fault| fault.fix().split_once(" are: ")).unwrap().1;
    list.split(", ").map(str::to_owned).collect()
}

#[test]
fn the_schema_knows_the_keys_that_the_loader_knows() {
    let schema = grade(["schema", "exercise"]).json();
    let keys =
        |schema: &Value| schema["properties"].as_object().unwrap().keys().cloned().collect::<BTreeSet<_>>();
    let names =
        |list: &Value| -> BTreeSet<String> { serde_json::from_value(list.clone()).unwrap_or_default() };
    let with = |key: &str, value: Value| {
        let mut exercise =
            json!({"method": "lr0", "grammar": "S -> a", "questions": [{"id": "q", "kind": "table"}]});
        exercise[key] = value;
        known(&exercise)
    };
    assert_eq!(with("zzz", json!(1)), keys(&schema));
    assert_eq!(with("conventions", json!({"zzz": 1})), keys(&schema["definitions"]["conventions"]));
    assert_eq!(with("marking", json!({"zzz": 1})), keys(&schema["properties"]["marking"]));
    let part =
        json!({"parts": [{"grammar": "S -> a", "questions": [{"id": "q", "kind": "first"}], "zzz": 1}]});
    assert_eq!(known(&part), keys(&schema["definitions"]["part"]));
    let (question, mut kinds) = (&schema["definitions"]["question"], BTreeSet::new());
    for rule in question["allOf"].as_array().unwrap() {
        let own = names(&rule["then"]["propertyNames"]["anyOf"][1]["enum"]);
        let allowed = &own | &names(&schema["definitions"]["commonKey"]["enum"]);
        assert!(allowed.is_subset(&keys(question)));
        for kind in names(&rule["if"]["properties"]["kind"]["enum"]) {
            assert_eq!(with("questions", json!([{"id": "q", "kind": kind, "zzz": 1}])), allowed, "{kind}");
            kinds.insert(kind);
        }
    }
    assert_eq!(kinds, with("questions", json!([{"id": "q", "kind": "zzz"}])));
    assert_eq!(kinds, names(&question["properties"]["kind"]["enum"]));
}
