//! The zip of an Office file. A part is unpacked only when it is asked for, so photos cost nothing.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::xml;
use crate::document::files::archive::Archive;
use crate::document::page::PageBuilder;
use crate::document::{Fault, Limits, Place};

pub(super) struct Package<'a> {
    archive: Archive<'a>,
}

/// The parts that one part refers to.
#[derive(Default)]
pub(super) struct Links {
    by_id: FxHashMap<String, String>,
    /// The first of each kind, such as `styles`.
    by_kind: FxHashMap<String, String>,
}

impl Links {
    /// The name of the part, or nothing.
    pub fn with_id(&self, id: &str) -> &str {
        self.by_id.get(id).map_or("", String::as_str)
    }

    pub fn of_kind(&self, kind: &str) -> Option<&str> {
        self.by_kind.get(kind).map(String::as_str)
    }
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self, Fault> {
        Archive::open(bytes, limits).map(|archive| Self { archive })
    }

    pub fn has(&self, part: &str) -> bool {
        self.archive.has(part)
    }

    /// The name of the part that holds a Word document or an Excel workbook.
    pub fn main_part(&self, page: &mut PageBuilder<'_>) -> Result<Option<String>, Fault> {
        let links = self.links("", page)?;
        let mut candidates =
            links.of_kind("officeDocument").into_iter().chain(["word/document.xml", "xl/workbook.xml"]);
        Ok(candidates.find(|part| self.has(part)).map(str::to_owned))
    }

    /// The part's bytes, or none if there is no such part. They count every time that they are unpacked.
    pub fn bytes(&self, part: &str, page: &mut PageBuilder<'_>) -> Result<Vec<u8>, Fault> {
        let bytes = self.archive.read(part, page.limits.unpacked_bytes)?;
        page.spend(1, bytes.len(), Place::default())?;
        Ok(bytes)
    }

    pub fn text(&self, part: &str, page: &mut PageBuilder<'_>) -> Result<String, Fault> {
        Ok(encoding_rs::UTF_8.decode(&self.bytes(part, page)?).0.into_owned())
    }

    /// Adds the picture that `part` holds.
    pub fn picture(&self, part: &str, place: Place, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        let most = page.limits.media_bytes;
        page.picture(place, || self.archive.read(part, most).ok())
    }

    pub fn links(&self, part: &str, page: &mut PageBuilder<'_>) -> Result<Links, Fault> {
        let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let text = self.text(&format!("{folder}_rels/{name}.rels"), page)?;
        let mut links = Links::default();
        for link in xml::parse(&text, page.limits)?.all("Relationship") {
            let target = resolve(folder, &link.attribute("Target"));
            let kind = link.attribute("Type").rsplit('/').next().unwrap_or_default().to_owned();
            page.spend(1, target.len(), Place::default())?;
            links.by_kind.entry(kind).or_insert_with(|| target.clone());
            links.by_id.insert(link.attribute("Id").into_owned(), target);
        }
        Ok(links)
    }
}

/// The name of the part that `target` means in `folder`.
pub(super) fn resolve(folder: &str, target: &str) -> String {
    let target = percent_decode_str(target).decode_utf8_lossy();
    let folder = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            step => steps.push(step),
        }
    }
    steps.join("/")
}
