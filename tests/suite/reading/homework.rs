//! The right answers in `tests/homework` and `tests/faults/reading`.

use std::fs;
use std::path::{Path, PathBuf};

use grade::Exercise;
use rstest::rstest;
use serde_json::Value;

use super::{files_in, other_than, question, report};
use crate::support::project;

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// A file named `all.*` answers every question, and any other the one that its name starts with.
#[rstest]
fn typed_homework_earns_full_marks(#[files("tests/homework/*/exercise.yaml")] exercise: PathBuf) {
    let files: Vec<PathBuf> = files_in(exercise.parent().unwrap()).filter(|path| *path != exercise).collect();
    let exercise = Exercise::load(exercise).unwrap();
    assert!(!files.is_empty());
    for path in files {
        let report = report(&exercise, name(&path), fs::read(&path).unwrap());
        let answered = name(&path).split('.').next().unwrap();
        let mut flawed = other_than(&report, "correct");
        flawed.retain(|each| answered == "all" || each["id"] == answered);
        assert_eq!(flawed, [] as [Value; 0], "{}", path.display());
        assert_eq!(report["needs_review"], false, "{}: {report}", path.display());
    }
}

/// `answers.json` gives each file's exercise, what it shows, and whether a review will do instead of full marks.
#[test]
fn what_was_once_misread_gets_its_result() {
    let folder = project("tests/faults/reading");
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("answers.json")).unwrap()).unwrap();
    let is_answer = |path: &PathBuf| !name(path).starts_with("ex-") && name(path) != "answers.json";
    assert_eq!(files_in(&folder).filter(is_answer).count(), cases.len());
    let is_wrong = |case: &&Value| {
        let [file, exercise, right] = ["file", "exercise", "right"].map(|key| case[key].as_str().unwrap());
        let report = Exercise::load(folder.join(exercise)).unwrap().grade_path(folder.join(file)).unwrap();
        if report.needs_review() { right == "full" } else { report.score() < report.max_score() }
    };
    assert_eq!(cases.iter().filter(is_wrong).collect::<Vec<_>>(), [] as [&Value; 0]);
}

#[rstest]
fn a_list_member_that_is_all_markup_does_not_vanish(
    #[values("<b></b>", "<script>alert(1)</script>", "<!-- B -> a . B -->")] markup: &str,
    #[values(
        r#"{"closure": ["S' -> .S", "S -> .BB", "B -> .aB", "B -> .b", "MARKUP"]}"#,
        r#"{"automaton": {"0": {"items": ["S' -> .S", "MARKUP"]}}}"#,
        r#"{"automaton": ["I0: S' -> .S", "MARKUP"]}"#,
        r#"{"table": ["State | a | b", "0 | s3 | s4", "MARKUP"]}"#,
        r##"{"trace": ["# b a b $", "MARKUP", "B # a b $"]}"##,
        r#"{"trace": [["0", "b a b $", "s4"], ["0 b 4", "a b $", "MARKUP"]]}"#
    )]
    answers: &str,
) {
    let exercise = Exercise::load(project("tests/homework/bab/exercise.yaml")).unwrap();
    let report = report(&exercise, "a.json", answers.replace("MARKUP", markup));
    let problems = question(&report, answers.split('"').nth(1).unwrap())["problems"].to_string();
    assert!(problems.contains(&markup[..4]), "{report}");
}
