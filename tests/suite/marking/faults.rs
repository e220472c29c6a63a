//! The files in tests/faults/marking. Each expected score is worked out by the rules of docs/marking.md.

use grade::{Exercise, Report};
use rstest::rstest;
use serde_json::{Value, json};

use super::{charged, list, priced, question, share};
use crate::command_line::Course;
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
// 2 × 1/2 × 2/3 and 2 × 3/4 × 10/11: the gaps that a misunderstanding leaves are one slip.
#[case::gaps_in_a_set("lr0-bab", "goto-not-closed.json", "goto", 0.67..=0.67)]
#[case::gaps_in_follow("slr1-expr", "follow-not-inherited.json", "follow", 1.36..=1.36)]
#[case::gaps_in_a_table("slr1-expr", "end-marker-only.json", "table", 2.93..=2.93)]
#[case::trace_on_a_half_priced_table("slr1-expr", "end-marker-only.json", "trace", 2.0..=2.0)]
#[case::trace_on_a_quarter_priced_table("ll1-expr", "nothing-under-follow.json", "trace", 2.0..=2.0)]
// A trace that its own slip ends after 2 of 17 steps, or 3 of 14, is not paid for the others.
#[case::steps_spared_by_a_push("ll1-expr", "pushed-backwards.json", "trace", 0.01..=0.48)]
#[case::steps_spared_by_a_reduction("slr1-expr", "eaten-token.json", "trace", 0.01..=0.86)]
#[case::all_but_22_of_45_cells("slr1-expr", "no-reductions.json", "table", 3.07..=3.07)]
#[case::all_but_9_of_45_cells("slr1-expr", "no-goto-part.json", "table", 4.8..=4.8)]
#[case::one_slip_in_13_at_a_quarter("ll1-expr", "epsilon-everywhere.json", "table", 3.46..=3.46)]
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

#[rstest]
#[case("slr1-expr", "no-reductions.json", "Now enter the reductions.", "Diagnosis")]
#[case("slr1-expr", "no-goto-part.json", "Now fill in the GOTO part", "✗")]
#[case("slr1-expr", "no-back-edges.json", "Now fill in row 4, column `(`.", "a row for the state")]
#[case("slr1-expr", "cannot-pop.json", "follows your own table into an error", "consequences charged")]
#[case("slr1-expr", "five-repeated-states.json", "(5 places in all.)", "✗2")]
#[case("ll1-expr", "all-nullable.json", "2 false claims charged", "2 false.")]
#[case("ll1-expr", "epsilon-everywhere.json", "It is no default", "✗2")]
fn the_report_is_true_and_says_each_thing_once(
    #[case] exercise: &str,
    #[case] file: &str,
    #[case] said: &str,
    #[case] unsaid: &str,
) {
    let text = graded(exercise, file, "").to_text(400);
    assert!(text.contains(said) && !text.contains(unsaid), "{text}");
}

/// The table has `r5` for `r6`, which would pop three symbols off a stack of one.
#[rstest]
#[case::stops(None)]
#[case::same_stack(Some("0 id 5"))]
#[case::emptied_stack(Some("0"))]
fn a_trace_that_cannot_pop_earns_half(#[case] stack_at_error: Option<&str>) {
    let read = |path| std::fs::read_to_string(project(path)).unwrap();
    let exercise = Exercise::from_yaml("slr1-expr", &read("exercises/slr1-expr.yaml")).unwrap();
    let mut file: Value = serde_json::from_str(&read("tests/faults/marking/cannot-pop.json")).unwrap();
    let error =
        stack_at_error.map(|stack| json!({"stack": stack, "input": "* id + id $", "action": "error"}));
    file["answers"]["trace"].as_array_mut().unwrap().extend(error);
    let report = crate::student::report(&exercise, &file["answers"]);
    let trace = question(&report, "trace");
    assert!(share(trace) == 0.5 && trace["progress"].is_null(), "{trace}");
}

#[test]
fn the_readmes_flawed_example_fits_in_45_lines() {
    let read = |path| std::fs::read_to_string(project(path)).unwrap();
    let (exercise, answers) = (read("exercises/lr0-bab.yaml"), read("examples/lr0-bab-flawed.json"));
    let text =
        Course::with(&[("hw.yaml", &exercise), ("answers.json", &answers)]).run("hw.yaml answers.json").out;
    assert!(text.contains('✗') && text.lines().count() <= 45, "{text}");
}
