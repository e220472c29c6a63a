//! Bytes to text, lists, maps and grids with positions. Knows nothing of grammars.

mod fault;
mod limits;
mod node;

pub use fault::{Error, Fault};
pub(crate) use fault::{nearest, printable};
pub(crate) use limits::Limits;
pub(crate) use node::{Entry, Node, Place, Value};
