//! Reads a PDF as it shows. A PDF holds no words, lines or tables, only glyphs and paths at positions.
//!
//! | Stage | Makes |
//! |---|---|
//! | `file` | the `Ink` of each page, within the limits |
//! | `text` | words of the glyphs, and lines of the words |
//! | `margins` | pages without their headers and footers |
//! | `drawing` | graphs of boxes and arrows, and trees |
//! | `rules`, `table` | tables |
//! | `frames` | groups of the lines in a box or behind a brace |
//! | `pictures` | pictures of all that is left |
//! | `flow` | the reading order of a page |
//! | `blocks` | the blocks of the whole file |
//!
//! `layout` runs the stages that work on one page.

mod blocks;
mod drawing;
mod file;
mod flow;
mod frames;
mod ink;
mod layout;
mod margins;
mod pictures;
mod rules;
mod table;
mod text;
mod work;

use std::collections::BTreeMap;

use self::blocks::Writer;
use self::layout::Sheet;
use self::work::Work;
use super::page::PageBuilder;
use super::{Fault, Place};

pub(super) fn read(bytes: &[u8], out: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let sheets =
        file::with_pages(bytes, out.limits, |pdf| Ok(file::paint_pages(pdf).map(Sheet::new).collect()))?;
    lay_out(sheets, out)?;
    if out.blocks.is_empty() {
        return Err(Fault::new(
            Place::default(),
            "the PDF shows nothing",
            "export it again and hand that in",
        ));
    }
    Ok(())
}

fn lay_out(mut sheets: Vec<Sheet>, out: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let body_size = body_size(&sheets);
    margins::drop_margins(&mut sheets, body_size);
    let mut work = Work::default();
    let pages = sheets.iter_mut().map(|sheet| sheet.take_pieces(body_size, &mut work)).collect();
    Writer { out, sheets: &sheets, body_size, line: 0 }.write(pages)
}

/// The size of the body's type. Tables and drawings are often set smaller, so this is the largest common size.
fn body_size(sheets: &[Sheet]) -> f64 {
    let mut letters: BTreeMap<u32, usize> = BTreeMap::new();
    for word in sheets.iter().flat_map(|sheet| &sheet.words) {
        *letters.entry((word.size * 10.0).round() as u32).or_default() += word.text.len();
    }
    let most = letters.values().copied().max().unwrap_or(0);
    letters
        .iter()
        .rfind(|&(_, &count)| 2 * count >= most)
        .map_or(10.0, |(&tenths, _)| f64::from(tenths) / 10.0)
}
