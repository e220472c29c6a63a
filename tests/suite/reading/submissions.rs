//! Files as people hand them in: what is read, what is refused, and what the student is told.

use std::fs;

use grade::Exercise;
use rstest::rstest;
use serde_json::Value;

use super::{files_in, other_than, question, report};
use crate::formats::containers::{open_document, workbook, zip};
use crate::support::{grade, project};

const TABLE: &str = "\
| State | a | b | $ | S | B |
|---|---|---|---|---|---|
| 0 | s3 | s4 | | 1 | 2 |
| 1 | | | acc | | |
| 2 | s3 | s4 | | | 5 |
| 3 | s3 | s4 | | | 6 |
| 4 | r3 | r3 | r3 | | |
| 5 | r1 | r1 | r1 | | |
| 6 | r2 | r2 | r2 | | |
";

const CLOSURE: &str = "S' -> .S\nS -> .BB\nB -> .aB\nB -> .b\n";

const PHOTO: &[u8] = b"\xff\xd8\xff\xe0\0\x10JFIF";

fn bab() -> Exercise {
    Exercise::load(project("tests/homework/bab/exercise.yaml")).unwrap()
}

#[test]
fn markdown_keys_earn_full_marks_and_blank_templates_none() {
    let folder = tempfile::tempdir().unwrap();
    for path in files_in(project("exercises"))
        .filter(|path| path.extension().is_some_and(|extension| extension == "yaml"))
    {
        let exercise = Exercise::load(&path).unwrap();
        for (command, file, status) in [
            ("solve", "key.md", "correct"),
            ("template", "blank.md", "missing"),
            ("template", "blank.xlsx", "missing"),
        ] {
            let output = folder.path().join(file);
            assert_eq!(
                grade([command.as_ref(), path.as_os_str(), "-o".as_ref(), output.as_os_str()]).status,
                0
            );
            let bytes = fs::read(&output).unwrap();
            assert!(!String::from_utf8_lossy(&bytes).contains("```json"), "{}", path.display());
            let report = report(&exercise, file, bytes);
            assert_eq!(other_than(&report, status), [] as [Value; 0], "{file} of {}", path.display());
            assert_eq!(report["needs_review"], false, "{file} of {}", path.display());
        }
    }
}

#[test]
fn a_markdown_key_earns_full_marks_whatever_the_symbols() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("odd.yaml");
    let kinds = ["augmented", "items", "first", "follow", "automaton", "table", "nfa", "conflicts"];
    let questions: String = kinds.map(|kind| format!("  - {{id: {kind}, kind: {kind}}}\n")).concat();
    let grammar = "S -> State '|' 0 | s1 '.' goto\n  State -> acc '->' | <b> * </b> | \\to | ',' 1 | ε";
    fs::write(&path, format!("method: lalr1\ngrammar: |\n  {grammar}\nquestions:\n{questions}")).unwrap();
    let key = grade(["solve", path.to_str().unwrap(), "--format", "md"]).out;
    let report = report(&Exercise::load(&path).unwrap(), "key.md", key);
    assert_eq!(other_than(&report, "correct"), [] as [Value; 0]);
}

#[test]
fn a_filled_in_template_names_the_student_and_is_marked() {
    let template = grade(["template", "tests/homework/bab/exercise.yaml", "--format", "md"]).out;
    let rows = TABLE.splitn(3, '\n').nth(2).unwrap();
    let filled = template
        .replace("Student:", "Student: s42")
        .replace("|       |     |     |     |     |     |\n", rows);
    let report = report(&bab(), "answers.md", filled);
    assert_eq!((&report["student"], &report["needs_review"]), (&"s42".into(), &false.into()));
    assert_eq!(other_than(&report, "missing"), [question(&report, "table").clone()]);
    assert_eq!(question(&report, "table")["status"], "correct");
}

#[rstest]
#[case::two_tables(format!("{TABLE}\nOr perhaps:\n\n{}", TABLE.replace("r1", "r2")), "answers.md:14: there is more than one table that could be the answer: here, and at answers.md:2")]
#[case::picture("![my table](table.png)".to_owned(), "this is a picture")]
#[case::prose("I ran out of time.".to_owned(), "no table was found")]
#[case::beside_the_blank("| State | a | b |\n|-|-|-|\n\nsee paper".to_owned(), "no table was found")]
#[case::odd_cell(TABLE.replace("| r1 | r1 | r1", "| r1 | r1? | r1"), "`r1?` is not an action")]
#[case::extra_cell(TABLE.replace("| 5 |\n", "| | 5 |\n"), "`5` does not stand under one symbol")]
#[case::between_columns("   a      b      $    S  B\n0  s3     s4          1  2\n1             acc\n2     s3".to_owned(), "`s3` does not stand under one symbol")]
#[case::not_aligned("state a b $ S B\n0 s3 s4 1 2\n1 acc\n4 r3 r3 r3 - -".to_owned(), "does not line up")]
fn what_cannot_be_read_is_named_and_the_rest_is_marked(#[case] table: String, #[case] message: &str) {
    let report = report(&bab(), "answers.md", format!("## table\n{table}\n## closure\n{CLOSURE}"));
    assert!(question(&report, "table").to_string().contains(message), "{report}");
    assert_eq!(report["needs_review"], true);
    assert_eq!(question(&report, "closure")["status"], "correct");
}

