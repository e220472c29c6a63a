//! Excel workbooks. Each visible sheet is a heading, its grids and its pictures. A cell's line is its row.

use rustc_hash::FxHashMap;

use super::look::{Look, Runs};
use super::package::Package;
use super::write::QUESTIONS_SHEET;
use super::xml::{self, Element};
use super::{drawing, number_format};
use crate::document::page::PageBuilder;
use crate::document::table::{Span, Table};
use crate::document::{Cell, Fault, Place};

pub(super) fn read(package: &Package<'_>, part: &str, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    read_workbook(package, part, false, page)
}

/// Reads the one sheet that shows of a workbook inside a Word document. Says whether `bytes` were a workbook.
pub(super) fn read_embedded(bytes: &[u8], page: &mut PageBuilder<'_>) -> Result<bool, Fault> {
    let Ok(package) = Package::open(bytes, page.limits) else { return Ok(false) };
    let Some(part) = package.main_part(page)?.filter(|part| part.ends_with(".xml")) else { return Ok(false) };
    read_workbook(&package, &part, true, page).map(|()| true)
}

fn read_workbook(
    package: &Package<'_>,
    part: &str,
    is_embedded: bool,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let links = package.links(part, page)?;
    let text = package.text(part, page)?;
    let workbook = xml::parse(&text, page.limits)?;
    let styles = package.text(links.of_kind("styles").unwrap_or("xl/styles.xml"), page)?;
    let formats = read_formats(&xml::parse(&styles, page.limits)?);
    let strings = package.text(links.of_kind("sharedStrings").unwrap_or("xl/sharedStrings.xml"), page)?;
    let strings = xml::parse(&strings, page.limits)?.all("si").map(runs).collect();
    let reader = Reader { package, formats, strings };
    let active = workbook.child("bookViews").child("workbookView").number("activeTab").unwrap_or(0);
    for (index, sheet) in workbook.child("sheets").all("sheet").enumerate() {
        page.limits.check_entries(index + 1)?;
        if sheet.attribute("state").ends_with("idden") || (is_embedded && index != active) {
            continue;
        }
        let name = sheet.attribute("name");
        if !is_embedded && name != QUESTIONS_SHEET {
            page.heading(&name, 1, Place::default())?;
        }
        // On the sheet of questions only the first row, which names the student, is the student's.
        let last_row = if name == QUESTIONS_SHEET { 0 } else { usize::MAX };
        reader.sheet(links.with_id(&sheet.attribute("id")), last_row, page)?;
    }
    Ok(())
}

/// How a cell shows its value.
#[derive(Default)]
struct Format {
    look: Look,
    number_format: String,
}

fn read_formats(styles: &Element<'_>) -> Vec<Format> {
    let fonts: Vec<Look> = styles.child("fonts").all("font").map(Look::of).collect();
    let codes = styles.child("numFmts").all("numFmt");
    let codes: FxHashMap<_, _> =
        codes.map(|code| (code.number::<u32>("numFmtId"), code.attribute("formatCode"))).collect();
    let format = |format: &Element<'_>| {
        let id = format.number("numFmtId");
        let code = codes.get(&id).map(|code| &**code).filter(|code| code.len() <= number_format::LONGEST);
        Format {
            look: fonts.get(format.number("fontId").unwrap_or(0)).copied().unwrap_or_default(),
            number_format: code.unwrap_or(number_format::built_in(id.unwrap_or(0))).to_owned(),
        }
    };
    styles.child("cellXfs").all("xf").map(format).collect()
}

/// A string's runs. One without a look of its own has the cell's.
type RichText = Vec<(String, Option<Look>)>;

fn runs(string: &Element<'_>) -> RichText {
    let run = |part: &Element<'_>| match part.name {
        "t" => Some((unescaped(&part.text()), None)),
        "r" => Some((unescaped(&part.child("t").text()), part.all("rPr").next().map(Look::of))),
        _ => None,
    };
    string.children.iter().filter_map(run).filter(|(text, _)| !text.is_empty()).collect()
}

/// Excel writes a character that XML cannot hold as `_x000D_`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("_x");
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let escape = part.split_once('_').filter(|(digits, _)| digits.len() == 4);
        match escape.and_then(|(digits, rest)| Some((u32::from_str_radix(digits, 16).ok()?, rest))) {
            Some((code, rest)) => out.extend(char::from_u32(code).into_iter().chain(rest.chars())),
            None => out.extend(["_x", part]),
        }
    }
    out
}

/// The row and the column of a cell such as `B3`, counted from 0.
fn position(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) =
        reference.split_at(reference.bytes().take_while(u8::is_ascii_uppercase).take(3).count());
    let column = letters.bytes().fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// The first cell of a merged range such as `B3:D4`, and the range's size.
