//! Which format a file is in. The content decides, and the extension only settles doubt.

use super::decode::not_text;
use super::markup::Dialect;
use super::page::{Block, PageBuilder};
use super::{Fault, Limits, Node, Place, Source, Value, archive, decode};
use super::{delimited, html, json, latex, markdown, office, pdf, read_yaml, struck, workbook};

/// What a file turned out to be.
pub(crate) enum Contents {
    Document(Node),
    /// The entries of a zip that is not itself a document.
    Files(Vec<Source>),
}

/// Reads a file of any format. A photo or a scan is a page that holds one picture.
pub(crate) fn open(source: &Source, limits: &Limits) -> Result<Contents, Fault> {
    let contents = match source.picture_type() {
        Some(_) => Ok(Contents::Document(Value::Page(vec![Block::Picture(Place::default())]).into())),
        None => read(source, limits),
    };
    contents.map_err(|fault| fault.in_file(&source.name))
}

pub(super) fn read(source: &Source, limits: &Limits) -> Result<Contents, Fault> {
    source.check_size(limits)?;
    if source.is_pdf() {
        let mut page = PageBuilder::new(limits);
        pdf::read(&source.bytes, &mut page)?;
        return Ok(Contents::Document(Value::Page(page.blocks).into()));
    }
    if !source.is_zip() {
        return read_text(&decode(source)?, &source.extension(), limits).map(Contents::Document);
    }
    let entries = archive::unpack(source, limits)?;
    let entry =
        |name: &str| entries.iter().find(|entry| entry.name.get(source.name.len() + 1..) == Some(name));
    let mut page = PageBuilder::new(limits);
    if entry("xl/workbook.xml").is_some() {
        let unstruck = struck::unstruck_workbook(&entries, source.name.len() + 1);
        drop(entries);
        workbook::read(unstruck.as_ref().unwrap_or(&source.bytes), &mut page)?;
    } else if let Some(xml) = entry("word/document.xml").or(entry("mimetype").and(entry("content.xml"))) {
        office::read(&String::from_utf8_lossy(&xml.bytes), &mut page)?;
    } else if entry("[Content_Types].xml").is_some() || entry("Index/Document.iwa").is_some() {
        return Err(not_text("an office file of another kind than .xlsx, .ods, .docx or .odt"));
    } else {
        return Ok(Contents::Files(entries));
    }
    Ok(Contents::Document(Value::Page(page.blocks).into()))
}

/// A string from JSON or YAML, read as the file that a person would have typed.
pub(crate) fn read_typed(text: &str, place: Place, limits: &Limits) -> Result<Vec<Block>, Fault> {
    if json::opens(text)
        && let Ok(node) = json::read_json(text, limits)
    {
        return Ok(vec![Block::Data(node.moved_down(place.line.saturating_sub(1)))]);
    }
    read_page(text, "txt", place.line, limits)
}

fn read_text(text: &str, extension: &str, limits: &Limits) -> Result<Node, Fault> {
    if text.trim().is_empty() {
        return Err(Fault::new(
            Place::default(),
            "the file is empty",
            "save your answers in it and hand it in again",
        ));
    }
    // Item sets open with brackets too, but not with a quote after them.
    let is_json = json::opens(text) && {
        let start = text.trim_start_matches(|c: char| c.is_whitespace() || "[{".contains(c));
        extension == "json"
            || start.is_empty()
            || start.starts_with(['"', '“', '/'])
            || start.starts_with("answers")
    };
    let has_answers =
        || text.lines().any(|line| line.get(..8).is_some_and(|key| key.eq_ignore_ascii_case("answers:")));
    if is_json || (has_answers() && !has_markdown_blocks(text)) {
        return read_yaml(text, limits);
    }
    if matches!(extension, "yaml" | "yml" | "json") {
        match read_yaml(text, limits) {
            Ok(node) if node.as_map().is_some() || node.as_list().is_some() => return Ok(node),
            Err(fault)
                if fault.is_past_limit()
                    || (extension != "json" && opens_with_key(text) && !has_markdown_blocks(text)) =>
            {
                return Err(fault);
            }
            _ => {}
        }
    }
    let blocks = read_page(text, extension, 1, limits).map_err(|fault| fault.quoting(text))?;
    Ok(Node::from(Value::Page(blocks)).at(Place::on_line(1)))
}

/// Whether more lines have columns made with spaces alone than with any delimiter.
fn is_aligned(text: &str) -> bool {
    let (delimited, others): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| line.contains([',', ';', '\t', '|']));
    others.iter().filter(|line| line.trim().contains("  ")).count() > delimited.len()
}

fn opens_embedded(line: &str) -> bool {
    ["\\begin{", "<table", "digraph"].iter().any(|mark| line.starts_with(mark))
}

fn opens_with_key(text: &str) -> bool {
    let first = text
        .lines()
        .find(|line| !line.trim().is_empty() && !line.starts_with(['#', '%']) && !line.starts_with("---"));
    first.is_some_and(|line| line.starts_with("- ") || line.contains(": ") || line.trim_end().ends_with(':'))
}

/// Whether a line opens what only Markdown has at the margin: a code block or a table.
fn has_markdown_blocks(text: &str) -> bool {
    text.lines().any(|line| line.starts_with("```") || line.starts_with('|'))
}

fn read_page(text: &str, extension: &str, first_line: u32, limits: &Limits) -> Result<Vec<Block>, Fault> {
    let mut page = PageBuilder::new(limits);
    // One `#` is also the bottom of a stack, so it shows a heading only at the top of the file.
    let is_markdown = has_markdown_blocks(text)
        || text.lines().any(|line| line.starts_with("##"))
        || text.trim_start().lines().next().is_some_and(|line| markdown::heading(line).is_some());
    let start: String = text.trim_start().chars().take(9).flat_map(char::to_lowercase).collect();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    if has(&["\\begin{document}"]) && !has(&["```"])
        || !is_markdown && (has(&["\\section", "\\subsection"]) || extension == "tex" && has(&["\\"]))
    {
        latex::read(text, first_line, &mut page)?;
    } else if ["<!doctype", "<html", "<?xml", "<body", "<meta"].iter().any(|mark| start.starts_with(mark))
        || !is_markdown
            && start.starts_with('<')
            && has(&["</p>", "</h1>", "</h2>", "</h3>", "</div>", "</li>"])
    {
        html::read(text, first_line, &mut page)?;
    } else if matches!(extension, "csv" | "tsv")
        && !is_markdown
        && !is_aligned(text)
        && !text.lines().any(opens_embedded)
    {
        delimited::read(text, first_line, &mut page)?;
    } else {
        let is_markdown = is_markdown || matches!(extension, "md" | "markdown");
        markdown::read(
            text,
            first_line,
            if is_markdown { Dialect::Markdown } else { Dialect::Typed },
            &mut page,
        )?;
    }
    Ok(page.blocks)
}
