//! Serves students' files, which are hostile. A request names a file by its index and never by a path, only what
//! its bytes show to be a picture is served as one, and nothing that is served may run or load anything.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use super::original::{blocks, is_svg};
use crate::course::Desk;
use crate::document::{self, Block, Source};
use crate::web::http::Refusal;

const INERT: &str = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const SVG: &str = "image/svg+xml";

#[derive(Debug, Deserialize)]
pub(super) struct Wanted {
    student: usize,
    file: usize,
    /// A page of a PDF, from 1.
    page: Option<usize>,
    /// The index of a block that is a picture.
    block: Option<usize>,
}

pub(super) fn serve(desk: &Desk, wanted: &Wanted) -> Result<Response, Refusal> {
    let (limits, missing) = (desk.exercise().limits(), || Refusal::not_found("file"));
    let original = desk.originals(wanted.student).into_iter().nth(wanted.file).ok_or_else(missing)?;
    if let Some(page) = wanted.page {
        let svg = document::page_svg(&original.source.bytes, page, limits);
        let svg = svg.map_err(|fault| Refusal(StatusCode::UNPROCESSABLE_ENTITY, fault.to_string()))?;
        return Ok(
            ([(header::CONTENT_TYPE, SVG), (header::CONTENT_SECURITY_POLICY, INERT)], svg).into_response()
        );
    }
    let source = match wanted.block.map(|index| blocks(&original).get(index)) {
        None => original.source,
        Some(Some(Block::Picture(place))) => {
            document::picture(&original.source, *place, limits).ok_or_else(missing)?
        }
        Some(_) => return Err(missing()),
    };
    Ok(attachment(source))
}

/// An `<img>` shows it all the same, but a browser that is sent to its address only saves it.
fn attachment(source: Source) -> Response {
    let media_type =
        source.picture_type().or(is_svg(&source).then_some(SVG)).unwrap_or("application/octet-stream");
    let name = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let disposition = format!("attachment; filename*=UTF-8''{}", utf8_percent_encode(name, NON_ALPHANUMERIC));
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, INERT),
        (header::CONTENT_DISPOSITION, &disposition),
    ];
    (headers, source.bytes).into_response()
}
