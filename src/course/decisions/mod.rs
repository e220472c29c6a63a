//! What staff decided by hand.

mod overrides;

pub(crate) use overrides::Overrides;
