//! A student with each misunderstanding gets its diagnosis, and a random slip is not priced as one.

use grade::engine::Action;
use grade::{Exercise, Method};
use rstest::rstest;
use serde_json::json;

use crate::marking::assert_none;
use crate::random::Random;
use crate::student::{self, Case, METHODS, Sheet, Step, cases};
use crate::textbook::{Item, Items, Name, Names, State};

/// What the student hands in; `None` where the misunderstanding cannot arise.
type Student = fn(&Case, &mut Random) -> Option<Sheet>;

/// A closure of `rounds` rounds, in which a caller with this β and lookahead passes on `lookaheads`.
fn closure(
    case: &Case,
    mut items: Items,
    rounds: usize,
    lookaheads: &dyn Fn(&[Name], Name) -> Names,
) -> Items {
    for _ in 0..rounds {
        for (rule, dot, lookahead) in items.clone() {
            let [next, beta @ ..] = &case.book.rules[rule].1[dot..] else { continue };
            let lookaheads = if lookahead.is_empty() { [""].into() } else { lookaheads(beta, lookahead) };
            let rules = (0..case.book.rules.len()).filter(|&rule| case.book.rules[rule].0 == *next);
            items.extend(
                rules.flat_map(|rule| {
                    lookaheads.iter().map(move |&lookahead| -> Item { (rule, 0, lookahead) })
                }),
            );
        }
    }
    items
}

fn closing_by(case: &Case, close: &dyn Fn(usize, Items) -> Items) -> Option<Sheet> {
    Some(Sheet {
        states: student::automaton(&case.book, case.method, close, &|_, _, kernel| Some(kernel)),
        ..Sheet::default()
    })
}

fn closes_once(case: &Case, _: &mut Random) -> Option<Sheet> {
    closing_by(case, &|_, kernel| {
        closure(case, kernel, 1, &|beta, own| case.book.first_of(&[beta, &[own]].concat()))
    })
}

fn never_closes(case: &Case, _: &mut Random) -> Option<Sheet> {
    closing_by(case, &|state, kernel| if state == 0 { case.book.closure(kernel) } else { kernel })
}

fn inherits(case: &Case, _: &mut Random) -> Option<Sheet> {
    closing_by(case, &|_, kernel| closure(case, kernel, 12, &|_, own| [own].into()))
}

fn stops_at_nullable(case: &Case, _: &mut Random) -> Option<Sheet> {
    let next_only =
        |beta: &[Name], own: Name| &case.book.first_of(&[*beta.first().unwrap_or(&own)]) - &["ε"].into();
    // An item with no lookahead at all cannot be written down in this model.
    let can_be_written = case.book.first.values().all(|first| *first != ["ε"].into());
    closing_by(case, &|_, kernel| closure(case, kernel, 12, &next_only)).filter(|_| can_be_written)
}

fn other_automaton(case: &Case, asked: Method, given: Method, random: &mut Random) -> Option<Sheet> {
    let other = Case::new(case.book.rules[1..].to_vec(), given, case.input.clone(), "")
        .filter(|_| case.method == asked)?
        .key;
    Some(if random.below(2) == 0 { other.only_automaton() } else { other.only_table() })
}

fn duplicates_a_state(case: &Case, random: &mut Random) -> Option<Sheet> {
    let mut states = case.key.states.clone();
    let edges: Vec<(usize, Name, usize)> = states
        .iter()
        .enumerate()
        .flat_map(|(from, state)| state.edges.iter().map(move |(&on, &to)| (from, on, to)))
        .collect();
    let is_shared = |&&(from, _, to): &&(usize, Name, usize)| {
        from != to && edges.iter().any(|other| other.2 == to && other.0 < from && other.0 < to)
    };
    let &(from, on, to) = edges.iter().rev().find(is_shared)?;
    states.push(states[to].clone());
    let copy = states.len() - 1;
    states[from].edges.insert(on, copy);
    let sheet = student::work_on(&case.book, case.method, states, &case.input)?;
    Some(if random.below(2) == 0 { sheet.only_automaton() } else { sheet.only_table() })
}

