//! A student's files as the page shows them, with the answer and the problems marked.

use minijinja::{Value, context};
use serde::Serialize;

use super::page::render;
use crate::course::{Original, Spot};
use crate::document::{self, Area, Block, Limits, Place, Source};

/// Of a longer file, this many lines or blocks are shown, from a little before the first spot.
const MOST_LINES: usize = 3_000;

/// How a line, a block or a box on a page is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
enum Tint {
    Read,
    Problem,
}

impl Tint {
    fn of(spot: &Spot) -> Self {
        if spot.is_problem { Self::Problem } else { Self::Read }
    }
}

pub(super) fn blocks(original: &Original) -> &[Block] {
    match &original.contents {
        Ok(document::Node { value: document::Value::Page(blocks), .. }) => blocks,
        _ => &[],
    }
}

pub(super) fn is_svg(source: &Source) -> bool {
    source.extension() == "svg"
}

/// The files with a spot come first.
pub(super) fn view(student: usize, originals: &[Original], spots: &[Spot], limits: &Limits) -> String {
    let spots_in = |original: &Original| -> Vec<&Spot> {
        spots.iter().filter(|spot| spot.file == original.source.name).collect()
    };
    let mut numbered: Vec<(usize, &Original)> = originals.iter().enumerate().collect();
    numbered.sort_by_key(|(_, original)| spots_in(original).is_empty());
    let file = |(index, original): (usize, &Original)| {
        context! {
            name => original.source.name,
            is_earlier => original.is_earlier,
            address => (!original.source.bytes.is_empty()).then(|| format!("file?student={student}&file={index}")),
            ..contents(original, &spots_in(original), limits)
        }
    };
    render("original.html", context! { files => numbered.into_iter().map(file).collect::<Vec<_>>() })
}

fn contents(original: &Original, spots: &[&Spot], limits: &Limits) -> Value {
    let source = &original.source;
    let unshown =
        || context! { unshown => original.contents.as_ref().err().map_or("", |fault| fault.cause()) };
    if source.picture_type().is_some() || is_svg(source) {
        return context! { is_photo => true };
    }
    if source.is_pdf() {
        let Ok(sizes) = document::page_sizes(&source.bytes, limits) else { return unshown() };
        let page = |(size, number): ((f32, f32), u16)| page(number, size, blocks(original), spots);
        return context! { pages => sizes.into_iter().zip(1..=u16::MAX).map(page).collect::<Vec<_>>() };
    }
    if source.is_zip() || source.extension() == "ipynb" {
        let shown = blocks(original)
            .iter()
            .enumerate()
            .take(MOST_LINES)
            .map(|(index, each)| block(index, each, spots));
        let is_cut = blocks(original).len() > MOST_LINES;
        return if original.contents.is_ok() {
            context! { blocks => shown.collect::<Vec<_>>(), is_cut }
        } else {
            unshown()
        };
    }
    let Some(text) = document::decode(source).ok().filter(|text| !text.trim().is_empty()) else {
        return unshown();
    };
    let pictures = blocks(original)
        .iter()
        .enumerate()
        .filter(|(_, each)| matches!(each, Block::Picture(place) if place.picture > 0));
    context! {
        // An online editor's text is HTML, which is hard to read as lines.
        web_page => matches!(&*source.extension(), "html" | "htm").then_some(&text),
        blocks => pictures.map(|(index, each)| block(index, each, spots)).collect::<Vec<_>>(),
        ..lines(&text, spots)
    }
}

fn tint(place: Place, spots: &[&Spot]) -> Option<Tint> {
    let position = |place: Place| (place.page, place.line, place.picture);
    let holds = |spot: &&&Spot| {
        let [first, last] = spot.places.map(position);
        first != (0, 0, 0) && (first..=last).contains(&position(place))
    };
    spots.iter().filter(holds).map(|spot| Tint::of(spot)).max()
}

fn lines(text: &str, spots: &[&Spot]) -> Value {
    let count = text.lines().count();
    let first_spot = spots.iter().filter_map(|spot| spot.places[0].line_number()).min().unwrap_or(0) as usize;
    let skipped = first_spot.saturating_sub(MOST_LINES / 10).min(count.saturating_sub(MOST_LINES));
    let line = |(text, number): (&str, u32)| {
        let is_on_line = |spot: &&&Spot| (spot.places[0].line..=spot.places[1].line).contains(&number);
        let tint = spots.iter().filter(is_on_line).map(|spot| Tint::of(spot)).max();
        context! { number, text, tint }
    };
    context! {
        lines => text.lines().zip(1..).skip(skipped).take(MOST_LINES).map(line).collect::<Vec<_>>(),
        is_cut => count > MOST_LINES,
    }
}

fn block(index: usize, block: &Block, spots: &[&Spot]) -> Value {
    let contents = match block {
        Block::Line(line) => context! { text => line.raw, is_heading => line.heading.is_some() },
        Block::Grid(grid) => {
            let rows =
                grid.rows.iter().map(|row| row.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>());
            context! { rows => rows.collect::<Vec<_>>() }
        }
        Block::Data(node) => context! { text => document::to_json(node) },
        Block::Graph(_) | Block::Picture(_) => context! { is_picture => true },
    };
    context! { index, tint => tint(block.place(), spots), ..contents }
}

/// A box is in percent of the page. The answer's box covers all its blocks on the page.
fn page(number: u16, (width, height): (f32, f32), blocks: &[Block], spots: &[&Spot]) -> Value {
    let outline = |spot: &&Spot| {
        let places = blocks.iter().flat_map(|block| match block {
            Block::Grid(grid) => grid.rows.iter().flatten().map(|cell| cell.place).collect(),
            other => vec![other.place()],
        });
        let within = places.filter(|&place| !spot.is_problem && tint(place, &[spot]).is_some());
        let whole = spot
            .places
            .into_iter()
            .chain(within)
            .filter(|place| place.page == number)
            .reduce(Place::through)?;
        let sides = match whole.area {
            area if area == Area::default() => [0.0, 0.0, width, height],
            Area { left, top, right, bottom } => [left, top, right, bottom].map(f32::from),
        };
        let [left, top, right, bottom] =
            [0, 1, 2, 3].map(|side| 100.0 * sides[side] / [width, height][side % 2]);
        let tint = Tint::of(spot);
        Some(context! { left, top, width => right - left, height => bottom - top, tint })
    };
    context! { number, width, height, boxes => spots.iter().filter_map(outline).collect::<Vec<_>>() }
}
