//! Right answers earn full marks, and one slip costs once, over seeded random grammars and all four LR methods.

use grade::engine::Action;
use grade::{Exercise, Method};
use rstest::rstest;
use serde_json::{Value, json};

use super::{DAMAGERS, EXPRESSIONS, assert_none, expressions};
use crate::random::Random;
use crate::student::{self, Case, Damage, Graded, Sheet, Step, cases};
use crate::textbook::{Item, Items, Name, State, index_in};

#[test]
fn right_answers_earn_full_marks_together_and_alone() {
    for (case, mut random) in cases(0..120) {
        let key = &case.key;
        for (sheet, score) in
            [(key.clone(), 30), (key.only_automaton(), 10), (key.only_table(), 10), (key.only_trace(), 10)]
        {
            let graded = case.grade(&sheet, &mut random);
            assert!(graded.report["score"] == score && graded.mistakes().is_empty(), "{}", graded.context);
        }
    }
}

#[test]
fn renaming_and_reordering_never_change_a_score() {
    for (case, mut random) in cases(1000..1120) {
        let mut sheet = if random.below(2) == 0 { case.key.clone() } else { case.key.only_table() };
        for _ in 0..random.below(12) {
            let damage = if sheet.states.is_empty() { DAMAGERS[1] } else { *random.pick(&DAMAGERS) };
            damage(&mut sheet, &case, &mut random);
        }
        let first = case.grade(&sheet, &mut random);
        for _ in 0..2 {
            let other = case.grade(&sheet, &mut random);
            assert_eq!(first.report["score"], other.report["score"], "{}{}", first.context, other.context);
        }
    }
}

/// Whether the damaged state could be taken for another: they differ only in where they lead, or in one fact.
fn has_look_alike(case: &Case, sheet: &Sheet, damage: &Damage) -> bool {
    let shape = |row: &std::collections::BTreeMap<String, Vec<Action>>| -> Vec<String> {
        let action = |action: &Action| {
            if let Action::Reduce(rule) = action { format!("r{rule}") } else { "move".to_owned() }
        };
        row.iter()
            .map(|(symbol, cell)| format!("{symbol}{}", cell.iter().map(action).collect::<String>()))
            .collect()
    };
    let key: Vec<Vec<String>> = case.key.table.iter().map(shape).collect();
    let Some(state) = damage.state else { return false };
    let others = || (0..key.len()).filter(|&other| other != state);
    others().any(|other| {
        key[other] == key[state] || sheet.table.get(state).is_some_and(|row| shape(row) == key[other])
    })
}

fn is_at(graded: &Graded, damage: &Damage) -> bool {
    let mistake = graded.charged()[0];
    damage.state.is_none_or(|state| mistake["state"] == graded.names[state])
        && damage.symbol.is_none_or(|symbol| mistake["symbol"] == symbol)
        && damage.step.is_none_or(|step| mistake["step"] == step)
}

#[test]
fn one_damaged_fact_is_one_charged_mistake_at_that_place() {
    for (case, mut random) in cases(2000..2100) {
        let key = &case.key;
        let starts = [
            (key.clone(), 0),
            (key.clone(), 1),
            (key.clone(), 2),
            (key.only_automaton(), 0),
            (key.only_trace(), 2),
        ];
        for (mut sheet, damager) in starts {
            let damage = DAMAGERS[damager](&mut sheet, &case, &mut random);
            let graded = case.grade(&sheet, &mut random);
            assert_eq!(graded.charged().len(), 1, "{damage:?}{}", graded.context);
            assert!(is_at(&graded, &damage), "{damage:?} {:?}{}", graded.names, graded.context);
        }
    }
}

/// Run with `--include-ignored --nocapture` to see the rate.
#[rstest]
#[case(40)]
#[ignore = "it measures the rate, and takes a minute unoptimised"]
#[case(500)]
fn one_damaged_cell_of_a_lone_table_is_found(#[case] grammars: usize) {
    let (mut count, mut once, mut placed) = (0, 0, 0);
    for (case, mut random) in cases(10_000..20_000).take(grammars) {
        for _ in 0..10 {
            let mut sheet = case.key.only_table();
            let damage = sheet.damage_cell(&case, &mut random);
            let graded = case.grade(&sheet, &mut random);
            assert!(graded.report["score"] != 10, "{}", graded.context);
            let is_once = graded.charged().len() == 1;
            count += 1;
            once += usize::from(is_once);
            placed += usize::from(is_once && is_at(&graded, &damage));
            let is_found = is_once && (is_at(&graded, &damage) || has_look_alike(&case, &sheet, &damage));
            assert!(is_found || !is_once, "{damage:?} {:?}{}", graded.names, graded.context);
        }
    }
    println!("{count} tables: {once} charged exactly once, {placed} of them at the damaged cell");
    assert!(count == 10 * grammars && 1000 * once >= 999 * count, "{once} of {count}");
}

