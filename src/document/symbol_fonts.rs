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

/// A font, as far as it changes what a character shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Font {
    #[default]
    Text,
    Symbol,
    Wingdings,
    /// Another font of ornaments, none of which is known.
    Ornaments,
}

impl Font {
    pub fn named(name: &str) -> Self {
        match name.trim_matches(['\'', '"', ' ']).to_ascii_lowercase().as_str() {
            "symbol" => Self::Symbol,
            "wingdings" => Self::Wingdings,
            "wingdings 2" | "wingdings 3" | "webdings" => Self::Ornaments,
            _ => Self::Text,
        }
    }

    /// What `c` shows in this font. A symbol that is not known becomes U+FFFD, so that it is noticed.
    pub fn shows(self, c: char) -> char {
        let is_private = ('\u{f020}'..='\u{f0ff}').contains(&c);
        if !is_private && (self == Self::Text || !('!'..='\u{ff}').contains(&c)) {
            return c;
        }
        let byte = (u32::from(c) & 0xff) as u8;
        let shown = match self {
            Self::Symbol => symbol(byte),
            Self::Wingdings => wingdings(byte),
            Self::Ornaments => None,
            // Pasted text has often lost its font. Word's AutoCorrect takes its arrows from Wingdings.
            Self::Text if byte >= 0xdf => wingdings(byte),
            Self::Text => symbol(byte),
        };
        shown.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// What `c` shows in the font called `font`.
pub(super) fn shown_in(font: &str, c: char) -> char {
    Font::named(font).shows(c)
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
