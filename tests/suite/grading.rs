//! The command as a student meets it: shipped exercises, feedback, exit status and bad input.

use std::path::PathBuf;
use std::process::Stdio;

use rstest::rstest;
use serde_json::{Value, json};

use crate::marking::expressions;
use crate::random::Random;
use crate::support::{Run, command, grade, project};

const BAB: &str = "exercises/lr0-bab.yaml";
const FLAWED: &str = "examples/lr0-bab-flawed.json";

/// Runs the binary in a fresh folder that holds `files`.
fn with_files(files: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let located = |argument: &&str| {
        files
            .iter()
            .find(|(name, _)| name == argument)
            .map_or(PathBuf::from(argument), |(name, _)| folder.path().join(name))
    };
    grade(arguments.iter().map(located))
}

fn bab_with(change: impl FnOnce(&mut Value), flags: &[&str]) -> Run {
    let mut submission: Value =
        serde_json::from_str(&std::fs::read_to_string(project("solutions/lr0-bab.json")).unwrap()).unwrap();
    change(&mut submission["answers"]);
    with_files(
        &[("s.json", &serde_json::to_string_pretty(&submission).unwrap())],
        &[&[BAB, "s.json"], flags].concat(),
    )
}

#[test]
fn every_solution_and_key_earns_full_marks_and_every_template_nothing() {
    let exercises: Vec<PathBuf> =
        std::fs::read_dir(project("exercises")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(exercises.len() >= 14);
    for path in exercises {
        let (exercise, name) = (path.to_str().unwrap(), path.file_stem().unwrap().to_str().unwrap());
        assert_eq!(grade([exercise, &format!("solutions/{name}.json")]).status, 0, "{name}");
        for (maker, format) in
            [("solve", "json"), ("solve", "yaml"), ("template", "json"), ("template", "yaml")]
        {
            let file = format!("s.{format}");
            let run = with_files(
                &[(&file, &grade([maker, exercise, "--format", format]).out)],
                &[exercise, &file, "--format", "json"],
            );
            let (report, is_key) = (run.json(), maker == "solve");
            assert_eq!(
                report["score"],
                if is_key { report["max_score"].clone() } else { json!(0) },
                "{name} {maker} {format}"
            );
            assert_eq!(
                (run.status, &report["needs_review"]),
                (i32::from(!is_key), &json!(false)),
                "{name} {maker} {format}"
            );
        }
    }
}

#[test]
fn the_json_report_has_the_documented_shape() {
    let report = bab_with(|answers| answers["table"]["4"]["a"] = json!(""), &["--format", "json"]).json();
    assert_eq!(
        (&report["version"], &report["exercise"], &report["score"]),
        (&json!(1), &json!("lr0-bab"), &json!(19.8))
    );
    let mut mistake = report["questions"][5]["mistakes"][0].clone();
    assert!(mistake["message"].take().to_string().contains("State 4 holds the complete item `B -> b .`"));
    let expected = json!({"code": "missing-action", "state": "4", "symbol": "a", "found": "", "expected": "r3", "carried": false, "witness": "b a b", "message": null});
    assert_eq!(mistake, expected);
}

#[test]
fn one_unreadable_cell_leaves_the_rest_graded() {
    let report = bab_with(|answers| answers["table"]["0"]["a"] = json!("x3?"), &["--format", "json"]).json();
    let table = &report["questions"][5];
    assert_eq!(
        (&report["needs_review"], &table["score"], &table["mistakes"][0]["code"]),
        (&json!(true), &json!(3.8), &json!("unreadable"))
    );
    assert!(table["problems"][0]["line"].as_u64() > Some(1));
    assert!(
        table["problems"][0]["message"]
            .to_string()
            .contains("row 0, column `a`: `x3?` is not an action; write a shift as `s3`")
    );
}

#[test]
fn an_unknown_id_is_named_with_the_nearest() {
    let run = bab_with(|answers| answers["tabel"] = answers["table"].take(), &[]);
    assert!(run.status == 1 && run.out.contains("`tabel`") && run.out.contains("`table`"), "{}", run.out);
}

#[test]
fn a_faulty_exercise_gets_every_fault_with_its_line() {
    let yaml = "titel: x\nmethod: lr0\ngrammar: |\n  S -> a S | b\nquestions:\n  - {id: a, kind: tabel}\n  - {id: b, kind: trace, input: a c}\n  - {id: b, kind: table, points: -1}\n  - {id: c, kind: first, expected: {S: [a]}}\n";
    let run = with_files(&[("e.yaml", yaml)], &["e.yaml", FLAWED]);
    assert_eq!((run.status, run.out.as_str()), (2, ""));
    let wanted = [
        "e.yaml:1:",
        "did you mean `title`",
        "e.yaml:6:",
        "did you mean `table`",
        "e.yaml:7:",
        "`c` is not a symbol",
        "two questions have the id `b`",
        "`points` cannot be `-1`",
        "- FIRST(S) = {a}",
        "+ FIRST(S) = {a, b}",
    ];
    wanted.iter().for_each(|text| assert!(run.err.contains(text), "{text}\n{}", run.err));
}

#[rstest]
#[case::syntax("{\"answers\": {\n\"table\": [}}", "s.json:2")]
#[case::empty("", "s.json")]
fn a_submission_that_cannot_be_opened_exits_with_2(#[case] text: &str, #[case] place: &str) {
    let run = with_files(&[("s.json", text)], &[BAB, "s.json"]);
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains(place), "{}", run.err);
}

