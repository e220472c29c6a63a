//! A PDF's page as SVG, for a person to look at. A browser's own viewer could not mark a spot on it, would take
//! over the keyboard, and would run the file's scripts.
//!
//! Glyphs become outlines, so no font is needed. Patterns and gradients become a light grey, and soft masks are
//! ignored, which is enough to read homework by.

use std::fmt::Write as _;
use std::io::Write as _;

use base64::Engine;
use flate2::write::ZlibEncoder;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::kurbo::{Affine, BezPath, Cap, Rect};
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Context, Device, DrawMode, DrawProps, FillRule, Image, ImageData,
    ImageDrawProps, InterpreterCache, InterpreterSettings, LumaData, Paint, SoftMask, TransformExt,
    interpret_page,
};
use rustc_hash::FxHashMap;

use super::file::{streams::inflated_size, with_pages};
use crate::document::{Fault, Limits, Place};

/// What one page may take. An A4 scan at 600 dots an inch has 35 million pixels.
const MOST_BYTES: usize = 64 << 20;
const MOST_PIXELS: u64 = 50_000_000;

/// The width and the height of each page, in points.
pub(crate) fn page_sizes(pdf: &[u8], limits: &Limits) -> Result<Vec<(f32, f32)>, Fault> {
    with_pages(pdf, limits, |pdf| Ok(pdf.pages().iter().map(|page| page.render_dimensions()).collect()))
}

/// Pages count from 1.
pub(crate) fn page_svg(pdf: &[u8], number: usize, limits: &Limits) -> Result<String, Fault> {
    with_pages(pdf, limits, |pdf| {
        let page = number.checked_sub(1).and_then(|index| pdf.pages().get(index));
        let page = page.ok_or_else(|| Fault::new(Place::default(), "the PDF has no such page", ""))?;
        let (width, height) = page.render_dimensions();
        let (bounds, cache) = (Rect::new(0.0, 0.0, width.into(), height.into()), InterpreterCache::new());
        let transform = page.initial_transform(true).to_kurbo();
        let mut context =
            Context::new(transform, bounds, &cache, page.xref(), InterpreterSettings::default());
        let mut painter = Painter::default();
        interpret_page(page, &mut context, &mut painter);
        painter.close(0);
        Ok(format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"><rect width="100%" height="100%" fill="#fff"/>{}</svg>"##,
            painter.svg
        ))
    })
}

#[derive(Default)]
struct Painter {
    svg: String,
    /// How many `<g>` elements are open.
    depth: usize,
    /// The ids of what has been defined once, to be used again: glyphs and images.
    defined: FxHashMap<(u128, String), usize>,
    ids: usize,
    pixels: u64,
    is_in_glyph: bool,
}

fn matrix(transform: Affine) -> String {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|number| number as f32);
    format!(r#"transform="matrix({a} {b} {c} {d} {e} {f})""#)
}

fn rgba(paint: &Paint<'_>) -> [u8; 4] {
    match paint {
        Paint::Color(colour) => colour.to_rgba().to_rgba8(),
        Paint::Pattern(_) => [128, 128, 128, 64],
    }
}

fn colour(paint: &Paint<'_>) -> String {
    format!("#{:08x}", u32::from_be_bytes(rgba(paint)))
}

fn rule(rule: FillRule) -> &'static str {
    if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" }
}

impl Painter {
    /// hayro cannot be told to stop, so a page that is too large unwinds to `with_pages`, which refuses it.
    fn add(&mut self, text: std::fmt::Arguments<'_>) {
        _ = self.svg.write_fmt(text);
        if self.svg.len() > MOST_BYTES || self.pixels > MOST_PIXELS {
            std::panic::resume_unwind(Box::new(()));
        }
    }

    fn open(&mut self, attributes: std::fmt::Arguments<'_>) {
        self.depth += 1;
        self.add(format_args!("<g {attributes}>"));
    }

    /// Closes groups until `depth` are open.
    fn close(&mut self, depth: usize) {
        while self.depth > depth {
            self.depth -= 1;
            self.add(format_args!("</g>"));
        }
    }

