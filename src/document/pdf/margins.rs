//! Leaves out running headers, footers and page numbers.

use rustc_hash::FxHashMap;

use super::ink::Rect;
use super::layout::Sheet;
use super::text::{TextLine, Word, into_lines};

/// Headers and footers lie within this share of the page's height from its edge. TeX's margins are wide.
const MARGIN: f64 = 0.2;
/// Only a header or footer comes within so many points of the edge.
const RIM: f64 = 58.0;

/// The outermost line at the top or bottom of a page, where it stands apart from the rest.
struct Outermost {
    line: TextLine,
    is_top: bool,
    /// How far it is from the edge of the page.
    inset: f64,
}

/// Removes the headers and footers from the words of each page.
pub(super) fn drop_margins(pages: &mut [Sheet], body_size: f64) {
    let outermost = |sheet: &Sheet| [true, false].map(|is_top| Outermost::of(sheet, is_top));
    let candidates: Vec<[Option<Outermost>; 2]> = pages.iter().map(outermost).collect();
    let mut counts: FxHashMap<(String, i32), usize> = FxHashMap::default();
    for candidate in candidates.iter().flatten().flatten() {
        *counts.entry(candidate.key()).or_default() += 1;
    }
    // Facing pages have different headers, and the first page often has none.
    let least = (pages.len().saturating_sub(1) / 2).max(2);
    for (number, (Sheet { words, .. }, candidates)) in (1..).zip(pages.iter_mut().zip(candidates)) {
        for candidate in candidates.into_iter().flatten() {
            let is_repeated = counts[&candidate.key()] >= least && candidate.line.size < 1.1 * body_size;
            // A browser prints the title, date and address in small type at the very edge.
            let is_small_print = candidate.inset < RIM / 2.0 && candidate.line.size < 0.9 * body_size;
            if is_repeated || is_small_print || candidate.is_page_number(number) {
                words.retain(|word| {
                    !(candidate.line.rect.y0..=candidate.line.rect.y1).contains(&word.rect.center().y)
                });
            }
        }
    }
}

impl Outermost {
    fn of(sheet: &Sheet, is_top: bool) -> Option<Self> {
        let Sheet { words, bounds, paths, .. } = sheet;
        let inset = |rect: Rect| if is_top { rect.y0 - bounds.y0 } else { bounds.y1 - rect.y1 };
        let edge = words.iter().min_by(|a, b| inset(a.rect).total_cmp(&inset(b.rect)))?;
        let depth = |word: &Word| (inset(word.rect) - inset(edge.rect)) / edge.size;
        let stands_apart = !words.iter().any(|word| (0.5..1.9).contains(&depth(word)));
        if !stands_apart || inset(edge.rect) > MARGIN * bounds.height() {
            return None;
        }
        let line = into_lines(words.iter().filter(|word| depth(word) < 0.5).cloned().collect(), 0).pop()?;
        let Rect { x0, x1, .. } = line.rect;
        let is_wall = |rect: Rect| (x0..x1).contains(&rect.x0) && (rect.y0..rect.y1).contains(&line.baseline);
        let is_row_of_table = paths.iter().any(|path| path.rect.width() < 3.0 && is_wall(path.rect));
        (!is_row_of_table).then(|| Self { line, is_top, inset: inset(edge.rect) })
    }

    /// What stays the same from page to page: its height, and its text without the page's number.
    fn key(&self) -> (String, i32) {
        let mut phrases: Vec<String> = self.line.phrases().iter().map(|phrase| phrase.text()).collect();
        // The rows of a table have many phrases, and a heading such as `Problem 2` needs its number.
        if phrases.len() <= 3 && self.inset < RIM {
            phrases.iter_mut().for_each(|phrase| phrase.retain(|c| !c.is_ascii_digit()));
        } else if phrases.len() <= 3 {
            phrases.retain(|phrase| page_number(phrase).is_none());
        }
        (phrases.concat(), (if self.is_top { self.inset } else { -self.inset } / 4.0).round() as i32)
    }

    fn is_page_number(&self, number: u32) -> bool {
        page_number(&self.line.text()) == Some(number) && (!self.is_top || self.inset < RIM)
    }
}

/// The 3 of `3`, `- 3 -`, `3/7` or `Page 3 of 7`.
fn page_number(text: &str) -> Option<u32> {
    const WORDS: [&str; 14] =
        ["page", "of", "seite", "von", "página", "pagina", "de", "di", "sur", "side", "av", "第", "页", "共"];
    let text = text.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty());
    let is_plain = words.all(|word| WORDS.contains(&word)) && !text.contains(['.', ')', '{']);
    let number = numbers.next()?.parse().ok();
    number.filter(|_| is_plain && numbers.count() <= 1)
}
