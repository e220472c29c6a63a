//! `[late]` in `grader.toml`. The exercise has 10 points, so 10 percent is one point.

use rstest::rstest;

use super::*;

fn blackboard(rule: &str) -> Desk {
    let desk = Desk::new();
    desk.write("grader.toml", format!("[late]\n{rule}"));
    let times = ["02-23-59-59", "03-00-10-00", "03-23-59-59", "04-00-00-00", "20-00-00-00"];
    for (student, time) in ["a", "b", "c", "d", "e"].into_iter().zip(times) {
        desk.write(&format!("class/HW_{student}_attempt_2026-03-{time}_hw.json"), worth(9));
    }
    desk
}

#[rstest]
#[case("percent_per_day = 10", ["9", "8", "8", "7", "0"])]
#[case("percent_per_day = 10\ngrace_minutes = 15\nmost_percent = 50", ["9", "9", "8", "7", "4"])]
#[case("percent = 12.5", ["9", "7.75", "7.75", "7.75", "7.75"])]
#[case("", ["9"; 5])]
fn each_day_that_has_begun_counts(#[case] rule: &str, #[case] scores: [&str; 5]) {
    let desk = blackboard(&format!("{rule}\ndue.pairs = \"2026-03-02 23:59\""));
    desk.batch("class");
    assert_eq!(desk.grades("score"), scores);
    assert_eq!(desk.grades("late")[4], "true");
}

#[test]
fn staff_can_waive_days_and_a_total_that_they_give_is_final() {
    let desk = blackboard("percent_per_day = 10");
    assert_holds(
        &desk.batch("class"),
        &["Taken to be on time, for want of a due date or of their own time (5)"],
    );
    desk.write("decided.csv", "student,question,score,days_late\nb,*,,0\nc,start,4,\ne,*,6,");
    desk.batch("class --due 2026-03-02 --overrides decided.csv");
    assert_eq!(desk.grades("score late_penalty"), ["9|0", "9|0", "9|1", "7|2", "6|0"]);
    assert_eq!(desk.results()[3]["late_penalty"], json!({"days": 2, "points": 2}));
    assert_holds(&desk.read("out/reports/d.html"), &["This work was 2 days late, which costs 2 points."]);
}

#[test]
fn a_replacement_keeps_its_lateness_and_days_are_never_guessed() {
    let desk = Desk::new();
    desk.write("download.zip", zipped(&[("a_LATE_4021_1_hw.jpg", PHOTO), ("b_4022_2_hw.json", &worth(9))]));
    desk.write("4021.json", worth(9));
    desk.write("grader.toml", "late.percent = 20");
    desk.batch("download.zip 4021.json");
    assert_eq!(desk.grades("score late needs_review"), ["7|true|false", "9|false|false"]);
    desk.write("grader.toml", "late.percent_per_day = 20");
    desk.batch("download.zip 4021.json");
    assert_eq!(desk.grades("needs_review"), ["true", "false"]);
    assert_holds(&desk.reasons(), &["does not say by how many days"]);
}

#[test]
fn a_moodle_worksheet_says_how_late() {
    let desk = Desk::new();
    desk.write("grader.toml", "late.percent_per_day = 10");
    desk.write("class/A_11_assignsubmission_file/hw.json", worth(9));
    desk.write("class/B_12_assignsubmission_file/hw.json", worth(9));
    let book = "Identifier,Full name,Status,Grade,Maximum Grade
Participant 11,A,Submitted for grading - 1 day 3 hours late,,10
Participant 12,B,Submitted for grading,,10
";
    desk.write("book.csv", book);
    desk.batch("class --gradebook book.csv");
    assert_eq!(desk.imported("Grade"), ["7.00", "9.00"]);
}

#[test]
fn times_with_a_zone_need_a_due_date_with_one() {
    let desk = Desk::new();
    let metadata = "submission_1: {':submitters': [{':sid': a}], ':created_at': '2026-03-03 04:00:00 Z'}";
    desk.write("class/submission_metadata.yml", metadata);
    desk.write("class/submission_1/hw.json", worth(9));
    assert_holds(&desk.refusal("class --due 2026-03-02"), &["add your zone"]);
    for (zone, late) in [("-05:00", "false"), ("+01:00", "true")] {
        desk.batch(&format!("class --due 2026-03-02T23:59{zone}"));
        assert_eq!(desk.grades("late"), [late]);
    }
}

#[rstest]
#[case("percent = 110", "a number from 0 to 100")]
#[case("due = \"2026-03-02\"", "does not say which exercise")]
#[case("due.pairs = \"March 2\"", "the due date of `pairs` is not understood")]
fn a_faulty_rule_stops_the_run(#[case] rule: &str, #[case] message: &str) {
    assert_holds(&blackboard(rule).refusal("class"), &["grader.toml", message]);
}
