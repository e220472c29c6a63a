//! The files in tests/faults/marking. Each expected score is worked out by the rules of docs/marking.md.

use grade::{Exercise, Report};
use rstest::rstest;
use serde_json::Value;

use super::{charged, list, priced, question, share};
use crate::support::project;

/// A bare name is a shipped exercise. `extra` is more YAML for it.
fn graded(exercise: &str, file: &str, extra: &str) -> Report {
    let path = match exercise.ends_with(".yaml") {
        true => format!("tests/faults/marking/{exercise}"),
        false => format!("exercises/{exercise}.yaml"),
    };
    let yaml = std::fs::read_to_string(project(&path)).unwrap() + extra;
    let exercise = Exercise::from_yaml(exercise, &yaml).unwrap();
    exercise.grade_path(project(&format!("tests/faults/marking/{file}"))).unwrap()
}

fn report(exercise: &str, file: &str) -> Value {
    let report = graded(exercise, file, "");
    assert!(!report.needs_review(), "{}", report.to_text(100));
    serde_json::from_str(&report.to_json()).unwrap()
}

#[rstest]
#[case("lalr1-assign", "never-merged.json", "unmerged-states")]
#[case("lalr1-assign", "follow-as-lookaheads.json", "follow-for-lookahead")]
#[case("lalr1-assign", "all-dollar.json", "inherited-lookahead")]
#[case("lr1-not-lalr1", "lalr-for-lr1.json", "merged-states")]
fn another_method_earns_about_half(#[case] exercise: &str, #[case] file: &str, #[case] code: &str) {
    let report = report(exercise, file);
    for answer in ["automaton", "table"].map(|id| question(&report, id)) {
        assert!((0.45..=0.5).contains(&share(answer)) && priced(answer) == [code], "{answer}");
    }
}

#[rstest]
#[case::nothing_follows_from_a_guess("slr1-expr", "follow-all.json", "table", 0.0..=3.0)]
// The seven states have 25 items and 13 edges among them, of the key's 34 items and 22 edges.
#[case::the_share_that_was_done("slr1-expr", "seven-of-twelve.json", "automaton", 4.75..=4.75)]
#[case::edges_of_the_table("slr1-expr", "sets-without-edges.json", "automaton", 7.0..=7.0)]
#[case::faithful_trace("slr1-expr", "one-slip-trace.json", "trace", 2.0..=4.0)]
#[case::diluted("ex-conflicts.yaml", "conflict-and-an-extra.md", "conflicts", 5.0..=5.0)]
fn scores(
    #[case] exercise: &str,
    #[case] file: &str,
    #[case] id: &str,
    #[case] range: std::ops::RangeInclusive<f64>,
) {
    let report = report(exercise, file);
    assert!(range.contains(&question(&report, id)["score"].as_f64().unwrap()), "{}", question(&report, id));
}

#[rstest]
#[case("ex-table.yaml", "one-wrong-rule-in-a-row.md", "table", &[])]
#[case("ex-automaton.yaml", "same-wrong-head.txt", "automaton", &[])]
#[case("slr1-expr", "expr-rstate.json", "table", &["reduce-by-state"])]
fn copies_are_charged_once(
    #[case] exercise: &str,
    #[case] file: &str,
    #[case] id: &str,
    #[case] codes: &[&str],
) {
    let report = report(exercise, file);
    let answer = question(&report, id);
    assert!(
        list(answer, "mistakes").len() > 1 && charged(answer) == 1 && priced(answer) == codes,
        "{answer}"
    );
}

/// The totals are those that the first release gives.
#[rstest]
#[case("lalr1-assign", "never-merged.json", 19.83)]
#[case("lalr1-assign", "all-dollar.json", 19.67)]
fn without_prices_the_count_is_plain(#[case] exercise: &str, #[case] file: &str, #[case] total: f64) {
    assert_eq!(graded(exercise, file, "marking: {prices: false}\n").score(), total);
}

#[test]
fn a_repeated_state_keeps_its_name_in_the_table() {
    let report = report("lr0-bab", "dup-states-rstate.yaml");
    let (table, trace) = (question(&report, "table"), question(&report, "trace"));
    // Row 3 is right as it stands: its goto is the student's I8.
    assert!(list(table, "mistakes").iter().all(|mistake| mistake["state"] != "3"), "{table}");
    assert_eq!(priced(table), ["reduce-by-state"]);
    // The reduction in step 2 ate a token, which is no fault of the table.
    let eaten = list(trace, "mistakes").iter().find(|mistake| mistake["step"] == 3).unwrap();
    assert!(eaten["follows_from"]["question"] != "table", "{trace}");
}

#[test]
fn a_state_that_the_trace_never_reaches_gets_a_number() {
    let text = graded("lr0-bab", "consumed.md", "").to_text(200);
    assert!(text.contains("0 B 2 a 3") && !text.contains("new1"), "{text}");
}
