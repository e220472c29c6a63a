//! Grammars that a page writes out. They show which part of a sheet the work below them is about, and how the student
//! numbers the rules.

use std::collections::{BTreeMap, BTreeSet};

use super::lists::items::with_heads;
use super::phrases::{Phrase, phrases};
use super::table::header;
use crate::document::Block;
use crate::grammar::RuleId;
use crate::notation::{Form, Lexicon, find_arrow};
use crate::reading::page::{Piece, Text, texts};
use crate::reading::prose::{has_dot, numbered_state, unnumbered, word_count};

/// A run of rules.
pub(crate) struct Restated {
    pub blocks: Vec<usize>,
    /// Whether it is the grammar that the page is being read with.
    pub is_own: bool,
    /// `None` unless it gives every rule one number, in another order than the exercise's.
    pub numbering: Option<BTreeMap<i64, RuleId>>,
}

pub(super) fn find(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Restated> {
    // The rules in an LL(1) table are no grammar.
    let is_table = |piece: &Piece<'_>| {
        let Block::Grid(grid) = piece.block else { return false };
        grid.rows.first().is_some_and(|top| {
            header(lexicon, top).is_some() && top.iter().all(|cell| find_arrow(&cell.text).is_none())
        })
    };
    let pieces: Vec<Piece<'_>> = pieces.iter().copied().filter(|piece| !is_table(piece)).collect();
    let mut lines = with_heads(texts(lexicon, &pieces));
    lines.retain(|line| {
        let text = unnumbered(&line.text);
        find_arrow(text).is_some_and(|(at, end)| {
            let is_item = has_dot(text[end..].trim_end_matches('.')) && !lexicon.uses('.');
            // An edge starts at a state, and the row of a typed table has its name apart from its first rule.
            let head = text[..at].trim_end();
            let is_other_work =
                head.split_once("  ").is_some_and(|(row, _)| row.starts_with(char::is_alphabetic))
                    || (numbered_state(head).is_some() && head.contains(['-', '(']));
            text.len() < 400
                && !is_item
                && !is_other_work
                && !text[at..].starts_with(['=', '⇒', '⟹'])
                && text[..at].split_whitespace().count() <= 3
        })
    });
    lines
        .chunk_by(|above, below| below.block <= above.block + 1)
        .filter_map(|run| restated(lexicon, run))
        .collect()
}

/// `None` for a few rules that may be only quoted from the grammar.
fn restated(lexicon: &Lexicon, lines: &[Text]) -> Option<Restated> {
    let grammar = lexicon.grammar();
    let (mut own, mut others, mut numbered) = (BTreeSet::<RuleId>::new(), 0, Vec::new());
    for line in lines {
        let phrases = phrases(lexicon, &line.text, Form::Rule);
        others += usize::from(phrases.len() == 1 && word_count(lexicon, &line.text) < 8);
        for pair in phrases.windows(2) {
            let [Phrase::Text(label), Phrase::Item(text)] = pair else { continue };
            let rules: Vec<Option<RuleId>> = lexicon
                .items(text, Form::Rule)
                .into_iter()
                .map(|item| Some(grammar.rule_of(item.ok()?.known()?)))
                .collect();
            others += rules.iter().filter(|rule| rule.is_none()).count();
            own.extend(rules.iter().flatten().filter(|&&rule| !grammar.accepts_by(rule)));
            if let (Ok(number), [Some(rule)]) = (
                label.trim_matches(['(', ')', '.', ':', ',', ';', 'r', 'p', 'P', ' ']).parse::<u32>(),
                &rules[..],
            ) {
                numbered.extend((!grammar.accepts_by(*rule)).then_some((i64::from(number), *rule)));
            }
        }
    }
    let count = grammar.rules().filter(|&rule| !grammar.accepts_by(rule)).count();
    let numbering: BTreeMap<i64, RuleId> = numbered.iter().copied().collect();
    let is_whole = numbered.len() == count && numbering.values().collect::<BTreeSet<_>>().len() == count;
    let is_own = own.len() * 4 >= count * 3 && others * 4 <= own.len();
    (is_own || (others >= 2 && others * 2 >= own.len())).then(|| Restated {
        blocks: lines.iter().map(|line| line.block).collect(),
        is_own,
        numbering: Some(numbering).filter(|numbering| is_whole && !numbering.values().is_sorted()),
    })
}
