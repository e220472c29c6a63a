//! `--gradebook`.

use rstest::rstest;

use super::*;

const CANVAS: &str = "\
Student,ID,SIS User ID,SIS Login ID,Section,HW2 (5511),HW3 (5512),Current Score\r
,,,,,,Manual Posting,\r
    Points Possible,,,,,5.00,10.00,(read only)\r
\"A, Student\",4021,007,sa,\"One\u{a0}\"\"1\"\"\",4.50,,90.00\r
\"A, Student\",4022,008,sb,=One,,3.00,\r
\"C, Student\",4023,009,sc,One,,2.00,\r
\"D, Student\",4024,010,sd,One,,EX,\r
\"E, Student\",4025,011,se,One,,1.00,\r
\"F, Student\",4026,012,sf,One,,,\r
";

fn canvas_class() -> Desk {
    let desk = Desk::new();
    let download = zipped(&[
        ("astudent_4021_1_hw.json", &worth(10)),
        ("astudent_4022_2_hw.json", &worth(9)),
        ("cstudent_4023_3_hw.jpg", PHOTO),
        ("dstudent_4024_4_hw.json", &worth(9)),
        ("estudent_4999_5_hw.json", &worth(9)),
    ]);
    desk.write("download.zip", download);
    desk.write("emailed.json", signed(Some("SF"), 7));
    desk.write("book.csv", CANVAS);
    desk
}

#[test]
fn a_canvas_import_names_only_the_graded_cells() {
    let desk = canvas_class();
    let printed = desk.batch("download.zip emailed.json --gradebook book.csv --column hw3");
    let expected = "\
Student,ID,SIS User ID,SIS Login ID,Section,HW3 (5512)\r
\"A, Student\",4021,007,sa,\"One\u{a0}\"\"1\"\"\",10.00\r
\"A, Student\",4022,008,sb,=One,9.00\r
\"F, Student\",4026,012,sf,One,7.00\r
";
    assert_eq!(desk.read("out/gradebook-import.csv"), expected);
    assert_eq!(desk.read("book.csv"), CANVAS);
    let lists = [
        "3 grades in the column `HW3 (5512)`.",
        "until reviewed (1)\n  4023 (C, Student)",
        "excused or locked (1)\n  4024",
        "replaces another grade (1)\n  4022 (A, Student): 3.00 -> 9",
        "not in the gradebook (1)\n  4999 (estudent)",
        "no submission (1)\n  4025 (E, Student)",
    ];
    assert_holds(&printed, &lists);
    assert_holds(&desk.read("out/summary.html"), &["4999 (estudent)", "4025 (E, Student)"]);

    desk.write("decided.csv", "student,question,score\n4023,*,6.5");
    desk.batch("download.zip --gradebook book.csv --column hw3 --overrides decided.csv");
    assert_holds(&desk.read("out/gradebook-import.csv"), &["sc,One,6.50"]);
}

#[test]
fn scores_are_scaled_and_the_files_dialect_is_kept() {
    let desk = canvas_class();
    let book = "LastName;FirstName;ID;Section;Pairs (1);Quiz (2)\nPoints Possible;;;;2,50;1,00\nÉtudiant;Numéro un;4022;;;0,50\n";
    desk.write("book.csv", encoding_rs::WINDOWS_1252.encode(book).0);
    assert_holds(&desk.batch("download.zip --gradebook book.csv"), &["scaled from 10 to 2.5 points"]);
    assert_eq!(
        desk.read("out/gradebook-import.csv"),
        "\u{feff}LastName;FirstName;ID;Section;Pairs (1)\nÉtudiant;Numéro un;4022;;2,25\n"
    );
}

#[rstest]
#[case(CANVAS, "", "pass --column with one of `HW2 (5511)`, `HW3 (5512)`")]
#[case(CANVAS, "--column ID", "`ID` does not name exactly one assignment")]
#[case("name,mark\nA,1", "", "neither a Canvas gradebook nor a Moodle")]
#[case("ID-Nr,Name,Bewertung,Bestwertung\nTeilnehmer/in11,A,,10", "", "with --column")]
#[case("Identifier,Grade,Scale\nParticipant 11,,Pass", "", "not a number of points")]
#[case("PK\x03\x04", "", "save it as CSV")]
fn a_doubtful_gradebook_is_refused_before_anything_is_written(
    #[case] book: &str,
    #[case] flag: &str,
    #[case] message: &str,
) {
    let desk = canvas_class();
    desk.write("book.csv", book);
    assert_holds(&desk.refusal(&format!("download.zip --gradebook book.csv {flag}")), &["book.csv", message]);
    assert!(!desk.path("out").exists());
}

