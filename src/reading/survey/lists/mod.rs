//! The short answers: lists of items, sets, edges, conflicts and verdicts, a handle, contexts.

pub(super) mod classes;
pub(super) mod conflicts;
pub(super) mod edges;
pub(super) mod items;
pub(super) mod membership;
pub(super) mod nullable;
pub(super) mod rules;
pub(super) mod sets;
mod verdicts;
