//! No work, no marks: forgiveness never pays for what was left undone.

use grade::engine::Action;

use super::{assert_none, expressions, list, share};
use crate::random::Random;
use crate::student::{Case, Sheet, cases};

/// The first `kept` states and their rows. An edge to a later state is there only if it `points_on`.
fn stopped(case: &Case, kept: usize, points_on: bool) -> Sheet {
    let mut sheet = Sheet {
        states: case.key.states[..kept].to_vec(),
        table: case.key.table[..kept].to_vec(),
        steps: Vec::new(),
    };
    let is_known = |target: usize| points_on || target < kept;
    sheet.states.iter_mut().for_each(|state| state.edges.retain(|_, target| is_known(*target)));
    for row in &mut sheet.table {
        row.retain(|_, cell| {
            cell.retain(|action| !matches!(*action, Action::Shift(to) | Action::Goto(to) if !is_known(to)));
            !cell.is_empty()
        });
    }
    sheet
}

/// How many facts its automaton has, and how many its table.
fn facts(sheet: &Sheet) -> [f64; 2] {
    let of_state = |state: &crate::textbook::State| {
        let cores: std::collections::BTreeSet<_> = state.items.iter().map(|item| (item.0, item.1)).collect();
        cores.len() + state.edges.len()
    };
    [sheet.states.iter().map(of_state).sum::<usize>(), sheet.table.iter().map(|row| row.len()).sum()]
        .map(|n| n as f64)
}

#[test]
fn half_an_automaton_earns_at_most_the_share_that_was_done() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(22_000..22_150) {
        let mut without_edges = case.key.clone();
        without_edges.states.iter_mut().for_each(|state| state.edges.clear());
        let all_sets = case.grade(&without_edges, &mut random);
        assert_eq!(all_sets.question("automaton")["score"], 10, "{}", all_sets.context);

        for points_on in [false, true] {
            let sheet = stopped(&case, case.key.states.len() / 2, points_on);
            let graded = case.grade(&sheet, &mut random);
            let (done, whole) = (facts(&sheet), facts(&case.key));
            for (at, id) in ["automaton", "table"].into_iter().enumerate() {
                let answer = graded.question(id);
                let is_fair = share(answer) <= done[at] / whole[at] + 0.001
                    && share(answer) < share(all_sets.question(id));
                count += 1;
                failures.extend(
                    (!is_fair).then(|| format!("{id}: {} of {}{}", done[at], whole[at], graded.context)),
                );
            }
        }
    }
    assert_none(failures, count, 250);
}

#[test]
fn a_trace_that_stops_earns_the_steps_that_it_has() {
    for (case, mut random) in cases(22_400..22_480) {
        let (mut sheet, steps) = (case.key.clone(), case.key.steps.len());
        sheet.steps.truncate(1 + random.below(steps));
        let graded = case.grade(&sheet, &mut random);
        let done = sheet.steps.len() as f64 / steps as f64;
        assert!((share(graded.question("trace")) - done).abs() < 0.001, "{}", graded.context);
    }
}

#[test]
fn unfinished_work_is_told_once_and_is_no_misunderstanding() {
    let (case, mut random) = (expressions(""), Random::new(0));
    for (kept, points_on) in (1..case.key.states.len() - 1).flat_map(|kept| [(kept, false), (kept, true)]) {
        let (answers, _) = case.write(&stopped(&case, kept, points_on), &mut random);
        let report = case
            .exercise
            .grade("answers.json", serde_json::json!({ "answers": answers }).to_string())
            .unwrap();
        let text = report.to_text(100);
        assert!(text.matches("Unfinished: ").count() == 2 && !text.contains('✗'), "{text}");
        let report: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
        assert!(
            list(&report, "questions").iter().all(|question| list(question, "diagnoses").is_empty()),
            "{text}"
        );
    }
}
