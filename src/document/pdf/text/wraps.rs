//! Makes a paragraph whole again that was wrapped at the margin.
//!
//! A line has wrapped if the first word of the next would not have fitted on it, and the next keeps the
//! paragraph's size, leading and indent. A line of a listing may be that full by chance, so the words on both
//! sides of the break have a say.

use unicode_width::UnicodeWidthChar;

use super::lines::TextLine;
use super::words::{Word, is_arrow};
use crate::document::characters::is_bullet;

/// No column of prose is narrower. All lengths here are in ems.
const SHORTEST_LINE: f64 = 13.0;
/// Justifying stretches no space as far. Such a gap sets something against the right margin.
const WIDEST_SPACE: f64 = 3.0;
/// Lines further apart are double-spaced, or else paragraphs of their own.
const SINGLE_SPACING: f64 = 1.65;
const DOUBLE_SPACING: f64 = 2.8;
/// The deepest indent of a paragraph's first line. Word's is half an inch.
const DEEPEST_INDENT: f64 = 3.8;
/// How far a box or a quotation may draw the margin in.
const INSET: f64 = 2.0;
const SOFT_HYPHEN: char = '\u{ad}';
/// Words after which a hyphen was typed, although a divided word looks the same.
const COMPOUNDS: [&str; 4] = ["shift", "reduce", "top", "bottom"];

/// What the end of a line says about the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Sentence,
    Neutral,
    /// A word in lower case, or a comma.
    Clause,
    /// A sign that wants its right side, an open set, or half a word.
    Open,
}

impl Ending {
    fn of(line: &TextLine) -> Self {
        let last = last_word(line);
        let brace = line.words.iter().flat_map(|word| word.text.chars()).rfind(|c| matches!(c, '{' | '}'));
        let is_sign = last.ends_with('=') || is_arrow(last);
        if is_sign || stem(last).is_some() || (brace == Some('{') && !last.ends_with('{')) {
            Self::Open
        } else if last.ends_with([',', '，', '、']) || is_lower_case(last) {
            Self::Clause
        } else if last.ends_with(['.', '?', '!', '。']) {
            Self::Sentence
        } else {
            Self::Neutral
        }
    }

    /// A formula may also be broken before its sign, or before the set that a name and a colon announce. A clause
    /// goes on with a word in lower case.
    fn between(line: &TextLine, next: &TextLine) -> Self {
        let word = next.words[0].text.as_str();
        match Self::of(line) {
            _ if word.starts_with('=') || is_arrow(word) => Self::Open,
            _ if word.starts_with('{') && last_word(line).ends_with(':') => Self::Open,
            Self::Neutral if is_lower_case(word) && sign(next).is_none() => Self::Clause,
            ending => ending,
        }
    }
}

fn last_word(line: &TextLine) -> &str {
    line.words.last().map_or("", |word| &word.text)
}

fn is_lower_case(word: &str) -> bool {
    word.len() > 1 && word.chars().all(char::is_lowercase)
}

/// Whether a line ends at its margin, as a justified one does.
fn is_flush(line: &TextLine) -> bool {
    line.right_margin.is_some_and(|margin| line.rect.x1 > margin - 0.4 * line.size)
}

/// Whether a line is long enough to have wrapped, and ends in mid-sentence.
pub(super) fn breaks_off(line: &TextLine) -> bool {
    is_running_text(line) && Ending::of(line) >= Ending::Clause
}

/// Whether a formula runs on from the first of `lines` into the second, so that they are no rows of a table.
pub(in crate::document::pdf) fn runs_on(lines: &[TextLine]) -> bool {
    matches!(lines, [line, next, ..] if Ending::between(line, next) == Ending::Open && goes_on(line, line, next, 0.0, true))
}

/// How many of `lines` make the paragraph that the first opens. `leading` is the least near it, and `opens_table`
/// says whether the line at an index does.
pub(in crate::document::pdf) fn paragraph_length(
    lines: &[TextLine],
    leading: f64,
    opens_table: impl Fn(usize) -> bool,
) -> usize {
    let is_joined = |&at: &usize| {
        let is_top = at == 1 || is_break(&lines[at - 2], &lines[at - 1]);
        goes_on(&lines[0], &lines[at - 1], &lines[at], leading, is_top)
            && (runs_on(&lines[at - 1..]) || runs_on(&lines[at..]) || !opens_table(at))
    };
    1 + (1..lines.len()).take_while(is_joined).count()
}

