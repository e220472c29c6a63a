//! Self-contained pages: the layout and stylesheet that all of them share, and the report.
//!
//! A page extends `layout.html`, sets `title`, and fills the blocks `main` and, if it needs them,
//! `style` and `script`. `parts.html` has the macros that show work and findings.

pub(crate) mod drawing;
mod feedback;
mod mark;
mod text;
mod work;

use std::sync::LazyLock;

use minijinja::{AutoEscape, Environment, context};
use serde::Serialize;

pub(crate) use feedback::QuestionView;
pub(crate) use mark::{Mark, Marking};
pub(crate) use text::typeset;
pub(crate) use work::WorkView;

use super::Report;

/// Pairs each file under `assets/`, beside the calling file, with its name.
macro_rules! assets {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("assets/", $name)))),*] };
}
pub(crate) use assets;

/// Compiled templates that escape every value. Keep them in a `LazyLock`, so that they compile once.
pub(crate) struct Templates(Environment<'static>);

impl Templates {
    /// The shared templates and `own`, which are pairs of a name and a source.
    pub fn with(own: &[(&'static str, &'static str)]) -> Self {
        let mut environment = Environment::new();
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        environment.set_trim_blocks(true);
        environment.set_lstrip_blocks(true);
        environment.add_filter("prose", |text: &str| text::with_code(text, typeset));
        // For what is to be typed, arrows and dots stay as a keyboard has them.
        environment.add_filter("typed", |text: &str| text::with_code(text, str::to_owned));
        environment.add_filter("typeset", text::typeset);
        environment.add_filter("plain_colours", drawing::plain_colours);
        let shared = assets!["layout.html", "parts.html", "drawing.html", "page.css", "drawing.css"];
        for (name, source) in shared.iter().chain(own) {
            environment.add_template(name, source).expect("the built-in templates compile");
        }
        Self(environment)
    }

    pub fn render(&self, name: &str, context: impl Serialize) -> String {
        let page = self.0.get_template(name).and_then(|template| template.render(context));
        page.expect("the built-in templates render whatever the values") + "\n"
    }
}

/// The report as one file that needs no script and no network.
pub(crate) fn report(report: &Report) -> String {
    static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| Templates::with(assets!["report.html"]));
    let questions: Vec<_> =
        (0..report.questions.len()).map(|index| QuestionView::new(report, index)).collect();
    let context = context! {
        title => report.title,
        student => report.student.as_deref().map(|student| crate::notation::shortened(student, 200)),
        score => report.score.to_string(),
        max_score => report.max_score.to_string(),
        needs_review => report.needs_review,
        decisions => report.decisions(),
        problems => report.problems,
        has_one_grammar => report.questions.windows(2).all(|pair| pair[0].preamble == pair[1].preamble),
        questions,
    };
    crate::document::printable(&TEMPLATES.render("report.html", context)).into_owned()
}
