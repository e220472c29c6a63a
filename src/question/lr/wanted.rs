//! What the questions on one method's states want read.

use crate::marking::MethodKey;
use crate::notation::{Shape, Wanted};

pub(super) fn lr_wanted(shape: Shape, key: &MethodKey) -> Wanted {
    Wanted { method: Some(key.method), states: key.state_count(), ..Wanted::of(shape) }
}
