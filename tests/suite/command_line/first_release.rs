//! What the first release wrote and promised still holds. Its files are in `first_release/`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::Course;
use crate::support::{grade, project};

const STORED: &str = "tests/suite/command_line/first_release";

fn stored(name: &str) -> String {
    fs::read_to_string(project(STORED).join(name)).unwrap()
}

/// A copy of the stored folder, without its subfolders.
fn course() -> Course {
    let course = Course::with(&[]);
    for path in project(STORED).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_file() {
            fs::copy(&path, course.0.path().join(path.file_name().unwrap())).unwrap();
        }
    }
    course
}

/// The stored commands that write a file with this prefix, each with the name of its file.
fn commands(prefix: &str) -> Vec<(String, String)> {
    let all = stored("commands.txt");
    let named = all
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| (line, line.rsplit(' ').next().unwrap()));
    let found: Vec<_> = named
        .filter(|(_, file)| file.starts_with(prefix))
        .map(|(line, file)| (line.to_owned(), file.to_owned()))
        .collect();
    assert!(!found.is_empty(), "{prefix}");
    found
}

/// Every key of `old` is in `new`, with a value of the same type. Each member of a list needs one that covers it.
fn keeps_keys(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps_keys(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            old.iter().all(|old| new.iter().any(|new| keeps_keys(new, old)))
        }
        _ => std::mem::discriminant(new) == std::mem::discriminant(old),
    }
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn seeds_give_the_same_exercises() {
    let course = Course::with(&[("roster.txt", &stored("roster.txt"))]);
    for (line, file) in commands("seed-") {
        course.must(&line);
        assert_eq!(course.read(&file), stored(&file));
    }
    course.must(&commands("variants")[0].0);
    for file in ["variants/s1.yaml", "variants/s2.yaml"] {
        assert_eq!(course.read(file), stored(file));
    }
}

#[test]
fn stored_exercises_and_keys_earn_full_marks() {
    let course = course();
    for (_, key) in commands("key.") {
        course.must(&format!("exercise.yaml {key}"));
    }
    course.must("handout.yaml key.json");
    course.must(
        "check exercise.yaml seed-lr0.yaml seed-slr1.yaml seed-lalr1.yaml seed-lr1.yaml seed-not-lr1.yaml",
    );
}

#[test]
fn stored_templates_read_as_unanswered() {
    let course = course();
    for (_, blank) in commands("blank.") {
        let report = course.run(&format!("exercise.yaml {blank} --format json")).json();
        let questions = report["questions"].as_array().unwrap();
        assert!(questions.iter().all(|question| question["status"] == "missing"), "{blank}: {report}");
        assert_eq!(report["needs_review"], false, "{blank}: {report}");
    }
}

#[test]
fn an_analysis_keeps_its_values() {
    let course = course();
    for (line, file) in [commands("analysis."), commands("summary.")].concat() {
        course.must(&line);
        let new = json(&course.read(&file));
        for (key, old) in json(&stored(&file)).as_object().unwrap() {
            assert_eq!(&new[key], old, "{key} in {file}");
        }
    }
}

#[test]
fn reports_keep_their_keys_and_codes() {
    let course = course();
    for (line, file) in [commands("report."), commands("gradescope."), commands("prairielearn.")].concat() {
        fs::remove_file(course.path(&file)).unwrap();
        course.run(&line);
        assert!(keeps_keys(&json(&course.read(&file)), &json(&stored(&file))), "{}", course.read(&file));
    }
    let codes = |report: &str| -> Vec<Value> {
        let questions = json(report)["questions"].as_array().unwrap().clone();
        let mistakes = questions.iter().filter_map(|question| question["mistakes"].as_array()).flatten();
        mistakes.map(|mistake| mistake["code"].clone()).collect()
    };
    assert_eq!(codes(&course.read("report.json")), codes(&stored("report.json")));
}

#[test]
fn a_class_is_graded_again_over_its_stored_results() {
    let course = course();
    fs::create_dir(course.path("graded")).unwrap();
    let files = ["graded/grades.csv", "graded/results.jsonl"];
    for file in files {
        fs::copy(project(STORED).join(Path::new(file)), course.path(file)).unwrap();
    }
    course.must(&commands("graded")[0].0);

    let [new, old] = [course.read(files[0]), stored(files[0])];
    let headings = |csv: &str| csv.lines().next().unwrap().split(',').map(str::to_owned).collect::<Vec<_>>();
    assert!(headings(&old).iter().all(|heading| headings(&new).contains(heading)), "{new}");
    let [new, old] = [course.read(files[1]), stored(files[1])];
    assert_eq!(new.lines().count(), old.lines().count());
    assert!(new.lines().zip(old.lines()).all(|(new, old)| keeps_keys(&json(new), &json(old))), "{new}");
    let flawed = json(new.lines().next().unwrap());
    let table = flawed["questions"].as_array().unwrap().iter().find(|question| question["id"] == "table");
    assert_eq!(table.unwrap()["score"], 4.5);
}

#[test]
fn every_flag_and_value_is_still_offered() {
    for line in stored("flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = grade(command.split_whitespace().chain(["--help"])).out;
        let offered: Vec<&str> = help.split(|c: char| c.is_whitespace() || ",:[]".contains(c)).collect();
        for flag in flags.split_whitespace() {
            assert!(offered.contains(&flag), "grade {command} {flag}");
        }
    }
}
