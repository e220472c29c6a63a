//! Word documents, with every tracked change accepted. Headers, footers, notes and comments stay out.

use rustc_hash::FxHashMap;

use super::look::{Look, Runs, Styles};
use super::numbering::{Counters, LEVELS, Level};
use super::package::{Links, Package};
use super::xml::{self, Element};
use super::{drawing, excel, math};
use crate::document::page::PageBuilder;
use crate::document::symbol_fonts::Font;
use crate::document::table::{Span, Table};
use crate::document::{Fault, Place};

/// Elements whose content does not show: deletions, properties, and the copies kept for older programs.
const UNSEEN: [&str; 7] = ["del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "rt"];

pub(super) fn read(package: &Package<'_>, part: &str, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let links = package.links(part, page)?;
    let styles = package.text(links.of_kind("styles").unwrap_or("word/styles.xml"), page)?;
    let styles = read_styles(&xml::parse(&styles, page.limits)?);
    let lists = package.text(links.of_kind("numbering").unwrap_or("word/numbering.xml"), page)?;
    let lists = Lists::read(&xml::parse(&lists, page.limits)?, page)?;
    let text = package.text(part, page)?;
    let document = xml::parse(&text, page.limits)?;
    Reader { package, links, styles, lists, page }.body(&document)
}

/// What a paragraph or its style sets.
#[derive(Clone, Copy, Default)]
struct Format {
    look: Look,
    /// The level in the outline, from 0. Body text has 9.
    outline: Option<u8>,
    list: Option<u32>,
    depth: Option<usize>,
    /// In twentieths of a point.
    indent: Option<usize>,
}

impl Format {
    fn of(owner: &Element<'_>) -> Self {
        let properties = owner.child("pPr");
        let indent = properties.child("ind");
        Self {
            look: Look::of(owner.child("rPr")),
            outline: properties.child("outlineLvl").number("val"),
            list: properties.child("numPr").child("numId").number("val"),
            depth: properties.child("numPr").child("ilvl").number("val"),
            indent: indent.number("left").or(indent.number("start")),
        }
    }

    fn over(self, base: &Self) -> Self {
        Self {
            look: self.look.over(base.look),
            outline: self.outline.or(base.outline),
            list: self.list.or(base.list),
            depth: self.depth.or(base.depth),
            indent: self.indent.or(base.indent),
        }
    }
}

fn read_styles(styles: &Element<'_>) -> Styles<Format> {
    let style = |style: &Element<'_>| {
        // A style's id is in the user's language, but its name is always in English.
        let (format, name) = (Format::of(style), style.child("name").attribute("val"));
        let format = Format { outline: format.outline.or(outline_level(&name)), ..format };
        let base = style.child("basedOn").attribute("val").into_owned();
        (style.attribute("styleId").into_owned(), (format, base))
    };
    Styles(styles.all("style").map(style).collect())
}

/// The level in the outline of a style called `heading 1` or `Heading1`.
fn outline_level(style: &str) -> Option<u8> {
    style.to_ascii_lowercase().strip_prefix("heading")?.trim().parse::<u8>().ok()?.checked_sub(1)
}

/// The document's numbered and bulleted lists.
#[derive(Default)]
struct Lists {
    by_id: FxHashMap<u32, List>,
    /// By definition: lists with one definition share their numbers.
    counters: FxHashMap<u32, Counters>,
}

struct List {
    definition: u32,
    levels: [Level; LEVELS],
    /// The number at which each level starts again when this list first uses it.
    restarts: [Option<u32>; LEVELS],
}

impl Lists {
    fn read(numbering: &Element<'_>, page: &mut PageBuilder<'_>) -> Result<Self, Fault> {
        let mut definitions: FxHashMap<u32, [Level; LEVELS]> = FxHashMap::default();
        for definition in numbering.all("abstractNum") {
            page.spend(LEVELS, 0, Place::default())?;
            let id = definition.number("abstractNumId").unwrap_or(0);
            set_levels(definitions.entry(id).or_default(), definition);
        }
        let mut lists = Self::default();
        for element in numbering.all("num") {
            let definition = element.child("abstractNumId").number("val").unwrap_or(0);
            let levels = definitions.get(&definition).cloned().unwrap_or_default();
            page.spend(LEVELS, levels.iter().map(|level| level.pattern.len()).sum(), Place::default())?;
            let mut list = List { definition, levels, restarts: [None; LEVELS] };
            for change in element.all("lvlOverride") {
                set_levels(&mut list.levels, change);
                if let Some(restart) = list.restarts.get_mut(change.number("ilvl").unwrap_or(0)) {
                    *restart = change.child("startOverride").number("val");
                }
            }
            lists.by_id.insert(element.number("numId").unwrap_or(0), list);
        }
        Ok(lists)
    }

    /// Counts an item and returns its label, if there is such a list.
    fn next_label(&mut self, id: u32, depth: usize) -> Option<String> {
        let list = self.by_id.get_mut(&id).filter(|_| id > 0)?;
        let restart = list.restarts.get_mut(depth).and_then(Option::take);
        Some(self.counters.entry(list.definition).or_default().next(&list.levels, depth, restart))
    }
}

fn set_levels(levels: &mut [Level; LEVELS], owner: &Element<'_>) {
    for element in owner.all("lvl") {
        let Some(level) = levels.get_mut(element.number("ilvl").unwrap_or(0)) else { continue };
        level.start = element.child("start").number("val").unwrap_or(0);
        level.pattern = element.child("lvlText").attribute("val").into_owned();
        level.style = match &*element.child("numFmt").attribute("val") {
            "bullet" | "none" => None,
            "lowerLetter" => Some('a'),
            "upperLetter" => Some('A'),
            "lowerRoman" => Some('i'),
            "upperRoman" => Some('I'),
            _ => Some('1'),
        };
    }
}

