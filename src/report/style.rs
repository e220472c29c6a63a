//! Colour and width for a terminal. Every text passes through here, so none can steer the terminal.

use crate::document::printable;

/// Narrower than this, nothing would fit anyway.
const NARROWEST: usize = 40;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub width: usize,
    pub colour: bool,
}

/// Colour only repeats what a sign or a word says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Strong,
    Good,
    Bad,
    Forgiven,
}

impl Style {
    pub fn new(width: usize, colour: bool) -> Self {
        Self { width: width.max(NARROWEST), colour }
    }

    pub fn plain(width: usize) -> Self {
        Self::new(width, false)
    }

    pub fn paint(&self, tone: Tone, text: &str) -> String {
        let code = match tone {
            Tone::Strong => "1",
            Tone::Good => "32",
            Tone::Bad => "1;31",
            Tone::Forgiven => "33",
        };
        let text = printable(text);
        if !self.colour {
            return text.into_owned();
        }
        text.split('\n').map(|line| format!("\x1b[{code}m{line}\x1b[0m")).collect::<Vec<_>>().join("\n")
    }

    pub fn strong(&self, text: &str) -> String {
        self.paint(Tone::Strong, text)
    }

    /// `text` wrapped to the width, with `first` before its first line and `rest` before the others.
    /// What stands in backticks stays on one line where it can.
    pub fn paragraph(&self, text: &str, first: &str, rest: &str) -> String {
        const GLUE: char = '\u{a0}';
        let text = printable(text);
        let glued = text.split('`').enumerate().map(|(index, part)| match index % 2 {
            1 if part.len() < self.width / 2 => part.replace(' ', &GLUE.to_string()),
            _ => part.to_owned(),
        });
        let glued = glued.collect::<Vec<_>>().join("`");
        let mut wrapped = String::new();
        for line in glued.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
            let hanging = format!("{rest}{}", &line[..line.len() - line.trim_start().len()]);
            let options =
                textwrap::Options::new(self.width).word_splitter(textwrap::WordSplitter::NoHyphenation);
            let options = options
                .initial_indent(if wrapped.is_empty() { first } else { rest })
                .subsequent_indent(&hanging);
            wrapped += &textwrap::fill(line, options).replace(GLUE, " ");
            wrapped.push('\n');
        }
        wrapped
    }
}
