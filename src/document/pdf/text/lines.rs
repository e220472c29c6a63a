//! Words to lines, and lines to phrases.

use rustc_hash::FxHashSet;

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
    /// Where it would wrap, if it stands in the page's running text.
    pub right_margin: Option<f64>,
    typewriter: Option<Typewriter>,
}

/// The columns that the lines of a listing share.
#[derive(Clone, Copy, Debug)]
struct Typewriter {
    left: f64,
    letter_width: f64,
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
    mark_listings(&mut lines);
    lines
}

/// Marks the runs of lines whose letters all have one width, that of a typewriter's. In any font, a letter or two
/// may have it by chance.
fn mark_listings(lines: &mut [TextLine]) {
    let is_alike = |a: f64, b: f64| (a - b).abs() < 0.01 * a;
    let even_width = |line: &TextLine| {
        // A sign such as ε may come from another font.
        let mut widths = line.words.iter().filter(|word| word.text.is_ascii()).map(letter_width);
        let width = widths.next().unwrap_or_else(|| letter_width(&line.words[0]));
        ((0.51..0.62).contains(&(width / line.size)) && widths.all(|other| is_alike(width, other)))
            .then_some(width)
    };
    let is_one_font =
        |a: &TextLine, b: &TextLine| even_width(a).zip(even_width(b)).is_some_and(|(a, b)| is_alike(a, b));
    for run in lines.chunk_by_mut(is_one_font) {
        let letters = run.iter().flat_map(|line| &line.words).flat_map(|word| word.text.chars());
        let has_variety =
            letters.filter(|c| c.is_ascii() && !c.is_ascii_digit()).collect::<FxHashSet<char>>().len() > 2;
        let left = bounds(run.iter().map(|line| line.rect)).x0;
        let typewriter =
            even_width(&run[0]).filter(|_| has_variety).map(|letter_width| Typewriter { left, letter_width });
        run.iter_mut().for_each(|line| line.typewriter = typewriter);
    }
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

    pub fn is_typewritten(&self) -> bool {
        self.typewriter.is_some()
    }

    /// The spaces with which its `spaced_text` opens.
    pub fn indent(&self, margin: f64) -> String {
        self.spaced_text(margin).chars().take_while(|&c| c == ' ').collect()
    }

    /// The line as it would be typed, with each phrase in about the column in which it stands.
    pub fn spaced_text(&self, margin: f64) -> String {
        let (mut text, mut column) = (String::new(), 0);
        let (phrases, left, width, gap) = match self.typewriter {
            Some(Typewriter { left, letter_width }) => {
                (self.words.chunks(1).map(Phrase::new).collect(), left, letter_width, 0)
            }
            None => (self.phrases(), margin, 0.5 * self.size, 2),
        };
        let columns = |length: f64| (length / width).round();
        for phrase in phrases {
            let wanted = ((columns(left - margin) + columns(phrase.rect.x0 - left)) as usize).min(300);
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
