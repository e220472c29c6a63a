//! What each diagnosis says. None holds a value of the key, so all may be shown as hints.

use crate::lr::Method;
use crate::marking::Misconception;

/// `method` is the LR method that the question asks for.
pub(crate) fn message(misconception: Misconception, method: Option<Method>) -> String {
    let asked = method.map_or("The table asked for".to_owned(), |method| format!("An {method} table"));
    let columns = match method {
        Some(Method::Lr0) => "under every terminal",
        Some(Method::Slr1) => "under the terminals in FOLLOW of the rule's left side, and no others",
        _ => "under the lookaheads of that item in that state, and no others",
    };
    let reduces = format!("{asked} reduces by a complete item {columns}.");
    let lookaheads = "For `[A -> α . B β, a]`, closure gives the items of B the lookaheads FIRST(β a), and GOTO keeps them.";
    let (what, rule): (&str, &str) = match misconception {
        Misconception::ReduceEverywhere => {
            ("You reduced under every terminal, as an LR(0) table does.", &reduces)
        }
        Misconception::FollowForLookahead => (
            "You used FOLLOW for the lookaheads, as SLR(1) does.",
            "Here an item has only the lookaheads that reach it in its own state, which can be fewer.",
        ),
        Misconception::InheritedLookahead => (
            "You copied the calling item's lookahead to the items that closure adds.",
            "For `[A -> α . B β, a]`, the items of B get FIRST(β a): they get `a` itself only when β is empty or nullable.",
        ),
        Misconception::MergedStates => (
            "You merged states that differ only in their lookaheads, which gives LALR(1).",
            "In canonical LR(1), two states are one only if their items and lookaheads are all the same.",
        ),
        Misconception::UnmergedStates => (
            "You gave the canonical LR(1) states.",
            "For LALR(1), merge the states whose items are the same but for lookaheads, and unite the lookaheads.",
        ),
        Misconception::GotoWithoutClosure => (
            "You moved the dot but did not close the result.",
            "GOTO has two parts: move the dot over the symbol, then take the closure of those items.",
        ),
        Misconception::LookaheadsOmitted => ("You gave LR(0) items, with no lookaheads.", lookaheads),
        Misconception::EndMarkerLookaheads => ("You took the end marker for the only lookahead.", lookaheads),
        Misconception::EveryLookahead => ("You took every terminal for a lookahead.", lookaheads),
        Misconception::LookaheadInLr0 => (
            "You reduced only under terminals that can come next, as a parser with lookahead does.",
            &reduces,
        ),
        Misconception::ReduceOnEndMarker => ("You reduced only under the end marker.", &reduces),
        Misconception::LookaheadForFollow => {
            ("Your table reduces on each item's own lookaheads, as LALR(1) and LR(1) tables do.", &reduces)
        }
        Misconception::OtherOrder => (
            "You rewrote the nonterminals from the wrong end.",
            "A leftmost derivation always rewrites the first nonterminal of a form, and a rightmost one the last.",
        ),
        Misconception::ClosureOneRound => (
            "You stopped the closure after one round.",
            "An item that closure adds can itself have the dot before a nonterminal, whose rules must be added too. Go on until nothing changes.",
        ),
        Misconception::NullableIgnored => (
            "You did not look past nullable symbols.",
            "When a symbol can derive ε, whatever comes after it can come next too. When all the rest of a rule can, so can whatever follows the rule.",
        ),
        Misconception::EpsilonAsSymbol => (
            "You treated ε as a symbol.",
            "It is the empty string, so it is never an edge's label, a column, a lookahead or a member of FOLLOW. A rule with an empty right side applies at once, under the tokens that can come after it.",
        ),
        Misconception::ConflictHidden => (
            "You wrote only one entry where the construction gives more.",
            "A conflict is a right answer: write all the entries in the cell, separated by `/`.",
        ),
        Misconception::DuplicateState => (
            "You made a new state for an item set that already had one.",
            "Before you name the result of a GOTO, look for it among the states you have, and point the edge there.",
        ),
        Misconception::WrongPop => (
            "A reduction popped the wrong amount.",
            "Pop exactly one symbol, with its state, for each symbol on the rule's right side (none for ε), then push the left side and its goto.",
        ),
        Misconception::InputConsumedOnReduce => (
            "A reduction used up a token.",
            "Only a shift consumes input; a reduction looks at the next token and leaves it there.",
        ),
        Misconception::ReduceByState => (
            "You wrote `r` with the number of the state.",
            "A shift names the state that it goes to, but a reduction names the rule that it reduces by.",
        ),
        Misconception::NonterminalInSet => (
            "You put nonterminals in your sets.",
            "FIRST and FOLLOW hold tokens: where a nonterminal comes next, put in the terminals of its FIRST.",
        ),
        Misconception::FollowNotInherited => (
            "You did not pass FOLLOW on from a rule's left side.",
            "In `A -> α B β`, when β is empty or nullable, whatever follows A follows B too.",
        ),
        Misconception::EndMarkerForgotten => (
            "You left out the end marker.",
            "It follows the start symbol, and so it follows every nonterminal that can come last in a sentence.",
        ),
        Misconception::EpsilonRuleNotUnderFollow => (
            "You entered each rule only under FIRST of its right side.",
            "When the right side can derive ε, the rule also goes under every terminal in FOLLOW of its left side.",
        ),
        Misconception::EpsilonRuleEverywhere => (
            "You entered a rule that derives ε under terminals that cannot come next.",
            "It is no default: besides FIRST of its right side, it goes only under FOLLOW of its left side.",
        ),
        Misconception::PushedInWrongOrder => (
            "You pushed a right side in the wrong order.",
            "Push it from its last symbol to its first, so that the first symbol ends up on top.",
        ),
        Misconception::RowShifted => (
            "A row has slid sideways, as if a cell had been left out or put in.",
            "Its entries are right but stand under the wrong symbols: check the row against the column headings.",
        ),
    };
    format!("{what} {rule}")
}

/// For a table that rightly follows the work in `question`, where that is by another method.
pub(super) fn inherited(question: &str, method: Option<Method>) -> String {
    let asked = method.map_or("the table asked for".to_owned(), |method| format!("the {method} table"));
    format!(
        "This table is built on the misunderstanding in question `{question}`, so it is not {asked} either."
    )
}
