//! Folders, files and zips that come from no LMS, and what students can put in them.

use rstest::rstest;

use super::*;

#[test]
fn a_file_a_folder_or_a_zip_is_one_student() {
    let desk = Desk::new();
    desk.write("class/a.json", signed(Some("s1"), 9));
    desk.write("class/b.v2.json", worth(8));
    desk.write("class/b.v2.jpg", PHOTO);
    desk.write("class/b.v2.json~", worth(7));
    desk.write("class/c/start.json", only("start"));
    desk.write("class/c/more/table.json", only("table"));
    desk.write("class/d.zip", zipped(&[("table.json", &only("table"))]));
    desk.write("class/e/.git/HEAD", "x");
    desk.write("class/f.zip", b"PK\x03\x04 cut short");
    desk.write("class/README.md", "Homework 3");
    let printed = desk.batch("class");
    assert_eq!(
        desk.grades("student score max_score start table needs_review"),
        [
            "s1|9|10|3|6|false",
            "b.v2|8|10|2|6|false",
            "c|10|10|4|6|false",
            "d|6|10|0|6|false",
            "e|0|10|0|0|true",
            "f|0|10|0|0|true"
        ]
    );
    assert_holds(&printed, &["nobody (1)", "class/README.md"]);
}

#[rstest]
#[case::files("class/a.json class/b.json class/a.json", "a|9 b|8")]
#[case::two_classes("class more", "a|9 b|8 c|7")]
#[case::a_class_of_one("more", "c|7")]
#[case::a_zipped_class("class.zip", "a|9 b|8")]
#[case::a_students_folder("d", "d|6")]
#[case::students_folders("e f", "e|9 f|8")]
#[case::students_zips("g.zip h.zip broken.zip", "broken|0 g|7 h|10")]
fn what_a_path_holds_is_told_by_its_names(#[case] paths: &str, #[case] expected: &str) {
    let desk = Desk::new();
    for (name, score) in [("class/a", 9), ("class/b", 8), ("more/c", 7), ("e/hw3", 9), ("f/hw3", 8)] {
        desk.write(&format!("{name}.json"), worth(score));
    }
    desk.write("d/table.json", only("table"));
    desk.write(
        "class.zip",
        zipped(&[("x/y/a.json", &worth(9)), ("x/y/b.json", &worth(8)), ("__MACOSX/x/._a", b"")]),
    );
    desk.write("g.zip", zipped(&[("hw3.json", &worth(7))]));
    desk.write("h.zip", zipped(&[("h/start.json", &only("start")), ("h/table.json", &only("table"))]));
    desk.write("broken.zip", "PK");
    desk.batch(paths);
    assert_eq!(desk.grades("student score").join(" "), expected);
}

#[test]
fn names_that_only_look_like_canvas_merge_no_students() {
    let desk = Desk::new();
    desk.write("class/a_2026_11_hw.json", worth(9));
    desk.write("class/b_2026_12_hw.json", worth(8));
    desk.batch("class");
    assert_eq!(desk.grades("student score"), ["a_2026_11_hw|9", "b_2026_12_hw|8"]);
    desk.batch("class/a_2026_11_hw.json --lms none");
    assert_eq!(desk.grades("student"), ["a_2026_11_hw"]);
    assert_holds(&desk.refusal("class --lms moodle"), &["no submissions were found", "Moodle"]);
}

#[test]
fn a_claim_to_anothers_id_takes_nothing_from_them() {
    let desk = Desk::new();
    desk.write("class/a.json", signed(Some("b"), 7));
    desk.write("class/b.json", worth(10));
    desk.write("class/c.json", signed(Some("B"), 8));
    desk.write("class/d.json", signed(Some("b (2)"), 9));
    desk.batch("class");
    assert_eq!(
        desk.grades("student score needs_review source"),
        ["b (3)|7|true|a.json", "b|10|true|b.json", "B (4)|8|true|c.json", "b (2)|9|false|d.json"]
    );
    assert_eq!(desk.names("out/reports").len(), 4);
}

#[test]
fn no_name_leads_out_of_the_folder_or_becomes_a_formula_or_markup() {
    let desk = Desk::new();
    let claims = ["../../escaped", "=1+1", "<script>alert(1)</script>", "a;@b\u{1b}[2J", "NUL"];
    let files: Vec<Vec<u8>> = claims
        .map(|claim| json!({"student": claim, "answers": {"<img src=x>": 1}}).to_string().into())
        .into();
    let names = ["1.json", "2.json", "3.json", "4.json", "../../-5.json"];
    desk.write(
        "in/class.zip",
        zipped(&names.into_iter().zip(files.iter().map(Vec::as_slice)).collect::<Vec<_>>()),
    );
    let printed = desk.batch("in/class.zip");

    let outside: Vec<String> = desk.names(".").into_iter().filter(|name| !name.starts_with("out/")).collect();
    assert_eq!(outside, ["in/class.zip", "pairs.yaml"]);
    assert_eq!(desk.names("out/reports").len(), 5);
    assert!(
        desk.read("out/grades.csv").starts_with("\u{feff}student,name,score,max_score,start,table,late,")
    );
    assert_eq!(desk.grades("student"), ["NUL", claims[0], "'=1+1", claims[2], "a;'@b\u{fffd}[2J"]);
    assert_holds(&desk.grades("source reason")[0], &["'-5.json|'-5.json"]);
    assert_eq!(desk.results()[2]["student"], "=1+1");
    assert!(!printed.contains('\u{1b}'));
    for (name, page) in desk.files("out").iter().filter(|(name, _)| name.ends_with(".html")) {
        let page = String::from_utf8_lossy(page);
        let own_scripts = usize::from(name == "summary.html");
        assert!(page.matches("<script").count() == own_scripts && !page.contains("<img"), "{name}");
    }
    assert_holds(&desk.read("out/summary.html"), &["&lt;script&gt;", "%253Cscript"]);
}

