//! A typed tree is the same tree whatever marks its nodes and parts its children.

use grade::Exercise;
use rstest::rstest;
use serde_json::Value;

const SHEET: &str = "grammar: |\n  S -> ( L ) | a | +\n  L -> L ',' S | S\n\
    questions:\n  - {id: tree, kind: tree, input: \"( a , + )\"}\n";

/// The tree's status, and whether it goes to review.
fn graded(tree: &str) -> (String, bool) {
    let report = Exercise::from_yaml("sheet", SHEET)
        .unwrap()
        .grade("a.md", format!("## tree\n\n{tree}\n").into_bytes())
        .unwrap();
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    (json["questions"][0]["status"].as_str().unwrap().to_owned(), report.needs_review())
}

/// The right tree as an outline, with a mark for each level.
fn outline(marks: [&str; 3], plus: &str) -> String {
    let nodes =
        [(0, "S"), (1, "("), (1, "L"), (2, "L"), (3, "S"), (4, "a"), (2, ","), (2, "S"), (3, plus), (1, ")")];
    nodes.map(|(depth, label)| format!("{}{} {label}", "  ".repeat(depth), marks[depth % 3])).join("\n")
}

#[rstest]
#[case::terminal("S[ ( L[ L[ S[a] ] , S[+] ] ) ]")]
#[case::unspaced_terminal("[S ( [L [L [S a]],[S +]] )]")]
#[case::separators("S['(', L[L[S[a]], ',', S[+]], ')']")]
#[case::terminal_between_separators("S[(, L[L[S[a]], , , S[+]], )]")]
#[case::separators_after_labels("[S, (, [L, [L, [S, a]], ',', [S, +]], )]")]
fn commas_are_read_so_that_most_nodes_are_rules(#[case] tree: &str) {
    assert_eq!(graded(&format!("`{tree}`")), ("correct".to_owned(), false));
}

#[test]
fn a_separator_does_not_stand_in_for_a_comma_that_was_left_out() {
    assert_eq!(graded("`S[(, L[L[S[a]], S[+]], )]`").0, "partial");
}

#[rstest]
#[case::typst(["•", "‣", "–"], "+")]
#[case::word(["●", "o", "■"], "+")]
#[case::escaped(["-", "-", "-"], r"\+")]
#[case::code(["*", "*", "*"], "`+`")]
fn an_outline_may_have_any_bullets_and_markup(#[case] marks: [&str; 3], #[case] plus: &str) {
    assert_eq!(graded(&outline(marks, plus)), ("correct".to_owned(), false));
}

#[test]
fn an_escaped_leaf_keeps_its_parent() {
    let tree = "- S\n  - (\n  - L\n    - L\n      - S\n        - a\n    - \\,\n    - S\n      - \\+\n  - \\)";
    assert_eq!(graded(tree), ("correct".to_owned(), false));
}

#[test]
fn an_outline_that_is_read_only_in_part_goes_to_review() {
    assert!(graded(&outline(["•", "•", "☞"], "+")).1);
    assert!(graded(&outline(["-", "-", "-"], "S[+]")).1);
}

#[test]
fn a_rule_in_a_sentence_is_no_start_of_the_derivation_below_it() {
    let sheet = "grammar: |\n  S -> S S + | a\nquestions:\n  - {id: d, kind: derivation, input: a a +}\n";
    let page = "## d\n\nGiven S → SS+ | a. Derive it.\nS ⇒ SS+ ⇒ Sa+ ⇒ aa+\n";
    let report = Exercise::from_yaml("sheet", sheet).unwrap().grade("a.md", Vec::from(page)).unwrap();
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(json["questions"][0]["status"], "correct", "{json}");
}
