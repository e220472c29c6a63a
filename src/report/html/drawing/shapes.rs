//! What a drawing is made of, and how large each piece is.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::geometry::{Extent, Frame};
use crate::report::html::mark::Mark;
use crate::report::html::text::typeset;

/// The width of a character and the height of a line, in the monospaced font of `drawing.css`.
pub(crate) const CHARACTER: i32 = 8;
pub(crate) const LINE: i32 = 18;

/// A longer line is cut short.
const MOST_CHARACTERS: usize = 72;

/// How wide `text` is drawn.
pub(crate) fn width(text: &str) -> i32 {
    CHARACTER * text.width() as i32
}

#[derive(Debug, Serialize)]
pub(crate) struct Drawing {
    pub width: i32,
    pub height: i32,
    pub(super) states: Vec<State>,
    pub(super) arrows: Vec<Arrow>,
    /// How many states it leaves out.
    pub omitted: usize,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct State {
    pub name: String,
    pub title: Line,
    pub is_start: bool,
    pub accepts: bool,
    pub has_conflict: bool,
    pub lines: Vec<Line>,
    pub tags: Vec<Tag>,
    pub frame: Frame,
}

/// An edge that is drawn as a line.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Arrow {
    /// Indices into the drawing's states.
    pub from: usize,
    pub to: usize,
    pub label: Line,
    pub is_epsilon: bool,
    /// SVG path data for the line and for its head.
    pub path: String,
    pub head: String,
    /// Of the label.
    pub frame: Frame,
}

/// An edge that is written at the foot of its state, as `id → 5`.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Tag {
    /// The name of the state that it leads to.
    to: String,
    label: Line,
    /// Within its state.
    frame: Frame,
}

/// One line of a box, or a label.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Line {
    pub text: String,
    pub role: Role,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<Mark>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Role {
    #[default]
    Plain,
    Kernel,
    /// A remark on the state, and not one of its items.
    Aside,
}

impl Line {
    pub fn new(text: &str, mark: Option<Mark>) -> Self {
        Self { text: typeset(&crate::notation::shortened(text, MOST_CHARACTERS)), role: Role::Plain, mark }
    }

    pub fn aside(text: &str, mark: Option<Mark>) -> Self {
        Self { role: Role::Aside, ..Self::new(text, mark) }
    }

    pub fn width(&self) -> i32 {
        width(&self.text) + self.mark.as_ref().map_or(0, |mark| width(&mark.sign) + CHARACTER)
    }

    /// Of the small box around it, where it is a label.
    pub fn extent(&self) -> Extent {
        (self.width() + 6, LINE - 2)
    }
}

impl State {
    pub fn add_tag(&mut self, label: &Line, to: &str) {
        let label = Line::new(&format!("{} → {}", label.text, typeset(to)), label.mark.clone());
        self.tags.push(Tag { to: to.to_owned(), label, frame: Frame::default() });
    }

    /// Sets the tags in rows below the lines, and gives the size of the whole box.
    pub fn measure(&mut self) -> Extent {
        let lines = self.lines.iter().chain([&self.title]).map(Line::width);
        // Many tags widen the box, so that they do not make it too tall.
        let in_a_row = (3 * self.tags.len()).isqrt().max(1);
        let row_width = |row: &[Tag]| row.iter().map(|tag| tag.label.extent().0 + 4).sum::<i32>() - 4;
        let tags = self.tags.chunks(in_a_row).map(row_width);
        let inner = lines.chain(tags).fold(3 * CHARACTER, i32::max);
        let mut height =
            LINE + 4 + if self.lines.is_empty() { 0 } else { LINE * self.lines.len() as i32 + 8 };
        let mut left = inner;
        for tag in &mut self.tags {
            let (width, tall) = tag.label.extent();
            if left + width > inner {
                (left, height) = (0, height + tall + 4);
            }
            tag.frame = Frame { x: CHARACTER + left, y: height - tall - 5, width, height: tall };
            left += width + 4;
        }
        (inner + 2 * CHARACTER, height)
    }
}
