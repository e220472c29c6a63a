//! Cuts a line into the rules or items in it and the text around them.

use crate::grammar::Symbol;
use crate::notation::{Form, Lexicon, WrittenItem, find_arrow};
use crate::reading::prose::{has_dot, is_formula, numbered_state, word_count};
use crate::reading::words::{after_word, word_starts};

/// Past this length a piece of a line is not searched for the place where its item ends.
const LONGEST_PIECE: usize = 400;
const MOST_CUTS: usize = 40;

#[derive(Clone, Debug)]
pub(crate) enum Phrase<'t> {
    /// A rule or an item, right or wrong.
    Item(String),
    Text(&'t str),
}

/// The phrases of a folded line. It opens with text, perhaps empty, and text follows each item.
pub(crate) fn phrases<'t>(lexicon: &Lexicon, line: &'t str, form: Form) -> Vec<Phrase<'t>> {
    let starts = item_starts(lexicon, line, form);
    let first = starts.first().copied().unwrap_or(line.len());
    let mut phrases = vec![Phrase::Text(&line[..first])];
    // An arrow may be a terminal.
    if starts.len() > 1 && is_known(lexicon, &line[first..], form) {
        phrases.extend([Phrase::Item(line[first..].to_owned()), Phrase::Text("")]);
        return phrases;
    }
    for (index, &start) in starts.iter().enumerate() {
        let piece = &line[start..starts.get(index + 1).copied().unwrap_or(line.len())];
        let (item, tail) = item_and_tail(lexicon, piece, form);
        phrases.extend([Phrase::Item(item), Phrase::Text(tail)]);
    }
    phrases
}

/// The offset of the head before each arrow, or of the bracket before that head.
pub(crate) fn item_starts(lexicon: &Lexicon, line: &str, form: Form) -> Vec<usize> {
    let (mut starts, mut searched) = (Vec::new(), 0);
    while let Some((arrow, end)) = find_arrow(&line[searched..]) {
        let left = line[searched..searched + arrow].trim_end();
        let defines_state = |&head: &usize| {
            line[searched + arrow..].starts_with(":=")
                && lexicon.whole_symbol(&left[head..]).is_none()
                && numbered_state(&left[head..]).is_some()
        };
        if let Some(head) = head_at_end(lexicon, left)
            .filter(|head| !defines_state(head))
            .filter(|_| form == Form::Rule || !leads_to_state(lexicon, &line[searched + end..]))
        {
            let before = left[..head].trim_end();
            let is_label = before.ends_with("--") || left[..head].ends_with(['-', '—', '─']);
            let bracket = before
                .strip_suffix(['[', '⟨'])
                .filter(|rest| searched == 0 || !lexicon.uses('[') || rest.trim_end().ends_with([']', ',']));
            if !is_label {
                starts.push(searched + bracket.map_or(head, str::len));
            }
        }
        searched += end;
    }
    starts
}

/// Where the nonterminal that ends `left` starts. A new name may stand for the added start symbol.
fn head_at_end(lexicon: &Lexicon, left: &str) -> Option<usize> {
    let starts = || left.char_indices().rev().take(48).map(|(at, _)| at);
    let is_word_start = |&at: &usize| !left[..at].ends_with(|c: char| c.is_ascii_alphabetic());
    let is_nonterminal =
        |&at: &usize| matches!(lexicon.whole_symbol(&left[at..]), Some(Symbol::Nonterminal(_)));
    let new_name = || {
        let start = starts()
            .take_while(|&at| left[at..].starts_with(|c: char| c.is_alphanumeric() || "_'".contains(c)))
            .last()?;
        let name = &left[start..];
        let is_new = name.starts_with(char::is_uppercase) && lexicon.whole_symbol(name).is_none();
        is_new.then_some(start).filter(|_| !left[..start].ends_with(|c: char| c.is_alphanumeric()))
    };
    starts().filter(is_word_start).filter(is_nonterminal).last().or_else(new_name)
}

