//! From the pieces of an answer, already told apart, to a typed answer. Data and pages both end here, so they get
//! the same readings.
//!
//! Where habits differ, the reading is chosen once for the whole answer, by how well the answer then agrees with
//! itself and with the grammar. The key is never asked.

pub(super) mod agreement;
pub(super) mod automaton;
pub(super) mod claims;
pub(super) mod pairs;
pub(super) mod predictive;
pub(super) mod sets;
pub(super) mod steps;
pub(super) mod table;
pub(super) mod trace;