struct Reader<'r, 'l> {
    package: &'r Package<'r>,
    links: Links,
    styles: Styles<Format>,
    lists: Lists,
    page: &'r mut PageBuilder<'l>,
}

/// A paragraph's text, and the drawings that are anchored in it.
#[derive(Default)]
struct Paragraph<'e> {
    runs: Runs,
    drawings: Vec<&'e Element<'e>>,
}

impl Reader<'_, '_> {
    /// Reads the paragraphs and tables of the document, a cell or a text box.
    fn body(&mut self, body: &Element<'_>) -> Result<(), Fault> {
        let mut paragraph = Paragraph::default();
        let mut parts = body.find(&["p", "tbl", "altChunk", "Fallback", "del", "moveFrom"]).peekable();
        while let Some(part) = parts.next() {
            match part.name {
                "p" => {
                    let format = self.format(part);
                    self.inline(part, format.look, &mut paragraph);
                    // A paragraph whose end was deleted runs on into the next.
                    let end = part.child("pPr").child("rPr");
                    let is_deleted = end.find(&["del", "moveFrom"]).next().is_some();
                    if !(is_deleted && parts.peek().is_some_and(|next| next.name == "p")) {
                        self.paragraph(std::mem::take(&mut paragraph), format)?;
                    }
                }
                "tbl" => self.table(part)?,
                // This is another document, which Word merges in when it opens the file.
                "altChunk" => self.page.picture(Place::default(), || None)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn format(&self, paragraph: &Element<'_>) -> Format {
        let style = paragraph.child("pPr").child("pStyle").attribute("val");
        let format = self.styles.lineage(&style).fold(Format::of(paragraph), Format::over);
        Format { outline: format.outline.or(outline_level(&style)), ..format }
    }

    fn inline<'e>(&self, parent: &'e Element<'e>, look: Look, paragraph: &mut Paragraph<'e>) {
        for part in &parent.children {
            match part.name {
                "r" => {
                    let properties = part.child("rPr");
                    let style = properties.child("rStyle").attribute("val");
                    let own = self
                        .styles
                        .lineage(&style)
                        .fold(Look::of(properties), |look, style| look.over(style.look));
                    self.inline(part, own.over(look), paragraph);
                }
                "t" => paragraph.runs.push(&part.text(), look),
                "br" | "cr" => paragraph.runs.push("\n", look),
                "tab" | "ptab" => paragraph.runs.push("\t", look),
                "noBreakHyphen" => paragraph.runs.push("-", look),
                "sym" | "symEx" => {
                    let code = u32::from_str_radix(&part.attribute("char"), 16).ok();
                    let symbol = code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                    let font = Some(Font::named(&part.attribute("font")));
                    paragraph.runs.push(&symbol.to_string(), Look { font, ..look });
                }
                "oMath" | "oMathPara" => paragraph.runs.push(&math::text(part), look),
                "drawing" | "pict" | "object" | "contentPart" if look.is_hidden != Some(true) => {
                    paragraph.drawings.push(part)
                }
                name if UNSEEN.contains(&name) => {}
                _ => self.inline(part, look, paragraph),
            }
        }
    }

    fn paragraph(&mut self, mut paragraph: Paragraph<'_>, format: Format) -> Result<(), Fault> {
        /// How many twentieths of a point a space stands for, and how many spaces a line can be indented by.
        const SPACE: usize = 180;
        const WIDEST: usize = 60;
        let (mut text, place) = (paragraph.runs.take(), Place::default());
        let depth = format.depth.unwrap_or(0).min(LEVELS);
        match format.list.and_then(|list| self.lists.next_label(list, depth)) {
            Some(label) => self.page.item(&label, depth, place)?,
            // Spaces in front would move the tab stops.
            None if text.contains(['\t', '\n']) => {}
            None => text.insert_str(0, &" ".repeat((format.indent.unwrap_or(0) / SPACE).min(WIDEST))),
        }
        let heading = format.outline.filter(|&level| level < 9).map(|level| level + 1);
        self.page.paragraph(&text, heading, place)?;
        paragraph.drawings.into_iter().try_for_each(|drawing| self.drawing(drawing))
    }

    fn drawing(&mut self, drawing: &Element<'_>) -> Result<(), Fault> {
        let object = drawing.child("OLEObject");
        if object.attribute("ProgID").starts_with("Excel.") && object.attribute("DrawAspect") != "Icon" {
            let bytes = self.package.bytes(self.links.with_id(&object.attribute("id")), self.page)?;
            if excel::read_embedded(&bytes, self.page)? {
                return Ok(());
            }
        }
        for text_box in drawing::read(drawing, (self.package, &self.links), Place::default(), self.page)? {
            self.page.gap = true;
            self.body(text_box)?;
            self.page.gap = true;
        }
        Ok(())
    }

    fn table(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        let mut table = Table::default();
        for row in element.find(&["tr"]).filter(|row| row.child("trPr").child("del").is_missing()) {
            table.skip(row.child("trPr").child("gridBefore").number("val").unwrap_or(0));
            for cell in row.find(&["tc"]).filter(|cell| cell.child("tcPr").child("cellDel").is_missing()) {
                let start = self.page.start_cell()?;
                self.body(cell)?;
                let content = table.cell_since(start, Place::default(), self.page)?;
                let across = cell.child("tcPr").child("gridSpan").number("val").unwrap_or(1);
                table.add(content, Span { across, down: 1 }, self.page)?;
            }
            table.end_row();
        }
        table.finish(Vec::new(), self.page)
    }
}
