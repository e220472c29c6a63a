//! `grade init`, `new`, `check`, `analyze` and `handout`, the printed keys, and the schemas.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use grade::engine::{Action, Engine};
use grade::{Exercise, Method};
use rstest::rstest;
use serde_json::{Value, json};

use crate::command_line::Course;
use crate::random::{self, Shape};
use crate::support::{Run, grade, project};

fn shipped() -> Vec<PathBuf> {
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

const ODD_SYMBOLS: &str =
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

const FAULTY: &str = "\
method: lr0
grammar: |
  Expr -> Term + Expr | Term
  Term -> id | ( Exrp )
  Loop -> Loop
questions:
  - {id: first, kind: first, symbols: [Term], expected: {Term: [id]}}
  - {id: steps, kind: derivation, input: id id}
  - {id: trace, kind: trace, input: id + + id}
  - {id: table, kind: table, pionts: 2}
";

#[test]
fn check_reports_everything_in_one_run() {
    let course = Course::with(&[
        ("hw/a/faulty.yaml", FAULTY),
        ("hw/broken.yml", "grammar: [\n"),
        ("hw/notes.txt", ""),
    ]);
    let run = course.run("check hw");
    let expected = [
        ("warning: the LR(0) table has 1 conflict", 1),
        ("warning: `Exrp` has no rule", 4),
        ("warning: `Loop` is unreachable", 5),
        ("warning: `Loop` is unproductive", 5),
        ("warning: the grammar has a cycle", 5),
        ("error: `expected` in question `first` disagrees", 7),
        ("error: ", 8),
        ("at token 3, `+`; the input is not in the language", 9),
        ("did you mean `points`", 10),
    ];
    let messages: Vec<&str> = run.out.split("\n\n").collect();
    for (message, (text, line)) in messages.iter().zip(expected) {
        assert!(
            message.contains(text) && message.contains(&format!("faulty.yaml:{line}:")),
            "{text}\n{}",
            run.out
        );
    }
    assert_eq!((run.status, messages[10]), (1, "Checked 2 exercises: 4 errors, 6 warnings.\n"));
}

#[test]
fn check_fails_by_how_grave_the_fault_is() {
    let course = Course::with(&[
        ("e.yaml", "grammar: S -> a | a\nquestions: [{id: f, kind: first}]"),
        ("empty/x", ""),
    ]);
    let statuses = ["e.yaml", "e.yaml --strict", "empty", "absent.yaml e.yaml"]
        .map(|each| course.run(&format!("check {each}")));
    assert_eq!(statuses.each_ref().map(|run| run.status), [0, 1, 2, 2]);
    assert!(statuses[3].out.contains("duplicate") && statuses[3].err.contains("absent.yaml"));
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
fn a_handout_has_the_same_key_and_shows_none_of_it() {
    for path in shipped() {
        let handout = grade(["handout", path.to_str().unwrap()]).out;
        assert!(!handout.contains("expected") && !handout.contains("\n#"), "{handout}");
        let [original, copy] =
            [Exercise::load(&path), Exercise::from_yaml("copy", &handout)].map(Result::unwrap);
        assert_eq!(copy.solution_json(), original.solution_json(), "{handout}");
    }
    for format in ["md", "latex"] {
        let sheet = grade(["handout", "exercises/lr0-bab.yaml", "--format", format]).out;
        assert!(sheet.contains("b a b") && !sheet.contains("s3") && !sheet.contains("r3"), "{sheet}");
    }
}

#[rstest]
#[case(
    "S -> a S | b",
    "start_symbol = \"Goal\"\nfirst_rule = 2\nend_marker = \"#\"\nshift_end_marker = true"
)]
#[case("S' -> S\n  S -> S a | b", "start_rule = \"none\"\nfirst_rule = 1\nlr0_accept = \"every-column\"")]
fn a_handout_carries_the_courses_conventions(#[case] grammar: &str, #[case] conventions: &str) {
    let exercise =
        format!("method: lr0\ngrammar: |\n  # a secret\n  {grammar}\nquestions: [{{id: t, kind: table}}]");
    let course =
        Course::with(&[("e.yaml", &exercise), ("grader.toml", &format!("[conventions]\n{conventions}"))]);
    let handout = course.must("handout e.yaml").out;
    let copy = Exercise::from_yaml("copy", &handout).unwrap();
    assert_eq!(copy.solution_json(), course.must("solve e.yaml --format json").out);
    assert!(!handout.contains("secret"));
    assert_eq!((course.run("handout e.yaml -o ./e.yaml").status, course.read("e.yaml")), (2, exercise));
}

#[test]
fn the_key_in_dot_is_a_right_automaton() {
    let exercise =
        format!("method: lr1\ngrammar: {}\nquestions: [{{id: a, kind: automaton}}]", json!(ODD_SYMBOLS));
    let course = Course::with(&[("e.yaml", &exercise)]);
    course.must("solve e.yaml -o a.dot");
    course.must("e.yaml a.dot");
}

#[test]
#[ignore = "needs pdflatex and Graphviz"]
fn printed_keys_compile() {
    let course = Course::with(&[("g.txt", ODD_SYMBOLS)]);
    course.must("new g.txt --title $#_&%\\x{~^ -o odd.yaml");
    course.must("init .");
    for exercise in ["odd", "exercises/lr0-contexts", "exercises/slr1-rejected", "exercises/dangling-else"] {
        course.must(&format!("solve {exercise}.yaml -o key.tex"));
        course.must(&format!("solve {exercise}.yaml -o key.dot"));
        for (tool, flags) in [("pdflatex", ["-halt-on-error", "key.tex"]), ("dot", ["-Tsvg", "key.dot"])] {
            let run = Run::of(Command::new(tool).args(flags).current_dir(&course.0));
            assert!(run.status == 0 && run.err.is_empty(), "{exercise}: {}{}", run.out, run.err);
        }
    }
}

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
    for section in ["conventions", "marking"] {
        assert_eq!(with(section, json!({"zzz": 1})), keys(&schema["properties"][section]));
    }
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

#[test]
fn completions_and_the_manual_cover_the_commands() {
    for text in [grade(["completions", "fish"]).out, grade(["man"]).out.replace("\\-", "-")] {
        assert!(
            ["analyze", "batch", "no-reports", "recursion"].iter().all(|word| text.contains(word)),
            "{text}"
        );
    }
}
