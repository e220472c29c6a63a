//! The templates of the pages.

use std::sync::LazyLock;

use crate::marking::Work;
use crate::question::Question;
use crate::report::Preamble;
use crate::report::html::{Templates, WorkView, assets};

pub(super) static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    templates(assets![
        "index.html",
        "passage.html",
        "refusal.html",
        "rung.html",
        "solution.css",
        "solution.html",
        "solution.svg",
        "worksheet.css",
        "worksheet.html",
    ])
});

/// `own` templates, with the report's and those that any page may include.
pub(super) fn templates(own: &[(&'static str, &'static str)]) -> Templates {
    Templates::with(&[assets!["controls.css", "editors.css", "feedback.html"], own].concat())
}

/// `work` without mistakes, on the grammar of `question`. It is laid out as an answer of the given `kind`.
pub(super) fn work_view(question: &Question, work: &Work, kind: &str) -> WorkView {
    let preamble = Preamble { terminals: question.key.grammar().terminals().len(), ..Preamble::default() };
    WorkView::key(work, kind, &preamble)
}

/// Data for a script, to stand in an attribute, where it is escaped like any other text.
pub(super) fn json(data: &impl serde::Serialize) -> String {
    serde_json::to_string(data).unwrap_or_default()
}
