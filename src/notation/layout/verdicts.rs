//! Answers in words: where the conflicts are, and which classes a grammar is in.

use super::lines::{text_at, transposed};
use super::transitions::numbered_state;
use super::words::{NO, NO_CONFLICT, ON, STATE, YES, after_word, is_one_of, mentions, word_starts};
use super::{Found, Layout, leaf};
use crate::document::{Block, Fault, Grid, Line, Node, Place};
use crate::lr::Method;
use crate::notation::excerpt;

/// The longest line that is searched for a verdict.
const LONGEST_LINE: usize = 1_000;

/// Each method's spellings, a longer one before any that it starts with.
const METHODS: [(Method, &[&str]); 4] = [
    (Method::Lalr1, &["lalr(1)", "lalr (1)", "lalr1", "lalr"]),
    (Method::Slr1, &["slr(1)", "slr (1)", "slr1", "slr"]),
    (Method::Lr0, &["lr(0)", "lr (0)", "lr0"]),
    (Method::Lr1, &["canonical lr(1)", "clr(1)", "clr", "lr(1)", "lr (1)", "lr1"]),
];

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
                says_none |=
                    self.lexicon.is_nothing(lowered.trim_end_matches('.')) || mentions(&lowered, NO_CONFLICT);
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
        let symbols =
            said.unwrap_or_else(|| self.terminals_at(after.strip_prefix([',', ':', ';']).unwrap_or(after)));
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

    pub(super) fn class(&mut self, blocks: &[Block]) -> Found {
        let mut lines = self.lines(blocks);
        for block in blocks {
            if let Block::Grid(grid) = block {
                lines.extend(self.lines(&[Block::Grid(transposed(grid))]));
            }
        }
        lines.retain(|line| line.text.len() <= LONGEST_LINE);
        let mut verdicts: Vec<(Method, bool, Place)> = Vec::new();
        for line in &lines {
            for (method, rest) in word_starts(&line.text).filter_map(|start| {
                method_at(start).filter(|_| {
                    !line.text[..line.text.len() - start.len()].to_lowercase().ends_with("canonical ")
                })
            }) {
                let rest = rest.trim_start_matches([' ', ':', '=', '?', '-', '—', '→', '>', '"']);
                self.is_blank |= rest.is_empty() && line.text.ends_with(':');
                let word = rest
                    .split(|c: char| c.is_whitespace() || ",;.(}\"".contains(c))
                    .next()
                    .unwrap_or_default();
                let verdict = is_one_of(word, YES)
                    .then_some(true)
                    .or((is_one_of(word, NO) || word == "*").then_some(false));
                // "LR(1): no conflicts" is a yes.
                let is_noun = mentions(
                    rest.get(..rest.ceil_char_boundary(24)).unwrap_or_default(),
                    &["conflict", "conflicts"],
                ) && rest[word.len()..].starts_with(' ')
                    && rest[word.len()..].trim_start().starts_with(char::is_alphabetic);
                verdicts.extend(verdict.filter(|_| !is_noun).map(|verdict| (method, verdict, line.place)));
            }
        }
        if verdicts.is_empty() {
            verdicts.extend(lines.iter().flat_map(|line| {
                line.text.split(['.', ';']).filter_map(|text| sentence(text, line.place)).flatten()
            }));
        }
        let mut entries = Vec::new();
        for method in Method::ALL {
            let mut said = verdicts.iter().filter(|(own, ..)| *own == method);
            let Some(&(_, verdict, place)) = said.next() else { continue };
            if let Some(&(.., other)) = said.find(|(_, other, _)| *other != verdict) {
                return Err(self.two_candidates(place, other));
            }
            entries.push((method.key(), leaf(&verdict.to_string(), place)));
        }
        Ok((!entries.is_empty()).then(|| Node::map(entries)))
    }
}

fn method_at(text: &str) -> Option<(Method, &str)> {
    METHODS.iter().find_map(|&(method, names)| Some((method, after_word(text, names)?)))
}

/// The verdicts of a plain sentence such as "The grammar is LR(1), but neither LALR(1) nor SLR(1)".
/// Any other word could turn its sense, so then it is not read at all.
fn sentence(text: &str, place: Place) -> Option<Vec<(Method, bool, Place)>> {
    const NEUTRAL: [&str; 12] =
        ["the", "this", "grammar", "it", "g", "also", "so", "hence", "thus", "therefore", "both", "either"];
    let mut verdicts = Vec::new();
    // `None` after "not A,": the next method may or may not be denied too.
    let (mut holds, mut rest) = (Some(true), text.trim_start());
    while !rest.is_empty() {
        rest = if let Some((method, after)) = method_at(rest) {
            verdicts.push((method, holds?, place));
            holds = holds.filter(|&holds| holds);
            after
        } else if let Some(after) = after_word(rest, &["not", "neither", "nor", "isn't"]) {
            holds = Some(false);
            after
        } else if let Some(after) = after_word(rest, &["but", "is"]) {
            holds = Some(true);
            after
        } else if let Some(after) = after_word(rest, &["or"]) {
            holds = holds.is_none().then_some(false);
            after
        } else if after_word(rest, &["because", "since", "as"]).is_some() {
            break;
        } else {
            after_word(rest, &["and"])
                .or(after_word(rest, &NEUTRAL))
                .or(rest.strip_prefix([',', ':', '(', ')']))?
        }
        .trim_start();
    }
    // A method's name alone says nothing.
    Some(verdicts).filter(|_| mentions(text, &["is", "not", "neither", "isn't"]))
}
