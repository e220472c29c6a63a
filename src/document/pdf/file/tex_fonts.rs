//! macOS saves TeX's symbol fonts with a wrong map to Unicode, in which `→` is `!` and a prime is `0`.
//!
//! The glyphs' names are right, and hayro goes by them when a font has no map. So the map is hidden from it.

use hayro_interpret::hayro_syntax::object::{Dict, Name};
use hayro_interpret::hayro_syntax::reader::{Reader, ReaderContext, ReaderExt};

use super::streams::object_starts;

const MAP: &[u8] = b"/ToUnicode";
const FAMILIES: [&str; 5] = ["+CM", "+MSAM", "+MSBM", "+LMMath", "+rtxmi"];

/// A copy of the file, with the same offsets, in which TeX's fonts have no map.
pub(super) fn without_maps(bytes: &[u8]) -> Vec<u8> {
    let (mut copy, context) = (bytes.to_vec(), ReaderContext::dummy());
    for start in object_starts(bytes) {
        let mut reader = Reader::new(&bytes[start..]);
        reader.skip_white_spaces_and_comments();
        let Some(font) = reader.read::<Dict<'_>>(&context) else { continue };
        let is_of_tex = |name: Name<'_>| FAMILIES.iter().any(|family| name.as_str().contains(family));
        if font.get::<Name<'_>>("Subtype").as_deref() == Some(b"Type1")
            && font.get("BaseFont").is_some_and(is_of_tex)
            && let Some(at) =
                bytes[start..start + reader.offset()].windows(MAP.len()).position(|key| key == MAP)
        {
            copy[start + at + 1] = b'N';
        }
    }
    copy
}
