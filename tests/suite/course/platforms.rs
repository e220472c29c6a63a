//! Results for Gradescope, PrairieLearn and JUnit, and the Gradescope autograder.

use rstest::rstest;

use super::*;

const LIMIT: usize = 1 << 20;

/// The three platforms' results for one submission, and the exit status that they share.
fn results(desk: &Desk, arguments: &str) -> (i32, Value, Value, String) {
    let [gradescope, prairielearn, junit] = ["gradescope", "prairielearn", "junit"]
        .map(|format| desk.run(&format!("{arguments} --format {format}")));
    assert!([&prairielearn, &junit].iter().all(|run| run.status == gradescope.status));
    assert!([&gradescope, &prairielearn, &junit].iter().all(|run| run.out.len() <= LIMIT));
    (gradescope.status, gradescope.json(), prairielearn.json(), junit.out)
}

/// Each case as `name:failure`, once the suite's counts are seen to agree with them.
fn cases(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let named = |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    for (attribute, element) in [("tests", "testcase"), ("failures", "failure"), ("errors", "error")] {
        assert_eq!(
            named("testsuite").next().unwrap().attribute(attribute).unwrap(),
            named(element).count().to_string()
        );
    }
    let case = |case: roxmltree::Node| {
        format!(
            "{}:{}",
            case.attribute("name").unwrap(),
            case.first_element_child().map_or("", |child| child.tag_name().name())
        )
    };
    named("testcase").map(case).collect()
}

#[test]
fn a_flawed_submission_gets_its_points_and_reasons() {
    let desk = Desk::new();
    desk.write("hw.json", worth(9));
    let (status, gradescope, prairielearn, junit) = results(&desk, "pairs.yaml hw.json");
    assert_eq!((status, &gradescope["score"], &gradescope["output_format"]), (1, &json!(9), &json!("text")));
    let right = json!({"number": "2", "name": "table", "score": 6, "max_score": 6, "status": "passed", "output": "correct"});
    assert_eq!((&gradescope["tests"][0]["status"], &gradescope["tests"][1]), (&json!("failed"), &right));
    assert_eq!((&prairielearn["gradable"], &prairielearn["score"]), (&json!(true), &json!(0.9)));
    assert_eq!(
        (&prairielearn["tests"][0]["points"], &prairielearn["tests"][0]["max_points"]),
        (&json!(3), &json!(4))
    );
    assert_eq!(cases(&junit), ["start:failure", "table:"]);
    for text in [gradescope.to_string(), prairielearn.to_string(), junit.replace("&gt;", ">")] {
        assert_holds(&text, &["B -> . b"]);
    }
    let (_, gradescope, prairielearn, junit) =
        results(&desk, "pairs.yaml hw.json --feedback hints --visibility hidden");
    assert!(!format!("{gradescope}{prairielearn}{junit}").contains(" . b"));
    assert_eq!((&gradescope["visibility"], &gradescope["output"]), (&json!("hidden"), &json!("")));
}

#[rstest]
#[case("photo.jpg", "this is a photo")]
#[case("empty.json", "the file is empty")]
#[case("absent.json", "no such file")]
fn an_unreadable_submission_still_has_a_result(#[case] file: &str, #[case] reason: &str) {
    let desk = Desk::new();
    desk.write("photo.jpg", PHOTO);
    desk.write("empty.json", "");
    let (status, gradescope, prairielearn, junit) = results(&desk, &format!("pairs.yaml {file}"));
    assert_eq!((status, &gradescope["score"], &prairielearn["gradable"]), (2, &json!(0), &json!(false)));
    assert_eq!(cases(&junit), ["(submission):error", "start:error", "table:error"]);
    for text in
        [gradescope["output"].as_str().unwrap(), prairielearn["format_errors"][0].as_str().unwrap(), &junit]
    {
        assert_holds(text, &[reason]);
    }
}

