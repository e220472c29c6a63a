//! The promises of marking for LL(1): sets, table, conflicts, verdict and trace, over seeded random grammars.

mod student;

use rstest::rstest;
use serde_json::Value;
use student::{Case, IDS, Sheet, cases, parse, table};

use super::{assert_none, charged, list, priced, question, share};
use crate::random::Random;
use crate::textbook::Name;

/// What a student hands in; `None` where they would have gone on for ever.
type Student = fn(&Case, &mut Random) -> Option<Sheet>;

fn mistakes(report: &Value) -> impl Iterator<Item = &Value> {
    list(report, "questions").iter().flat_map(|question| list(question, "mistakes"))
}

fn slips_in_follow(case: &Case, random: &mut Random) -> Option<Sheet> {
    let (mut book, member) = (case.key.book.clone(), *random.pick(&case.key.terminals()));
    let set = book.follow.get_mut(random.pick(&case.key.heads()))?;
    if !set.remove(member) {
        set.insert(member);
    }
    Sheet::from_sets(book, &case.input)
}

fn slips_in_first(case: &Case, random: &mut Random) -> Option<Sheet> {
    let (mut book, member) = (case.key.book.clone(), *random.pick(&case.key.terminals()));
    let set = book.first.get_mut(random.pick(&case.key.heads())).filter(|_| member != "$")?;
    if !set.remove(member) {
        set.insert(member);
    }
    Sheet::from_sets(book, &case.input)
}

fn slips_in_a_cell(case: &Case, random: &mut Random) -> Option<Sheet> {
    let (mut table, book) = (case.key.table.clone(), case.key.book.clone());
    let rule = 1 + random.below(book.rules.len() - 1);
    let cell = (book.rules[rule].0, *random.pick(&case.key.terminals()));
    if table.remove(&cell).is_none_or(|old| old != [rule] && random.below(2) == 0) {
        table.insert(cell, vec![rule]);
    }
    Sheet::from_table(table, book, &case.input)
}

fn slips_in_a_step(case: &Case, random: &mut Random) -> Option<Sheet> {
    let (mut sheet, at) = (case.key.clone(), random.below(case.key.steps.len()));
    match random.below(4) {
        0 if at + 1 < sheet.steps.len() => _ = sheet.steps.remove(at),
        1 => sheet.steps.insert(at, sheet.steps[at].clone()),
        2 => sheet.steps[at].stack.insert(0, *random.pick(&case.key.heads())),
        _ => sheet.steps[at].input.insert(0, case.key.terminals()[0]),
    }
    Some(sheet)
}

const SLIPS: [Student; 4] = [slips_in_first, slips_in_follow, slips_in_a_cell, slips_in_a_step];

#[test]
fn right_answers_earn_full_marks() {
    let mut count = 0;
    for (case, mut random) in cases(0..400) {
        let (report, context) = case.grade(&case.key, &mut random);
        assert!(report["score"] == 70 && report["needs_review"] == false, "{context}");
        count += 1;
    }
    assert!(count > 50, "{count}");
}

/// Where a grammar gives a misunderstanding a single chance, the slip that takes it may be priced.
#[rstest]
fn one_slip_costs_once_across_the_sheet_in_any_notation(#[values(0, 1, 2, 3)] slip: usize) {
    let (mut count, mut with_price, mut failures) = (0, 0, Vec::new());
    for (case, mut random) in cases(1000..1500) {
        let Some(sheet) = SLIPS[slip](&case, &mut random) else { continue };
        let ((report, context), (other, _)) =
            (case.grade(&sheet, &mut random), case.grade(&sheet, &mut random));
        let slips = mistakes(&report).filter(|mistake| mistake["follows_from"].is_null()).count();
        let paid = IDS.map(|id| question(&report, id)).into_iter().find(|answer| !priced(answer).is_empty());
        let is_fair = slips == 1
            && report["score"] != 70
            && report["score"] == other["score"]
            && paid.is_none_or(|answer| list(answer, "mistakes").len() == 1);
        count += 1;
        with_price += usize::from(paid.is_some());
        failures.extend((!is_fair).then_some(context));
    }
    assert_none(failures, count, 50);
    assert!(20 * with_price <= count, "{with_price} of {count} were priced");
}

fn with_table(case: &Case, table: student::Table) -> Option<Sheet> {
    Sheet::from_table(table, case.key.book.clone(), &case.input)
}

