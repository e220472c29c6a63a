//! The box that ends a proof or an answer. A font that lacks a character shows a box too, and that one must stay.

use super::Line;

/// `line` without a closing box, or nothing if it was only that.
pub(super) fn without_proof_box(mut line: Line) -> Option<Line> {
    const BOXES: [char; 6] = ['∎', '□', '■', '◻', '◼', '☐'];
    let Some(before) = line.text.strip_suffix(BOXES).filter(|before| !before.contains(BOXES)) else {
        return Some(line);
    };
    let (text, raw) = (before.trim_end(), line.raw.rfind(BOXES).map_or(before, |at| &line.raw[..at]));
    let is_set_off = raw.ends_with("  ") || raw.ends_with('\t');
    let ends_sentence = text.strip_suffix(['.', '。', '!']).is_some_and(|rest| !rest.ends_with(' '));
    // In a row of aligned text, or after a sign, the box stands where a symbol is due.
    let is_row = raw.trim().contains("  ") || raw.trim().contains('\t');
    let ends_phrase =
        text.contains(' ') && !is_row && text.ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c));
    let is_closing = line.text.ends_with('∎')
        || ends_sentence
        || text.ends_with('}')
        || (is_set_off && (ends_phrase || text.ends_with(['✓', '✔', '✗', '×'])));
    if is_closing {
        (line.text, line.raw) = (text.to_owned(), raw.trim_end().to_owned());
    }
    Some(line).filter(|line| !line.text.is_empty())
}
