//! OpenDocument texts and spreadsheets, as LibreOffice saves them. A cell's line in a spreadsheet is its row.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::look::{Look, Runs, Styles};
use super::math;
use super::numbering::{Counters, LEVELS, Level};
use super::package::{Package, resolve};
use super::write::QUESTIONS_SHEET;
use super::xml::{self, Element};
use crate::document::markup::Script;
use crate::document::page::PageBuilder;
use crate::document::symbol_fonts::Font;
use crate::document::table::{Span, Table};
use crate::document::{Fault, Place};

/// Elements whose text is not the document's: deletions, comments, notes and descriptions.
const UNSEEN: [&str; 7] =
    ["tracked-changes", "annotation", "note", "title", "desc", "number", "table-of-content"];

/// Drawn elements that can hold text.
const SHAPES: [&str; 5] = ["g", "custom-shape", "rect", "ellipse", "circle"];

/// Drawn elements that are not read. Each counts as a picture, so that a person looks at it.
const LINES: [&str; 5] = ["connector", "line", "path", "polyline", "polygon"];

pub(super) fn read(package: &Package<'_>, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let text = package.text("content.xml", page)?;
    read_content(package, "", &xml::parse(&text, page.limits)?, page)
}

/// Reads the document itself, or the one that is embedded in `folder`.
fn read_content(
    package: &Package<'_>,
    folder: &str,
    content: &Element<'_>,
    page: &mut PageBuilder<'_>,
) -> Result<(), Fault> {
    let styles = package.text(&resolve(folder, "styles.xml"), page)?;
    let styles = xml::parse(&styles, page.limits)?;
    let definitions = || [&styles, content].into_iter().flat_map(Element::descendants);
    let mut lists = FxHashMap::default();
    for list in definitions().filter(|list| matches!(list.name, "list-style" | "outline-style")) {
        page.spend(LEVELS, 0, Place::default())?;
        let name = if list.name == "list-style" { list.attribute("name") } else { OUTLINE.into() };
        lists.insert(name.into_owned(), (levels(list), Counters::default()));
    }
    let style = |style: &Element<'_>| {
        let base = style.attribute("parent-style-name").into_owned();
        (style.attribute("name").into_owned(), (look(style), base))
    };
    let styles = Styles(definitions().filter(|style| style.name == "style").map(style).collect());
    let is_spreadsheet =
        content.find(&["spreadsheet", "text"]).next().is_some_and(|body| body.name != "text");
    let mut reader = Reader { package, folder, styles, lists, is_spreadsheet, place: Place::default(), page };
    reader.body(content, Context::default())
}

/// The key, which no list style can have, under which the numbering of headings is kept.
const OUTLINE: &str = " outline";

fn look(style: &Element<'_>) -> Look {
    let text = style.child("text-properties");
    let given = |name: &str| Some(text.attribute(name)).filter(|value| !value.is_empty());
    let is_hidden_sheet = style.child("table-properties").attribute("display") == "false";
    Look {
        is_struck: given("text-line-through-style").map(|line| line != "none"),
        is_hidden: given("display").map(|display| display == "none").or(is_hidden_sheet.then_some(true)),
        // A font that is declared twice gets a number after its name.
        font: given("font-name").map(|name| Font::named(name.strip_suffix('1').unwrap_or(&name))),
        script: given("text-position").map(|position| match position.split(['%', ' ']).next() {
            Some("0") => Script::Level,
            Some(height) if height == "sub" || height.starts_with('-') => Script::Lowered,
            _ => Script::Raised,
        }),
    }
}

fn levels(list: &Element<'_>) -> [Level; LEVELS] {
    let mut levels: [Level; LEVELS] = Default::default();
    for element in &list.children {
        let Some(level) = element.number("level").filter(|level| (1..=LEVELS).contains(level)) else {
            continue;
        };
        let shown = element.number("display-levels").unwrap_or(1).clamp(1, level);
        let numbers: Vec<String> = (level + 1 - shown..=level).map(|level| format!("%{level}")).collect();
        levels[level - 1] = Level {
            start: element.number("start-value").unwrap_or(1),
            style: element.attribute("num-format").chars().next(),
            pattern: [
                element.attribute("num-prefix"),
                numbers.join(".").into(),
                element.attribute("num-suffix"),
            ]
            .concat(),
        };
    }
    levels
}

/// What the elements around a paragraph have set.
#[derive(Clone, Copy, Default)]
struct Context<'c> {
    look: Look,
    /// The style of the innermost list, and how many lists are open.
    list: &'c str,
    depth: usize,
}

