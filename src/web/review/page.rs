//! The page's frame, and the templates of what its script fetches.

use std::sync::LazyLock;

use minijinja::context;
use serde::Serialize;

use crate::course::Desk;
use crate::document::printable;
use crate::report::html::{Templates, assets};
use crate::web::bundle::{bundle, modules};
use crate::web::page::templates;

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    templates(assets!["key.html", "original.html", "outcome.html", "review.css", "review.html"])
});

/// Students' text goes into most of these, so characters that could reorder a line are replaced.
pub(super) fn render(template: &str, context: impl Serialize) -> String {
    TEMPLATES.render(template, context).split('\t').map(printable).collect::<Vec<_>>().join("\t")
}

pub(super) fn page(desk: &Desk) -> String {
    let script = bundle(modules![
        "review/scripts/main.js",
        "review/scripts/api.js",
        "review/scripts/comments.js",
        "review/scripts/finder.js",
        "review/scripts/keys.js",
        "review/scripts/mark.js",
        "review/scripts/queue.js",
        "review/scripts/viewer.js",
    ]);
    TEMPLATES.render("review.html", context! { title => desk.exercise().title(), script })
}
