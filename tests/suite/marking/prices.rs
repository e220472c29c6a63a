//! A misunderstanding is no slip, and a slip is no misunderstanding.

use grade::{Exercise, Method};
use serde_json::{Value, json};

use super::{DAMAGERS, assert_none, charged, expressions, list, priced, question, share};
use crate::random::Random;
use crate::student::{self, Case, METHODS, Sheet, cases};

/// The right answers by another method.
fn by_method(case: &Case, method: Method) -> Option<Sheet> {
    let states =
        student::automaton(&case.book, method, &|_, kernel| case.book.closure(kernel), &|_, _, kernel| {
            Some(kernel)
        });
    student::work_on(&case.book, method, states, &case.input).filter(|sheet| sheet.states.len() <= 40)
}

#[test]
fn another_method_earns_at_most_55_percent_of_the_table() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(20_000..20_120) {
        for method in METHODS {
            let Some(sheet) = by_method(&case, method).filter(|sheet| sheet.table != case.key.table) else {
                continue;
            };
            for sheet in [sheet.only_table(), sheet] {
                let graded = case.grade(&sheet, &mut random);
                let table = graded.question("table");
                // An SLR(1) table that lacks a single reduction is taken for a slip, even if that makes it LALR(1).
                let lacks_one =
                    case.method == Method::Slr1 && method > case.method && list(table, "mistakes").len() == 1;
                count += 1;
                failures.extend(
                    (share(table) > 0.55 && !lacks_one).then(|| format!("{method}{}", graded.context)),
                );
            }
        }
    }
    assert_none(failures, count, 150);
}

/// Slips in different answers, so that none can be a copy of another.
#[test]
fn slips_cost_the_same_with_prices_and_without() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(21_000..21_150) {
        let plain =
            Exercise::from_yaml("plain", &format!("{}marking: {{prices: false}}", case.yaml)).unwrap();
        let mut sheet = case.key.clone();
        DAMAGERS.iter().for_each(|damage| _ = damage(&mut sheet, &case, &mut random));
        let (answers, _) = case.write(&sheet, &mut random);
        let [with, without] = [&case.exercise, &plain].map(|exercise| student::report(exercise, &answers));
        if list(&with, "questions").iter().all(|question| priced(question).is_empty()) {
            count += 1;
            failures.extend(
                (with["score"] != without["score"])
                    .then(|| format!("{}{answers}\n{with}\n{without}", case.yaml)),
            );
        }
    }
    assert_none(failures, count, 60);
}

/// The table of a student who reduces under every terminal.
fn lr0_table(extra: &str) -> Value {
    let case = expressions(extra);
    let sheet = by_method(&case, Method::Lr0).unwrap().only_table();
    question(&case.grade(&sheet, &mut Random::new(0)).report, "table").clone()
}

/// The SLR(1) table has 45 cells. LR(0) fills 12 more and puts a conflict into 2.
#[test]
fn a_course_sets_the_prices() {
    let result = |extra: &str| {
        let table = lr0_table(extra);
        (table["diagnoses"][0]["price"].clone(), charged(&table), table["score"].clone())
    };
    assert_eq!(result(""), (json!(0.5), 1, json!(4.89)));
    assert_eq!(result("marking: {prices: {reduce-everywhere: 0.1}}"), (json!(0.1), 1, json!(8.8)));
    assert_eq!(result("marking: {prices: false}"), (json!(0.0), 14, json!(6.89)));
}
