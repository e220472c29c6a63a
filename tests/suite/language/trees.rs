//! Parse trees, ambiguity and membership.

use rstest::rstest;
use serde_json::{Value, json};

use super::oracle::{Rules, Tree, spelt};
use super::{AMBIGUOUS, EXPRESSIONS, Marked, exercise};
use crate::random::Random;

const SUM: &str = "[E [E [T [F id]]] + [T [F id]]]";
const LEFT: &str = "[E [E [E id] + [E id]] * [E id]]";
const RIGHT: &str = "[E [E id] + [E [E id] * [E id]]]";

fn sum() -> grade::Exercise {
    exercise(EXPRESSIONS, json!({"kind": "tree", "input": "id + id"}))
}

/// Seeded grammars, each with a tree of two or more levels.
pub fn random_trees() -> impl Iterator<Item = (Rules, Tree, Random)> {
    (0..120).filter_map(|seed| {
        let (rules, mut random) = (Rules::random(seed), Random::new(seed));
        let is_sizeable =
            |tree: &Tree| (3..12).contains(&tree.forms(true).len()) && !tree.leaves().is_empty();
        let tree = (0..30).find_map(|_| rules.tree("S", 5, &mut random).filter(is_sizeable))?;
        Some((rules, tree, random))
    })
}

#[rstest]
#[case::brackets("q.txt", SUM)]
#[case::leaves_in_brackets("q.txt", "The tree is [E [E [T [F [id]]]] [+] [T [F [id]]]].")]
#[case::over_lines("q.md", "```\n[E\n  [E [T [F id]]]\n  +\n  [T [F id]]\n]\n```")]
#[case::lisp("q.txt", "(E (E (T (F id))) + (T (F id)))")]
#[case::terms("q.txt", "E(E(T(F(id))), +, T(F(id)))")]
#[case::indented("q.txt", "E\n  E\n    T\n      F\n        id\n  +\n  T\n    F\n      id")]
#[case::bullets("q.md", "- E\n  - E\n    - T\n      - F\n        - id\n  - +\n  - T\n    - F\n      - id")]
#[case::branches(
    "q.md",
    "```\nE\n├── E\n│   └── T\n│       └── F\n│           └── id\n├── +\n└── T\n    └── F\n        └── id (y)\n```"
)]
#[case::ascii_branches(
    "q.txt",
    "E\n|-- E\n|   `-- T\n|       `-- F\n|           `-- id\n|-- +\n`-- T\n    `-- F\n        `-- id"
)]
#[case::forest(
    "q.tex",
    "\\begin{forest}\n[$E$ [E [T [F [\\textbf{id}]]]] [$+$] [T [F [id]]]]\n\\end{forest}"
)]
#[case::qtree("q.tex", "\\Tree [.E [.E [.T [.F id ] ] ] + [.T [.F id ] ] ]")]
#[case::tikz(
    "q.tex",
    "\\begin{tikzpicture}\\node {E} child {node {E} child {node {T} child {node {F} child {node {id}}}}} child {node {+}} child {node {T} child {node {F} child {node {id}}}};\\end{tikzpicture}"
)]
#[case::dot(
    "q.dot",
    "digraph { p [label=\"+\"]; a [label=id]; b [label=id]\n E0 -> E1 -> T1 -> F3 -> a; E0 -> p; E0 -> T2 -> F4 -> b }"
)]
#[case::mermaid(
    "q.md",
    "```mermaid\ngraph TD\n a[E] --> b[E]\n a --> c[\"+\"]\n a --> d[T]\n b --> e[T] --> f[F] --> g[id]\n d --> h[F] --> i[id]\n```"
)]
#[case::lists("q.json", r#"{"answers": {"q": ["E", ["E", ["T", ["F", "id"]]], "+", ["T", ["F", "id"]]]}}"#)]
#[case::maps("q.yaml", "answers:\n  q:\n    E:\n      - E: {T: {F: id}}\n      - +\n      - T: {F: id}")]
fn a_tree_is_read(#[case] name: &str, #[case] text: &str) {
    let marked = Marked::of_file(&sum(), name, text);
    assert!(marked.is_right(), "{marked:?}");
    let wrong = Marked::of_file(&sum(), name, &text.replacen('F', "T", 1));
    assert!(wrong.codes().contains(&"wrong-node") && !wrong.needs_review(), "{wrong:?}");
}

