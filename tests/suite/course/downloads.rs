//! Each LMS's download, with late, doubled, empty and unreadable work, junk and namesakes.

use rstest::rstest;

use super::*;

/// How a download reaches the command.
#[derive(Clone, Copy)]
enum Packing {
    Zip,
    ZipOfFolder,
    ZipInFolder,
    Folder,
    /// As a shell expands `download/*`.
    EachPath,
}

/// Grades `entries`, and gives what was printed.
fn graded(desk: &Desk, packing: Packing, entries: &[(&str, &[u8])]) -> String {
    let wrapped: Vec<String> = entries.iter().map(|(name, _)| format!("download/{name}")).collect();
    let wrapped: Vec<(&str, &[u8])> =
        wrapped.iter().zip(entries).map(|(name, entry)| (&**name, entry.1)).collect();
    match packing {
        Packing::Zip => desk.write("download", zipped(entries)),
        Packing::ZipOfFolder => desk.write("download", zipped(&wrapped)),
        Packing::ZipInFolder => desk.write("download/submissions.zip", zipped(entries)),
        Packing::Folder | Packing::EachPath => {
            wrapped.iter().for_each(|(name, bytes)| desk.write(name, bytes))
        }
    }
    let paths = match packing {
        Packing::EachPath => {
            fs::read_dir(desk.path("download")).unwrap().map(|entry| entry.unwrap().path()).collect()
        }
        _ => vec![desk.path("download")],
    };
    let run = Run::of(desk.command("batch pairs.yaml --out out").args(paths));
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(desk.names("out/reports").len(), desk.results().len());
    run.out
}

#[rstest]
fn canvas(
    #[values(Packing::Zip, Packing::ZipOfFolder, Packing::ZipInFolder, Packing::Folder, Packing::EachPath)]
    packing: Packing,
) {
    let desk = Desk::new();
    desk.write("grader.toml", "[limits]\nfile_bytes = 5000");
    let part = |question: &str| json!({"answers": {question: answers()[question]}}).to_string().into_bytes();
    let printed = graded(
        &desk,
        packing,
        &[
            ("astudent_4021_100_hw.json", &signed(Some("4022"), 10)),
            ("astudent_LATE_4022_101_hw.json", &worth(9)),
            ("bstudent_4023_99_hw-2.json", &worth(10)),
            ("bstudent_4023_102_hw.json", &worth(8)),
            ("cstudent_4024_103_start.json", &only("start")),
            ("cstudent_4024_104_table-1.json", &only("table")),
            ("dstudent_4025_105_hw.json", b""),
            ("estudent_4026_106_IMG_0001.jpg", PHOTO),
            ("fstudent_4027_107_hw.json", &[b' '; 6000]),
            ("gstudent_4028_link.html", b"<a href=x>x</a>"),
            ("hstudent_4029_108_hw.zip", &zipped(&[("hw/table.json", &only("table"))])),
            ("istudent_4030_109_part-1.json", &part("start")),
            ("istudent_4030_110_part-2.json", &part("table")),
            ("jstudent_4031_111_hw.log", b"no answer"),
            ("__MACOSX/._astudent_4021_100_hw.json", b"\0\x05\x16\x07"),
            ("._zstudent_4099_112_hw.json", b"\0\x05\x16\x07"),
            (".DS_Store", b"\0"),
            ("notes.txt", b"to do"),
        ],
    );
    assert_eq!(
        desk.grades("student name score late needs_review"),
        [
            "4021|astudent|10|false|false",
            "4022|astudent|9|true|false",
            "4023|bstudent|8|false|false",
            "4024|cstudent|10|false|false",
            "4025|dstudent|0|false|true",
            "4026|estudent|0|false|true",
            "4027|fstudent|0|false|true",
            "4028|gstudent|0|false|true",
            "4029|hstudent|6|false|false",
            "4030|istudent|10|false|false",
            "4031|jstudent|0|false|true",
        ]
    );
    let reasons = [
        "4025|hw.json: the file is empty",
        "4026|IMG_0001.jpg: this is a photo",
        "`file_bytes`",
        "4028|a link",
    ];
    assert_holds(&desk.reasons(), &reasons);
    assert_holds(
        &printed,
        &["11 students from a Canvas download; 1 late; 5 to review", "nobody (1)", "notes.txt"],
    );
    assert_eq!((&desk.results()[1]["student"], &desk.results()[1]["late"]), (&json!("4022"), &json!(true)));
}

