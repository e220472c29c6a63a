//! Grammars as students write them.

use rstest::rstest;
use serde_json::{Value, json};

use super::{EXPRESSIONS, Marked, for_language, rewrite};

#[rstest]
#[case::primes("E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id")]
#[case::unspaced("E→TE’\nE’→+TE’|ϵ\nT→FT’\nT’→*FT’|λ\nF→(E)|id")]
#[case::only_what_changes("E -> T E'\nE' -> + T E' | epsilon\nT -> F T'\nT' -> * F T' |")]
#[case::bnf(
    "<expr> ::= <term> <more>\n<more> ::= \"+\" <term> <more> | \"\"\n<term> ::= <atom> | <atom> \"*\" <term>\n<atom> ::= \"(\" <expr> \")\" | id"
)]
#[case::bars_below("E -> T X\nX -> + T X\n   | ε\nT -> F Y\nY -> * F Y\n   | ε")]
#[case::numbered(
    "1. E -> T X\n2. X -> + T X\n3. X -> ε\n4. T -> F Y\n5. Y -> * F Y\n6. Y -> ε\n7. F -> ( E )\n8. F -> id"
)]
#[case::yacc(
    "```\ne : t x ;\nx : '+' t x | %empty ;\nt : f y ;\ny : '*' f y\n  | /* empty */\n  ;\nf : '(' e ')' | id ;\n```"
)]
#[case::ebnf("E -> T { + T }\nT -> F [ * T ]")]
#[case::ebnf_beside_quoted_terminals("E -> T ('+' T)*\nT -> F ('*' F)*\nF -> ( E ) | id")]
#[case::slashes("E -> T E'\nE' -> + T E' / ε\nT -> FT'\nT' -> *FT'/e")]
#[case::double_arrows("E => T X\nX => + T X | e\nT => F Y\nY => * F Y | e")]
#[case::tex(
    "$E \\to T E'$\n\n$E' \\to + T E' \\mid \\varepsilon$\n\n$T \\to F T_1$\n\n$T_1 \\to * F T_1 \\mid \\epsilon$"
)]
#[case::stages(
    "The given grammar is\n\nE -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n\nWe use A -> A α | β. First for E:\n\nE -> T X\nX -> + T X | ε\nT -> T * F | F\n\nAnd then for T:\n\nE -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id"
)]
#[case::table(
    "| Head | Rules |\n|---|---|\n| E -> | T X |\n| X -> | + T X \\| ε |\n| T -> | F Y |\n| Y -> | * F Y \\| ε |"
)]
fn a_right_grammar_is_read(#[case] text: &str) {
    let marked = Marked::of_file(&rewrite(EXPRESSIONS, &["no-left-recursion"]), "q.md", text);
    assert!(marked.is_right(), "{marked:?}");
}

#[rstest]
#[case(json!("S -> a S b | ε"))]
#[case(json!(["S -> a S b", "S -> ε"]))]
#[case(json!({"S": ["a S b", "ε"]}))]
#[case(json!({"S": ["a S b", ""]}))]
#[case(json!({"rules": ["Pair -> aPairb |"]}))]
fn data_is_read(#[case] answer: Value) {
    let marked = Marked::of(&for_language("S -> a S b | ε"), answer);
    assert!(marked.is_right(), "{marked:?}");
}

#[rstest]
#[case("S -> a S c | ε", "`c`, which has no rule and is not a terminal")]
#[case("S -> a T b | ε", "the nonterminal `T`, which has no rule")]
fn an_unknown_symbol_is_named(#[case] answer: &str, #[case] words: &str) {
    let marked = Marked::of(&for_language("T -> a T b | ε"), answer);
    assert!(marked.says(words), "{marked:?}");
}

#[test]
fn unchanged_is_right_where_nothing_needs_doing() {
    assert!(Marked::of(&rewrite(EXPRESSIONS, &["slr1"]), "unchanged").is_right());
}

#[rstest]
#[case::bare_ebnf("E -> T (+ T)*\nT -> F (* F)*")]
#[case::slash_beside_bars("E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y / ε")]
#[case::slash_in_one_rule_a_line("E -> T + E\nE -> T\nT -> F * T\nT -> F / F")]
#[case::in_words("E -> T X\nX -> + T X or ε\nT -> F Y\nY -> * F Y or ε")]
fn a_sign_that_may_be_notation_goes_to_review(#[case] text: &str) {
    let marked = Marked::of_file(&rewrite(EXPRESSIONS, &["no-left-recursion"]), "q.txt", text);
    assert!(marked.needs_review() && marked.score() < 100.0, "{marked:?}");
}

const LISTS: &str = "S -> ( L ) | a\nL -> L ',' S | S";

#[rstest]
#[case(LISTS, "no-left-recursion", "L -> S , L")]
#[case(LISTS, "no-left-recursion", "Replace rules 3 and 4:\n\nL -> S , L")]
#[case("S -> A B\nA -> a A | ε\nB -> b B | ε", "no-epsilon", "A -> a A\nB -> b B")]
fn a_nonterminal_that_is_defined_keeps_no_given_rule(
    #[case] given: &str,
    #[case] require: &str,
    #[case] text: &str,
) {
    let marked = Marked::of_file(&rewrite(given, &[require]), "q.txt", text);
    assert!(marked.codes() == ["missing-sentence"] && marked.needs_review(), "{marked:?}");
}

#[test]
fn an_answer_may_name_the_one_rule_that_it_replaces() {
    let text = "Replace rule 3 by this one:\n\nL -> S , L";
    let marked = Marked::of_file(&rewrite(LISTS, &["no-left-recursion"]), "q.txt", text);
    assert!(marked.is_right(), "{marked:?}");
}