#[rstest]
#[case("goto(I0, c) = I1", "is not a transition")]
#[case("I0 --> I1", "is not a transition")]
#[case("I0: S' -> .S, B -> .b", "listed twice")]
#[case("B > . b", "is not an item")]
#[case("```mermaid\ngraph LR\n I0 ~~ I1\n```", "Mermaid")]
fn no_line_of_an_automaton_is_lost_in_silence(#[case] line: &str, #[case] message: &str) {
    let report = report(&bab(), "automaton.md", format!("I0: S' -> .S, S -> .BB\nI1: S' -> S.\n{line}\n"));
    assert!(question(&report, "automaton").to_string().contains(message), "{report}");
    assert_eq!(report["needs_review"], true);
}

#[rstest]
#[case("closure", format!("{CLOSURE}also S -> B.B"))]
#[case("closure", format!("{CLOSURE}S -> BB"))]
#[case("table", format!("{TABLE}| | | r1 |"))]
#[case("table", format!("{TABLE}\n{}", TABLE.replace("r1", "r2")))]
fn passing_over_prose_hides_no_mistake(#[case] id: &str, #[case] text: String) {
    let report = report(&bab(), &format!("{id}.md"), text);
    assert!(question(&report, id)["score"].as_f64().unwrap() < 1.0, "{report}");
}

#[test]
fn a_zip_is_read_file_by_file() {
    let entries: [(&str, &[u8]); 5] = [
        ("hw/Table.txt", TABLE.as_bytes()),
        ("hw/table.pdf", b"%PDF-1.7"),
        ("hw/trace.jpg", PHOTO),
        ("hw/closure.tex", CLOSURE.as_bytes()),
        ("__MACOSX/hw/._closure.tex", b"\0\x05"),
    ];
    let report = report(&bab(), "s1.zip", zip(entries.map(|(name, bytes)| (name.to_owned(), bytes))));
    let statuses =
        ["table", "closure", "trace", "goto"].map(|id| question(&report, id)["status"].as_str().unwrap());
    assert_eq!(statuses, ["correct", "correct", "unreadable", "missing"]);
    assert!(question(&report, "trace").to_string().contains("hw/trace.jpg"));
}

#[rstest]
#[case("a.md", format!("## closure\n{CLOSURE}## tabel\n| State | x | y |\n|-|-|-|\n| 0 | s1 | r2 |"), "went to no question")]
#[case("a.json", r#"{"answers": {"closure": ["S' -> .S"], "closure": ["B -> .b"]}}"#.to_owned(), "two answers")]
fn an_answer_with_no_one_place_calls_for_review(
    #[case] file: &str,
    #[case] text: String,
    #[case] message: &str,
) {
    let report = report(&bab(), file, text);
    assert!(report.to_string().contains(message), "{report}");
    assert_eq!(report["needs_review"], true);
}

#[rstest]
#[case::empty("a.md", b" \n".to_vec(), "the file is empty")]
#[case::no_answers("a.md", "I will hand this in on paper.".into(), "no answer to any question")]
#[case::file_bytes("a.md", vec![b'a'; (4 << 20) + 1], "`file_bytes`")]
#[case::json_nesting("a.json", "[".repeat(100_000).into(), "`nesting`")]
#[case::yaml_nesting("a.yaml", format!("answers: {}", "[".repeat(100_000)).into(), "`nesting`")]
#[case::yaml_blocks("a.yaml", "- ".repeat(1_000).into(), "`nesting`")]
#[case::yaml_keys("a.yaml", format!("answers:\n {}", "? ".repeat(600_000)).into(), "`nesting`")]
#[case::aliases("a.yaml", format!("a: &a [{}]\nanswers: [{}]", "x,".repeat(10_000), "*a,".repeat(10_000)).into(), "`nodes`")]
#[case::macros("a.tex", format!("\\def\\a{{{}}}\\a", "\\a".repeat(200)).into(), "`file_bytes`")]
#[case::entries("a.zip", zip((0..1_001).map(|number| (number.to_string(), ""))), "`entries`")]
#[case::unpacked("a.zip", zip((0..9).map(|number| (format!("{number}.txt"), vec![b' '; 4 << 20]))), "`unpacked_bytes`")]
#[case::far_row("a.xlsx", workbook(&[("table", r#"<row r="1000000"><c r="A1000000"><v>1</v></c></row>"#.to_owned())]), "`sheet_rows`")]
#[case::colspan("a.html", "<html><table><tr><td colspan=1000000000>a".into(), "`sheet_columns`")]
#[case::repeats(
    "a.ods",
    open_document(r#"<table:table><table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="400"><text:p>a</text:p></table:table-cell></table:table-row></table:table>"#),
    "`nodes`"
)]
fn a_file_that_cannot_be_opened_is_refused_with_the_reason(
    #[case] file: &str,
    #[case] bytes: Vec<u8>,
    #[case] reason: &str,
) {
    let error = bab().grade(file, bytes).expect_err("the file is refused").to_string();
    assert!(error.contains(reason) && error.contains(file), "{error}");
}

