//! Trees that are typed as an outline, in which children are indented below their parent.

use crate::document::is_bullet;
use crate::notation::Lexicon;
use crate::notation::tree::{Label, WrittenNode, label, labels};
use crate::reading::page::Text;

/// What the branches of an outline are drawn with, besides bullets and box characters.
const BRANCHES: &str = "|+—`'\\_>";

/// A line as it was typed, even where lines were taken for a grid.
pub(super) struct Row {
    pub text: Text,
    /// With its indentation and its bullet.
    pub raw: String,
}

/// The outline whose root is the first row, and the number of its rows.
pub(super) fn tree(lexicon: &Lexicon, rows: &[Row]) -> Option<(Vec<WrittenNode>, usize)> {
    let (margin, root) =
        entry(lexicon, &rows[0]).filter(|(_, root)| matches!(&root[..], [only] if only.is_nonterminal()))?;
    let mut nodes = Vec::from_iter(root.into_iter().map(|label| WrittenNode { depth: 0, label }));
    let (mut columns, mut count) = (vec![margin], 1);
    for (at, row) in rows.iter().enumerate().skip(1) {
        // Branches that only lead on to a later row.
        let is_spacer = row.raw.chars().all(|c| matches!(c, ' ' | '│' | '|'))
            && !(lexicon.uses('|') && row.raw.trim() == "|");
        if is_spacer {
            continue;
        }
        // An only child may stand on its parent's row: `E ── T ── id`.
        let mut chain = row.raw.split(" ── ");
        let own = Row { text: row.text.clone(), raw: chain.next().unwrap_or_default().to_owned() };
        let Some((column, labels)) = entry(lexicon, &own).filter(|&(column, _)| column > margin) else {
            break;
        };
        columns.retain(|&outer| outer < column);
        nodes.extend(labels.into_iter().map(|label| WrittenNode { depth: columns.len(), label }));
        columns.push(column);
        let child = |(depth, text)| WrittenNode { depth, label: label(lexicon, &lexicon.fold(text)) };
        nodes.extend((columns.len()..).zip(chain).map(child));
        count = at + 1;
    }
    (count > 1).then_some((nodes, count))
}

/// Whether a row looks like a node of an outline: a symbol that is indented, or has some mark before it.
pub(super) fn is_like_entry(lexicon: &Lexicon, row: &Row) -> bool {
    let words: Vec<&str> = row.raw.split_whitespace().take(3).collect();
    let is_known = |word: &str| !matches!(label(lexicon, &lexicon.fold(word)), Label::Unknown(_));
    match words[..] {
        [word] => row.raw.starts_with(' ') && is_known(word),
        [mark, word] => mark.chars().all(draws) || (mark.chars().count() <= 4 && is_known(word)),
        _ => row.raw.contains(['├', '└']),
    }
}

fn draws(c: char) -> bool {
    is_bullet(c) || BRANCHES.contains(c) || ('─'..='╿').contains(&c)
}

/// The row as it shows. An item of a list may have markup after its bullet, and its text has neither.
fn shown(lexicon: &Lexicon, row: &Row) -> String {
    let (raw, text) = (row.raw.trim_end(), &row.text.text);
    let Some((mark, rest)) = raw.trim_start().split_once(' ') else { return raw.to_owned() };
    let (indent, gap) =
        (&raw[..raw.len() - raw.trim_start().len()], &rest[..rest.len() - rest.trim_start().len()]);
    let has_lost_mark = rest.split_whitespace().count() == text.split_whitespace().count();
    match mark {
        "-" | "*" | "+" if has_lost_mark => format!("{indent}- {gap}{text}"),
        // Word's second bullet is a letter.
        "o" if lexicon.whole_symbol(mark).is_none() => format!("{indent}- {rest}"),
        _ => raw.to_owned(),
    }
}

/// The column at which a row's label starts, and the label. Only after a bullet or a branch may it be several leaves.
fn entry(lexicon: &Lexicon, row: &Row) -> Option<(usize, Vec<Label>)> {
    let raw = &(row.raw.len() < 2_000).then(|| shown(lexicon, row))?;
    let drawn = raw.len() - raw.trim_start_matches(|c: char| c.is_whitespace() || draws(c)).len();
    // A terminal may be made of the characters that draw.
    let last_word = raw.rfind(char::is_whitespace).map_or(0, |space| raw.ceil_char_boundary(space + 1));
    let read =
        |at: usize| label(lexicon, &lexicon.fold(raw[at..].trim_end_matches(':').trim_start_matches('─')));
    let starts = [last_word, drawn, raw.floor_char_boundary(raw.len().saturating_sub(1))];
    let known = starts.into_iter().filter(|&at| at <= drawn && at < raw.len()).map(|at| (at, read(at)));
    let column = |at: usize| raw[..at].chars().count();
    if let Some((at, label)) = known.into_iter().find(|(_, label)| !matches!(label, Label::Unknown(_))) {
        return Some((column(at), vec![label]));
    }
    let (text, is_drawn) = (lexicon.fold(&raw[drawn..]), !raw[..drawn].trim().is_empty());
    // A token may have its lexeme after it, as in `id (x)`.
    let token = text.split_once([' ', '(', ':']).map(|(first, _)| label(lexicon, first));
    let labels = match (labels(lexicon, &text), token) {
        (labels, Some(Label::Symbol(token)))
            if matches!(labels[..], [Label::Unknown(_)]) && token.terminal().is_some() =>
        {
            vec![Label::Symbol(token)]
        }
        (labels, _) => labels,
    };
    let is_entry = match &labels[..] {
        [Label::Unknown(text)] => !text.contains(' ') && text.contains(char::is_alphanumeric),
        labels => is_drawn || labels.len() == 1,
    };
    (is_entry && !text.is_empty()).then(|| (column(drawn), labels))
}