/// Enters each nullable right side under these columns, in the place of FOLLOW.
fn instead_of_follow(case: &Case, columns: &[Name]) -> Option<Sheet> {
    let mut book = case.key.book.clone();
    book.follow.values_mut().for_each(|set| *set = columns.iter().copied().collect());
    // Where all that this leaves out is a part of a conflict, that is the diagnosis.
    let table = table(&book);
    let empties_a_cell = case.key.table.keys().any(|cell| !table.contains_key(cell));
    with_table(case, table).filter(|_| empties_a_cell)
}

fn hides_conflicts(case: &Case, _: &mut Random) -> Option<Sheet> {
    with_table(case, case.key.table.iter().map(|(&cell, rules)| (cell, rules[..1].to_vec())).collect())
}

fn pushes_backwards(case: &Case, _: &mut Random) -> Option<Sheet> {
    let steps = parse(&case.key.book, &case.key.table, &case.input, true)?;
    Some(Sheet { steps, ..case.key.clone() })
}

#[rstest]
#[case("epsilon-rule-not-under-follow", "table", |case: &Case, _: &mut Random| instead_of_follow(case, &[]))]
#[case("epsilon-as-symbol", "table", |case: &Case, _: &mut Random| instead_of_follow(case, &["ε"]))]
#[case("conflict-hidden", "table", hides_conflicts)]
#[case("pushed-in-wrong-order", "trace", pushes_backwards)]
fn each_misunderstanding_costs_its_quarter(#[case] code: &str, #[case] id: &str, #[case] student: Student) {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(3000..3500) {
        let Some(sheet) = student(&case, &mut random) else { continue };
        let (report, context) = case.grade(&sheet, &mut random);
        let answer = question(&report, id);
        if answer["status"] != "correct" {
            let is_named = list(answer, "diagnoses").iter().any(|diagnosis| diagnosis["code"] == code);
            let is_paid_once =
                IDS.iter().all(|&other| other == id || priced(question(&report, other)).is_empty());
            count += 1;
            failures.extend((!is_named || !is_paid_once || share(answer) > 0.75).then_some(context));
        }
    }
    assert_none(failures, count, 15);
}

#[test]
fn half_a_table_and_half_a_trace_earn_the_share_that_was_done() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(4000..4400).filter(|(case, _)| case.key.heads().len() > 1) {
        let (mut sheet, heads) = (case.key.clone(), case.key.heads());
        sheet.table.retain(|(row, _), _| heads[..heads.len() / 2].contains(row));
        sheet.steps.truncate(sheet.steps.len().div_ceil(2));
        let (report, context) = case.grade(&sheet, &mut random);
        let parts = [
            ("table", sheet.table.len(), case.key.table.len()),
            ("trace", sheet.steps.len(), case.key.steps.len()),
        ];
        for (id, done, whole) in parts {
            count += 1;
            let is_fair = (share(question(&report, id)) - done as f64 / whole as f64).abs() < 0.001;
            failures.extend((!is_fair).then(|| format!("{id}{context}")));
        }
    }
    assert_none(failures, count, 80);
}

#[test]
fn a_wrong_cell_is_found_at_its_place_and_its_witness_tells_the_tables_apart() {
    let mut witnesses = 0;
    for (case, mut random) in cases(5000..5600) {
        let Some(sheet) = slips_in_a_cell(&case, &mut random) else { continue };
        let (report, context) = case.grade(&sheet, &mut random);
        let answer = question(&report, "table");
        let ([mistake], 1) = (list(answer, "mistakes"), charged(answer)) else { panic!("{context}") };
        let name = |text: &str| case.key.book.symbols().into_iter().find(|&name| name == text).unwrap_or("$");
        let cell = ["state", "symbol"].map(|key| name(mistake[key].as_str().unwrap())).into();
        assert_ne!(sheet.table.get(&cell), case.key.table.get(&cell), "{context}");

        let Some(witness) = mistake["witness"].as_str() else { continue };
        let input: Vec<Name> = witness.split_whitespace().map(name).collect();
        let [own, key] =
            [&sheet.table, &case.key.table].map(|table| parse(&sheet.book, table, &input, false));
        let accepts =
            |steps: &Option<Vec<student::Step>>| steps.iter().flatten().any(|step| step.action == "accept");
        let says_rejected = mistake["message"].as_str().unwrap().contains("which is in the language");
        assert!(
            key.is_none() || (own != key && says_rejected <= (accepts(&key) && !accepts(&own))),
            "{context}"
        );
        witnesses += 1;
    }
    assert!(witnesses > 25, "{witnesses}");
}
