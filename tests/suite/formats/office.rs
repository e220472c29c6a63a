//! Office files are marked as they show. Each file in `tests/faults/office` holds right answers, and is named
//! after what hides them from a reader that only collects the text.

use std::io::{Cursor, Write};

use rstest::rstest;
use serde_json::Value;

use crate::support::{grade, project};

fn report(exercise: &str, file: &str) -> Value {
    grade([&format!("tests/faults/office/{exercise}.yaml"), file, "--format", "json"]).json()
}

#[rstest]
#[case("whole-notebook.ipynb", "ex-table-trace")]
#[case("whole-typeset.pdf", "ex-table")]
#[case("word-localised-heading.docx", "ex-as")]
#[case("word-embedded-sheet.docx", "ex-as")]
#[case("word-split-table.docx", "ex-as")]
#[case("word-tracked-move.docx", "ex-as")]
#[case("word-strike-undone.docx", "ex-as")]
#[case("word-numbered-rules.docx", "ex-as")]
#[case("word-numbered-states.docx", "ex-as")]
#[case("xlsx-hidden-row.xlsx", "ex-as")]
#[case("xlsx-leading-zeros.xlsx", "ex-as")]
#[case("word-online.docx", "ex-as")]
#[case("word-symex-arrow.docx", "ex-as")]
#[case("word-nobreak-hyphen.docx", "ex-as")]
#[case("word-cr.docx", "ex-as")]
#[case("word-symbol-font.docx", "ex-as")]
#[case("word-wingdings-arrow.docx", "ex-as")]
#[case("word-u1f86a-arrow.docx", "ex-as")]
#[case("odt-wingdings-arrow.odt", "ex-as")]
fn right_answers_earn_full_marks(#[case] file: &str, #[case] exercise: &str) {
    let report = report(exercise, &format!("tests/faults/office/{file}"));
    assert_eq!(
        (&report["score"], &report["needs_review"]),
        (&report["max_score"], &false.into()),
        "{report}"
    );
}

/// The ids of the questions that go to review. All the others must be right.
fn to_review(report: &Value) -> Vec<&str> {
    let questions = report["questions"].as_array().unwrap().iter();
    let (right, open): (Vec<_>, Vec<_>) = questions.partition(|question| question["status"] == "correct");
    let problem =
        |question: &Value| question["problems"][0]["message"].as_str().unwrap_or_default().to_owned();
    assert!(right.iter().all(|question| problem(question).is_empty()), "{report}");
    assert!(open.iter().all(|question| problem(question).contains("which cannot be read")), "{report}");
    open.iter().map(|question| question["id"].as_str().unwrap()).collect()
}

#[test]
fn a_table_that_is_a_picture_goes_to_review() {
    assert_eq!(to_review(&report("ex-as", "tests/faults/office/xlsx-picture.xlsx")), ["table"]);
}

#[rstest]
#[case("zip")]
#[case("docx")]
fn answers_are_marked_beside_a_large_photo(#[case] kind: &str) {
    let photo = [&b"\xff\xd8\xff\xe0"[..], &vec![0; 5 << 20]].concat();
    let paragraphs = ["first", "FIRST(S) = {a, b}", "table"];
    let body = paragraphs.map(|text| format!("<p><r><t>{text}</t></r></p>")).concat();
    let document = format!(
        r#"<document><body>{body}<p><r><drawing><blip embed="1"/></drawing></r></p></body></document>"#
    );
    let link = r#"<Relationships><Relationship Id="1" Type="image" Target="photo.jpg"/></Relationships>"#;
    let entries = match kind {
        "zip" => vec![("typed.txt", paragraphs[..2].join("\n").into_bytes()), ("IMG_1.jpg", photo)],
        _ => vec![
            ("word/document.xml", document.into()),
            ("word/_rels/document.xml.rels", link.into()),
            ("word/photo.jpg", photo),
        ],
    };
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(format!("answers.{kind}"));
    std::fs::write(&file, stored(entries)).unwrap();
    assert_eq!(to_review(&report("ex-first-table", file.to_str().unwrap())), ["table"]);
}

/// A zip that is as large as its entries, as one of photos is.
fn stored(entries: Vec<(&str, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        let options =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        zip.start_file(name, options).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_photo_alone_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let photo = folder.path().join("IMG_1.jpg");
    std::fs::write(&photo, b"\xff\xd8\xff\xe0").unwrap();
    let run = grade([project("tests/faults/office/ex-table.yaml"), photo]);
    assert_eq!(run.status, 2);
    assert!(run.err.contains("IMG_1.jpg: this is a photo, which cannot be read"), "{}", run.err);
}
