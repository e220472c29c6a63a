//! A file is written whole or not at all.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use rstest::rstest;

use super::Course;
use crate::support::Run;

const FILES: [(&str, &str); 4] = [
    ("hw.yaml", "method: lr0\ngrammar: S -> a\nquestions: [{id: table, kind: table}]\n"),
    ("rules.txt", "S -> a\n"),
    ("roster.txt", "s1\n"),
    ("earlier.txt", "the earlier file"),
];

/// A limit of 0 on the size of files fails each write as a full disk does.
fn on_a_full_disk(course: &Course, line: &str) -> Run {
    let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {line}");
    Run::of(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_grade")]).current_dir(&course.0))
}

fn count_files(path: &std::path::Path) -> usize {
    path.read_dir().map_or(1, |entries| entries.map(|entry| count_files(&entry.unwrap().path())).sum())
}

#[rstest]
#[case("solve hw.yaml -o earlier.txt")]
#[case("analyze rules.txt -o earlier.txt")]
#[case("generate --class lr0 --seed 1 --style language -o earlier.txt")]
#[case("man -o earlier.txt")]
#[case("new rules.txt -o new.yaml")]
#[case("init course")]
#[case("variants roster.txt --class lr0 --seed 1 --style language --out variants")]
fn a_full_disk_changes_nothing(#[case] line: &str) {
    let course = Course::with(&FILES);
    let run = on_a_full_disk(&course, line);
    assert!(run.status == 2 && run.err.contains("make room"), "{}", run.err);
    assert_eq!(
        (count_files(course.0.path()), course.read("earlier.txt").as_str()),
        (FILES.len(), FILES[3].1)
    );
}

#[test]
fn empty_files_that_a_full_disk_left_are_written_again() {
    let course = Course::with(&[("course/grader.toml", ""), ("variants/s1.yaml", ""), FILES[2]]);
    course.must("init course");
    course.must("variants roster.txt --class lr0 --seed 1 --style language --out variants");
    assert!(course.read("course/grader.toml").contains("[limits]"));
    course.must("check variants");
}

#[test]
fn a_link_and_permissions_are_kept_and_a_device_is_written() {
    let course = Course::with(&FILES);
    symlink("earlier.txt", course.path("link.txt")).unwrap();
    fs::set_permissions(course.path("earlier.txt"), fs::Permissions::from_mode(0o600)).unwrap();
    course.must("analyze rules.txt -o link.txt");
    assert!(course.path("link.txt").is_symlink() && course.read("earlier.txt").contains("FIRST"));
    assert_eq!(course.path("earlier.txt").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(course.must("analyze rules.txt -o /dev/stdout").out, course.read("earlier.txt"));
}
