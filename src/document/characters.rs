//! Characters that stand for plainer ones, and the numerals of lists.

use unicode_normalization::UnicodeNormalization;

use super::symbol_fonts::Font;

/// The ASCII character that a full-width one stands for, or else `c`.
pub(super) fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        c => c,
    }
}

/// `text` with the ordinary characters for full-width forms, mathematical letters, ornamental arrows and spaces.
pub(super) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            c if c.is_ascii() => folded.push(c),
            '\u{1d400}'..='\u{1d7ff}' | 'ℎ' => folded.extend(std::iter::once(c).nfkc()),
            '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}' | '\u{205f}' => folded.push(' '),
            '\u{ad}' | '\u{200b}' | '\u{2060}'..='\u{2064}' | '\u{fe0f}' | '\u{feff}' => {}
            '\u{2011}' => folded.push('-'),
            '➔' | '➙' | '➛'..='➡' => folded.push('→'),
            // Unicode's copies of the Wingdings arrows come in fours and in eights, and the third points right.
            '\u{1f800}'..='\u{1f847}' if u32::from(c) % 4 == 2 => folded.push('→'),
            '\u{1f850}'..='\u{1f887}' if u32::from(c) % 8 == 2 => folded.push('→'),
            c => folded.push(Font::Text.shows(narrow(c))),
        }
    }
    folded
}

/// `number` in the style whose first numeral is `style`: `1`, `a`, `A`, `i` or `I`.
pub(super) fn numeral(number: u32, style: char) -> String {
    const ROMAN_ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let numeral = match (style.to_ascii_lowercase(), number) {
        ('a', 1..=26) => char::from(b'a' + number as u8 - 1).to_string(),
        ('i', 1..=39) => "x".repeat(number as usize / 10) + ROMAN_ONES[number as usize % 10],
        _ => number.to_string(),
    };
    if style.is_ascii_uppercase() { numeral.to_ascii_uppercase() } else { numeral }
}
