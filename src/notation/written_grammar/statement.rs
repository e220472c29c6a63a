//! Cuts a line of a student's grammar into heads and right sides. No symbol is looked at yet.

use crate::notation::{Lexicon, find_arrow};

/// `head -> right`, or a line that goes on with the rule above it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Statement<'t> {
    /// `None` for a line that starts with a bar or an arrow.
    pub head: Option<&'t str>,
    pub arrow: &'t str,
    pub right: &'t str,
    /// Whether words lead up to it, as in `The result: S -> a`.
    pub is_introduced: bool,
}

/// The statements of a folded line: none if it is prose, even if that mentions a rule. With `is_loose`, a line
/// that has no arrow may use `:` or `=` for one.
pub(crate) fn statements<'t>(lexicon: &Lexicon, line: &'t str, is_loose: bool) -> Vec<Statement<'t>> {
    let line = without_comment(lexicon, line);
    let unnumbered = line
        .split_once(' ')
        .filter(|(first, _)| is_number(first))
        .map_or(line, |(_, rest)| rest.trim_start());
    if let Some(right) = unnumbered.strip_prefix('|') {
        return vec![Statement {
            head: None,
            arrow: "|",
            right: unpunctuated(lexicon, right),
            is_introduced: false,
        }];
    }
    let loose = || line.find([':', '=']).filter(|_| is_loose).map(|at| (at, at + 1));
    let first = match (loose(), find_arrow(line)) {
        (Some(loose), Some(arrow)) => Some(if loose.0 < arrow.0 { loose } else { arrow }),
        (loose, arrow) => loose.or(arrow),
    };
    let Some((at, end)) = first else { return Vec::new() };
    let (lead, head) = split_head(lexicon, &line[..at]);
    let is_announced =
        ["productions are", "rules are", "grammar is"].iter().any(|words| lead.ends_with(words));
    let is_introduced = is_announced
        || (lead.ends_with([':', '{']) && lead.contains(char::is_alphabetic) && !is_number(lead));
    if !(lead.is_empty() || is_number(lead) || lead == "{" || (is_introduced && head.is_some())) {
        return Vec::new();
    }
    let mut found = vec![Statement { head, arrow: &line[at..end], right: &line[end..], is_introduced }];
    while let Some(last) = found.last_mut()
        && let Some((right, next)) = next_statement(lexicon, last)
    {
        last.right = right;
        found.push(next);
    }
    if let Some(last) = found.last_mut().filter(|_| lead.ends_with('{')) {
        last.right = last.right.trim_end().strip_suffix('}').unwrap_or(last.right);
    }
    found.iter_mut().for_each(|each| each.right = unpunctuated(lexicon, each.right));
    found
}

/// A further rule on the same line, and what is left of `statement`'s right side before it.
fn next_statement<'t>(lexicon: &Lexicon, statement: &Statement<'t>) -> Option<(&'t str, Statement<'t>)> {
    let Statement { arrow, right, .. } = *statement;
    let is_terminal = lexicon.whole_symbol(arrow).is_some();
    right.match_indices(arrow).take(8).find_map(|(at, _)| {
        let (before, head) = split_head(lexicon, &right[..at]);
        let gap = &right[before.len()..at];
        let is_wide = gap.starts_with("  ");
        let is_apart = is_wide || (!is_terminal && (gap.starts_with(' ') || before.ends_with([',', ';'])));
        // A numbered rule, or one that the rule before it turns into.
        let words = before.rsplit_once(' ').filter(|(_, last)| {
            (is_number(last) || find_arrow(last) == Some((0, last.len()))) && !lexicon.splits(last)
        });
        let before = words.map_or(before, |(before, _)| before);
        let before = before.strip_suffix(" and").filter(|_| !lexicon.splits("and")).unwrap_or(before);
        // Before a wide gap, a comma with a space before it is a terminal.
        let before =
            before.strip_suffix([',', ';']).filter(|rest| !is_wide || !rest.ends_with(' ')).unwrap_or(before);
        let next =
            Statement { head: Some(head?), arrow, right: &right[at + arrow.len()..], is_introduced: false };
        (is_apart && !before.trim().is_empty()).then_some((before, next))
    })
}

/// The name that `text` ends in, and what stands before it without the spaces between them.
fn split_head<'t>(lexicon: &Lexicon, text: &'t str) -> (&'t str, Option<&'t str>) {
    let text = text.trim_end();
    let is_in_name =
        |c: char| (c.is_alphanumeric() && (c < '\u{2e80}' || lexicon.uses(c))) || "_-'^{}.".contains(c);
    let enclosed = [('<', '>'), ('⟨', '⟩'), ('〈', '〉'), ('"', '"')]
        .into_iter()
        .find_map(|(open, close)| text.strip_suffix(close)?.rfind(open).filter(|&at| text.len() - at < 80));
    let word = text.rfind(' ').map_or(0, |space| space + 1);
    let given = lexicon.whole_symbol(&text[word..]).and_then(|symbol| symbol.nonterminal()).map(|_| word);
    let plain = || {
        let run = text.trim_end_matches(is_in_name).len();
        text[run..].find(char::is_alphabetic).map(|at| run + at)
    };
    match given.or(enclosed).or_else(plain) {
        Some(at) => (text[..at].trim_end(), Some(&text[at..])),
        None => (text, None),
    }
}

/// `3.`, `(3)`, `r3:`, `(b)` or a bullet.
fn is_number(word: &str) -> bool {
    let word = word.trim();
    let inner = word.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.', ':']);
    let digits =
        inner.strip_prefix(['r', 'R', 'p', 'P']).filter(|_| inner.len() < word.len()).unwrap_or(inner);
    let is_letter = inner.len() == 1 && inner.starts_with(char::is_lowercase) && word.ends_with([')', '.']);
    digits.parse::<u16>().is_ok() || is_letter || ["-", "*", "•"].contains(&word)
}

fn without_comment<'t>(lexicon: &Lexicon, line: &'t str) -> &'t str {
    let opens = |mark: &&str| !lexicon.splits(mark.trim()) || (mark.trim() == "#" && !lexicon.uses('#'));
    let marks = ["//", "/*", " # ", " -- ", " % ", ", where "].into_iter().filter(opens);
    line[..marks.filter_map(|mark| line.find(mark)).min().unwrap_or(line.len())].trim()
}

/// A right side without the punctuation of the sentence that it ends, or a rule's number after it.
fn unpunctuated<'t>(lexicon: &Lexicon, right: &'t str) -> &'t str {
    let right = right.trim();
    let is_stop = |c: char| matches!(c, '.' | ',' | ';' | '。') && !lexicon.uses(c);
    let right = right.strip_suffix(is_stop).unwrap_or(right).trim_end();
    match right.rsplit_once(' ') {
        Some((body, last)) if last.starts_with('(') && is_number(last) && !lexicon.splits(last) => {
            if last.contains(|c: char| c.is_ascii_digit()) { body.trim_end() } else { right }
        }
        _ => right,
    }
}