fn merged(range: &Element<'_>) -> Option<((usize, usize), Span)> {
    let reference = range.attribute("ref");
    let (first, last) = reference.split_once(':')?;
    let (first, last) = (position(first)?, position(last)?);
    Some((first, Span { across: last.1.checked_sub(first.1)? + 1, down: last.0.checked_sub(first.0)? + 1 }))
}

fn place_of(row: usize) -> Place {
    Place::on_line(u32::try_from(row).unwrap_or(u32::MAX).saturating_add(1))
}

struct Reader<'r> {
    package: &'r Package<'r>,
    formats: Vec<Format>,
    strings: Vec<RichText>,
}

impl Reader<'_> {
    fn sheet(&self, part: &str, last_row: usize, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        let text = self.package.text(part, page)?;
        let sheet = xml::parse(&text, page.limits)?;
        let spans: FxHashMap<_, _> = sheet.child("mergeCells").all("mergeCell").filter_map(merged).collect();
        let (mut table, mut next_row) = (Table::default(), 0);
        for element in sheet.child("sheetData").all("row") {
            let row = element.number("r").map_or(next_row, |row: usize| row.saturating_sub(1));
            next_row = row.saturating_add(1);
            if element.is("hidden") || row > last_row {
                table.hide_rows(row..next_row);
                continue;
            }
            let mut next_column = 0;
            for cell in element.all("c") {
                let column = position(&cell.attribute("r")).map_or(next_column, |(_, column)| column);
                next_column = column + 1;
                let text = self.shown(cell, page)?;
                if !cell.attribute("vm").is_empty() {
                    // Only a picture that was placed in the cell has such metadata.
                    page.picture(place_of(row), || None)?;
                } else if !text.trim().is_empty() {
                    let span = spans.get(&(row, column)).copied().unwrap_or(Span::ONE);
                    table.put((row, column), Cell::new(&text, place_of(row)), span, page)?;
                }
            }
        }
        for columns in sheet.child("cols").all("col").filter(|columns| columns.is("hidden")) {
            let [first, last] = ["min", "max"].map(|end| columns.number::<usize>(end).unwrap_or(0));
            table.hide_columns(first.saturating_sub(1)..last);
        }
        table.finish_sheet(page)?;
        let links = self.package.links(part, page)?;
        self.drawings(links.with_id(&sheet.child("drawing").attribute("id")), page)
    }

    /// The text that `cell` shows.
    fn shown(&self, cell: &Element<'_>, page: &mut PageBuilder<'_>) -> Result<String, Fault> {
        let format = self.formats.get(cell.number("s").unwrap_or(0));
        let (look, code) = format.map(|format| (format.look, &*format.number_format)).unwrap_or_default();
        let (value, formula) = (cell.child("v").text(), cell.child("f").text());
        let single = |text: String| vec![(text, None)];
        let rich_text: RichText = match &*cell.attribute("t") {
            "s" => value
                .trim()
                .parse()
                .ok()
                .and_then(|index: usize| self.strings.get(index))
                .cloned()
                .unwrap_or_default(),
            "inlineStr" => runs(cell.child("is")),
            // What is typed after `+`, `-` or `=` becomes a formula that fails.
            "e" if !formula.is_empty() => single(formula),
            "b" => single(if value == "1" { "true" } else { "false" }.to_owned()),
            "str" | "e" | "d" => single(value),
            // A formula that was never computed has no value to show.
            _ if value.is_empty() && !formula.is_empty() => single(format!("={formula}")),
            _ => single(value.trim().parse().map_or(value, |number| number_format::shown(number, code))),
        };
        let mut runs = Runs::default();
        for (text, own) in rich_text {
            page.spend(0, text.len(), Place::default())?;
            runs.push(&text, own.unwrap_or(look));
        }
        Ok(runs.take())
    }

    fn drawings(&self, part: &str, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
        let (links, text) = (self.package.links(part, page)?, self.package.text(part, page)?);
        let drawings = xml::parse(&text, page.limits)?;
        for anchor in drawings.children.iter().filter(|anchor| !anchor.name.is_empty()) {
            let place = place_of(anchor.child("from").child("row").text().trim().parse().unwrap_or(0));
            for text_box in drawing::read(anchor, (self.package, &links), place, page)? {
                page.gap = true;
                for paragraph in text_box.all("p") {
                    let mut runs = Runs::default();
                    for part in paragraph.find(&["t", "br"]) {
                        runs.push(
                            &if part.name == "t" { part.text() } else { "\n".to_owned() },
                            Look::default(),
                        );
                    }
                    page.paragraph(&runs.take(), None, place)?;
                }
            }
        }
        Ok(())
    }
}
