//! The wording of mistakes in trees, derivations, verdicts on sentences, and written grammars.

mod credit;
mod evidence;
mod message;

pub(super) use credit::credit;
pub(super) use evidence::evidence;
pub(super) use message::message;
