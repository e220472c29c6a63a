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

/// The character that `c` looks like: an arrow for an ornamental one, and so on. Its width does not change.
pub(super) fn ordinary(c: char) -> char {
    match c {
        '\u{2011}' => '-',
        '➔' | '➙' | '➛'..='➡' => '→',
        // Unicode's copies of the Wingdings arrows come in fours and in eights, and the third points right.
        '\u{1f800}'..='\u{1f847}' if u32::from(c) % 4 == 2 => '→',
        '\u{1f850}'..='\u{1f887}' if u32::from(c) % 8 == 2 => '→',
        // Mathematical letters, and the radicals that text copied from a PDF has for Chinese characters.
        '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | '\u{2f00}'..='\u{2fd5}' => {
            std::iter::once(c).nfkc().next().unwrap_or(c)
        }
        c => Font::Text.shows(c),
    }
}

/// Whether `c` may open an item of a list: a dash, a dot, a geometric shape or an ornamental arrowhead.
pub(crate) fn is_bullet(c: char) -> bool {
    matches!(c, '-' | '–' | '*' | '•' | '‣' | '⁃' | '∙' | '·' | '⋄' | '⋆' | '■'..='◿' | '❖' | '➢'..='➤')
}

pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{fe0f}' | '\u{feff}')
}

/// `text` in ordinary, narrow and visible characters, with every kind of space as a space.
pub(super) fn fold(text: &str) -> String {
    let folded = |c: char| match c {
        c if c.is_ascii() => c,
        c if c.is_whitespace() && c != '\u{3000}' => ' ',
        c => ordinary(narrow(c)),
    };
    text.chars().filter(|&c| !is_invisible(c)).map(folded).collect()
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
