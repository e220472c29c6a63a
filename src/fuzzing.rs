//! Entry points for the targets in `fuzz/`. They exist only under `cargo fuzz`.

use std::sync::LazyLock;

use crate::Exercise;
use crate::document::{self, Limits, Source, xlsx};
use crate::reading::Submission;

const IDS: [&str; 4] = ["table", "goto", "trace", "1"];

/// Small limits keep each run short and bring every refusal within the fuzzer's reach.
fn limits() -> Limits {
    Limits { file_bytes: 1 << 16, nodes: 5_000, unpacked_bytes: 1 << 18, ..Limits::default() }
}

fn read(name: &str, bytes: &[u8], ids: &[&str]) {
    let source = Source { name: name.to_owned(), bytes: bytes.to_vec() };
    if let Err(error) =
        Submission::read(&[source], ids, &limits(), &|_, _| crate::document::Reading::Doubtful)
    {
        assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'));
    }
}

/// Reads `bytes` as each kind of text file.
pub fn documents(bytes: &[u8]) {
    for name in ["a.md", "a.tex", "a.csv", "a.yaml"] {
        read(name, bytes, &IDS);
    }
    read("a.json", bytes, &IDS[..1]);
    if let Err(fault) = document::read_toml(&String::from_utf8_lossy(bytes), &limits()) {
        fault.render("error");
    }
}

/// Grades `bytes` as the answer to each kind of question, in a grammar whose symbols clash with notation.
pub fn answers(bytes: &[u8]) {
    const KINDS: [&str; 12] = [
        "augmented",
        "closure, items: ['S -> . a']",
        "follow",
        "automaton",
        "table",
        "trace, input: a",
        "nfa",
        "contexts",
        "handle, form: a",
        "derivation, input: a",
        "conflicts",
        "class",
    ];
    static EXERCISES: LazyLock<Vec<Exercise>> = LazyLock::new(|| {
        let grammar = "S -> B B | S + E | ( S ',' ) | a\n  B -> a B | b\n  E -> id * E | '|' s | ε";
        let yaml =
            |kind| format!("method: lr0\ngrammar: |\n  {grammar}\nquestions: [{{id: q, kind: {kind}}}]");
        KINDS
            .iter()
            .map(|kind| Exercise::from_yaml("fuzz", &yaml(kind)).expect("the exercise is valid"))
            .collect()
    });
    let files = [Source { name: "a.txt".to_owned(), bytes: bytes.to_vec() }];
    let Ok(submission) =
        Submission::read(&files, &["q"], &limits(), &|_, _| crate::document::Reading::Doubtful)
    else {
        return;
    };
    for exercise in EXERCISES.iter() {
        let report = exercise.grade_submission(submission.clone(), exercise.grading(None));
        assert!((0.0..=report.max_score()).contains(&report.score()));
        assert!(!report.to_text(80).contains(|c: char| c.is_control() && c != '\n'));
    }
}

/// Reads `bytes` as a zip, and as the XML of a sheet or a text inside one.
pub fn packages(bytes: &[u8]) {
    let parts = xlsx::package_parts(&["table"]);
    let workbook = parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes()));
    let package = if bytes.starts_with(b"PK") {
        Ok(bytes.to_vec())
    } else if bytes.starts_with(b"<worksheet") {
        xlsx::zipped(workbook.chain([("xl/worksheets/sheet1.xml", bytes)]))
    } else {
        xlsx::zipped([("word/document.xml", bytes)])
    };
    read("a.zip", &package.expect("a zip in memory can be written"), &IDS);
}
