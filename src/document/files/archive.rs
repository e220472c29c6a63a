//! Zips, unpacked in memory within the limits.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::source::{Sizes, Source, is_junk};
use crate::document::{Fault, Limits, Place};

/// A zip whose entries are unpacked on request.
pub(in crate::document) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self, Fault> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        limits.check_entries(archive.len())?;
        Ok(Self(archive))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    /// The entry's bytes up to one more than `most`, or none if there is no such entry.
    pub fn read(&self, name: &str, most: usize) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        if let Some(index) = self.0.index_for_name(name) {
            // A clone shares the zip's directory, and has a position of its own.
            let mut archive = self.0.clone();
            let entry = archive.by_index(index).map_err(damaged)?;
            entry.take(most.saturating_add(1) as u64).read_to_end(&mut bytes).map_err(damaged)?;
        }
        Ok(bytes)
    }
}

/// Every file that is not junk, sorted, each named `archive/entry`.
pub(in crate::document) fn unpack(source: &Source, limits: &Limits) -> Result<Vec<Source>, Fault> {
    let Archive(mut archive) = Archive::open(&source.bytes, limits)?;
    let (mut files, mut sizes) = (Vec::new(), Sizes::default());
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if entry.is_file() && !is_junk(&name) {
            // The size that an entry declares may be false, so count what really comes out.
            let name = format!("{}/{name}", source.name);
            let file = Source::read(name, &mut entry, limits).map_err(damaged)?;
            sizes.add(&file, limits)?;
            files.push(file);
        }
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    let fix = "save it again, or pack it as an ordinary zip without a password";
    Fault::new(Place::default(), format!("the zip cannot be unpacked: {error}"), fix)
}
