//! A student with each misunderstanding gets its diagnosis, and a random slip gets none.

use grade::engine::Action;
use grade::{Exercise, Method};
use rstest::rstest;
use serde_json::json;

use crate::random::Random;
use crate::student::{self, Case, Sheet, Step, cases};
use crate::textbook::{Item, Items, Name, Names};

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

fn table_by(case: &Case, method: Method) -> Option<Sheet> {
    let table = case.key.states.iter().map(|state| case.book.cells(state, method)).collect();
    (method < case.method).then_some(Sheet { table, ..Sheet::default() })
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

#[rstest]
#[case("closure-one-round", closes_once)]
#[case("goto-without-closure", never_closes)]
#[case("epsilon-as-symbol", draws_epsilon)]
#[case("reduce-everywhere", |case: &Case, _: &mut Random| table_by(case, Method::Lr0))]
#[case("follow-for-lookahead", |case: &Case, _: &mut Random| table_by(case, Method::Slr1))]
#[case("inherited-lookahead", inherits)]
#[case("nullable-ignored", stops_at_nullable)]
#[case("merged-states", |case: &Case, random: &mut Random| other_automaton(case, Method::Lr1, Method::Lalr1, random))]
#[case("unmerged-states", |case: &Case, random: &mut Random| other_automaton(case, Method::Lalr1, Method::Lr1, random))]
#[case("duplicate-state", duplicates_a_state)]
#[case("conflict-hidden", hides_conflicts)]
#[case("row-shifted", slides_a_row)]
#[case("wrong-pop", pops_one)]
#[case("input-consumed-on-reduce", consumes_on_reduce)]
fn each_misunderstanding_is_diagnosed(#[case] code: &str, #[case] student: Student) {
    let mut count = 0;
    for (case, mut random) in cases(0..2000) {
        let Some(sheet) = student(&case, &mut random) else { continue };
        let graded = case.grade(&sheet, &mut random);
        if !graded.mistakes().is_empty() {
            assert!(graded.diagnoses().contains(&code), "{}", graded.context);
            count += 1;
        }
        if count == 30 {
            return;
        }
    }
    panic!("only {count} students made this mistake");
}

#[test]
fn unfinished_work_is_no_misunderstanding() {
    let (case, mut random) = (crate::marking::expressions(""), Random::new(0));
    for kept in 1..case.key.states.len() {
        let mut sheet = Sheet { states: case.key.states[..kept].to_vec(), ..Sheet::default() };
        sheet.states.iter_mut().for_each(|state| state.edges.retain(|_, target| *target < kept));
        let graded = case.grade(&sheet, &mut random);
        assert!(graded.diagnoses().is_empty(), "{}", graded.context);
    }
}

/// One slip can be, letter for letter, what some misunderstanding gives. Then nothing tells them apart.
#[test]
fn a_random_slip_is_no_misunderstanding() {
    let look_alikes: [Student; 4] = [closes_once, never_closes, inherits, stops_at_nullable];
    let (mut count, mut diagnosed) = (0, Vec::new());
    for (case, mut random) in cases(9000..9500) {
        for damage in [Sheet::damage_state, Sheet::damage_cell, Sheet::damage_step] {
            let mut sheet = case.key.clone();
            damage(&mut sheet, &case, &mut random);
            let graded = case.grade(&sheet, &mut random);
            let is_part_of_conflict = graded.diagnoses() == ["conflict-hidden"]
                && graded.charged()[0]["expected"].as_str().unwrap().contains('/');
            let mut is_look_alike = || {
                look_alikes
                    .iter()
                    .filter_map(|student| student(&case, &mut random))
                    .any(|other| other.states == sheet.states && sheet.states != case.key.states)
                    || [Method::Lr0, Method::Slr1]
                        .iter()
                        .filter_map(|&method| table_by(&case, method))
                        .any(|other| other.table == sheet.table)
            };
            count += 1;
            diagnosed.extend(
                (!graded.diagnoses().is_empty() && !is_part_of_conflict && !is_look_alike())
                    .then_some(graded.context),
            );
        }
    }
    assert!(diagnosed.is_empty(), "{} of {count}: {}", diagnosed.len(), diagnosed[0]);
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
