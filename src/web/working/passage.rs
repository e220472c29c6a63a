//! A piece of working.

use serde::Serialize;

/// One set, state or row. In its sentences, symbols and items stand in backticks.
#[derive(Debug, Serialize)]
pub(in crate::web) struct Passage {
    pub title: String,
    pub lines: Vec<String>,
}

/// "`a`, `b` and `c`".
pub(super) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let texts: Vec<String> = texts.into_iter().map(|text| format!("`{}`", text.as_ref())).collect();
    match texts.split_last() {
        Some((last, before)) if !before.is_empty() => format!("{} and {last}", before.join(", ")),
        _ => texts.concat(),
    }
}