#[rstest]
fn names_inside_an_upload_are_no_identity(#[values(Packing::Zip, Packing::EachPath)] packing: Packing) {
    let desk = Desk::new();
    let inner = zipped(&[("astudent_4021_999_hw.json", &worth(7))]);
    graded(&desk, packing, &[("astudent_4021_1_hw.json", &worth(10)), ("bstudent_4022_2_hw.zip", &inner)]);
    assert_eq!(desk.grades("student score"), ["4021|10", "4022|7"]);
}

#[test]
fn anonymous_ids_that_differ_by_case_stay_apart() {
    let desk = Desk::new();
    graded(
        &desk,
        Packing::Zip,
        &[("anon_xK2pq_7_a.json", &worth(9)), ("LATE_anon_xk2pq_8_a.json", &worth(8))],
    );
    assert_eq!(
        desk.grades("student score late needs_review report"),
        ["xK2pq|9|false|false|xK2pq~1.html", "xk2pq|8|true|false|xk2pq~2.html"]
    );
}

#[rstest]
fn moodle(
    #[values("file/", "file_/", "file_")] layout: &str,
    #[values(Packing::Zip, Packing::Folder, Packing::EachPath)] packing: Packing,
) {
    let desk = Desk::new();
    let path = |owner: &str, file: &str| format!("{owner}_assignsubmission_{layout}{file}");
    let typed = "<h2>start</h2><p>S' -&gt; . S</p><p>S -&gt; . B B</p>";
    graded(
        &desk,
        packing,
        &[
            (&path("Student A_11", "hw.json"), &signed(Some("12"), 10)),
            (&path("Student A_12", "hw.json"), &worth(9)),
            (&path("E\u{301}tudiant B_13", "start.json"), &only("start")),
            (&path("E\u{301}tudiant B_13", "table.json"), &only("table")),
            (&path("Student C_14", "hw.json"), b""),
            (&path("Student D_15", "scan.jpg"), PHOTO),
            (&path(". Student_16", ".DS_Store"), b"\0"),
            ("Student F_17_assignsubmission_onlinetext/onlinetext.html", typed.as_bytes()),
        ],
    );
    assert_eq!(
        desk.grades("student name score needs_review"),
        [
            "11|Student A|10|false",
            "12|Student A|9|false",
            "13|Étudiant B|10|false",
            "14|Student C|0|true",
            "15|Student D|0|true",
            "16|. Student|0|true",
            "17|Student F|2|false",
        ]
    );
}

#[test]
fn of_two_downloads_the_later_one_counts() {
    let desk = Desk::new();
    let (a, b) = ("Student A_11_assignsubmission_file/hw.json", "Student B_12_assignsubmission_file/hw.json");
    desk.write("monday.zip", zipped(&[(a, &worth(10)), (b, &worth(9))]));
    desk.write("friday.zip", zipped(&[(a, &worth(8))]));
    desk.batch("monday.zip friday.zip");
    assert_eq!(desk.grades("student score"), ["11|8", "12|9"]);
}

#[rstest]
#[case(b"Sch\x81lerin", "", "Schülerin")]
#[case(b"\xd1\xa7\xc9\xfa\xbc\xd7\xd2\xd2", "", "学生甲乙")]
#[case(b"\x95\x5c\x8e\x52", "--name-encoding shift_jis", "表山")]
fn names_in_a_code_page_are_decoded(#[case] raw: &[u8], #[case] flag: &str, #[case] name: &str) {
    let desk = Desk::new();
    let blank = "Q".repeat(raw.len());
    let zip = zipped(&[(&format!("{blank}_11_assignsubmission_file\\hw.json"), &worth(9))]);
    desk.write("download.zip", patched(zip, blank.as_bytes(), raw));
    desk.batch(&format!("download.zip {flag}"));
    assert_eq!(desk.grades("student name score"), [format!("11|{name}|9")]);
}

