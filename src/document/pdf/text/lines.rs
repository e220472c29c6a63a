//! Words to lines, and lines to phrases.

use super::words::{SPACE, Word};
use crate::document::pdf::ink::{Rect, bounds};

/// Words on one baseline, from left to right. There is at least one.
#[derive(Clone, Debug, Default)]
pub(in crate::document::pdf) struct TextLine {
    pub page: u16,
    pub words: Vec<Word>,
    pub rect: Rect,
    pub baseline: f64,
    /// The size of most of its text.
    pub size: f64,
    /// Whether a horizontal rule parts it from the line above.
    pub is_under_rule: bool,
    /// Where the vertical rules of a table cross it, from left to right.
    pub walls: Vec<f64>,
}

/// Words of a line with no more than a space between them.
#[derive(Clone, Copy, Debug)]
pub(in crate::document::pdf) struct Phrase<'a> {
    pub words: &'a [Word],
    pub rect: Rect,
}

/// The lines that `words` make, from the top down.
pub(in crate::document::pdf) fn into_lines(mut words: Vec<Word>, page: u16) -> Vec<TextLine> {
    words.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let mut lines: Vec<TextLine> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if word.baseline - line.baseline < reach(line.size, word.size) => {
                if word.size > 1.1 * line.size {
                    (line.baseline, line.size) = (word.baseline, word.size);
                }
                line.words.push(word);
            }
            _ => {
                let Word { baseline, size, .. } = word;
                lines.push(TextLine { page, baseline, size, words: vec![word], ..TextLine::default() });
            }
        }
    }
    for line in &mut lines {
        line.words.sort_by(|a, b| a.rect.x0.total_cmp(&b.rect.x0));
        // Shadows and outlined letters are the same word painted twice.
        line.words.dedup_by(|b, a| a.text == b.text && b.rect.x0 - a.rect.x0 < 0.1 * a.size);
        line.rect = bounds(line.words.iter().map(|word| word.rect));
        line.size = line.words.iter().max_by_key(|word| word.text.len()).map_or(line.size, |word| word.size);
    }
    part_at_tab_stops(&mut lines);
    lines
}

/// An entry that fills its column leaves only a narrow gap. It and the next still start where two entries of a
/// line above or below do.
fn part_at_tab_stops(lines: &mut [TextLine]) {
    let starts = |line: &TextLine| line.phrases().iter().map(|phrase| phrase.rect.x0).collect();
    let starts: Vec<Vec<f64>> = lines.iter().map(starts).collect();
    let has = |starts: &[f64], x: f64| {
        starts.get(starts.partition_point(|&start| start < x - 0.1)).is_some_and(|&start| start < x + 0.1)
    };
    for (at, line) in lines.iter_mut().enumerate().filter(|&(at, _)| starts[at].len() > 1) {
        let around = &starts[at.saturating_sub(3)..starts.len().min(at + 4)];
        let mut entry = line.rect.x0;
        for next in 1..line.words.len() {
            let start = line.words[next].rect.x0;
            let agreeing = around.iter().filter(|other| has(other, entry) && has(other, start)).count();
            let word = &mut line.words[next - 1];
            // After a typed space, one other line may agree by chance.
            if agreeing > usize::from(word.has_space) {
                word.wide_gap = SPACE;
            }
            if word.wide_gap == SPACE || has(&starts[at], start) {
                entry = start;
            }
        }
    }
}

/// How far apart the baselines of two words of one line may be. A script stands further off.
fn reach(one_size: f64, other_size: f64) -> f64 {
    let (small, large) = (one_size.min(other_size), one_size.max(other_size));
    if small < 0.85 * large { (0.5 * large).min(0.8 * small) } else { 0.35 * large }
}

/// The words of one line, with single spaces.
pub(in crate::document::pdf) fn text_of<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    let (mut text, mut last) = (String::new(), None::<&Word>);
    for word in words {
        if last.is_some_and(|last| {
            last.has_space || word.rect.x0 - last.rect.x1 >= SPACE * last.size.min(word.size)
        }) {
            text.push(' ');
        }
        text.push_str(&word.text);
        last = Some(word);
    }
    text
}

fn letter_width(word: &Word) -> f64 {
    word.rect.width() / word.text.chars().count() as f64
}

impl TextLine {
    pub fn text(&self) -> String {
        text_of(&self.words)
    }

    /// The line cut at its wide gaps and its walls.
    pub fn phrases(&self) -> Vec<Phrase<'_>> {
        let cell = |word: &Word| self.walls.partition_point(|&wall| wall < word.rect.center().x);
        let goes_on = |a: &Word, b: &Word| {
            b.rect.x0 - a.rect.x1 < a.wide_gap * a.size.max(b.size) && cell(a) == cell(b)
        };
        self.words.chunk_by(goes_on).map(Phrase::new).collect()
    }

    /// Whether all its letters have one width, that of a typewriter's.
    pub fn is_typewritten(&self) -> bool {
        let width = letter_width(&self.words[0]);
        (0.51..0.62).contains(&(width / self.size))
            && self.words.iter().all(|word| (letter_width(word) - width).abs() < 0.01 * width)
    }

    /// The line as it would be typed, with each phrase in about the column in which it stands.
    pub fn spaced_text(&self, margin: f64) -> String {
        let (mut text, mut column) = (String::new(), 0);
        let (phrases, width, gap) = match self.is_typewritten() {
            true => (self.words.chunks(1).map(Phrase::new).collect(), letter_width(&self.words[0]), 0),
            false => (self.phrases(), 0.5 * self.size, 2),
        };
        for phrase in phrases {
            let wanted = (((phrase.rect.x0 - margin) / width).round() as usize).min(300);
            let spaces = wanted.saturating_sub(column).max(if text.is_empty() { 0 } else { gap });
            let words = phrase.text();
            column += spaces + unicode_width::UnicodeWidthStr::width(words.as_str());
            text.extend(std::iter::repeat_n(' ', spaces).chain(words.chars()));
        }
        text
    }
}

impl<'a> Phrase<'a> {
    pub fn new(words: &'a [Word]) -> Self {
        Self { words, rect: bounds(words.iter().map(|word| word.rect)) }
    }

    pub fn text(&self) -> String {
        text_of(self.words)
    }
}