#[test]
fn k_slips_cost_at_most_k_and_never_nothing() {
    for (case, mut random) in cases(3000..3150) {
        for (start, damagers) in [(case.key.clone(), &DAMAGERS[..]), (case.key.only_table(), &DAMAGERS[1..2])]
        {
            let (mut sheet, k) = (start.clone(), 2 + random.below(3));
            (0..k).for_each(|_| _ = random.pick(damagers)(&mut sheet, &case, &mut random));
            let graded = case.grade(&sheet, &mut random);
            assert!(graded.charged().len() <= k, "{k}{}", graded.context);
            assert!(sheet == start || !graded.charged().is_empty(), "{}", graded.context);
        }
    }
}

/// The closure of `kernel` by a student who overlooks the items that `is_missed`.
fn closure_without(case: &Case, mut items: Items, is_missed: impl Fn(&Item) -> bool) -> Items {
    loop {
        let mut added = Items::new();
        for &(rule, dot, lookahead) in &items {
            let [next, beta @ ..] = &case.book.rules[rule].1[dot..] else { continue };
            let lookaheads = if lookahead.is_empty() {
                [""].into()
            } else {
                case.book.first_of(&[beta, &[lookahead]].concat())
            };
            for rule in (0..case.book.rules.len()).filter(|&rule| case.book.rules[rule].0 == *next) {
                added.extend(
                    lookaheads.iter().map(|&lookahead| (rule, 0, lookahead)).filter(|item| !is_missed(item)),
                );
            }
        }
        if added.is_subset(&items) {
            return items;
        }
        items.extend(added);
    }
}

/// The automaton of a student who slips once in a closure or a GOTO and goes on from there.
pub(super) fn slipped_automaton(case: &Case, random: &mut Random) -> Vec<State> {
    let (book, at) = (&case.book, random.below(case.key.states.len()));
    let (rule, dot, lookahead) = *random.pick(&Vec::from_iter(case.key.states[at].items.iter().copied()));
    let symbol = book.rules[rule].1.get(dot).copied();
    let slip = random.below(5);
    let close = |state: usize, kernel: Items| match slip {
        0 if state == at => closure_without(case, kernel, |item| item.0 == rule),
        1 if state == at => closure_without(case, kernel, |&item| item == (rule, 0, lookahead)),
        _ => book.closure(kernel),
    };
    let goto = |state: usize, on: Name, mut kernel: Items| {
        match slip {
            _ if (state, Some(on)) != (at, symbol) => {}
            2 => kernel.retain(|item| (item.0, item.1) != (rule, dot + 1)),
            3 => _ = kernel.remove(&(rule, dot + 1, lookahead)),
            4 => kernel.clear(),
            _ => {}
        }
        Some(kernel).filter(|kernel| !kernel.is_empty())
    };
    student::automaton(book, case.method, &close, &goto)
}

/// Whether a trace is the key's under other names for its states, and so is right.
fn is_renamed(steps: &[Step], key: &[Step]) -> bool {
    let anonymous = |steps: &[Step]| -> Vec<_> {
        let mut seen = Vec::new();
        let step = |step: &Step| {
            (
                index_in(&mut seen, step.states.last().copied()),
                step.symbols.clone(),
                step.action.map(|action| std::mem::discriminant(&action)),
            )
        };
        steps.iter().map(step).collect()
    };
    anonymous(steps) == anonymous(key)
}

/// Without a misunderstanding or work left undone, each question forgives half as many mistakes as it has facts right.
fn assert_cap(graded: &Graded) {
    if graded.mistakes().iter().any(|mistake| mistake["diagnosis"].is_string() || mistake["undone"] == true) {
        return;
    }
    for question in graded.report["questions"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|question| question["status"] != "missing")
    {
        let count = |test: &dyn Fn(&Value) -> bool| {
            question["mistakes"].as_array().unwrap().iter().filter(|mistake| test(mistake)).count()
        };
        let right =
            question["facts"].as_u64().unwrap() as usize - count(&|mistake| mistake["expected"] != "");
        let following = count(&|mistake| !mistake["follows_from"].is_null());
        assert_eq!(
            count(&|mistake| mistake["carried"] == true),
            following.min(right / 2),
            "{}",
            graded.context
        );
    }
}

