//! The output folder from run to run, and the summary.

use std::process::Stdio;

use rstest::rstest;

use super::*;

fn class_of(count: usize) -> Desk {
    let desk = Desk::new();
    for number in 0..count {
        desk.write(
            &format!("class/s{number:03}.json"),
            if number % 50 == 7 { PHOTO.into() } else { worth(7 + number % 4) },
        );
    }
    desk
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let desk = class_of(140);
    let printed = desk.batch("class --jobs 1");
    let files = desk.files("out");
    assert_eq!(files.len(), 143);
    fs::remove_dir_all(desk.path("out")).unwrap();
    assert_eq!(desk.batch("class --jobs 5"), printed);
    assert!(desk.files("out") == files);
}

#[test]
fn a_line_of_results_is_the_report_of_a_single_grade() {
    let desk = Desk::new();
    desk.write("class/a.json", signed(Some("a"), 8));
    for flags in ["", "--no-reports"] {
        desk.batch(&format!("class --feedback hints {flags}"));
        let mut line = desk.results().remove(0);
        line.as_object_mut().unwrap().retain(|key, _| !["source", "report"].contains(&key.as_str()));
        assert_eq!(line, desk.run("pairs.yaml class/a.json --format json --feedback hints").json());
    }
}

#[test]
fn a_rerun_leaves_nothing_stale_and_nothing_of_the_users_is_lost() {
    let desk = class_of(3);
    desk.write("book.csv", "Student,ID,Section,HW (1)\nA,s000,,");
    desk.batch("class --gradebook book.csv");
    fs::remove_file(desk.path("class/s001.json")).unwrap();
    desk.write("out/reports/mine.html", "notes");
    assert_holds(&desk.batch("class"), &["also holds 1 file that this run did not write"]);
    assert_eq!(desk.names("out/reports"), ["mine.html", "s000.html", "s002.html"]);
    desk.batch("class --no-reports");
    assert_eq!(desk.names("out"), ["grades.csv", "reports/mine.html", "results.jsonl", "summary.html"]);

    desk.write("out/gradebook-import.csv", desk.read("book.csv"));
    assert_holds(&desk.refusal("class --gradebook out/gradebook-import.csv"), &["would replace this file"]);
}

#[rstest]
fn the_runs_own_files_are_no_submissions(#[values("out", ".")] out: &str) {
    let desk = Desk::new();
    desk.write("a.json", worth(9));
    desk.write("b.json", worth(8));
    desk.write("grader.toml", "");
    desk.write("decided.csv", "student,question,score");
    for _ in 0..2 {
        assert_holds(
            &desk.run(&format!("batch pairs.yaml . --overrides decided.csv --out {out}")).out,
            &["2 students"],
        );
    }
}

#[rstest]
#[case("nowhere", "nowhere: cannot be opened")]
#[case("empty", "no submissions were found")]
#[case("cut.zip", "cut.zip: cannot be read")]
#[case("twice.zip", "have the same name")]
fn a_wrong_path_leaves_the_last_results(#[case] path: &str, #[case] message: &str) {
    let desk = class_of(1);
    desk.batch("class");
    let before = desk.files("out");
    desk.write("empty/.DS_Store", "");
    let zip = zipped(&[("a.json", &worth(9)), ("b.json", &worth(8))]);
    desk.write("cut.zip", &zip[..100]);
    desk.write("twice.zip", patched(zip, b"b.json", b"a.json"));
    assert_holds(&desk.refusal(path), &[message]);
    assert!(desk.files("out") == before);
}

#[test]
fn a_killed_run_leaves_the_last_results_and_the_next_run_clears_up() {
    let desk = class_of(2_000);
    desk.batch("class/s000.json");
    let before = desk.files("out");
    let mut child =
        desk.command("batch pairs.yaml class --out out --jobs 1").stdout(Stdio::null()).spawn().unwrap();
    while !desk.path("out/.unfinished/reports/s001.html").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let mut after = desk.files("out");
    after.retain(|name, _| !name.starts_with(".unfinished/"));
    assert!(after == before);

    let lock = fs::File::open(desk.path("out/.unfinished/lock")).unwrap();
    lock.lock().unwrap();
    assert_holds(&desk.refusal("class/s000.json"), &["another run is writing here"]);
    lock.unlock().unwrap();
    drop(lock);
    desk.batch("class/s000.json");
    assert!(desk.files("out") == before);
}

#[rstest]
fn the_summary_adds_up_mistakes_by_the_keys_states(#[values("score", "hints", "full")] level: &str) {
    let desk = Desk::new();
    let mut gap = answers();
    gap["table"]["4"].as_object_mut().unwrap().remove("a");
    let renamed = gap.to_string().replace('4', "9");
    desk.write("class/a.json", gap.to_string());
    desk.write("class/b.json", renamed);
    desk.write("class/c.json", worth(8));
    desk.write("class/d.json", worth(10));
    desk.write("class/e.jpg", PHOTO);
    let printed = desk.batch(&format!("class --feedback {level} --no-reports"));
    // The scores are 9.7, 9.7, 8 and 10.
    let figures = [
        "Mean 9.35 and median 9.7 of 10, without those to review.",
        "█ 1\n  90-99% │████████████████████████ 2\n  80-89% │████████████ 1\n╭",
        "3.5 / 4",
        "5.85 / 6",
        "start: closure-one-round (1 student)",
        "table: state 4 on `a` should be `r3` (2 students)\n\n",
        "Needs review (1)\n  e: e.jpg: this is a photo",
    ];
    assert_holds(&printed, &figures);
    let row = r#"<th scope="row">4</th><td style="--shade: 10">r3<small>✗ 2</small></td><td>r3</td>"#;
    assert_holds(
        &desk.read("out/summary.html"),
        &[row, "2 with 90 to 99 percent", "closure-one-round", "this is a photo"],
    );
}
