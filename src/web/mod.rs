//! The pages that run a script: the worksheet, the worked solution, and the practice server.

mod server;
mod solution;
mod worksheet;

use std::sync::LazyLock;

pub(crate) use server::{Hosts, Server, Shelf};
pub(crate) use solution::{Part, solution_page, solution_picture};
pub(crate) use worksheet::worksheet;

use crate::report::html::{Templates, assets};

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    Templates::with(assets![
        "controls.css",
        "feedback.html",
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

/// JavaScript modules as one, for a page to hold: a page opened from a file may not import.
/// Each comes after those that it imports, has each import on one line, and shares one scope with the rest.
fn bundle(modules: &[&str]) -> minijinja::Value {
    let lines = modules.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    minijinja::Value::from_safe_string(lines.collect::<Vec<_>>().join("\n"))
}

/// Data for a script, to stand in an attribute, where it is escaped like any other text.
fn json(data: &impl serde::Serialize) -> String {
    serde_json::to_string(data).unwrap_or_default()
}
