//! How the class did, for staff: `summary.html`, and its short form for the terminal.

mod figures;
mod heat_map;
mod lists;
mod pairs;
mod roll;
mod run;
mod text;

pub(crate) use figures::Summary;
pub(crate) use lists::closing;
pub(crate) use run::Run;
pub(crate) use text::to_text;
