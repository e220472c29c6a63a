//! `--help`.

use super::Course;
use crate::support::grade;

pub fn commands() -> Vec<String> {
    let help = grade(["--help"]).out;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed
        .lines()
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(str::to_owned).collect()
}

/// The examples name files that are not there, so they may fail, but never for their usage.
#[test]
fn every_command_has_an_example_with_its_own_flags() {
    let commands = commands();
    assert!(commands.len() > 14, "{commands:?}");
    for command in commands.iter().map(String::as_str).chain([""]) {
        let help = grade(command.split_whitespace().chain(["--help"])).out;
        let examples =
            help.split_once("\nExample").unwrap_or_else(|| panic!("grade {command} has no example")).1;
        let lines: Vec<&str> = examples.lines().filter_map(|line| line.strip_prefix("  grade ")).collect();
        assert!(lines.iter().any(|line| line.starts_with(command)), "{help}");
        for line in lines {
            // With `--help` after them the arguments are parsed, and nothing is run.
            let run = Course::with(&[]).run(&format!("{} --help", line.split("  ").next().unwrap()));
            assert_eq!(run.status, 0, "grade {line}\n{}", run.err);
        }
    }
}
