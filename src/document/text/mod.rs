//! Formats that a person types as text.
//!
//! Notebooks hold Markdown, Markdown holds HTML and LaTeX, and all of them hold listings and tables.
//! Each reader uses only the ones that it can hold.

mod aligned;
pub(super) mod delimited;
pub(super) mod html;
pub(super) mod latex;
mod latex_lists;
mod latex_sections;
mod listing;
mod macros;
pub(super) mod markdown;
pub(super) mod notebook;
mod pictures;
