//! `grade review` over HTTP, and its journal. Each test starts its own server on loopback, and talks only to that.
//! The page itself is tested in `tests/browser/review.test.js`.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use rstest::rstest;

use super::*;
use crate::support::project;

/// The index of `table` in the exercise.
const TABLE: usize = 1;

struct Review {
    process: Child,
    host: String,
    /// The path of the page, which is the token between slashes.
    base: String,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Review {
    fn start(desk: &Desk, arguments: &str) -> Self {
        let mut command = desk.command(&format!("review pairs.yaml class --out out {arguments}"));
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let (host, token) = line.trim().strip_prefix("http://").unwrap().split_once('/').unwrap();
        assert!(host.starts_with("127.0.0.1:"), "{line}");
        Self { process, host: host.to_owned(), base: format!("/{token}") }
    }

    /// `headers` each end in a line break.
    fn send(&self, request: &str, headers: &str, body: &str) -> Reply {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let head =
            format!("{request} HTTP/1.1\r\n{headers}Content-Length: {}\r\nConnection: close", body.len());
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut response = Vec::new();
        stream.read_to_end(&mut response).unwrap();
        let response = String::from_utf8_lossy(&response);
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
    }

    fn get(&self, address: &str) -> Reply {
        self.send(&format!("GET {}{address}", self.base), &format!("Host: {}\r\n", self.host), "")
    }

    fn read(&self, address: &str) -> Value {
        serde_json::from_str(&self.get(address).body).unwrap()
    }

    /// The server's answer, or its reason for refusing.
    fn post(&self, address: &str, body: Value) -> Result<Value, String> {
        let request = format!("POST {}{address}", self.base);
        let reply = self.send(&request, &format!("Host: {}\r\n", self.host), &body.to_string());
        let data: Value = serde_json::from_str(&reply.body).unwrap();
        if reply.status == 200 { Ok(data) } else { Err(data["refusal"].as_str().unwrap().to_owned()) }
    }

    /// Marks answers that have no decision yet.
    fn decide(&self, students: &[usize], question: usize, mark: Value) -> Result<Value, String> {
        self.post("decide", json!({"students": students, "question": question, "mark": mark, "seen": 0}))
    }

    /// The students of each group of a question.
    fn groups(&self, question: usize) -> Value {
        let overview = self.read("overview");
        overview["subjects"][question]["groups"]
            .as_array()
            .unwrap()
            .iter()
            .map(|group| group["students"].clone())
            .collect()
    }
}

/// It is killed, so whatever a test finds afterwards has outlived a crash.
impl Drop for Review {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Students `a`, `b` and `c` typed the closure, and each took a photo of the table.
fn photos() -> Desk {
    let desk = Desk::new();
    for student in ["a", "b", "c"] {
        desk.write(&format!("class/{student}/start.json"), only("start"));
        desk.write(&format!("class/{student}/table.jpg"), [PHOTO, student.as_bytes()].concat());
    }
    desk
}

#[test]
fn an_answer_that_staff_type_in_gets_the_score_and_feedback_of_typed_work() {
    let (desk, mut flawed) = (photos(), answers());
    flawed["table"]["4"]["a"] = json!("r2");
    desk.write("class/d.json", flawed.to_string());
    Review::start(&desk, "").decide(&[0], TABLE, json!({"answer": flawed["table"].to_string()})).unwrap();
    desk.batch("class");
    let results = desk.results();
    let mut retyped = results[0]["questions"][TABLE].clone();
    let decision = retyped.as_object_mut().unwrap().remove("override").unwrap();
    assert_eq!((retyped, &decision["marked"]), (results[3]["questions"][TABLE].clone(), &json!("retyped")));
    assert_eq!(desk.grades("score needs_review"), ["9.7|false", "4|true", "4|true", "9.7|false"]);
}

#[test]
fn a_reused_comment_changes_for_all_and_undo_takes_back_one_step() {
    let desk = photos();
    let review = Review::start(&desk, "");
    let write = |id: Value, deduction: f64| {
        review
            .post(
                "comment",
                json!({"question": TABLE, "id": id, "text": "No gotos.", "deduction": deduction}),
            )
            .unwrap()
    };
    let id = write(Value::Null, 1.0);
    for student in [0, 1] {
        review.decide(&[student], TABLE, json!({"score": 6, "comments": [id]})).unwrap();
    }
    let change = write(id.clone(), 1.5);
    assert_holds(
        &review.post("undo", json!({"entry": id})).unwrap_err(),
        &["the mark of a on table came later"],
    );
    drop(review);
    desk.batch("class");
    assert_eq!(desk.grades("table"), ["4.5", "4.5", "0"]);
    assert_holds(&desk.read("out/reports/b.html"), &["gave it 4.5 points. No gotos. (−1.5)"]);

    let review = Review::start(&desk, "");
    assert_eq!(review.read("overview")["last_entry"], change);
    review.post("undo", json!({"entry": change})).unwrap();
    review.post("undo", json!({"entry": 3})).unwrap();
    drop(review);
    desk.batch("class");
    assert_eq!(desk.grades("table needs_review"), ["5|false", "0|true", "0|true"]);
}

#[test]
fn answers_are_grouped_only_if_what_was_not_read_is_equal_too() {
    let desk = Desk::new();
    let page = |student: &str, cell: &str| {
        format!(
            "Student: {student}\n\n## table\n\n| State | a | b | $ |\n|-|-|-|-|\n| 0 | s3 | s4 | |\n| 1 | | | {cell} |\n"
        )
    };
    for (student, cell) in [("ann", "done!?"), ("bob", "done!?"), ("cat", "stop!?")] {
        desk.write(&format!("class/{student}.md"), page(student, cell));
    }
    for (student, end) in [("dan", "1"), ("eve", "2"), ("fay", "1")] {
        desk.write(&format!("class/{student}.jpg"), [PHOTO, end.as_bytes()].concat());
    }
    let review = Review::start(&desk, "");
    assert_eq!(review.groups(TABLE), json!([[0, 1], [2], [3, 5], [4]]));
    review.decide(&[1], TABLE, json!({"score": 1})).unwrap();
    assert_eq!(review.groups(TABLE), json!([[0], [1], [2], [3, 5], [4]]));
}

#[test]
fn a_second_server_sees_each_decision_and_replaces_none_unawares() {
    let desk = photos();
    let (one, other) = (Review::start(&desk, ""), Review::start(&desk, ""));
    let entry = one.decide(&[0], TABLE, json!({"score": 1})).unwrap();
    other.decide(&[1], TABLE, json!({"score": 2})).unwrap();
    assert_holds(&other.decide(&[0], TABLE, json!({"score": 3})).unwrap_err(), &["another tab"]);
    assert_eq!(one.read("overview")["subjects"][TABLE]["groups"][1]["score"], 2);
    other
        .post("decide", json!({"students": [0], "question": TABLE, "mark": {"score": 3}, "seen": entry}))
        .unwrap();
    drop((one, other));
    desk.batch("class");
    assert_eq!(desk.grades("table"), ["3", "2", "0"]);
}

#[rstest]
#[case(json!({}), "no score yet")]
#[case(json!({"score": 6.5}), "more than 6")]
#[case(json!({"score": -1}), "no sign")]
#[case(json!({"score": 1, "comments": [7]}), "was undone")]
#[case(json!({"answer": r#"{"0": {"a": "s3", "b": "what?"}}"#}), "can be read")]
#[case(json!({"answer": "{"}), "can be read")]
fn a_mark_that_would_not_settle_the_answer_is_refused(#[case] mark: Value, #[case] message: &str) {
    let desk = photos();
    let review = Review::start(&desk, "");
    assert_holds(&review.decide(&[0], TABLE, mark).unwrap_err(), &[message]);
    assert_eq!(review.read("overview")["last_entry"], Value::Null);
}

#[test]
fn an_overrides_file_beats_the_journal_and_the_page_says_so() {
    let desk = photos();
    Review::start(&desk, "").decide(&[0, 1], TABLE, json!({"score": 1})).unwrap();
    desk.write("decided.csv", "student,question,score\na,table,5\nc,table,4");
    let refusal = Review::start(&desk, "--overrides decided.csv").decide(&[2], TABLE, json!({"score": 2}));
    assert_holds(&refusal.unwrap_err(), &["decided.csv:3 decides this"]);
    assert_eq!(desk.grades("table needs_review"), ["5|false", "1|false", "4|false"]);
}

#[test]
fn a_decision_on_work_that_has_changed_is_kept_but_must_be_made_again() {
    let desk = photos();
    Review::start(&desk, "").decide(&[0, 1, 2], TABLE, json!({"score": 5})).unwrap();
    desk.write("class/a/table.jpg", PHOTO);
    fs::remove_dir_all(desk.path("class/c")).unwrap();
    assert_holds(
        &desk.batch("class"),
        &["a: staff settled this before the files", "entry 1: no submission has the id `c`"],
    );
    assert_eq!(desk.grades("table needs_review"), ["0|true", "5|false"]);
    assert_eq!(Review::start(&desk, "").read("case?student=0&question=1")["mark"], json!({"score": 5}));
    desk.write("pairs.yaml", EXERCISE.replace("points: 6", "points: 12"));
    desk.batch("class");
    assert_eq!(desk.grades("needs_review"), ["true", "true"]);
}

#[test]
fn an_entry_that_breaks_off_is_dropped_and_any_other_fault_stops_the_run() {
    let desk = photos();
    Review::start(&desk, "").decide(&[0], TABLE, json!({"score": 5})).unwrap();
    let journal = desk.read("out/decisions.jsonl");
    desk.write("out/decisions.jsonl", [&journal, &journal[..40]].concat());
    Review::start(&desk, "").decide(&[1], TABLE, json!({"score": 4})).unwrap();
    desk.batch("class");
    assert_eq!(desk.grades("table"), ["5", "4", "0"]);
    desk.write("out/decisions.jsonl", [&journal[..40], "\n", &journal].concat());
    assert_holds(&desk.refusal("class"), &["decisions.jsonl:1: this is no entry"]);
}

#[test]
fn a_request_needs_the_token_the_host_and_the_origin() {
    let desk = photos();
    let review = Review::start(&desk, "");
    let (base, host) = (&review.base, format!("Host: {}\r\n", review.host));
    let decision = json!({"students": [0], "question": TABLE, "mark": {"score": 1}, "seen": 0}).to_string();
    for (request, headers) in [
        ("GET /".to_owned(), host.clone()),
        (format!("GET /{}/file?student=0&file=1", "0".repeat(32)), host.clone()),
        (format!("POST {}/decide", &base[..32]), host.clone()),
        (format!("GET {base}overview"), "Host: other.example\r\n".to_owned()),
        (format!("POST {base}decide"), format!("{host}Origin: http://other.example\r\n")),
    ] {
        let reply = review.send(&request, &headers, &decision);
        assert!(reply.status == 403 && !reply.body.contains(&base[1..33]), "{request}");
    }
    assert!(!desk.path("out/decisions.jsonl").exists());
    assert_ne!(Review::start(&desk, "").base, review.base);
}

#[test]
fn a_file_is_named_by_its_index_and_served_so_that_it_cannot_run() {
    let desk = Desk::new();
    desk.write(
        "class/a.zip",
        zipped(&[("../page.html", b"<script>alert(1)</script>"), ("photo.html", PHOTO)]),
    );
    let review = Review::start(&desk, "");
    for (file, media_type) in [(0, "application/octet-stream"), (1, "image/jpeg")] {
        let reply = review.get(&format!("file?student=0&file={file}"));
        assert_holds(&reply.head, &[media_type, "sandbox; default-src 'none'", "nosniff", "attachment"]);
    }
    assert!(!review.get("case?student=0&question=0").body.contains("<script"));
    for address in [
        "file?student=0&file=2",
        "file?student=1&file=0",
        "file?student=0&file=../../pairs.yaml",
        "../pairs.yaml",
    ] {
        assert!(matches!(review.get(address).status, 400 | 404), "{address}");
    }
    assert_eq!(review.get("case?student=0&question=2").status, 409);
}

#[test]
fn a_page_of_a_pdf_is_served_as_well_formed_outlines() {
    let desk = Desk::new();
    desk.write("class/a.pdf", fs::read(project("tests/pdf/homework/right-pdflatex.pdf")).unwrap());
    let review = Review::start(&desk, "");
    let svg = review.get("file?student=0&file=0&page=1").body;
    let glyphs = roxmltree::Document::parse(&svg)
        .unwrap()
        .descendants()
        .filter(|node| node.has_tag_name("use"))
        .count();
    assert!(glyphs > 100, "{glyphs}");
    assert_eq!(review.get("file?student=0&file=0&page=99").status, 422);
}

/// The second line of the grammar cannot be read, and the sets are right for what was meant.
fn misread_grammar() -> Desk {
    let desk = Desk::new();
    let questions = "[{id: g, kind: grammar, require: [ll1]}, {id: first, kind: first, of: g}, {id: follow, kind: follow, of: g}]";
    desk.write("pairs.yaml", format!("method: ll1\ngrammar: \"S -> S b a | a\"\nquestions: {questions}"));
    let answers = json!({
        "g": "S -> A R\nR ?? b A R or nothing\nA -> a | a b",
        "first": {"S": "a", "A": "a", "R": ["b", "eps"]},
        "follow": {"S": "$", "A": ["b", "$"], "R": "$"},
    });
    desk.write("class/a.json", json!({"answers": answers}).to_string());
    desk
}

#[test]
fn a_score_for_a_misread_grammar_leaves_open_what_lost_points_on_it() {
    let desk = misread_grammar();
    desk.write("decided.csv", "student,question,score\na,g,1");
    desk.batch("class --overrides decided.csv");
    assert_holds(&desk.reasons(), &["(to settle: follow)"]);
    assert_holds(&desk.read("out/reports/a.html"), &["grammar in question g, which may be misread"]);
    Review::start(&desk, "").decide(&[0], 0, json!({"score": 1})).unwrap();
    desk.batch("class");
    assert_holds(&desk.reasons(), &["(to settle: follow)"]);
    desk.write("decided.csv", "student,question,score\na,follow,1");
    desk.batch("class --overrides decided.csv");
    assert_eq!(desk.grades("score needs_review"), ["3|false"]);
}

#[test]
fn retyping_a_misread_grammar_settles_the_questions_on_it() {
    let (desk, grammar) = (misread_grammar(), json!(["S -> A R", "R -> b A R | eps", "A -> a"]));
    Review::start(&desk, "").decide(&[0], 0, json!({"answer": grammar.to_string()})).unwrap();
    desk.batch("class");
    assert_eq!(desk.grades("score needs_review"), ["3|false"]);
}

#[test]
fn the_key_of_a_top_down_question_has_no_added_rule() {
    let desk = Desk::new();
    desk.write(
        "pairs.yaml",
        "method: ll1\ngrammar: S -> a\nquestions: [{id: why, kind: manual, prompt: Why?}]",
    );
    desk.write("class/a.jpg", PHOTO);
    let case = Review::start(&desk, "").read("case?student=0&question=0");
    let key = case["key_html"].as_str().unwrap();
    assert!(key.contains("(1) S") && !key.contains("(0)"), "{key}");
}
