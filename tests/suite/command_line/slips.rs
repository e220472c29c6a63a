//! A slip of the hand is answered with what was likely meant, and nothing is written.

use rstest::rstest;

use super::Course;

const EXERCISE: &str =
    "method: lr0\ngrammar: S -> a\nquestions: [{id: first, kind: first}, {id: table, kind: table}]\n";
const ANSWER: &str = r#"{"answers": {"first": {"S": "a"}}}"#;

fn course() -> Course {
    Course::with(&[
        ("hw3.yaml", EXERCISE),
        ("rules.txt", "S -> a S | b\n"),
        ("work.md", "## first\nFIRST(S) = {a}\n"),
        ("class/ada.json", ANSWER),
        ("class/bo.json", ANSWER),
        ("class/cy.json", ANSWER),
    ])
}

#[rstest]
#[case("tempalte hw3.yaml", "`grade template hw3.yaml`")]
#[case("tempalte hw3.yaml --format md", "`grade template hw3.yaml --format md`")]
#[case("analyse rules.txt", "`grade analyze rules.txt`")]
#[case("gen --class lr0 --seed 1", "`grade generate --class lr0 --seed 1`")]
#[case("bacth hw3.yaml class --out out", "`grade batch hw3.yaml class --out out`")]
#[case("key hw3.yaml", "`grade solve hw3.yaml`")]
#[case("grade hw3.yaml work.md", "`grade hw3.yaml work.md`")]
#[case("hw3.yaml solve", "`grade solve hw3.yaml`")]
#[case("work.md hw3.yaml", "`grade hw3.yaml work.md`")]
#[case("class/ada.json hw3.yaml", "`grade hw3.yaml class/ada.json`")]
#[case("hw3 work.md", "did you mean hw3.yaml?")]
#[case("solve hw3.yml", "did you mean hw3.yaml?")]
#[case("solve rules.txt", "`grade new rules.txt")]
#[case("hw3.yaml class", "`grade batch hw3.yaml class --out graded`")]
#[case("hw3.yaml class/ada.json class/bo.json", "`grade batch hw3.yaml class/ada.json ... --out graded`")]
#[case("hw3.yaml class --out out", "`grade batch hw3.yaml class --out graded`")]
#[case("handout hw3.yaml -o out.png", "html")]
#[case("hw3.yaml work.md -o out.pdf", "a browser can print the HTML to PDF")]
#[case("new rules.txt -o out.docx", "end the file's name in .yaml")]
#[case("analyze rules.txt -o rules.txt", "would replace this file")]
fn names_the_likely_intent(#[case] line: &str, #[case] intent: &str) {
    let course = course();
    let run = course.run(line);
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains(intent), "{}", run.err);
    assert_eq!(course.0.path().read_dir().unwrap().count(), 4);
}

#[test]
fn a_file_is_a_file_whatever_its_name() {
    let course = Course::with(&[("tempalte", EXERCISE), ("solve", ANSWER)]);
    assert_eq!(course.run("tempalte solve --format json").json()["score"], 1.0);
}

#[test]
fn an_extension_that_promises_nothing_is_left_alone() {
    let course = course();
    assert_eq!(course.must("analyze rules.txt -o rules.out").err, "");
    assert!(course.must("analyze rules.txt -o rules.html").err.contains("so it holds text"));
}
