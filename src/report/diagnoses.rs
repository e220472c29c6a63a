//! What each diagnosis says. None holds a value of the key, so all may be shown as hints.

use crate::lr::Method;
use crate::marking::Misconception;

pub(crate) fn message(misconception: Misconception, method: Option<Method>) -> String {
    let asked = method.map_or("The table asked for".to_owned(), |method| format!("An {method} table"));
    let columns = match method {
        Some(Method::Slr1) => "only under the terminals in FOLLOW of the rule's left side",
        _ => "only under the lookaheads of that item in that state",
    };
    match misconception {
        Misconception::ClosureOneRound => "You stopped the closure after one round. An item that closure adds can itself have the dot before a nonterminal, whose rules must be added too. Go on until nothing changes.".to_owned(),
        Misconception::GotoWithoutClosure => "You moved the dot but did not close the result. GOTO has two parts: move the dot over the symbol, then take the closure of those items.".to_owned(),
        Misconception::EpsilonAsSymbol => "You treated ε as a symbol. It is the empty string, so it is never an edge's label, a column, a lookahead or a member of FOLLOW. A rule with an empty right side has one item, which is complete at once.".to_owned(),
        Misconception::ReduceEverywhere => format!("You reduced under every terminal, as an LR(0) table does. {asked} reduces by a complete item {columns}."),
        Misconception::FollowForLookahead => format!("You reduced on FOLLOW, as an SLR(1) table does. {asked} reduces by a complete item {columns}, which can be fewer than FOLLOW."),
        Misconception::InheritedLookahead => "You copied the calling item's lookahead to the items that closure adds. For `[A -> α . B β, a]`, the items of B get FIRST(β a): they get `a` itself only when β is empty or nullable.".to_owned(),
        Misconception::NullableIgnored => "You did not look past nullable symbols. When a symbol can derive ε, whatever comes after it can come next too; and when all the rest of a rule can, so can whatever follows the rule.".to_owned(),
        Misconception::MergedStates => "You merged states that differ only in their lookaheads, which gives LALR(1). Canonical LR(1) keeps them apart: two states are one only if their items and lookaheads are all the same.".to_owned(),
        Misconception::UnmergedStates => "You gave the canonical LR(1) states. For LALR(1), merge the states whose items are the same but for lookaheads, and unite the lookaheads.".to_owned(),
        Misconception::DuplicateState => "You made a new state for an item set that already had one. Before you name the result of a GOTO, look for it among the states you have, and point the edge there.".to_owned(),
        Misconception::ConflictHidden => "You wrote only one action where the construction gives more. A conflict is a right answer: write all the actions in the cell, separated by `/`.".to_owned(),
        Misconception::RowShifted => "A row has slid sideways, as if a cell had been left out or put in. Its entries are right but stand under the wrong symbols: check the row against the column headings.".to_owned(),
        Misconception::WrongPop => "A reduction popped the wrong amount. Pop exactly one symbol, with its state, for each symbol on the rule's right side (none for ε), then push the left side and its goto.".to_owned(),
        Misconception::InputConsumedOnReduce => "A reduction used up a token. Only a shift consumes input; a reduction looks at the next token and leaves it there.".to_owned(),
    }
}
