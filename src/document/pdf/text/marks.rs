//! Paths that change the text: they hide it, strike it out, or stand for a character.

use super::words::Word;
use crate::document::pdf::ink::{Path, Picture, Rect};
use crate::document::pdf::rules::Rule;
use crate::document::pdf::work::Work;

/// Drops words that are painted over, and white words on white paper.
pub(in crate::document::pdf) fn drop_hidden(
    words: &mut Vec<Word>,
    paths: &[Path],
    pictures: &[Picture],
    work: &mut Work,
) {
    let fills: Vec<&Path> = paths.iter().filter(|path| path.fill.is_some() && path.breadth() > 4.0).collect();
    if !work.affords(words.len(), fills.len() + pictures.len()) {
        return;
    }
    words.retain(|word| {
        let core = word.rect.inflate(-0.1 * word.rect.width(), -0.2 * word.rect.height());
        let mut around = fills.iter().filter(|fill| fill.rect.contains_rect(core));
        let is_covered =
            around.clone().any(|fill| fill.order > word.order && fill.is_opaque && fill.is_square());
        let mut has_ground = || {
            around.any(|fill| !fill.is_white()) || pictures.iter().any(|picture| picture.rect.overlaps(core))
        };
        !is_covered && (!word.is_white || has_ground())
    });
}

/// Drops the words that a rule runs through, if that rule starts and ends with them.
pub(in crate::document::pdf) fn drop_struck(words: &mut Vec<Word>, rules: &[Rule], work: &mut Work) {
    if !work.affords(words.len(), rules.len()) {
        return;
    }
    for rule in rules {
        let is_struck = |word: &Word| {
            (0.15..0.45).contains(&((word.baseline - rule.at) / word.size))
                && rule.from < word.rect.x0 + 0.2 * word.size
                && rule.to > word.rect.x1 - 0.2 * word.size
        };
        let struck = || words.iter().filter(|word| is_struck(word));
        if struck().any(|word| word.rect.x0 - rule.from < 0.7 * word.size)
            && struck().any(|word| rule.to - word.rect.x1 < 0.7 * word.size)
        {
            words.retain(|word| !is_struck(word));
        }
    }
}

/// Turns small discs into bullets, and TeX's short rules on the baseline into underscores.
pub(in crate::document::pdf) fn add_drawn_characters(
    words: &mut Vec<Word>,
    paths: &mut Vec<Path>,
    work: &mut Work,
) {
    let is_dot = |path: &Path| {
        let Rect { x0, y0, x1, y1 } = path.rect;
        let radius = path.extent() / 2.0;
        let is_round = path.points.len() > 6
            && path
                .points
                .iter()
                .all(|point| (point.distance(path.rect.center()) / radius - 1.0).abs() < 0.15);
        (1.5..6.0).contains(&(x1 - x0)) && (x1 - x0 - (y1 - y0)).abs() < 0.3 && is_round && !path.is_white()
    };
    let is_dash = |path: &Path| path.rect.height() < 0.7 && (2.0..7.0).contains(&path.rect.width());
    if !work.affords(words.len(), paths.iter().filter(|path| is_dot(path) || is_dash(path)).count()) {
        return;
    }
    let mut drawn = Vec::new();
    paths.retain(|path| {
        let (middle, is_dot) = (path.rect.center(), is_dot(path));
        if !is_dot && !is_dash(path) {
            return true;
        }
        let (heights, reach) = if is_dot { (0.1..0.6, 1.5) } else { (-0.1..0.1, 0.2) };
        let on_line =
            || words.iter().filter(|word| heights.contains(&((word.baseline - middle.y) / word.size)));
        let gap = |word: &Word| (word.rect.x0 - path.rect.x1).max(path.rect.x0 - word.rect.x1) / word.size;
        let Some(word) = on_line().find(|word| gap(word) < reach) else { return true };
        if on_line().any(|word| (word.rect.x0..word.rect.x1).contains(&middle.x)) {
            return true;
        }
        let rect = Rect { y0: word.rect.y0, y1: word.rect.y1, ..path.rect };
        let character = Word::drawn(if is_dot { '•' } else { '_' }, rect, word.size, path.order);
        drawn.push(Word { baseline: word.baseline, ..character });
        false
    });
    if !drawn.is_empty() {
        words.append(&mut drawn);
        words.sort_by_key(|word| word.order);
    }
}
