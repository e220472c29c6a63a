//! The instructor's page, run as it is printed.

use std::fs;
use std::path::Path;

use crate::support::{Run, command, project};

/// Splits at spaces, except within double quotes.
fn arguments(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// A block with a `title` is a file. In a `console` block, what follows a command is its output, where
/// `...` stands for any text.
fn run_page(page: &str, folder: &Path) -> usize {
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = info.split_once("title=") {
            fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
            fs::write(folder.join(name), body).unwrap();
            continue;
        }
        let status = info.split_once("status=").map_or(0, |(_, status)| status.parse().unwrap());
        for session in body.split("$ grade ").skip(1) {
            let (line, shown) = session.split_once('\n').unwrap();
            let output = Run::of(command().current_dir(folder).args(arguments(line)));
            let printed = output.out + &output.err;
            assert_eq!(output.status, status, "grade {line}\n{printed}");
            let found = shown
                .split("...")
                .try_fold(printed.as_str(), |rest, part| Some(rest.split_once(part.trim())?.1));
            assert!(found.is_some(), "grade {line} printed:\n{printed}");
            commands += 1;
        }
    }
    commands
}

fn scores(results: &Path) -> Vec<(String, f64)> {
    let score = |line: &str| {
        let report: serde_json::Value = serde_json::from_str(line).unwrap();
        let share = report["score"].as_f64().unwrap() / report["max_score"].as_f64().unwrap();
        (report["student"].as_str().unwrap().to_owned(), share)
    };
    fs::read_to_string(results.join("results.jsonl")).unwrap().lines().map(score).collect()
}

#[test]
fn the_page_goes_from_a_grammar_to_a_graded_class() {
    let page = fs::read_to_string(project("docs/instructors.md")).unwrap().replace("\r\n", "\n");
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_page(&page, folder.path()), page.matches("\n$ ").count());

    let graded = scores(&folder.path().join("graded"));
    assert!(graded[0].1 > 0.0 && graded[0].1 < 0.1 && graded[1] == ("s2".to_owned(), 1.0), "{graded:?}");
    let graded = scores(&folder.path().join("graded-variants"));
    assert!(graded[0] == ("s1".to_owned(), 1.0) && graded[1].1 < 0.5 && graded[2].1 < 0.1, "{graded:?}");
}