#[test]
fn flags_beat_the_exercise_which_beats_the_course() {
    let exercise =
        |own: &str| format!("{own}\nmethod: lr0\ngrammar: S -> a\nquestions: [{{id: q, kind: follow}}]");
    let expected = |own: &str, flags: &[&str]| {
        let (exercise, course) = (exercise(own), "feedback = 'hints'\n[conventions]\nend_marker = 'END'");
        let files = [
            ("grader.toml", course),
            ("week/e.yaml", &exercise),
            ("s/grader.toml", "feedback = 'full'"),
            ("s/s.json", r#"{"answers": {"q": {"S": []}}}"#),
        ];
        with_files(&files, &[&["week/e.yaml", "s/s.json", "--format", "json"], flags].concat()).json()["questions"][0]["mistakes"][0]["expected"].clone()
    };
    assert_eq!(expected("", &[]), Value::Null);
    assert_eq!(expected("feedback: full", &[]), "END");
    assert_eq!(expected("feedback: score\nconventions: {end_marker: EOF}", &["--feedback", "full"]), "EOF");
}

#[test]
fn the_commented_settings_are_the_defaults() {
    let shipped = std::fs::read_to_string(project("grader.toml")).unwrap();
    let is_setting = |line: &&str| line.split_once(" = ").is_some_and(|(key, _)| !key.contains(' '));
    let settings: Vec<&str> =
        shipped.lines().map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line)).collect();
    let run = with_files(&[("all.toml", &settings.join("\n"))], &[BAB, FLAWED, "--config", "all.toml"]);
    assert_eq!(run.out, grade([BAB, FLAWED]).out, "{}", run.err);
}

