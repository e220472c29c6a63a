//! The kinds beyond tables, each against its definition worked out by brute force.

use std::collections::{BTreeMap, BTreeSet};

use grade::engine::Action;
use grade::{Exercise, Method};
use rstest::rstest;
use serde_json::{Value, json};

use crate::random::{Random, Rule};
use crate::student::{self, Case, METHODS, cases};
use crate::textbook::{Items, Name};

/// The case's grammar with one question, `q`.
fn ask(case: &Case, method: Method, fields: &str) -> Result<Exercise, grade::Error> {
    Exercise::from_yaml(
        "one",
        &format!("{}questions: [{{id: q, {fields}}}]", student::preamble(&case.book.rules[1..], method)),
    )
}

fn mark(exercise: &Exercise, answer: Value) -> Value {
    student::report(exercise, &json!({ "q": answer }))["questions"][0].clone()
}

fn charged(question: &Value) -> usize {
    question["mistakes"].as_array().unwrap().iter().filter(|mistake| mistake["carried"] == false).count()
}

fn rule_text((head, body): &Rule) -> String {
    format!("{head} -> {}", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
}

const LONGEST_PREFIX: usize = 4;

/// Every (δ, A) such that a rightmost derivation reaches δ A w, for short δ.
fn left_contexts(rules: &[Rule]) -> BTreeSet<(Vec<Name>, Name)> {
    let mut found = BTreeSet::new();
    let mut pending = vec![(Vec::new(), "S'")];
    while let Some((left, head)) = pending.pop() {
        if left.len() <= LONGEST_PREFIX && found.insert((left.clone(), head)) {
            for (_, body) in rules.iter().filter(|rule| rule.0 == head) {
                pending.extend((0..body.len()).map(|at| ([&left[..], &body[..at]].concat(), body[at])));
            }
        }
    }
    found
}

/// `A -> α . β` is valid for δ α.
fn valid_items(rules: &[Rule]) -> BTreeMap<Vec<Name>, Items> {
    let mut valid: BTreeMap<Vec<Name>, Items> = BTreeMap::new();
    for (left, head) in left_contexts(rules) {
        for (rule, (_, body)) in rules.iter().enumerate().filter(|(_, rule)| rule.0 == head) {
            (0..=body.len()).for_each(|dot| {
                _ = valid.entry([&left[..], &body[..dot]].concat()).or_default().insert((rule, dot, ""))
            });
        }
    }
    valid.retain(|prefix, _| prefix.len() <= LONGEST_PREFIX);
    valid
}

/// A short string that is a viable prefix about half the time.
fn some_prefix(case: &Case, valid: &BTreeMap<Vec<Name>, Items>, random: &mut Random) -> Vec<Name> {
    let mut prefix = random.pick(&Vec::from_iter(valid.keys())).to_vec();
    if !prefix.is_empty() && random.below(2) == 0 {
        let at = random.below(prefix.len());
        prefix[at] = *random.pick(&case.book.symbols()[1..]);
    }
    prefix
}

#[test]
fn valid_items_are_those_of_the_definition() {
    for (case, mut random) in cases(0..200) {
        let valid = valid_items(&case.book.rules);
        let prefix = some_prefix(&case, &valid, &mut random);
        let exercise =
            ask(&case, Method::Lr0, &format!("kind: valid-items, prefix: '{}'", prefix.join(" "))).unwrap();
        let mut items = case.items(&valid.get(&prefix).cloned().unwrap_or_default());
        assert_eq!(mark(&exercise, json!(items))["status"], "correct", "{prefix:?}\n{}", case.yaml);
        if items.pop().is_some() {
            assert_eq!(charged(&mark(&exercise, json!(items))), 1);
        } else {
            let viable =
                (0..prefix.len()).rev().find(|&length| valid.contains_key(&prefix[..length])).unwrap();
            let message = mark(&exercise, json!(["S' -> . S"]))["mistakes"][0]["message"].to_string();
            assert!(
                message.contains(&format!("before `{}`, so it stops being viable", prefix[viable])),
                "{message}"
            );
        }
    }
}

#[test]
fn adding_a_string_to_the_contexts_is_harmless_exactly_when_it_is_one() {
    for (case, mut random) in cases(200..320) {
        let (exercise, valid) =
            (ask(&case, Method::Lr0, "kind: contexts").unwrap(), valid_items(&case.book.rules));
        let key = serde_json::from_str::<Value>(&exercise.solution_json()).unwrap()["answers"]["q"].clone();
        for _ in 0..8 {
            let string = some_prefix(&case, &valid, &mut random);
            let complete = |rule: usize| (rule, case.book.rules[rule].1.len(), "");
            let is_context =
                |rule: &usize| valid.get(&string).is_some_and(|items| items.contains(&complete(*rule)));
            let rule =
                (1..case.book.rules.len()).find(is_context).filter(|_| random.below(4) > 0).unwrap_or(1);
            let (label, text) = (
                rule_text(&case.book.rules[rule]),
                if string.is_empty() { "ε".to_owned() } else { string.join(" ") },
            );
            let mut answer = key.clone();
            answer[&label] = json!(format!("{text} | {}", key[&label].as_str().unwrap()));
            let marked = mark(&exercise, answer);
            assert_eq!(marked["status"] == "correct", is_context(&rule), "{label}: {text}\n{}", case.yaml);
            assert!(
                is_context(&rule)
                    || marked["mistakes"][0]["message"].to_string().contains(&format!("allows `{text}`")),
                "{marked}"
            );
        }
    }
}

#[rstest]
#[case("A b+ B a", "correct")]
#[case("A b b* B a", "correct")]
#[case("{A b^i B a | i > 0}", "correct")]
#[case("A (b | b b b*) B a", "correct")]
#[case("A b* B a", "partial")]
#[case("{A b^i B a^i | i > 0}", "partial")]
fn contexts_may_be_written_in_any_way(#[case] expression: &str, #[case] status: &str) {
    let exercise = Exercise::load(crate::support::project("exercises/lr0-contexts.yaml")).unwrap();
    let answer = json!({"S -> A B": "A B", "A -> A a": "A a", "A -> a": "a", "B -> b B a": expression, "B -> b a": "A b+ a"});
    let report = student::report(&exercise, &json!({ "contexts": answer }));
    assert_eq!(report["questions"][1]["status"], status);
    assert_eq!(report["needs_review"], expression.contains("a^i"));
}

#[test]
fn the_nondeterministic_machine_is_that_of_the_definition() {
    for (case, mut random) in cases(400..500) {
        let (exercise, rules) = (ask(&case, Method::Lr0, "kind: nfa").unwrap(), &case.book.rules);
        let mut edges = Vec::new();
        for (rule, (_, body)) in rules.iter().enumerate() {
            for (dot, symbol) in body.iter().enumerate() {
                let edge = |label: &str, to| json!([case.core((rule, dot, "")), label, case.core(to)]);
                edges.push(edge(symbol, (rule, dot + 1, "")));
                edges.extend(
                    (0..rules.len())
                        .filter(|&called| rules[called].0 == *symbol)
                        .map(|called| edge("ε", (called, 0, ""))),
                );
            }
        }
        random.shuffle(&mut edges);
        assert_eq!(
            mark(&exercise, json!([&edges[..], &[json!(["q0", "λ", "S' -> . S"])]].concat()))["status"],
            "correct",
            "{}",
            case.yaml
        );
        assert_eq!(charged(&mark(&exercise, json!(edges[1..]))), 1);
        edges[0][2] = json!("S' -> . S");
        assert_eq!(charged(&mark(&exercise, json!(edges))), 1);
    }
}

/// Every right-sentential form of up to five symbols, with its handles. Complete when no rule is empty.
fn handles(rules: &[Rule]) -> BTreeMap<Vec<Name>, BTreeSet<(usize, usize)>> {
    let mut found: BTreeMap<Vec<Name>, BTreeSet<(usize, usize)>> = BTreeMap::new();
    let mut pending = vec![vec!["S"]];
    while let Some(form) = pending.pop() {
        let Some(at) = form.iter().rposition(|symbol| rules.iter().any(|rule| rule.0 == *symbol)) else {
            continue;
        };
        for (rule, (_, body)) in rules.iter().enumerate().filter(|(_, rule)| rule.0 == form[at]) {
            let next = [&form[..at], body, &form[at + 1..]].concat();
            if next.len() <= 5 {
                pending.extend((!found.contains_key(&next)).then(|| next.clone()));
                found.entry(next).or_default().insert((rule, at + body.len()));
            }
        }
    }
    found
}

#[test]
fn any_true_handle_is_right_and_no_other() {
    for (case, mut random) in cases(500..800) {
        let (rules, forms) = (&case.book.rules, handles(&case.book.rules));
        let is_complete = rules.iter().all(|(_, body)| !body.is_empty());
        let Some((form, handles)) = forms.iter().nth(random.below(forms.len().max(1))) else { continue };
        let exercise = ask(&case, Method::Lr0, &format!("kind: handle, form: '{}'", form.join(" "))).unwrap();
        for (rule, position) in
            (1..rules.len()).flat_map(|rule| (0..=form.len()).map(move |position| (rule, position)))
        {
            let is_right = mark(&exercise, json!({"rule": rule, "position": position}))["score"] == 1;
            assert!(
                is_right == handles.contains(&(rule, position)) || (is_right && !is_complete),
                "{form:?} {rule} {position}\n{}",
                case.yaml
            );
        }
        let mut other = form.clone();
        random.shuffle(&mut other);
        let asked = ask(&case, Method::Lr0, &format!("kind: handle, form: '{}'", other.join(" ")));
        assert!(asked.is_ok() == forms.contains_key(&other) || !is_complete, "{other:?}\n{}", case.yaml);
    }
}

#[test]
fn any_true_rightmost_derivation_is_right_and_one_slip_costs_once() {
    for (case, mut random) in cases(800..1200) {
        let rules = &case.book.rules[1..];
        let Some(forms) = student::derivation(rules, &mut random)
            .filter(|forms| BTreeSet::from_iter(forms).len() == forms.len())
        else {
            continue;
        };
        let exercise = ask(
            &case,
            Method::Lr0,
            &format!("kind: derivation, input: '{}'", forms[forms.len() - 1].join(" ")),
        )
        .unwrap();
        let mut texts: Vec<String> =
            forms.iter().map(|form| if form.is_empty() { "ε".to_owned() } else { form.join(" ") }).collect();
        if random.below(2) == 0 {
            texts.reverse();
        }
        assert_eq!(mark(&exercise, json!(texts))["status"], "correct", "{texts:?}\n{}", case.yaml);
        let at = random.below(texts.len());
        texts[at] += " S'";
        let marked = mark(&exercise, json!(texts));
        assert_eq!(charged(&marked), 1, "{texts:?}\n{}{marked}", case.yaml);
    }
}

#[test]
fn a_leftmost_derivation_is_told_which_nonterminal_to_rewrite() {
    let case =
        Case::new(student::rules("S -> A B; A -> a; B -> b"), Method::Lr0, vec!["a", "b"], "").unwrap();
    let marked = mark(
        &ask(&case, Method::Lr0, "kind: derivation, input: a b").unwrap(),
        json!(["S", "A B", "a B", "a b"]),
    );
    assert_eq!(marked["score"], 0.67);
    assert!(
        marked["mistakes"][0]["message"]
            .to_string()
            .contains("always rewrites the last nonterminal, here `B`")
    );
}

#[test]
fn conflicts_and_class_are_read_off_the_textbooks_tables() {
    for (case, mut random) in cases(1200..1400) {
        let mut conflicts = Vec::new();
        for (state, row) in case.key.table.iter().enumerate() {
            for (symbol, cell) in row.iter().filter(|(_, cell)| cell.len() > 1) {
                let kind = if matches!(cell[0], Action::Shift(_)) { "shift/reduce" } else { "reduce/reduce" };
                conflicts
                    .push(json!({"state": format!("q{}", 3 * state + 1), "symbol": symbol, "kind": kind}));
            }
        }
        random.shuffle(&mut conflicts);
        let exercise = ask(&case, case.method, "kind: conflicts").unwrap();
        assert_eq!(mark(&exercise, json!(conflicts))["status"], "correct", "{conflicts:?}\n{}", case.yaml);
        if conflicts.pop().is_some() {
            assert_eq!(charged(&mark(&exercise, json!(conflicts))), 1);
        }

        let has_no_conflict = |method: Method| {
            let states = student::automaton(
                &case.book,
                method,
                &|_, kernel| case.book.closure(kernel),
                &|_, _, kernel| Some(kernel),
            );
            states.iter().all(|state| case.book.cells(state, method).values().all(|cell| cell.len() == 1))
        };
        let mut class: Value =
            METHODS.iter().map(|&method| (method.key(), has_no_conflict(method))).collect();
        let exercise = ask(&case, case.method, "kind: class").unwrap();
        assert_eq!(mark(&exercise, class.clone())["status"], "correct", "{}", case.yaml);
        class[case.method.key()] = json!(class[case.method.key()] == false);
        assert_eq!(mark(&exercise, class)["score"], 0.75);
    }
}

#[test]
fn conflicts_use_the_students_names_and_class_follows_from_their_table() {
    let questions =
        "questions: [{id: table, kind: table}, {id: conflicts, kind: conflicts}, {id: class, kind: class}]";
    let exercise =
        Exercise::from_yaml("else", &format!("method: lr0\ngrammar: S -> a S | a\n{questions}")).unwrap();
    let table = |cell: &str| json!({"A": {"a": "sC", "S": "B"}, "B": {"$": "acc"}, "C": {"a": cell, "$": "r2", "S": "D"}, "D": {"a": "r1", "$": "r1"}});
    let statuses = |cell: &str, state: &str, lr0: bool| {
        let conflicts = json!([{"state": state, "symbol": "a", "kind": "shift/reduce"}]);
        let class = json!({"lr0": lr0, "slr1": true, "lalr1": true, "lr1": true});
        let report = student::report(
            &exercise,
            &json!({"table": table(cell), "conflicts": conflicts, "class": class}),
        );
        [0, 1, 2].map(|index| report["questions"][index]["status"].as_str().unwrap().to_owned())
    };
    assert_eq!(statuses("sC/r2", "C", false), ["correct", "correct", "correct"]);
    assert_eq!(statuses("sC/r2", "D", true), ["correct", "wrong", "partial"]);
    assert_eq!(statuses("sC", "C", true), ["partial", "correct", "carried"]);
}

#[rstest]
#[case("kind: derivation, input: a a", "`a a` is not in the grammar's language")]
#[case("kind: handle, form: a B a", "not a right-sentential form")]
#[case("kind: handle, form: S", "is the start symbol")]
#[case("kind: trace, input: a B", "`B` cannot be part of an input")]
#[case("kind: items, rules: [7]", "there is no rule `7`")]
#[case("kind: closure, items: [B -> . b b]", "not an item of the grammar")]
fn an_impossible_question_is_invalid(#[case] fields: &str, #[case] cause: &str) {
    let case = Case::new(student::rules("S -> B B; B -> a B | b"), Method::Lr0, vec!["b", "b"], "").unwrap();
    let error = ask(&case, Method::Lr0, fields).unwrap_err();
    assert!(error.faults()[0].cause().contains(cause), "{error}");
}