#[test]
fn brackets_may_be_terminals() {
    let exercise = exercise("S -> [ S ] S | ( S ) | ε", json!({"kind": "tree", "input": "[ ( ) ]"}));
    assert!(Marked::of_solution(&exercise).is_right());
    assert!(Marked::of(&exercise, "[S '[' [S ( [S ε] ) ] ']' [S]]").is_right());
}

#[rstest]
#[case("[E [E [F id]] + [T [F id]]]", "The node `E -> F` is not a rule")]
#[case("[E [E [T [F id]]] + [T [F]]]", "`F` has no children")]
#[case("[T [T [F id]] * [F id]]", "must be the start symbol")]
#[case("[E [T [T [F id]] * [F id]]]", "first differ at token 2")]
fn a_wrong_tree_is_told_where(#[case] tree: &str, #[case] words: &str) {
    let marked = Marked::of(&sum(), tree);
    assert!(marked.says(words) && marked.score() < 100.0, "{marked:?}");
}

#[rstest]
#[case("[E [E [T [F id]]] + [T [F id]]")]
#[case("[E [E [T [F id]]]] + [T [F id]]]")]
fn unbalanced_brackets_go_to_review(#[case] tree: &str) {
    assert!(Marked::of(&sum(), tree).needs_review());
}

#[test]
fn a_report_draws_the_students_tree() {
    let report = sum().grade("q.txt", "[E [E [F id]] + [T [F id]]]").unwrap();
    assert!(report.to_text(80).contains("└─ F"), "{}", report.to_text(80));
}

#[test]
fn exactly_the_true_trees_earn_full_marks() {
    for (rules, tree, mut random) in random_trees() {
        let exercise = exercise(&rules.text(), json!({"kind": "tree", "input": spelt(&tree.leaves())}));
        let mut damaged = tree.clone();
        damaged.damage(&rules, &mut random);
        let is_true =
            damaged.label == "S" && rules.is_parse_tree(&damaged) && damaged.leaves() == tree.leaves();
        let case = format!("{}{}\n{}", rules.text(), tree.brackets(), damaged.brackets());
        assert!(
            Marked::of(&exercise, tree.brackets()).is_right() && Marked::of_solution(&exercise).is_right(),
            "{case}"
        );
        let [in_brackets, as_outline] =
            [damaged.brackets(), damaged.outline(0)].map(|text| Marked::of(&exercise, text));
        assert_eq!(in_brackets.score() == 100.0, is_true, "{case}");
        assert_eq!(in_brackets.score(), as_outline.score(), "{case}");
    }
}

#[rstest]
#[case::trees(json!({"trees": [LEFT, RIGHT]}), 100.0)]
#[case::lines(json!(format!("First: {LEFT}\nSecond: {RIGHT}")), 100.0)]
#[case::leftmost(json!("E => E+E => id+E => id+E*E => id+id*E => id+id*id\nE => E*E => E+E*E => id+E*E => id+id*E => id+id*id"), 100.0)]
#[case::lists(json!([["E", "E + E", "E + id", "E + E + id", "E + id + id", "id + id + id"], ["E", "E + E", "E + E + E", "E + E + id", "E + id + id", "id + id + id"]]), 100.0)]
#[case::one_tree_in_two_orders(json!("E => E+E => id+E => id+id\nE => E+E => E+id => id+id"), 25.0)]
#[case::one_tree_twice(json!({"trees": [LEFT, LEFT]}), 25.0)]
#[case::one_tree(json!(LEFT), 25.0)]
#[case::two_sentences(json!({"trees": [LEFT, "[E id]"]}), 25.0)]
#[case::denied(json!("none"), 0.0)]
fn two_trees_of_one_sentence_show_an_ambiguity(#[case] answer: Value, #[case] score: f64) {
    let marked = Marked::of(&exercise(AMBIGUOUS, json!({"kind": "ambiguity"})), answer);
    assert!(marked.score() == score && !marked.needs_review(), "{marked:?}");
}