#[rstest]
fn blackboard(#[values(Packing::Zip, Packing::Folder, Packing::EachPath)] packing: Packing) {
    let desk = Desk::new();
    let receipt = |who: &str| format!("Naam: {who}\r\nOpdracht: HW_3\r\n\r\nBestanden:\r\n").into_bytes();
    let renamed =
        "\tOriginal filename: table.json\n\tFilename: HW_3_s_c_attempt_2026-03-02-10-00-00_x1.json\n";
    let printed = graded(
        &desk,
        packing,
        &[
            ("HW_3_s_a_attempt_2026-03-01-09-00-00.txt", &receipt("Student A (s_a)")),
            ("HW_3_s_a_attempt_2026-03-01-09-00-00_hw.json", &worth(10)),
            ("HW_3_s_a_attempt_2026-03-02-18-04-05.txt", &receipt("Student A (s_a)")),
            ("HW_3_s_a_attempt_2026-03-02-18-04-05_other.json", &worth(8)),
            ("HW_3_s_b_attempt_2026-03-02-10-00-00.txt", &receipt("Student A (s_b)")),
            ("HW_3_s_b_attempt_2026-03-02-10-00-00_hw.json", &signed(Some("s_a"), 9)),
            (
                "HW_3_s_c_attempt_2026-03-02-10-00-00.txt",
                &[receipt("Student C (s_c)"), renamed.into()].concat(),
            ),
            ("HW_3_s_c_attempt_2026-03-02-10-00-00_x1.json", &only("table")),
            ("HW_3_s_d_attempt_2026-03-02-10-00-00.txt", &receipt("Student D (s_d)")),
            ("HW_3_s_e_attempt_2026-03-02-10-00-00_hw.jpg", PHOTO),
            ("HW_3_s_f_attempt_2026-03-02-10-00-00_hw.txt", b""),
        ],
    );
    assert_eq!(
        desk.grades("student name score submitted needs_review"),
        [
            "s_a|Student A|8|2026-03-02 18:04:05|false",
            "s_b|Student A|9|2026-03-02 10:00:00|false",
            "s_c|Student C|6|2026-03-02 10:00:00|false",
            "s_d|Student D|0|2026-03-02 10:00:00|true",
            "s_e||0|2026-03-02 10:00:00|true",
            "s_f||0|2026-03-02 10:00:00|true",
        ]
    );
    assert_holds(&printed, &["Blackboard download; 1 with earlier attempts", "look in its receipt"]);
}

#[rstest]
fn brightspace(#[values(Packing::Zip, Packing::Folder, Packing::EachPath)] packing: Packing) {
    let desk = Desk::new();
    let printed = graded(
        &desk,
        packing,
        &[
            ("7001-330 - Student A - Mar 2, 2026 1104 AM/hw.json", &worth(10)),
            ("7001-330 - Student A - Mar 2, 2026 104 PM/hw.json", &worth(8)),
            ("7001-330 - Student A - Mar 2, 2026 904 AM/hw.json", &worth(7)),
            ("7002-330 - Student A - Mar 31, 2026 604 PM/hw.json", &worth(10)),
            ("7002-330 - Student A - Apr 1, 2026 604 PM - hw.json", &worth(9)),
            ("7003-330 - Student C - Mar 2, 2026 604 PM/hw.jpg", PHOTO),
            ("7004-330 - Student D - Mar 2, 2026 604 PM/hw.json", b""),
            ("7005-330 - Student E - 2 avril 2026 1804/hw.json", &worth(9)),
            ("7005-330 - Student E - 9 mai 2026 1804/hw.json", &worth(9)),
            ("index.html", b"<html></html>"),
        ],
    );
    assert_eq!(
        desk.grades("student name score needs_review"),
        [
            "7001|Student A|8|false",
            "7002|Student A|9|false",
            "7003|Student C|0|true",
            "7004|Student D|0|true",
            "7005|Student E|9|true"
        ]
    );
    assert!(printed.contains("may not be the latest") && !printed.contains("nobody"), "{printed}");
}

