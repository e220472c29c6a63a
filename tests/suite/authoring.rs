//! `grade init`, `new` and `analyze`, and the reference that the binary prints.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use grade::Method;
use grade::engine::{Action, Engine};
use rstest::rstest;
use serde_json::{Value, json};

use crate::command_line::Course;
use crate::random::{self, Shape};
use crate::support::{grade, project};

pub fn shipped() -> Vec<PathBuf> {
    project("exercises").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn init_writes_every_shipped_exercise_and_overwrites_nothing() {
    let course = Course::with(&[("course/grader.toml", "feedback = \"hints\"\n")]);
    course.must("init course");
    assert_eq!(course.read("course/grader.toml"), "feedback = \"hints\"\n");
    for path in shipped() {
        let copy = fs::read(course.path("course/exercises").join(path.file_name().unwrap()));
        assert_eq!(copy.ok(), fs::read(&path).ok(), "list {} in src/authoring/starter.rs", path.display());
    }
    assert!(course.must("check course").out.contains(" 0 errors"));
    assert!(course.must("init course").err.contains("Wrote 0 files"));
}

#[test]
fn a_new_exercise_traces_every_rule() {
    let mut checked = 0;
    for seed in 0..120 {
        let text = random::grammar(seed, Shape::Reduced);
        let engine = Engine::new(&text, Method::Lalr1).unwrap();
        if !engine.conflicts().is_empty() {
            continue;
        }
        let yaml = Course::with(&[("g.txt", &text)]).must("new g.txt --method lalr1").out;
        let tree: Value = serde_yaml::from_str(&yaml).unwrap();
        let inputs =
            tree["questions"].as_array().unwrap().iter().filter_map(|question| question["input"].as_str());
        let steps = inputs.flat_map(|input| engine.parse(&input.replace('ε', "")).unwrap().steps);
        let used: BTreeSet<Action> = steps.map(|step| step.action.unwrap()).collect();
        assert!((1..engine.rules().len()).all(|rule| used.contains(&Action::Reduce(rule))), "{yaml}");
        checked += 1;
    }
    assert!(checked > 20, "{checked}");
}

#[rstest]
#[case("E -> E + n | n", true)]
#[case("S -> a S b | c", false)]
#[case("S -> a S a | b S b | ε", false)]
fn a_new_ll1_exercise_asks_for_a_rewrite_where_one_is_needed_and_known(
    #[case] grammar: &str,
    #[case] asks: bool,
) {
    let course = Course::with(&[("g.txt", grammar)]);
    course.must("new g.txt --method ll1 -o hw.yaml");
    assert_eq!(course.read("hw.yaml").contains("of: rewrite"), asks);
    course.must("solve hw.yaml -o key.json");
    course.must("hw.yaml key.json");
}

#[test]
fn analyze_says_why_a_grammar_is_not_ll1() {
    let course = Course::with(&[("g", "E -> E + T | T\nT -> id | id ( E )\n")]);
    let found = course.must("analyze g --format json").json();
    let explained = found["ll1"]["explained"].as_array().unwrap();
    let causes: Vec<&Value> = explained.iter().map(|each| &each["cause"]).collect();
    assert_eq!(
        (&found["ll1"]["conflicts"], &causes[..]),
        (&json!(2), &[&json!("left-recursion"), &json!("common-prefix")][..])
    );
    assert!(found["methods"].get("ll1").is_none());
}

pub const ODD_SYMBOLS: &str =
    "S_1 -> S_1 # a_b | & % T | \\ ^ ~ | '.' λx 名 | -- { }\nT -> a$ '|' ',' | ε | [ \" ]\n";

const CALCULATOR: &str = "%token NUM\n%left '+' UNUSED\n%precedence NEG\n%%\n\
    exp: exp '+' exp { $$ = $1 + $3; } | '-' exp %prec NEG | '$' { begin(); } NUM;";

#[rstest]
#[case("g.txt", ODD_SYMBOLS, "")]
#[case("g.txt", "S -> S S | a | ε\n", "")]
#[case("g.txt", "S -> A b\nA -> A a | a\n", "[conventions]\nstart_rule = \"none\"\nend_marker = \"#\"\n")]
#[case("g.txt", "G -> S $\nS -> ( S ) | x\n", "[conventions]\nshift_end_marker = true\n")]
#[case("g.y", CALCULATOR, "[conventions]\nstart_rule = \"none\"\n")]
fn a_new_exercise_is_sound(#[case] name: &str, #[case] grammar: &str, #[case] config: &str) {
    let course = Course::with(&[(name, grammar), ("grader.toml", config)]);
    course.must(&format!("new {name} -o hw.yaml"));
    course.must("solve hw.yaml -o key.json");
    course.must("hw.yaml key.json");
    let summary = |file: &str| course.must(&format!("analyze {file} --summary")).out;
    assert_eq!(summary("hw.yaml"), summary(name));

    let again = course.run(&format!("new {name} -o hw.yaml"));
    assert!(again.status == 2 && again.err.contains("exists already"), "{}", again.err);
}

#[test]
fn analyze_describes_the_dangling_else() {
    let course = Course::with(&[("g", "S -> i S e S | i S | a\n")]);
    let found = course.must("analyze g --format json").json();
    assert_eq!(found["methods"]["slr1"], json!({"states": 7, "conflicts": 1}));
    assert_eq!((&found["class"], &found["follow"]), (&json!("not-lr1"), &json!({"S": ["e", "$"]})));
    assert_eq!(found["ambiguity"]["sentence"], "i i a e a");
    let first_steps: BTreeSet<_> =
        (0..2).map(|tree| found["ambiguity"]["derivations"][tree][1].as_str().unwrap()).collect();
    assert_eq!(first_steps, BTreeSet::from(["i S", "i S e S"]));
    let tree = "  S\n  ├─ i\n  └─ S\n     ├─ i\n     ├─ S ─ a\n     ├─ e\n     └─ S ─ a\n";
    assert!(course.must("analyze g").out.contains(tree));
}

#[test]
fn analyze_claims_no_more_than_it_knows() {
    let course =
        Course::with(&[("g", "S -> a S a | b S b | ε\n"), ("small.toml", "[limits]\nkey_states = 10\n")]);
    let found = course.must("analyze g --format json").json();
    assert_eq!((&found["class"], &found["ambiguity"]), (&json!("not-lr1"), &Value::Null));
    let found = course.must("analyze g --format json --config small.toml").json();
    assert_eq!((&found["class"], &found["methods"]["lr1"]["states"]), (&Value::Null, &Value::Null));
}

/// Bison reports 480 and 2,624 states, one of them for the end marker, and as many conflicts.
#[rstest]
#[case("lalr1", 479, 2)]
#[case("lr1", 2623, 7)]
fn analyze_counts_a_grammar_of_c(#[case] method: &str, #[case] states: usize, #[case] conflicts: usize) {
    let run = grade(["analyze", "benches/c.y", "--summary", "--method", method, "--format", "json"]);
    assert_eq!(run.json(), json!({"methods": {method: {"states": states, "conflicts": conflicts}}}));
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    for text in [grade(["completions", "fish"]).out, grade(["man"]).out.replace("\\-", "-")] {
        assert!(
            ["analyze", "batch", "no-reports", "recursion"].iter().all(|word| text.contains(word)),
            "{text}"
        );
    }
}
