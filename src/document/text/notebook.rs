//! Jupyter notebooks: each cell and then its outputs. A block's line is that of the notebook's JSON.

use super::{html, latex, listing, markdown, pictures};
use crate::document::markup::Dialect;
use crate::document::page::PageBuilder;
use crate::document::{Fault, Node};

/// The forms in which an output may be stored, the most readable first.
const FORMS: [&str; 7] =
    ["text/markdown", "text/latex", "text/html", "image/png", "image/jpeg", "image/svg+xml", "text/plain"];

pub(in crate::document) fn is_notebook(node: &Node) -> bool {
    node.get("nbformat").is_some() && node.get("cells").is_some()
}

pub(in crate::document) fn read(notebook: &Node, page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    let mut reader = Reader { page, text_bytes: 0 };
    for cell in list(notebook, "cells") {
        let is_markdown = cell.get("cell_type").and_then(Node::as_text) == Some("markdown");
        if let Some(source) = cell.get("source") {
            reader.read(if is_markdown { "text/markdown" } else { "text/plain" }, source, cell)?;
        }
        for output in list(cell, "outputs") {
            let stored = FORMS.into_iter().find_map(|form| Some((form, output.get("data")?.get(form)?)));
            if let Some((form, content)) = stored.or(output.get("text").map(|text| ("text/plain", text))) {
                reader.read(form, content, cell)?;
            }
        }
    }
    Ok(())
}

fn list<'n>(node: &'n Node, key: &str) -> &'n [Node] {
    node.get(key).and_then(Node::as_list).unwrap_or_default()
}

/// A notebook stores a text as one string, or as a list of its lines.
fn lines(node: &Node) -> &[Node] {
    node.as_list().unwrap_or(std::slice::from_ref(node))
}

fn text(node: &Node) -> String {
    lines(node).iter().filter_map(Node::as_text).collect()
}

struct Reader<'p, 'a> {
    page: &'p mut PageBuilder<'a>,
    /// A notebook may be large because of its pictures, but its text is limited as any other file's.
    text_bytes: usize,
}

impl Reader<'_, '_> {
    fn read(&mut self, form: &str, content: &Node, cell: &Node) -> Result<(), Fault> {
        let (source, place) = (text(content), lines(content).first().unwrap_or(content).place);
        if form.starts_with("image/") {
            return self.page.picture(place, || pictures::from_base64(&source));
        }
        self.text_bytes += source.len();
        self.page.limits.check_file_bytes(self.text_bytes)?;
        self.page.gap = true;
        let attachment = |address: &str| {
            let forms = cell.get("attachments")?.get(address.strip_prefix("attachment:")?)?;
            pictures::from_base64(&text(&forms.as_map()?.first()?.node))
        };
        match form {
            "text/markdown" => {
                markdown::read_with(&source, place.line, Dialect::Markdown, &attachment, self.page)
            }
            "text/latex" => latex::read(&source, place.line, self.page),
            "text/html" => html::read(&source, place.line, self.page),
            _ => listing::read(&source, place.line, self.page),
        }
    }
}
