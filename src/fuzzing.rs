//! Entry points for the targets in `fuzz/`. They exist only under `cargo fuzz`.

use std::sync::LazyLock;

use crate::Exercise;
use crate::document::{self, Limits, Source, xlsx};

/// Small limits keep each run short and bring every refusal within the fuzzer's reach.
fn limits() -> Limits {
    Limits { file_bytes: 1 << 16, nodes: 5_000, unpacked_bytes: 1 << 18, ..Limits::default() }
}

fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
}

fn open(name: &str, bytes: &[u8]) {
    if let Err(fault) = document::open(&Source { name: name.to_owned(), bytes: bytes.to_vec() }, &limits()) {
        assert_printable(&fault.render("error"));
    }
}

/// Reads `bytes` as each kind of text file.
pub fn documents(bytes: &[u8]) {
    for name in ["a.md", "a.tex", "a.csv", "a.yaml", "a.json"] {
        open(name, bytes);
    }
    if let Err(fault) = document::read_toml(&String::from_utf8_lossy(bytes), &limits()) {
        assert_printable(&fault.render("error"));
    }
}

/// Grades `bytes` as the answer to each kind of question, in a grammar whose symbols clash with notation.
pub fn answers(bytes: &[u8]) {
    const KINDS: [&str; 20] = [
        "augmented",
        "closure, items: ['S -> . a']",
        "follow",
        "nullable",
        "automaton",
        "table",
        "table, method: ll1",
        "trace, input: a",
        "nfa",
        "contexts",
        "handle, form: a",
        "derivation, input: a",
        "tree, input: a",
        "ambiguity",
        "membership, inputs: [a, b]",
        "grammar",
        "conflicts",
        "conflicts, method: ll1",
        "class",
        "manual, prompt: Why?",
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
    // The length picks the question, so that a run is short.
    if let Ok(report) = EXERCISES[bytes.len() % KINDS.len()].grade("a.txt", bytes) {
        assert!((0.0..=report.max_score()).contains(&report.score()));
        assert_printable(&report.to_text(80));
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
    } else if bytes.starts_with(b"<office:") {
        xlsx::zipped([("mimetype", &[][..]), ("content.xml", bytes)])
    } else {
        xlsx::zipped([("word/document.xml", bytes)])
    };
    open("a.zip", &package.expect("a zip in memory can be written"));
}

/// Lays out `bytes` as the glyphs and paths of a PDF's pages.
pub fn pdf_layout(bytes: &[u8]) {
    document::lay_out_any(bytes);
}
