//! The numbers that LaTeX prints before its headings.

use super::latex_lists::STYLES;
use super::macros::Macros;
use crate::document::characters::numeral;
use crate::document::markup::tex::{self, argument, command};

pub(super) const HEADINGS: [&str; 5] = ["chapter", "section", "subsection", "subsubsection", "paragraph"];

pub(super) struct Sections {
    /// By the index of the heading.
    counts: [u32; HEADINGS.len()],
    /// The index of the last heading that is numbered.
    depth: i32,
}

impl Sections {
    /// The counters as `preamble` leaves them.
    pub fn after(preamble: &str) -> Self {
        let mut sections = Self { counts: [0; HEADINGS.len()], depth: 3 };
        for setting in preamble.split("\\setcounter").skip(1) {
            let (counter, rest) = argument(setting);
            sections.set_counter(counter, argument(rest).0);
        }
        sections
    }

    /// Does what `\setcounter{counter}{value}` does.
    pub fn set_counter(&mut self, counter: &str, value: &str) {
        match (level_of(counter), value.trim().parse::<i32>()) {
            (Some(level), Ok(value)) => self.counts[level] = value as u32,
            (None, Ok(value)) if counter == "secnumdepth" => self.depth = value,
            _ => {}
        }
    }

    /// Counts a heading, and puts its number before `title`. A title such as `Problem 3` keeps to its own.
    pub fn numbered(&mut self, level: usize, title: &str, macros: &Macros) -> String {
        if level as i32 > self.depth {
            return title.to_owned();
        }
        self.counts[level] = self.counts[level].wrapping_add(1);
        self.counts[level + 1..].fill(0);
        let is_number = |word: &str| {
            let name = word.trim_start_matches(['(', '#', 'Q']);
            name.starts_with(|c: char| c.is_ascii_digit())
                || matches!(name.as_bytes(), [b'a'..=b'z', b')' | b'.'])
        };
        if title.split_whitespace().take(2).any(is_number) {
            return title.to_owned();
        }
        format!("{} {title}", self.number(level, macros))
    }

    /// What `\thesection` or one of its kin prints.
    fn number(&self, level: usize, macros: &Macros) -> String {
        /// No definition is longer, and every heading would repeat it.
        const LONGEST: usize = 100;
        let definition = macros.body(&format!("the{}", HEADINGS[level])).filter(|body| body.len() <= LONGEST);
        let Some(mut rest) = definition else {
            let has_outer = level > 1 || (level == 1 && self.counts[0] > 0);
            let outer = if has_outer { self.number(level - 1, macros) + "." } else { String::new() };
            return format!("{outer}{}", self.counts[level]);
        };
        let (mut source, mut has_outer) = (String::new(), false);
        while let Some(at) = rest.find('\\') {
            let (name, after) = command(&rest[at..]);
            let (counter, after_counter) = argument(after);
            let style = STYLES.iter().find(|(style, _)| style[1..] == *name);
            let outer =
                name.strip_prefix("the").and_then(level_of).filter(|&outer| outer < level && !has_outer);
            source.push_str(&rest[..at]);
            let (printed, after) = match (style.zip(level_of(counter)), outer) {
                (Some((&(_, style), level)), _) => (numeral(self.counts[level], style), after_counter),
                (None, Some(outer)) => (self.number(outer, macros), after.trim_start()),
                (None, None) => (rest[at..rest.len() - after.len()].to_owned(), after),
            };
            source.push_str(&printed);
            (rest, has_outer) = (after, has_outer || outer.is_some());
        }
        tex::to_text(&(source + rest))
    }
}

fn level_of(name: &str) -> Option<usize> {
    HEADINGS.iter().position(|&heading| heading == name)
}