fn hides_conflicts(case: &Case, _: &mut Random) -> Option<Sheet> {
    let mut sheet = case.key.only_table();
    sheet.table.iter_mut().flat_map(|row| row.values_mut()).for_each(|cell| cell.truncate(1));
    Some(sheet)
}

fn draws_epsilon(case: &Case, _: &mut Random) -> Option<Sheet> {
    let mut sheet = case.key.only_automaton();
    let at = sheet
        .states
        .iter()
        .position(|state| state.items.iter().any(|item| case.book.rules[item.0].1.is_empty()))?;
    sheet.states[at].edges.insert("ε", at);
    Some(sheet)
}

/// Leaves out a blank cell, so that the entries after it move one column to the left.
fn slides_a_row(case: &Case, random: &mut Random) -> Option<Sheet> {
    let (mut sheet, columns) = (case.key.only_table(), case.columns());
    let row = &mut sheet.table[random.below(case.key.table.len())];
    let mut cells: Vec<Option<Vec<Action>>> = columns.iter().map(|&symbol| row.remove(symbol)).collect();
    cells.remove(cells.iter().position(Option::is_none)?);
    row.extend(columns.iter().zip(cells).filter_map(|(symbol, cell)| Some((symbol.to_string(), cell?))));
    Some(sheet)
}

fn misapplies_reductions(case: &Case, meddle: &dyn Fn(&Step, &mut Step)) -> Option<Sheet> {
    let after_reduction = |_: usize, before: Option<&Step>, step: &mut Step| {
        before
            .into_iter()
            .filter(|before| matches!(before.action, Some(Action::Reduce(_))))
            .for_each(|before| meddle(before, step));
    };
    Some(Sheet {
        steps: student::parse(&case.book, &case.key.table, &case.input, &after_reduction)?,
        ..case.key.only_table()
    })
}

/// Always pops one symbol, whatever the rule.
fn pops_one(case: &Case, _: &mut Random) -> Option<Sheet> {
    misapplies_reductions(case, &|before, step| {
        let kept = before.symbols.len().saturating_sub(1);
        step.symbols = [&before.symbols[..kept], &step.symbols[step.symbols.len() - 1..]].concat();
        step.states = [&before.states[..=kept], &step.states[step.states.len() - 1..]].concat();
    })
}

fn consumes_on_reduce(case: &Case, _: &mut Random) -> Option<Sheet> {
    misapplies_reductions(case, &|_, step| _ = step.input.drain(..step.input.len().min(1)))
}

/// Finds the states by their cores, and gives every item these lookaheads but for the start rule's.
fn with_lookaheads(case: &Case, lookaheads: &[Name]) -> Option<Sheet> {
    let mut states = case.book.collection("");
    let of_rule = |rule: usize| if rule == 0 && lookaheads.len() > 1 { &["$"] } else { lookaheads };
    for state in &mut states {
        let cores = state.items.iter();
        state.items = cores
            .flat_map(|&(rule, dot, _)| of_rule(rule).iter().map(move |&each| (rule, dot, each)))
            .collect();
    }
    (case.method >= Method::Lalr1).then_some(Sheet { states, ..Sheet::default() })
}

fn reduces_on_end_marker(case: &Case, _: &mut Random) -> Option<Sheet> {
    let mut book = case.book.clone();
    book.follow.values_mut().for_each(|set| *set = ["$"].into());
    let table = case.key.states.iter().map(|state| book.cells(state, Method::Slr1)).collect();
    (case.method == Method::Lr0).then_some(Sheet { table, ..Sheet::default() })
}

fn table_for(case: &Case, asked: &[Method], given: Method) -> Option<Sheet> {
    let table = case.key.states.iter().map(|state| case.book.cells(state, given)).collect();
    asked.contains(&case.method).then_some(Sheet { table, ..Sheet::default() })
}

