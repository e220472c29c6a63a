//! A mistake as data: its kind, its place in the student's own names, and the rule that it breaks.

use super::prices::Misconception;
use super::reason::Reason;
use crate::ll::AnyMethod;
use crate::lr::StateId;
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

/// An input that shows what a mistake leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    /// Tokens separated by spaces, without the end marker.
    pub input: String,
    pub effect: Effect,
}

/// What the student's table does with a witness, most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    Rejects,
    Loops,
    Accepts,
    /// Both accept, by different rules.
    ParsesOtherwise,
    /// Both reject, but the student's table goes on for a while first.
    FailsLater,
    /// No table is run on it: the mistake's own message says what it shows.
    Shown,
}

#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub code: Code,
    /// The student's name for it, or a new name if the student lacks the state.
    pub state: Option<String>,
    /// In a table or an automaton, the key's state. A class's mistakes are tallied by it.
    pub key_state: Option<StateId>,
    /// Whether the student's items for that state are not the key's, so that a reason must say "should hold".
    pub is_in_flawed_state: bool,
    pub symbol: Option<String>,
    pub item: Option<String>,
    pub rule: Option<String>,
    pub method: Option<AnyMethod>,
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
    /// An earlier mistake in this answer that writes the same wrong thing for the same right one.
    pub copy_of: Option<usize>,
    /// Where the chain of causes starts, or leaves this answer. It is set when the marks are settled.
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
            is_in_flawed_state: false,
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
            copy_of: None,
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

    /// Whether it leads to a second state for one item set.
    pub fn repeats_state(&self) -> bool {
        self.reasons.iter().any(|reason| matches!(reason, Reason::SameItemsSameState { .. }))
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

#[cfg(test)]
mod tests {
    #[test]
    fn every_code_is_documented() {
        let page = include_str!("../../../docs/report.md");
        super::Code::ALL
            .iter()
            .for_each(|code| assert!(page.contains(&format!("`{}`", code.name())), "{code:?}"));
    }
}
