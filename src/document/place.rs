//! Where something stands in a file.

use std::fmt;

/// A position in a file. Every number counts from 1, and zero means that it is not known.
/// The places of one file sort in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    /// The page of a PDF.
    pub page: u16,
    /// The line of a text or the row of a spreadsheet. In a PDF it only orders the lines of a page.
    pub line: u32,
    pub column: u32,
    /// The part of the page that is meant.
    pub area: Area,
    /// Which of the pictures is meant, in a file that is no PDF.
    pub picture: u16,
}

/// A box on a page, in points from the page's top left corner. The default stands for the whole page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Area {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

impl Place {
    pub fn at(line: u32, column: u32) -> Self {
        Self { line, column, ..Self::default() }
    }

    pub fn on_line(line: u32) -> Self {
        Self::at(line, 0)
    }

    pub fn on_page(page: u16, line: u32, area: Area) -> Self {
        Self { page, line, area, ..Self::default() }
    }

    /// The page, if the file has pages.
    pub fn page_number(self) -> Option<u16> {
        Some(self.page).filter(|&page| page > 0)
    }

    /// The line, if it is one that a person can look up in an editor.
    pub fn line_number(self) -> Option<u32> {
        Some(self.line).filter(|&line| line > 0 && self.page == 0)
    }

    /// The same place, with its area grown to cover that of `other` if both are on one page.
    pub fn through(self, other: Self) -> Self {
        if self.page != other.page || [self.area, other.area].contains(&Area::default()) {
            return self;
        }
        let area = Area {
            left: self.area.left.min(other.area.left),
            top: self.area.top.min(other.area.top),
            right: self.area.right.max(other.area.right),
            bottom: self.area.bottom.max(other.area.bottom),
        };
        Self { area, ..self }
    }
}

/// `page 3`, `line 12` or `picture 2`, or nothing where the place is not known.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.page, self.line, self.picture) {
            (0, 0, 0) => Ok(()),
            (0, 0, picture) => write!(f, "picture {picture}"),
            (0, line, _) => write!(f, "line {line}"),
            (page, ..) => write!(f, "page {page}"),
        }
    }
}

/// Turns byte offsets into places.
pub(super) struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> LineIndex<'a> {
    /// Columns past this many bytes are not counted, so that one long line costs linear time.
    const WIDEST: usize = 400;

    pub fn new(text: &'a str) -> Self {
        let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { text, starts: starts.collect() }
    }

    pub fn place(&self, offset: usize) -> Place {
        let line = self.starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.starts[line - 1]..offset).filter(|text| text.len() <= Self::WIDEST);
        Place::at(line as u32, before.map_or(0, |text| text.chars().count() as u32 + 1))
    }
}
