//! A table written entry by entry: `ACTION[0, a] = s3`, or a line for each state, `0: a s3, b s4`.

use super::part::{Part, Row};
use crate::document::Cell;
use crate::notation::Lexicon;
use crate::reading::page::Text;
use crate::reading::prose::numbered_state;
use crate::reading::words::{PARTS, after_word};

/// Each state and symbol that an action is given for, and the text from that action on.
type Entry<'t> = (Vec<(&'t str, &'t str)>, &'t str);

/// No more cells than this share one action.
const MOST_SHARED: usize = 64;

pub(super) fn entries(lexicon: &Lexicon, lines: &[Text]) -> Option<Part> {
    let mut part = Part::default();
    for line in lines {
        let text = line.text.as_str();
        let own = numbered_state(text).and_then(|(state, rest)| {
            let is_cell = rest.starts_with("  ") && rest.contains(':');
            Some((state, rest.trim_start().strip_prefix(':').or(is_cell.then_some(rest))?))
        });
        let mut rest =
            own.map_or(text, |(_, rest)| rest.trim().trim_start_matches('{').trim_end_matches('}'));
        let entry = |text| entry_at(lexicon, text, own.map(|(state, _)| state));
        while let Some((cells, after)) = entry(rest) {
            let mut ends = after.match_indices([',', ';', ' ']).map(|(at, _)| at).take(40);
            let is_end = |&at: &usize| {
                let is_set_off =
                    own.is_none() || !after[at..].starts_with(' ') || after[at..].starts_with("  ");
                at > 0 && is_set_off && entry(&after[at + 1..]).is_some()
            };
            let end = ends.find(is_end).unwrap_or(after.len());
            let cell = Cell::new(after[..end].trim_end_matches([',', ';', ' ']), line.place);
            part.rows.extend(cells.into_iter().map(|(state, symbol)| Row {
                state: Cell::new(state, line.place),
                cells: vec![(symbol.to_owned(), cell.clone())],
            }));
            part.blocks.push(line.block);
            rest = after.get(end + 1..).unwrap_or_default();
        }
    }
    part.count_actions(lexicon);
    (part.fitting > part.unfitting).then_some(part)
}

/// The entry that opens `text`. `state` is the line's own. Cells may share an action, as in
/// `ACTION[4, a] = ACTION[4, b] = r3` and `a, b: r3`.
fn entry_at<'t>(lexicon: &Lexicon, mut text: &'t str, state: Option<&'t str>) -> Option<Entry<'t>> {
    let mut cells = Vec::new();
    while cells.len() < MOST_SHARED {
        let (own, symbol, rest) = cell_named(lexicon, text.trim_start(), state)?;
        cells.push((own, symbol));
        text = rest[1..].trim_start_matches([' ', '=', ':', '→', '-', '>']);
        let goes_on = match state {
            Some(_) => rest.starts_with(','),
            None => cell_named(lexicon, text, None).is_some(),
        };
        if !goes_on {
            return Some((cells, text)).filter(|_| !text.is_empty());
        }
    }
    None
}

/// The state and the symbol that open `text`, and the text from the sign after the symbol on.
fn cell_named<'t>(
    lexicon: &Lexicon,
    text: &'t str,
    state: Option<&'t str>,
) -> Option<(&'t str, &'t str, &'t str)> {
    let (state, text, closers) = match state {
        Some(state) => (state, text, &[' ', ':', '=', ','][..]),
        None => {
            let inside = after_word(text, PARTS)?.trim_start().strip_prefix(['[', '('])?;
            let (state, rest) = numbered_state(inside.trim_start())?;
            (state, rest.trim_start().strip_prefix(',')?.trim_start(), &[']', ')'][..])
        }
    };
    let mut rests = lexicon.symbols_at(text).into_iter().map(|(_, rest)| rest);
    let rest = rests.find(|rest| rest.starts_with(closers))?;
    Some((state, &text[..text.len() - rest.len()], rest))
}
