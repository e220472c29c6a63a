//! Bytes to text, lists, maps and grids with positions. Knows nothing of grammars.

mod archive;
mod decode;
mod fault;
mod format;
mod json;
mod limits;
mod node;
mod source;
mod submission;
mod toml;
mod write;
mod yaml;

pub(crate) use self::toml::read_toml;
pub(crate) use decode::decode;
pub use fault::{Error, Fault};
pub(crate) use fault::{nearest, printable};
pub(crate) use limits::Limits;
pub(crate) use node::{Entry, Node, Place, Value};
pub(crate) use source::{Source, load, load_file};
pub(crate) use submission::{Answer, Submission};
pub(crate) use write::{to_json, to_yaml};
pub(crate) use yaml::read_yaml;
