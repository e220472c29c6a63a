//! What marking one answer yields, and how that becomes a score.

mod answer;
pub(super) mod credit;
mod diagnosis;
pub(super) mod finding;
mod follow_through;
mod mistake;
mod prices;
mod reason;
mod settle;
mod work;

pub(crate) use answer::{Entries, Marks, NewState, Next, Share, Sum, Unfinished};
pub(super) use diagnosis::{Candidate, diagnose_best, diagnose_epsilon, diagnose_habit, is_habit, resembles};
pub(crate) use mistake::{Cause, Code, Effect, Mistake, Witness};
pub(crate) use prices::{Misconception, Prices};
pub(crate) use reason::Reason;
pub(crate) use settle::Scheme;
pub(super) use settle::{Ledger, settle};
pub(crate) use work::{EdgeFact, Fact, StateFacts, TreeFacts, Work};
