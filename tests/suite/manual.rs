//! The README and the manual, run as they are printed.

use std::fs;
use std::path::{Path, PathBuf};

use rstest::rstest;

use crate::support::{Run, command, project};

/// Splits at spaces, except within double quotes.
fn arguments(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// The name in a paragraph that ends as "Save this as `a.txt`:" does.
fn saved_as(prose: &str) -> Option<&str> {
    let paragraph = prose.trim_end().rsplit("\n\n").next()?;
    let (_, name) = paragraph.strip_suffix("`:")?.rsplit_once('`')?;
    paragraph.to_lowercase().contains("save").then_some(name)
}

/// Saves the page's files and runs its commands. In a `console` block, what follows a command is its output, where
/// `...` stands for any text.
fn run_page(page: &str, folder: &Path) -> usize {
    let (mut commands, parts) = (0, page.split("```").collect::<Vec<_>>());
    for [prose, block] in parts.as_chunks::<2>().0 {
        let (info, body) = block.split_once('\n').unwrap();
        if let Some(name) = saved_as(prose) {
            fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
            fs::write(folder.join(name), body).unwrap();
            continue;
        }
        let status = info.split_once("status=").map_or(0, |(_, status)| status.parse().unwrap());
        for session in body.split("$ grade ").skip(1) {
            let (line, shown) = session.split_once('\n').unwrap();
            let located = |word: &str| match ["exercises/", "examples/", "tests/"]
                .iter()
                .any(|own| word.starts_with(own))
            {
                true => project(word),
                false => word.into(),
            };
            let output =
                Run::of(command().current_dir(folder).args(arguments(line).into_iter().map(located)));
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

fn read(page: &Path) -> String {
    fs::read_to_string(page).unwrap().replace("\r\n", "\n")
}

#[rstest]
fn commands_print_what_a_page_shows(
    #[files("README.md")]
    #[files("docs/*.md")]
    #[exclude("instructors")]
    page: PathBuf,
) {
    let (page, folder) = (read(&page), tempfile::tempdir().unwrap());
    assert_eq!(run_page(&page, folder.path()), page.matches("\n$ ").count());
}

#[rstest]
fn every_link_leads_somewhere(
    #[files("README.md")]
    #[files("docs/*.md")]
    page: PathBuf,
) {
    let text = read(&page);
    let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    for link in links.filter(|link| !link.starts_with("http")) {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { page.clone() } else { page.with_file_name("").join(file) };
        assert!(target.exists(), "{link}");
        let slug = |line: &str| {
            line.trim_start_matches(['#', ' '])
                .to_lowercase()
                .replace(' ', "-")
                .replace(|c: char| c != '-' && !c.is_alphanumeric(), "")
        };
        assert!(
            anchor.is_empty()
                || read(&target).lines().any(|line| line.starts_with('#') && slug(line) == anchor),
            "{link}"
        );
    }
}

#[test]
fn the_instructors_page_goes_from_a_grammar_to_a_graded_class() {
    let page = read(&project("docs/instructors.md"));
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_page(&page, folder.path()), page.matches("\n$ ").count());

    let graded = scores(&folder.path().join("graded"));
    assert!(graded[0].1 > 0.0 && graded[0].1 < 0.1 && graded[1] == ("s2".to_owned(), 1.0), "{graded:?}");
    let graded = scores(&folder.path().join("graded-variants"));
    assert!(graded[0] == ("s1".to_owned(), 1.0) && graded[1].1 < 0.5 && graded[2].1 < 0.1, "{graded:?}");
}
