//! Zips, unpacked in memory within the limits. Workbooks are zips too.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::source::is_junk;
use super::{Fault, Limits, Place, Source};

/// Every entry that is not junk, sorted, each named `archive/entry`.
pub(super) fn unpack(source: &Source, limits: &Limits) -> Result<Vec<Source>, Fault> {
    let damaged = |error: &dyn std::fmt::Display| {
        let fix = "pack it again as an ordinary zip without a password";
        Fault::new(Place::default(), format!("the zip cannot be unpacked: {error}"), fix)
    };
    let mut archive = ZipArchive::new(Cursor::new(&source.bytes)).map_err(|error| damaged(&error))?;
    limits.check_entries(archive.len())?;
    let (mut entries, mut total) = (Vec::new(), 0);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        let is_file = entry.is_file();
        // The size that an entry declares may be false, so count what really comes out.
        let room = (limits.unpacked_bytes - total).saturating_add(1);
        let mut bytes = Vec::new();
        entry.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        total += bytes.len();
        limits.check_unpacked_bytes(total)?;
        if is_file && !is_junk(&name) {
            entries.push(Source { name: format!("{}/{name}", source.name), bytes });
        }
    }
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}