struct Reader<'r, 'l> {
    package: &'r Package<'r>,
    folder: &'r str,
    styles: Styles<Look>,
    lists: FxHashMap<String, ([Level; LEVELS], Counters)>,
    is_spreadsheet: bool,
    place: Place,
    page: &'r mut PageBuilder<'l>,
}

impl Reader<'_, '_> {
    fn look(&self, style: &str, base: Look) -> Look {
        self.styles.lineage(style).fold(Look::default(), |look, style| look.over(*style)).over(base)
    }

    fn body(&mut self, parent: &Element<'_>, context: Context<'_>) -> Result<(), Fault> {
        parent.children.iter().try_for_each(|part| self.part(part, context))
    }

    fn part(&mut self, part: &Element<'_>, context: Context<'_>) -> Result<(), Fault> {
        match part.name {
            "p" | "h" => self.paragraph(part, context),
            "list" => self.list(part, context),
            "table" => self.table(part),
            "frame" => self.frame(part),
            "section" if part.attribute("display") == "none" => Ok(()),
            name if UNSEEN.contains(&name) => Ok(()),
            name if LINES.contains(&name) => self.page.picture(self.place, || None),
            _ => self.body(part, context),
        }
    }

    fn paragraph(&mut self, paragraph: &Element<'_>, context: Context<'_>) -> Result<(), Fault> {
        let (mut runs, mut drawings) = (Runs::default(), Vec::new());
        self.inline(paragraph, context.look, &mut runs, &mut drawings)?;
        let heading =
            (paragraph.name == "h").then(|| paragraph.number("outline-level").unwrap_or(1_u8).max(1));
        if let Some(level) = heading.filter(|_| context.depth == 0 && !paragraph.is("is-list-header")) {
            self.number(OUTLINE, usize::from(level - 1), None)?;
        }
        self.page.paragraph(&runs.take(), heading, self.place)?;
        drawings.into_iter().try_for_each(|drawing| self.part(drawing, Context::default()))
    }

