//! Collects the glyphs, paths and images that hayro paints.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::font::{self, GlyphRun};
use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, CubicBez, ParamCurve, PathEl, Shape};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, InterpreterWarning, Paint, RectExt, SoftMask, TransformExt, interpret_page,
};

use super::characters::{BRACE_PIECE, BitmapFonts, shown_by, symbol_font};
use crate::document::pdf::ink::{Glyph, Ink, Path, Picture, Point, Rect, Vec2, is_white};

/// hayro gives glyphs in thousandths of their size.
const UNITS_PER_EM: f64 = 1000.0;

struct Collector {
    ink: Ink,
    order: u32,
    /// The box of each open clip, cut down to those outside it.
    clips: Vec<Rect>,
    /// The opacity of each open group, times that of those outside it.
    opacities: Vec<f32>,
    bitmaps: Option<BitmapFonts>,
}

/// The ink of each page, painted when it is asked for.
pub(in crate::document::pdf) fn paint_pages(pdf: &Pdf) -> impl Iterator<Item = Ink> {
    let makers = [&pdf.metadata().producer, &pdf.metadata().creator];
    let is_by_tex = makers.into_iter().flatten().any(|maker| String::from_utf8_lossy(maker).contains("TeX"));
    let cache = InterpreterCache::new();
    (1..=u16::MAX).zip(pdf.pages().iter()).map(move |(number, page)| paint(page, number, &cache, is_by_tex))
}

fn paint<'a>(page: &Page<'a>, number: u16, cache: &InterpreterCache<'a>, is_by_tex: bool) -> Ink {
    let (width, height) = page.render_dimensions();
    let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
    let transform = page.initial_transform(true).to_kurbo();
    let lost_font = Arc::new(AtomicBool::new(false));
    let warned = Arc::clone(&lost_font);
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |warning| {
            warned.fetch_or(matches!(warning, InterpreterWarning::UnsupportedFont), Ordering::Relaxed);
        }),
        ..InterpreterSettings::default()
    };
    let bitmaps = is_by_tex.then(|| BitmapFonts::among(&page.resources().fonts));
    let ink = Ink { page: number, bounds, ..Ink::default() };
    let mut collector = Collector { ink, order: 0, clips: Vec::new(), opacities: Vec::new(), bitmaps };
    interpret_page(page, &mut Context::new(transform, bounds, cache, page.xref(), settings), &mut collector);
    if lost_font.load(Ordering::Relaxed)
        || page.raw().contains_key("Contents") && page.page_stream().is_none()
    {
        collector.add_picture(bounds);
    }
    for rect in unpainted_notes(page) {
        collector.add_picture(transform.transform_rect_bbox(rect));
    }
    collector.ink
}

