use rstest::rstest;

use super::{blocks, outline, source};
use crate::document::xlsx::{self, Sheet, zipped};
use crate::document::{Block, Limits, Source, picture};

fn package(parts: &[(&str, &str)]) -> Source {
    source("a.zip", zipped(parts.iter().map(|(name, xml)| (*name, xml.as_bytes()))).unwrap())
}

fn links(targets: &[(&str, &str)]) -> String {
    let link =
        |(id, target): &(&str, &str)| format!(r#"<Relationship Id="{id}" Type="x/{id}" Target="{target}"/>"#);
    format!("<Relationships>{}</Relationships>", targets.iter().map(link).collect::<String>())
}

const WORD_STYLES: &str = r#"<styles>
 <style styleId="Titre1"><name val="heading 1"/></style>
 <style styleId="Mine"><basedOn val="Titre1"/><pPr><numPr><numId val="1"/></numPr></pPr></style>
 <style styleId="Gone"><basedOn val="Gone"/><rPr><strike/></rPr></style></styles>"#;

const WORD_LISTS: &str = r#"<numbering><abstractNum abstractNumId="7">
 <lvl ilvl="0"><start val="1"/><numFmt val="decimal"/><lvlText val="%1."/></lvl>
 <lvl ilvl="1"><start val="1"/><numFmt val="lowerLetter"/><lvlText val="%1(%2)"/></lvl></abstractNum>
 <num numId="1"><abstractNumId val="7"/></num>
 <num numId="2"><abstractNumId val="7"/><lvlOverride ilvl="0"><startOverride val="0"/></lvlOverride></num></numbering>"#;

fn word(body: &str) -> Source {
    package(&[
        ("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/styles.xml", WORD_STYLES),
        ("word/numbering.xml", WORD_LISTS),
        ("word/_rels/document.xml.rels", &links(&[("image", "media/my%20photo.png")])),
        ("word/media/my photo.png", "the photo"),
    ])
}

#[rstest]
#[case::inherited_heading(r#"<p><pPr><pStyle val="Mine"/></pPr><r><t>table</t></r></p>"#, "# 1. table")]
#[case::struck_by_style(
    r#"<p><r><rPr><rStyle val="Gone"/></rPr><t>a</t></r><r><rPr><rStyle val="Gone"/><strike val="0"/></rPr><t>b</t></r></p>"#,
    "b"
)]
#[case::hidden("<p><r><rPr><vanish/></rPr><t>a</t></r><r><instrText>PAGE</instrText><t>b</t></r></p>", "b")]
#[case::tracked(
    "<p><pPr><rPr><del/></rPr></pPr><r><t>s</t></r><del><r><delText>1</delText></r></del></p><p><ins><r><t>2</t></r></ins></p>",
    "s2"
)]
#[case::scripts(
    r#"<p><r><t>I</t></r><r><rPr><vertAlign val="subscript"/></rPr><t>3</t></r><r><t> b</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>i</t></r></p>"#,
    "I3 b^i"
)]
#[case::greek(r#"<p><r><t>A -&gt; </t></r><r><rPr><rFonts ascii="Symbol"/></rPr><t>e</t></r></p>"#, "A -> ε")]
#[case::equation(
    r#"<p><oMath><sSub><e><r><t>I</t></r></e><sub><r><t>0</t></r></sub></sSub><r><t>=</t></r>
     <d><dPr><begChr val="{"/><endChr val="}"/></dPr><e><sSup><e><r><t>𝑆</t></r></e><sup><r><t>'</t></r></sup></sSup><r><t>→∙S</t></r></e></d>
     <groupChr><groupChrPr><chr val="→"/></groupChrPr><e><r><t>a</t></r></e></groupChr></oMath></p>"#,
    "I0={S'→∙S}--a-->"
)]
#[case::table(
    r#"<tbl><tr><tc><tcPr><gridSpan val="2"/></tcPr><p><r><t>A</t></r></p></tc></tr>
     <tr><trPr><del/></trPr><tc><p><r><t>old</t></r></p></tc></tr>
     <sdt><sdtContent><tr><trPr><gridBefore val="1"/></trPr><tc><p><r><t>b</t></r></p></tc></tr></sdtContent></sdt></tbl>"#,
    "|A|^|\n||b|"
)]
#[case::text_box_once(
    "<p><r><AlternateContent><Choice><drawing><txbxContent><p><r><t>I0</t></r></p></txbxContent></drawing></Choice>
     <Fallback><pict><txbxContent><p><r><t>I0</t></r></p></txbxContent></pict></Fallback></AlternateContent></r></p>",
    "I0"
)]
#[case::boxes_and_arrows(
    "<p><r><drawing><wsp><txbxContent><p><r><t>I0</t></r></p></txbxContent></wsp><wsp><cNvCnPr/></wsp></drawing></r></p>",
    "(picture)\nI0"
)]
fn word_documents(#[case] body: &str, #[case] shown: &str) {
    assert_eq!(outline(&word(body)), shown);
}

