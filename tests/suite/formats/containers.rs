//! Saves answers in each file format, with code that shares nothing with the readers.

use std::io::{Cursor, Write};

use unicode_width::UnicodeWidthStr;

use super::notation::Piece;

/// Each question's id and its answer.
pub type Sheet = [(String, Vec<Piece>)];

type Save = fn(&Sheet) -> Vec<u8>;

/// A file's name, and how to make its bytes.
pub const CONTAINERS: [(&str, Save); 15] = [
    ("escaped.md", |sheet| {
        markdown(sheet, |text| text.replace('*', "\\*").replace('_', "\\_").replace('$', "\\$"))
    }),
    ("math.md", |sheet| markdown(sheet, |text| math(text, "$", "$"))),
    ("article.tex", latex),
    ("page.html", html),
    ("commas.csv", |sheet| separated(sheet, ",")),
    ("semicolons.csv", |sheet| separated(sheet, ";")),
    ("tabs.tsv", |sheet| separated(sheet, "\t")),
    ("aligned.txt", |sheet| plain(sheet, "   ").into()),
    ("ruled.txt", |sheet| plain(sheet, " | ").into()),
    ("notepad.doc", |sheet| {
        format!("\u{feff}{}", plain(sheet, "   ").replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    }),
    ("strings.json", |sheet| serde_json::to_vec(&strings(sheet)).unwrap()),
    ("strings.yaml", |sheet| serde_yaml::to_string(&strings(sheet)).unwrap().into()),
    ("files.zip", |sheet| {
        zip(sheet.iter().map(|(id, pieces)| (format!("work/{id}.txt"), typed(pieces, "   "))))
    }),
    ("book.xlsx", xlsx),
    ("book.ods", ods),
];

pub fn zip<Bytes: AsRef<[u8]>>(entries: impl IntoIterator<Item = (String, Bytes)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn each(sheet: &Sheet, heading: impl Fn(&str) -> String, piece: impl Fn(&Piece) -> String) -> String {
    sheet.iter().map(|(id, pieces)| heading(id) + &pieces.iter().map(&piece).collect::<String>()).collect()
}

fn rows(
    grid: &[Vec<String>],
    [open, between, close]: [&str; 3],
    cell: impl Fn(&str) -> String,
) -> Vec<String> {
    grid.iter()
        .map(|row| {
            format!("{open}{}{close}", row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(between))
        })
        .collect()
}

fn math(text: &str, open: &str, close: &str) -> String {
    let command = |c: char| match c {
        '→' => "\\to ".to_owned(),
        '⟶' => "\\longrightarrow ".to_owned(),
        '·' => "\\cdot ".to_owned(),
        '•' => "\\bullet ".to_owned(),
        'ε' => "\\varepsilon ".to_owned(),
        'λ' => "\\lambda ".to_owned(),
        '′' => "^\\prime ".to_owned(),
        '$' | '#' | '{' | '}' | ' ' => format!("\\{c}"),
        c => c.to_string(),
    };
    if text.is_empty() {
        String::new()
    } else {
        format!("{open}{}{close}", text.chars().map(command).collect::<String>())
    }
}

fn markdown(sheet: &Sheet, inline: impl Fn(&str) -> String) -> Vec<u8> {
    let piece = |piece: &Piece| match piece {
        Piece::Line(text) => format!("{}\n\n", inline(text)),
        Piece::Grid(grid) => {
            let mut lines = rows(grid, ["| ", " | ", " |\n"], &inline);
            lines.insert(1, "|:-:".repeat(grid[0].len()) + "|\n");
            lines.concat() + "\n"
        }
        Piece::Code(language, source) => format!("```{language}\n{source}\n```\n\n"),
    };
    format!(
        "# Homework\n\n{}",
        each(sheet, |id| format!("## {id} (2 points)\n\nThis is what I found.\n\n"), piece)
    )
    .into()
}

fn latex(sheet: &Sheet) -> Vec<u8> {
    let piece = |piece: &Piece| match piece {
        Piece::Line(text) => math(text, "\\(", "\\)\\\\\n"),
        Piece::Grid(grid) => {
            let body = rows(grid, ["\\hline ", " & ", ""], |text| math(text, "$", "$")).join(" \\\\\n");
            format!("\\begin{{tabular}}{{*{{{}}}{{|c}}|}}\n{body}\n\\end{{tabular}}\n", grid[0].len())
        }
        Piece::Code(_, source) => format!("\\begin{{verbatim}}\n{source}\n\\end{{verbatim}}\n"),
    };
    let body = each(sheet, |id| format!("\\section*{{{id}}} % done\n"), piece);
    format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n").into()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('→', "&#8594;")
}

fn html(sheet: &Sheet) -> Vec<u8> {
    let piece = |piece: &Piece| match piece {
        Piece::Line(text) => format!("<p><i>{}</i></p>\n", escaped(text)),
        Piece::Grid(grid) => format!(
            "<table>{}</table>\n",
            rows(grid, ["<tr><td>", "</td><td>", "</td></tr>\n"], escaped).concat()
        ),
        Piece::Code(_, source) => format!("<pre>{}</pre>\n", escaped(source)),
    };
    format!("<html><body>{}</body></html>", each(sheet, |id| format!("<h2>{id}</h2>\n"), piece)).into()
}

/// Rows of cells, where a line or a diagram is one cell.
fn cells(piece: &Piece) -> Vec<Vec<String>> {
    match piece {
        Piece::Line(text) | Piece::Code(_, text) => vec![vec![text.clone()]],
        Piece::Grid(grid) => grid.clone(),
    }
}

fn separated(sheet: &Sheet, delimiter: &str) -> Vec<u8> {
    let field = |text: &str| {
        if text.contains([',', ';', '"', '\n']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.to_owned()
        }
    };
    each(
        sheet,
        |id| format!("\r\n{id}\r\n"),
        |piece| rows(&cells(piece), ["", delimiter, "\r\n"], field).concat(),
    )
    .into()
}

fn typed(pieces: &[Piece], between: &str) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Line(text) | Piece::Code(_, text) => format!("{text}\n"),
        Piece::Grid(grid) => {
            let width = |column: usize| grid.iter().map(|row| row[column].width()).max().unwrap_or(0).max(1);
            let padded =
                |(column, text): (usize, &String)| text.clone() + &" ".repeat(width(column) - text.width());
            let mut lines: Vec<String> = grid
                .iter()
                .map(|row| row.iter().enumerate().map(padded).collect::<Vec<_>>().join(between))
                .collect();
            if between.contains('|') {
                lines.insert(
                    1,
                    (0..grid[0].len())
                        .map(|column| "-".repeat(width(column)))
                        .collect::<Vec<_>>()
                        .join("-+-"),
                );
            }
            lines.iter().map(|line| format!("{}\n", line.trim_end())).collect::<String>() + "\n"
        }
    };
    pieces.iter().map(piece).collect()
}

