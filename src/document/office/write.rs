//! Writes a workbook whose every cell is text, so that `+` or `=` typed into one starts no formula.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::document::printable;

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const CONTENT: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// The sheet on which a template prints the questions.
pub(crate) const QUESTIONS_SHEET: &str = "Read me";

/// Excel refuses longer names of sheets.
pub(crate) const LONGEST_SHEET_NAME: usize = 31;

/// One sheet to write.
pub(crate) struct Sheet {
    pub name: String,
    pub rows: Vec<Vec<String>>,
    /// Whether the first row is a header, and so in bold.
    pub has_header: bool,
    /// Of each column, in characters.
    pub width: usize,
}

/// The bytes of an .xlsx file.
pub(crate) fn to_xlsx(sheets: &[Sheet]) -> std::io::Result<Vec<u8>> {
    let mut parts = package_parts(&sheets.iter().map(|sheet| sheet.name.as_str()).collect::<Vec<_>>());
    parts.extend(
        sheets.iter().zip(1..).map(|(sheet, n)| (format!("xl/worksheets/sheet{n}.xml"), worksheet(sheet))),
    );
    zipped(parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())))
}

pub(crate) fn zipped<'a>(entries: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> std::io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

fn escaped(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(&printable(text)).into_owned()
}

/// Every part of a workbook but its sheets.
pub(crate) fn package_parts(names: &[&str]) -> Vec<(String, String)> {
    let each = |part: &dyn Fn(&str, usize) -> String| -> String {
        names.iter().zip(1..).map(|(name, n)| part(name, n)).collect()
    };
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
    };
    let relations = |inside: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{inside}</Relationships>"#)
    };
    let kind = |part: &str, kind: &str| {
        format!(r#"<Override PartName="/xl/{part}.xml" ContentType="{CONTENT}.{kind}+xml"/>"#)
    };
    let kinds = kind("workbook", "sheet.main")
        + &kind("styles", "styles")
        + &each(&|_, n| kind(&format!("worksheets/sheet{n}"), "worksheet"));
    let default = r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#;
    let sheets = each(&|name, n| format!(r#"<sheet name="{}" sheetId="{n}" r:id="s{n}"/>"#, escaped(name)));
    let links = each(&|_, n| relation(&format!("s{n}"), "worksheet", &format!("worksheets/sheet{n}.xml")));
    // Number format 49 is text. Style 1 is plain and style 2 is bold.
    let styles = concat!(
        r#"<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>"#,
        r#"<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>"#,
        r#"<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>"#,
        r#"<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>"#,
        r#"<cellXfs count="3"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/>"#,
        r#"<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>"#,
        r#"<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>"#,
    );
    let parts = [
        (
            "[Content_Types].xml",
            format!(r#"<Types xmlns="{PACKAGE}/content-types">{default}{kinds}</Types>"#),
        ),
        ("_rels/.rels", relations(relation("w", "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><sheets>{sheets}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", relations(links + &relation("t", "styles", "styles.xml"))),
        ("xl/styles.xml", format!(r#"<styleSheet xmlns="{MAIN}">{styles}</styleSheet>"#)),
    ];
    parts.into_iter().map(|(name, xml)| (name.to_owned(), xml)).collect()
}

fn worksheet(sheet: &Sheet) -> String {
    let mut rows = String::new();
    for (row, line) in sheet.rows.iter().zip(1..) {
        let style = if sheet.has_header && line == 1 { 2 } else { 1 };
        rows.push_str(&format!(r#"<row r="{line}">"#));
        for (index, text) in row.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let (column, text) = (column_name(index), escaped(text));
            rows.push_str(&format!(
                r#"<c r="{column}{line}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>"#
            ));
        }
        rows.push_str("</row>");
    }
    let columns = format!(r#"<col min="1" max="16384" width="{}" style="1" customWidth="1"/>"#, sheet.width);
    format!(r#"<worksheet xmlns="{MAIN}"><cols>{columns}</cols><sheetData>{rows}</sheetData></worksheet>"#)
}

/// `A`, `B`, ... `Z`, `AA`.
fn column_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{}{letter}", column_name(index / 26 - 1)) }
}