#[test]
fn a_damaged_or_endless_entry_spoils_only_its_own_row() {
    let desk = Desk::new();
    let mut zip = zipped(&[("a.json", &worth(9)), ("b.json", &vec![b' '; 5 << 20]), ("c.json", &worth(8))]);
    zip[50] ^= 0xff;
    desk.write("class.zip", zip);
    desk.batch("class.zip");
    assert_eq!(desk.grades("student score needs_review"), ["a|0|true", "b|0|true", "c|8|false"]);
    assert_holds(&desk.reasons(), &["a|a.json: cannot be read", "`file_bytes`"]);
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed() {
    let desk = Desk::new();
    desk.write("key.json", worth(10));
    desk.write("class/a.json", worth(9));
    std::os::unix::fs::symlink(desk.path("key.json"), desk.path("class/b.json")).unwrap();
    desk.batch("class");
    assert_eq!(desk.grades("student score needs_review"), ["a|9|false", "b|0|true"]);
}

#[test]
fn each_student_is_graded_against_their_own_variant() {
    let desk = Desk::new();
    desk.write("variants/a.yaml", EXERCISE);
    desk.write("variants/b%2F1.yaml", EXERCISE.replace("a B | b", "c B | d"));
    desk.write("variants/d.yaml", EXERCISE.replace("points: 6", "points: 7"));
    desk.write("variants/e.yaml", EXERCISE.replace("points: 4", "points: 4, expected: []"));
    let own = String::from_utf8(signed(Some("b/1"), 9)).unwrap();
    desk.write(
        "class/b.json",
        own.replace("\"a\"", "\"c\"").replace("\"b\"", "\"d\"").replace(". a B", ". c B"),
    );
    ["a", "c", "d", "e"].iter().for_each(|name| desk.write(&format!("class/{name}.json"), worth(10)));
    desk.batch("class --variants variants");
    assert_eq!(
        desk.grades("student score needs_review"),
        ["a|10|false", "b/1|9|false", "c|0|true", "d|0|true", "e|0|true"]
    );
    assert_holds(
        &desk.reasons(),
        &[
            "c.yaml: there is no such variant",
            "d.yaml: this variant's questions",
            "e.yaml: this variant is not",
        ],
    );
    assert!(!desk.read("out/summary.html").contains("Wrong cells"));
    assert_holds(&desk.refusal("class --variants elsewhere"), &["elsewhere: there is no such folder"]);
}

#[test]
fn files_that_name_different_students_are_not_merged() {
    let desk = Desk::new();
    desk.write("class/hw.json", signed(Some("a"), 9));
    desk.write("class/hw.yaml", signed(Some("b"), 8));
    desk.write("class/one/x.json", signed(Some("c"), 7));
    desk.write("class/one/x.jpg", PHOTO);
    desk.write("class/one/y.json", signed(Some("d"), 7));
    desk.write("class/one/e.json", worth(10));
    for (student, question) in [("f", "start"), ("F. Student", "table")] {
        let part = json!({"student": student, "answers": {question: answers()[question]}});
        desk.write(&format!("class/parts/{question}.json"), part.to_string());
    }
    desk.batch("class");
    assert_eq!(
        desk.grades("student score needs_review"),
        ["e|10|false", "a|9|false", "b|8|false", "parts|10|true", "c|7|false", "d|7|false"]
    );
    assert_holds(&desk.reasons(), &["different students, `f` and `F. Student`"]);
}

#[rstest]
#[case("hw_20260302_180405_a", "hw_20260302_180412_b")]
#[case("hw_3_1001_a", "hw_3_1002_b")]
fn a_date_or_a_homeworks_number_is_no_canvas_id(#[case] one: &str, #[case] other: &str) {
    let desk = Desk::new();
    desk.write(&format!("class/{one}.json"), worth(9));
    desk.write(&format!("class/{other}.json"), worth(8));
    desk.batch("class");
    assert_eq!(desk.grades("student score"), [format!("{one}|9"), format!("{other}|8")]);
}

#[rstest]
fn a_blank_template_or_a_copy_is_no_second_answer(
    #[values("a", "z")] name: &str,
    #[values("template", "solve")] command: &str,
) {
    let desk = Desk::new();
    desk.write("class/s/m.md", desk.run("solve pairs.yaml --format md").out);
    desk.write(&format!("class/s/{name}.md"), desk.run(&format!("{command} pairs.yaml --format md")).out);
    desk.write("class/t.json", worth(9));
    desk.batch("class");
    assert_eq!(desk.grades("student score needs_review"), ["s|10|false", "t|9|false"]);
}
