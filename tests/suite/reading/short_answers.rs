//! Sets, verdicts, handles and conflicts, which students often tell in sentences.

use grade::Exercise;
use rstest::rstest;
use serde_json::Value;

use super::{question, report};

/// A, B and C are nullable. FOLLOW(A) is {b, d}, and the grammar is LL(1).
const NULLABLE: &str = "S -> C d\nC -> A B\nA -> a | ε\nB -> b | ε";

/// The Dragon book's grammar that is LALR(1) but not SLR(1). Its conflicts are after `d` on `c`, and after `b d` on `a`.
const NOT_SLR: &str = "S -> A a | b A c | d c | b d a\nA -> d";

const PAIRS: &str = "S -> a S b | ε";
const MEMBERS: &str = "membership, inputs: [a a b b, a b a b, a a b]";

fn graded(grammar: &str, fields: &str, text: &str) -> Value {
    let yaml = format!("method: slr1\ngrammar: {grammar:?}\nquestions: [{{id: q, kind: {fields}}}]");
    question(&report(&Exercise::from_yaml("hw", &yaml).unwrap(), "hw.md", text), "q").clone()
}

#[rstest]
#[case::remark(NULLABLE, "nullable", "Nullable: A, B and C (no other rule can vanish)")]
#[case::rule_in_reason(NULLABLE, "nullable", "A and B are nullable. Since C -> A B, C is nullable too.")]
#[case::after_the_sign(NULLABLE, "follow, symbols: [A]", "FOLLOW(A) =\n{b, d}")]
#[case::inside_the_braces(NULLABLE, "follow, symbols: [A]", "FOLLOW(A) = {b,\nd}")]
#[case::rounds(NULLABLE, "follow, symbols: [A]", "||1|2|3|\n|-|-|-|-|\n|FOLLOW(A)|∅|b|b, d|")]
#[case::announced(NULLABLE, "class, methods: [ll1]", "Solution: Yes, because no cell has two rules.")]
#[case::one_row(NOT_SLR, "class", "|LR(0)|SLR(1)|LALR(1)|LR(1)|\n|-|-|-|-|\n|No|No|Yes|Yes|")]
#[case::one_line(NOT_SLR, "class", "LR(0): ×   SLR(1): ×   LALR(1): ✓   LR(1): ✓")]
#[case::row_and_column(
    "S -> a | a b",
    "conflicts, method: ll1",
    "There is a conflict in row S and column a."
)]
#[case::digits("S -> 0 S 1 | 0 1", "handle, form: 0 0 1 1, position: false", "Handle is 01")]
#[case::two_primes("S -> a S | a b", "grammar", "S -> a S”\nS” -> S | b")]
#[case::clause(NOT_SLR, "class", "So it is LALR(1). By part (c) it can't be SLR(1).")]
#[case::chinese(NOT_SLR, "class", "综上，该文法是 LALR(1) 的，但不是 SLR(1) 的。")]
#[case::french(NOT_SLR, "class", "La grammaire n'est ni LR(0) ni SLR(1). En revanche elle est LALR(1).")]
#[case::after_a_reason(
    NOT_SLR,
    "class",
    "It is not SLR(1) because state 4 has a conflict, but it is LALR(1)."
)]
#[case::list_of_states(
    "S -> ( S ) S | ε",
    "conflicts, method: lr0, symbols: false",
    "I0, I2 and I4 have a shift-reduce conflict."
)]
#[case::signs(PAIRS, MEMBERS, "aabb ∈ L(G), but abab ∉ L(G) and aab ∉ L(G).")]
#[case::closing_verdicts(
    PAIRS,
    MEMBERS,
    "aabb : S=>aSb=>aaSbb=>aabb. Accepted\nabab : stuck. Rejected\naab : no b. Rejected"
)]
#[case::after_a_comma(
    NULLABLE,
    "class, methods: [ll1]",
    "Chaque case a une règle, la grammaire est donc bien LL(1)."
)]
#[case::caret(NULLABLE, "first, symbols: [A]", "FIRST(A) = {a, ^}")]
#[case::ampersand("S -> a S | ε", "table, method: ll1", "||a|$|\n|-|-|-|\n|S|S → aS|S → &|")]
#[case::reason_after_set(NULLABLE, "follow, symbols: [A]", "Follow sets:\n- A: {b, d} (from FIRST(B d))")]
#[case::rules_in_a_sentence(
    "S -> S a | a",
    "grammar",
    "So the productions are S → aR and R → aR | ε, where S is the start symbol."
)]
#[case::commas_between_rules("S -> S ',' a | a", "grammar", "S → aR,   R → ,aR | ε")]
#[case::edges_beside_items(
    "S -> a",
    "automaton, method: lr1",
    "|State|Items|Edges|\n|-|-|-|\n|0|S' → •S, $<br>S → •a, $|S: 1<br>a: 2|\n|1|S' → S•, $||\n|2|S → a•, $||"
)]
fn right_answers(#[case] grammar: &str, #[case] fields: &str, #[case] text: &str) {
    let question = graded(grammar, fields, text);
    assert!(question["status"] == "correct" && question["problems"].is_null(), "{question}");
}

#[rstest]
#[case::rest_of_the_sentence(NULLABLE, "nullable", "A and B are nullable, and the same goes for C.")]
#[case::next_sentence(NULLABLE, "nullable", "Nullable: A, B\n\nThat makes their parent C nullable as well.")]
#[case::unnamed_state(
    NOT_SLR,
    "conflicts",
    "There is a shift/reduce conflict in state 4 on c, and likewise for 7 under a."
)]
#[case::unknown_row(NULLABLE, "first, symbols: [A, B]", "|X|FIRST|\n|-|-|\n|A|a, ε|\n|Bee|b, ε|")]
#[case::rule_in_words("S -> S b | a", "grammar", "S -> a R\nR is either b R or else nothing\nR -> ε")]
#[case::lacking_verdict(PAIRS, MEMBERS, "aabb: yes\nThe other two cannot be derived.")]
#[case::underlined("S -> S S + | a", "handle, form: S S + a +, position: false", "Handle: <u>SS+</u> a+")]
fn what_was_understood_in_part_goes_to_review(
    #[case] grammar: &str,
    #[case] fields: &str,
    #[case] text: &str,
) {
    let question = graded(grammar, fields, text);
    assert!(question["problems"].is_array(), "{question}");
}

#[rstest]
#[case::list(NULLABLE, "nullable", "A and B are nullable.")]
#[case::conflict(NOT_SLR, "conflicts", "state 4, on c: shift/reduce")]
#[case::digits("S -> 0 S 1 | 0 1", "handle, form: 0 0 S 1 1, position: false", "Handle is 01")]
#[case::lacking_verdict(PAIRS, MEMBERS, "aabb: yes\nabab: no")]
fn a_plain_wrong_answer_needs_no_review(#[case] grammar: &str, #[case] fields: &str, #[case] text: &str) {
    let question = graded(grammar, fields, text);
    assert!(question["score"].as_f64() < Some(1.0) && question["problems"].is_null(), "{question}");
}

#[rstest]
fn a_question_that_is_copied_out_is_no_verdict(
    #[values(
        "Show that it is LL(1).",
        "Decide whether it is LL(1).",
        "If the table has no conflict, the grammar is LL(1).",
        "Montrer que, sans conflit, la grammaire est LL(1)."
    )]
    text: &str,
) {
    let question = graded(NULLABLE, "class, methods: [ll1]", &format!("## q\n\n{text}"));
    assert_eq!(question["score"], 0, "{question}");
}