fn plain(sheet: &Sheet, between: &str) -> String {
    sheet.iter().map(|(id, pieces)| format!("{id}:\n{}\n", typed(pieces, between))).collect()
}

fn strings(sheet: &Sheet) -> serde_json::Value {
    let answers: serde_json::Map<_, _> =
        sheet.iter().map(|(id, pieces)| (id.clone(), typed(pieces, "   ").into())).collect();
    serde_json::json!({ "answers": answers })
}

/// A workbook from each sheet's name and the XML of its rows.
pub fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let listed =
        |entry: &dyn Fn(&str) -> String| sheets.iter().map(|(name, _)| entry(name)).collect::<String>();
    let names = listed(&|name| format!(r#"<sheet name="{name}" r:id="{name}"/>"#));
    let links = listed(&|name| {
        format!(r#"<Relationship Id="{name}" Type="{KIND}/worksheet" Target="worksheets/{name}.xml"/>"#)
    });
    let root = format!(r#"<Relationship Id="w" Type="{KIND}/officeDocument" Target="xl/workbook.xml"/>"#);
    let parts = [
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".to_owned(),
            format!(r#"<workbook xmlns:r="{KIND}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{links}</Relationships>")),
    ];
    let sheet = |(name, rows): &(&str, String)| {
        (format!("xl/worksheets/{name}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"))
    };
    zip(parts.into_iter().chain(sheets.iter().map(sheet)))
}

fn xlsx(sheet: &Sheet) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<u32>() {
        Ok(number) if number.to_string() == text => format!("<c><v>{number}.0</v></c>"),
        _ => format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, escaped(text)),
    };
    let xml = |pieces: &[Piece]| {
        pieces.iter().flat_map(|piece| rows(&cells(piece), ["<row><c/>", "", "</row>"], cell)).collect()
    };
    workbook(&sheet.iter().map(|(id, pieces)| (id.as_str(), xml(pieces))).collect::<Vec<_>>())
}

/// An OpenDocument workbook from the XML of its tables.
pub fn open_document(tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:spreadsheet>{tables}</office:spreadsheet></office:document-content>"
    );
    zip([
        ("mimetype".to_owned(), "application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml".to_owned(), &content),
    ])
}

fn ods(sheet: &Sheet) -> Vec<u8> {
    let cell =
        |text: &str| format!("<table:table-cell><text:p>{}</text:p></table:table-cell>", escaped(text));
    let piece =
        |piece: &Piece| rows(&cells(piece), ["<table:table-row>", "", "</table:table-row>"], cell).concat();
    let table = |(id, pieces): &(String, Vec<Piece>)| {
        format!(
            r#"<table:table table:name="{id}">{}</table:table>"#,
            pieces.iter().map(piece).collect::<String>()
        )
    };
    open_document(&sheet.iter().map(table).collect::<String>())
}
