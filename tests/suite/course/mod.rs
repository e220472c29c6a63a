//! `grade batch` and the grading platforms, end to end. Every download is synthetic.

mod downloads;
mod faults;
mod gradebooks;
mod late;
mod overrides;
mod plain;
mod platforms;
mod review;
mod runs;
mod sheets;
mod summary;

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::PathBuf;

use serde_json::{Value, json};
use zip::write::SimpleFileOptions;

use crate::support::{Run, command};

/// The closure has 4 items and the table 20 cells. With no prices, an item costs 1 point and a cell 0.3.
const EXERCISE: &str = r#"
title: Pairs
method: lr0
marking: {prices: false}
grammar: |
  S -> B B
  B -> a B | b
questions:
  - {id: start, kind: closure, items: ["S' -> . S"], points: 4}
  - {id: table, kind: table, points: 6}
"#;

const PHOTO: &[u8] = b"\xff\xd8\xff\xe0\0\x10JFIF\0";

fn answers() -> Value {
    json!({
        "start": ["S' -> . S", "S -> . B B", "B -> . a B", "B -> . b"],
        "table": {
            "0": {"a": "s3", "b": "s4", "S": "1", "B": "2"},
            "1": {"$": "acc"},
            "2": {"a": "s3", "b": "s4", "B": "5"},
            "3": {"a": "s3", "b": "s4", "B": "6"},
            "4": {"a": "r3", "b": "r3", "$": "r3"},
            "5": {"a": "r1", "b": "r1", "$": "r1"},
            "6": {"a": "r2", "b": "r2", "$": "r2"},
        },
    })
}

/// A submission worth `score`, from 7 to 10, that claims to be `student`'s.
fn signed(student: Option<&str>, score: usize) -> Vec<u8> {
    let mut answers = answers();
    answers["start"].as_array_mut().unwrap().truncate(score - 6);
    json!({"student": student, "answers": answers}).to_string().into()
}

fn worth(score: usize) -> Vec<u8> {
    signed(None, score)
}

/// A file that holds only the right answer to one question.
fn only(question: &str) -> Vec<u8> {
    answers()[question].to_string().into()
}

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// `bytes` with `new` wherever the equally long `old` stands.
fn patched(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

/// A TA's folder, with the exercise in `pairs.yaml`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("pairs.yaml", EXERCISE);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = command();
        command.current_dir(self.0.path()).env("COLUMNS", "1000").args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// What a successful batch into `out` prints.
    fn batch(&self, arguments: &str) -> String {
        let run = self.run(&format!("batch pairs.yaml --out out {arguments}"));
        assert_eq!((run.status, run.err.as_str()), (0, ""));
        run.out
    }

    /// What a batch that cannot be done says.
    fn refusal(&self, arguments: &str) -> String {
        let run = self.run(&format!("batch pairs.yaml --out out {arguments}"));
        assert_eq!((run.status, run.out.as_str()), (2, ""));
        run.err
    }

    fn grades(&self, columns: &str) -> Vec<String> {
        self.columns("out/grades.csv", columns)
    }

    fn imported(&self, columns: &str) -> Vec<String> {
        self.columns("out/gradebook-import.csv", columns)
    }

    /// The named columns of each row of a CSV file, joined by `|`.
    fn columns(&self, file: &str, columns: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(file)).unwrap();
        let rows = reader.deserialize::<BTreeMap<String, String>>().map(Result::unwrap);
        rows.map(|row| columns.split(' ').map(|column| &*row[column]).collect::<Vec<_>>().join("|")).collect()
    }

    /// The reason for each review, after its student.
    fn reasons(&self) -> String {
        self.grades("student reason").join("\n")
    }

    fn results(&self) -> Vec<Value> {
        self.read("out/results.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Every file in and below a folder, by its path from there.
    fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                let inner = self.files(&format!("{folder}/{name}"));
                files.extend(inner.into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
            } else {
                files.insert(name, fs::read(entry.path()).unwrap());
            }
        }
        files
    }

    fn names(&self, folder: &str) -> Vec<String> {
        self.files(folder).into_keys().collect()
    }

    fn unzipped(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let mut zip = zip::ZipArchive::new(fs::File::open(self.path(name)).unwrap()).unwrap();
        let count = zip.len();
        let entry = |index| {
            let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
            entry.read_to_end(&mut bytes).unwrap();
            (entry.name().unwrap().into_owned(), bytes)
        };
        (0..count).map(entry).collect()
    }
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}
