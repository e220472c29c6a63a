//! A grammar whose table is quadratic in its size is described, but is refused as an exercise.

use rstest::rstest;

use super::Course;

fn rules(keywords: usize) -> String {
    let keywords: Vec<String> = (0..keywords).map(|number| format!("k{number}")).collect();
    format!("S -> S K | K\nK -> {}\n", keywords.join(" | "))
}

#[rstest]
fn a_table_of_too_many_entries_is_refused_by_name(#[values(500, 5_000)] keywords: usize) {
    let exercise = serde_json::json!({"method": "slr1", "grammar": rules(keywords), "questions": [{"id": "table", "kind": "table"}]});
    let answer = r#"{"answers": {"table": {"0": {"k0": "s3"}}}}"#;
    let course =
        Course::with(&[("hw.yaml", &exercise.to_string()), ("g.txt", &rules(keywords)), ("a.json", answer)]);
    for (line, status) in [("check hw.yaml", 1), ("hw.yaml a.json", 2), ("new g.txt", 2)] {
        let run = course.run(line);
        assert!(run.status == status && (run.out + &run.err).contains("`key_cells`"), "{line}: {}", run.err);
    }
    let counts = course.must("analyze g.txt --summary --method slr1 --format json").json();
    assert_eq!(counts["methods"]["slr1"]["states"], keywords + 4);
}

/// Each of the 400 states after a prefix has an edge for each of the 4,000 keywords.
#[test]
fn an_automaton_of_too_many_edges_is_not_built() {
    let prefixes: String = (0..400).map(|number| format!("S -> p{number} K\n")).collect();
    let course = Course::with(&[
        ("g.txt", &(prefixes + &rules(4_000))),
        ("grader.toml", "[limits]\nkey_states = 5000"),
    ]);
    let counts = course.must("analyze g.txt --summary --method lr0 --format json").json();
    assert_eq!(counts["methods"]["lr0"]["state_limit"], 5000);
}

/// These have few entries, but the square of their size in empty cells, or in the symbols of their items.
#[rstest]
#[case::chain((0..1_000).map(|number| format!("N{number} -> N{}\n", number + 1)).collect())]
#[case::long_rule(format!("S ->{}", " a".repeat(1_000)))]
fn a_key_that_is_too_large_to_show_is_refused_by_name(#[case] grammar: String) {
    let exercise = serde_json::json!({"method": "slr1", "grammar": grammar, "questions": [{"id": "table", "kind": "table"}]});
    let run = Course::with(&[("hw.yaml", &exercise.to_string())]).run("solve hw.yaml");
    assert!(run.status == 2 && run.err.contains("`key_cells`"), "{}", run.err);
}
