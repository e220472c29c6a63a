//! The files in `tests/faults/class`. Each shows a way in which a download was misread, or an import did harm.
//! In `hw.yaml` a whole answer earns 10 points, and one without the trace earns 6.

use rstest::rstest;

use super::*;
use crate::support::project;

const CANVAS_HEADER: &str = "Student,ID,SIS User ID,SIS Login ID,Section,HW3 (502)\n";
const ANN: &str = "\"Alpha, Ann\",4021,s1,ann,A,10.00\n";
const BO: &str = "\"Beta, Bo\",4022,s2,bo,A,6.00\n";
const CY: &str = "\"Gamma, Cy\",4023,s3,cy,A,6.00\n";

/// Runs a command among the files, and gives what it printed.
fn run(arguments: &str) -> (Desk, String) {
    let desk = Desk::new();
    for file in fs::read_dir(project("tests/faults/class")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), desk.0.path().join(file.file_name())).unwrap();
    }
    let run = desk.run(arguments);
    assert_eq!(run.status, 0, "{}", run.err);
    (desk, run.out)
}

fn moodle(name: &str, flags: &str) -> (Desk, String) {
    run(&format!("batch hw.yaml {name}.zip --out out --gradebook {name}.csv {flags}"))
}

#[rstest]
#[case("canvas-stale", &[ANN, BO])]
#[case("canvas-quiz", &[ANN, BO, CY])]
#[case("canvas-quiz-bank", &[ANN, BO])]
#[case("canvas-group", &[ANN, BO])]
#[case("canvas-team", &[ANN])]
fn a_canvas_import_holds_one_assignment_and_the_filled_rows(#[case] name: &str, #[case] rows: &[&str]) {
    let (desk, _) = run(&format!("batch hw.yaml {name}.zip --out out --gradebook canvas.csv"));
    assert_eq!(desk.read("out/gradebook-import.csv"), [CANVAS_HEADER, &rows.concat()].concat());
}

#[rstest]
fn canvas_ids_are_found_without_a_gradebook(#[values("canvas-quiz-bank", "canvas-group")] name: &str) {
    let (desk, _) = run(&format!("batch hw.yaml {name}.zip --out out"));
    assert_eq!(desk.grades("student score needs_review"), ["4021|10|false", "4022|6|false"]);
}

#[test]
fn the_unnamed_members_of_a_canvas_group_are_explained() {
    let (_, printed) = run("batch hw.yaml canvas-team.zip --out out --gradebook canvas.csv");
    assert_holds(&printed, &["Not filled in: Canvas names one member of each group", "4022 (Beta, Bo)"]);
    assert!(!printed.contains("no submission"), "{printed}");
}

#[test]
fn a_column_that_canvas_drops_is_not_reported_as_filled() {
    let (desk, _) = run("check hw.yaml");
    let mut command = desk.command("batch hw.yaml canvas-final.zip --out out --gradebook canvas-final.csv");
    let printed = Run::of(command.args(["--column", "HW3 Final Grade"])).out;
    assert_holds(&printed, &["Warning: Canvas will ignore the column `HW3 Final Grade (502)`", "Rename"]);
    assert!(!printed.contains("2 grades"), "{printed}");
}

#[rstest]
#[case("moodle-team", ["Blue_13", "Red_12"])]
#[case("moodle-groupname", ["Ann  Bo_13", "Team 1 Parsers_12"])]
fn a_moodle_group_gets_its_own_mark_and_feedback(#[case] name: &str, #[case] folders: [&str; 2]) {
    let (desk, _) = moodle(name, "");
    let grades =
        ["Participant 13|10.00", "Participant 14|10.00", "Participant 15|6.00", "Participant 16|6.00"];
    assert_eq!(desk.imported("Identifier Grade"), grades);
    let expected = folders.map(|folder| {
        let report = desk.read(&format!("out/reports/{}.html", &folder[folder.len() - 2..]));
        (format!("{folder}_assignsubmission_file_/feedback.html"), report.into_bytes())
    });
    let feedback = desk.unzipped("out/moodle-feedback.zip");
    assert!(feedback == BTreeMap::from(expected), "{:?}", feedback.keys());
}

#[test]
fn a_moodle_draft_is_listed() {
    assert_holds(&moodle("moodle-draft", "").1, &["a draft that was never submitted (1)\n  14 (Bo Beta)"]);
}

#[test]
fn a_locked_grade_is_left_alone_in_any_language() {
    let (desk, printed) = moodle("moodle-de", "--column Bewertung");
    assert_eq!(desk.imported("ID Bewertung"), ["Teilnehmer/in13|100,00"]);
    assert_holds(&printed, &["has 1 grade in", "locked (1)\n  14 (Bo Beta)"]);
}

#[rstest]
#[case("brightspace-two-uploads", &["7001|10|false", "7002|10|false"])]
#[case("blackboard-typed", &["aa|10|false", "bb|0|true", "c_c|10|false"])]
fn work_in_two_places_is_graded_whole(#[case] name: &str, #[case] rows: &[&str]) {
    let (desk, _) = run(&format!("batch hw.yaml {name}.zip --out out"));
    assert_eq!(desk.grades("student score needs_review"), rows, "{}", desk.reasons());
}

#[test]
fn with_no_maximum_the_run_says_that_nothing_was_scaled() {
    let (desk, printed) =
        run("batch hw-13.yaml canvas-13.zip --out out --gradebook canvas-no-points-row.csv --column HW3");
    assert_holds(&printed, &["no maximum for 3 of them, so nothing was scaled there: they are out of 13.5"]);
    assert_holds(&desk.read("out/gradebook-import.csv"), &["alee,One,13.50\n"]);
}

#[test]
fn one_row_without_a_maximum_does_not_stop_the_scaling() {
    let (desk, _) = run("batch hw-13.yaml moodle-13.zip --out out --gradebook moodle-one-max-empty.csv");
    // The table and the trace are 7.5 of 13.5 points.
    assert_eq!(desk.imported("Grade"), ["100.00", "55.56", "55.56"]);
}

#[test]
fn comments_in_a_roster_are_no_students() {
    let (desk, _) = run("variants roster-comments.csv --class slr1 --seed 1 --out variants");
    let exercises: Vec<String> =
        desk.names("variants").into_iter().filter(|name| name.ends_with(".yaml")).collect();
    assert_eq!(exercises, ["4021.yaml", "4022.yaml", "4023.yaml"]);
}