#[test]
fn a_slip_in_the_automaton_is_charged_once_across_the_sheet() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(4000..4600) {
        let states = slipped_automaton(&case, &mut random);
        // A student with one or two states, or who leaves out a GOTO and so a state, has not slipped but stopped.
        let takes_every_goto = states.iter().all(|state| {
            let mut next = state.items.iter().filter_map(|item| case.book.rules[item.0].1.get(item.1));
            next.all(|symbol| state.edges.contains_key(symbol))
        });
        let is_slip = states != case.key.states
            && states.len() > 2
            && (takes_every_goto || states.len() == case.key.states.len());
        let Some(sheet) = student::work_on(&case.book, case.method, states, &case.input).filter(|_| is_slip)
        else {
            continue;
        };
        let graded = case.grade(&sheet, &mut random);
        assert_cap(&graded);
        count += 1;
        failures.extend((graded.slips() != 1).then_some(graded.context));
    }
    assert_none(failures, count, 80);
}

#[test]
fn a_slip_in_the_table_or_the_trace_is_charged_once_across_the_sheet() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(6000..6250) {
        let mut in_table = case.key.clone();
        in_table.damage_cell(&case, &mut random);
        let by_own_table = student::parse(&case.book, &in_table.table, &case.input, &|_, _, _| {})
            .map(|steps| Sheet { steps, ..in_table });
        let (at, rule, target) = (
            random.below(case.key.steps.len()),
            1 + random.below(case.book.rules.len() - 1),
            random.below(case.key.states.len()),
        );
        let action = *random.pick(&[Action::Reduce(rule), Action::Shift(target)]);
        let misread = student::parse(&case.book, &case.key.table, &case.input, &|number, _, step| {
            step.action = (number == at).then_some(action)
        });
        for sheet in by_own_table
            .into_iter()
            .chain(misread.map(|steps| Sheet { steps, ..case.key.clone() }))
            .filter(|sheet| sheet.table != case.key.table || !is_renamed(&sheet.steps, &case.key.steps))
        {
            let graded = case.grade(&sheet, &mut random);
            assert_cap(&graded);
            count += 1;
            // Past the cap, another reading of the trace may be kinder than the true one, and then it counts.
            let right = sheet.steps.iter().zip(&case.key.steps).take_while(|(own, key)| own == key).count();
            let past_cap = (sheet.steps.len().max(case.key.steps.len()) - right).saturating_sub(right / 2);
            let in_trace = graded.charged().iter().filter(|mistake| mistake["step"].is_number()).count();
            let is_kinder = past_cap > 1 && (1..=past_cap).contains(&in_trace);
            failures.extend((graded.slips() != 1 && !is_kinder).then_some(graded.context));
        }
    }
    assert_none(failures, count, 120);
}

#[test]
fn a_slip_in_first_is_charged_once_through_follow_and_the_table() {
    let case =
        Case::new(student::rules("S -> A B; A -> a A | a; B -> b | c | d"), Method::Slr1, vec!["a", "b"], "")
            .unwrap();
    let mut book = case.book.clone();
    book.follow.get_mut("A").unwrap().remove("d");
    let sheet = student::work_on(&book, case.method, case.key.states.clone(), &case.input).unwrap();
    let (mut answers, _) = case.write(&sheet, &mut Random::new(0));
    answers["first"] = json!({"S": ["a"], "A": ["a"], "B": ["b", "c"]});
    answers["follow"] = json!({"S": ["$"], "A": ["b", "c"], "B": ["$"]});
    let report = student::report(&case.exercise, &answers);
    let statuses: Vec<&Value> =
        report["questions"].as_array().unwrap().iter().map(|question| &question["status"]).collect();
    assert_eq!(statuses, ["correct", "carried", "partial", "carried", "correct"]);
    assert_eq!(
        report["questions"][1]["mistakes"][0]["follows_from"],
        json!({"question": "first", "mistake": 0})
    );
    assert_eq!(report["score"], 48);

    let strict =
        Exercise::from_yaml("strict", &format!("{}marking: {{follow_through: false}}", case.yaml)).unwrap();
    assert_eq!(student::report(&strict, &answers)["questions"][3]["score"], 8);
}

#[test]
fn witnesses_tell_the_two_tables_apart() {
    let mut witnesses = 0;
    for (case, mut random) in cases(7000..7250) {
        let mut sheet = case.key.only_table();
        sheet.damage_cell(&case, &mut random);
        let graded = case.grade(&sheet, &mut random);
        for (mistake, witness) in
            graded.mistakes().iter().filter_map(|mistake| Some((mistake, mistake["witness"].as_str()?)))
        {
            let input: Vec<Name> = witness
                .split_whitespace()
                .map(|token| *case.terminals().iter().find(|&&name| name == token).unwrap())
                .collect();
            let run = |table| student::parse(&case.book, table, &input, &|_, _, _| {});
            let accepts =
                |table| run(table).is_some_and(|steps| steps.last().unwrap().action == Some(Action::Accept));
            let (message, is_short) = (mistake["message"].as_str().unwrap(), run(&case.key.table).is_some());
            assert!(!is_short || run(&sheet.table) != run(&case.key.table), "{}", graded.context);
            assert!(
                !is_short
                    || !message.contains("table rejects `")
                    || message.contains("right table")
                    || (accepts(&case.key.table) && !accepts(&sheet.table)),
                "{}",
                graded.context
            );
            witnesses += 1;
        }
    }
    assert!(witnesses > 60, "{witnesses}");
}