#[rstest]
#[case("[limits]\nanswer_states = 6", "table.md", TABLE, "`answer_states` of 6")]
#[case("[limits]\ntrace_steps = 8", "trace.txt", &"0  bab$  shift\n".repeat(9), "`trace_steps` of 8")]
#[case("[words]\nshift = [\"schuif\"]", "table.md", &TABLE.replace(" s3", " Schuif 3"), r#""status": "correct""#)]
fn the_course_sets_limits_and_words(
    #[case] config: &str,
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let folder = tempfile::tempdir().unwrap();
    let [config, file] = [("grader.toml", config), (file, text)].map(|(name, contents)| {
        fs::write(folder.path().join(name), contents).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    });
    let run = grade(["tests/homework/bab/exercise.yaml", &file, "--config", &config, "--format", "json"]);
    assert!(run.out.contains(expected), "{}{}", run.out, run.err);
}

#[test]
fn echo_shows_what_was_read_and_nothing_of_the_key() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answers.md");
    let table = "| | a | b |\n|-|-|-|\n| I_0 | shift to s4 | \u{1b}[2Jx |\n| I_4 | red. 2 | |";
    fs::write(&path, format!("## closure\n$S' \\to \\cdot S$\n## table\n{table}")).unwrap();
    let run = grade(["tests/homework/bab/exercise.yaml", path.to_str().unwrap(), "--echo"]);
    assert_eq!(run.status, 1);
    for shown in [
        "```\nS' -> . S\n```",
        "| r2 ",
        "shift I_4",
        "answers.md:6: row I_0, column `b`",
        "## trace\n\nNot answered.",
    ] {
        assert!(run.out.contains(shown), "{shown} in {}", run.out);
    }
    assert!(!run.out.contains("B B") && !run.out.contains('\u{1b}'));
    let clean = grade(["tests/homework/bab/exercise.yaml", "tests/homework/bab/all.github.md", "--echo"]);
    assert_eq!(clean.status, 0);
}

#[test]
fn a_bare_answer_on_standard_input_will_do_for_one_question() {
    let folder = tempfile::tempdir().unwrap();
    let (exercise, answer) = (folder.path().join("one.yaml"), folder.path().join("input"));
    fs::write(
        &exercise,
        "method: lr0\ngrammar: |\n  S -> B B\n  B -> a B | b\nquestions: [{id: q, kind: table}]",
    )
    .unwrap();
    fs::write(&answer, format!("# My homework\n\nB -> a B | b\n\n{TABLE}\nSo it is LR(0).")).unwrap();
    let status = crate::support::command()
        .arg(exercise)
        .arg("-")
        .stdin(fs::File::open(answer).unwrap())
        .output()
        .unwrap()
        .status;
    assert_eq!(status.code(), Some(0));
}

#[test]
fn no_command_writes_over_a_students_answers() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answers.md");
    let (exercise, file) = ("tests/homework/bab/exercise.yaml", path.to_str().unwrap());
    let template = || grade(["template", exercise, "-o", file]).status;
    assert_eq!([template(), template()], [0, 0]);
    let answers = format!("## table\n{TABLE}");
    fs::write(&path, &answers).unwrap();
    assert_eq!([template(), grade([exercise, file, "-o", file]).status], [2, 2]);
    assert_eq!(fs::read_to_string(&path).unwrap(), answers);
}

#[test]
fn a_page_holds_no_control_characters() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answers.json");
    fs::write(&path, r#"{"student": "a\u001b[2J", "answers": {"table": {"\u0007": {"a": "\u009b"}}}}"#)
        .unwrap();
    let page = grade(["tests/homework/bab/exercise.yaml", path.to_str().unwrap(), "--format", "html"]).out;
    assert!(page.contains("[2J") && !page.contains(|c: char| c.is_control() && c != '\n'));
}
