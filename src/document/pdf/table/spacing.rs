//! Tells the wide gaps in the text of a ruled cell from those between columns that have no rule of their own.

use crate::document::pdf::ink::{Rect, bounds};
use crate::document::pdf::text::{Phrase, TextLine};

/// How the text stands between the walls of a table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    /// With holes, as the entries of several columns do.
    Scattered,
    /// It starts, ends or is centred alike in every row.
    Aligned,
    /// It is aligned and all its gaps are alike, as padded code or `\quad` makes them. Each cell is one text.
    Even,
}

impl Spacing {
    pub fn of(lines: &[TextLine], walls: &[f64]) -> Self {
        let (mut gaps, mut texts) = (Vec::new(), vec![Vec::new(); walls.len() + 1]);
        let cell = |phrase: &Phrase<'_>| walls.partition_point(|&wall| wall < phrase.rect.center().x);
        let mut has_spaced_body = false;
        for (at, line) in lines.iter().enumerate() {
            for phrases in line.phrases().chunk_by(|a, b| cell(a) == cell(b)) {
                gaps.extend(phrases.windows(2).map(|pair| pair[1].rect.x0 - pair[0].rect.x1));
                // A heading may be aligned in another way.
                if at > 0 {
                    has_spaced_body |= phrases.len() > 1;
                    texts[cell(&phrases[0])].push(bounds(phrases.iter().map(|phrase| phrase.rect)));
                }
            }
        }
        let are_alike =
            |lengths: &[f64]| lengths.iter().all(|length| (length - lengths[0]).abs() < 0.1 * lines[0].size);
        let is_aligned = |texts: &Vec<Rect>| {
            let edges: [fn(&Rect) -> f64; 3] = [|text| text.x0, |text| text.center().x, |text| text.x1];
            edges.iter().any(|edge| are_alike(&texts.iter().map(edge).collect::<Vec<_>>()))
        };
        match !walls.is_empty() && has_spaced_body && texts.iter().all(is_aligned) {
            true if are_alike(&gaps) => Self::Even,
            true => Self::Aligned,
            false => Self::Scattered,
        }
    }
}
