//! What the questions on one method's states want read, and the columns of their answers.

use crate::grammar::Grammar;
use crate::marking::MethodKey;
use crate::notation::{Shape, Wanted};

pub(super) fn lr_wanted(shape: Shape, key: &MethodKey) -> Wanted {
    Wanted { method: Some(key.method), states: key.state_count(), ..Wanted::of(shape) }
}

pub(super) fn columns(grammar: &Grammar) -> Vec<String> {
    grammar.columns().map(|symbol| grammar.name(symbol).to_owned()).collect()
}
