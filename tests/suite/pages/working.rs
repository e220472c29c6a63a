//! The working in the worked solution, against the Dragon book's examples.

use std::collections::BTreeSet;

use rstest::rstest;

use super::{body, printed, with_exercise};
use crate::support::grade;

/// Grammars 4.1, 4.28 and 4.55.
const LEFT: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const RIGHT: &str = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";
const PAIRS: &str = "S -> C C\nC -> c C | d";

/// Each passage of the solution's working as its title and lines, with code in backticks.
fn passages(path: &str) -> Vec<Vec<String>> {
    let page = body(&["solve", path]).replace("<code>", "`").replace("</code>", "`");
    let page =
        page.replace("&#x27;", "'").replace("&#x2f;", "/").replace("<h3>", "<li>").replace("</h3>", "</li>");
    let lines = |passage: &str| {
        let lines = passage.split("</div>").next().unwrap().split("<li>").skip(1);
        lines.map(|line| line.split("</li>").next().unwrap().to_owned()).collect()
    };
    page.split(r#"<div class="passage">"#).skip(1).map(lines).collect()
}

fn passage(grammar: &str, question: &str, title: &str) -> Vec<String> {
    let exercise = format!("grammar: {grammar:?}\nquestions: [{{id: q, {question}}}]");
    let all = with_exercise(&exercise, passages);
    all.iter().find(|passage| passage[0] == title).unwrap_or_else(|| panic!("{all:#?}"))[1..].to_vec()
}

#[rstest]
#[case::not_by_left_recursion(LEFT, "kind: first", "FIRST(E)", &[
    "`(` and `id`: `E → T` starts with `T`, and so with any member of FIRST(T).",
])]
#[case(RIGHT, "kind: first", "FIRST(T')", &[
    "`*`: `T' → * F T'` starts with `*`.",
    "`ε`: there is the rule `T' → ε`.",
])]
#[case(RIGHT, "kind: follow", "FOLLOW(T)", &[
    "`+`: in `E → T E'`, `T` is followed by `E'`, and so by any terminal of FIRST(E').",
    "`$` and `)`: `T` ends `E → T E'` when `E'` derives ε, so it takes all of FOLLOW(E).",
])]
#[case(PAIRS, "kind: closure, method: lr1, items: [\"[S' -> . S, $]\"]", "The closure", &[
    "Closure, round 1: `[S' → • S, $]` has its dot before `S`, which adds `[S → • C C, $]`.",
    "Closure, round 2: `[S → • C C, $]` has its dot before `C`, which adds `[C → • c C, c/d]` and `[C → • d, c/d]`.",
    "A further round adds nothing, so the set is `[S' → • S, $]`, `[S → • C C, $]`, `[C → • c C, c/d]` and `[C → • d, c/d]`.",
])]
#[case(LEFT, "kind: automaton, method: lr0", "goto(9, `*`) is state 7 again", &[
    "Moving the dot over `*` in `T → T • * F` gives `T → T * • F`.",
])]
#[case(LEFT, "kind: table, method: slr1", "Row 2", &[
    "`r2` under `+`, `)` and `$`: `E → T •` is complete, and FOLLOW(E) is `{+, ), $}`.",
    "`s7` under `*`: the dot stands before `*` in `T → T • * F`.",
])]
fn the_working_gives_the_textbooks_reasons(
    #[case] grammar: &str,
    #[case] question: &str,
    #[case] title: &str,
    #[case] lines: &[&str],
) {
    assert_eq!(passage(grammar, question, title), lines);
}

fn in_code(text: &str) -> BTreeSet<String> {
    text.split('`').skip(1).step_by(2).map(|code| code.replace('→', "->").replace('•', ".")).collect()
}

/// The working grows its sets by itself, so the engine is a second opinion on them.
#[rstest]
fn the_working_arrives_at_the_key(#[values("slr1", "lalr1", "lr1")] class: &str) {
    for seed in 0..5 {
        let generated =
            printed(&["generate", "--class", class, "--seed", &seed.to_string(), "--epsilon", "some"]);
        let questions =
            "questions: [{id: FIRST, kind: first}, {id: FOLLOW, kind: follow}, {id: a, kind: automaton}]";
        let exercise = format!("{}{questions}", generated.split("questions:").next().unwrap());
        let (key, passages) = with_exercise(&exercise, |path| {
            (grade(["solve", path, "--format", "json"]).json(), passages(path))
        });
        let listed = |set: &serde_json::Value| -> BTreeSet<String> {
            set.as_array().unwrap().iter().map(|member| member.as_str().unwrap().to_owned()).collect()
        };
        for kind in ["FIRST", "FOLLOW"] {
            for (name, set) in key["answers"][kind].as_object().unwrap() {
                let lines =
                    &passages.iter().find(|passage| passage[0] == format!("{kind}({name})")).unwrap()[1..];
                let members = lines.iter().flat_map(|line| in_code(line.split(": ").next().unwrap()));
                assert_eq!(members.collect::<BTreeSet<_>>(), listed(set), "seed {seed}: {kind}({name})");
            }
        }
        let closed = passages.iter().filter_map(|passage| passage.last()?.split_once("so the set is"));
        let states = key["answers"]["a"].as_object().unwrap().values().map(|state| listed(&state["items"]));
        assert_eq!(
            Vec::from_iter(closed.map(|(_, items)| in_code(items))),
            Vec::from_iter(states),
            "seed {seed}"
        );
    }
}

#[test]
fn the_solution_of_a_large_grammar_draws_its_automaton_once_and_in_part() {
    let chain: Vec<String> = (0..120).map(|number| format!("t{number}")).collect();
    let traces: String = (0..3).map(|number| format!(", {{id: t{number}, kind: trace, input: a}}")).collect();
    let exercise = format!(
        "method: lr0\ngrammar: S -> a | {}\nquestions: [{{id: a, kind: automaton}}{traces}]",
        chain.join(" ")
    );
    let page = with_exercise(&exercise, |path| body(&["solve", path]));
    assert_eq!((page.matches(" data-state=").count(), page.matches("data-frames=").count()), (100, 3));
}

#[test]
fn a_question_on_the_model_grammar_has_its_working_and_a_conflict_is_put_in_words() {
    let titles: Vec<String> =
        passages("exercises/sheet-parsing.yaml").into_iter().map(|mut lines| lines.remove(0)).collect();
    for title in ["FIRST(More)", "FOLLOW(Cond)"] {
        assert!(titles.iter().any(|each| each == title), "{titles:?}");
    }
    let page = body(&["solve", "exercises/sheet-parsing.yaml"]);
    assert!(page.contains("reduce in state 6 on") && page.contains("not not word: yes"));
}