    fn inline<'e>(
        &mut self,
        parent: &'e Element<'e>,
        base: Look,
        runs: &mut Runs,
        drawings: &mut Vec<&'e Element<'e>>,
    ) -> Result<(), Fault> {
        /// No line is wider than this many spaces.
        const WIDEST: usize = 200;
        let look = self.look(&parent.attribute("style-name"), base);
        for part in &parent.children {
            match part.name {
                "" => runs.push(&part.text(), look),
                "s" => {
                    let count = part.number("c").unwrap_or(1).min(WIDEST);
                    self.page.spend(0, count, self.place)?;
                    runs.push(&" ".repeat(count), look);
                }
                "tab" => runs.push("\t", look),
                "line-break" => runs.push("\n", look),
                "frame" => match self.equation(part)? {
                    Some(equation) => runs.push(&equation, look),
                    None => drawings.push(part),
                },
                name if SHAPES.contains(&name) || LINES.contains(&name) => drawings.push(part),
                name if UNSEEN.contains(&name) => {}
                _ => self.inline(part, look, runs, drawings)?,
            }
        }
        Ok(())
    }

    fn list(&mut self, list: &Element<'_>, context: Context<'_>) -> Result<(), Fault> {
        let style = list.attribute("style-name");
        let name = if style.is_empty() { context.list } else { &style };
        let goes_on =
            context.depth > 0 || list.is("continue-numbering") || !list.attribute("continue-list").is_empty();
        if let Some((_, counters)) = self.lists.get_mut(name).filter(|_| !goes_on) {
            *counters = Counters::default();
        }
        for item in &list.children {
            // An item that holds only a deeper list shows no number.
            if item.name == "list-item" && item.children.iter().any(|part| matches!(part.name, "p" | "h")) {
                self.page.spend(0, name.len(), self.place)?;
                self.number(name, context.depth, item.number("start-value"))?;
            }
            self.body(item, Context { list: name, depth: context.depth + 1, ..context })?;
        }
        Ok(())
    }

    fn number(&mut self, list: &str, depth: usize, restart: Option<u32>) -> Result<(), Fault> {
        let label = self.lists.get_mut(list).map(|(levels, counters)| counters.next(levels, depth, restart));
        match label.unwrap_or_default() {
            label if label.is_empty() && list == OUTLINE => Ok(()),
            label => self.page.item(&label, depth, self.place),
        }
    }

    /// The folder and the content of the document that `frame` embeds. An embedded one's own are not opened.
    fn object(&mut self, frame: &Element<'_>) -> Result<(String, String), Fault> {
        let folder = resolve("", &frame.child("object").attribute("href"));
        if folder.is_empty() || !self.folder.is_empty() {
            return Ok(Default::default());
        }
        let content = self.package.text(&resolve(&folder, "content.xml"), self.page)?;
        Ok((folder, content))
    }

    fn equation(&mut self, frame: &Element<'_>) -> Result<Option<String>, Fault> {
        let (_, text) = self.object(frame)?;
        let content = xml::parse(&text, self.page.limits)?;
        Ok((content.name == "math").then(|| math::text(&content)))
    }

    /// Reads a text box, an embedded spreadsheet or equation, or a picture.
    fn frame(&mut self, frame: &Element<'_>) -> Result<(), Fault> {
        let (folder, text) = self.object(frame)?;
        let content = xml::parse(&text, self.page.limits)?;
        self.page.gap = true;
        if content.name == "math" {
            self.page.paragraph(&math::text(&content), None, self.place)
        } else if !content.child("body").child("spreadsheet").is_missing() {
            read_content(self.package, &folder, &content, self.page)
        } else if !frame.child("text-box").is_missing() {
            self.body(frame.child("text-box"), Context::default())
        } else {
            let part = resolve(self.folder, &frame.child("image").attribute("href"));
            self.package.picture(&part, self.place, self.page)
        }
    }

    fn table(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        if self.look(&element.attribute("style-name"), Look::default()).is_hidden == Some(true) {
            return Ok(());
        }
        let name = if self.is_spreadsheet { element.attribute("name") } else { Cow::Borrowed("") };
        if !name.is_empty() && name != QUESTIONS_SHEET && self.folder.is_empty() {
            self.page.heading(&name, 1, Place::default())?;
        }
        // On the sheet of questions only the first row, which names the student, is the student's.
        let row_count = if name == QUESTIONS_SHEET { 1 } else { usize::MAX };
        let (mut table, mut column_looks) = (Table::default(), Vec::new());
        let columns = element.find(&["table-column", "table-row"]).filter(|part| part.name == "table-column");
        for (column, columns) in repeated(columns, "number-columns-repeated") {
            column_looks.push((
                columns.end,
                self.look(&column.attribute("default-cell-style-name"), Look::default()),
            ));
            if is_hidden(column) {
                table.hide_columns(columns);
            }
        }
        for (row, rows) in repeated(element.find(&["table-row"]).take(row_count), "number-rows-repeated") {
            if is_hidden(row) {
                table.hide_rows(rows);
            } else {
                self.row(row, rows, &column_looks, &mut table)?;
            }
        }
        if self.is_spreadsheet {
            table.finish_sheet(self.page)
        } else {
            table.finish(Vec::new(), self.page)
        }?;
        self.body(element.child("shapes"), Context::default())
    }

    /// `column_looks` has the look of each stretch of columns, with the column at which it ends.
    fn row(
        &mut self,
        row: &Element<'_>,
        rows: Range<usize>,
        column_looks: &[(usize, Look)],
        table: &mut Table,
    ) -> Result<(), Fault> {
        if self.is_spreadsheet && self.folder.is_empty() {
            self.place = Place::on_line(u32::try_from(rows.start).unwrap_or(u32::MAX).saturating_add(1));
        }
        for (cell, columns) in
            repeated(row.find(&["table-cell", "covered-table-cell"]), "number-columns-repeated")
        {
            let column = column_looks.get(column_looks.partition_point(|(end, _)| *end <= columns.start));
            let look = match (cell.attribute("style-name"), column) {
                (style, Some((_, look))) if style.is_empty() => *look,
                (style, _) => self.look(&style, Look::default()),
            };
            let start = self.page.start_cell()?;
            self.body(cell, Context { look, ..Context::default() })?;
            let content = table.cell_since(start, self.place, self.page)?;
            // Blank cells and rows repeat to the edge of the sheet, so they are counted and not made.
            if content.is_filled() && cell.name == "table-cell" {
                let [across, down] = ["number-columns-spanned", "number-rows-spanned"]
                    .map(|name| cell.number(name).unwrap_or(1));
                for position in rows.clone().flat_map(|row| columns.clone().map(move |column| (row, column)))
                {
                    table.put(position, content.clone(), Span { across, down }, self.page)?;
                }
            }
        }
        Ok(())
    }
}

fn is_hidden(row_or_column: &Element<'_>) -> bool {
    matches!(&*row_or_column.attribute("visibility"), "collapse" | "filter")
}

/// Each row, column or cell with the positions that it stands for, which `attribute` counts.
fn repeated<'e>(
    elements: impl Iterator<Item = &'e Element<'e>>,
    attribute: &'static str,
) -> impl Iterator<Item = (&'e Element<'e>, Range<usize>)> {
    elements.scan(0_usize, move |next, element| {
        let start = *next;
        *next = start.saturating_add(element.number(attribute).unwrap_or(1).max(1));
        (*next > start).then_some((element, start..*next))
    })
}
