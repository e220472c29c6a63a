//! What the pages hold. How they behave is tested in a browser, under `tests/browser/`.

mod geometry;
mod working;

use rstest::rstest;
use serde_json::{Value, json};

use crate::random::Random;
use crate::support::{grade, project};

const BAB: &str = "exercises/lr0-bab.yaml";
const FLAWED: &str = "examples/lr0-bab-flawed.json";

fn printed(arguments: &[&str]) -> String {
    let run = grade(arguments);
    assert!(run.status < 2, "{}", run.err);
    run.out
}

/// Calls `act` with the path of a file that holds `exercise`.
fn with_exercise<T>(exercise: &str, act: impl FnOnce(&str) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("e.yaml");
    std::fs::write(&path, exercise).unwrap();
    act(path.to_str().unwrap())
}

/// A page without its stylesheet and script.
fn body(arguments: &[&str]) -> String {
    let page = printed(&[arguments, &["--format", "html"]].concat());
    page[page.find("<main>").unwrap()..page.find("</main>").unwrap()].to_owned()
}

/// The report on the exercise's own key, after `change` to its answers.
fn report_on(exercise: &str, level: &str, change: impl FnOnce(&mut Value)) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    std::fs::write(path("e.yaml"), exercise).unwrap();
    let mut submission = grade(["solve", &path("e.yaml"), "--format", "json"]).json();
    change(&mut submission["answers"]);
    std::fs::write(path("s.json"), submission.to_string()).unwrap();
    body(&[&path("e.yaml"), &path("s.json"), "--feedback", level])
}

fn bab() -> String {
    std::fs::read_to_string(project(BAB)).unwrap()
}

fn drawn_states(page: &str) -> Vec<&str> {
    page.split("data-state=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn every_exercise_gives_pages_that_stand_alone() {
    for entry in project("exercises").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let (exercise, name) = (path.to_str().unwrap(), path.file_stem().unwrap().to_str().unwrap());
        let solution = format!("solutions/{name}.json");
        for command in [["solve", exercise], ["handout", exercise], [exercise, &solution]] {
            let page = printed(&[&command[..], &["--format", "html"]].concat());
            assert!(page.starts_with("<!doctype html>") && page.ends_with("</html>\n"), "{command:?}");
            for outside in ["http:", "https:", " src=", "url(", "\nimport "] {
                assert!(!page.contains(outside), "{command:?} has {outside}");
            }
        }
        let picture = printed(&["solve", exercise, "--format", "svg"]);
        assert!(picture.starts_with("<svg xmlns=") && !picture.contains("var("), "{name}");
        assert!(picture.contains("</text>"), "{name}");
    }
}

#[test]
fn a_report_draws_the_students_own_states_whether_right_or_wrong() {
    for submission in [FLAWED, "solutions/lr0-bab.json"] {
        assert_eq!(drawn_states(&body(&[BAB, submission])), ["I0", "I1", "I2", "I3", "I4", "I5", "I6"]);
    }
    let page = body(&[BAB, FLAWED]);
    assert!(page.contains(r#"<g class="item missing charged">"#));
    assert!(page.contains(r#"<g class="arrow missing carried" data-from="I3" data-to="I3">"#));
    assert_eq!(page.matches(r#"<td class="flawed"#).count(), 2);
}

#[test]
fn a_wrong_edge_is_drawn_with_the_right_one_unless_only_hints_are_due() {
    let redirect = |answers: &mut Value| answers["automaton"]["2"]["goto"]["B"] = json!("6");
    let (full, hints) = (report_on(&bab(), "full", redirect), report_on(&bab(), "hints", redirect));
    assert!(full.contains(r#""arrow extra charged" data-from="2" data-to="6""#));
    assert!(full.contains(r#""arrow missing charged" data-from="2" data-to="5""#));
    assert!(hints.contains(r#""arrow wrong charged" data-from="2" data-to="6""#));
    assert!(!hints.contains(r#"data-to="5""#));
}

#[rstest]
#[case("full", true, true)]
#[case("hints", true, false)]
#[case("score", false, false)]
fn a_report_keeps_to_its_level(#[case] level: &str, #[case] shows_work: bool, #[case] shows_key: bool) {
    let page = report_on(&bab(), level, |answers| {
        answers["table"]["6"] = json!({"a": "r1"});
        answers["trace"].as_array_mut().unwrap().drain(5..7);
    });
    assert_eq!(page.contains("parse-table"), shows_work);
    for of_key in ["r2", "0 B 2 a 3 B 6", "The key’s trace"] {
        assert_eq!(page.contains(of_key), shows_key, "{of_key}");
    }
}

#[test]
fn of_a_large_automaton_the_neighbourhood_of_the_mistake_is_drawn() {
    let chain: Vec<String> = (0..30).map(|number| format!("t{number}")).collect();
    let exercise =
        format!("method: lr0\ngrammar: S -> {}\nquestions: [{{id: a, kind: automaton}}]", chain.join(" "));
    let page = report_on(&exercise, "full", |answers| answers["a"]["20"]["items"] = json!([]));
    assert_eq!(drawn_states(&page), ["19", "20", "21"]);
    assert!(page.contains("shows 3 of 32 states") && page.contains("t20 → 22"));
}

#[test]
fn however_its_edges_are_tangled_an_automaton_is_drawn() {
    for seed in 0..12 {
        let mut random = Random::new(seed);
        let page = report_on(&bab(), "hints", |answers| {
            for state in answers["automaton"].as_object_mut().unwrap().values_mut() {
                let states = 1 + random.below(7);
                for symbol in ["a", "b", "S", "B"] {
                    state["goto"][symbol] = json!(random.below(states).to_string());
                }
            }
        });
        assert_eq!((drawn_states(&page).len(), page.matches(" data-from=").count()), (7, 28), "seed {seed}");
        assert!(!page.contains("NaN"), "seed {seed}");
    }
}

#[test]
fn a_worksheet_holds_no_key() {
    let page = body(&["handout", BAB]);
    for of_key in ["B → a • B", "a . B", "s4", "r1", "0 B 2", "<svg", "<table"] {
        assert!(!page.contains(of_key), "{of_key}");
    }
    assert!(
        body(&["handout", "exercises/slr1-rejected.yaml"]).contains("parse-table"),
        "a given table is shown"
    );
}

#[test]
fn the_nondeterministic_machine_is_drawn_where_it_is_asked_for() {
    // The five rules have 3, 3, 2, 4 and 3 items.
    let picture = printed(&["solve", "exercises/lr0-contexts.yaml", "--format", "svg", "--only", "nfa"]);
    assert_eq!(drawn_states(&picture).len(), 15);
    assert!(body(&["solve", "exercises/lr0-contexts.yaml"]).contains("The nondeterministic machine"));
    assert!(!body(&["solve", BAB]).contains("nondeterministic"));
    let refused = grade(["solve", BAB, "--format", "svg", "--only", "nfa"]);
    assert!(refused.status == 2 && refused.err.contains("no such figure"), "{}", refused.err);
}

#[test]
fn a_predictive_table_has_nonterminals_and_no_states() {
    let page = printed(&["solve", "exercises/ll1-expr.yaml", "--format", "html"]);
    assert!(page.contains(">Nonterminal</th>") && !page.contains(">State</th>"));
}
