//! What is shown but not read: images, pen strokes, and letters that are drawn as shapes.

use super::ink::{Path, Picture, Rect, UNKNOWN, gap_between};
use super::rules::is_ruling;
use super::text::{Word, is_epsilon};

/// Strokes within so many points of each other are one picture.
const REACH: f64 = 8.0;
/// A picture up to so many ems high stands in a line of text or in a cell.
const INLINE_HEIGHT: f64 = 1.7;

/// Gathers `images` and the `paths` that nothing explained. Small ones go among the words, as unknown characters.
pub(super) fn gather(
    images: &[Picture],
    paths: &[Path],
    words: &mut Vec<Word>,
    body_size: f64,
) -> Vec<Picture> {
    let strokes = paths.iter().filter(|path| !is_ruling(path) && !path.is_white() && path.extent() > 1.0);
    let mut parts: Vec<Picture> =
        strokes.map(|path| Picture { rect: path.rect, order: path.order }).collect();
    parts.extend(images);
    parts.sort_by_key(|part| part.order);
    let mut pictures: Vec<Picture> = Vec::new();
    for part in parts {
        let is_inline = |rect: Rect| rect.height() <= INLINE_HEIGHT * body_size;
        let joins = |picture: &&mut Picture| {
            // The formulas of two lines stay apart.
            let is_stacked =
                part.rect.y0 > picture.rect.y1 && is_inline(part.rect) && is_inline(picture.rect);
            gap_between(picture.rect, part.rect) < REACH && !is_stacked
        };
        match pictures.iter_mut().rev().take(16).find(joins) {
            Some(picture) => picture.rect = picture.rect.union(part.rect),
            None => pictures.push(part),
        }
    }
    let inline = pictures.extract_if(.., |picture| picture.rect.height() <= INLINE_HEIGHT * body_size);
    for Picture { rect, order } in inline {
        let first = paths.get(paths.partition_point(|path| path.order < order));
        let is_epsilon = first.is_some_and(|shape| shape.rect == rect && is_epsilon(shape, body_size));
        words.push(Word::drawn(if is_epsilon { 'ε' } else { UNKNOWN }, rect, body_size, order));
    }
    words.sort_by_key(|word| word.order);
    pictures
}
