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

#[test]
fn answers_that_only_their_order_tells_apart_lose_nothing_in_silence() {
    let exercise = Exercise::from_yaml("hw", EXERCISE).unwrap();
    let in_order = report(&exercise, "hw.md", format!("{}\nAnd then:\n\n{}", table(true), table(false)));
    assert!(other_than(&in_order, "correct").is_empty() && in_order["needs_review"] == false, "{in_order}");
    let swapped = report(&exercise, "hw.md", format!("{}\nAnd then:\n\n{}", table(false), table(true)));
    assert!(["1a", "1b"].iter().all(|id| question(&swapped, id)["problems"].is_array()), "{swapped}");
}
