//! Glyphs to words, words to lines, and wrapped lines to paragraphs.

mod epsilon;
mod lines;
mod marks;
mod measure;
mod words;
mod wraps;

pub(super) use epsilon::is_epsilon;
pub(super) use lines::{Phrase, TextLine, into_lines, text_of};
pub(super) use marks::{add_drawn_characters, drop_hidden, drop_struck};
pub(super) use measure::set_margins;
pub(super) use words::{Word, into_words, is_arrow};
pub(super) use wraps::{paragraph_length, runs_on, unwrapped};
