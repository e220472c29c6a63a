//! Glyphs to words. TeX writes no spaces, so a word ends at a gap.
//!
//! Scripts are written as the LaTeX reader writes them: `I0`, `S'`, `a^n` and `⇒_lm`.

use unicode_normalization::char::compose;

use crate::document::pdf::ink::{Glyph, Rect};

/// The narrowest space, in ems. TeX's thin space is a sixth, and it leaves up to 0.14 after a slanted letter.
pub(super) const SPACE: f64 = 0.15;
/// A typewriter's space is 0.6 ems, and TeX sets columns 1 or more apart.
const WIDE_GAP: f64 = 0.8;
/// On a page whose spaces are written out, a narrower gap parts columns if it holds no space.
const WIDE_BARE_GAP: f64 = 0.45;
/// How far letters reach above and below the baseline, in ems.
const ASCENT: f64 = 0.72;
const DESCENT: f64 = 0.2;
/// Bold type is painted twice in runs of up to so many glyphs. Longer runs are whole words, which `lines` drops.
const LONGEST_REPEAT: usize = 16;

#[derive(Clone, Debug, Default)]
pub(in crate::document::pdf) struct Word {
    pub text: String,
    pub rect: Rect,
    pub baseline: f64,
    pub size: f64,
    /// Whether the file has a space after it, however narrow.
    pub has_space: bool,
    /// A gap after it of so many ems is more than a space.
    pub wide_gap: f64,
    pub is_white: bool,
    /// The order of its first glyph, and that of its last or of the spaces after it.
    pub order: u32,
    pub last_order: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Base,
    Raised,
    Lowered,
}

/// A word that is being read.
struct OpenWord {
    word: Word,
    first: Glyph,
    last: Glyph,
    level: Level,
    /// How far it reaches along its baseline.
    length: f64,
}

impl Word {
    /// A character that is drawn or pictured, and belongs to the line that passes through `rect`.
    pub fn drawn(character: char, rect: Rect, size: f64, order: u32) -> Self {
        let baseline = rect.center().y + 0.25 * size;
        Self {
            text: character.into(),
            rect,
            baseline,
            size,
            order,
            last_order: order,
            wide_gap: WIDE_GAP,
            ..Self::default()
        }
    }
}

pub(in crate::document::pdf) fn is_arrow(text: &str) -> bool {
    matches!(text, "→" | "⟶" | "⇒" | "⟹" | "->" | "-->" | "=>" | "::=" | "➔" | "↦")
}

/// The words, in the order in which they were painted.
pub(in crate::document::pdf) fn into_words(glyphs: &[Glyph]) -> Vec<Word> {
    let (mut words, mut open) = (Vec::new(), None::<OpenWord>);
    for (at, glyph) in glyphs.iter().enumerate() {
        if repeats(glyph, &glyphs[at.saturating_sub(LONGEST_REPEAT)..at]) {
            open.iter_mut().for_each(|open| open.word.last_order = glyph.order);
        } else if glyph.character == ' ' {
            if let Some(OpenWord { word, .. }) = &mut open {
                (word.has_space, word.last_order) = (true, glyph.order);
            }
        } else if !open.as_mut().is_some_and(|open| open.extend(glyph))
            && let Some(finished) = open.replace(OpenWord::new(glyph))
        {
            push(&mut words, finished.word);
        }
    }
    if let Some(finished) = open {
        push(&mut words, finished.word);
    }
    if 4 * words.iter().filter(|word| word.has_space).count() > words.len() {
        words.iter_mut().filter(|word| !word.has_space).for_each(|word| word.wide_gap = WIDE_BARE_GAP);
    }
    words
}

/// Whether `glyph` was just painted in the same spot, which is how Word makes some type bold.
fn repeats(glyph: &Glyph, before: &[Glyph]) -> bool {
    before.iter().any(|other| {
        other.character == glyph.character && other.origin.distance(glyph.origin) < 0.08 * glyph.size
    })
}

/// Adds a word, or joins it with the last one if they are an arrow and a label above or below it.
fn push(words: &mut Vec<Word>, word: Word) {
    let labels = |label: &Word, arrow: &Word| {
        arrow.text.starts_with(['→', '⇒', '⟶', '⟹'])
            && label.size < 0.9 * arrow.size
            && (label.rect.center().x - arrow.rect.center().x).abs() < 0.3 * arrow.size
            && (label.baseline - arrow.baseline).abs() < arrow.size
    };
    let (label, arrow) = match words.last() {
        Some(last) if labels(last, &word) => (last, &word),
        Some(last) if labels(&word, last) => (&word, last),
        _ => return words.push(word),
    };
    let text =
        match (is_arrow(&arrow.text) && arrow.text.starts_with(['→', '⟶']), label.baseline < arrow.baseline)
        {
            (true, true) => format!("-{}->", label.text),
            (false, true) => format!("{}^{}", arrow.text, label.text),
            (_, false) => format!("{}_{}", arrow.text, label.text),
        };
    let order = label.order.min(arrow.order);
    let joined = Word { text, order, last_order: word.last_order, ..arrow.clone() };
    words.pop();
    words.push(joined);
}

