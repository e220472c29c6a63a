//! Which characters a glyph shows.

use hayro_interpret::font::Glyph;
use hayro_interpret::hayro_cmap::BfString;
use smallvec::{SmallVec, smallvec};
use unicode_normalization::UnicodeNormalization;

use crate::document::pdf::ink::UNKNOWN;
use crate::document::symbol_fonts::shown_in;

pub(super) const BRACE_PIECE: char = '⎨';

pub(super) type Characters = SmallVec<[char; 4]>;

/// `is_by_tex` says that TeX made the file. Its bitmap fonts name no characters, but keep to its encodings.
pub(super) fn shown_by(glyph: &Glyph<'_>, symbol_font: Option<&str>, is_by_tex: bool) -> Characters {
    let named: Characters = match (glyph.as_unicode(), glyph) {
        (Some(BfString::Char(character)), _) if character.is_ascii_graphic() && symbol_font.is_none() => {
            return smallvec![character];
        }
        (Some(BfString::Char(character)), _) => smallvec![character],
        (Some(BfString::String(text)), _) => text.chars().take(8).collect(),
        (None, Glyph::Type3(_)) if is_by_tex => in_tex_text_font(glyph.char_code()),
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

/// The encodings T1 and TS1, as far as homework uses them.
fn in_tex_text_font(code: u32) -> Characters {
    match code {
        16 | 17 => smallvec!['"'],
        21 | 22 => smallvec!['–'],
        27..=31 => ["ff", "fi", "fl", "ffi", "ffl"][code as usize - 27].chars().collect(),
        136 => smallvec!['•'],
        183 => smallvec!['·'],
        33..=126 | 192..=254 => smallvec![char::from(code as u8)],
        _ => smallvec![UNKNOWN],
    }
}

/// The name of the glyph's font, if that is one with signs in the places of letters.
pub(super) fn symbol_font(glyph: &Glyph<'_>) -> Option<&'static str> {
    let Glyph::Outline(glyph) = glyph else { return None };
    let name = glyph.font_data()?.postscript_name?;
    let name = name.rsplit('+').next()?;
    ["Wingdings2", "Wingdings3", "Wingdings", "Symbol"].into_iter().find(|family| name.starts_with(family))
}