    /// Shows what `draw` paints, which it is asked to do only the first time that `key` comes.
    fn reuse(&mut self, key: (u128, String), attributes: &str, draw: impl FnOnce(&mut Self)) {
        let id = self.defined.get(&key).copied().unwrap_or_else(|| {
            self.ids += 1;
            let (id, depth) = (self.ids, std::mem::take(&mut self.depth));
            self.add(format_args!(r#"<defs><g id="i{id}">"#));
            draw(self);
            self.close(0);
            self.add(format_args!("</g></defs>"));
            self.depth = depth;
            self.defined.insert(key, id);
            id
        });
        self.add(format_args!(r##"<use href="#i{id}" {attributes}/>"##));
    }

    /// Paints an image over its own width and height. A browser decodes a plain JPEG itself.
    fn paint_image(&mut self, image: &Image<'_, '_>) {
        let (width, height) = (image.width(), image.height());
        let stream = match image {
            Image::Stencil(stencil) => stencil.stream(),
            Image::Raster(raster) => raster.stream(),
        };
        let is_masked = ["SMask", "Mask", "Decode"].iter().any(|key| stream.dict().contains_key(key));
        let mut file = None;
        if stream.filters()[..] == [Filter::DctDecode] && !is_masked {
            file = Some(("jpeg", stream.raw_data().into_owned()));
        } else {
            self.pixels += u64::from(width) * u64::from(height);
            let most = 8 * MOST_PIXELS as usize;
            if self.pixels <= MOST_PIXELS && inflated_size(stream, most) <= most {
                file = decoded(image).map(|png| ("png", png));
            }
        }
        let size = format_args!(r#"width="{width}" height="{height}""#);
        match file {
            Some((kind, bytes)) => self.add(format_args!(
                r#"<image {size} preserveAspectRatio="none" href="data:image/{kind};base64,{}"/>"#,
                base64::prelude::BASE64_STANDARD.encode(bytes)
            )),
            None => self.add(format_args!(r##"<rect {size} fill="#bbb"/>"##)),
        }
    }
}

fn decoded(image: &Image<'_, '_>) -> Option<Vec<u8>> {
    let sample = |plane: &LumaData, x: u32, y: u32, of: (u32, u32)| {
        let scaled = |at: u32, own: u32, other: u32| u64::from(at) * u64::from(own) / u64::from(other);
        let at = scaled(y, plane.height, of.1) * u64::from(plane.width) + scaled(x, plane.width, of.0);
        plane.data[at as usize]
    };
    let mut file = None;
    match image {
        Image::Stencil(stencil) => stencil.with_stencil(
            |mask, paint| {
                let ([red, green, blue, _], size) = (rgba(paint), (mask.width, mask.height));
                file = png(size, |x, y| [red, green, blue, sample(&mask, x, y, size)]);
            },
            None,
        ),
        Image::Raster(raster) => raster.with_rgba(
            |colours, alpha| {
                let size = (colours.width(), colours.height());
                file = png(size, |x, y| {
                    let at = y as usize * size.0 as usize + x as usize;
                    let alpha = alpha.as_ref().map_or(255, |alpha| sample(alpha, x, y, size));
                    match &colours {
                        ImageData::Rgb(rgb) => {
                            [rgb.data[3 * at], rgb.data[3 * at + 1], rgb.data[3 * at + 2], alpha]
                        }
                        ImageData::Luma(grey) => [grey.data[at], grey.data[at], grey.data[at], alpha],
                    }
                });
            },
            None,
        ),
    }
    file
}

/// A PNG file whose pixels are red, green, blue and alpha.
fn png((width, height): (u32, u32), pixel: impl Fn(u32, u32) -> [u8; 4]) -> Option<Vec<u8>> {
    let mut rows = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    for y in 0..height {
        let unfiltered = std::iter::once(0).chain((0..width).flat_map(|x| pixel(x, y)));
        rows.write_all(&unfiltered.collect::<Vec<u8>>()).ok()?;
    }
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 6, 0, 0, 0]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [(b"IHDR", header), (b"IDAT", rows.finish().ok()?), (b"IEND", Vec::new())] {
        let mut check = flate2::Crc::new();
        check.update(name);
        check.update(&data);
        file.extend(
            [&(data.len() as u32).to_be_bytes(), name, &data[..], &check.sum().to_be_bytes()].concat(),
        );
    }
    Some(file)
}

impl<'a> Device<'a> for Painter {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let paint = colour(&props.paint);
        let fill = match mode {
            DrawMode::Fill(fill) | DrawMode::FillAndStroke(fill, _) => {
                format!(r#"fill="{paint}" fill-rule="{}""#, rule(*fill))
            }
            DrawMode::Stroke(_) | DrawMode::Invisible => r#"fill="none""#.to_owned(),
        };
        let mut stroke = String::new();
        if let DrawMode::Stroke(pen) | DrawMode::FillAndStroke(_, pen) = mode {
            // A width of zero means the thinnest line that shows.
            let thinnest = 0.3 / props.transform.determinant().abs().sqrt() as f32;
            let cap = if pen.line_cap == Cap::Round { "round" } else { "butt" };
            let dashes: Vec<String> = pen.dash_array.iter().map(f32::to_string).collect();
            stroke = format!(
                r#"stroke="{paint}" stroke-width="{}" stroke-linecap="{cap}" stroke-dasharray="{}""#,
                pen.line_width.max(thinnest),
                dashes.join(" ")
            );
        }
        self.add(format_args!(
            r#"<path d="{}" {} {fill} {stroke}/>"#,
            path.to_svg(),
            matrix(props.transform)
        ));
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        // A glyph that is drawn with glyphs could multiply the work without end.
        if matches!(mode, DrawMode::Invisible) || self.is_in_glyph {
            return;
        }
        let paint = colour(&props.paint);
        for glyph in run.glyphs() {
            let attributes = format!(r#"{} fill="{paint}""#, matrix(props.transform * glyph.transform()));
            match &**glyph {
                Glyph::Outline(glyph) => {
                    self.reuse((glyph.identifier().cache_key(), String::new()), &attributes, |painter| {
                        painter.add(format_args!(r#"<path d="{}"/>"#, glyph.outline().to_svg()));
                    })
                }
                Glyph::Type3(glyph) => {
                    self.reuse((glyph.cache_key(), paint.clone()), &attributes, |painter| {
                        painter.is_in_glyph = true;
                        glyph.interpret(painter, Affine::IDENTITY, Affine::IDENTITY, &props.paint);
                        painter.is_in_glyph = false;
                    })
                }
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.reuse((image.cache_key(), String::new()), &matrix(props.transform), |painter| {
            painter.paint_image(&image)
        });
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.ids += 1;
        let (id, path, rule) = (self.ids, clip.path.to_svg(), rule(clip.fill));
        self.add(format_args!(r#"<clipPath id="i{id}"><path d="{path}" clip-rule="{rule}"/></clipPath>"#));
        self.open(format_args!(r#"clip-path="url(#i{id})""#));
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.open(format_args!(r#"opacity="{opacity}""#));
    }

    fn pop_clip(&mut self) {
        self.close(self.depth.saturating_sub(1));
    }

    fn pop_transparency_group(&mut self) {
        self.close(self.depth.saturating_sub(1));
    }
}
