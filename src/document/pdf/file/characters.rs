//! Which characters a glyph shows.

use hayro_interpret::font::Glyph;
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object};
use smallvec::{SmallVec, smallvec};
use unicode_normalization::UnicodeNormalization;

use crate::document::pdf::ink::UNKNOWN;
use crate::document::symbol_fonts::shown_in;

pub(super) const BRACE_PIECE: char = '⎨';

pub(super) type Characters = SmallVec<[char; 4]>;

/// TeX's bitmap fonts name no characters, but keep to its encodings: T1 for text, and TS1 for signs.
#[derive(Clone, Copy)]
pub(super) struct BitmapFonts {
    /// Code 61 is `=` in T1 and a minus in TS1.
    code_61: char,
}

impl BitmapFonts {
    /// Looks at the fonts of a page. One that has no letters or digits is taken for TS1.
    pub fn among(fonts: &Dict<'_>) -> Self {
        let codes = |name: Name<'_>| {
            let names =
                fonts.get::<Dict<'_>>(name)?.get::<Dict<'_>>("Encoding")?.get::<Array<'_>>("Differences")?;
            let names = names.iter::<Object<'_>>().take(512).filter_map(Object::into_name);
            Some(names.filter_map(|name| name.as_str().strip_prefix('a')?.parse().ok()).collect::<Vec<u8>>())
        };
        let with_61 = fonts.keys().take(100).filter_map(codes).filter(|codes| codes.contains(&61));
        let (text, signs): (Vec<_>, Vec<_>) =
            with_61.partition(|codes| codes.iter().any(u8::is_ascii_alphanumeric));
        let code_61 = match (text.is_empty(), signs.is_empty()) {
            (_, true) => '=',
            (true, false) => '-',
            (false, false) => UNKNOWN,
        };
        Self { code_61 }
    }

    fn characters(self, code: u32) -> Characters {
        match code {
            16 | 17 => smallvec!['"'],
            21 | 22 => smallvec!['–'],
            27..=31 => ["ff", "fi", "fl", "ffi", "ffl"][code as usize - 27].chars().collect(),
            61 => smallvec![self.code_61],
            136 => smallvec!['•'],
            183 => smallvec!['·'],
            33..=126 | 192..=254 => smallvec![char::from(code as u8)],
            _ => smallvec![UNKNOWN],
        }
    }
}

/// `bitmaps` is given if TeX made the file.
pub(super) fn shown_by(
    glyph: &Glyph<'_>,
    symbol_font: Option<&str>,
    bitmaps: Option<BitmapFonts>,
) -> Characters {
    let named: Characters = match (glyph.as_unicode(), glyph) {
        (Some(BfString::Char(character)), _) if character.is_ascii_graphic() && symbol_font.is_none() => {
            return smallvec![character];
        }
        (Some(BfString::Char(character)), _) => smallvec![character],
        (Some(BfString::String(text)), _) => text.chars().take(8).collect(),
        (None, Glyph::Type3(_)) if let Some(fonts) = bitmaps => fonts.characters(glyph.char_code()),
        (None, _) => smallvec![UNKNOWN],
    };
    let mut shown = Characters::new();
    for character in named {
        match character {
            '\u{f020}'..='\u{f0ff}' => shown.push(shown_in(symbol_font.unwrap_or_default(), character)),
            // Office on macOS gives the letter in whose place a sign is, such as `®` for an arrow.
            'A'..='Z' | 'a'..='z' | '\u{a1}'..='\u{ff}'
                if let Some(font) = symbol_font
                    && !"×÷¬µ".contains(character) =>
            {
                shown.push(shown_in(font, character))
            }
            // Ligatures, mathematical letters, and the radicals that stand in for Chinese characters.
            '\u{fb00}'..='\u{fb06}' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | '\u{2f00}'..='\u{2fdf}' => {
                shown.extend(std::iter::once(character).nfkc());
            }
            '′' => shown.push('\''),
            '″' => shown.extend(['\''; 2]),
            '−' => shown.push('-'),
            '∗' => shown.push('*'),
            '∣' => shown.push('|'),
            // Marks without width.
            '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' => {}
            // The pieces of a tall opening brace, and those of other tall brackets.
            '\u{f8f1}'..='\u{f8f3}' | '⎧'..='⎩' => shown.push(BRACE_PIECE),
            '\u{f8e5}'..='\u{f8fe}' | '\u{239b}'..='\u{23ad}' => {}
            _ if character.is_whitespace() => shown.push(' '),
            '\u{e000}'..='\u{f8ff}' => shown.push(UNKNOWN),
            _ if character.is_control() => shown.push(UNKNOWN),
            _ => shown.push(character),
        }
    }
    let is_blank = || matches!(glyph, Glyph::Outline(glyph) if glyph.outline().is_empty());
    if shown.contains(&UNKNOWN) && is_blank() { smallvec![' '] } else { shown }
}

/// The name of the glyph's font, if that is one with signs in the places of letters.
pub(super) fn symbol_font(glyph: &Glyph<'_>) -> Option<&'static str> {
    let Glyph::Outline(glyph) = glyph else { return None };
    let name = glyph.font_data()?.postscript_name?;
    let name = name.rsplit('+').next()?;
    ["Wingdings2", "Wingdings3", "Wingdings", "Symbol"].into_iter().find(|family| name.starts_with(family))
}
