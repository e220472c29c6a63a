//! The textbook rule behind a mistake: applied to the student's case, or in general as a hint.

use crate::lr::Method;
use crate::marking::{Mistake, Reason};

/// The rule with the values of this case filled in.
pub(super) fn applied(reason: &Reason, mistake: &Mistake) -> String {
    let here = mistake.state.as_ref().map_or("The state".to_owned(), |state| format!("State {state}"));
    let (holds, are, has) = if mistake.is_in_flawed_state {
        ("should hold", "should be", "should have")
    } else {
        ("holds", "are", "has")
    };
    let source = |state: &Option<String>| {
        state.as_ref().map_or("the source set".to_owned(), |state| format!("state {state}"))
    };
    let (symbol, member) = (mistake.symbol.as_deref().unwrap_or_default(), &mistake.expected);
    match reason {
        Reason::StartRuleComesFirst { start } => format!(
            "Augmenting adds one rule, from a new start symbol to `{start}`, so that the parser knows when to accept."
        ),
        Reason::ClosureAdds { caller, nonterminal } => format!(
            "`{caller}` has its dot before `{nonterminal}`, so closure adds every rule of `{nonterminal}` with the dot in front."
        ),
        Reason::NoCaller { nonterminal } => format!(
            "Closure adds the rules of `{nonterminal}` only for an item that has its dot before `{nonterminal}`, and no item that belongs here does."
        ),
        Reason::ClosureLookaheads { callers } => {
            let callers: Vec<String> =
                callers.iter().map(|(caller, set)| format!("`{caller}` gives {set}")).collect();
            format!(
                "An added item gets FIRST of what comes after its nonterminal in each calling item, lookahead included: {}.",
                callers.join("; ")
            )
        }
        Reason::DotMoves { from, symbol, state } => {
            format!("It comes from `{from}` in {}, by moving the dot over `{symbol}`.", source(state))
        }
        Reason::NoMover { symbol, state } => format!(
            "GOTO keeps only the items of {} that had their dot before `{symbol}`, and moves the dot over it; none of them gives this item.",
            source(state)
        ),
        Reason::LookaheadsStay { from, merged: false } => {
            format!("It comes from `{from}`, and moving the dot never changes the lookaheads.")
        }
        Reason::LookaheadsStay { from, merged: true } => format!(
            "It comes from `{from}` among others: an LALR(1) state has the lookaheads of every edge that leads to it."
        ),
        Reason::NotViable { viable, next } => format!(
            "The prefix is viable as far as `{viable}`, but no item valid there has its dot before `{next}`, so it stops being viable at that symbol."
        ),
        Reason::StartsWith { rule, skipped, via } => {
            let vanish =
                if skipped.is_empty() { String::new() } else { format!("`{skipped}` can derive ε, so ") };
            let starts = via.as_ref().map_or(format!("`{member}` can come first"), |via| {
                format!("`{via}` can come first, and `{member}` is in FIRST({via})")
            });
            format!("In `{rule}`, {vanish}{starts}.")
        }
        Reason::Vanishes { rule } => format!("The whole right side of `{rule}` can derive ε."),
        Reason::AllVanish { string } => format!("Every symbol of `{string}` can derive ε."),
        Reason::UnderFirst { rule, set } => {
            format!("The right side of `{rule}` can start with `{symbol}`: its FIRST has {set}.")
        }
        Reason::UnderFollow { rule, head, set } => {
            format!("The right side of `{rule}` can derive ε, so the rule goes under FOLLOW({head}) = {set}.")
        }
        Reason::NotPredicted { rule, set } => {
            format!("`{rule}` goes only under {set}, the tokens that can come next when it is used.")
        }
        Reason::OtherHead { rule } => {
            format!("`{rule}` is a rule of another nonterminal, and goes in that one's row.")
        }
        Reason::AfterMatch { token } => {
            format!(
                "In the right parse the step before matches `{token}`, which takes it off both the stack and the input."
            )
        }
        Reason::AfterExpansion { rule } => format!(
            "In the right parse the step before uses `{rule}`, which replaces the top of the stack by the right side, first symbol on top, and leaves the input as it is."
        ),
        Reason::Predicts { top, token, action } => {
            format!("With `{top}` on top and `{token}` next, the right action is `{action}`.")
        }
        Reason::FollowedBy { rule, rest } if rest.split(' ').next() == Some(member) => {
            format!("In `{rule}`, `{symbol}` is followed by `{member}`.")
        }
        Reason::FollowedBy { rule, rest } => {
            format!("In `{rule}`, `{symbol}` is followed by `{rest}`, which can start with `{member}`.")
        }
        Reason::EndsRule { rule, head } => format!(
            "`{symbol}` can come last in `{rule}`, so whatever follows `{head}` follows it too, and `{member}` is in FOLLOW({head})."
        ),
        Reason::Moves { item, moved, target, is_goto } => {
            let verb = if *is_goto { "its goto on" } else { "its move on" };
            format!(
                "{here} {holds} `{item}`, so {verb} `{symbol}` leads to the state that holds `{moved}`, which is {target}."
            )
        }
        Reason::NoMove { symbol } => {
            format!("No item of this state {has} its dot before `{symbol}`, so there is no move on it.")
        }
        Reason::SameItemsSameState { twin } => {
            format!("The state it leads to repeats state {twin}: one item set is one state.")
        }
        Reason::StateIsReached { from, symbol, kernel } => {
            format!("State {from} leads to it on `{symbol}`, and its kernel is `{kernel}`.")
        }
        Reason::Reduces { item, method, head, set } => match method {
            Method::Lr0 => format!(
                "{here} {holds} the complete item `{item}`, and an LR(0) parser reduces on every terminal."
            ),
            Method::Slr1 => format!(
                "{here} {holds} the complete item `{item}`, and an SLR(1) parser reduces on FOLLOW({head}) = {set}."
            ),
            _ => format!(
                "{here} {holds} the complete item `{item}` with the lookaheads {set}, and the parser reduces on those."
            ),
        },
        Reason::DoesNotReduce { item, method: Method::Slr1, head, set } => format!(
            "An SLR(1) parser reduces by `{item}` only on FOLLOW({head}) = {set}, and `{symbol}` is not in it."
        ),
        Reason::DoesNotReduce { item, set, .. } => {
            format!("The lookaheads of `{item}` in this state {are} {set}, and `{symbol}` is not among them.")
        }
        Reason::NoCompleteItem { rule } => {
            format!("Your entry reduces by `{rule}`, but this state {has} no complete item of that rule.")
        }
        Reason::Accepts { item } => {
            format!("{here} {holds} `{item}`: the start rule is complete, so the parser accepts.")
        }
        Reason::AfterShift { token } => format!(
            "In the right parse the step before shifts, which pushes `{token}` and takes it off the input."
        ),
        Reason::AfterReduction { rule, length, head } => {
            let popped = match length {
                0 => "nothing".to_owned(),
                1 => "1 symbol with its state".to_owned(),
                _ => format!("{length} symbols with their states"),
            };
            format!(
                "In the right parse the step before reduces by `{rule}`, which pops {popped}, pushes `{head}` with the goto of the uncovered state, and leaves the input as it is."
            )
        }
        Reason::TableSays { state, token, action, rule } => {
            let top = state.as_ref().map_or("this stack".to_owned(), |state| format!("state {state} on top"));
            let meaning = rule.as_ref().map(|rule| format!(", a reduction by `{rule}`")).unwrap_or_default();
            format!("With {top} and `{token}` next, the right table says `{action}`{meaning}.")
        }
        Reason::ContextsDiffer { string, in_key: true } => {
            format!("`{string}` is a context of the rule, and your expression leaves it out.")
        }
        Reason::ContextsDiffer { string, in_key: false } => {
            format!("Your expression allows `{string}`, which is not a context of the rule.")
        }
        Reason::Handle { rule, position, before } => format!(
            "The last step of a rightmost derivation made this form from `{before}` by `{rule}`, whose right side ends at symbol {position}."
        ),
        Reason::NoRightmostStep { before } => {
            format!("Reducing there gives `{before}`, from which no rightmost derivation comes to this form.")
        }
        Reason::Conflict { explanation } => format!("\n{explanation}\n"),
        Reason::NoConflictHere { cell: Some(cell) } if cell.is_empty() => "That cell is empty.".to_owned(),
        Reason::NoConflictHere { cell: Some(cell) } => format!("That cell holds only `{cell}`."),
        Reason::NoConflicts { method } => format!("No cell of the {method} table has two entries."),
        Reason::CannotStart => format!("Nothing that `{symbol}` derives can start with `{}`.", mistake.found),
        Reason::NeverFollows => {
            format!("No derivation from the start symbol puts `{}` right after `{symbol}`.", mistake.found)
        }
        Reason::CannotVanish => {
            "ε is in FIRST exactly when every symbol of some right side can derive ε.".to_owned()
        }
        Reason::EndMarkerFollows => {
            "Whatever can come last in a whole sentence is followed by the end of the input.".to_owned()
        }
        _ => hint(reason),
    }
}

