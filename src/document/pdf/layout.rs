//! The steps that turn the ink of one page into pieces in reading order.

use hayro_interpret::kurbo::Affine;

use super::flow::{Piece, Placed, arrange};
use super::ink::{Ink, Path, Picture, Rect, gap_between};
use super::rules::{Rules, is_ruling};
use super::text::{self, Word};
use super::work::Work;
use super::{drawing, frames, pictures, table};

/// A page whose glyphs have become words, turned so that they are upright.
pub(super) struct Sheet {
    pub page: u16,
    pub bounds: Rect,
    /// From the upright page back to the page as it is shown.
    pub turn_back: Affine,
    pub words: Vec<Word>,
    pub paths: Vec<Path>,
    images: Vec<Picture>,
    braces: Vec<Picture>,
}

impl Sheet {
    pub fn new(mut ink: Ink) -> Self {
        let turn_back = ink.turn_upright();
        let Ink { page, bounds, glyphs, paths, pictures, braces } = ink;
        Self { page, bounds, turn_back, words: text::into_words(&glyphs), paths, images: pictures, braces }
    }

    /// Each step takes the words and paths that it explains, and leaves the rest to the next.
    pub fn take_pieces(&mut self, body_size: f64, work: &mut Work) -> Vec<Placed> {
        let (page, mut words, mut paths) =
            (self.page, std::mem::take(&mut self.words), std::mem::take(&mut self.paths));
        text::drop_hidden(&mut words, &paths, &self.images, work);
        text::add_drawn_characters(&mut words, &mut paths, work);
        drawing::simplify(&mut paths);
        let mut pieces = drawing::take_graphs(&mut words, &mut paths, page, work);

        let rules = Rules::among(paths.iter());
        text::drop_struck(&mut words, &rules.across, work);
        let lattices = rules.lattices(work);
        let mut frames = frames::take_rounded(&mut paths, &words, work);
        if work.affords(lattices.len(), paths.len()) {
            paths.retain(|path| !lattices.iter().any(|lattice| parts_corner(path, lattice)));
        }
        let pictures = pictures::gather(&self.images, &paths, &mut words, body_size);
        pieces.extend(pictures.into_iter().map(|Picture { rect, order }| Placed {
            piece: Piece::Picture,
            rect,
            order,
        }));

        if work.affords(8 * (lattices.len() + frames.len()), words.len() + pieces.len() + lattices.len())
            && work.affords(4 * words.len(), rules.down.len())
        {
            for lattice in &lattices {
                let tables = table::take_ruled(lattice, &mut words, page);
                frames.extend(tables.is_empty().then(|| lattice.rect()));
                pieces.extend(tables.into_iter().map(|lines| Placed::lines(lines, Piece::Table)));
            }
            for frame in frames.into_iter().filter(|frame| frame.width() < 0.45 * self.bounds.width()) {
                if !pieces.iter().any(|piece| frame.contains(piece.rect.center())) {
                    pieces.extend(frames::take_boxed(frame, &mut words, page));
                }
            }
        }
        if work.affords(self.braces.len(), words.len()) {
            // From the last, so that each takes its own name before the one beside it can.
            pieces.extend(
                self.braces.iter().rev().filter_map(|&brace| frames::take_braced(brace, &mut words, page)),
            );
        }
        let mut pieces = arrange(words, pieces, &rules, page, work);
        if work.take_refusal() {
            pieces.push(Placed { piece: Piece::Picture, rect: self.bounds, order: 0 });
        }
        pieces
    }
}

/// Whether `path` is the slanted line in a table's corner, between the names of its rows and columns.
fn parts_corner(path: &Path, lattice: &Rules) -> bool {
    let is_corner = || {
        let corner = lattice.rect().origin();
        gap_between(path.rect, Rect::from_points(corner, corner)) < 2.0
    };
    path.points.len() == 2 && !is_ruling(path) && is_corner()
}