/// The text of a paragraph. `text_of` gives that of the line at an index.
pub(in crate::document::pdf) fn unwrapped(lines: &[TextLine], text_of: impl Fn(usize) -> String) -> String {
    let mut text = text_of(0);
    for (at, pair) in lines.windows(2).enumerate() {
        let (line, next) = (&pair[0], text_of(at + 1));
        let (last, next) = (last_word(line), next.trim_start());
        // Only justified text is hyphenated. Elsewhere a line breaks at a hyphen that was typed.
        let is_divided = is_flush(line) && stem(last).is_some_and(|stem| is_one_word(stem, next));
        let is_tight = stem(last).is_some()
            || (last.ends_with('-') && next.starts_with('>'))
            || (last.ends_with(is_wide) && next.starts_with(is_wide));
        if last.ends_with(SOFT_HYPHEN) || (is_divided && !last.ends_with('/')) {
            text.pop();
        } else if !is_tight {
            text.push(' ');
        }
        text.push_str(next);
    }
    text
}

/// The part of a word before the hyphen or slash at which it was broken.
fn stem(word: &str) -> Option<&str> {
    let stem = word.strip_suffix(['-', '‐', SOFT_HYPHEN, '/'])?;
    (stem.chars().rev().take(2).filter(|c| c.is_alphabetic()).count() == 2).then_some(stem)
}

/// Whether `stem` and the start of `rest` look like the halves of one word.
fn is_one_word(stem: &str, rest: &str) -> bool {
    let cases = [char::is_lowercase, char::is_uppercase];
    cases.iter().any(|is_case| stem.ends_with(is_case) && rest.starts_with(is_case))
        && !stem.contains('-')
        && !COMPOUNDS.iter().any(|word| stem.eq_ignore_ascii_case(word))
}

/// Chinese and Japanese have no spaces, and wrap after any character.
fn is_wide(c: char) -> bool {
    c.width() == Some(2)
}

fn is_running_text(line: &TextLine) -> bool {
    // A label may stand well before its text.
    let mut gaps = line.words.windows(2).skip(1).map(|pair| pair[1].rect.x0 - pair[0].rect.x1);
    line.rect.width() > SHORTEST_LINE * line.size && gaps.all(|gap| gap < WIDEST_SPACE * line.size)
}

/// Whether `next` goes on with `line`, in the paragraph that `first` opens. `is_top` says that `line` is the first of
/// the paragraph in its column.
fn goes_on(first: &TextLine, line: &TextLine, next: &TextLine, leading: f64, is_top: bool) -> bool {
    let Some(margin) = line.right_margin.filter(|_| is_running_text(line)) else { return false };
    let (ending, size) = (Ending::between(line, next), line.size);
    let is_broken = ending >= Ending::Clause;
    let room = margin - line.rect.x1 - if is_broken { INSET * size } else { 0.0 };
    let pitch = next.baseline - line.baseline;
    let is_cut = is_broken || is_flush(line);
    let follows = if is_break(line, next) {
        is_cut
    } else {
        let is_double_spaced = is_cut && pitch < (DOUBLE_SPACING * size).min(1.1 * leading);
        pitch > 0.0 && (pitch < SINGLE_SPACING * size || is_double_spaced) && keeps_indent(line, next, is_top)
    };
    follows
        && room < unbroken_width(next) + 0.35 * size
        && (next.size / size - 1.0).abs() < 0.13
        && !next.is_under_rule
        && (ending == Ending::Open || !(line.is_typewritten() || opens_entry(first, line, next)))
}

/// Whether `next` opens another page or column.
fn is_break(line: &TextLine, next: &TextLine) -> bool {
    next.page != line.page
        || (next.baseline < line.baseline && next.rect.x0 > line.rect.x0 + SHORTEST_LINE * line.size)
}

/// The width of what must go on one line: the first word, or a short formula up to its closing bracket.
fn unbroken_width(line: &TextLine) -> f64 {
    if line.words[0].text.starts_with(is_wide) {
        return 2.0 * line.size;
    }
    let mut depth = 0;
    let closes = |word: &&Word| {
        depth += word.text.matches(['{', '(']).count() as i64 - word.text.matches(['}', ')']).count() as i64;
        depth <= 0
    };
    line.words.iter().take(8).find(closes).unwrap_or(&line.words[0]).rect.x1 - line.rect.x0
}

