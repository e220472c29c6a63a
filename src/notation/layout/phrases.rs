//! Cuts a line into the rules or items in it and the text around them.

use super::Layout;
use crate::grammar::Symbol;
use crate::notation::item::find_arrow;
use crate::notation::words::DOTS;
use crate::notation::{Form, WrittenItem};

/// Past this length a piece of a line is not searched for the place where its item ends.
const LONGEST_PIECE: usize = 400;
const MOST_CUTS: usize = 40;

#[derive(Clone, Debug)]
pub(super) enum Phrase<'t> {
    /// A rule or an item, right or wrong.
    Item(String),
    Text(&'t str),
}

impl Layout<'_> {
    /// The phrases of a folded line. It opens with text, perhaps empty, and text follows each item.
    pub(super) fn phrases<'t>(&self, line: &'t str, form: Form) -> Vec<Phrase<'t>> {
        let starts = self.item_starts(line);
        let first = starts.first().copied().unwrap_or(line.len());
        let mut phrases = vec![Phrase::Text(&line[..first])];
        // An arrow may be a terminal.
        if starts.len() > 1 && self.is_known(&line[first..], form) {
            phrases.extend([Phrase::Item(line[first..].to_owned()), Phrase::Text("")]);
            return phrases;
        }
        for (index, &start) in starts.iter().enumerate() {
            let piece = &line[start..starts.get(index + 1).copied().unwrap_or(line.len())];
            let (item, tail) = self.item_and_tail(piece, form);
            phrases.extend([Phrase::Item(item), Phrase::Text(tail)]);
        }
        phrases
    }

    /// The offset of the head before each arrow, or of the bracket before that head.
    pub(super) fn item_starts(&self, line: &str) -> Vec<usize> {
        let (mut starts, mut searched) = (Vec::new(), 0);
        while let Some((arrow, end)) = find_arrow(&line[searched..]) {
            let left = line[searched..searched + arrow].trim_end();
            if let Some(head) =
                self.head_at_end(left).filter(|_| !self.leads_to_state(&line[searched + end..]))
            {
                let before = left[..head].trim_end();
                let is_label = before.ends_with("--") || left[..head].ends_with(['-', '—', '─']);
                let bracket = before.strip_suffix(['[', '⟨']).filter(|rest| {
                    searched == 0 || !self.lexicon.uses('[') || rest.trim_end().ends_with([']', ','])
                });
                if !is_label {
                    starts.push(searched + bracket.map_or(head, str::len));
                }
            }
            searched += end;
        }
        starts
    }

    /// Where the nonterminal that ends `left` starts. A new name may stand for the added start symbol.
    fn head_at_end(&self, left: &str) -> Option<usize> {
        let starts = || left.char_indices().rev().take(48).map(|(at, _)| at);
        let is_word_start = |&at: &usize| !left[..at].ends_with(|c: char| c.is_ascii_alphabetic());
        let is_nonterminal =
            |&at: &usize| matches!(self.lexicon.whole_symbol(&left[at..]), Some(Symbol::Nonterminal(_)));
        let new_name = || {
            let start = starts()
                .take_while(|&at| left[at..].starts_with(|c: char| c.is_alphanumeric() || "_'".contains(c)))
                .last()?;
            let name = &left[start..];
            let is_new = name.starts_with(char::is_uppercase) && self.lexicon.whole_symbol(name).is_none();
            is_new.then_some(start).filter(|_| !left[..start].ends_with(|c: char| c.is_alphanumeric()))
        };
        starts().filter(is_word_start).filter(is_nonterminal).last().or_else(new_name)
    }

    /// Whether what follows an arrow is a state, as in `B -> I3`, rather than a right side.
    fn leads_to_state(&self, right: &str) -> bool {
        let right = right.trim_start();
        let word = &right[..right.find([' ', ',', ';', ':', '}']).unwrap_or(right.len())];
        self.shape == super::Shape::Automaton
            && super::transitions::numbered_state(right).is_some()
            && !has_dot(word)
            && (self.lexicon.split(word).is_err() || !has_dot(right))
    }

    pub(super) fn is_known(&self, text: &str, form: Form) -> bool {
        matches!(self.lexicon.item(text, form), Ok(WrittenItem::Known(..)))
    }

    pub(super) fn is_punctuated(&self, text: &str) -> bool {
        text.ends_with(|c| matches!(c, ',' | ';') && !self.lexicon.uses(c))
    }

    /// The longest start of `piece` that is an item and is followed by nothing of an item.
    fn item_and_tail<'t>(&self, piece: &'t str, form: Form) -> (String, &'t str) {
        let reads = |text: &str| {
            let items = self.lexicon.items(text, form);
            (!items.is_empty() && items.iter().all(Result::is_ok))
                .then(|| items.iter().all(|item| matches!(item, Ok(WrittenItem::Known(..)))))
        };
        let mut wrong = None;
        for (item, tail) in cuts(piece).filter(|(item, _)| !self.is_punctuated(item)) {
            // `A -> a . B    x y` has its lookaheads in a column of their own.
            let column = tail.strip_prefix("  ").map(|column| format!("{item}, {}", column.trim()));
            if let Some(item) = column.filter(|item| form != Form::Rule && self.is_known(item, form)) {
                return (item, "");
            }
            match self.is_tail(item, tail).then(|| reads(item)).flatten() {
                Some(true) => return (item.to_owned(), tail),
                Some(false) => wrong = wrong.or(Some((item.to_owned(), tail))),
                None => {}
            }
        }
        wrong.unwrap_or_else(|| {
            let is_closed =
                !self.lexicon.uses('}') && piece.matches('}').count() > piece.matches('{').count();
            let (item, tail) = piece.split_at(piece.rfind('}').filter(|_| is_closed).unwrap_or(piece.len()));
            (item.trim().trim_end_matches([',', ';']).to_owned(), tail)
        })
    }

    /// Whether `tail` is punctuation, the next item's number, or a remark that is set off from `item`.
    fn is_tail(&self, item: &str, tail: &str) -> bool {
        let rest = tail.trim();
        let is_balanced = item.matches('[').count() == item.matches(']').count() || self.lexicon.uses(']');
        let is_number = |text: &str| {
            let digits = text.trim_matches(['(', ')', '.', ':', ' ']);
            digits.len() < text.trim().len() && digits.parse::<u32>().is_ok()
        };
        let unpunctuated = rest.trim_start_matches([',', ';', ' ']);
        let is_symbols = || self.lexicon.split(rest).is_ok();
        let is_set_off = tail.starts_with("  ")
            || item.starts_with('[')
            || ["(", "//", "--", "—", "- ", "#", "%", "←", "<-", ";", ":", "⇒", "=>"]
                .iter()
                .any(|mark| rest.starts_with(mark));
        let is_braced = item.matches('{').count() == item.matches('}').count();
        is_balanced
            && (is_braced || self.lexicon.uses('}') || self.lexicon.uses('{'))
            && match rest.chars().next() {
                None => true,
                _ if ["", "and", "[", "{"].contains(&unpunctuated) || is_number(unpunctuated) => true,
                Some('}') => {
                    !self.lexicon.uses('}')
                        || !rest[1..].starts_with(|c: char| c != ' ' && self.lexicon.uses(c))
                }
                Some(')' | ']') if !is_symbols() => {
                    !self.lexicon.uses(')')
                        || tail.starts_with("  ")
                        || rest[1..].trim_start().starts_with('=')
                }
                Some('.') => rest == "." && !item.contains('.'),
                _ if super::words::after_word(rest, &["goto", "on"]).is_some() => !is_symbols(),
                _ => {
                    is_set_off
                        && !is_symbols()
                        && !(rest.starts_with('(') && has_dot(rest) && self.is_formula(rest))
                }
            }
    }
}

