//! `--overrides`, and what a re-run says has changed.

use rstest::rstest;

use super::*;

fn class() -> Desk {
    let desk = Desk::new();
    desk.write("class/a.json", worth(8));
    desk.write("class/b.jpg", PHOTO);
    desk.write("class/c.jpg", PHOTO);
    desk.write("class/d/start.json", only("start"));
    desk.write("class/d/table.jpg", PHOTO);
    desk.write("class/e.json", worth(9));
    desk
}

#[test]
fn decisions_reach_every_output_and_settle_reviews() {
    let desk = class();
    desk.batch("class");
    let decisions = "student,question,score,comment,note
a,*,5,\"Two days late, so <half>.\",secret
a,Start,3.5,,
b,start,4,,
c,,7.25,Marked from the photo.,
d,table,,The photo is blank.,
e,table,,,not decided yet
ee,table,1,,
";
    desk.write("decided.csv", decisions);
    let printed = desk.batch("class --overrides decided.csv --feedback score");
    assert_eq!(
        desk.grades("student score start table needs_review overridden"),
        [
            "a|5|3.5|6|false|true",
            "b|4|4|0|true|true",
            "c|7.25|0|0|false|true",
            "d|4|4|0|false|true",
            "e|9|3|6|false|false"
        ]
    );
    let changes = "changed since the last run (3)\n  a: 8 -> 5\n  b: 0 -> 4\n  c: 0 -> 7.25\n";
    assert_holds(&printed, &[changes, "decided.csv:8: no submission has the id `ee`; the nearest is `e`"]);
    let page = desk.read("out/reports/a.html");
    assert_holds(&page, &["from 9.5 to 5. Two days late, so &lt;half&gt;.", "from 2 to 3.5."]);
    assert!(!page.contains("secret"));
    assert_holds(&desk.read("out/reports/d.html"), &["kept the score of 0. The photo is blank."]);
    assert_eq!(desk.results()[0]["questions"][0]["override"], json!({"computed_score": 2}));

    desk.write("class/f.json", worth(7));
    fs::remove_file(desk.path("class/e.json")).unwrap();
    let printed = desk.batch("class --overrides decided.csv");
    assert_holds(
        &printed,
        &["No score changed", "New since the last run (1)\n  f: 7", "Gone since the last run (1)\n  e: 9"],
    );
}

#[rstest]
#[case::excel_in_europe(encoding_rs::WINDOWS_1252.encode("Student;Question;Score;Comment;;\r\na;start;2,5;Très bien, déjà;;\r\n;;;;;\r\n").0.into())]
#[case::unicode_text("\u{feff}comment\tscore\tquestion\tstudent\r\nTrès bien, déjà\t2.5\tstart\ta".encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::declared("\u{feff}sep=;\nstudent;question;score;comment\n a ; start ; 2.50 ;Très bien, déjà".into())]
#[case::old_mac("student,question,score,comment\ra,start,\"2,5\",\"Très bien, déjà\"\r".into())]
fn the_file_is_read_however_a_spreadsheet_saved_it(#[case] bytes: Vec<u8>) {
    let desk = class();
    desk.write("decided.csv", bytes);
    desk.batch("class --overrides decided.csv --no-reports");
    let first = &desk.results()[0];
    assert_eq!(
        (&first["score"], &first["questions"][0]["override"]["comment"]),
        (&json!(8.5), &json!("Très bien, déjà"))
    );
}

#[rstest]
#[case("a,tabel,1,", ":2: the exercise has no question `tabel`")]
#[case("a,start,4.5,", "from 0 to 4 ")]
#[case("a,*,-1,", "cannot be `-1`")]
#[case("a,*,+1,", "cannot be `+1`")]
#[case("a,*,NaN,", "cannot be `NaN`")]
#[case(",start,1,", "names no student")]
#[case("a,start,2,5,good", "a cell under no heading")]
#[case("a,start,2,5", "decimal comma")]
#[case("a,start,1,\n\na,START,2,", ":4: line 2 already decides this")]
#[case("a,start,1,\"good\nb,start,2,", "never closed")]
fn a_faulty_row_stops_the_run(#[case] rows: &str, #[case] message: &str) {
    let desk = class();
    desk.write("decided.csv", format!("student,question,score,comment\n{rows}\n"));
    assert_holds(&desk.refusal("class --overrides decided.csv"), &["decided.csv", message]);
    assert!(!desk.path("out").exists());
}

#[rstest]
#[case("a,start,1,good", "no column `student`")]
#[case("student,question,score,coment", "`coment` is unknown")]
#[case("student,question,score,score", "`score` is unknown or repeated")]
#[case("", "empty")]
fn a_faulty_header_stops_the_run(#[case] text: &str, #[case] message: &str) {
    let desk = class();
    desk.write("decided.csv", text);
    assert_holds(&desk.refusal("class --overrides decided.csv"), &[message]);
}

#[test]
fn deciding_the_open_questions_settles_a_review_and_the_report_shows_only_the_decision() {
    let desk = Desk::new();
    desk.write("class/a/start.json", only("start"));
    desk.write("class/a/page 2.jpg", PHOTO);
    desk.write("class/b.jpg", PHOTO);
    desk.batch("class");
    assert_holds(&desk.reasons(), &["(to settle: table)\nb|", "(to settle: start, table)"]);
    desk.write("decided.csv", "student,question,score,comment\na,table,5.5,One cell.\nb,*,8,From the photo.");
    desk.batch("class --overrides decided.csv");
    assert_eq!(desk.grades("student score needs_review"), ["a|9.5|false", "b|8|false"]);
    assert_eq!(desk.results()[0]["questions"][1]["status"], "partial");
    for (student, words) in
        [("a", "by hand and gave it 5.5 points. One cell."), ("b", "8 points. From the photo.")]
    {
        let page = desk.read(&format!("out/reports/{student}.html"));
        let shown = &page[page.find("<main>").unwrap()..];
        assert_holds(shown, &[words]);
        assert!(["unreadable", "For review", "0 / "].iter().all(|word| !shown.contains(word)), "{shown}");
    }
}

#[test]
fn a_doubt_about_whose_work_it_is_outlasts_a_decision_on_one_question() {
    let desk = Desk::new();
    desk.write("class/a.json", signed(Some("a"), 8));
    desk.write("class/b.json", signed(Some("a"), 9));
    desk.write("decided.csv", "student,question,score\na,start,4");
    desk.batch("class --overrides decided.csv");
    assert_eq!(desk.grades("student needs_review"), ["a|true", "a (2)|true"]);
    assert_holds(&desk.reasons(), &["(to settle: `*` for the whole submission)\na (2)"]);
}
