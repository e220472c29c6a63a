//! Files that cannot be read are refused by name, before they can take much time or memory.

use rstest::rstest;

use super::built::{FONT, deflated, file, graded, page, stream};

const TEXT: &[u8] = b"BT /F 12 Tf 72 600 Td (FIRST(S) = {a, b}) Tj ET";
const SMALL: &str = "unpacked_bytes = 200000";

#[track_caller]
fn assert_refused(pdf: &[u8], limits: &str, words: &str) {
    let run = graded(pdf, limits);
    assert_eq!(run.status, 2, "{}{}", run.out, run.err);
    assert!(run.err.contains("answers.pdf") && run.err.contains(words), "{}", run.err);
}

fn plain() -> Vec<Vec<u8>> {
    page(FONT, stream("", TEXT), Vec::new())
}

fn bomb(entries: &str) -> Vec<u8> {
    stream(&format!("/Filter /FlateDecode {entries}"), &deflated(&[b' '; 1 << 20]))
}

#[test]
fn an_encrypted_file_says_so() {
    let key = "00".repeat(32);
    let trailer =
        format!("/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    assert_refused(&file(&plain(), &trailer), "", "the PDF is encrypted");
}

#[test]
fn a_file_that_is_cut_short_or_has_no_pages_is_damaged() {
    let whole = file(&plain(), "");
    assert_refused(&whole[..whole.len() / 2], "", "the PDF is damaged: its end is missing");
    assert_refused(b"%PDF-1.4\n\x80\x81\n%%EOF\n", "", "the PDF is damaged");
    assert_refused(&file(&page("", stream("", b""), Vec::new()), ""), "", "the PDF shows nothing");
}

#[rstest]
#[case("pdf_glyphs = 10", "`pdf_glyphs` of 10")]
#[case("pdf_paths = 2", "`pdf_paths` of 2")]
#[case("pdf_pages = 1", "`pdf_pages` of 1")]
fn each_limit_is_named(#[case] limit: &str, #[case] words: &str) {
    let mut objects = page(FONT, stream("", &[TEXT, b" 0 0 m 9 9 l 9 0 l S"].concat()), Vec::new());
    objects[1] = b"<< /Type /Pages /Kids [3 0 R 5 0 R] /Count 2 >>".to_vec();
    objects.push(objects[2].clone());
    assert_refused(&file(&objects, ""), limit, words);
    assert_eq!(graded(&file(&objects, ""), "").status, 1);
}

#[test]
fn a_stream_that_inflates_too_far_is_refused_wherever_it_is() {
    let font = "/Font << /F << /Subtype /Type1 /BaseFont /Helvetica /ToUnicode 5 0 R >> >>";
    let twice = stream("/Filter [/FlateDecode /FlateDecode]", &deflated(&deflated(&[b' '; 1 << 20])));
    let rows =
        stream("/Filter /FlateDecode /DecodeParms << /Predictor 2 /Columns 99999999999 >>", &deflated(TEXT));
    for objects in [
        page(FONT, bomb(""), Vec::new()),
        page(FONT, bomb("/Subtype /Image"), Vec::new()),
        page(FONT, twice, Vec::new()),
        page(FONT, rows, Vec::new()),
        page(font, stream("", TEXT), vec![bomb("")]),
        page(FONT, stream("", TEXT), vec![bomb("/Type /ObjStm /N 1 /First 4")]),
        page(FONT, stream("", TEXT), vec![bomb("/Type /XRef /W [1 2 1] /Size 9")]),
    ] {
        assert_refused(&file(&objects, ""), SMALL, "`unpacked_bytes`");
    }
}

#[test]
fn forms_that_show_each_other_without_end_are_refused() {
    let form = |next: usize| {
        stream(
            &format!("/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /X {next} 0 R >> >>"),
            b"/X Do /X Do",
        )
    };
    let with = |forms| file(&page("/XObject << /X 5 0 R >>", stream("", b"/X Do"), forms), "");
    assert_refused(&with((6..46).map(form).collect()), SMALL, "`unpacked_bytes`");
    assert_refused(&with((6..99).map(form).collect()), "", "`nesting`");
}

#[test]
fn resources_that_take_endless_work_to_load_are_refused() {
    let widths = "/Font << /F << /Subtype /Type0 /Encoding /Identity-H /DescendantFonts [<< /W [0 4000000000 500] >>] >> >>";
    assert_refused(&file(&page(widths, stream("", TEXT), Vec::new()), ""), "", "`unpacked_bytes`");

    let function =
        |next| format!("<< /FunctionType 3 /Domain [0 1] /Functions [{next} 0 R {next} 0 R] >>").into_bytes();
    let with =
        |functions| file(&page("/ExtGState << /G << /TR 5 0 R >> >>", stream("", b"/G gs"), functions), "");
    assert_refused(&with((6..34).map(function).collect()), "", "`unpacked_bytes`");
    assert_refused(&with((6..5000).map(function).collect()), "", "`nesting`");

    assert_refused(&file(&page("", stream("", &b"q ".repeat(20_000)), Vec::new()), ""), "", "damaged");
}

#[test]
fn a_page_too_intricate_to_lay_out_keeps_its_text_and_goes_to_review() {
    let strokes: String =
        (0..9000).map(|n| format!(" {} {} m {} 9 l S", n % 500, n % 97 + 20, n % 499)).collect();
    let report =
        graded(&file(&page(FONT, stream("", &[TEXT, strokes.as_bytes()].concat()), Vec::new()), ""), "")
            .json();
    assert_eq!(
        (&report["questions"][0]["status"], &report["needs_review"]),
        (&"correct".into(), &true.into())
    );
}
