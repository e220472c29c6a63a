//! Pictures in Markdown, HTML and notebooks.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// The bytes that base64 spells, in any number of lines.
pub(super) fn from_base64(text: &str) -> Option<Vec<u8>> {
    STANDARD.decode(text.split_whitespace().collect::<String>()).ok()
}

/// The bytes of a picture that its address holds, as `data:image/png;base64,...` does.
pub(super) fn from_address(address: &str) -> Option<Vec<u8>> {
    from_base64(address.trim_matches(['<', '>', ' ']).strip_prefix("data:")?.split_once(";base64,")?.1)
}

/// Cuts a line of Markdown at its first picture: the text before, the address or label, and the text after.
///
/// A picture is written `![words](address)`, `![words][label]` or `![[address]]`.
pub(super) fn in_markdown(line: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = line.split_once("![")?;
    let (address, after) = match rest.strip_prefix('[') {
        Some(rest) => rest.split_once("]]")?,
        None => {
            let (_, rest) = rest.split_once(']')?;
            let ends = [("(<", ">)"), ("(", ")"), ("[", "]")];
            let (open, close) = ends.into_iter().find(|(open, _)| rest.starts_with(open))?;
            rest[open.len()..].split_once(close)?
        }
    };
    Some((before, address, after))
}