#[test]
fn word_counts_the_items_of_its_lists() {
    let item = |(list, level)| {
        format!(
            r#"<p><pPr><numPr><ilvl val="{level}"/><numId val="{list}"/></numPr></pPr><r><t>x</t></r></p>"#
        )
    };
    let body = [(1, 0), (1, 1), (1, 1), (1, 0), (1, 1), (2, 0), (2, 0)].map(item).concat();
    assert_eq!(outline(&word(&body)), "1. x\n1(a) x\n1(b) x\n2. x\n2(a) x\n0. x\n1. x");
}

#[test]
fn a_picture_in_word_is_found_again_by_its_place() {
    let source = word(r#"<p><r><drawing/><drawing><a:blip r:embed="image"/></drawing></r></p>"#);
    let bytes = |block: &Block| picture(&source, block.place(), &Limits::default()).map(|found| found.bytes);
    assert_eq!(
        blocks(&source).unwrap().iter().map(bytes).collect::<Vec<_>>(),
        [None, Some(b"the photo".to_vec())]
    );
}

#[test]
fn a_part_that_breaks_off_is_refused() {
    let fault = blocks(&package(&[("word/document.xml", "<document><body><p><r><t>a")])).unwrap_err();
    assert!(fault.cause().contains("damaged"), "{fault}");
}

#[rstest]
#[case::rich_text(r#"<sheetData><row><c t="s"><v>0</v></c></row></sheetData>"#, "|s3; r1|")]
#[case::formats(
    r#"<sheetData><row><c s="1"><v>3</v></c><c s="2"><v>4</v></c><c s="3"><v>46024</v></c></row></sheetData>"#,
    "|s3||(a date)|"
)]
#[case::hidden(
    r#"<cols><col min="2" max="2" hidden="1"/></cols><sheetData><row hidden="1"><c><v>9</v></c></row>
     <row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c></row></sheetData>"#,
    "|1|3|"
)]
#[case::hidden_rows_are_no_gap(
    r#"<sheetData><row><c><v>1</v></c></row><row hidden="1"/><row hidden="1"/><row><c><v>2</v></c></row></sheetData>"#,
    "|1|\n|2|"
)]
#[case::merged(
    r#"<sheetData><row r="2"><c r="B2"><v>1</v></c><c><v>9</v></c><c><v>2</v></c></row></sheetData>
     <mergeCells><mergeCell ref="B2:C2"/></mergeCells>"#,
    "||1|^|2|"
)]
#[case::failed_formula(
    r##"<sheetData><row><c t="e"><f>+id</f><v>#NAME?</v></c></row></sheetData>"##,
    "|+id|"
)]
fn excel_sheets(#[case] sheet: &str, #[case] shown: &str) {
    let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="&quot;s&quot;0"/></numFmts>
     <fonts><font/><font><strike/></font></fonts>
     <cellXfs><xf/><xf numFmtId="164"/><xf fontId="1"/><xf numFmtId="16"/></cellXfs></styleSheet>"#;
    let strings = "<sst><si><r><t>s3_x000D_\n</t></r><r><rPr><strike/></rPr><t>r2</t></r><r><t>r1</t></r><rPh><t>x</t></rPh></si></sst>";
    let sheets = r#"<workbook><sheets><sheet name="t" r:id="a"/><sheet name="old" state="hidden" r:id="a"/></sheets></workbook>"#;
    let workbook = package(&[
        ("xl/workbook.xml", sheets),
        ("xl/_rels/workbook.xml.rels", &links(&[("a", "/xl/a.xml")])),
        ("xl/a.xml", &format!("<worksheet>{sheet}</worksheet>")),
        ("xl/styles.xml", styles),
        ("xl/sharedStrings.xml", strings),
    ]);
    assert_eq!(outline(&workbook), format!("# t\n{shown}"));
}