/// Whether what follows an arrow is a state, as in `B -> I3`, rather than a right side.
fn leads_to_state(lexicon: &Lexicon, right: &str) -> bool {
    let right = right.trim_start();
    let word = &right[..right.find([' ', ',', ';', ':', '}']).unwrap_or(right.len())];
    numbered_state(right).is_some() && !has_dot(word) && (!lexicon.splits(word) || !has_dot(right))
}

pub(crate) fn is_known(lexicon: &Lexicon, text: &str, form: Form) -> bool {
    matches!(lexicon.item(text, form), Ok(WrittenItem::Known(..)))
}

pub(crate) fn is_punctuated(lexicon: &Lexicon, text: &str) -> bool {
    text.ends_with(|c| matches!(c, ',' | ';') && !lexicon.uses(c))
}

/// The longest start of `piece` that is an item and is followed by nothing of an item.
fn item_and_tail<'t>(lexicon: &Lexicon, piece: &'t str, form: Form) -> (String, &'t str) {
    let reads = |text: &str| {
        let items = lexicon.items(text, form);
        (!items.is_empty() && items.iter().all(Result::is_ok))
            .then(|| items.iter().all(|item| matches!(item, Ok(WrittenItem::Known(..)))))
    };
    let mut wrong = None;
    for (item, tail) in cuts(piece).filter(|(item, _)| !is_punctuated(lexicon, item)) {
        // `A -> a . B    x y` has its lookaheads in a column of their own.
        let column = tail.strip_prefix("  ").map(|column| format!("{item}, {}", column.trim()));
        if let Some(item) = column.filter(|item| form != Form::Rule && is_known(lexicon, item, form)) {
            return (item, "");
        }
        match is_tail(lexicon, item, tail).then(|| reads(item)).flatten() {
            Some(true) => return (item.to_owned(), tail),
            Some(false) => wrong = wrong.or(Some((item.to_owned(), tail))),
            None => {}
        }
    }
    wrong.unwrap_or_else(|| {
        let is_closed = !lexicon.uses('}') && piece.matches('}').count() > piece.matches('{').count();
        let (item, tail) = piece.split_at(piece.rfind('}').filter(|_| is_closed).unwrap_or(piece.len()));
        (item.trim().trim_end_matches([',', ';']).to_owned(), tail)
    })
}

/// Whether `tail` is punctuation, the next item's number, or a remark that is set off from `item`.
fn is_tail(lexicon: &Lexicon, item: &str, tail: &str) -> bool {
    let rest = tail.trim();
    let is_balanced = item.matches('[').count() == item.matches(']').count() || lexicon.uses(']');
    let is_number = |text: &str| {
        let digits = text.trim_matches(['(', ')', '.', ':', ' ']);
        digits.len() < text.trim().len() && digits.parse::<u32>().is_ok()
    };
    let unpunctuated = rest.trim_start_matches([',', ';', ' ']);
    let is_symbols = || lexicon.splits(rest);
    // In a column beside the item, `a: 2` is an edge.
    if item.contains("  ")
        && (tail.starts_with(':') || find_arrow(rest).is_some_and(|(at, _)| at == 0))
        && !tail.starts_with("  ")
    {
        return false;
    }
    let is_set_off = tail.starts_with("  ")
        || item.starts_with('[')
        || ["(", "//", "--", "—", "- ", "#", "%", "←", "<-", ";", ":", "⇒", "=>"]
            .iter()
            .any(|mark| rest.starts_with(mark));
    let is_braced = item.matches('{').count() == item.matches('}').count();
    is_balanced
        && (is_braced || lexicon.uses('}') || lexicon.uses('{'))
        && match rest.chars().next() {
            None => true,
            _ if item.starts_with('[') && item.ends_with(']') && !lexicon.uses(']') => true,
            _ if ["", "and", "[", "{"].contains(&unpunctuated) || is_number(unpunctuated) => true,
            Some('}') => !lexicon.uses('}') || !rest[1..].starts_with(|c: char| c != ' ' && lexicon.uses(c)),
            Some(')' | ']') if !is_symbols() => {
                !lexicon.uses(')') || tail.starts_with("  ") || rest[1..].trim_start().starts_with('=')
            }
            Some('.') => rest == "." && !item.contains('.'),
            _ if after_word(rest, &["goto", "on"]).is_some() => !is_symbols(),
            _ => {
                is_set_off
                    && !is_symbols()
                    && !(rest.starts_with('(') && has_dot(rest) && is_formula(lexicon, rest))
            }
        }
}

