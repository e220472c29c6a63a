//! The same homework gets the same report from its source and from its PDF.

use rstest::rstest;
use serde_json::Value;

use crate::support::grade;

/// The report on a file, without the student's name, which is the file's, and without places.
fn report(sheet: &str, file: &str) -> Value {
    fn drop_places(value: &mut Value) {
        match value {
            Value::Object(map) => {
                map.retain(|key, _| !["student", "file", "line", "page", "place"].contains(&key.as_str()));
                map.values_mut().for_each(drop_places);
            }
            Value::Array(list) => list.iter_mut().for_each(drop_places),
            _ => {}
        }
    }
    let [sheet, file] = [sheet, file].map(|name| format!("tests/pdf/homework/{name}"));
    let mut report = grade([&sheet, &file, "--format", "json"]).json();
    drop_places(&mut report);
    report
}

#[rstest]
#[case("sheet.yaml", "tex", "pdflatex")]
#[case("sheet.yaml", "html", "chromium")]
#[case("sheet.yaml", "html", "libreoffice")]
#[case("automaton.yaml", "dot", "graphviz")]
fn a_pdf_is_marked_as_its_source_is(#[case] sheet: &str, #[case] source: &str, #[case] program: &str) {
    let [right, slips] = ["right", "slips"].map(|name| {
        let printed = report(sheet, &format!("{name}-{program}.pdf"));
        assert_eq!(printed, report(sheet, &format!("{name}.{source}")), "{name}");
        assert_eq!(printed["needs_review"], false, "{printed}");
        printed
    });
    assert_eq!(right["score"], right["max_score"], "{right}");

    // The slips are an item and an edge of the automaton, a cell of each table, and the ε of a FIRST set.
    let count = |question: &Value| question["mistakes"].as_array().map_or(0, Vec::len);
    let counts: Vec<usize> = slips["questions"].as_array().unwrap().iter().map(count).collect();
    assert_eq!(counts, [2, 1, 0, 1, 0, 1][..counts.len()], "{slips}");
}
