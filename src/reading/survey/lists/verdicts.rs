//! Answers of yes or no, as classes and membership have them.

use crate::document::{Block, Cell};
use crate::notation::Lexicon;
use crate::reading::find::{Find, Standing};
use crate::reading::page::{Piece, Text, clusters, texts, transposed};
use crate::reading::prose::unnumbered;
use crate::reading::words::{NO, RESULT, YES, after_word, is_one_of, mentions};

/// The longest line that is searched for a verdict.
const LONGEST_LINE: usize = 1_000;

/// A grid's columns are read as lines too.
pub(super) fn lines(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Text> {
    let mut lines = Vec::new();
    for piece in pieces {
        lines.extend(texts(lexicon, &[*piece]));
        if let Block::Grid(grid) = piece.block {
            // An empty column is only its heading, and `T` there is no "true".
            let columns = transposed(grid).rows;
            let filled = columns.iter().filter(|column| column.iter().skip(1).any(Cell::is_filled));
            lines.extend(piece.rows(lexicon, filled.map(Vec::as_slice)));
        }
    }
    lines.retain(|line| line.text.len() <= LONGEST_LINE);
    lines
}

/// The yes or no that opens `text`. "No conflicts" is none.
pub(super) fn opening_verdict(text: &str) -> Option<bool> {
    let word =
        text.split(|c: char| c.is_whitespace() || ",;.:!(}\"。".contains(c)).next().unwrap_or_default();
    let rest = &text[word.len()..];
    let runs_on = rest
        .strip_prefix(' ')
        .is_some_and(|next| next.starts_with(char::is_alphabetic) && word.contains(char::is_alphabetic));
    let is_noun = runs_on
        && (word.len() == 1 || mentions(&text[..text.ceil_char_boundary(32)], &["conflict", "conflicts"]));
    is_one_of(word, YES)
        .then_some(true)
        .or((is_one_of(word, NO) || word == "*").then_some(false))
        .filter(|_| !is_noun)
}

/// A lone yes or no on each line, for as many subjects as are asked about.
pub(super) fn bare<Subject: Clone>(
    lines: &[Text],
    subjects: &[Subject],
    make: impl Fn(Vec<(Subject, bool, &Text)>) -> Find,
) -> Vec<Find> {
    // `T` and `F` are true and false only on their own.
    let is_word = |text: &&str| !text.get(1..).is_some_and(|rest| rest.starts_with(' '));
    let verdict = |line: &Text| {
        let text = unnumbered(&line.text);
        let text =
            after_word(text, RESULT).and_then(|rest| rest.strip_prefix(':')).map_or(text, str::trim_start);
        opening_verdict(Some(text).filter(|text| is_word(text) || !text.starts_with(char::is_alphabetic))?)
    };
    let said: Vec<(&Text, bool)> = lines.iter().filter_map(|line| Some((line, verdict(line)?))).collect();
    let find = |cluster: &[(&Text, bool)]| {
        make(subjects.iter().cloned().zip(cluster).map(|(of, &(line, holds))| (of, holds, line)).collect())
            .standing(Standing::Bare)
    };
    clusters(&said).flat_map(|cluster| cluster.chunks_exact(subjects.len().max(1))).map(find).collect()
}
