//! The questions on LR parsing, a file for each kind.

pub(super) mod augmented;
pub(super) mod automaton;
pub(super) mod closure;
pub(super) mod conflicts;
pub(super) mod contexts;
pub(super) mod goto;
pub(super) mod handle;
mod item_sets;
pub(super) mod items;
pub(super) mod nfa;
pub(super) mod table;
pub(super) mod trace;
pub(super) mod valid_items;
mod wanted;