#[test]
fn an_invalid_exercise_has_a_result_that_keeps_its_key() {
    let desk = Desk::new();
    desk.write("hw.json", worth(9));
    desk.write("bad.yaml", EXERCISE.replace("points: 4", "expected: [\"S' -> . S\"]"));
    let (status, gradescope, prairielearn, junit) = results(&desk, "bad.yaml hw.json");
    assert_eq!((status, &gradescope["score"], &prairielearn["gradable"]), (2, &json!(0), &json!(false)));
    assert_eq!(cases(&junit), ["(exercise):error"]);
    assert!(!format!("{gradescope}{prairielearn}{junit}").contains("a B"));
    assert_holds(&desk.run("bad.yaml hw.json --format junit").err, &["a B"]);
}

#[test]
fn a_flood_of_odd_text_is_cut_to_the_limit_and_stays_text() {
    let desk = Desk::new();
    let items: Vec<String> =
        (0..1_000).map(|number| format!("]]><x a=\"&\\\u{1}\u{ffff}{number} -> .")).collect();
    desk.write("hw.json", json!({"answers": {"start": items, "table": answers()["table"]}}).to_string());
    let (status, gradescope, prairielearn, junit) = results(&desk, "pairs.yaml hw.json");
    assert_eq!((status, &gradescope["score"], &prairielearn["score"]), (1, &json!(6), &json!(0.6)));
    assert_holds(prairielearn["tests"][0]["output"].as_str().unwrap(), &["]]><x", "too long to show"]);
    assert_eq!(cases(&junit), ["start:error", "table:"]);
}

#[test]
fn an_exercise_of_no_points_has_a_score_within_range() {
    let desk = Desk::new();
    desk.write("hw.json", worth(9));
    desk.write("free.yaml", EXERCISE.replace("points: 4", "points: 0").replace("points: 6", "points: 0"));
    let (_, _, prairielearn, junit) = results(&desk, "free.yaml hw.json");
    assert_eq!(
        (prairielearn["score"].as_f64(), cases(&junit)),
        (Some(1.0), vec!["start:failure".into(), "table:".into()])
    );
}

#[test]
fn a_program_that_gradescope_cannot_run_is_refused_with_the_way_to_get_one() {
    let desk = Desk::new();
    desk.write("grade.exe", b"MZ\x90\0");
    let run = desk.run("gradescope pairs.yaml --binary grade.exe");
    assert_eq!((run.status, desk.path("autograder.zip").exists()), (2, false));
    assert_holds(&run.err, &["not a program for x86-64 Linux", "--binary FILE", "x86_64-unknown-linux-musl"]);
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_autograder_runs_against_a_temporary_root() {
    use std::process::Command;

    let desk = Desk::new();
    desk.write("course/$(hw 3's).yaml", EXERCISE);
    desk.write("course/grader.toml", "[marking]\nall_or_nothing = true");
    let run = Run::of(
        desk.command("gradescope --feedback hints --visibility after_due_date").arg("course/$(hw 3's).yaml"),
    );
    assert_eq!(run.status, 0, "{}", run.err);
    // As Gradescope does, but with no file left executable.
    for (name, bytes) in desk.unzipped("autograder.zip") {
        desk.write(&format!("the root/source/{name}"), bytes);
    }
    desk.write("the root/run_autograder", desk.read("the root/source/run_autograder"));
    let script = |name: &str| {
        assert!(desk.read(&format!("the root/{name}")).starts_with("#!"));
        let mut bash = Command::new("bash");
        bash.arg(desk.path("the root").join(name)).env("AUTOGRADER_ROOT", desk.path("the root"));
        assert_eq!(Run::of(&mut bash).status, 0);
    };
    let result = || {
        script("run_autograder");
        serde_json::from_str::<Value>(&desk.read("the root/results/results.json")).unwrap()
    };
    script("source/setup.sh");

    desk.write("the root/submission/hw.jpg", PHOTO);
    assert_holds(result()["output"].as_str().unwrap(), &["submission/hw.jpg: this is a photo"]);
    desk.write("the root/submission/hw.json", worth(9));
    desk.write("the root/submission/grader.toml", "feedback = 'full'");
    let graded = result();
    assert_eq!((&graded["score"], &graded["visibility"]), (&json!(6), &json!("after_due_date")));
    assert!(!graded.to_string().contains("B -> . b"));
    fs::remove_file(desk.path("the root/source/bin/grade")).unwrap();
    assert_holds(result()["output"].as_str().unwrap(), &["tell the course staff"]);
}