#[test]
fn a_moodle_worksheet_comes_with_the_feedback_zip() {
    let desk = Desk::new();
    let download = zipped(&[
        ("Student A_11_assignsubmission_file/hw.json", &worth(9)),
        ("Student A_12_assignsubmission_file/hw.json", &worth(8)),
        ("Team 2_13_assignsubmission_file/hw.json", &worth(7)),
    ]);
    desk.write("download.zip", download);
    let book = "\u{feff}\
Identifier,Full name,Group,Grade,Maximum Grade,Grade can be changed,Last modified (grade),Feedback comments
Participant 11,~Student_A/..,,,100.00,Yes,-,\"Seen\r\ntwice\"
Participant 12,Student A,,50.00,100.00,No,-,
Participant 13,Student C,,,100.00,Yes,-,
Participant 14,Student D,Team_2,,100.00,Yes,-,
Participant 15,Student E,Team_2,,100.00,Yes,-,
";
    desk.write("book.csv", book);
    assert_holds(&desk.batch("download.zip --gradebook book.csv"), &["no submission (1)\n  13 (Student C)"]);
    let import = "\u{feff}\
Identifier,Full name,Group,Grade,Maximum Grade,Grade can be changed,Last modified (grade)
Participant 11,~Student_A/..,,90.00,100.00,Yes,-
Participant 14,Student D,Team_2,70.00,100.00,Yes,-
Participant 15,Student E,Team_2,70.00,100.00,Yes,-
";
    assert_eq!(desk.read("out/gradebook-import.csv"), import);
    let feedback = desk.unzipped("out/moodle-feedback.zip");
    let owners = [("Student A_11", "11"), ("Student A_12", "12"), ("Team 2_13", "13")];
    let expected = owners.map(|(owner, id)| {
        (
            format!("{owner}_assignsubmission_file_/feedback.html"),
            desk.read(&format!("out/reports/{id}.html")).into_bytes(),
        )
    });
    assert!(feedback == BTreeMap::from(expected), "{:?}", feedback.keys());

    desk.write("book.csv", "ID-Nr;Name;Gruppe;Bewertung;Bestwertung\nTeilnehmer/in13;C;;;20,00\nTeilnehmer/in14;D;Team 2;;20,00\n");
    desk.batch("download.zip --gradebook book.csv --column Bewertung --no-reports");
    assert!(
        desk.read("out/gradebook-import.csv")
            .ends_with("Bestwertung\nTeilnehmer/in14;D;Team 2;14,00;20,00\n")
    );
    assert!(!desk.path("out/moodle-feedback.zip").exists());
}

#[test]
fn a_groups_number_is_no_participants() {
    let desk = Desk::new();
    let folders = ["Team 2_13", "Teilnehmerin_14", "Student, E_15"]
        .map(|owner| format!("{owner}_assignsubmission_file/hw.json"));
    desk.write(
        "download.zip",
        zipped(&[(&folders[0], &worth(7)), (&folders[1], &worth(8)), (&folders[2], &worth(9))]),
    );
    let book = |d: &str, e: &str| {
        format!(
            "ID;Name;Bewertung;Bestwertung\nTeilnehmer/in13;C;;10,00\nTeilnehmer/in14;;{d};10,00\nTeilnehmer/in15;E Student;{e};10,00\n"
        )
    };
    desk.write("book.csv", book("", ""));
    let printed = desk.batch("download.zip --gradebook book.csv --column Bewertung");
    assert_eq!(
        desk.read("out/gradebook-import.csv"),
        book("8,00", "9,00").replace("Teilnehmer/in13;C;;10,00\n", "")
    );
    assert_holds(&printed, &["not in the gradebook (1)\n  13 (Team 2)"]);
}

#[test]
fn where_groups_hand_in_no_feedback_goes_by_a_participants_number() {
    let desk = Desk::new();
    desk.write("download.zip", zipped(&[("AB_12_assignsubmission_file/hw.json", &worth(9))]));
    desk.write("c@example.org.json", worth(8));
    let book = "Identifier,Full name,Email address,Group,Grade,Maximum Grade
Participant 11,Student A,a@example.org,A:B,,10
Participant 12,Student B,b@example.org,A&B,,10
Participant 13,Student C,c@example.org,Red,,10
";
    desk.write("book.csv", book);
    let printed = desk.batch("download.zip c@example.org.json --gradebook book.csv");
    assert_eq!(desk.imported("Identifier Grade"), ["Participant 13|8.00"]);
    assert_holds(&printed, &["not in the gradebook (1)\n  12 (AB)"]);
    assert!(!desk.path("out/moodle-feedback.zip").exists());
}

#[test]
fn the_gradebook_tells_a_groups_number_from_a_canvas_id() {
    let desk = canvas_class();
    let names = ["blue_2026_4021_88107_hw.json", "astudent_4022_88108_20231234_hw.json"];
    desk.write("download.zip", zipped(&[(names[0], &worth(9)), (names[1], &worth(8))]));
    desk.batch("download.zip --gradebook book.csv --column hw3");
    assert_eq!(desk.grades("student score"), ["4021|9", "4022|8"]);
}
