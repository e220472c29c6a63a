//! Text that is struck out in an office file. It is no part of the answer.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Source;
use super::markup::tags::{Tag, element, tokens};

/// Whether the tag turns striking on, in Word's or Excel's spelling.
pub(super) fn strikes(tag: Tag<'_>) -> bool {
    let value = tag.attribute("w:val").or(tag.attribute("val"));
    matches!(tag.name, "strike" | "w:strike" | "w:dstrike") && !matches!(value, Some("0" | "false" | "off"))
}

/// The names of an OpenDocument file's styles that strike out.
pub(super) fn struck_styles(xml: &str) -> FxHashSet<&str> {
    let (mut style, mut struck) = (None, FxHashSet::default());
    for tag in tokens(xml).filter_map(|token| token.tag) {
        if tag.name == "style:style" {
            style = tag.attribute("style:name");
        } else if tag.attribute("style:text-line-through-style").is_some_and(|line| line != "none") {
            struck.extend(style);
        }
    }
    struck
}

/// The workbook made of `entries` without its struck cells and runs. `None` if it has none.
/// `prefix` is the length of what stands before each entry's own name.
pub(super) fn unstruck_workbook(entries: &[Source], prefix: usize) -> Option<Vec<u8>> {
    let texts: Vec<(&str, Cow<'_, str>)> = entries
        .iter()
        .filter(|entry| entry.name.ends_with(".xml") || entry.name.ends_with(".rels"))
        .map(|entry| (&entry.name[prefix..], String::from_utf8_lossy(&entry.bytes)))
        .collect();
    texts.iter().find(|(_, xml)| xml.contains("<strike"))?;
    let styles = texts.iter().find(|(name, _)| *name == "xl/styles.xml");
    let formats = styles.map(|(_, xml)| struck_formats(xml)).unwrap_or_default();
    let kept = texts.iter().map(|(name, xml)| (*name, unstruck(xml, &formats)));
    // Unpacking passes over this part, as it does any hidden file.
    let root = super::xlsx::package_parts(&[]).into_iter().find(|(name, _)| name == "_rels/.rels")?;
    let kept: Vec<(&str, String)> = kept.chain([(root.0.as_str(), root.1.clone())]).collect();
    super::xlsx::zipped(kept.iter().map(|(name, xml)| (*name, xml.as_bytes()))).ok()
}

/// For each of a workbook's cell formats, whether its font strikes out.
fn struck_formats(styles: &str) -> Vec<bool> {
    let (mut fonts, mut formats, mut list) = (Vec::new(), Vec::new(), "");
    for tag in tokens(styles).filter_map(|token| token.tag) {
        match (list, tag.name) {
            (_, "fonts" | "cellXfs") => list = if tag.closes || tag.is_empty() { "" } else { tag.name },
            _ if tag.closes => {}
            ("fonts", "font") => fonts.push(false),
            ("fonts", _) => fonts.last_mut().into_iter().for_each(|font| *font |= strikes(tag)),
            ("cellXfs", "xf") => formats.push(is_set(&fonts, tag.attribute("fontId"))),
            _ => {}
        }
    }
    formats
}

fn is_set(flags: &[bool], index: Option<&str>) -> bool {
    index.and_then(|index| flags.get(index.parse::<usize>().ok()?)) == Some(&true)
}

/// A struck cell stays, empty, because cells need not say which column they are in.
fn unstruck(xml: &str, formats: &[bool]) -> String {
    let (mut kept, mut tokens) = (String::with_capacity(xml.len()), tokens(xml));
    while let Some(token) = tokens.next() {
        match token.tag.filter(|tag| !tag.closes && !tag.is_empty()) {
            Some(tag) if tag.name == "c" && is_set(formats, tag.attribute("s")) => {
                element(tag, &mut tokens).for_each(drop);
                kept.extend([
                    "<c",
                    &tag.attribute("r").map(|at| format!(" r=\"{at}\"")).unwrap_or_default(),
                    "/>",
                ]);
            }
            Some(tag) if tag.name == "r" => {
                let run: Vec<_> = element(tag, &mut tokens).collect();
                if !run.iter().filter_map(|token| token.tag).any(strikes) {
                    kept.extend(
                        [token.source]
                            .into_iter()
                            .chain(run.iter().map(|token| token.source))
                            .chain(["</r>"]),
                    );
                }
            }
            _ => kept.push_str(token.source),
        }
    }
    kept
}