#[rstest]
#[case::every_item_in_two_states(true)]
#[case::the_first_two_states(false)]
fn no_work_earns_next_to_nothing(#[case] lists_everything: bool) {
    let case = expressions("");
    let every_item: Items = case
        .book
        .rules
        .iter()
        .enumerate()
        .flat_map(|(rule, (_, body))| (0..=body.len()).map(move |dot| (rule, dot, "")))
        .collect();
    let items = |state: usize| {
        if lists_everything { every_item.clone() } else { case.key.states[state].items.clone() }
    };
    let states = vec![
        State { items: items(0), edges: [("S", 1)].into() },
        State { items: items(1), edges: [].into() },
    ];
    let graded = case
        .grade(&student::work_on(&case.book, case.method, states, &case.input).unwrap(), &mut Random::new(0));
    for id in ["automaton", "table", "trace"] {
        assert!(graded.question(id)["score"].as_f64().unwrap() <= 2.0, "{}", graded.context);
    }

    let questions = "questions: [{id: closure, kind: closure, items: [\"S' -> . S\"]}, {id: goto, kind: goto, items: [F -> . ( S )], symbol: (}]";
    let exercise = Exercise::from_yaml(
        "sets",
        &(student::preamble(&student::rules(EXPRESSIONS), Method::Slr1) + questions),
    )
    .unwrap();
    assert_eq!(
        student::report(
            &exercise,
            &json!({"closure": case.items(&every_item), "goto": case.items(&every_item)})
        )["score"],
        0
    );
}

#[test]
fn all_or_nothing_gives_nothing_for_one_slip() {
    let (case, mut random) = (expressions("marking: {all_or_nothing: true}"), Random::new(1));
    let mut sheet = case.key.clone();
    sheet.damage_cell(&case, &mut random);
    let graded = case.grade(&sheet, &mut random);
    assert_eq!((&graded.question("table")["status"], &graded.report["score"]), (&json!("wrong"), &json!(20)));
}

#[test]
fn rule_numbers_that_are_all_off_by_one_cost_nothing() {
    for (case, mut random) in cases(8000..8080) {
        let mut sheet = case.key.clone();
        let cells = sheet.table.iter_mut().flat_map(|row| row.values_mut().flatten());
        for action in cells.chain(sheet.steps.iter_mut().filter_map(|step| step.action.as_mut())) {
            if let Action::Reduce(rule) = action {
                *rule += 1;
            }
        }
        let graded = case.grade(&sheet, &mut random);
        assert!(
            graded.report["score"] == 30 && graded.question("table")["notes"].is_array(),
            "{}",
            graded.context
        );
    }
}

#[test]
fn pointing_at_states_that_are_never_written_earns_nothing() {
    let (case, mut random) = (expressions(""), Random::new(0));
    let (mut answers, names) = case.write(&case.key, &mut random);
    for id in ["automaton", "table"] {
        answers[id].as_object_mut().unwrap().retain(|name, _| names[..2].contains(name));
    }
    let every_terminal = json!(["id", "+", "*", "(", ")", "$"]);
    answers["follow"] = json!({"S": every_terminal, "T": every_terminal, "F": every_terminal});
    let report = student::report(&case.exercise, &answers);
    let score = |id: &str| {
        let mut questions = report["questions"].as_array().unwrap().iter();
        questions.find(|question| question["id"] == id).unwrap()["score"].as_f64().unwrap()
    };
    // The FOLLOW sets have 11 members, so 7 more leave 4/11.
    assert!(score("automaton") <= 2.0 && score("table") <= 2.0 && score("follow") == 3.64, "{report}");
}

#[rstest]
#[case::stops(None)]
#[case::reports_the_error(Some("0 B 2 B"))]
fn a_trace_that_is_stuck_on_a_missing_goto_is_carried(#[case] last_stack: Option<&str>) {
    let exercise = Exercise::load(crate::support::project("exercises/lr0-bab.yaml")).unwrap();
    let mut answers = serde_json::from_str::<Value>(&exercise.solution_json()).unwrap()["answers"].take();
    answers["table"]["2"].as_object_mut().unwrap().remove("B");
    let steps = answers["trace"].as_array_mut().unwrap();
    steps.truncate(6);
    steps.extend(last_stack.map(|stack| json!({"stack": stack, "input": "$", "action": "error"})));
    let report = student::report(&exercise, &answers);
    let trace = report["questions"].as_array().unwrap().iter().find(|question| question["id"] == "trace");
    assert_eq!(trace.unwrap()["status"], "carried", "{report}");
}