#[test]
fn brightspace_students_stay_apart_if_the_first_number_is_shared() {
    let desk = Desk::new();
    let names =
        ["330-1 - Student A - Mar 2, 2026 604 PM/a.json", "330-2 - Student B - Mar 2, 2026 604 PM/a.json"];
    graded(&desk, Packing::Zip, &[(names[0], &worth(9)), (names[1], &worth(8))]);
    assert_eq!(desk.grades("student score"), ["330-1|9", "330-2|8"]);
}

#[rstest]
fn gradescope(#[values(Packing::ZipOfFolder, Packing::Folder, Packing::EachPath)] packing: Packing) {
    let desk = Desk::new();
    let metadata = "---
submission_501:
  :submitters:
  - :name: Student A
    :sid: '00123'
  - :name: Student A
    :sid: 00124
  :created_at: &1 2026-03-02 18:04:05.000000000 Z
  :results: {score: 7.0, tests: [{name: a}]}
...
submission_502:
  :submitters:
  - :name: !binary |-
      w4l0dWRpYW50IEI=
    :sid:
    :email: b@example.edu
  :created_at: *1
submission_500:
  :submitters: [{':name': Student A, ':sid': '00124'}]
  :created_at: 2026-03-03 08:00:00.000000000 Z
submission_503:
  :submitters: [{':name': Student C, ':sid': 3}]
submission_504:
  :submitters: [{':name': Student D, ':sid': 4}]
";
    graded(
        &desk,
        packing,
        &[
            ("submission_metadata.yml", metadata.as_bytes()),
            ("submission_500/hw.json", &worth(7)),
            ("submission_501/hw.json", &signed(Some("3"), 9)),
            ("submission_502/hw.jpg", PHOTO),
            ("submission_503/hw.json", b""),
            ("submission_505/hw.json", &worth(10)),
            ("submission_505/submission_metadata.yml", b"submission_505: {':submitters': [{':sid': 4}]}"),
        ],
    );
    assert_eq!(
        desk.grades("student name score needs_review"),
        [
            "00123|Student A|9|false",
            "00124|Student A|7|false",
            "3|Student C|0|true",
            "4|Student D|0|true",
            "b@example.edu|Étudiant B|0|true",
            "submission_505||10|true",
        ]
    );
}

#[test]
fn gradescope_students_who_share_a_placeholder_stay_apart() {
    let desk = Desk::new();
    let record = |number: u8| {
        format!("submission_{number}: {{':submitters': [{{':sid': N/A, ':email': s{number}}}]}}\n")
    };
    let metadata = record(1) + &record(2);
    let entries: [(&str, &[u8]); 3] = [
        ("submission_metadata.yml", metadata.as_bytes()),
        ("submission_1/hw.json", &worth(9)),
        ("submission_2/hw.json", &worth(8)),
    ];
    graded(&desk, Packing::Zip, &entries);
    assert_eq!(desk.grades("student score"), ["s1|9", "s2|8"]);
}

#[test]
fn a_folder_of_downloads_and_a_mailed_file_make_one_class() {
    let desk = Desk::new();
    let early =
        [("a_4021_1_hw.json", &*worth(10)), ("b_4022_2_hw.jpg", PHOTO), ("c_4023_3_hw.json", &worth(7))];
    desk.write("in/early.zip", zipped(&early));
    desk.write("in/late.zip", zipped(&[("a_LATE_4021_4_hw-1.json", &worth(8))]));
    desk.write("in/4022.json", worth(9));
    desk.batch("in");
    assert_eq!(
        desk.grades("student name score needs_review source"),
        [
            "4021|a|8|false|a_LATE_4021_4_hw-1.json",
            "4022|b|9|false|4022.json",
            "4023|c|7|false|c_4023_3_hw.json"
        ]
    );
}

