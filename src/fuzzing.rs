//! Entry points for the targets in `fuzz/`. They exist only under `cargo fuzz`.

use crate::document::{self, Limits, Source, Submission, xlsx};

const IDS: [&str; 4] = ["table", "goto", "trace", "1"];

/// Small limits keep each run short and bring every refusal within the fuzzer's reach.
fn limits() -> Limits {
    Limits { file_bytes: 1 << 16, nodes: 5_000, unpacked_bytes: 1 << 18, ..Limits::default() }
}

fn read(name: &str, bytes: &[u8], ids: &[&str]) {
    let source = Source { name: name.to_owned(), bytes: bytes.to_vec() };
    if let Err(error) = Submission::read(&[source], ids, &limits()) {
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
