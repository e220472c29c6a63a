//! Which classes a grammar is in, as a list of verdicts or in sentences.

use super::lines::transposed;
use super::words::{NO, YES, after_word, is_one_of, mentions, word_starts};
use super::{Found, Layout, leaf};
use crate::document::{Block, Fault, Node, Place};
use crate::lr::Method;

/// The longest line that is searched for a verdict.
const LONGEST_LINE: usize = 1_000;

/// Each method's spellings, a longer one before any that it starts with.
const METHODS: [(Method, &[&str]); 4] = [
    (Method::Lalr1, &["lalr(1)", "lalr (1)", "lalr1", "lalr"]),
    (Method::Slr1, &["slr(1)", "slr (1)", "slr1", "slr"]),
    (Method::Lr0, &["lr(0)", "lr (0)", "lr0"]),
    (Method::Lr1, &["canonical lr(1)", "clr(1)", "clr", "lr(1)", "lr (1)", "lr1"]),
];

impl Layout<'_> {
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
            verdicts.extend(lines.iter().filter_map(|line| {
                let (tick, rest) = line.text.strip_prefix('[')?.split_once(']')?;
                Some((method_at(rest.trim_start())?.0, !tick.trim().is_empty(), line.place))
            }));
        }
        if verdicts.is_empty() {
            for line in &lines {
                let clauses = line.text.split(['.', ';', '。']).flat_map(|text| text.split(", so "));
                verdicts.extend(clauses.filter_map(|text| sentence(text, line.place)).flatten());
            }
            add_implied(&mut verdicts);
        }
        // A method that is spoken of, but not in a way that is understood, is not simply unanswered.
        let is_judged = |method: Method| verdicts.iter().any(|(own, ..)| *own == method);
        for line in lines.iter().filter(|line| !verdicts.is_empty() && !line.text.ends_with(':')) {
            let mut spoken = word_starts(&line.text).filter_map(method_at);
            if let Some((method, _)) =
                spoken.find(|(method, rest)| !is_judged(*method) && !rest.trim().is_empty())
            {
                let cause = format!("it is not clear what this says of {method}");
                self.faults.push(Fault::new(line.place, cause, self.shape.description().1));
                break;
            }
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

/// "LALR(1) but not SLR(1)" settles the other two methods as well, and a sentence need not say so.
fn add_implied(verdicts: &mut Vec<(Method, bool, Place)>) {
    for method in Method::ALL {
        let implies = |&&(other, holds, _): &&(Method, bool, Place)| holds == (other < method);
        if verdicts.iter().all(|(own, ..)| *own != method)
            && let Some(&(_, holds, place)) = verdicts.iter().find(implies)
        {
            verdicts.push((method, holds, place));
        }
    }
}

/// The verdicts of a plain sentence such as "The grammar is LR(1), but neither LALR(1) nor SLR(1)".
/// Any other word could turn its sense, so then it is not read at all.
fn sentence(text: &str, place: Place) -> Option<Vec<(Method, bool, Place)>> {
    const NEUTRAL: [&str; 18] = [
        "该",
        "文法",
        "它",
        "也",
        "和",
        "所以",
        "the",
        "this",
        "grammar",
        "it",
        "g",
        "also",
        "so",
        "hence",
        "thus",
        "therefore",
        "both",
        "either",
    ];
    let mut verdicts = Vec::new();
    // `None` after "not A,": the next method may or may not be denied too.
    let (mut holds, mut rest) = (Some(true), text.trim_start());
    while !rest.is_empty() {
        rest = if let Some((method, after)) = method_at(rest) {
            verdicts.push((method, holds?, place));
            holds = holds.filter(|&holds| holds);
            after
        } else if let Some(after) = after_word(rest, &["not", "neither", "nor", "isn't", "不是"]) {
            holds = Some(false);
            after
        } else if let Some(after) = after_word(rest, &["but", "is", "但", "是"]) {
            holds = Some(true);
            after
        } else if let Some(after) = after_word(rest, &["or"]) {
            holds = holds.is_none().then_some(false);
            after
        } else if after_word(rest, &["because", "since", "as", "(see", "(because", "(since", "因为"])
            .is_some()
        {
            break;
        } else {
            after_word(rest, &["and"])
                .or(after_word(rest, &NEUTRAL))
                .or(rest.strip_prefix([',', ':', '(', ')']))?
        }
        .trim_start();
    }
    // A method's name alone says nothing.
    Some(verdicts).filter(|_| mentions(text, &["is", "not", "neither", "isn't", "是"]))
}
