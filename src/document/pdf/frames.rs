//! Frames keep lines together and apart from what stands beside them: a narrow box, or a tall brace.

use super::flow::{Piece, Placed};
use super::ink::{Path, Picture, Rect};
use super::rules::is_ruling;
use super::text::{Word, into_lines};
use super::work::Work;

/// Takes the rounded boxes and rings that stand around text, and are therefore no picture.
pub(super) fn take_rounded(paths: &mut Vec<Path>, words: &[Word], work: &mut Work) -> Vec<Rect> {
    let may_be = |path: &Path| path.is_closed() && !is_ruling(path) && path.breadth() > 6.0;
    if !work.affords(paths.iter().filter(|path| may_be(path)).count(), words.len()) {
        return Vec::new();
    }
    let holds_text = |path: &Path| words.iter().any(|word| path.rect.contains(word.rect.center()));
    paths.extract_if(.., |path| may_be(path) && holds_text(path)).map(|path| path.rect).collect()
}

/// Takes the words in `frame`, if they make several lines.
pub(super) fn take_boxed(frame: Rect, words: &mut Vec<Word>, page: u16) -> Option<Placed> {
    let is_inside = |word: &Word| frame.contains(word.rect.center());
    let inside = words.iter().filter(|word| is_inside(word));
    let has_lines = inside.clone().zip(inside.skip(1)).any(|(a, b)| b.baseline - a.baseline > 0.8 * a.size);
    has_lines.then(|| {
        let lines = into_lines(words.extract_if(.., |word| is_inside(word)).collect(), page);
        Placed { rect: frame, ..Placed::lines(lines, Piece::Frame) }
    })
}

/// Takes the lines that a tall brace opens. The name before the brace becomes their first line.
pub(super) fn take_braced(brace: Picture, words: &mut Vec<Word>, page: u16) -> Option<Placed> {
    let Picture { rect, order } = brace;
    let first = words.partition_point(|word| word.order < order);
    let is_inside =
        |word: &&Word| word.rect.x0 > rect.x0 && (rect.y0..rect.y1).contains(&word.rect.center().y);
    let inside = words[first..].iter().take_while(is_inside).count();
    let mut left = rect.x0;
    let names_it = |word: &&Word| {
        let gap = std::mem::replace(&mut left, word.rect.x0) - word.rect.x1;
        (-word.size..1.5 * word.size).contains(&gap)
            && (word.rect.center().y - rect.center().y).abs() < 0.5 * word.size
    };
    let name = words[..first].iter().rev().take_while(names_it).count();
    (inside > 0).then(|| {
        let body = into_lines(words.drain(first..first + inside).collect(), page);
        let mut lines = into_lines(words.drain(first - name..first).collect(), page);
        lines.iter_mut().for_each(|name| name.baseline = body[0].baseline - name.size);
        lines.extend(body);
        Placed::lines(lines, Piece::Frame)
    })
}
