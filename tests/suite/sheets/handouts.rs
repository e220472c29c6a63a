//! `grade handout`, and the printed keys.

use std::fs;
use std::process::Command;

use grade::Exercise;
use rstest::rstest;
use serde_json::json;

use super::statuses;
use crate::authoring::{ODD_SYMBOLS, shipped};
use crate::command_line::Course;
use crate::support::{Run, grade};

#[test]
fn a_handout_has_the_same_key_and_shows_none_of_it() {
    for path in shipped() {
        let handout = grade(["handout", path.to_str().unwrap()]).out;
        assert!(!handout.contains("expected") && !handout.contains("\n#"), "{handout}");
        if fs::read_to_string(&path).unwrap().contains("kind: grammar") {
            // The model answer is gone, and with it the key to the questions on it.
            Exercise::from_yaml("copy", &handout).unwrap();
            continue;
        }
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
    for exercise in [
        "odd",
        "exercises/lr0-contexts",
        "exercises/slr1-rejected",
        "exercises/dangling-else",
        "exercises/sheet-parsing",
        "exercises/slr1-given-automaton",
    ] {
        course.must(&format!("solve {exercise}.yaml -o key.tex"));
        course.must(&format!("solve {exercise}.yaml -o key.dot"));
        for (tool, flags) in [("pdflatex", ["-halt-on-error", "key.tex"]), ("dot", ["-Tsvg", "key.dot"])] {
            let run = Run::of(Command::new(tool).args(flags).current_dir(&course.0));
            assert!(run.status == 0 && run.err.is_empty(), "{exercise}: {}{}", run.out, run.err);
        }
    }
}

const SHEET: &str = "
title: Homework 3
parts:
  - title: Lists
    text: A list is never empty.
    method: slr1
    grammar: L -> L id | id
    lexemes: {id: [x]}
    questions:
      - {id: rows, kind: table, given: automaton, states: [1]}
      - {id: why, kind: manual, prompt: Why?, expected: Hidden words.}
  - questions:
      - {id: write, kind: grammar, prompt: Write a grammar for a^n b^n., language: Hidden -> a Hidden b | ε}
      - {id: sets, kind: follow, of: write}
";

#[rstest]
fn a_handout_holds_every_part_and_no_answer(#[values("yaml", "md", "latex", "html")] format: &str) {
    let handout = Course::with(&[("s.yaml", SHEET)]).must(&format!("handout s.yaml --format {format}")).out;
    assert!(!handout.contains("Hidden"), "{handout}");
    for text in ["Lists", "A list is never empty.", "Why?", "Write a grammar for a"] {
        assert!(handout.contains(text), "{text}\n{handout}");
    }
}

#[test]
fn a_handout_numbers_its_questions_and_says_how_to_hand_in() {
    let course = Course::with(&[
        ("s.yaml", SHEET),
        ("own.yaml", &format!("{}hand_in: Use the box.", SHEET.replace("rows", "1a"))),
    ]);
    let handout = course.must("handout s.yaml --format md").out;
    for text in
        ["Hand in one typed document", "## Part 1: Lists", "### Question 2: why (1 point)", "on id goto 3"]
    {
        assert!(handout.contains(text), "{text}\n{handout}");
    }
    let own = course.must("handout own.yaml --format md").out;
    assert!(own.contains("Use the box.") && own.contains("### Question 1a (1 point)"), "{own}");
}

#[test]
fn the_yaml_handout_leaves_to_staff_what_needs_the_language() {
    let course = Course::with(&[("s.yaml", SHEET)]);
    course.must("handout s.yaml -o h.yaml");
    course.must("solve s.yaml -o key.json");
    let report = course.run("h.yaml key.json --format json").json();
    assert_eq!(statuses(&report), ["correct", "pending", "pending", "pending"]);
}

#[test]
fn the_yaml_handout_keeps_the_courses_words_and_prices() {
    let course = Course::with(&[
        ("course/e.yaml", "{method: lr0, grammar: S -> a, questions: [{id: t, kind: table}]}"),
        ("course/grader.toml", "[words]\nshift = [\"siirry\"]\n[marking.prices]\nwrong-pop = 0.1\n"),
        (
            "mine.json",
            r#"{"answers": {"t": {"0": {"a": "siirry 2", "S": "1"}, "1": {"$": "acc"}, "2": {"a": "r1", "$": "r1"}}}}"#,
        ),
    ]);
    course.must("handout course/e.yaml -o h.yaml");
    course.must("h.yaml mine.json");
    assert!(course.read("h.yaml").contains("wrong-pop: 0.1"));
}

#[test]
fn a_folder_of_variants_gives_a_file_each_or_one_document() {
    let variant = |name: &str| {
        format!("{{title: For {name}, grammar: S -> {name}, questions: [{{id: f, kind: first}}]}}")
    };
    let course = Course::with(&[("v/s1.yaml", &variant("s1")), ("v/s2.yaml", &variant("s2"))]);
    course.must("handout v --out pages --format html");
    for _ in 0..2 {
        assert!(course.must("handout v --out v/out").err.contains("2 handouts"));
    }
    assert!(
        course.read("pages/s2.html").contains("For s2") && course.read("v/out/s1.yaml").contains("For s1")
    );

    fs::remove_dir_all(course.path("v/out")).unwrap();
    let all = course.must("handout v --format latex").out;
    assert!(
        all.contains("For s1") && all.contains("For s2") && all.matches("\\begin{document}").count() == 1
    );
    assert!(course.run("handout v").err.contains("--out DIR"));
    assert_eq!((course.run("handout v --out v").status, course.read("v/s1.yaml")), (2, variant("s1")));
}

#[rstest]
fn a_format_that_cannot_be_written_is_refused(#[values("handout", "template", "solve")] command: &str) {
    let course = Course::with(&[("s.yaml", SHEET)]);
    let run = course.run(&format!("{command} s.yaml -o h.png"));
    assert!(
        run.status == 2 && run.err.contains("writes no .png") && !course.path("h.png").exists(),
        "{}",
        run.err
    );
}
