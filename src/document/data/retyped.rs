//! Data that a word processor, an input method or a chat window has changed.

use crate::document::Fault;
use crate::document::characters::narrow;

/// Reads `text`, or failing that the same text with straight quotes and ASCII punctuation, as it
/// was before a word processor or an input method changed it, and out of any Markdown code fence.
/// The first fault is the one reported.
pub(super) fn read_or_retyped<T>(text: &str, read: impl Fn(&str) -> Result<T, Fault>) -> Result<T, Fault> {
    read(text).or_else(|fault| {
        let straight = |c: char| if matches!(c, '“' | '”' | '„') { '"' } else { narrow(c) };
        let unfenced: String = text
            .split_inclusive('\n')
            .map(|line| if line.starts_with("```") { "\n" } else { line })
            .collect();
        let retyped: String = unfenced.replace('：', ": ").chars().map(straight).collect();
        if retyped == text { Err(fault) } else { read(&retyped).map_err(|_| fault) }
    })
}
