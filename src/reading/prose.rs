//! Tells words from work, and finds the names of states among words.

use super::words::{STATE, after_word};
use crate::notation::words::DOTS;
use crate::notation::{Lexicon, StateNames, find_arrow};

/// Whether `text` holds no word but the grammar's symbols and names of states.
pub(crate) fn is_formula(lexicon: &Lexicon, text: &str) -> bool {
    foreign_words(lexicon, text).next().is_none()
}

pub(crate) fn foreign_words<'t>(lexicon: &Lexicon, text: &'t str) -> impl Iterator<Item = &'t str> {
    let is_notation = |c: char| !c.is_alphanumeric() && !"_'-".contains(c);
    let words = text.split(move |c: char| c.is_whitespace() || (is_notation(c) && !lexicon.uses(c)));
    words.filter(move |word| {
        let unnumbered = || word.replace(|c: char| c.is_ascii_digit() || c == '-' || is_notation(c), " ");
        word.contains(char::is_alphabetic)
            && !lexicon.splits(word)
            && !lexicon.splits(&unnumbered())
            && numbered_state(word).is_none_or(|(_, rest)| rest.contains(char::is_alphabetic))
    })
}

/// About how many words of prose `text` holds. Chinese has no spaces, so three of its characters count as a word.
pub(crate) fn word_count(lexicon: &Lexicon, text: &str) -> usize {
    words_up_to(lexicon, text, 12)
}

/// As `word_count`, but it stops counting after `most`.
pub(crate) fn words_up_to(lexicon: &Lexicon, text: &str, most: usize) -> usize {
    let count = |word: &str| word.chars().filter(|&c| c > '\u{2e7f}').count().div_ceil(3).max(1);
    foreign_words(lexicon, text).take(most).map(count).sum()
}

pub(crate) fn is_nonterminal(lexicon: &Lexicon, text: &str) -> bool {
    text.len() < 80 && lexicon.named(text).is_some_and(|symbol| symbol.nonterminal().is_some())
}

pub(crate) fn has_dot(text: &str) -> bool {
    text.contains('.') || (!text.is_ascii() && DOTS.iter().any(|dot| text.contains(dot)))
}

/// Whether `text` has an arrow and a dot, as an item of any grammar does.
pub(crate) fn is_like_item(text: &str) -> bool {
    has_dot(text) && find_arrow(text).is_some()
}

/// The number in `3.`, `(3)` or `3:`.
pub(crate) fn list_number(word: &str) -> Option<u32> {
    word.trim_matches(['(', ')', '.', ':']).parse().ok().filter(|_| word.ends_with(['.', ')', ':']))
}

/// `text` without a number such as `3.` before it.
pub(crate) fn unnumbered(text: &str) -> &str {
    match text.split_once(' ') {
        Some((first, rest)) if list_number(first).is_some() => rest.trim_start(),
        _ => text,
    }
}

/// The numbered state that opens `text`, such as `I_{10}`, `State 3` or `3`, and the text after it.
pub(crate) fn numbered_state(text: &str) -> Option<(&str, &str)> {
    let digits = text.bytes().take(16).position(|byte| byte.is_ascii_digit())?;
    let mut rest = text[digits..].trim_start_matches(|c: char| c.is_ascii_digit());
    let is_letter_apart =
        text[..digits].strip_suffix(' ').is_some_and(|prefix| prefix.len() == 1 && prefix != "I");
    if is_letter_apart
        || !text.starts_with(char::is_alphanumeric)
        || !StateNames::default().is_plausible(&text[..text.len() - rest.len()])
    {
        return None;
    }
    // Merged and primed names: `I3/6`, `I3_6`, `I4'`.
    while let [b'/' | b'_' | b'-', b'0'..=b'9', ..] = rest.as_bytes() {
        rest = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
    }
    let closer = ['{', '('].into_iter().zip(['}', ')']).find(|&(open, _)| text[..digits].contains(open));
    rest = closer.map_or(Some(rest), |(_, close)| rest.strip_prefix(close))?.trim_start_matches('\'');
    (!rest.starts_with(|c: char| c.is_ascii_alphanumeric())).then(|| text.split_at(text.len() - rest.len()))
}

/// The word that opens `text` after any "state", and the text after it.
pub(crate) fn named_state(text: &str) -> (&str, &str) {
    let text = after_word(text, &STATE[..1]).map_or(text, str::trim_start);
    let mut end = text.find(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).unwrap_or(text.len());
    while text[end..].starts_with('-') && text[end + 1..].starts_with(char::is_alphanumeric) && end > 1 {
        end += 1 + text[end + 1..].find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len() - end - 1);
    }
    text.split_at(end)
}
