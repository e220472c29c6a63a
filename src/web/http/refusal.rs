//! The page that says why a request is not answered.

use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};
use minijinja::context;

use crate::web::page::TEMPLATES;

/// A status, and a sentence for the reader.
#[derive(Debug)]
pub(in crate::web) struct Refusal(pub StatusCode, pub String);

impl Refusal {
    pub fn not_found(what: &str) -> Self {
        Self(StatusCode::NOT_FOUND, format!("There is no such {what} here."))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let context = context! { title => self.0.canonical_reason(), message => self.1 };
        (self.0, Html(TEMPLATES.render("refusal.html", context))).into_response()
    }
}