/// Only a paragraph's first line starts elsewhere: further in, or with a label that hangs before the text.
fn keeps_indent(line: &TextLine, next: &TextLine, is_top: bool) -> bool {
    let inset = |x: f64| (x - next.rect.x0) / line.size;
    let is_indented = || (0.0..DEEPEST_INDENT).contains(&inset(line.rect.x0));
    // A wide label may touch its text.
    let is_under_label = line.words[0].text.starts_with(|c: char| c.is_ascii_digit() || "(（".contains(c))
        && (line.rect.x0..line.words[0].rect.x1).contains(&next.rect.x0);
    let hangs = || is_under_label || line.words.iter().take(4).any(|word| inset(word.rect.x0).abs() < 0.3);
    inset(line.rect.x0).abs() < 0.5 || (is_top && (is_indented() || hangs()))
}

/// Whether `next` is an item of a list, a title, or the next line of a listing.
fn opens_entry(first: &TextLine, line: &TextLine, next: &TextLine) -> bool {
    let (word, ending) = (next.words[0].text.as_str(), Ending::between(line, next));
    // A sentence may end in a number, as in "a conflict in state 3."
    let ends_sentence = ending == Ending::Clause
        && !is_label(&first.words[0].text)
        && word.strip_suffix('.').is_some_and(|number| number.parse().is_ok_and(|number: u32| number > 1));
    let hangs = is_label(&first.words[0].text) && next.rect.x0 > first.words[0].rect.x1;
    let is_item =
        is_label(word) && !(ends_sentence || (hangs && word.ends_with('.') && ending == Ending::Clause));
    let is_title =
        next.words.len() < 3 || next.words[..2].iter().any(|word| word.text.contains(char::is_numeric));
    let is_listed = sign(next) == sign(first) && !last_word(line).ends_with(',');
    is_item
        || (sign(next).is_some() && (ending < Ending::Clause || is_listed))
        || (ending == Ending::Sentence && is_title)
}

/// A bullet, or a label such as `(a)`, `iv.` or `2.1`.
fn is_label(word: &str) -> bool {
    let word = start_of(word);
    // A label may touch its text: in wide letters, or once its number fills the indent.
    if let Some((name, _)) = word.split_once(is_wide).filter(|(name, _)| !name.is_empty()) {
        let is_closed = word[name.len()..].starts_with(['）', '、', '．']);
        return is_label(&format!("{name}{}", if is_closed { ")" } else { "" }));
    }
    if let Some((number, rest)) = word.split_once('.')
        && rest.starts_with(char::is_uppercase)
    {
        return number.len() == 2 && number.parse::<u32>().is_ok();
    }
    if let Some(rest) = word.strip_prefix('（') {
        return rest.split_once('）').is_some_and(|(name, _)| name.chars().count() <= 2);
    }
    let name = word.trim_start_matches(['(', '[']).trim_end_matches(['.', ')', ']']);
    let is_counter = !name.is_empty()
        && (name.chars().all(|c| c.is_ascii_digit() || c == '.')
            || name.chars().all(|c| "ivx".contains(c))
            || matches!(name.as_bytes(), [b'a'..=b'z'] | [b'1'..=b'9', b'a'..=b'z']));
    (is_counter && (word.ends_with([')', ']']) || word.contains('.'))) || word.chars().all(is_bullet)
}

/// The sign after the name with which a line opens, as in `A → x`, `FIRST(A) = x` or `State 3: x`.
fn sign(line: &TextLine) -> Option<char> {
    let words =
        line.words.iter().take(6).map(|word| start_of(&word.text)).skip_while(|word| is_label(word)).take(3);
    words.take_while(|word| !word.ends_with(',') || word.contains('=')).find_map(|word| match word {
        _ if word.contains('→') || word.contains("->") || is_arrow(word) => Some('→'),
        _ if word.contains('=') => Some('='),
        _ => word.ends_with(':').then_some(':'),
    })
}

/// As much of a word as tells what it is. Each line of a paragraph looks at the first, so that must take little time.
fn start_of(word: &str) -> &str {
    &word[..word.floor_char_boundary(60)]
}
