//! Yacc files that were once misread. The counts are Bison 3.8.2's, less its state after the end marker.

use rstest::rstest;
use serde_json::json;

use super::Course;
use crate::support::project;

fn course(name: &str) -> Course {
    Course::with(&[(
        "g.y",
        &std::fs::read_to_string(project(&format!("tests/faults/yacc/{name}.y"))).unwrap(),
    )])
}

#[rstest]
#[case("translated-alias", 6, 0)]
#[case("prec-plain-token", 5, 1)]
#[case("escapes", 5, 1)]
#[case("prologue", 3, 0)]
#[case("no-default-prec", 5, 1)]
#[case("term", 5, 0)]
fn analyze_and_a_new_exercise_count_as_bison_does(
    #[case] name: &str,
    #[case] states: usize,
    #[case] conflicts: usize,
) {
    let course = course(name);
    course.must("new g.y --method lalr1 -o g.yaml");
    for file in ["g.y", "g.yaml"] {
        let counts =
            &course.must(&format!("analyze {file} --method lalr1 --format json")).json()["methods"]["lalr1"];
        assert_eq!((&counts["states"], &counts["conflicts"]), (&json!(states), &json!(conflicts)), "{file}");
    }
}

#[test]
fn token_zero_is_the_end_marker() {
    let course = course("token-zero");
    let found = course.must("analyze g.y --method lalr1 --format json").json();
    assert_eq!(found["methods"]["lalr1"], json!({"states": 6, "conflicts": 1}));
    assert_eq!(found["conflicts"][0]["symbol"], "END");
    course.must("new g.y");
}

#[rstest]
#[case("two-levels", "g.y:4", "`+` has a precedence already")]
#[case("two-starts", "g.y:2", "two start symbols, `s` and `t`")]
fn a_fault_is_named(#[case] name: &str, #[case] place: &str, #[case] cause: &str) {
    let run = course(name).run("analyze g.y");
    assert!(run.status == 2 && run.err.contains(place) && run.err.contains(cause), "{}", run.err);
}
