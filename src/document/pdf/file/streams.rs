//! How large a stream is once inflated, found without holding it in memory.

use std::io::Read;

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{Dict, Object, Stream};
use hayro_interpret::hayro_syntax::reader::{Reader, ReaderContext, ReaderExt};

use crate::document::{Fault, Limits, Place};

/// A stream that only hayro can decode is decoded if at worst it takes this many times the limit.
const LEEWAY: usize = 8;

pub(super) fn damaged(why: &str) -> Fault {
    Fault::new(Place::default(), format!("the PDF is damaged: {why}"), "export it again and hand that in")
}

/// The decoded size of `stream`, or some number above `most` if it is or may be larger than that.
pub(in crate::document::pdf) fn inflated_size(stream: &Stream<'_>, most: usize) -> usize {
    let (filters, raw) = (stream.filters(), stream.raw_data());
    let row = longest_row(stream.dict());
    if filters[..] == [Filter::FlateDecode] {
        let mut inflated = ZlibDecoder::new(&raw[..]).take((most as u64).saturating_add(1));
        if let Ok(size) = std::io::copy(&mut inflated, &mut std::io::sink()) {
            return row.max(size as usize);
        }
    }
    if row > most || largest_size(raw.len(), &filters) / LEEWAY > most {
        return usize::MAX;
    }
    stream.decoded_data().map_or(0, |data| data.len())
}

/// The most that `filters` can make of so many bytes.
fn largest_size(bytes: usize, filters: &[Filter]) -> usize {
    let growth = |filter: &Filter| match filter {
        Filter::FlateDecode => 1032,
        Filter::LzwDecode => 2731,
        Filter::RunLengthDecode => 64,
        Filter::Ascii85Decode => 4,
        _ => 1,
    };
    filters.iter().map(growth).fold(bytes, usize::saturating_mul)
}

/// A predictor allocates a row of the length that the file states, however little data there is.
fn longest_row(dict: &Dict<'_>) -> usize {
    let parameters = ["DP", "DecodeParms"].into_iter().flat_map(|key| match dict.get::<Object<'_>>(key) {
        Some(Object::Array(each)) => each.iter::<Object<'_>>().filter_map(Object::into_dict).collect(),
        other => Vec::from_iter(other.and_then(Object::into_dict)),
    });
    parameters.filter_map(|parameters| parameters.get::<usize>("Columns")).max().unwrap_or(0)
}

/// Measures the streams that hayro inflates while it opens a file: those that list objects or hold them.
pub(super) fn check_index(bytes: &[u8], limits: &Limits) -> Result<(), Fault> {
    let (mut inflated, mut objects, mut scanned) = (0_usize, 0_usize, 0_usize);
    let context = ReaderContext::dummy();
    for start in object_starts(bytes) {
        let mut reader = Reader::new(&bytes[start..]);
        reader.skip_white_spaces_and_comments();
        let mut ahead = reader.clone();
        let dict = ahead.read::<Dict<'_>>(&context);
        ahead.skip_white_spaces_and_comments();
        let is_stream = dict.is_some() && ahead.forward_tag(b"stream").is_some();
        let stream = if is_stream { reader.read::<Stream<'_>>(&context) } else { None };
        // Objects that lack their ends overlap, and each would be read to the end of the file.
        scanned += ahead.offset().max(reader.offset());
        if scanned > 4 * bytes.len() || is_stream && stream.is_none() {
            return Err(damaged("an object in it has no end"));
        }
        objects += 1 + dictionaries(&bytes[start..start + ahead.offset()]);
        limits.check_nodes(objects, Place::default())?;
        let is_index =
            |stream: &Stream<'_>| ["W", "First", "N"].iter().any(|key| stream.dict().contains_key(key));
        let Some(stream) = stream.filter(is_index) else { continue };
        let dict = stream.dict();
        if ["F", "Filter", "DP", "DecodeParms"].iter().any(|key| has_reference(dict, key)) {
            // A colour profile has an `N` too, and is measured with the page that uses it.
            if dict.contains_key("W") || dict.contains_key("First") {
                return Err(damaged("its list of objects is packed in a way that cannot be measured"));
            }
            continue;
        }
        let size = match inflated_size(&stream, limits.unpacked_bytes) {
            // It may be encrypted, and hayro may have the key.
            0 => largest_size(stream.raw_data().len(), &stream.filters()) / LEEWAY,
            size => size,
        };
        inflated = inflated.saturating_add(size);
        limits.check_unpacked_bytes(inflated)?;
        if let Some(widths) = dict.get::<[u8; 3]>("W") {
            let entry: usize = widths.into_iter().map(usize::from).sum();
            limits.check_nodes(size / entry.max(1), Place::default())?;
        }
        if dict.contains_key("First") {
            objects += dictionaries(&stream.decoded_data().unwrap_or_default());
            limits.check_nodes(objects, Place::default())?;
        }
    }
    Ok(())
}

/// hayro makes a page of each dictionary in the list of pages, before they can be counted.
fn dictionaries(text: &[u8]) -> usize {
    text.windows(2).filter(|pair| pair == b"<<").count()
}

/// The offsets just after each `12 0 obj`.
pub(super) fn object_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let is_start = |window: &[u8]| window[3] == b'j' && &window[1..] == b"obj" && window[0] != b'd';
    bytes.windows(4).enumerate().filter(move |(_, window)| is_start(window)).map(|(at, _)| at + 4)
}

/// Whether the value of `key` refers to another object, which cannot be followed before the file is open.
fn has_reference(dict: &Dict<'_>, key: &str) -> bool {
    let refers = |text: &[u8]| text.windows(2).any(|pair| pair[1] == b'R' && pair[0] != b'/');
    match dict.get::<Object<'_>>(key) {
        Some(Object::Array(array)) => refers(array.data()),
        Some(Object::Dict(inner)) => refers(inner.data()),
        _ => dict.get_ref(key).is_some(),
    }
}
