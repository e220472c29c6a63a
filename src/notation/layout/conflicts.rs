//! Conflicts in words or in a grid: where they are, on which symbol, and of which kind.

use super::lines::text_at;
use super::transitions::numbered_state;
use super::words::{NO_CONFLICT, ON, STATE, after_word, mentions, word_starts};
use super::{Layout, leaf};
use crate::document::{Block, Fault, Grid, Line, Node};
use crate::notation::excerpt;

/// The longest line that is searched for a conflict.
const LONGEST_LINE: usize = 1_000;

/// The kind of conflict that opens `text`, and the text after it.
fn kind_at(text: &str) -> Option<(&'static str, &str)> {
    const SHIFT: [&str; 4] = ["shift", "s", "移进", "移入"];
    const REDUCE: [&str; 4] = ["reduce", "r", "归约", "规约"];
    let second = |first: &[&str], second: &[&str]| {
        let rest = after_word(text, first)?;
        let rest = rest
            .trim_start()
            .strip_prefix(['/', '-', '—'])
            .or(rest.strip_prefix(' ').filter(|_| text.len() - rest.len() > 1))?;
        after_word(rest.trim_start(), second)
    };
    let shift_reduce = second(&SHIFT, &REDUCE).or(second(&REDUCE, &SHIFT));
    shift_reduce
        .map(|rest| ("shift/reduce", rest))
        .or(second(&REDUCE, &REDUCE).map(|rest| ("reduce/reduce", rest)))
}