/// The rule in general. It uses nothing that comes from the key.
pub(super) fn hint(reason: &Reason) -> String {
    let sentence = match reason {
        Reason::Unreadable(unreadable) => {
            return format!(
                "{}; {}. Its point is held back until someone reviews it.",
                unreadable.cause, unreadable.fix
            );
        }
        Reason::Language(finding) => return super::language::message(finding, false),
        Reason::NotThere { body, position } => {
            return format!("`{body}` does not end at symbol {position} of the form.");
        }
        Reason::Lacks(columns) => {
            return format!(
                "It must also give: {}.",
                columns.iter().map(|column| column.key()).collect::<Vec<_>>().join(", ")
            );
        }
        Reason::StartRuleComesFirst { .. } => "Augmenting adds one rule, for a new start symbol.",
        Reason::RulesStay => "Augmenting adds the start rule, and leaves the other rules as they are.",
        Reason::NotInGrammar => "What you wrote is not a rule of the grammar with one dot in its right side.",
        Reason::EveryDotPosition => {
            "A rule has an item for each place of the dot, from before its first symbol to after its last."
        }
        Reason::NotAskedFor => {
            "It is an item of the grammar, but not one of those that the question asks for."
        }
        Reason::NeedsLookaheads => "With this method every item has lookaheads, written after a comma.",
        Reason::GivenItemsStay => "The closure of a set contains the set itself.",
        Reason::StartItem => "The start state is the closure of the start rule with the dot in front.",
        Reason::ClosureAdds { .. } | Reason::NoCaller { .. } => {
            "Closure adds a nonterminal's rules, dot in front, exactly when some item has its dot before that nonterminal."
        }
        Reason::ClosureKeepsDots => "Closure only adds items with the dot in front; it never moves a dot.",
        Reason::ClosureLookaheads { .. } => {
            "For `[A -> α . B β, a]`, closure gives the items of B the lookaheads FIRST(β a)."
        }
        Reason::DotMoves { .. } | Reason::NoMover { .. } => {
            "GOTO takes every item whose dot stands before the symbol, and only those, and moves the dot over it."
        }
        Reason::LookaheadsStay { .. } => {
            "Moving the dot keeps an item's lookaheads; only merging states adds to them."
        }
        Reason::EpsilonIsNoSymbol => {
            "ε is the empty string, not a symbol: the parser never sees it and never moves over it."
        }
        Reason::NotViable { .. } => {
            "Follow the prefix through the automaton from the start state, one symbol at a time."
        }
        // One sentence for all members, or the choice of sentence would name the member.
        Reason::StartsWith { .. }
        | Reason::AllVanish { .. }
        | Reason::CannotStart
        | Reason::Vanishes { .. }
        | Reason::CannotVanish => {
            "Work FIRST out from each right side, going on past a symbol only if it is nullable, to the end if all are."
        }
        Reason::FollowedBy { .. }
        | Reason::EndsRule { .. }
        | Reason::NeverFollows
        | Reason::EndMarkerFollows => {
            "Begin with what follows the start symbol. Then for each `A -> α B β`, FOLLOW(B) gets FIRST(β), and gets FOLLOW(A) only when β is empty or nullable."
        }
        Reason::NotWrittenHere { member } => {
            return format!("This course writes these sets without `{member}`.");
        }
        Reason::NotNullable => "A nonterminal is nullable only if every symbol of one of its right sides is.",
        Reason::TerminalsStay => "A terminal never derives ε.",
        Reason::RuleNumberIsNoState => "The number after `r` is that of the rule, not of the state.",
        Reason::UnderFirst { .. } | Reason::UnderFollow { .. } | Reason::NotPredicted { .. } => {
            "A rule goes under FIRST of its right side, and also under FOLLOW of its left side if the right side is nullable."
        }
        Reason::OtherHead { .. } => "A row holds only the rules of its own nonterminal.",
        Reason::FirstPrediction => {
            "A parse starts with the start symbol on the stack, and the whole input unread."
        }
        Reason::AfterMatch { .. } | Reason::AfterExpansion { .. } => {
            "A match takes one token off both the stack and the input. A rule replaces the top of the stack by its right side, first symbol on top, and consumes nothing."
        }
        Reason::Predicts { .. } => {
            "With a nonterminal on top, use the table's rule for the next token. With a terminal on top, match it."
        }
        Reason::OnlyTerminals => "FIRST and FOLLOW hold terminals, never nonterminals.",
        Reason::Moves { .. } | Reason::NoMove { .. } => {
            "A state moves on a symbol exactly when one of its items has the dot before it, to the state that GOTO gives."
        }
        Reason::NeverWritten => "The state that you name here is written nowhere in your answer.",
        Reason::SameItemsSameState { .. } => "One item set is one state, however it is reached.",
        Reason::StateIsReached { .. } => {
            "Take GOTO of every state on every symbol that stands after a dot, until no new set appears."
        }
        Reason::NoSuchState => "No sequence of GOTOs from the start state gives a new state like it.",
        Reason::Reduces { method, .. } | Reason::DoesNotReduce { method, .. } => match method {
            Method::Lr0 => "Look at this state's complete items: an LR(0) parser reduces on every terminal.",
            Method::Slr1 => {
                "Look at this state's complete items: an SLR(1) parser reduces on FOLLOW of the left side."
            }
            _ => "Look at this state's complete items: each reduces on its own lookaheads.",
        },
        Reason::NoCompleteItem { .. } => "A state reduces only by a rule whose item is complete in it.",
        Reason::NoSuchRule => "The grammar has no such rule.",
        Reason::Accepts { .. } => {
            "Look at this state's complete items, and at what the parser does for each."
        }
        Reason::DoesNotAccept => {
            "The parser accepts where the start rule is complete and the input has ended."
        }
        Reason::GotoHoldsStates => {
            "A nonterminal's column holds only gotos; reductions and accept go under terminals."
        }
        Reason::ConflictKeepsAll => {
            "When the construction gives a cell several entries, the cell holds them all."
        }
        Reason::PrecedenceSettles => {
            "Precedence settles this cell: the tighter of rule and token wins, and at a tie left reduces, right shifts and nonassoc leaves an error."
        }
        Reason::EntriesMisplaced => "This row's entries stand under the wrong symbols.",
        Reason::FirstStep => {
            "A parse starts with only the start state on the stack, and the whole input unread."
        }
        Reason::AfterShift { .. } | Reason::AfterReduction { .. } => {
            "A shift pushes the next token and consumes it. A reduction pops the rule's right side, pushes its left side with the goto, and consumes nothing."
        }
        Reason::TableSays { .. } => "The action is the table's cell for the state on top and the next token.",
        Reason::HandleIsWhatIsReduced => {
            "The handle is what this step reduces: its rule, and the height of the stack. A step that does not reduce has none."
        }
        Reason::ItemsOfTopState => {
            "The items are all those of the state that the stack's symbols lead to, closure included."
        }
        Reason::OneActionAStep => {
            "A step takes one action. At a conflict, shift if you can, and otherwise reduce by the earliest rule."
        }
        Reason::EachStepOnce => "Each action of the parser has exactly one row.",
        Reason::ParseGoesOn => "A parse goes on until it accepts or finds an error.",
        Reason::NfaMoves => {
            "An item has one edge on the symbol after its dot, to the same item with the dot moved over it."
        }
        Reason::NfaEpsilon => {
            "An item with its dot before a nonterminal has an ε-edge to each rule of that nonterminal, dot in front, and no other item has any."
        }
        Reason::ContextsDiffer { in_key: true, .. } => "Your expression leaves out some context.",
        Reason::ContextsDiffer { in_key: false, .. } => "Your expression allows a string that is no context.",
        Reason::ContextsAre => {
            "A rule's contexts are the stacks on which it is reduced: the paths from the start state to its complete item."
        }
        Reason::Handle { .. } | Reason::NoRightmostStep { .. } => {
            "The handle is what the last step of a rightmost derivation put in; only terminals stand to its right."
        }
        Reason::Conflict { .. } | Reason::NoConflictHere { .. } | Reason::NoConflicts { .. } => {
            "A conflict is a cell for which the method gives two entries; a grammar is in a method's class when its table has none."
        }
        Reason::ConflictKinds => {
            "A shift against a reduction is shift/reduce; two reductions, or a reduction and accept, are reduce/reduce."
        }
    };
    sentence.to_owned()
}
