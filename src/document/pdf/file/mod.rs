//! Opens a PDF with hayro and paints its pages into `Ink`.
//!
//! hayro bounds neither its memory nor its time, and cannot be interrupted. So `streams` and `cost` measure
//! what it is about to do, and refuse the file first.

mod characters;
mod cost;
mod device;
pub(super) mod streams;
mod tex_fonts;

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};

pub(super) use self::device::paint_pages;
use crate::document::{Fault, Limits, Place};

/// hayro recurses through 512 levels of brackets inside 50 levels of forms. Only what is used takes memory.
const STACK_BYTES: usize = 32 << 20;

/// Calls `read` with the opened file, once it is known to be within the limits.
pub(super) fn with_pages<T: Send>(
    bytes: &[u8],
    limits: &Limits,
    read: impl FnOnce(&Pdf) -> Result<T, Fault> + Send,
) -> Result<T, Fault> {
    // The thread also turns a panic in hayro into an error.
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, || read(&open(bytes, limits)?)).map_err(|error| {
            Fault::new(Place::default(), format!("the PDF could not be opened: {error}"), "try again")
        })?;
        thread.join().unwrap_or_else(|_| Err(streams::damaged("its contents make no sense")))
    })
}

fn open(bytes: &[u8], limits: &Limits) -> Result<Pdf, Fault> {
    // hayro would read what is left of such a file, and the lost pages would pass for missing answers.
    let last = |word: &[u8]| bytes.windows(word.len()).rposition(|window| window == word);
    if last(b"%%EOF") <= last(b"endobj") {
        return Err(streams::damaged("its end is missing"));
    }
    streams::check_index(bytes, limits)?;
    let pdf = Pdf::new(tex_fonts::without_maps(bytes)).map_err(|error| match error {
        LoadPdfError::Decryption(_) => Fault::new(
            Place::default(),
            "the PDF is encrypted",
            "save or print it as a PDF without a password, and hand that in",
        ),
        LoadPdfError::Invalid => streams::damaged("its pages cannot be found"),
    })?;
    limits.check_pdf_pages(pdf.pages().len())?;
    cost::check(&pdf, limits)?;
    Ok(pdf)
}