/// Each way to part `piece` in two at a space or a sign, the longest start first.
pub(crate) fn cuts(piece: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_boundary = |&(at, c): &(usize, char)| {
        !c.is_alphanumeric() && c != '\'' && !piece[..at].ends_with(' ') && at <= LONGEST_PIECE
    };
    let body = find_arrow(piece).map_or(0, |(_, end)| end);
    let ends =
        piece.char_indices().filter(move |&(at, _)| at >= body).take(LONGEST_PIECE).filter(is_boundary);
    let mut ends: Vec<usize> = ends.map(|(at, _)| at).take(MOST_CUTS).collect();
    ends.push(piece.trim_end().len());
    ends.dedup();
    ends.into_iter().rev().map(|end| piece.split_at(end))
}

/// Whether the items of a line are only mentioned in a sentence.
pub(crate) fn is_sentence(lexicon: &Lexicon, phrases: &[Phrase<'_>]) -> bool {
    let is_wordy = |text: &str, least: usize| word_count(lexicon, text) >= least;
    let Some(Phrase::Text(lead)) = phrases.first() else { return false };
    let is_column = lead.ends_with("  ");
    let lead = lead.trim_end();
    let is_label = is_column || lead.ends_with([':', '=', '{']);
    let runs_on = phrases.iter().any(|phrase| matches!(phrase, Phrase::Item(item) if is_wordy(find_arrow(item).map_or("", |(_, end)| &item[end..]), 3)));
    runs_on
        || (!is_label && !lead.ends_with('(') && is_wordy(lead, 2))
        || (!is_label
            && is_wordy(lead, 1)
            && phrases.len() == 3
            && !lead.contains(|c: char| c.is_ascii_digit() || c == '('))
}

/// The set that a sentence writes out in braces, if it does. It opens with the name of the state that is spoken of.
pub(crate) fn set_in_sentence<'t>(phrases: &[Phrase<'t>]) -> Option<Vec<Phrase<'t>>> {
    let text = |at: usize| if let Phrase::Text(text) = phrases[at] { text.trim() } else { "" };
    let close = (0..phrases.len()).rfind(|&at| text(at).starts_with('}') && !text(at).starts_with("})"))?;
    let open = (0..close).rfind(|&at| text(at).contains(char::is_alphanumeric) || text(at).ends_with('{'))?;
    let names = (0..=open).flat_map(|at| word_starts(text(at))).filter_map(numbered_state);
    let name = names.map(|(name, _)| name).find(|name| name.starts_with(char::is_alphabetic));
    let items = phrases[open + 1..close].iter().cloned();
    (text(open).ends_with('{') && items.len() > 1).then(|| {
        [Phrase::Text(name.unwrap_or("{"))].into_iter().chain(items).chain([Phrase::Text("}")]).collect()
    })
}

/// Whether a line with no arrow was meant as an item all the same, as `B > a . B` is.
pub(crate) fn is_broken_item(lexicon: &Lexicon, line: &str) -> bool {
    let start = line.trim_start_matches(['[', ' ']);
    let is_headed = matches!(lexicon.symbols_at(start).first(), Some((Symbol::Nonterminal(_), _)));
    is_headed && has_dot(line) && line.len() < LONGEST_PIECE && is_formula(lexicon, line)
}

/// Follows the brackets of `closure(…)` and `goto(…)` through a page: items inside them are given, not found.
#[derive(Default)]
pub(crate) struct Arguments {
    pub is_inside: bool,
}

impl Arguments {
    pub fn pass(&mut self, text: &str) {
        let text = text.trim_end_matches(['{', '[', ' ']);
        let opens = text
            .strip_suffix('(')
            .is_some_and(|name| name.trim_end().ends_with(|c: char| c.is_alphanumeric()));
        self.is_inside = opens || (self.is_inside && !text.contains([')', '=']));
    }
}
