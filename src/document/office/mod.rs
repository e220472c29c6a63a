//! Office files, read as they show on the screen. Each is a zip of XML parts.
//!
//! `package` finds the parts, `xml` parses one, and `word`, `excel` and `open_document` each know one family.

mod drawing;
mod excel;
mod look;
mod math;
mod number_format;
mod numbering;
mod open_document;
mod package;
mod word;
pub(crate) mod write;
mod xml;

use super::files::decode::not_text;
use super::page::PageBuilder;
use super::{Fault, Source};
use package::Package;

/// Reads the zip `source` if it is an Office file, and says whether it was.
pub(super) fn read(source: &Source, page: &mut PageBuilder<'_>) -> Result<bool, Fault> {
    let package = Package::open(&source.bytes, page.limits)?;
    match package.main_part(page)? {
        Some(part) if part.starts_with("word/") => word::read(&package, &part, page)?,
        Some(part) if part.starts_with("xl/") && part.ends_with(".xml") => {
            excel::read(&package, &part, page)?
        }
        None if package.has("mimetype") && package.has("content.xml") => open_document::read(&package, page)?,
        None if !package.has("[Content_Types].xml") && !package.has("Index/Document.iwa") => {
            return Ok(false);
        }
        _ => return Err(not_text("an office file of another kind than .xlsx, .ods, .docx or .odt")),
    }
    Ok(true)
}
