//! File names as text. A zip from Windows may use any code page, and does not say which.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;

/// The letters of CP437, which the zip format prescribes, from byte 0x80 on. Zero is no letter.
const CP437_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ\0\0\0\0\0áíóúñÑ";

/// How the names that are not UTF-8 are read. `None` is CP437.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NameEncoding(Option<&'static Encoding>);

impl NameEncoding {
    /// `chosen`, or else the best guess. One name is too short to tell by, so all vote together.
    pub fn of<'a>(names: impl Iterator<Item = &'a [u8]>, chosen: Option<&'static Encoding>) -> Self {
        let doubtful: Vec<&[u8]> = names.filter(|name| str::from_utf8(name).is_err()).collect();
        if chosen.is_some() || doubtful.iter().all(|name| reads_as_cp437(name)) {
            return Self(chosen);
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&doubtful.join(&b'\n'), true);
        Self(Some(detector.guess(None, Utf8Detection::Deny)))
    }

    /// Composed, since macOS writes `é` as two characters and a gradebook has it as one.
    pub fn decode(self, name: &[u8]) -> String {
        match (str::from_utf8(name), self.0) {
            (Ok(name), _) if name.is_ascii() => name.to_owned(),
            (Ok(name), _) => name.nfc().collect(),
            (Err(_), Some(encoding)) => encoding.decode_without_bom_handling(name).0.into_owned(),
            (Err(_), None) => name.iter().filter_map(|&byte| cp437(byte)).collect(),
        }
    }
}

fn cp437(byte: u8) -> Option<char> {
    match byte {
        ..0x80 => Some(char::from(byte)),
        0xe1 => Some('ß'),
        _ => CP437_LETTERS.chars().nth(usize::from(byte - 0x80)).filter(|&letter| letter != '\0'),
    }
}

/// In a western name accented letters are few. Other code pages give runs of them, or no letters.
fn reads_as_cp437(name: &[u8]) -> bool {
    let is_western =
        |word: &[u8]| word.iter().filter(|byte| !byte.is_ascii()).count() * 2 < word.len().max(3);
    name.iter().all(|&byte| cp437(byte).is_some())
        && name.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).all(is_western)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    use rstest::rstest;

    use super::*;

    fn decoded(name: &[u8], chosen: Option<&'static Encoding>) -> String {
        NameEncoding::of([name].into_iter(), chosen).decode(name)
    }

    #[rstest]
    #[case(GBK, "学生甲的作业.txt")]
    #[case(SHIFT_JIS, "学生の構文解析表.txt")]
    #[case(WINDOWS_1251, "Студент первый.txt")]
    #[case(WINDOWS_1252, "Étudiant numéro un.txt")]
    fn code_pages_are_guessed(#[case] encoding: &'static Encoding, #[case] name: &str) {
        assert_eq!(decoded(&encoding.encode(name).0, None), name);
    }

    #[test]
    fn cp437_decomposed_and_chosen_names_are_read() {
        assert_eq!(decoded(b"Sch\x81ler Gr\x94\xe1te \xa4u", None), "Schüler Größte ñu");
        assert_eq!(decoded("E\u{301}tudiant".as_bytes(), None), "Étudiant");
        assert_eq!(decoded(b"ab\x8e\x52cd", Some(SHIFT_JIS)), "ab山cd");
    }
}