/// Each way to part `piece` in two at a space or a sign, the longest start first.
pub(super) fn cuts(piece: &str) -> impl Iterator<Item = (&str, &str)> {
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

pub(super) fn has_dot(text: &str) -> bool {
    text.contains('.') || (!text.is_ascii() && DOTS.iter().any(|dot| text.contains(dot)))
}

impl Layout<'_> {
    /// Whether the items of a line are only mentioned in a sentence.
    pub(super) fn is_sentence(&self, phrases: &[Phrase<'_>]) -> bool {
        let is_wordy = |text: &str, least: usize| {
            self.foreign_words(text)
                .map(|word| if word.is_ascii() { 1 } else { word.chars().count().div_ceil(3) })
                .sum::<usize>()
                >= least
        };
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

    /// Whether a line with no arrow was meant as an item all the same, as `B > a . B` is.
    pub(super) fn is_broken_item(&self, line: &str) -> bool {
        let start = line.trim_start_matches(['[', ' ']);
        let is_headed = matches!(self.lexicon.symbols_at(start).first(), Some((Symbol::Nonterminal(_), _)));
        is_headed && has_dot(line) && line.len() < LONGEST_PIECE && self.is_formula(line)
    }
}

/// Follows the brackets of `closure(…)` and `goto(…)` through a page: items inside them are given, not found.
#[derive(Default)]
pub(super) struct Arguments {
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