impl OpenWord {
    fn new(glyph: &Glyph) -> Self {
        let Glyph { size, is_white, order, .. } = *glyph;
        let (text, rect, baseline) = (glyph.character.into(), glyph_box(glyph), glyph.origin.y);
        let word = Word {
            text,
            rect,
            baseline,
            size,
            has_space: false,
            wide_gap: WIDE_GAP,
            is_white,
            order,
            last_order: order,
        };
        Self { word, first: *glyph, last: *glyph, level: Level::Base, length: glyph.width }
    }

    /// Adds `glyph` if it goes on with the word.
    fn extend(&mut self, glyph: &Glyph) -> bool {
        let Glyph { direction, size, .. } = self.first;
        let offset = glyph.origin - self.first.origin;
        let (start, drop) = (direction.dot(offset), direction.cross(offset) / size);
        let gap = (start - self.length) / size;
        let level = match drop {
            _ if drop.abs() < 0.08 || glyph.size > 0.9 * size && drop.abs() < 0.25 => Level::Base,
            _ if glyph.size > 0.9 * size => return false,
            -0.7..0.0 => Level::Raised,
            0.0..0.55 => Level::Lowered,
            _ => return false,
        };
        // In mathematics, TeX leaves more than a thin space after these two.
        let widest = if matches!(self.last.character, 'V' | 'Y') { 0.235 } else { SPACE };
        // A subscript under a superscript steps back, and so do an accent and the parts of a long arrow.
        let narrowest = if (level == Level::Base) == (self.level == Level::Base) { -0.9 } else { -0.25 };
        if self.word.has_space
            || !(narrowest..widest).contains(&gap)
            || glyph.direction.dot(direction) < 0.99
            || glyph.is_white != self.word.is_white
        {
            return false;
        }
        self.write(glyph, level, gap < -0.1);
        self.word.rect = match glyph_box(glyph) {
            script if level != Level::Base && direction.x > 0.99 => {
                Rect { x1: script.x1.max(self.word.rect.x1), ..self.word.rect }
            }
            letter => self.word.rect.union(letter),
        };
        self.word.last_order = glyph.order;
        (self.last, self.level, self.length) = (*glyph, level, self.length.max(start + glyph.width));
        true
    }

    fn write(&mut self, glyph: &Glyph, level: Level, overlaps: bool) {
        let (text, last, next) = (&mut self.word.text, self.last.character, glyph.character);

        if let Some(both) = overlaid(last, next).filter(|_| overlaps || last == '\u{338}') {
            text.pop();
            return text.push(both);
        }
        match level {
            _ if level == self.level => {}
            Level::Raised if !matches!(next, '\'' | '’') => text.push('^'),
            Level::Lowered if !next.is_ascii_digit() => text.push('_'),
            _ => {}
        }
        text.push(next);
    }
}

/// The character that TeX builds by painting `second` over `first`.
fn overlaid(first: char, second: char) -> Option<char> {
    let accent = |mark: char| {
        let combining = "\u{300}\u{301}\u{302}\u{303}\u{308}\u{30a}\u{30c}\u{327}\u{338}".chars();
        "`´ˆ˜¨˚ˇ¸\u{338}".chars().zip(combining).find(|&(spacing, _)| spacing == mark).map(|(_, mark)| mark)
    };
    match (first, second) {
        ('-', '-' | '→') | ('=', '=' | '⇒') => Some(second),
        (_, 'ı') => compose('i', accent(first)?),
        _ => accent(first).and_then(|mark| compose(second, mark)).or_else(|| compose(first, accent(second)?)),
    }
}

fn glyph_box(glyph: &Glyph) -> Rect {
    let (down, end) = (glyph.direction.turn_90() * glyph.size, glyph.origin + glyph.direction * glyph.width);
    let diagonal = Rect::from_points(glyph.origin - down * ASCENT, end + down * DESCENT);
    diagonal.union(Rect::from_points(glyph.origin + down * DESCENT, end - down * ASCENT))
}
