//! Parse trees and derivations as students write them.

mod brackets;
mod written;

pub(crate) use brackets::{Brackets, Ending, label, labels};
pub(crate) use written::{Label, WrittenDerivation, WrittenForm, WrittenNode, WrittenParses, WrittenTree};
