//! Which lines of a page open with a label. Much work looks like one, and only the lines around it tell.

use super::numbers::{Label, Level};
use crate::document::{Block, Line};
use crate::notation::find_arrow;
use crate::reading::prose::has_dot;

/// Each line's label. Numbers down a list of rules, items or steps are none.
pub(super) fn labels(blocks: &[Block]) -> Vec<Option<Label>> {
    let found: Vec<Option<(&Line, Label)>> = blocks
        .iter()
        .map(|block| block.as_line().and_then(|line| Some((line, Label::of(&line.text, line.heading)?))))
        .collect();
    let is_work = |line: &Line| {
        find_arrow(&line.text).is_some()
            || line.text.contains(['$', '#', '|'])
            || line.raw.trim().contains("  ")
    };
    let is_listed = |above: usize, below: usize| {
        let pair = found.get(above).and_then(Option::as_ref).zip(found.get(below).and_then(Option::as_ref));
        pair.is_some_and(|((one, first), (other, second))| {
            first.is_followed_by(second) && is_work(one) && is_work(other)
        })
    };
    let are_states = are_states(blocks, &found);
    let opens_at_a = found
        .iter()
        .flatten()
        .any(|(line, label)| is_capital(line, label) && label.levels == [Level::Letter(1)]);
    let label = |(index, found): (usize, &Option<(&Line, Label)>)| {
        let (line, label) = found.as_ref()?;
        // `(E)` is a sentential form, unless the page counts in capitals.
        if (are_states && label.is_like_state()) || (is_capital(line, label) && !opens_at_a) {
            return None;
        }
        // So is the second cell of the row `F   (E)   id`.
        let cells = line.chunks(2);
        if !line.after_gap
            && cells.len() > 2
            && cells[0].text.len() < line.text[..label.length].trim_end().len()
        {
            return None;
        }
        let is_apart = line.after_gap || opens_sentence(&line.text[label.length..]);
        let is_in_list = is_work(line)
            && (!is_apart || is_listed(index.wrapping_sub(1), index) || is_listed(index, index + 1));
        (label.is_firm || !is_in_list).then(|| label.clone())
    };
    found.iter().enumerate().map(label).collect()
}

/// Whether `text` opens with a capitalised word, and not with a rule's head or a step's action.
fn opens_sentence(text: &str) -> bool {
    let (word, rest) = text.trim_start().split_once(' ').unwrap_or_default();
    word.len() > 6
        && word.starts_with(char::is_uppercase)
        && word.chars().skip(1).all(char::is_lowercase)
        && rest.starts_with(char::is_alphabetic)
}

fn is_capital(line: &Line, label: &Label) -> bool {
    line.heading.is_none()
        && matches!(line.text.as_bytes(), [b'(' | b'[', b'A'..=b'Z', ..])
        && label.levels.len() == 1
}

/// Whether `q1`, `q2` and so on name states rather than questions: nearly all of them, or more than a sheet has
/// questions, head items or an edge.
fn are_states(blocks: &[Block], found: &[Option<(&Line, Label)>]) -> bool {
    let is_item = |text: &str| find_arrow(text).is_some_and(|(_, end)| has_dot(&text[end..]));
    let (mut count, mut states) = (0, 0);
    for (index, found) in found.iter().enumerate() {
        let Some((line, label)) = found.as_ref().filter(|(_, label)| label.is_like_state()) else { continue };
        let rest = line.text[label.length..].trim_start();
        let below = blocks.get(index + 1).and_then(Block::as_line).filter(|_| rest.is_empty());
        count += 1;
        states += usize::from(
            rest.starts_with(['=', '-', '→', '{']) || is_item(below.map_or(rest, |below| &below.text)),
        );
    }
    count > 2 && (states * 4 > count * 3 || states > 12)
}
