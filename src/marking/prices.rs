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
    ClosureOneRound = "closure-one-round", QUARTER;
    NullableIgnored = "nullable-ignored", QUARTER;
    EpsilonAsSymbol = "epsilon-as-symbol", QUARTER;
    ConflictHidden = "conflict-hidden", QUARTER;
    DuplicateState = "duplicate-state", QUARTER;
    WrongPop = "wrong-pop", QUARTER;
    InputConsumedOnReduce = "input-consumed-on-reduce", QUARTER;
    RowShifted = "row-shifted", 0;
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
    /// Each diagnosis code with its price in hundredths, from 0 to 100, for a course to set.
    pub fn by_code(&mut self) -> impl Iterator<Item = (&'static str, &mut u8)> {
        Misconception::ALL.iter().map(|each| each.code()).zip(&mut self.hundredths)
    }
}
