//! Glyphs to words, and words to lines.

mod epsilon;
mod lines;
mod marks;
mod words;

pub(super) use epsilon::is_epsilon;
pub(super) use lines::{Phrase, TextLine, into_lines, text_of};
pub(super) use marks::{add_drawn_characters, drop_hidden, drop_struck};
pub(super) use words::{Word, into_words, is_arrow};
