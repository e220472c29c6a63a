//! JSON, YAML and TOML, read into one kind of tree and written from it.

pub(super) mod fields;
pub(super) mod json;
mod retyped;
pub(super) mod toml;
pub(super) mod write;
pub(super) mod yaml;
