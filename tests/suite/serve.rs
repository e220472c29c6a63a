//! `grade serve` over HTTP. Each test starts its own server on loopback, and talks only to that.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::process::{Child, Stdio};

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{command, grade, project};

const BAB: &str = "exercises/lr0-bab.yaml";

struct Server {
    process: Child,
    address: SocketAddr,
}

impl Server {
    fn start(arguments: &[&str]) -> Self {
        let mut command = command();
        command.args(["serve", "--port", "0"]).args(arguments).stdout(Stdio::piped()).stderr(Stdio::null());
        let (mut process, mut line) = (command.spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address: SocketAddr =
            line.trim().trim_start_matches("http://").trim_end_matches('/').parse().unwrap();
        assert!(address.ip().is_loopback());
        Self { process, address }
    }

    /// The status and the body. `headers` each end in a line break.
    fn send(&self, request: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(self.address).unwrap();
        let head =
            format!("{request} HTTP/1.1\r\n{headers}Content-Length: {}\r\nConnection: close", body.len());
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn ask(&self, request: &str, body: &str) -> (u16, String) {
        self.send(request, &format!("Host: {}\r\n", self.address), body)
    }

    fn check(&self, address: &str, submission: &str) -> Value {
        let (status, body) = self.ask(&format!("POST /exercises/{address}"), submission);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn rungs(&self, name: &str, question: usize, answers: &Value) -> Vec<String> {
        let submission = json!({"answers": answers}).to_string();
        let ladder = self.check(&format!("{name}/hint?question={question}"), &submission);
        ladder["rungs"].as_array().unwrap().iter().map(text).collect()
    }
}

/// The text of some HTML, with code in backticks.
fn text(html: &Value) -> String {
    let html = html.as_str().unwrap().replace("<code>", "`").replace("</code>", "`").replace("&#x27;", "'");
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    pieces.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(project(path)).unwrap()
}

#[test]
fn only_the_given_exercises_are_served() {
    let server = Server::start(&[BAB]);
    let (status, list) = server.ask("GET /", "");
    assert_eq!((status, list.matches("<h3>").count()), (200, 1));
    assert_eq!(server.ask("GET /exercises/lr0-bab", "").0, 200);
    for path in [
        "exercises/slr1-expr",
        "exercises/lr0-bab.yaml",
        "exercises/..%2Fgrader.toml",
        "solutions/lr0-bab.json",
    ] {
        assert_eq!(server.ask(&format!("GET /{path}"), "").0, 404, "{path}");
    }
}

#[test]
fn host_and_origin_are_checked() {
    let server = Server::start(&[BAB, "--allow-host", "lab.example"]);
    for (headers, status) in [
        ("Host: localhost:1\r\nOrigin: http://localhost:1\r\n", 200),
        ("Host: lab.example\r\nOrigin: https://lab.example\r\n", 200),
        ("Host: other.example\r\n", 403),
        ("Host: localhost:1\r\nOrigin: http://localhost:2\r\n", 403),
        ("Host: localhost:1\r\nOrigin: http://other.example\r\n", 403),
        ("Host: localhost:1\r\nOrigin: null\r\n", 403),
        ("", 403),
    ] {
        assert_eq!(server.send("GET /", headers, "").0, status, "{headers}");
    }
}

#[test]
fn a_bad_request_is_refused_and_the_server_goes_on() {
    let server = Server::start(&[BAB]);
    let post =
        |query: &str, body: &str| server.ask(&format!("POST /exercises/lr0-bab/check?{query}"), body).0;
    let flawed = read("examples/lr0-bab-flawed.json");
    assert_eq!(post("question=0", &" ".repeat((1 << 20) + 1)), 413);
    assert_eq!(post("question=0", "{\"answers\": ["), 400);
    assert_eq!(post("question=7", &flawed), 404);
    assert_eq!(post("question=x", ""), 400);
    assert_eq!(post("question=6", &flawed), 200);
}

#[rstest]
#[case::hints_come_first("full", "full", false, true, false)]
#[case("full", "full", true, true, true)]
#[case("hints", "full", true, true, false)]
#[case("full", "hints", true, true, false)]
#[case("score", "full", true, false, false)]
fn feedback_never_goes_above_the_level(
    #[case] own: &str,
    #[case] flag: &str,
    #[case] answers: bool,
    #[case] tells_where: bool,
    #[case] tells_what: bool,
) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("week 1.yaml"), format!("feedback: {own}\n{}", read(BAB))).unwrap();
    let server = Server::start(&[folder.path().to_str().unwrap(), "--feedback", flag]);
    let wrong = r#"{"answers": {"table": {"0": {"a": "r1"}}, "automaton": {"0": {"items": ["S' -> . S"]}}}}"#;
    for query in ["question=5", "question=1&seed=3"] {
        let checked = server.check(&format!("week%201/check?{query}&answers={answers}"), wrong);
        assert_eq!(checked["feedback"].as_str().unwrap().contains("findings"), tells_where, "{query}");
        assert_eq!(checked["feedback"].as_str().unwrap().contains("<ins>"), tells_what, "{query}");
        assert_eq!(checked["has_answers"], !answers);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1, "nothing is stored");
}

#[rstest]
#[case("lr0-bab", "lr0")]
#[case("lalr1-assign", "lalr1")]
#[case("dangling-else", "not-lr1")]
fn a_seed_stands_for_the_exercise_that_generate_prints(#[case] name: &str, #[case] class: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("e.yaml");
    std::fs::write(&path, grade(["generate", "--class", class, "--seed", "7"]).out).unwrap();
    let solution = grade(["solve", path.to_str().unwrap(), "--format", "json"]).out;
    let server = Server::start(&[&format!("exercises/{name}.yaml")]);
    let checked = server.check(&format!("{name}/check?seed=7&question=0"), &solution);
    let (score, max_score) = checked["total"].as_str().unwrap().split_once(" / ").unwrap();
    assert_eq!(score, max_score);
}

#[rstest]
#[case(["lr0-parens", "slr1-epsilon", "slr1-expr", "lalr1-assign", "lr1-parens"])]
#[case::plain_ones_first(["ll1-expr", "grammar-rewrite", "lr0-bab", "lr0-lambda", "lr0-quiz"])]
fn the_list_runs_from_easy_to_hard(#[case] names: [&str; 5]) {
    let mut paths = names.map(|name| format!("exercises/{name}.yaml"));
    paths.reverse();
    let list = Server::start(&paths.each_ref().map(String::as_str)).ask("GET /", "").1;
    let listed: Vec<&str> =
        list.split("href=\"exercises&#x2f;").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(listed, names);
}

#[rstest]
#[case("lr0-bab", 3)]
#[case("slr1-expr", 6)]
fn another_like_this_has_about_as_many_rules(#[case] name: &str, #[case] rules: usize) {
    let server = Server::start(&[&format!("exercises/{name}.yaml")]);
    for seed in 0..6 {
        let (status, page) = server.ask(&format!("GET /exercises/{name}?like={seed}"), "");
        let written = (1..).take_while(|number| page.contains(&format!("<li>({number}) "))).count();
        assert!(status == 200 && written.abs_diff(rules) <= 2, "seed {seed}: {status}, {written} rules");
    }
}

#[rstest]
#[case("full", Some(3))]
#[case("hints", Some(2))]
#[case("score", None)]
fn the_ladder_of_hints_stops_at_the_level(#[case] level: &str, #[case] rungs: Option<usize>) {
    let server = Server::start(&[BAB, "--feedback", level]);
    // The start state lacks `B -> . b` in both.
    let begun = r#"{"answers": {"automaton": {"0": {"items": ["S' -> . S", "S -> . B B", "B -> . a B"]}}}}"#;
    for submission in [r#"{"answers": {"automaton": null}}"#, begun] {
        let (status, body) = server.ask("POST /exercises/lr0-bab/hint?question=4", submission);
        let Some(rungs) = rungs else { return assert_eq!(status, 403) };
        let ladder: Value = serde_json::from_str(&body).unwrap();
        let tells = |rung: &Value| rung.as_str().unwrap().contains("B → • b");
        let told: Vec<bool> = ladder["rungs"].as_array().unwrap().iter().map(tells).collect();
        assert_eq!(told, [false, false, true][..rungs], "{body}");
    }
}

#[test]
fn a_port_in_use_and_a_name_used_twice_are_errors() {
    let server = Server::start(&[BAB]);
    let run = grade(["serve", BAB, "--port", &server.address.port().to_string()]);
    assert!(run.status == 2 && run.err.contains("--port 0"), "{}", run.err);

    let folder = tempfile::tempdir().unwrap();
    let twin = folder.path().join("lr0-bab.yaml");
    std::fs::write(&twin, read("exercises/lr0-lambda.yaml")).unwrap();
    let run = grade(["serve", "--port", "0", BAB, twin.to_str().unwrap()]);
    assert!(run.status == 2 && run.err.contains("is called `lr0-bab` too"), "{}", run.err);
}

#[rstest]
#[case("slr1-expr", 2, json!({"automaton": {"0": {"items": ["E' -> . E", "E -> . E + T", "E -> . T"]}}}), Some("add the next item to state 0"))]
#[case("slr1-expr", 0, json!({"first": {"E": "( id", "T": "id", "F": "( id"}}), Some("add the next member to FIRST(T)"))]
#[case("lr0-bab", 0, json!({"augmented": ["S' -> S"]}), Some("add the next rule"))]
#[case("lr0-bab", 1, json!({"items": ["S' -> . S"]}), Some("add the next item"))]
#[case("lr0-bab", 2, json!({"closure": ["S' -> . S", "S -> . B B"]}), Some("add the next item"))]
#[case("lr0-bab", 6, json!({"trace": [{"stack": "0", "input": "b a b $"}]}), Some("fill in the rest of step 1"))]
#[case("sheet-parsing", 0, json!({"1a": {"not not word": true}}), Some("decide on `word not word`"))]
#[case("sheet-parsing", 1, json!({"1b": ["Q", "not Q"]}), Some("write step 3"))]
#[case("sheet-parsing", 2, json!({"1c": "[Q not [Q [Q word] and [Q word]]]"}), Some("give a second parse tree"))]
#[case("sheet-parsing", 2, json!({"1c": "[Q not [Q]]"}), Some("give children to the first `Q`"))]
#[case::a_wrong_item("lr0-bab", 2, json!({"closure": ["S' -> . S", "S -> B . B"]}), None)]
#[case::a_skipped_step("sheet-parsing", 1, json!({"1b": ["Q", "not ( Q )"]}), None)]
#[case::a_dead_end("sheet-parsing", 2, json!({"1c": "[Q [Q] or [Q]]"}), None)]
#[case::one_tree_twice("sheet-parsing", 2, json!({"1c": {"trees": vec!["[Q not [Q [Q word] and [Q word]]]"; 2]}}), None)]
fn an_answer_that_only_lacks_things_is_right_so_far(
    #[case] name: &str,
    #[case] question: usize,
    #[case] answers: Value,
    #[case] next: Option<&str>,
) {
    let (exercise, submission) = (format!("exercises/{name}.yaml"), json!({"answers": answers}).to_string());
    let server = Server::start(&[&exercise]);
    let checked = server.check(&format!("{name}/check?question={question}"), &submission);
    let (feedback, rungs) = (text(&checked["feedback"]), server.rungs(name, question, &answers));
    assert_eq!(feedback.contains('✗'), next.is_none(), "{feedback}");
    assert!(rungs[1].starts_with("Where ") && rungs[1].ends_with('.'), "{rungs:?}");
    if let Some(next) = next {
        assert!(
            feedback.starts_with("unfinished") && feedback.contains(&format!("right so far. Now {next}")),
            "{feedback}"
        );
        assert!(rungs[1].contains(next) && rungs[2].contains('`'), "{rungs:?}");
        assert_eq!(checked["spots"], json!([]));
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("begun.json");
    std::fs::write(&path, submission).unwrap();
    let report: Value =
        serde_json::from_str(&grade([&exercise, path.to_str().unwrap(), "--format", "json"]).out).unwrap();
    assert_eq!(checked["total"], format!("{} / {}", report["score"], report["max_score"]));
}

#[rstest]
#[case(1, "from `Q` to `not Q`")]
#[case(4, "`Q → Or` at its root")]
#[case(7, "`Path → Step Rest` starts with")]
#[case(9, "`Path → Step Rest` under `name`")]
#[case(10, "the action `Path → Step Rest`")]
#[case(12, "has a shift&#x2f;reduce conflict on")]
#[case(15, "says to shift `int`")]
fn a_blank_answer_has_its_first_step_worked_out_on_the_students_own_grammar(
    #[case] question: usize,
    #[case] step: &str,
) {
    let grammars = json!({
        "1d": "Q -> Or\nOr -> Or or And | And\nAnd -> And and Not | Not\nNot -> not Not | ( Q ) | word",
        "2b": "Path -> Step Rest\nRest -> / Step Rest | eps\nStep -> name Opt\nOpt -> < Path > | eps",
    });
    let rungs = Server::start(&["exercises/sheet-parsing.yaml"]).rungs("sheet-parsing", question, &grammars);
    assert!(rungs[2].contains(step), "{rungs:?}");
}

#[test]
fn no_hint_shows_a_model_grammar() {
    let server = Server::start(&["exercises/sheet-parsing.yaml"]);
    for grammar in [Value::Null, json!("? ? ?"), json!("Path -> Path / name | name")] {
        for question in 6..=10 {
            let rungs = server.rungs("sheet-parsing", question, &json!({"2b": grammar})).concat();
            assert!(!rungs.contains("More") && !rungs.contains("Cond"), "{rungs}");
        }
    }
    let rungs = server.rungs("sheet-parsing", 7, &json!({"2b": null}));
    assert_eq!(rungs[1..], ["Where This is about your grammar in question 2b, so finish that first."]);
}
