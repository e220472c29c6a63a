//! From the pieces of an answer, already told apart, to a typed answer. Data and pages both end here, so they get
//! the same readings.

pub(super) mod claims;
pub(super) mod pairs;
pub(super) mod predictive;
pub(super) mod sets;
