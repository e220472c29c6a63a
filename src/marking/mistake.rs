//! A mistake as data: its kind, its place in the student's own names, and the rule that it breaks.

use super::{Misconception, Witness};
use crate::lr::{Method, StateId};
use crate::notation::{Column, Unreadable};

/// Declares the codes beside their stable names.
macro_rules! codes {
    ($($code:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($code,)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$code,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$code => $name,)* }
            }
        }
    };
}

codes! {
    MissingRule = "missing-rule",
    ExtraRule = "extra-rule",
    WrongRule = "wrong-rule",
    MissingItem = "missing-item",
    ExtraItem = "extra-item",
    WrongItem = "wrong-item",
    WrongLookahead = "wrong-lookahead",
    MissingMember = "missing-member",
    ExtraMember = "extra-member",
    MissingEdge = "missing-edge",
    ExtraEdge = "extra-edge",
    WrongEdge = "wrong-edge",
    MissingState = "missing-state",
    ExtraState = "extra-state",
    MissingAction = "missing-action",
    ExtraAction = "extra-action",
    WrongAction = "wrong-action",
    MissingGoto = "missing-goto",
    ExtraGoto = "extra-goto",
    WrongGoto = "wrong-goto",
    MissingStep = "missing-step",
    ExtraStep = "extra-step",
    WrongStep = "wrong-step",
    IncompleteStep = "incomplete-step",
    MissingContext = "missing-context",
    WrongContext = "wrong-context",
    WrongHandle = "wrong-handle",
    MissingConflict = "missing-conflict",
    ExtraConflict = "extra-conflict",
    WrongConflict = "wrong-conflict",
    MissingClass = "missing-class",
    WrongClass = "wrong-class",
    MissingSentence = "missing-sentence",
    ExtraSentence = "extra-sentence",
    UnmetRequirement = "unmet-requirement",
    UnknownSymbol = "unknown-symbol",
    WrongNode = "wrong-node",
    WrongLeaves = "wrong-leaves",
    MissingTree = "missing-tree",
    MissingVerdict = "missing-verdict",
    WrongVerdict = "wrong-verdict",
    Unreadable = "unreadable",
}

/// Another mistake that this one follows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// In the same answer.
    Here(usize),
    Earlier {
        question: usize,
        mistake: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub code: Code,
    /// The student's name for it, or a new name if the student lacks the state.
    pub state: Option<String>,
    /// In a table, the key's row. A class's mistakes are tallied by it.
    pub key_state: Option<StateId>,
    pub symbol: Option<String>,
    pub item: Option<String>,
    pub rule: Option<String>,
    pub method: Option<Method>,
    /// What a written grammar was required to be, and is not.
    pub requirement: Option<&'static str>,
    /// The student's row, counted from 1. A missing step belongs before it.
    pub step: Option<usize>,
    /// The columns in which a step is wrong.
    pub columns: Vec<Column>,
    /// Empty when the fact is missing.
    pub found: String,
    /// Empty when the fact is extra.
    pub expected: String,
    pub reasons: Vec<Reason>,
    pub witness: Option<Witness>,
    /// The mistakes of which any one would explain this one.
    pub causes: Vec<Cause>,
    /// Where the chain of causes starts, or leaves this answer. Set by [`Marks::settle`](super::Marks::settle).
    pub slip: Option<Cause>,
    /// Whether it is forgiven: it has a slip, and is within the cap.
    pub carried: bool,
    /// Whether the student stopped before coming to it. It is charged, but reported as work left to do.
    pub is_undone: bool,
    /// The misunderstanding that explains it.
    pub diagnosis: Option<Misconception>,
}

impl Mistake {
    pub fn new(code: Code, found: impl Into<String>, expected: impl Into<String>) -> Self {
        Self {
            code,
            state: None,
            key_state: None,
            symbol: None,
            item: None,
            rule: None,
            method: None,
            requirement: None,
            step: None,
            columns: Vec::new(),
            found: found.into(),
            expected: expected.into(),
            reasons: Vec::new(),
            witness: None,
            causes: Vec::new(),
            slip: None,
            carried: false,
            is_undone: false,
            diagnosis: None,
        }
    }

    /// The missing, extra or wrong one of `codes`, by which side is empty.
    pub fn between(codes: [Code; 3], found: String, expected: String) -> Self {
        let [missing, extra, wrong] = codes;
        let code = if found.is_empty() {
            missing
        } else if expected.is_empty() {
            extra
        } else {
            wrong
        };
        Self::new(code, found, expected)
    }

    /// Text that could not be read, in the place of the fact `expected` if there is one.
    pub fn unreadable(
        unreadable: &Unreadable,
        found: impl Into<String>,
        expected: impl Into<String>,
    ) -> Self {
        Self::new(Code::Unreadable, found, expected).because(Reason::Unreadable(unreadable.clone()))
    }

    /// Whether it is a one-off of the student's: no consequence, no misunderstanding and no work left undone.
    pub fn is_own_slip(&self) -> bool {
        self.slip.is_none() && self.diagnosis.is_none() && !self.is_undone && self.code != Code::Unreadable
    }

    pub fn because(mut self, reason: Reason) -> Self {
        self.reasons.push(reason);
        self
    }

    pub fn in_state(self, state: Option<&str>) -> Self {
        Self { state: state.map(str::to_owned), ..self }
    }

    pub fn on(self, symbol: impl Into<String>) -> Self {
        Self { symbol: Some(symbol.into()), ..self }
    }

    pub fn at_step(self, step: usize) -> Self {
        Self { step: Some(step), ..self }
    }
}

/// A textbook rule, applied to one case. Items, rules, symbols and states are given as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Unreadable(Unreadable),

    /// What is wrong with a tree, a verdict or a written grammar. It words its whole mistake.
    Language(super::language::Finding),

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
    CannotVanish,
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
    Accepts {
        item: String,
    },
    DoesNotAccept,
    GotoHoldsStates,
    ConflictKeepsAll,
    PrecedenceSettles,
    /// The row's entries are right, but stand in other columns.
    EntriesMisplaced,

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
    DerivationEnds {
        start: String,
        input: String,
    },
    RightmostOnly {
        nonterminal: String,
    },
    OneRuleAStep {
        from: String,
    },
    DeadEnd,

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
        method: Method,
        states: usize,
    },
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_code_is_documented() {
        let page = include_str!("../../docs/report.md");
        super::Code::ALL
            .iter()
            .for_each(|code| assert!(page.contains(&format!("`{}`", code.name())), "{code:?}"));
    }
}