const STUDENTS: [(&str, Student); 19] = [
    ("closure-one-round", closes_once),
    ("goto-without-closure", never_closes),
    ("epsilon-as-symbol", draws_epsilon),
    ("reduce-everywhere", |case, _| table_for(case, &METHODS[1..], Method::Lr0)),
    ("follow-for-lookahead", |case, _| table_for(case, &METHODS[2..], Method::Slr1)),
    ("lookahead-in-lr0", |case, _| table_for(case, &METHODS[..1], Method::Slr1)),
    ("reduce-on-end-marker", reduces_on_end_marker),
    ("inherited-lookahead", inherits),
    ("nullable-ignored", stops_at_nullable),
    ("lookaheads-omitted", |case, _| with_lookaheads(case, &[""])),
    ("end-marker-lookaheads", |case, _| with_lookaheads(case, &["$"])),
    ("every-lookahead", |case, _| with_lookaheads(case, &case.terminals())),
    ("merged-states", |case, random| other_automaton(case, Method::Lr1, Method::Lalr1, random)),
    ("unmerged-states", |case, random| other_automaton(case, Method::Lalr1, Method::Lr1, random)),
    ("duplicate-state", duplicates_a_state),
    ("conflict-hidden", hides_conflicts),
    ("row-shifted", slides_a_row),
    ("wrong-pop", pops_one),
    ("input-consumed-on-reduce", consumes_on_reduce),
];

/// The misunderstandings that lead to just this automaton or this table. Nothing tells those apart.
fn look_alikes(case: &Case, sheet: &Sheet) -> Vec<&'static str> {
    let is_same = |other: Sheet| match other.states.is_empty() {
        true => other.table == sheet.table && other.table != case.key.table,
        false => other.states == sheet.states && other.states != case.key.states,
    };
    let mut codes: Vec<&str> = STUDENTS
        .iter()
        .filter(|(_, student)| student(case, &mut Random::new(0)).is_some_and(is_same))
        .map(|&(code, _)| code)
        .collect();
    let has_follow = |state: &State| {
        let of_item = |&(rule, dot, _): &Item| {
            case.book.follow[case.book.rules[rule].0].iter().map(move |&each| (rule, dot, each))
        };
        state.items == state.items.iter().flat_map(of_item).collect()
    };
    codes.extend(
        (!sheet.states.is_empty() && sheet.states.iter().all(has_follow)).then_some("follow-for-lookahead"),
    );
    codes
}

#[test]
fn each_misunderstanding_is_diagnosed() {
    const EACH: usize = 12;
    let (mut counts, mut failures) = ([0; STUDENTS.len()], Vec::new());
    for (case, mut random) in cases(0..2000) {
        for (&(code, student), count) in STUDENTS.iter().zip(&mut counts).filter(|(_, count)| **count < EACH)
        {
            let Some(sheet) = student(&case, &mut random) else { continue };
            let graded = case.grade(&sheet, &mut random);
            let diagnoses = graded.diagnoses();
            // One fact is too little to show some of them.
            if graded.mistakes().len() > usize::from(diagnoses.is_empty()) {
                let is_named = diagnoses.contains(&code)
                    || look_alikes(&case, &sheet).iter().any(|other| diagnoses.contains(other));
                *count += 1;
                failures.extend((!is_named).then(|| format!("{code}{}", graded.context)));
            }
        }
        if counts == [EACH; STUDENTS.len()] {
            break;
        }
    }
    assert_none(failures, counts.iter().sum(), EACH * STUDENTS.len());
}

/// A slip is priced only where the grammar gives a misunderstanding no other chance to show, so that the answer is,
/// letter for letter, what that misunderstanding gives.
#[test]
fn one_random_slip_among_several_chances_is_never_priced() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(9000..9200) {
        for damage in [Sheet::damage_state, Sheet::damage_cell, Sheet::damage_step] {
            let mut sheet = case.key.clone();
            damage(&mut sheet, &case, &mut random);
            let graded = case.grade(&sheet, &mut random);
            let is_priced = graded.mistakes().iter().any(|mistake| mistake["diagnosis"].is_string());
            let cells = case.key.table.iter().flat_map(|row| row.values());
            let hides_the_conflict =
                graded.diagnoses() == ["conflict-hidden"] && cells.filter(|cell| cell.len() > 1).count() == 1;
            count += 1;
            failures.extend(
                (is_priced && !hides_the_conflict && look_alikes(&case, &sheet).is_empty())
                    .then_some(graded.context),
            );
        }
    }
    assert_none(failures, count, 300);
}