#[test]
fn an_unambiguous_grammar_has_the_answer_none() {
    let exercise = exercise(EXPRESSIONS, json!({"kind": "ambiguity"}));
    assert!(Marked::of(&exercise, "none").is_right() && Marked::of_solution(&exercise).is_right());
    assert!(
        Marked::of_file(&exercise, "q.md", "The grammar is unambiguous, as its SLR table has no conflict.")
            .is_right()
    );
    assert!(Marked::of(&exercise, json!({"trees": [SUM, SUM]})).says("table has no conflict"));
}

#[test]
fn any_two_different_trees_show_an_ambiguity() {
    let mut shown = 0;
    for (rules, tree, mut random) in random_trees() {
        let is_other = |other: &Tree| *other != tree && other.leaves() == tree.leaves();
        let Some(other) = (0..100).find_map(|_| rules.tree("S", 5, &mut random).filter(is_other)) else {
            continue;
        };
        let exercise = exercise(&rules.text(), json!({"kind": "ambiguity"}));
        let case = format!("{}{}\n{}", rules.text(), tree.brackets(), other.brackets());
        assert!(
            Marked::of(&exercise, json!({"trees": [tree.brackets(), other.brackets()]})).is_right(),
            "{case}"
        );
        assert!(Marked::of(&exercise, json!([tree.forms(true), other.forms(true)])).is_right(), "{case}");
        assert!(
            Marked::of(&exercise, json!([tree.forms(true), tree.forms(false)])).score() <= 25.0,
            "{case}"
        );
        assert!(Marked::of_solution(&exercise).is_right(), "{case}");
        shown += 1;
    }
    assert!(shown >= 10, "{shown}");
}

#[test]
fn membership_agrees_with_the_enumeration() {
    for (rules, tree, _) in random_trees() {
        let sentence = tree.leaves();
        let mut inputs = vec![
            Vec::new(),
            sentence[1..].to_vec(),
            [&sentence[..], &sentence[..]].concat(),
            sentence.iter().rev().cloned().collect(),
            sentence,
        ];
        inputs.sort();
        inputs.dedup();
        let exercise = exercise(
            &rules.text(),
            json!({"kind": "membership", "inputs": Vec::from_iter(inputs.iter().map(|each| spelt(each)))}),
        );
        let mut verdicts: Value = inputs.iter().map(|input| (spelt(input), rules.derives(input))).collect();
        assert!(Marked::of(&exercise, verdicts.clone()).is_right(), "{}{verdicts}", rules.text());
        verdicts["ε"] = json!(verdicts["ε"] == false);
        assert_eq!(Marked::of(&exercise, verdicts).codes(), ["wrong-verdict"], "{}", rules.text());
    }
}

#[test]
fn a_tree_drawn_in_text_is_read_and_a_wrong_one_goes_to_review() {
    let drawn = "     E\n   / | \\\n  E  +  T\n  |     |\n  T     F\n  |     |\n  F     id\n  |\n  id\n";
    assert!(Marked::of_file(&sum(), "q.txt", drawn).is_right());
    assert!(Marked::of_file(&sum(), "q.md", &format!("```\n{drawn}```")).is_right());
    assert!(Marked::of_file(&sum(), "q.txt", &drawn.replacen('F', "T", 1)).needs_review());
}
