//! Which of two answers of one kind goes to which question.

use grade::Exercise;
use rstest::rstest;

use super::{other_than, question, report};

const EXERCISE: &str = "grammar: S -> a S | b
questions: [{id: 1a, kind: table, method: lr0}, {id: 1b, kind: table, method: slr1}]";

/// The LR(0) table reduces under every terminal, and the SLR(1) table only under FOLLOW(S), which is the end marker.
fn table(is_lr0: bool) -> String {
    let reduce = |rule: &str| if is_lr0 { format!("{rule}|{rule}|{rule}") } else { format!("||{rule}") };
    format!(
        "||a|b|$|S|\n|-|-|-|-|-|\n|0|s2|s3||1|\n|1|||acc||\n|2|s2|s3||4|\n|3|{}||\n|4|{}||\n",
        reduce("r2"),
        reduce("r1")
    )
}

#[rstest]
#[case::above("Table 1: SLR(1)\n\nSLR\nTable 2: LR(0)\n\nLR0")]
#[case::below("SLR\nTable 1: SLR(1)\n\nLR0\nTable 2: LR(0)")]
fn a_caption_says_which_table_is_which(#[case] layout: &str) {
    let page = layout.replace("SLR\n", &(table(false) + "\n")).replace("LR0", &table(true));
    let report = report(&Exercise::from_yaml("hw", EXERCISE).unwrap(), "hw.md", page);
    assert!(other_than(&report, "correct").is_empty(), "{report}");
}

#[rstest]
#[case::one_part(EXERCISE)]
#[case::two_parts(
    "parts:
- {grammar: S -> a S | b, questions: [{id: 1a, kind: table, method: lr0}]}
- {grammar: S -> a S | b, questions: [{id: 1b, kind: table, method: slr1}]}"
)]
fn answers_that_only_their_order_tells_apart_lose_nothing_in_silence(#[case] yaml: &str) {
    let exercise = Exercise::from_yaml("hw", yaml).unwrap();
    let in_order = report(&exercise, "hw.md", format!("{}\nAnd then:\n\n{}", table(true), table(false)));
    assert!(other_than(&in_order, "correct").is_empty() && in_order["needs_review"] == false, "{in_order}");
    let swapped = report(&exercise, "hw.md", format!("{}\nAnd then:\n\n{}", table(false), table(true)));
    assert!(["1a", "1b"].iter().all(|id| question(&swapped, id)["problems"].is_array()), "{swapped}");
}

#[test]
fn sets_that_end_in_a_hash_are_no_trace() {
    let yaml = "grammar: |\n  S -> S a | S b | S c | A\n  A -> B\n  B -> C\n  C -> D\n  D -> d
questions: [{id: 1a, kind: first}, {id: 1b, kind: follow}]";
    let follow: String = "SABCD".chars().map(|name| format!("{name}: c, a, b, #\n")).collect();
    let report =
        report(&Exercise::from_yaml("hw", yaml).unwrap(), "hw.txt", format!("Follow sets:\n{follow}"));
    assert_eq!(question(&report, "1b")["status"], "correct", "{report}");
}

#[rstest]
#[case::calls("First(Stmt): { begin, print }\nFirst(List): { begin, print, eps }")]
#[case::columns("Nonterminal   First\nE             (, id\nT             (, id")]
#[case::list("First sets:\nStmt: begin\nList: end")]
fn another_grammars_sets_go_to_review(#[case] sets: &str) {
    let yaml = "grammar: S -> a S | b\nquestions: [{id: 1a, kind: first}, {id: 1b, kind: follow}]";
    let page = format!("{sets}\n\nThat was easy, and so is the next one.\n\nFOLLOW(S) = {{$}}\n");
    let report = report(&Exercise::from_yaml("hw", yaml).unwrap(), "hw.txt", page);
    assert!(question(&report, "1a")["problems"].is_array(), "{report}");
    assert_eq!(question(&report, "1b")["status"], "correct", "{report}");
}

#[test]
fn a_set_below_a_table_does_not_mend_one_above_it() {
    let yaml =
        "method: ll1\ngrammar: S -> a | b | c\nquestions: [{id: 1a, kind: first}, {id: 1b, kind: table}]";
    let table = "||a|b|c|$|\n|-|-|-|-|-|\n|S|S -> a|S -> b|S -> c||\n";
    let page = format!("FIRST(S) = {{a, b}}\n\n{table}\nFIRST(S) = {{a, b, c}}\n");
    let report = report(&Exercise::from_yaml("hw", yaml).unwrap(), "hw.md", page);
    assert_eq!(question(&report, "1b")["status"], "correct", "{report}");
    assert!(question(&report, "1a")["problems"].is_array(), "{report}");
}

#[rstest]
#[case::words("## Parsing b\n\nWe read the b, turn it into the start symbol, and are finished.", true)]
#[case::nothing("## Parsing b", false)]
fn a_section_that_answers_nothing_may_be_the_missing_answer(
    #[case] section: &str,
    #[case] is_reviewed: bool,
) {
    let yaml = "method: slr1\ngrammar: S -> a S | b\nquestions: [{id: 1a, kind: first}, {id: 1b, kind: trace, input: b}]";
    let page =
        format!("# Homework\n\nI enjoyed this one a lot.\n\n## Sets\n\nFIRST(S) = {{a, b}}\n\n{section}\n");
    let report = report(&Exercise::from_yaml("hw", yaml).unwrap(), "hw.md", page);
    assert_eq!(question(&report, "1b")["problems"].is_array(), is_reviewed, "{report}");
}

#[rstest]
#[case::numbered_rules("p1", "correct")]
#[case::unknown_cells("prod-one", "unreadable")]
fn an_answer_under_another_questions_number_is_not_lost(#[case] cell: &str, #[case] status: &str) {
    let yaml = "method: ll1\ngrammar: S -> a\nquestions: [{id: 1, kind: first}, {id: 2, kind: follow}, {id: 3, kind: table},
        {id: 4, kind: tree, input: a}]";
    let page = format!(
        "## 1\nFIRST(S) = {{a}}\n\nFOLLOW(S) = {{$}}\n## 2\n||a|$|\n|-|-|-|\n|S|{cell}||\n\n## 3\n[S a]\n"
    );
    let report = report(&Exercise::from_yaml("hw", yaml).unwrap(), "hw.md", page);
    assert_eq!(question(&report, "3")["status"], status, "{report}");
}
