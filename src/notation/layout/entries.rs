//! A table written entry by entry: `ACTION[0, a] = s3`, or a line for each state, `0: a s3, b s4`.

use super::Layout;
use super::table::Part;
use super::transitions::numbered_state;
use super::words::{PARTS, after_word};
use crate::document::{Cell, Line};

/// Each state and symbol that an action is given for, and the text from that action on.
type Entry<'t> = (Vec<(&'t str, &'t str)>, &'t str);

/// No more cells than this share one action.
const MOST_SHARED: usize = 64;

impl Layout<'_> {
    pub(super) fn entries(&self, lines: &[Line]) -> Option<Part> {
        let mut part = Part::default();
        for line in lines {
            let text = line.text.as_str();
            let own = numbered_state(text).and_then(|(state, rest)| {
                let is_cell = rest.starts_with("  ") && rest.contains(':');
                Some((state, rest.trim_start().strip_prefix(':').or(is_cell.then_some(rest))?))
            });
            let mut rest =
                own.map_or(text, |(_, rest)| rest.trim().trim_start_matches('{').trim_end_matches('}'));
            let entry = |text| self.entry(text, own.map(|(state, _)| state));
            while let Some((cells, after)) = entry(rest) {
                let mut ends = after.match_indices([',', ';', ' ']).map(|(at, _)| at).take(40);
                let is_end = |&at: &usize| {
                    let is_set_off =
                        own.is_none() || !after[at..].starts_with(' ') || after[at..].starts_with("  ");
                    at > 0 && is_set_off && entry(&after[at + 1..]).is_some()
                };
                let end = ends.find(is_end).unwrap_or(after.len());
                let cell = Cell::new(after[..end].trim_end_matches([',', ';', ' ']), line.place);
                part.rows.extend(cells.into_iter().map(|(state, symbol)| {
                    (Cell::new(state, line.place), vec![(symbol.to_owned(), cell.clone())])
                }));
                rest = after.get(end + 1..).unwrap_or_default();
            }
        }
        self.count_actions(&mut part);
        (part.fitting > part.unfitting).then_some(part)
    }

    /// The entry that opens `text`. `state` is the line's own. Cells may share an action, as in
    /// `ACTION[4, a] = ACTION[4, b] = r3` and `a, b: r3`.
    fn entry<'t>(&self, mut text: &'t str, state: Option<&'t str>) -> Option<Entry<'t>> {
        let mut cells = Vec::new();
        while cells.len() < MOST_SHARED {
            let (own, symbol, rest) = self.cell_named(text.trim_start(), state)?;
            cells.push((own, symbol));
            text = rest[1..].trim_start_matches([' ', '=', ':', '→', '-', '>']);
            let goes_on = match state {
                Some(_) => rest.starts_with(','),
                None => self.cell_named(text, None).is_some(),
            };
            if !goes_on {
                return Some((cells, text)).filter(|_| !text.is_empty());
            }
        }
        None
    }

    /// The state and the symbol that open `text`, and the text from the sign after the symbol on.
    fn cell_named<'t>(&self, text: &'t str, state: Option<&'t str>) -> Option<(&'t str, &'t str, &'t str)> {
        let (state, text, closers) = match state {
            Some(state) => (state, text, &[' ', ':', '=', ','][..]),
            None => {
                let inside = after_word(text, PARTS)?.trim_start().strip_prefix(['[', '('])?;
                let (state, rest) = numbered_state(inside.trim_start())?;
                (state, rest.trim_start().strip_prefix(',')?.trim_start(), &[']', ')'][..])
            }
        };
        let mut rests = self.lexicon.symbols_at(text).into_iter().map(|(_, rest)| rest);
        let rest = rests.find(|rest| rest.starts_with(closers))?;
        Some((state, &text[..text.len() - rest.len()], rest))
    }
}