#[rstest]
fn text_fits_the_width_and_has_no_colour_in_a_pipe(#[values(40, 60, 100)] width: usize) {
    let output = command().args([BAB, FLAWED, "--all"]).env("COLUMNS", width.to_string()).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("✗1") && text.contains("↳2") && !text.contains('\x1b'));
    text.lines().for_each(|line| assert!(line.chars().count() <= width, "{line}"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command()
        .args([BAB, "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    std::io::copy(&mut std::fs::File::open(project(FLAWED)).unwrap(), &mut child.stdin.take().unwrap())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn a_badly_wrong_answer_prints_a_digest() {
    let (case, mut random) = (expressions(""), Random::new(5));
    let mut sheet = case.key.only_table();
    (0..40).for_each(|_| _ = sheet.damage_cell(&case, &mut random));
    let files = [
        ("e.yaml", case.yaml.clone()),
        ("s.json", json!({"answers": case.write(&sheet, &mut random).0}).to_string()),
    ];
    let files = files.each_ref().map(|(name, text)| (*name, text.as_str()));
    let (digest, all) = (
        with_files(&files, &["e.yaml", "s.json"]).out,
        with_files(&files, &["e.yaml", "s.json", "--all"]).out,
    );
    assert!(
        digest.lines().count() < 80 && digest.contains("more charged") && digest.contains("--all"),
        "{digest}"
    );
    assert!(all.lines().count() > digest.lines().count() && !all.contains("--all"), "{all}");
}

/// Every symbol here starts with `zq`, and the student uses none of them, so any in the output came from the key.
#[rstest]
fn below_the_full_level_no_format_holds_the_key(
    #[values("text", "json", "html", "gradescope", "prairielearn", "junit")] format: &str,
    #[values("score", "hints", "full")] level: &str,
) {
    let exercise = "method: lalr1
grammar: |
  S -> x Zqa | x Zqa zqb
  Zqa -> zqc Zqa | zqd | Zqa zqb
questions:
  - {id: a, kind: augmented}
  - {id: b, kind: items}
  - {id: c, kind: follow, symbols: [S], prompt: FOLLOW}
  - {id: d, kind: goto, items: ['[S -> . x Zqa, $]'], symbol: x, prompt: GOTO}
  - {id: e, kind: valid-items, prefix: x}
  - {id: f, kind: nfa}
  - {id: g, kind: conflicts}
  - {id: h, kind: class}
  - {id: i, kind: derivation, input: x zqd, prompt: Derive}
  - {id: j, kind: handle, form: x zqd, prompt: Handle}
  - {id: k, kind: trace, input: x zqd, prompt: Trace}
  - {id: l, kind: automaton}
";
    let item = ["[S' -> . S, $]"];
    let answers = json!({"answers": {
        "a": ["S' -> S"], "b": ["S' -> . S"], "c": {"S": ["x"]}, "d": item, "e": item, "f": [["S' -> . S", "S", "S' -> S ."]], "g": [],
        "h": {"lr1": true}, "i": ["S", "x"], "j": {"position": 1}, "k": [{"stack": "0", "action": "s1"}, {"stack": "0 x 1", "action": "error"}],
        "l": {"0": {"items": item, "goto": {"S": "1"}}, "1": {"items": ["[S' -> S ., $]"]}},
    }});
    let run = with_files(
        &[("e.yaml", exercise), ("s.json", &answers.to_string())],
        &["e.yaml", "s.json", "--all", "--format", format, "--feedback", level],
    );
    assert!(!run.out.is_empty(), "{}", run.err);
    let is_grammar = |line: &&str| line.contains("(1) S → x Zqa");
    let holds_key = run
        .out
        .lines()
        .filter(|line| !is_grammar(line))
        .any(|line| line.contains("zq") || line.contains("Zq"));
    assert_eq!(holds_key, level == "full", "{}", run.out);
}

#[test]
fn hints_give_the_place_of_a_cell_but_not_its_value() {
    let wrong_cells = |answers: &mut Value| *answers = json!({"table": {"0": {"a": "s3", "b": "s4", "S": "1", "B": "2"}, "1": {"$": "acc"}, "4": {"b": "s0"}}});
    for format in ["text", "json", "html"] {
        let out = bab_with(wrong_cells, &["--feedback", "hints", "--all", "--format", format]).out;
        assert!(
            out.contains("Row 4, column")
                && ["r3`", ">r3<", " r3", "\"r3\"", "b a b", "expected"]
                    .iter()
                    .all(|value| !out.replace("input <code>b a b", "").contains(value)),
            "{out}"
        );
    }
}