#[rstest]
#[case::list_beside_a_table(
    "s,a,,No.,Rule;0,s1,,1,S -> a;1,r1;2,acc",
    "|s|a|\n|0|s1|\n|1|r1|\n|2|acc|\n|No.|Rule|\n|1|S -> a|"
)]
#[case::spacer_column("s,a,,GOTO;0,s1,,2;1,r1;2,acc", "|s|a||GOTO|\n|0|s1||2|\n|1|r1|\n|2|acc|")]
#[case::spacer_row("s,a;;0,s1", "|s|a|\n|0|s1|")]
#[case::remark_below("s,a;0,s1;;;Q5,none", "|s|a|\n|0|s1|\nQ5  none")]
fn things_that_stand_apart_on_a_sheet_are_read_apart(#[case] cells: &str, #[case] shown: &str) {
    let rows = cells.split(';').map(|row| row.split(',').map(Into::into).collect()).collect();
    let sheet = Sheet { name: "t".into(), rows, has_header: false, width: 9 };
    assert_eq!(outline(&source("a.xlsx", xlsx::to_xlsx(&[sheet]).unwrap())), format!("# t\n{shown}"));
}

#[test]
fn a_written_workbook_is_well_formed_whatever_its_text() {
    let text = "a\u{1}\u{b}\u{ffff}<&";
    let sheet = Sheet { name: text.into(), rows: vec![vec![text.into()]], has_header: true, width: 9 };
    let bytes = xlsx::to_xlsx(&[sheet]).unwrap();
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(&bytes)).unwrap();
    for index in 0..zip.len() {
        roxmltree::Document::parse(&std::io::read_to_string(zip.by_index(index).unwrap()).unwrap()).unwrap();
    }
    assert_eq!(outline(&source("a.xlsx", bytes)), "# a���<&\n|a���<&|");
}

#[rstest]
#[case::styles(
    r#"<text><p>a<span style-name="struck">b</span><s c="2"/><span style-name="child">c</span><annotation><p>d</p></annotation></p></text>"#,
    "a"
)]
#[case::lists(
    r#"<text><list style-name="L"><list-item><p>x</p><list><list-item><p>y</p></list-item></list></list-item></list>
     <list style-name="L" continue-numbering="true"><list-item><p>z</p></list-item></list>
     <list style-name="L"><list-item><p>w</p></list-item></list></text>"#,
    "(0) x\n0.a y\n(1) z\n(0) w"
)]
#[case::equation(
    r#"<text><p>In <frame><object href="./Object 1"/><image href="x"/></frame>:</p></text>"#,
    "In I0:"
)]
#[case::embedded_sheet(
    r#"<text><p><frame><object href="./Object 2"/><image href="x"/></frame></p></text>"#,
    "|s2|"
)]
#[case::picture(r#"<text><p><frame><image href="x"/></frame></p></text>"#, "(picture)")]
#[case::sheets(
    r#"<spreadsheet><table name="old" style-name="hidden"><table-row><table-cell><p>9</p></table-cell></table-row></table>
     <table name="t"><table-column number-columns-repeated="2"/><table-column visibility="collapse"/>
     <table-row visibility="filter"><table-cell><p>8</p></table-cell></table-row>
     <table-row><table-cell number-columns-spanned="2"><p>A</p></table-cell><covered-table-cell><p>7</p></covered-table-cell>
      <table-cell number-columns-repeated="2"><p>r1</p></table-cell><table-cell number-columns-repeated="16000"/></table-row>
     <table-row number-rows-repeated="1000000"><table-cell number-columns-repeated="16384"/></table-row></table></spreadsheet>"#,
    "# t\n|A|^|r1|"
)]
fn open_documents(#[case] body: &str, #[case] shown: &str) {
    let styles = r#"<document-styles>
     <style name="struck"><text-properties text-line-through-style="solid"/></style>
     <style name="child" parent-style-name="struck"/><style name="hidden"><table-properties display="false"/></style>
     <list-style name="L"><list-level-style-number level="1" num-format="1" start-value="0" num-prefix="(" num-suffix=")"/>
      <list-level-style-number level="2" num-format="a" display-levels="2"/></list-style></document-styles>"#;
    let content = |body: &str| format!("<document-content><body>{body}</body></document-content>");
    let sheet = r#"<spreadsheet><table name="S"><table-row><table-cell><p>s2</p></table-cell></table-row></table></spreadsheet>"#;
    let equation =
        "<math><semantics><msub><mi>I</mi><mn>0</mn></msub><annotation>I_0</annotation></semantics></math>";
    let document = package(&[
        ("mimetype", ""),
        ("content.xml", &content(body)),
        ("styles.xml", styles),
        ("Object 1/content.xml", equation),
        ("Object 2/content.xml", &content(sheet)),
    ]);
    assert_eq!(outline(&document), shown);
}
