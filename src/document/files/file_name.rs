//! File names for students' ids.

/// Well within every file system's 255 bytes, with room for an extension.
const LONGEST: usize = 120;

/// A file stem that stands for `id` on any system and cannot leave its folder. What is unsafe is
/// written as in a URL, so different ids get different stems, though perhaps only by letter case.
pub(crate) fn safe_stem(id: &str) -> String {
    const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let before_dot = id.split('.').next().unwrap_or_default();
    let without_digit = before_dot.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(before_dot);
    let is_device = DEVICES.iter().any(|device| without_digit.eq_ignore_ascii_case(device));
    let mut stem = String::new();
    for (at, character) in id.char_indices() {
        let is_inside = at > 0 && at + 1 < id.len();
        let is_safe = character.is_alphanumeric()
            || "_@+".contains(character)
            || (is_inside && "-. ".contains(character));
        if stem.len() >= LONGEST {
            return format!("{stem}%{:016x}", fingerprint(id));
        } else if is_safe && !(at == 0 && is_device) {
            stem.push(character);
        } else {
            stem.extend(character.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    if stem.is_empty() { "%".to_owned() } else { stem }
}

/// FNV-1a: the same number for the same bytes on every platform and in every release.
pub(crate) fn fingerprint(bytes: impl AsRef<[u8]>) -> u64 {
    bytes
        .as_ref()
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("s1234567", "s1234567")]
    #[case("a.b@example.org", "a.b@example.org")]
    #[case("学生 A", "学生 A")]
    #[case("../key", "%2E.%2Fkey")]
    #[case("C:\\x.", "C%3A%5Cx%2E")]
    #[case("a%2Fb", "a%252Fb")]
    #[case("COM1", "%43OM1")]
    #[case("", "%")]
    fn ids_become_safe_stems(#[case] id: &str, #[case] stem: &str) {
        assert_eq!(safe_stem(id), stem);
    }

    #[test]
    fn long_ids_stay_apart() {
        let [one, other] = ["1", "2"].map(|end| safe_stem(&("x".repeat(500) + end)));
        assert!(one != other && one.len() < 150);
        assert_eq!(fingerprint("foobar"), 0x8594_4171_f739_67e8);
    }
}