#[rstest]
#[case::first("first", json!({"S": ["a"], "A": ["a", "ε"], "B": ["b", "ε"]}), "nullable-ignored")]
#[case::follow("follow", json!({"S": ["$"], "A": ["b"], "B": ["c"]}), "nullable-ignored")]
#[case::epsilon_follows("follow", json!({"S": ["$"], "A": ["b", "c", "ε"], "B": ["c"]}), "epsilon-as-symbol")]
#[case::closure("closure", json!(["S' -> . S", "S -> . A B c"]), "closure-one-round")]
#[case::goto("goto", json!(["S -> A . B c"]), "goto-without-closure")]
fn sets_are_diagnosed_too(#[case] id: &str, #[case] answer: serde_json::Value, #[case] code: &str) {
    let questions = "questions: [{id: first, kind: first}, {id: follow, kind: follow},
        {id: closure, kind: closure, items: [S' -> . S]}, {id: goto, kind: goto, items: [S -> . A B c], symbol: A}]";
    let yaml =
        student::preamble(&student::rules("S -> A B c; A -> a A | ε; B -> b | ε"), Method::Slr1) + questions;
    let report = student::report(&Exercise::from_yaml("sets", &yaml).unwrap(), &json!({ id: answer }));
    let question =
        report["questions"].as_array().unwrap().iter().find(|question| question["id"] == id).unwrap();
    assert_eq!(question["diagnoses"][0]["code"], code);
}

/// FOLLOW(S) is {$}, FOLLOW(A) is {b, c}, and FOLLOW(B) and FOLLOW(C) are {d, $}.
#[rstest]
#[case(json!({"S": [], "A": ["b", "c"], "B": ["d"], "C": ["d"]}), "end-marker-forgotten")]
#[case(json!({"S": ["$"], "A": ["b", "c"], "B": ["d"], "C": []}), "follow-not-inherited")]
#[case(json!({"S": ["$"], "A": ["B", "C"], "B": ["d", "$"], "C": ["d", "$"]}), "nonterminal-in-set")]
fn follow_sets_are_diagnosed(#[case] answer: serde_json::Value, #[case] code: &str) {
    let rules = student::rules("S -> A B | A B d; A -> a; B -> b | C; C -> c");
    let yaml = student::preamble(&rules, Method::Slr1) + "questions: [{id: follow, kind: follow}]";
    let report = student::report(&Exercise::from_yaml("sets", &yaml).unwrap(), &json!({ "follow": answer }));
    let diagnosis = &report["questions"][0]["diagnoses"][0];
    assert_eq!((&diagnosis["code"], &diagnosis["price"]), (&json!(code), &json!(0.25)), "{report}");
}

/// The derivation has 8 steps, so it earns 10 × (1 − 0.5) × (1 − 1/8).
#[rstest]
#[case("leftmost", "E, E + T, E + T * F, E + T * id, E + F * id, E + id * id, T + id * id, F + id * id")]
#[case("rightmost", "E, E + T, T + T, F + T, id + T, id + T * F, id + F * F, id + id * F")]
fn a_derivation_in_the_other_order_is_one_misunderstanding(#[case] asked: &str, #[case] forms: &str) {
    let question =
        json!({"id": "q", "kind": "derivation", "order": asked, "input": "id + id * id", "points": 10});
    let yaml = json!({"grammar": "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "questions": [question]});
    let forms: Vec<&str> = forms.split(", ").chain(["id + id * id"]).collect();
    let report =
        student::report(&Exercise::from_yaml("order", &yaml.to_string()).unwrap(), &json!({"q": forms}));
    assert_eq!(report["questions"][0]["diagnoses"][0]["code"], "other-order");
    assert_eq!(report["score"], 4.38, "{report}");
}
