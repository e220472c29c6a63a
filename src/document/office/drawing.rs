//! What a drawing in a Word document or on an Excel sheet holds.

use super::package::{Links, Package};
use super::xml::Element;
use crate::document::page::PageBuilder;
use crate::document::{Fault, Place};

/// Adds the drawing's pictures, and returns its text boxes.
///
/// Arrows, pen strokes and charts are not read. They count as one picture, so that a person looks at them.
pub(super) fn read<'e, 'a>(
    drawing: &'e Element<'a>,
    (package, links): (&Package<'_>, &Links),
    place: Place,
    page: &mut PageBuilder<'_>,
) -> Result<Vec<&'e Element<'a>>, Fault> {
    const BOXES: [&str; 2] = ["txbxContent", "txBody"];
    let (mut boxes, mut has_pictures, mut has_lines) = (Vec::new(), false, false);
    for part in drawing.outermost(|part| BOXES.contains(&part.name) || part.name == "Fallback") {
        match part.name {
            "blip" | "imagedata" => {
                let id = part.attribute(if part.name == "blip" { "embed" } else { "id" });
                package.picture(links.with_id(&id), place, page)?;
                has_pictures = true;
            }
            "cxnSp" | "cNvCnPr" | "line" | "contentPart" => has_lines = true,
            name if BOXES.contains(&name) && !part.text().trim().is_empty() => boxes.push(part),
            _ => {}
        }
    }
    let is_horizontal_rule = drawing.child("rect").attribute("hr") == "t";
    if has_lines || !(has_pictures || is_horizontal_rule || !boxes.is_empty()) {
        page.picture(place, || None)?;
    }
    Ok(boxes)
}
