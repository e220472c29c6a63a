//! Bytes to text, however the file was saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
    WINDOWS_1253,
};

use super::source::Source;
use crate::document::characters::{is_invisible, ordinary};
use crate::document::{Fault, Place};

/// Files that hold no text: the offset of their signature, the signature, and what to call them.
const SIGNATURES: [(usize, &[u8], &str); 11] = [
    (0, b"%PDF-", "a PDF"),
    (0, b"\xff\xd8\xff", "a photo"),
    (0, b"\x89PNG", "a picture"),
    (0, b"GIF8", "a picture"),
    (8, b"WEBP", "a picture"),
    (4, b"ftyp", "a photo or video"),
    (0, b"\xd0\xcf\x11\xe0", "an old or protected Office file"),
    (0, b"{\\rtf", "a rich-text file"),
    (0, b"PK\x03\x04", "a zip"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
];

/// How many bytes are looked at to choose an encoding.
const SAMPLE: usize = 64 << 10;

/// The file's text, with `\n` for every line ending, plain spaces and no invisible characters.
pub(crate) fn decode(source: &Source) -> Result<String, Fault> {
    text_of(source).map(|text| tidy(&text))
}

/// The file's text with every character as it is, for a file that is to be written back.
pub(crate) fn decode_exactly(source: &Source) -> Result<String, Fault> {
    text_of(source).map(Cow::into_owned)
}

fn text_of(source: &Source) -> Result<Cow<'_, str>, Fault> {
    let bytes = source.bytes.as_slice();
    let is_signed = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((_, _, kind)) = SIGNATURES.iter().find(|(at, mark, _)| is_signed(*at, mark)) {
        return Err(not_text(kind).in_file(&source.name));
    }
    let mut text = characters(bytes);
    let end = text.trim_end_matches(['\0', '\u{1a}']).len();
    if end < text.len() {
        text.to_mut().truncate(end);
    }
    if text.contains('\0') {
        if text.contains("\0\0\0") || text.matches('\0').count() * 50 > text.len() {
            return Err(not_text("a binary file").in_file(&source.name));
        }
        text.to_mut().retain(|c| c != '\0');
    }
    Ok(text)
}

/// The refusal of a file of this `kind`, such as "a photo".
pub(crate) fn not_text(kind: &str) -> Fault {
    let fix = "type the work as text, for example into the file that `grade template` prints";
    Fault::new(Place::default(), format!("this is {kind}, which cannot be read"), fix)
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    if let Some(encoding) =
        Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| bare_utf16(bytes))
    {
        return encoding.decode(bytes).0;
    }
    match std::str::from_utf8(bytes) {
        Ok(text) => undo_double_encoding(text).map_or(Cow::Borrowed(text), Cow::Owned),
        Err(_) => mostly_utf8(bytes)
            .map_or_else(|| code_page(&bytes[..bytes.len().min(SAMPLE)]).decode(bytes).0, Cow::Owned),
    }
}

/// UTF-8 into which a few bytes of Windows-1252 were pasted.
fn mostly_utf8(bytes: &[u8]) -> Option<String> {
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let mended = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    (sound > 2 * stray).then(|| bytes.utf8_chunks().map(mended).collect())
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let character = |unit: &[u8; 4]| char::from_u32(number(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// UTF-16 without a byte-order mark shows in the zero half of each ASCII character.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.as_chunks::<2>().0.iter().take(64);
    let mostly_zero = |half: usize| units().filter(|unit| unit[half] == 0).count() * 2 > units().count();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(half, _)| mostly_zero(half)).map(|(_, found)| found)
}

/// UTF-8 that was opened as Windows-1252 and saved again, which turns `→` into `â†’`.
fn undo_double_encoding(text: &str) -> Option<String> {
    if text.is_ascii() || !text.contains(['Â', 'â', 'Î', 'ï']) {
        return None;
    }
    let (bytes, _, lossy) = WINDOWS_1252.encode(text);
    String::from_utf8(bytes.into_owned()).ok().filter(|_| !lossy)
}

/// A detector knows languages, but homework may hold nothing beyond ASCII but `→` and `·`.
/// So an encoding under which most of those characters are notation beats the detector's guess.
fn code_page(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // The East Asian code pages are easily taken for one another, but each has its own two bytes for `ε`.
    let signs = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        text.map_or(0, |text| lone_signs(&text))
    };
    let guess = [GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR, guess].into_iter().max_by_key(signs).unwrap_or(guess);
    let mut best = (guess, 0.0);
    for encoding in [guess, UTF_8, WINDOWS_1252, GBK, BIG5, SHIFT_JIS, EUC_KR, WINDOWS_1253, MACINTOSH] {
        let share = notation_share(&encoding.decode(sample).0);
        if share > best.1 && (share > 0.3 || encoding == guess) {
            best = (encoding, share);
        }
    }
    best.0
}

