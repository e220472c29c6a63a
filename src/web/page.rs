//! The templates of the pages.

use std::sync::LazyLock;

use crate::report::html::{Templates, assets};

pub(super) static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    templates(assets![
        "index.html",
        "refusal.html",
        "solution.css",
        "solution.html",
        "solution.svg",
        "tree.css",
        "tree.html",
        "worksheet.css",
        "worksheet.html",
    ])
});

/// `own` templates, with the report's and those that any page may include.
pub(super) fn templates(own: &[(&'static str, &'static str)]) -> Templates {
    Templates::with(&[assets!["controls.css", "editors.css", "feedback.html"], own].concat())
}

/// Data for a script, to stand in an attribute, where it is escaped like any other text.
pub(super) fn json(data: &impl serde::Serialize) -> String {
    serde_json::to_string(data).unwrap_or_default()
}