#[test]
fn canvas_is_recognised_although_a_student_changed_their_name() {
    let desk = Desk::new();
    let names = [
        "a_4021_1_hw.json",
        "z_4021_9_hw-1.json",
        "b_4022_2_hw.json",
        "c_4023_3_hw.json",
        "d_4024_4_hw.json",
    ];
    let files = [10, 7, 9, 9, 9].map(worth);
    graded(&desk, Packing::Zip, &names.into_iter().zip(files.iter().map(Vec::as_slice)).collect::<Vec<_>>());
    assert_eq!(desk.grades("student score"), ["4021|7", "4022|9", "4023|9", "4024|9"]);
    assert_eq!(desk.grades("source needs_review")[0], format!("{}|true", names[1]));
}

#[test]
fn a_later_upload_does_not_drop_an_answer_that_it_lacks() {
    let desk = Desk::new();
    let page = |question: &str, other: &str| {
        format!(
            "## {question}\n```json\n{}\n```\n## {other}\n| State | a | b |\n|-|-|-|\n",
            answers()[question]
        )
    };
    let (first, second) =
        (page("start", "table"), format!("## table\n```json\n{}\n```\n", answers()["table"]));
    graded(
        &desk,
        Packing::Zip,
        &[("a_4021_1_page-1.md", first.as_bytes()), ("a_4021_2_page-2.md", second.as_bytes())],
    );
    assert_eq!(desk.grades("student score needs_review"), ["4021|10|false"]);
}

#[test]
fn a_second_photo_of_the_same_name_does_not_replace_the_first() {
    let desk = Desk::new();
    let start = json!({"answers": {"start": answers()["start"]}}).to_string();
    graded(&desk, Packing::Zip, &[("a_4021_1_hw.jpg", PHOTO), ("a_4021_2_hw-1.jpg", start.as_bytes())]);
    assert_eq!(desk.grades("score needs_review"), ["4|true"]);
}

#[test]
fn an_earlier_attempt_that_may_answer_more_needs_a_review() {
    let desk = Desk::new();
    let path = |student: u8, time: u16, file: &str| {
        format!("{student}-330 - Student - Mar 2, 2026 {time} PM/{file}")
    };
    graded(
        &desk,
        Packing::Zip,
        &[
            (&path(1, 604, "hw.json"), &worth(10)),
            (&path(1, 606, "table.json"), &only("table")),
            (&path(2, 604, "page.jpg"), PHOTO),
            (&path(2, 606, "table.json"), &only("table")),
            (&path(3, 604, "page.jpg"), PHOTO),
            (&path(3, 606, "hw.json"), &worth(9)),
        ],
    );
    assert_eq!(desk.grades("student score needs_review"), ["1|6|true", "2|6|true", "3|9|false"]);
    assert_holds(&desk.reasons(), &["1|hw.json: this file of an earlier attempt may answer `start`"]);
}

#[test]
fn gradescope_attempts_are_ordered_by_instant() {
    let desk = Desk::new();
    let record = |number: u8, time: &str| {
        format!("submission_{number}: {{':submitters': [{{':sid': a}}], ':created_at': '{time}'}}\n")
    };
    // The clocks went back between the two.
    let metadata = record(1, "2026-11-01 01:10:00 -08:00") + &record(2, "2026-11-01 01:50:00 -07:00");
    let entries: [(&str, &[u8]); 3] = [
        ("submission_metadata.yml", metadata.as_bytes()),
        ("submission_1/hw.json", &worth(9)),
        ("submission_2/hw.json", &worth(8)),
    ];
    graded(&desk, Packing::Zip, &entries);
    assert_eq!(desk.grades("student score"), ["a|9"]);
}
