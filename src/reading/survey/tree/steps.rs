//! Cuts one line of a derivation into its sentential forms, without the labels and remarks around them.

use crate::notation::{Lexicon, find_arrow};
use crate::reading::prose::{foreign_words, is_nonterminal, word_count};
use crate::reading::words::after_word;

/// Signs between two forms. The single arrows count only in a line that has no double one.
const DOUBLE: &[&str] = &["=lm=>", "=rm=>", "==>", "=>", "⇒", "⟹", "<==", "<=", "⇐", "⟸", "⊢"];
const SINGLE: &[&str] = &["-->", "->", "→", "⟶", "<-", "←"];

/// What may be written on a sign to say that the step is leftmost or rightmost.
const ORDERS: &[&str] = &["lmd", "rmd", "lm", "rm", "l", "r"];

/// Words that open a remark.
const REMARKS: &[&str] = &["by", "using", "rule", "via", "apply", "reduce", "//", "#", "--"];

/// The forms of a line.
#[derive(Debug, Default)]
pub(super) struct Steps<'t> {
    /// More than one run where derivations stand side by side.
    pub runs: Vec<Vec<&'t str>>,
    /// Whether a sign stands before the first form, and after the last.
    pub opens_with_sign: bool,
    pub ends_in_sign: bool,
    pub has_sign: bool,
    /// Whether it is written just as a rule is.
    pub is_like_rule: bool,
}

impl<'t> Steps<'t> {
    /// `None` for prose.
    pub fn of(lexicon: &Lexicon, line: &'t str) -> Option<Self> {
        let line = without_remark(lexicon, line, false);
        let is_double = sign(lexicon, line, DOUBLE).is_some();
        let (mut pieces, mut rest) = (Vec::new(), line);
        while let Some((start, end)) = sign(lexicon, rest, if is_double { DOUBLE } else { SINGLE }) {
            // An arrow may carry its rule: `--2-->`.
            let labelled = rest[..start].rsplit_once(" --").filter(|_| rest[start..].starts_with("-->"));
            pieces.push(labelled.map_or(&rest[..start], |(form, _)| form));
            rest = &rest[end..];
        }
        pieces.push(rest);
        let has_sign = pieces.len() > 1;
        let lead = form(lexicon, without_label(lexicon, pieces[0], is_double || pieces.len() > 2));
        let mut runs = vec![Vec::from_iter(Some(lead).filter(|lead| !lead.is_empty()))];
        for (index, piece) in pieces.iter().enumerate().skip(1) {
            let piece = without_order(lexicon, piece);
            let restart = next_start(lexicon, piece).filter(|_| index + 1 < pieces.len());
            let own = form(lexicon, without_remark(lexicon, restart.map_or(piece, |(own, _)| own), true));
            runs.last_mut()?.extend(Some(own).filter(|own| !own.is_empty()));
            runs.extend(restart.map(|(_, start)| vec![start]));
        }
        let words: usize = runs.iter().flatten().map(|form| word_count(lexicon, form)).sum();
        let count = runs.iter().flatten().count();
        let is_known = |form: &&&str| lexicon.symbols(form).is_ok();
        let is_work = runs.iter().flatten().filter(is_known).count() * 2 >= count
            || (count == 1 && (has_sign || lead.contains(' ')));
        (count > 0 && is_work && words <= count.div_ceil(2)).then(|| Self {
            opens_with_sign: lead.is_empty(),
            ends_in_sign: has_sign && rest.trim().is_empty(),
            has_sign,
            is_like_rule: !is_double && pieces.len() == 2 && is_nonterminal(lexicon, lead),
            runs,
        })
    }
}

/// The first of `signs` in `text` that is no terminal.
fn sign(lexicon: &Lexicon, text: &str, signs: &[&str]) -> Option<(usize, usize)> {
    let starts = text.char_indices().filter(|&(_, c)| matches!(c, '=' | '<' | '-') || !c.is_ascii());
    starts.into_iter().find_map(|(at, _)| {
        let sign = signs.iter().find(|sign| text[at..].starts_with(**sign))?;
        (!lexicon.splits(sign)).then_some((at, at + sign.len()))
    })
}

/// What follows a row's number, a label with a colon, or with `has_chain` any words.
fn without_label<'t>(lexicon: &Lexicon, text: &'t str, has_chain: bool) -> &'t str {
    let text = text.trim();
    if lexicon.symbols(text).is_ok() {
        return text;
    }
    let (first, rest) = text.split_once(' ').unwrap_or((text, ""));
    let inner = first.trim_matches(['(', ')', '.', ':']);
    let is_number = inner.parse::<u32>().is_ok() || (inner.len() == 1 && first.ends_with([')', '.']));
    let colon = text.rsplit_once(if lexicon.uses(':') { ": " } else { ":" });
    let word = foreign_words(lexicon, text).last().filter(|_| has_chain);
    let after_words = word
        .and_then(|word| Some(text[text.rfind(word)? + word.len()..].trim_start_matches([',', '.', ')'])));
    match colon.filter(|(label, _)| !lexicon.splits(label)) {
        Some((_, rest)) => rest,
        None if is_number && !lexicon.splits(first) && (word.is_none() || lexicon.symbols(rest).is_ok()) => {
            rest
        }
        None => after_words.unwrap_or(text),
    }
}

