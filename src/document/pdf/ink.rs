//! What a page shows, before any of it is understood. Lengths are in points from its top left corner.

use hayro_interpret::kurbo::{Affine, Line, ParamCurveNearest};
pub(super) use hayro_interpret::kurbo::{Point, Rect, Vec2};

use crate::document::{Area, Place};

/// Stands for a character that is shown but cannot be read.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// One page. Everything on it has an `order`, which counts up as the page is painted.
#[derive(Clone, Debug, Default)]
pub(super) struct Ink {
    /// The page's number, from 1.
    pub page: u16,
    pub bounds: Rect,
    pub glyphs: Vec<Glyph>,
    pub paths: Vec<Path>,
    pub pictures: Vec<Picture>,
    /// Opening braces that span several lines.
    pub braces: Vec<Picture>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Glyph {
    pub character: char,
    /// Where it starts, on the baseline.
    pub origin: Point,
    /// The way in which the text runs, as a unit vector.
    pub direction: Vec2,
    pub width: f64,
    /// The font size, or em. Gaps are measured in it.
    pub size: f64,
    pub is_white: bool,
    pub order: u32,
}

/// A line or a shape, with its curves cut into short straight pieces.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    /// At least two. A closed path ends with its first point.
    pub points: Vec<Point>,
    pub rect: Rect,
    pub is_stroked: bool,
    /// Red, green and blue, if it is filled.
    pub fill: Option<[u8; 3]>,
    /// Whether its fill hides what was painted before.
    pub is_opaque: bool,
    pub order: u32,
}

/// Something shown that is not read, such as an image.
#[derive(Clone, Copy, Debug)]
pub(super) struct Picture {
    pub rect: Rect,
    pub order: u32,
}

impl Ink {
    /// Turns the page so that most of its text runs from left to right. Returns the way back.
    pub fn turn_upright(&mut self) -> Affine {
        let count = |way: Vec2| self.glyphs.iter().filter(|glyph| glyph.direction.dot(way) > 0.99).count();
        let mut ways = [Vec2::new(0.0, -1.0), Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0)].into_iter();
        let Some(way) = ways.find(|&way| count(way) * 2 > self.glyphs.len()) else { return Affine::IDENTITY };
        let rotation = Affine::new([way.x, -way.y, way.y, way.x, 0.0, 0.0]);
        let turn = rotation.then_translate(-rotation.transform_rect_bbox(self.bounds).origin().to_vec2());
        // The header and footer of a page with a sideways table stay as they were.
        let body = self.bounds.inflate(0.0, -0.2 * self.bounds.height());
        self.glyphs.retain(|glyph| glyph.direction.x < 0.99 || body.contains(glyph.origin));
        self.bounds = turn.transform_rect_bbox(self.bounds);
        for glyph in &mut self.glyphs {
            glyph.origin = turn * glyph.origin;
            glyph.direction = (rotation * glyph.direction.to_point()).to_vec2();
        }
        for path in &mut self.paths {
            path.points.iter_mut().for_each(|point| *point = turn * *point);
            path.rect = turn.transform_rect_bbox(path.rect);
        }
        for picture in self.pictures.iter_mut().chain(&mut self.braces) {
            picture.rect = turn.transform_rect_bbox(picture.rect);
        }
        turn.inverse()
    }
}

impl Path {
    pub fn stroke(points: Vec<Point>, order: u32) -> Self {
        let rect = bounds(points.iter().map(|&point| Rect::from_points(point, point)));
        Self { points, rect, is_stroked: true, order, ..Self::default() }
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    pub fn is_closed(&self) -> bool {
        let [first, last] = self.ends();
        self.points.len() > 3 && first.distance(last) < 0.1
    }

    /// The longer side of its box.
    pub fn extent(&self) -> f64 {
        self.rect.width().max(self.rect.height())
    }

    /// The shorter side of its box.
    pub fn breadth(&self) -> f64 {
        self.rect.width().min(self.rect.height())
    }

    /// Whether it only runs along the page's two axes, as rules and rectangles do.
    pub fn is_square(&self) -> bool {
        self.points.len() <= 12
            && self.points.windows(2).all(|ends| {
                let step = ends[1] - ends[0];
                step.x.abs().min(step.y.abs()) < 0.3
            })
    }

    pub fn is_white(&self) -> bool {
        !self.is_stroked && self.fill.is_some_and(is_white)
    }
}

pub(super) fn is_white(colour: [u8; 3]) -> bool {
    colour.iter().all(|&part| part >= 250)
}

/// The smallest box around all of `rects`.
pub(super) fn bounds(rects: impl IntoIterator<Item = Rect>) -> Rect {
    rects.into_iter().reduce(|all, rect| all.union(rect)).unwrap_or_default()
}

/// How far apart two boxes are. It is zero if they touch.
pub(super) fn gap_between(a: Rect, b: Rect) -> f64 {
    Vec2::new((a.x0 - b.x1).max(b.x0 - a.x1).max(0.0), (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0)).length()
}

pub(super) fn distance_to_rect(point: Point, rect: Rect) -> f64 {
    gap_between(Rect::from_points(point, point), rect)
}

/// How far `point` is from the line through `points`.
pub(super) fn distance_to_line(point: Point, points: &[Point]) -> f64 {
    let squares = points.windows(2).map(|ends| Line::new(ends[0], ends[1]).nearest(point, 0.1).distance_sq);
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

/// The place of a box. Its line is filled in once the reading order is known.
pub(super) fn place(page: u16, rect: Rect) -> Place {
    let Rect { x0, y0, x1, y1 } = rect.expand();
    Place::on_page(page, 0, Area { left: x0 as u16, top: y0 as u16, right: x1 as u16, bottom: y1 as u16 })
}
