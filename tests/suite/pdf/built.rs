//! Small PDFs that are written out object by object.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::support::{Run, grade};

pub const FONT: &str = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>";

const SHEET: &str = "grammar: |\n  S -> a S | b\nmethod: slr1\nquestions:\n  - {id: first, kind: first}\n  - {id: table, kind: table}\n";

pub fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

pub fn deflated(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// A file of these objects, numbered from 1. The first is the catalogue.
pub fn file(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let mut bytes = b"%PDF-1.7\n".to_vec();
    let mut index = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let size = objects.len() + 1;
    index +=
        &format!("trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n", bytes.len());
    [bytes, index.into_bytes()].concat()
}

/// The objects of a file with one page. Its content is object 4, and `more` are numbered from 5.
pub fn page(resources: &str, content: Vec<u8>, more: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let page =
        format!("<< /Type /Page /MediaBox [0 0 600 800] /Resources << {resources} >> /Contents 4 0 R >>");
    let start = ["<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Kids [3 0 R] /Count 1 >>", &page];
    start.map(Vec::from).into_iter().chain([content]).chain(more).collect()
}

/// Grades a PDF against a sheet that asks for FIRST and a table. `limits` go into `grader.toml`.
pub fn graded(pdf: &[u8], limits: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let [sheet, answers, config] =
        ["sheet.yaml", "answers.pdf", "grader.toml"].map(|name| folder.path().join(name));
    std::fs::write(&sheet, SHEET).unwrap();
    std::fs::write(&answers, pdf).unwrap();
    std::fs::write(config, format!("[limits]\n{limits}")).unwrap();
    grade([sheet.as_os_str(), answers.as_os_str(), "--format".as_ref(), "json".as_ref()])
}
