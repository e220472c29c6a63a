//! What cannot be read goes to review, and the typed answers beside it are marked.

use rstest::rstest;

use super::built::{FONT, file, graded, page, stream};

const TYPED: &str =
    "BT /F 12 Tf 72 600 Td (first) Tj 0 -20 Td (FIRST(S) = {a, b}) Tj 0 -40 Td (table) Tj ET ";

fn report(rest: &str) -> serde_json::Value {
    let unnamed = "/U << /Subtype /Type3 /FontMatrix [.001 0 0 .001 0 0] /FontBBox [0 0 500 700] /FirstChar 1 /LastChar 1 \
        /Widths [500] /Encoding << /Differences [1 /g1] >> /CharProcs << /g1 6 0 R >> >>";
    let resources = FONT.replace("/F ", &format!("{unnamed} /F ")) + "/XObject << /Scan 5 0 R >>";
    // The image is larger than any stream may be. It is never decoded.
    let scan = "/Subtype /Image /Width 2000 /Height 2000 /ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /DCTDecode";
    let more = vec![
        stream(scan, &vec![0x80; if rest.contains("Scan") { 20 << 20 } else { 1 }]),
        stream("", b"500 0 d0 0 0 400 600 re f"),
    ];
    let pdf = file(&page(&resources, stream("", format!("{TYPED}{rest}").as_bytes()), more), "");
    graded(&pdf, "unpacked_bytes = 200000").json()
}

#[rstest]
#[case::scan("300 0 0 300 72 200 cm /Scan Do")]
#[case::scan_with_guessed_text(
    "BT 3 Tr /F 12 Tf 80 400 Td (FIRST(S) = {a}) Tj ET 300 0 0 300 72 200 cm /Scan Do"
)]
#[case::pen("72 400 m 90 480 120 330 160 450 c 180 500 200 380 260 420 c S")]
#[case::glyphs_without_names("BT /U 12 Tf 72 500 Td <01010101> Tj ET")]
fn the_question_that_a_picture_may_answer_goes_to_review(#[case] rest: &str) {
    let report = report(rest);
    let [first, table] = [&report["questions"][0], &report["questions"][1]];
    assert_eq!(first["status"], "correct", "{report}");
    assert!(first["problems"].as_array().is_none_or(Vec::is_empty), "{report}");
    assert_eq!(table["problems"][0]["page"], 1, "{report}");
    assert_eq!(report["needs_review"], true);
}

#[test]
fn without_a_picture_the_answer_is_missing() {
    let report = report("");
    assert_eq!(
        (&report["questions"][1]["status"], &report["needs_review"]),
        (&"missing".into(), &false.into())
    );
}
