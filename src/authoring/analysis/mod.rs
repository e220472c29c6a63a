//! What there is to know about a grammar: first as `facts`, and then as `text` or `json`.

mod facts;
mod json;
mod text;

pub(crate) use facts::{Analysis, Summary};
pub(crate) use json::{analysis_json, summary_json};
pub(crate) use text::{analysis_text, summary_text};