/// A piece without what is written on the sign before it: `rm`, `_{lm}`, `*` or a rule's number.
fn without_order<'t>(lexicon: &Lexicon, piece: &'t str) -> &'t str {
    let script = piece.strip_prefix(['_', '^']).map(|script| match script.strip_prefix('{') {
        Some(inside) => inside.split_once('}').map_or(inside, |(_, rest)| rest),
        None => after_word(script, ORDERS)
            .or(script.strip_prefix("lm"))
            .or(script.strip_prefix("rm"))
            .unwrap_or(&script[script.ceil_char_boundary(1)..]),
    });
    let (first, rest) = piece.trim_start().split_once(' ').unwrap_or((piece.trim_start(), ""));
    let inner = first.trim_matches(['(', ')', '[', ']', '*']);
    let is_mark =
        inner.is_empty() || inner.parse::<u32>().is_ok() || ORDERS.contains(&&*inner.to_lowercase());
    let attached = ["lm", "rm"].into_iter().find_map(|order| piece.trim_start().strip_prefix(order));
    match script {
        Some(rest) if !lexicon.splits(first) => rest,
        _ if lexicon.splits(first) => piece,
        _ if is_mark && !rest.is_empty() => rest,
        _ => attached.unwrap_or(piece),
    }
}

/// Where a piece holds a form and then, set apart from it, the start of another derivation: the two.
fn next_start<'t>(lexicon: &Lexicon, piece: &'t str) -> Option<(&'t str, &'t str)> {
    let (before, last) = piece.trim().rsplit_once(' ')?;
    let grammar = lexicon.grammar();
    let is_start = lexicon
        .whole_symbol(last)
        .is_some_and(|symbol| [grammar.start(), grammar.written_start()].map(Into::into).contains(&symbol));
    let is_wide = before.ends_with(' ') && !before.trim().contains("  ");
    let is_stopped = before.ends_with([',', ';', '.'])
        && lexicon.split(&before[before.len() - 1..]).map_or(true, |symbols| symbols.is_empty());
    let has_words = before
        .rsplit(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && foreign_words(lexicon, word).next().is_some());
    let end = foreign_words(lexicon, before)
        .next()
        .and_then(|word| before.find(&format!(" {word}")))
        .filter(|_| has_words);
    (is_start && (is_wide || is_stopped || has_words)).then(|| (&before[..end.unwrap_or(before.len())], last))
}

/// `text` up to a remark: `(E -> E + T)`, `by rule 2`, or anything but symbols after a wide gap. In a whole line,
/// where `is_one_form` is unset, what follows a remark's start may not be a further step.
fn without_remark<'t>(lexicon: &Lexicon, text: &'t str, is_one_form: bool) -> &'t str {
    let text = text.trim();
    let opens_rule =
        |text: &str| find_arrow(text).is_some_and(|(at, _)| is_nonterminal(lexicon, text[..at].trim()));
    let is_remark = |at: usize| {
        let (before, rest) = (text[..at].trim_end(), text[at..].trim_start());
        let inside = rest.strip_prefix(['(', '[', '{']);
        let first = inside.unwrap_or(rest).split([' ', ')', ']']).next().unwrap_or_default();
        let is_foreign =
            !first.is_empty() && !lexicon.splits(first) && sign(lexicon, first, SINGLE).is_none();
        let follows_sign = DOUBLE.iter().chain(SINGLE).any(|sign| before.ends_with(sign));
        let follows_form = || {
            is_one_form
                || lexicon.splits(before.rsplit(' ').next().unwrap_or(before))
                || sign(lexicon, before, DOUBLE).is_some()
        };
        let is_worded = after_word(rest, REMARKS).is_some() || (is_one_form && word_count(lexicon, rest) > 1);
        let is_rule = opens_rule(inside.unwrap_or(rest));
        let is_closed_rule = is_rule
            && inside.is_some()
            && rest.ends_with([')', ']'])
            && rest.matches(['>', '⇒', '→']).count() == 1;
        let is_set_off = inside.is_some() || text[at..].starts_with("  ");
        !follows_sign
            && follows_form()
            && (is_closed_rule || sign(lexicon, rest, DOUBLE).is_none())
            && ((is_set_off && (is_foreign || is_rule))
                || (is_one_form && is_rule)
                || (is_foreign && is_worded))
    };
    let mut starts = text.match_indices(' ').map(|(at, _)| at).take(200);
    let is_all_symbols = lexicon.splits(text);
    starts.find(|&at| !is_all_symbols && is_remark(at)).map_or(text, |at| &text[..at])
}

/// A form without the punctuation after it.
fn form<'t>(lexicon: &Lexicon, text: &'t str) -> &'t str {
    let text = text.trim();
    let is_stop = |c: char| matches!(c, '.' | ',' | ';' | '。' | '✓') && !lexicon.uses(c);
    let text = text.trim_end_matches(is_stop).trim_end();
    let unordered =
        text.rsplit_once(' ').filter(|(_, last)| ["lm", "rm"].contains(last) && !lexicon.splits(last));
    unordered.map_or(text, |(form, _)| form)
}