/// How many times `ε`, `λ` or `→` stands with nothing but ASCII next to it.
fn lone_signs(text: &str) -> usize {
    text.split(|c: char| c.is_ascii()).filter(|run| ["ε", "λ", "→"].contains(run)).count()
}

/// The share of the characters beyond ASCII that are notation: dots and primes in a line with an
/// arrow, and ε, dashes and ruling outside words.
fn notation_share(text: &str) -> f64 {
    let (mut notation, mut all) = (0_u32, 0_u32);
    for line in text.lines() {
        let has_arrow = ["->", "→", "::="].iter().any(|arrow| line.contains(arrow));
        let mut previous = ' ';
        for c in line.chars() {
            all += u32::from(!c.is_ascii());
            let is_notation = match c {
                '→' | '·' | '•' | '・' | '‧' | '’' | '´' | '′' => has_arrow,
                'ε' | 'λ' | '—' | '–' | '\u{a0}' | '─'..='╋' => !previous.is_alphabetic(),
                _ => false,
            };
            notation += u32::from(is_notation);
            previous = c;
        }
    }
    f64::from(notation) / f64::from(all.max(1))
}

fn tidy(text: &str) -> String {
    if text.is_ascii() && !text.contains('\r') {
        return text.to_owned();
    }
    let mut tidy = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\r' if matches!(chars.peek(), Some('\n' | '\r')) && chars.clone().take(2).any(|c| c == '\n') => {
            }
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => tidy.push('\n'),
            c if c.is_ascii() => tidy.push(c),
            c if is_invisible(c) => {}
            // An ideographic space is two columns wide, which matters in aligned text.
            '\u{3000}' => tidy.push_str("  "),
            c if c.is_whitespace() => tidy.push(' '),
            // An exercise may use mathematical letters as symbols.
            '\u{1d400}'..='\u{1d7ff}' | 'ℎ' => tidy.push(c),
            c => tidy.push(ordinary(c)),
        }
    }
    tidy
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String, Fault> {
        decode(&Source { name: "a.txt".into(), bytes: bytes.to_vec() })
    }

    #[rstest]
    #[case(GBK, "S → ·BB\nB → a·B\n")]
    #[case(GBK, "栈 符号 输入 动作\n0 a b 移入\n根据B → a归约\n")]
    #[case(EUC_KR, "title: 컴파일러 과제 3\nA -> a A | ε\n")]
    #[case(BIG5, "title: 編譯器作業三\nA -> a A | ε\n")]
    #[case(SHIFT_JIS, "title: 構文解析の課題\nA -> a A | ε\n")]
    #[case(SHIFT_JIS, "S → ・BB\n")]
    #[case(WINDOWS_1252, "S' -> ·S\nS -> B·B\n")]
    #[case(WINDOWS_1252, "Pilha Entrada Ação\nestá Décalage\n")]
    #[case(WINDOWS_1253, "A -> ε\n")]
    #[case(GBK, "┌──┬──┐\n│ 0│s3│\n")]
    #[case(MACINTOSH, "S -> •BB\n")]
    fn code_pages_are_told_by_their_notation(#[case] encoding: &'static Encoding, #[case] text: &str) {
        assert_eq!(decoded(&encoding.encode(text).0).unwrap(), text);
    }

    #[test]
    fn marks_line_endings_and_odd_spaces_go() {
        let utf16: Vec<u8> = "a →\u{a0}b\r\nc\rd".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decoded(&utf16).unwrap(), "a → b\nc\nd");
        assert_eq!(decoded(&[b"\xff\xfe", utf16.as_slice()].concat()).unwrap(), "a → b\nc\nd");
        assert_eq!(decoded("\u{feff}a\u{200b}".as_bytes()).unwrap(), "a");
        assert_eq!(decoded(&["→·→ d".as_bytes(), b"\xe9f"].concat()).unwrap(), "→·→ déf");
        assert_eq!(decoded("S â†’ Â·a".as_bytes()).unwrap(), "S → ·a");
    }

    #[test]
    fn a_pdf_is_named() {
        assert_eq!(decoded(b"%PDF-1.7\n").unwrap_err().cause, "this is a PDF, which cannot be read");
    }
}