/// Notes and filled-in fields that a viewer shows by itself, and hayro does not.
fn unpainted_notes(page: &Page<'_>) -> Vec<Rect> {
    let is_unpainted = |note: &Dict<'_>| match note.get::<Name<'_>>("Subtype").as_deref() {
        Some(b"Text" | b"FileAttachment") => true,
        Some(b"FreeText" | b"Ink") => !note.contains_key("AP"),
        Some(b"Widget") => note.contains_key("V") && !note.contains_key("AP"),
        _ => false,
    };
    let notes = page.raw().get::<Array<'_>>("Annots");
    let notes = notes.iter().flat_map(Array::iter::<Dict<'_>>).filter(is_unpainted);
    let rects = notes.filter_map(|note| note.get::<hayro_interpret::hayro_syntax::object::Rect>("Rect"));
    rects.map(|rect| rect.to_kurbo()).collect()
}

impl Collector {
    fn next_order(&mut self) -> u32 {
        self.order += 1;
        self.order
    }

    fn clip(&self) -> Rect {
        self.clips.last().copied().unwrap_or(self.ink.bounds)
    }

    fn opacity(&self) -> f32 {
        self.opacities.last().copied().unwrap_or(1.0)
    }

    /// The colour and opacity of a paint. A pattern counts as a grey that hides nothing.
    fn colour(&self, props: &DrawProps<'_>) -> ([u8; 3], f32) {
        let Paint::Color(colour) = &props.paint else { return ([128; 3], 0.5) };
        let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
        let blending =
            if props.blend_mode == BlendMode::Normal && props.soft_mask.is_none() { 1.0 } else { 0.5 };
        ([red, green, blue], f32::from(alpha) / 255.0 * blending * self.opacity())
    }

    fn add_picture(&mut self, rect: Rect) {
        let rect = rect.intersect(self.clip());
        if rect.is_finite() && rect.width().min(rect.height()) > 2.0 {
            let order = self.next_order();
            self.ink.pictures.push(Picture { rect, order });
        }
    }

    fn add_brace(&mut self, rect: Rect) {
        match self.ink.braces.last_mut() {
            Some(brace) if brace.order == self.order => brace.rect = brace.rect.union(rect),
            _ => {
                let order = self.next_order();
                self.ink.braces.push(Picture { rect, order });
            }
        }
    }

    fn add_glyph(
        &mut self,
        glyph: &font::Glyph<'_>,
        transform: Affine,
        symbol_font: Option<&str>,
        is_white: bool,
    ) {
        let [a, b, c, d, x, y] = transform.as_coeffs();
        let (along, mut origin) = (Vec2::new(a, b), Point::new(x, y));
        let (scale, direction) = (along.length(), along.normalize());
        let size = direction.cross(Vec2::new(c, d)).abs() * UNITS_PER_EM;
        let advance = match glyph {
            font::Glyph::Outline(glyph) => glyph.advance_width(),
            font::Glyph::Type3(glyph) => glyph.advance_width(),
        };
        let width = advance.map_or(size / 2.0, |advance| f64::from(advance).abs() * scale);
        let middle = origin + direction * (width / 2.0) - direction.turn_90() * (0.3 * size);
        if !(0.5..2000.0).contains(&size) || !self.clip().inflate(1.0, 1.0).contains(middle) {
            return;
        }
        let characters = shown_by(glyph, symbol_font, self.bitmaps);
        let leaves_baseline =
            || self.ink.glyphs.last().is_none_or(|last| (last.origin.y - y).abs() > 0.3 * size);
        if let (
            [sign @ ('(' | ')' | '[' | ']' | '{' | '}' | '∩' | '∪' | '⋂' | '⋃' | BRACE_PIECE)],
            font::Glyph::Outline(glyph),
        ) = (&characters[..], glyph)
            && (*sign == BRACE_PIECE || direction.x > 0.99 && leaves_baseline())
        {
            // TeX's large signs hang from their origin, and are centred on their line.
            let rect = transform.transform_rect_bbox(glyph.outline().bounding_box());
            match *sign {
                BRACE_PIECE => return self.add_brace(rect),
                '{' if rect.height() > 1.7 * size => return self.add_brace(rect),
                '}' if rect.height() > 1.7 * size => return,
                _ if rect.y0 > y - 0.2 * size => origin.y = rect.center().y + 0.25 * size,
                _ => {}
            }
        }
        let width = width / characters.len().max(1) as f64;
        for (index, character) in characters.into_iter().enumerate() {
            let (origin, order) = (origin + direction * (width * index as f64), self.next_order());
            self.ink.glyphs.push(Glyph { character, origin, direction, width, size, is_white, order });
        }
    }
}

impl<'a> Device<'a> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let (colour, opacity) = self.colour(&props);
        // Invisible text is what a scanner guessed. The scan itself is a picture.
        if matches!(mode, DrawMode::Invisible) || opacity == 0.0 {
            return;
        }
        let symbol_font = run.glyphs().first().and_then(|glyph| symbol_font(glyph));
        for glyph in run.glyphs() {
            self.add_glyph(glyph, props.transform * glyph.transform(), symbol_font, is_white(colour));
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let (colour, opacity) = self.colour(&props);
        let fill = matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..)).then_some(colour);
        let is_stroked =
            matches!(mode, DrawMode::Stroke(_) | DrawMode::FillAndStroke(..)) && !is_white(colour);
        if opacity == 0.0 || fill.is_none() && !is_stroked {
            return;
        }
        let parts = flatten(path, props.transform, fill.is_some());
        // A shape that is filled and stroked comes twice.
        if let ([points], Some(last), true) = (&parts[..], self.ink.paths.last_mut(), is_stroked)
            && last.order == self.order
            && last.points.starts_with(points)
        {
            last.is_stroked = true;
            return;
        }
        // The parts of one path may be holes in one another.
        let is_opaque = fill.is_some() && opacity > 0.99 && parts.len() == 1;
        let (clip, order) = (self.clip(), self.next_order());
        for points in parts {
            let path = Path { is_stroked, fill, is_opaque, ..Path::stroke(points, order) };
            if path.points.iter().all(|point| point.to_vec2().length() < 1e6) && path.rect.overlaps(clip) {
                self.ink.paths.push(Path { rect: path.rect.intersect(clip), ..path });
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        self.add_picture(props.transform.transform_rect_bbox(pixels));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(clip.path.bounding_box().intersect(self.clip()));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        let blending = if blend == BlendMode::Normal && mask.is_none() { 1.0 } else { 0.5 };
        self.opacities.push(self.opacity() * opacity * blending);
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }
}

/// The points of each connected part of `path`. A fill closes its parts.
fn flatten(path: &BezPath, transform: Affine, is_filled: bool) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for element in path.elements() {
        match (transform * *element, parts.last_mut()) {
            (PathEl::MoveTo(point), _) => parts.push(vec![point]),
            (PathEl::LineTo(point) | PathEl::QuadTo(_, point), Some(part)) => part.push(point),
            (PathEl::CurveTo(first, second, end), Some(part)) => {
                let curve = CubicBez::new(part[part.len() - 1], first, second, end);
                let length = curve.p0.distance(first) + first.distance(second) + second.distance(end);
                let steps = (length as u32 / 3).clamp(2, 8);
                part.extend((1..=steps).map(|step| curve.eval(f64::from(step) / f64::from(steps))));
            }
            (PathEl::ClosePath, Some(part)) => part.push(part[0]),
            (_, None) => {}
        }
    }
    for part in &mut parts {
        if is_filled {
            part.push(part[0]);
        }
        part.dedup_by(|next, last| next.distance(*last) < 0.01);
    }
    parts.retain(|part| part.len() > 1);
    parts
}
