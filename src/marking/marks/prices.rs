//! The misunderstandings that marking can diagnose, and the share of a question that each one costs.

/// Declares the misconceptions beside their stable codes and their usual prices.
macro_rules! misconceptions {
    ($($name:ident = $code:literal, $price:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Misconception { $($name,)* }

        impl Misconception {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn code(self) -> &'static str {
                match self { $(Self::$name => $code,)* }
            }

            fn usual_price(self) -> u8 {
                match self { $(Self::$name => $price,)* }
            }
        }
    };
}

/// In hundredths: the price of another method than the one asked for, and of a rule misapplied throughout.
const HALF: u8 = 50;
const QUARTER: u8 = 25;

misconceptions! {
    ReduceEverywhere = "reduce-everywhere", HALF;
    FollowForLookahead = "follow-for-lookahead", HALF;
    InheritedLookahead = "inherited-lookahead", HALF;
    MergedStates = "merged-states", HALF;
    UnmergedStates = "unmerged-states", HALF;
    GotoWithoutClosure = "goto-without-closure", HALF;
    LookaheadsOmitted = "lookaheads-omitted", HALF;
    EndMarkerLookaheads = "end-marker-lookaheads", HALF;
    EveryLookahead = "every-lookahead", HALF;
    LookaheadInLr0 = "lookahead-in-lr0", HALF;
    ReduceOnEndMarker = "reduce-on-end-marker", HALF;
    LookaheadForFollow = "lookahead-for-follow", HALF;
    OtherOrder = "other-order", HALF;
    ClosureOneRound = "closure-one-round", QUARTER;
    NullableIgnored = "nullable-ignored", QUARTER;
    EpsilonAsSymbol = "epsilon-as-symbol", QUARTER;
    ConflictHidden = "conflict-hidden", QUARTER;
    DuplicateState = "duplicate-state", QUARTER;
    WrongPop = "wrong-pop", QUARTER;
    InputConsumedOnReduce = "input-consumed-on-reduce", QUARTER;
    ReduceByState = "reduce-by-state", QUARTER;
    NonterminalInSet = "nonterminal-in-set", QUARTER;
    FollowNotInherited = "follow-not-inherited", QUARTER;
    EndMarkerForgotten = "end-marker-forgotten", QUARTER;
    EpsilonRuleNotUnderFollow = "epsilon-rule-not-under-follow", QUARTER;
    EpsilonRuleEverywhere = "epsilon-rule-everywhere", QUARTER;
    PushedInWrongOrder = "pushed-in-wrong-order", QUARTER;
    RowShifted = "row-shifted", 0;
}

impl Misconception {
    /// Whether the work is by another method than the one asked for, or by none.
    pub fn is_other_method(self) -> bool {
        self.usual_price() == HALF
    }

    /// How many facts it must change before it is told from a slip. One is enough only where a slip is the less
    /// likely cause of that one fact.
    pub(super) fn fewest_signs(self) -> usize {
        match self {
            Self::LookaheadsOmitted
            | Self::EndMarkerLookaheads
            | Self::EveryLookahead
            | Self::ReduceOnEndMarker
            | Self::LookaheadForFollow
            | Self::OtherOrder
            | Self::EpsilonRuleEverywhere
            | Self::ReduceByState
            | Self::NonterminalInSet
            | Self::FollowNotInherited
            | Self::EndMarkerForgotten => 2,
            _ => 1,
        }
    }
}

/// What a course charges for each misunderstanding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prices {
    /// Whether they apply. If not, a score is the plain count of mistakes.
    pub are_on: bool,
    hundredths: [u8; Misconception::ALL.len()],
}

impl Default for Prices {
    fn default() -> Self {
        Self { are_on: true, hundredths: std::array::from_fn(|at| Misconception::ALL[at].usual_price()) }
    }
}

impl Prices {
    /// In hundredths.
    pub fn of(&self, misconception: Misconception) -> u8 {
        self.hundredths[misconception as usize].min(100)
    }

    /// Each diagnosis code with its price in hundredths, from 0 to 100, for a course to set.
    pub fn by_code(&mut self) -> impl Iterator<Item = (&'static str, &mut u8)> {
        Misconception::ALL.iter().map(|each| each.code()).zip(&mut self.hundredths)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_diagnosis_is_documented_with_its_price() {
        let page = include_str!("../../../docs/marking.md");
        for each in Misconception::ALL {
            let row = format!("| `{}` | {} |", each.code(), f64::from(each.usual_price()) / 100.0);
            assert!(page.contains(&row), "{row}");
        }
    }
}
