//! Reads a PDF as it shows. A PDF holds no words, lines or tables, only glyphs and paths at positions.
//!
//! | Stage | Makes |
//! |---|---|
//! | `file` | the `Ink` of each page, within the limits |
//! | `text` | words of the glyphs, lines of the words, and paragraphs of wrapped lines |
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
mod picture;
mod pictures;
#[cfg(any(test, fuzzing))]
mod random;
mod rules;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod work;

use self::layout::Sheet;
pub(crate) use self::picture::{page_sizes, page_svg};
#[cfg(fuzzing)]
pub(crate) use self::random::lay_out_any;
use super::page::PageBuilder;
use super::{Fault, Place};

pub(super) fn read(bytes: &[u8], out: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let sheets =
        file::with_pages(bytes, out.limits, |pdf| Ok(file::paint_pages(pdf).map(Sheet::new).collect()))?;
    blocks::lay_out(sheets, out)?;
    if out.blocks.is_empty() {
        return Err(Fault::new(
            Place::default(),
            "the PDF shows nothing",
            "export it again and hand that in",
        ));
    }
    Ok(())
}
