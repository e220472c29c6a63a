//! What is wrong with an input: the file, the place, the cause and the fix.

use std::borrow::Cow;
use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Place;

/// Source lines longer than this are not quoted under a fault.
const LONGEST_QUOTED_LINE: usize = 400;

/// One thing wrong with an input file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fault {
    pub(crate) file: String,
    pub(crate) place: Place,
    pub(crate) cause: String,
    pub(crate) fix: String,
    /// The text of the line at `place`.
    pub(crate) source_line: Option<String>,
}

impl Fault {
    pub(crate) fn new(place: Place, cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { place, cause: cause.into(), fix: fix.into(), ..Self::default() }
    }

    /// A refusal because `what` is past the limit that `grader.toml` calls `name`.
    pub(crate) fn past_limit(place: Place, what: &str, name: &str, limit: usize) -> Self {
        Self::new(
            place,
            format!("{what} is past the limit `{name}` of {limit}"),
            format!("make it smaller, or raise `{name}` under [limits] in grader.toml"),
        )
    }

    pub(crate) fn is_past_limit(&self) -> bool {
        self.cause.contains("past the limit `")
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        if self.file.is_empty() {
            file.clone_into(&mut self.file);
        }
        self
    }

    /// Keeps the faulty line of `text`, to show it under the cause.
    pub(crate) fn quoting(mut self, text: &str) -> Self {
        let index = (self.place.line as usize).checked_sub(1);
        let line = index.and_then(|index| text.lines().nth(index));
        self.source_line = line.filter(|line| line.len() <= LONGEST_QUOTED_LINE).map(str::to_owned);
        self
    }

    /// The file's name, as it was given.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1, where it is known.
    pub fn line(&self) -> Option<u32> {
        self.place.line_number()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn fix(&self) -> &str {
        &self.fix
    }

    /// `file:12` or `file, page 3`, or as much of that as is known.
    pub(crate) fn location(&self) -> String {
        match (self.file.as_str(), self.place.to_string(), self.line()) {
            ("", place, _) => place,
            (file, _, Some(line)) => format!("{file}:{line}"),
            (file, place, None) if place.is_empty() => file.to_owned(),
            (file, place, None) => format!("{file}, {place}"),
        }
    }

    /// The fault with its source line, as a compiler would print it under `label`.
    pub(crate) fn render(&self, label: &'static str) -> String {
        let level = Level::ERROR.with_name(label);
        let (title, detail) = self.cause.split_once('\n').unwrap_or((&self.cause, ""));
        let quoted = self.source_line.as_deref().map(printable);
        let mut group = match &quoted {
            Some(line) => {
                let column = (self.place.column as usize).saturating_sub(1);
                let indent = line.len() - line.trim_start().len();
                let start = line.char_indices().nth(column).map_or(0, |(at, _)| at);
                let start = start.max(indent);
                let snippet = Snippet::source(line.as_ref())
                    .path(printable(&self.file))
                    .line_start(self.place.line as usize)
                    .annotation(AnnotationKind::Primary.span(start..line.trim_end().len().max(start)));
                level.primary_title(printable(title)).element(snippet)
            }
            None => {
                let title = joined(&self.location(), title);
                Group::with_title(level.primary_title(printable(&title).into_owned()))
            }
        };
        if !detail.is_empty() {
            group = group.element(Level::NOTE.no_name().message(printable(detail)));
        }
        if !self.fix.is_empty() {
            group = group.element(Level::HELP.message(printable(&self.fix)));
        }
        Renderer::plain().render(&[group])
    }
}

fn joined(location: &str, cause: &str) -> String {
    if location.is_empty() { cause.to_owned() } else { format!("{location}: {cause}") }
}

/// One line: `file:line: cause; fix`.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&joined(&self.location(), &self.cause)))?;
        if !self.fix.is_empty() {
            write!(f, "; {}", printable(&self.fix))?;
        }
        Ok(())
    }
}

/// Why a job could not be done: every fault that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Vec<Fault>);

impl Error {
    /// The faults, in the order of the file.
    pub fn faults(&self) -> &[Fault] {
        &self.0
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

impl From<Vec<Fault>> for Error {
    fn from(faults: Vec<Fault>) -> Self {
        Self(faults)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<String> = self.0.iter().map(|fault| fault.render("error")).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl std::error::Error for Error {}

/// `text` with every character that could steer a terminal, or that XML cannot hold, replaced. Line feeds stay.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        (c.is_control() && c != '\n')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let visible = |c: char| match c {
        '\t' | '\r' => ' ',
        c if steers(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    Cow::Owned(text.chars().map(visible).collect())
}

/// The candidate that `word` most likely misspells.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |candidate: &str| strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase());
    candidates.into_iter().min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
}
