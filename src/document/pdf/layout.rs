//! The steps that turn the ink of one page into pieces in reading order.

use hayro_interpret::kurbo::Affine;

use super::flow::{Piece, Placed, arrange};
use super::ink::{Ink, Path, Picture, Rect, gap_between};
use super::rules::{Rules, is_ruling};
use super::text::{self, Word, into_lines};
use super::work::Work;
use super::{drawing, pictures, table};

/// A page whose glyphs have become words, turned so that they are upright.
pub(super) struct Sheet {
    pub page: u16,
    pub bounds: Rect,
    /// From the upright page back to the page as it is shown.
    pub turn_back: Affine,
    pub words: Vec<Word>,
    pub paths: Vec<Path>,
    images: Vec<Picture>,
}

impl Sheet {
    pub fn new(mut ink: Ink) -> Self {
        let turn_back = ink.turn_upright();
        let Ink { page, bounds, glyphs, paths, pictures } = ink;
        Self { page, bounds, turn_back, words: text::into_words(&glyphs), paths, images: pictures }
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
        let mut frames = take_rounded_frames(&mut paths, &words, work);
        if work.affords(lattices.len(), paths.len()) {
            paths.retain(|path| !lattices.iter().any(|lattice| parts_corner(path, lattice)));
        }
        let pictures = pictures::gather(&self.images, &paths, &mut words, body_size);
        pieces.extend(pictures.into_iter().map(|Picture { rect, order }| Placed {
            piece: Piece::Picture,
            rect,
            order,
        }));

        if work.affords(8 * (lattices.len() + frames.len()), words.len() + pieces.len() + lattices.len()) {
            for lattice in &lattices {
                let tables = table::take_ruled(lattice, &mut words, page);
                frames.extend(tables.is_empty().then(|| lattice.rect()));
                pieces.extend(tables.into_iter().map(|lines| Placed::lines(lines, Piece::Table)));
            }
            for frame in frames.into_iter().filter(|frame| frame.width() < 0.45 * self.bounds.width()) {
                take_frame(frame, &mut words, &mut pieces, page);
            }
        }
        let mut pieces = arrange(words, pieces, &rules, page, work);
        if work.take_refusal() {
            pieces.push(Placed { piece: Piece::Picture, rect: self.bounds, order: 0 });
        }
        pieces
    }
}

/// Takes the rounded boxes and rings that stand around text, and are therefore no picture.
fn take_rounded_frames(paths: &mut Vec<Path>, words: &[Word], work: &mut Work) -> Vec<Rect> {
    let may_be = |path: &Path| path.is_closed() && !is_ruling(path) && path.breadth() > 6.0;
    if !work.affords(paths.iter().filter(|path| may_be(path)).count(), words.len()) {
        return Vec::new();
    }
    let holds_text = |path: &Path| words.iter().any(|word| path.rect.contains(word.rect.center()));
    paths.extract_if(.., |path| may_be(path) && holds_text(path)).map(|path| path.rect).collect()
}

/// Whether `path` is the slanted line in a table's corner, between the names of its rows and columns.
fn parts_corner(path: &Path, lattice: &Rules) -> bool {
    let is_corner = || {
        let corner = lattice.rect().origin();
        gap_between(path.rect, Rect::from_points(corner, corner)) < 2.0
    };
    path.points.len() == 2 && !is_ruling(path) && is_corner()
}

/// Keeps the lines of a narrow box together, apart from what stands beside it.
fn take_frame(frame: Rect, words: &mut Vec<Word>, pieces: &mut Vec<Placed>, page: u16) {
    let is_inside = |word: &Word| frame.contains(word.rect.center());
    let inside = words.iter().filter(|word| is_inside(word));
    let has_lines = inside.clone().zip(inside.skip(1)).any(|(a, b)| b.baseline - a.baseline > 0.8 * a.size);
    if has_lines && !pieces.iter().any(|piece| frame.contains(piece.rect.center())) {
        let lines = into_lines(words.extract_if(.., |word| is_inside(word)).collect(), page);
        pieces.push(Placed { rect: frame, ..Placed::lines(lines, Piece::Frame) });
    }
}
