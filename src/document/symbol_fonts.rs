//! The fonts Symbol and Wingdings, which put arrows, dots and Greek letters in the places of other characters.
//!
//! Office files and their PDFs name such a character by its byte, or by the byte plus U+F000.

/// Symbol's characters from 0x20 to 0x7E.
const SYMBOL_LOW: &str =
    " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";

/// Symbol's characters from 0xA0 to 0xE5. The later ones are pieces of large brackets.
const SYMBOL_HIGH: &str = "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑";

/// What `byte` shows in the font Symbol.
pub(super) fn symbol(byte: u8) -> Option<char> {
    match byte {
        0x20..=0x7e => SYMBOL_LOW.chars().nth(usize::from(byte - 0x20)),
        0xa0..=0xe5 => SYMBOL_HIGH.chars().nth(usize::from(byte - 0xa0)),
        0xf1 => Some('⟩'),
        _ => None,
    }
}

/// What `byte` shows in the font Wingdings, if it is an arrow, a dot or a tick.
pub(super) fn wingdings(byte: u8) -> Option<char> {
    Some(match byte {
        0x20 => ' ',
        0xe0 | 0xe8 => '→',
        0xdf | 0xe7 => '←',
        0xe1 | 0xe9 => '↑',
        0xe2 | 0xea => '↓',
        0xf0 => '⇒',
        0xef => '⇐',
        0xf3 => '⇔',
        0x9e => '·',
        0x6c | 0x9f => '•',
        0x6e | 0xa0 | 0xa7 => '▪',
        0xd8 => '➢',
        0xfc | 0xfe => '✓',
        0xfb | 0xfd => '✗',
        _ => return None,
    })
}

/// What `c` shows when it is set in `font`. A symbol that is not known becomes U+FFFD, so that it is noticed.
pub(super) fn shown_in(font: &str, c: char) -> char {
    let is_private = ('\u{f020}'..='\u{f0ff}').contains(&c);
    if !is_private && !(' '..='\u{ff}').contains(&c) {
        return c;
    }
    let byte = (u32::from(c) & 0xff) as u8;
    let shown = match font.trim_matches(['\'', '"', ' ']) {
        font if font.eq_ignore_ascii_case("Symbol") => symbol(byte),
        font if font.eq_ignore_ascii_case("Wingdings") => wingdings(byte),
        font if font.starts_with("Wingdings") || font == "Webdings" => None,
        // Pasted text has often lost its font. Word's AutoCorrect takes its arrows from Wingdings.
        _ if is_private && byte >= 0xdf => wingdings(byte),
        _ if is_private => symbol(byte),
        _ => return c,
    };
    shown.unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    /// The codes are those of Adobe's Symbol encoding.
    #[rstest]
    #[case("Symbol", '\u{f0ae}', '→')]
    #[case("Symbol", 'e', 'ε')]
    #[case("Symbol", '\u{f07e}', '~')]
    #[case("Symbol", '\u{f0b7}', '•')]
    #[case("Symbol", '\u{f0de}', '⇒')]
    #[case("Symbol", '\u{f0e5}', '∑')]
    #[case("Wingdings", 'à', '→')]
    #[case("Wingdings", 'J', '\u{fffd}')]
    #[case("Calibri", '\u{f0e0}', '→')]
    #[case("Calibri", 'e', 'e')]
    fn a_character_shows_as_its_font_draws_it(#[case] font: &str, #[case] stored: char, #[case] shown: char) {
        assert_eq!(shown_in(font, stored), shown);
    }
}
