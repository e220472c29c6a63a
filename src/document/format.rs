//! Which format a file is in. The content decides, and the extension only settles doubt.

use super::data::json;
use super::files::archive;
use super::markup::{Dialect, plain};
use super::page::PageBuilder;
use super::text::{delimited, html, latex, markdown, notebook};
use super::{Block, Fault, Limits, Node, Place, Source, Value, decode, office, pdf, read_yaml};

/// What a file turned out to be.
pub(crate) enum Contents {
    Document(Node),
    /// The entries of a zip that is not itself a document.
    Files(Vec<Source>),
}

/// Reads a file of any format. A photo is a page that holds one picture, whose place is the whole file.
pub(crate) fn open(source: &Source, limits: &Limits) -> Result<Contents, Fault> {
    read_into(source, &mut PageBuilder::new(limits)).map_err(|fault| fault.in_file(&source.name))
}

/// The picture that stands at `place` in `source`, if the file holds its bytes. Those in a PDF are not unpacked.
pub(crate) fn picture(source: &Source, place: Place, limits: &Limits) -> Option<Source> {
    let mut page = PageBuilder::new(limits);
    page.wanted_picture = Some(place.picture);
    read_into(source, &mut page).ok()?;
    let bytes = page.found_picture.filter(|bytes| !bytes.is_empty())?;
    Some(Source { name: format!("{}, picture {}", source.name, place.picture), bytes })
}

fn read_into(source: &Source, page: &mut PageBuilder<'_>) -> Result<Contents, Fault> {
    source.check_size(page.limits)?;
    if source.picture_type().is_some() {
        page.push(Block::Picture(Place::default()))?;
    } else if source.is_pdf() {
        pdf::read(&source.bytes, page)?;
    } else if source.is_zip() {
        if !office::read(source, page)? {
            return archive::unpack(source, page.limits).map(Contents::Files);
        }
    } else {
        let (text, extension) = (decode(source)?, source.extension());
        // Only its pictures let a notebook be larger than other text.
        let data = match extension.as_str() {
            "ipynb" if json::opens(&text) => Some(json::read_json(&text, page.limits)?),
            _ => page
                .limits
                .check_file_bytes(source.bytes.len())
                .and_then(|()| read_data(&text, &extension, page.limits))?,
        };
        match data {
            Some(node) if notebook::is_notebook(&node) => notebook::read(&node, page)?,
            Some(node) => return Ok(Contents::Document(node)),
            None => read_page(&text, &extension, 1, page).map_err(|fault| fault.quoting(&text))?,
        }
        return Ok(Contents::Document(Node::from(Value::Page(page.finish()?)).at(Place::on_line(1))));
    }
    Ok(Contents::Document(Value::Page(page.finish()?).into()))
}

/// A string from JSON or YAML, read as the file that a person would have typed.
pub(crate) fn read_typed(text: &str, place: Place, limits: &Limits) -> Result<Vec<Block>, Fault> {
    if json::opens(text)
        && let Ok(node) = json::read_json(text, limits)
    {
        return Ok(vec![Block::Data(node.moved_down(place.line.saturating_sub(1)))]);
    }
    let mut page = PageBuilder::new(limits);
    read_page(text, "txt", place.line, &mut page)?;
    // What is all markup stays as it was typed, so that it is reported and does not vanish.
    if page.blocks.is_empty() && text.contains("</") {
        page.lines(&plain(text), place)?;
    }
    page.finish()
}

/// The tree of a text that is JSON or YAML.
fn read_data(text: &str, extension: &str, limits: &Limits) -> Result<Option<Node>, Fault> {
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
        return read_yaml(text, limits).map(Some);
    }
    if matches!(extension, "yaml" | "yml" | "json") {
        match read_yaml(text, limits) {
            Ok(node) if node.as_map().is_some() || node.as_list().is_some() => return Ok(Some(node)),
            Err(fault)
                if fault.is_past_limit()
                    || (extension != "json" && opens_with_key(text) && !has_markdown_blocks(text)) =>
            {
                return Err(fault);
            }
            _ => {}
        }
    }
    Ok(None)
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

fn read_page(text: &str, extension: &str, first_line: u32, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    // One `#` is also the bottom of a stack, so it shows a heading only at the top of the file.
    let is_markdown = has_markdown_blocks(text)
        || text.lines().any(|line| line.starts_with("##"))
        || text.trim_start().lines().next().is_some_and(|line| markdown::heading(line).is_some());
    let start: String = text.trim_start().chars().take(9).flat_map(char::to_lowercase).collect();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    if has(&["\\begin{document}"]) && !has(&["```"])
        || !is_markdown && (has(&["\\section", "\\subsection"]) || extension == "tex" && has(&["\\"]))
    {
        latex::read(text, first_line, page)
    } else if ["<!doctype", "<html", "<?xml", "<body", "<meta"].iter().any(|mark| start.starts_with(mark))
        || !is_markdown
            && start.starts_with('<')
            && has(&["</p>", "</h1>", "</h2>", "</h3>", "</div>", "</li>"])
    {
        html::read(text, first_line, page)
    } else if matches!(extension, "csv" | "tsv")
        && !is_markdown
        && !is_aligned(text)
        && !text.lines().any(opens_embedded)
    {
        delimited::read(text, first_line, page)
    } else {
        let is_markdown = is_markdown || matches!(extension, "md" | "markdown");
        markdown::read(text, first_line, if is_markdown { Dialect::Markdown } else { Dialect::Typed }, page)
    }
}
