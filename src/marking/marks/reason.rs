//! Why a mistake is one.

use super::finding::Finding;
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::notation::{Column, Unreadable};

/// A textbook rule, applied to one case. Items, rules, symbols and states are given as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Unreadable(Unreadable),

    /// What is wrong with a tree, a verdict or a written grammar. It words its whole mistake.
    Language(Finding),

    // Rules and items.
    StartRuleComesFirst {
        start: String,
    },
    RulesStay,
    NotInGrammar,
    EveryDotPosition,
    NotAskedFor,
    NeedsLookaheads,
    GivenItemsStay,
    StartItem,
    /// `caller` has its dot before `nonterminal`.
    ClosureAdds {
        caller: String,
        nonterminal: String,
    },
    NoCaller {
        nonterminal: String,
    },
    ClosureKeepsDots,
    /// Each calling item, with the lookaheads that it passes on.
    ClosureLookaheads {
        callers: Vec<(String, String)>,
    },
    DotMoves {
        from: String,
        symbol: String,
        state: Option<String>,
    },
    NoMover {
        symbol: String,
        state: Option<String>,
    },
    LookaheadsStay {
        from: String,
        merged: bool,
    },
    EpsilonIsNoSymbol,
    /// The prefix is viable up to `viable`, and no longer with `next`.
    NotViable {
        viable: String,
        next: String,
    },

    // FIRST and FOLLOW.
    StartsWith {
        rule: String,
        skipped: String,
        via: Option<String>,
    },
    CannotStart,
    Vanishes {
        rule: String,
    },
    /// Every symbol of the string is nullable.
    AllVanish {
        string: String,
    },
    CannotVanish,
    /// The course leaves this member, ε or the end marker, out of the sets.
    NotWrittenHere {
        member: String,
    },
    FollowedBy {
        rule: String,
        rest: String,
    },
    EndsRule {
        rule: String,
        head: String,
    },
    EndMarkerFollows,
    NeverFollows,
    OnlyTerminals,
    NotNullable,
    TerminalsStay,

    // Edges and cells.
    /// `item` has its dot before the symbol, so the move leads to the state that holds `moved`.
    Moves {
        item: String,
        moved: String,
        target: String,
        is_goto: bool,
    },
    NoMove {
        symbol: String,
    },
    NeverWritten,
    SameItemsSameState {
        twin: String,
    },
    StateIsReached {
        from: String,
        symbol: String,
        kernel: String,
    },
    NoSuchState,
    Reduces {
        item: String,
        method: Method,
        head: String,
        set: String,
    },
    DoesNotReduce {
        item: String,
        method: Method,
        head: String,
        set: String,
    },
    NoCompleteItem {
        rule: String,
    },
    NoSuchRule,
    RuleNumberIsNoState,
    Accepts {
        item: String,
    },
    DoesNotAccept,
    GotoHoldsStates,
    ConflictKeepsAll,
    PrecedenceSettles,
    /// The row's entries are right, but stand in other columns.
    EntriesMisplaced,

    // LL(1) cells.
    /// The lookahead can start the rule's right side.
    UnderFirst {
        rule: String,
        set: String,
    },
    /// The right side is nullable, and the lookahead can follow the head.
    UnderFollow {
        rule: String,
        head: String,
        set: String,
    },
    /// `set` holds the columns in which the rule does belong.
    NotPredicted {
        rule: String,
        set: String,
    },
    OtherHead {
        rule: String,
    },

    // Steps.
    FirstStep,
    AfterShift {
        token: String,
    },
    AfterReduction {
        rule: String,
        length: usize,
        head: String,
    },
    TableSays {
        state: Option<String>,
        token: String,
        action: String,
        rule: Option<String>,
    },
    FirstPrediction,
    AfterMatch {
        token: String,
    },
    AfterExpansion {
        rule: String,
    },
    Predicts {
        top: String,
        token: String,
        action: String,
    },
    HandleIsWhatIsReduced,
    ItemsOfTopState,
    OneActionAStep,
    Lacks(Vec<Column>),
    EachStepOnce,
    ParseGoesOn,

    // The nondeterministic machine.
    NfaMoves,
    NfaEpsilon,

    // Contexts, handles and derivations.
    /// A shortest string on which the two languages differ.
    ContextsDiffer {
        string: String,
        in_key: bool,
    },
    ContextsAre,
    Handle {
        rule: String,
        position: usize,
        before: String,
    },
    NotThere {
        body: String,
        position: usize,
    },
    NoRightmostStep {
        before: String,
    },

    // Conflicts and classes.
    /// The conflict as `notation` explains it.
    Conflict {
        explanation: String,
    },
    NoConflictHere {
        cell: Option<String>,
    },
    ConflictKinds,
    NoConflicts {
        method: AnyMethod,
    },
}