impl Layout<'_> {
    pub(super) fn conflicts(&mut self, blocks: &[Block]) -> Option<Node> {
        let (mut conflicts, mut says_none) = (Vec::new(), false);
        for block in blocks {
            if let Block::Grid(grid) = block
                && let Some(rows) = self.conflict_rows(grid)
            {
                conflicts.extend(rows);
                continue;
            }
            for line in
                self.lines(std::slice::from_ref(block)).iter().filter(|line| line.text.len() <= LONGEST_LINE)
            {
                let lowered = line.text.to_lowercase();
                says_none |= self.lexicon.is_nothing(lowered.trim_end_matches('.'))
                    || lowered.starts_with("none.")
                    || mentions(&lowered, NO_CONFLICT);
                conflicts.extend(self.written_conflicts(line));
            }
        }
        (says_none || !conflicts.is_empty()).then(|| Node::list(conflicts))
    }

    /// The rows of a grid that has a column of prefixes. Any other grid reads as well line by line.
    fn conflict_rows(&mut self, grid: &Grid) -> Option<Vec<Node>> {
        let (header, rows) = grid.rows.split_first()?;
        let column = |words: &[&str]| header.iter().position(|cell| mentions(&cell.text, words));
        let origin = column(&["prefix"]).map(|at| ("prefix", at)).or(column(STATE).map(|at| ("state", at)))?;
        let columns = [origin, ("symbol", column(ON)?), ("kind", column(&["kind", "type", "conflict"])?)];
        self.is_blank |= rows.is_empty();
        let cell = |row: &[_], (key, at): (&'static str, usize), place| {
            let text = text_at(row, at);
            (key, leaf(kind_at(text).filter(|_| key == "kind").map_or(text, |(kind, _)| kind), place))
        };
        Some(
            rows.iter()
                .map(|row| Node::map(columns.map(|column| cell(row, column, row[0].place))).at(row[0].place))
                .collect(),
        )
    }

    /// `state 4, on else: shift/reduce` in any order, or `prefix i S` for the state.
    fn written_conflicts(&mut self, line: &Line) -> Vec<Node> {
        let text = line.text.as_str();
        let Some((start, (kind, after))) = word_starts(text).find_map(|start| Some((start, kind_at(start)?)))
        else {
            return Vec::new();
        };
        let rest = format!("{}  {after}", &text[..text.len() - start.len()]);
        let unnumbered = rest
            .split_once(". ")
            .filter(|(number, _)| number.parse::<u32>().is_ok())
            .map_or(rest.as_str(), |(_, rest)| rest);
        let state = || {
            let is_said = |start: &&str| {
                !unnumbered[..unnumbered.len() - start.len()].ends_with('(')
                    || start.len() + 1 == unnumbered.len()
            };
            let states = || word_starts(unnumbered).filter(is_said).filter_map(numbered_state);
            let (name, after) = states()
                .find(|(name, _)| name.starts_with(char::is_alphabetic))
                .or_else(|| states().next())?;
            let name = after_word(name, &STATE[..1]).unwrap_or(name);
            Some(("state", name, after))
        };
        let prefix = || {
            let start = word_starts(unnumbered)
                .find_map(|start| after_word(start, &["prefix", "after"]))?
                .trim_start_matches([':', ' ', '=']);
            let ends = start.match_indices([',', ':', ';', ' ']).map(|(at, _)| at).chain([start.len()]);
            let is_prefix = |&end: &usize| self.lexicon.split(start[..end].trim_matches(['"', ' '])).is_ok();
            let end = ends
                .take(60)
                .take_while(|&end| !start[..end].ends_with(',') || self.lexicon.uses(','))
                .filter(is_prefix)
                .last()?;
            Some(("prefix", start[..end].trim_matches(['"', ' ']), &start[end..]))
        };
        let Some((key, origin, after)) =
            prefix().filter(|_| !mentions(unnumbered, &STATE[..1])).or_else(state)
        else {
            return Vec::new();
        };
        let said = word_starts(unnumbered)
            .filter_map(|start| after_word(start, ON))
            .map(|rest| self.terminals_at(rest))
            .find(|symbols| !symbols.is_empty());
        // `ACTION[2, =]` names the cell.
        let in_cell = || {
            let inside = word_starts(unnumbered)
                .find_map(|start| after_word(start, &["action"])?.strip_prefix(['[', '(']))?;
            Some(self.terminals_at(inside.split_once(',')?.1))
        };
        let symbols = said
            .or_else(in_cell)
            .unwrap_or_else(|| self.terminals_at(after.strip_prefix([',', ':', ';']).unwrap_or(after)));
        if symbols.is_empty() {
            let cause = format!("`{}` does not say on which symbol the conflict is", excerpt(text));
            self.faults.push(Fault::new(line.place, cause, self.shape.description().1));
        }
        let conflict = |symbol: &str| {
            Node::map(
                [(key, origin), ("symbol", symbol), ("kind", kind)]
                    .map(|(key, text)| (key, leaf(text, line.place))),
            )
            .at(line.place)
        };
        symbols.into_iter().map(conflict).collect()
    }

    /// The terminals that open `text`: `+`, `+ and *`, `{+, *}`.
    fn terminals_at<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let mut terminals = Vec::new();
        let mut rest = text.trim_start();
        rest = rest
            .strip_prefix([':', '=', '{'])
            .filter(|after| {
                after.starts_with(' ') && !self.lexicon.uses('=')
                    || rest.starts_with(':')
                    || rest.starts_with('{') && !self.lexicon.uses('{')
            })
            .unwrap_or(rest);
        loop {
            let start = rest.trim_start();
            let is_whole = |after: &str| {
                !after.starts_with(char::is_alphanumeric) || !start.starts_with(char::is_alphanumeric)
            };
            let Some((_, after)) = self
                .lexicon
                .symbols_at(start)
                .into_iter()
                .find(|(symbol, after)| symbol.terminal().is_some() && is_whole(after))
            else {
                return terminals;
            };
            terminals.push(&start[..start.len() - after.len()]);
            let next = after.trim_start();
            let joined = next.strip_prefix([',', '/']).map(str::trim_start);
            let Some(next) = after_word(joined.unwrap_or(next), &["and", "or"]).or(joined) else {
                return terminals;
            };
            rest = next;
        }
    }
}
