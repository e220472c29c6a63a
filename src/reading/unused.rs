//! Tells what a block is that no answer has used.

use super::find::Request;
use super::prose::{is_like_item, numbered_state, unnumbered, words_up_to};
use super::words::{EDGES, ITEMS, PARTS, is_one_of, word_starts};
use crate::document::Block;
use crate::notation::{Lexicon, Shape, find_arrow};

/// What a block is that no answer has used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unused {
    /// A heading, a label, a template's blank, or something that was made out and that no question asks for.
    Accounted,
    Prose,
    /// Too few words to be a sentence, and no sign of work.
    Scrap,
    Work,
    Picture,
}

pub(super) fn classify(block: &Block, lexicons: &[&Lexicon]) -> Unused {
    let line = match block {
        Block::Picture(_) => return Unused::Picture,
        Block::Line(line) => line,
        // A template's grid has only a header and the names of its rows.
        Block::Grid(grid)
            if grid.rows.iter().skip(1).all(|row| row.iter().skip(1).all(|cell| cell.text.is_empty()))
                && grid.width() > 1 =>
        {
            return Unused::Accounted;
        }
        _ => return Unused::Work,
    };
    let text = unnumbered(&line.text);
    if is_garbled(block) {
        return Unused::Work;
    }
    let is_title = is_one_of(text, PARTS) || (text.ends_with(['=', ':', '：']) && find_arrow(text).is_none());
    if is_title || !text.contains(char::is_alphanumeric) {
        return Unused::Accounted;
    }
    let text = &text[..text.ceil_char_boundary(400)];
    let arrows = std::iter::successors(find_arrow(text), |&(_, at)| {
        find_arrow(&text[at..]).map(|(start, end)| (at + start, at + end))
    })
    .count();
    let cells = text
        .split([' ', ',', ';', '|', '\t'])
        .filter(|word| numbered_state(word.trim_start_matches('r')).is_some())
        .count();
    let signs = arrows
        + usize::from(text.contains('{') && text.contains('}'))
        + usize::from([")=", ") =", "): {"].iter().any(|sign| text.contains(sign)))
        + usize::from(is_named_list(text))
        + text.matches('⊢').count()
        + cells / 3;
    let most = 3 + 4 * signs;
    let words =
        lexicons.iter().map(|lexicon| words_up_to(lexicon, &lexicon.fold(text), most)).min().unwrap_or(0);
    match words {
        _ if signs > 0 && words <= 2 + 4 * (signs - 1) => Unused::Work,
        _ if line.heading.is_some() => Unused::Accounted,
        0..=2 => Unused::Scrap,
        _ => Unused::Prose,
    }
}

/// Whether a line is spaced into three columns or more.
pub(super) fn has_columns(block: &Block) -> bool {
    block.as_line().is_some_and(|line| line.raw.trim().contains("  ") && line.chunks(2).len() > 2)
}

/// Whether a line is one word and a colon above an item, and that word names no usual part of an answer.
pub(super) fn may_name_state(block: &Block, below: &Block) -> bool {
    let is_item = below.as_line().is_some_and(|line| is_like_item(&line.text));
    let word = block.as_line().and_then(|line| line.text.strip_suffix(':'));
    is_item
        && word.is_some_and(|word| {
            !word.contains(' ') && ![PARTS, ITEMS, EDGES].iter().any(|known| is_one_of(word, known))
        })
}

/// Whether a line names several states, as in `I3 and I6`.
pub(super) fn names_states(block: &Block) -> bool {
    let is_state = |word: &&str| word.starts_with(char::is_alphabetic) && numbered_state(word).is_some();
    block.as_line().is_some_and(|line| word_starts(&line.text).filter(is_state).nth(1).is_some())
}

/// Whether characters were lost to a wrong code page or a missing font, so that the block could have said anything.
pub(super) fn is_garbled(block: &Block) -> bool {
    let weight = |text: &str| {
        3 * (text.matches(['\u{fffd}', '□']).count() + text.matches("â€").count())
            + text.matches('?').count()
            + text.matches("?,").count()
    };
    match block {
        Block::Line(line) => weight(&line.text) > 2,
        Block::Grid(grid) => grid.rows.iter().flatten().map(|cell| weight(&cell.text)).sum::<usize>() > 2,
        _ => false,
    }
}

/// `A: x, y`, as a set is written in any grammar's symbols.
fn is_named_list(text: &str) -> bool {
    let is_short = |word: &str| word.trim().chars().count() <= 3;
    text.split_once(':')
        .is_some_and(|(name, list)| is_short(name) && list.contains(',') && list.split(',').all(is_short))
}

/// Whether a line only repeats the input that a question gives, as the title of a trace does.
pub(super) fn is_subject(request: &Request<'_>, text: &str) -> bool {
    let is_about_input = matches!(request.wanted.shape, Shape::Trace | Shape::LlTrace | Shape::Tree);
    is_about_input
        && text.len() < 400
        && request.lexicon.symbols(text).is_ok_and(|symbols| request.wanted.about.contains(&symbols))
}
