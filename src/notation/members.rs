//! Sets of terminals: FIRST, FOLLOW and lookaheads.

use super::{Lexicon, Unreadable, excerpt};
use crate::grammar::{Symbol, TerminalSet};

/// The members of a FIRST or FOLLOW set, or an item's lookaheads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Members {
    pub terminals: TerminalSet,
    pub epsilon: bool,
    /// Nonterminals, which never belong in such a set.
    pub strays: Vec<Symbol>,
}

impl Lexicon {
    /// A set of terminals: `a/b`, `{a, b}`, `a b` or `ab`.
    pub fn members(&self, text: &str) -> Result<Members, Unreadable> {
        if self.is_nothing(text) {
            return Ok(Members::default());
        }
        self.read(text, |text| {
            let mut members = Members::default();
            for part in text.split(|c| c == '∪' && !self.uses(c)).map(str::trim) {
                members.absorb(&self.unambiguous_members(part)?);
            }
            Ok(members)
        })
    }

    /// Where the comma is a terminal, the one in `$ , )` may be a member or stand between two.
    fn unambiguous_members(&self, text: &str) -> Result<Members, Unreadable> {
        let words: Vec<&str> = text.trim_matches(['{', '}']).split_whitespace().collect();
        match words[..] {
            [one, ",", other]
                if self.whole_symbol(",").is_some() && !one.contains(',') && !other.contains(',') =>
            {
                Err(Unreadable::new(
                    format!("in `{}`, the comma could be a member or stand between two", excerpt(text)),
                    format!("write `{one}, ',', {other}` or `{one}, {other}`"),
                ))
            }
            _ => self.folded_members(text),
        }
    }

    /// Separators and braces may be terminals too, so the strictest form that fits is the reading.
    pub(super) fn folded_members(&self, text: &str) -> Result<Members, Unreadable> {
        let unwrapped = [('{', '}'), ('[', ']'), ('(', ')')].into_iter().find_map(|(open, close)| {
            let inside = text.strip_prefix(open)?.strip_suffix(close)?.trim();
            (open == '{' || !self.uses(open)).then_some(inside)
        });
        let forms = || std::iter::once(text).chain(unwrapped);
        let mut strict = forms().flat_map(|form| ['/', ',', '|', ';'].map(|separator| (form, separator)));
        if let Some(members) = strict.find_map(|(form, separator)| self.separated(form, separator)) {
            return Ok(members);
        }
        let loose = unwrapped.filter(|_| !self.uses('{') || text.contains(',')).unwrap_or(text);
        let loose = loose.replace(|c| matches!(c, '/' | ',' | '|' | ';') && !self.uses(c), " ");
        let mut members = Members::default();
        for word in loose.split_whitespace() {
            // A comma that clings to a word separates, even where it is a terminal too.
            let word = word.strip_suffix(',').filter(|word| !word.is_empty()).unwrap_or(word);
            members.epsilon |= self.after_empty(word) == Some("");
            self.split(word)?.into_iter().for_each(|symbol| members.add(symbol));
        }
        Ok(members)
    }

    /// Reads `member (separator member)*`.
    fn separated(&self, mut text: &str, separator: char) -> Option<Members> {
        let mut members = Members::default();
        loop {
            let ends = |rest: &str| rest.trim_start().chars().next().is_none_or(|next| next == separator);
            let rest = match self.symbols_at(text).into_iter().find(|(_, rest)| ends(rest)) {
                Some((symbol, rest)) => {
                    members.add(symbol);
                    rest
                }
                None => {
                    members.epsilon = true;
                    self.after_empty(text).filter(|rest| ends(rest))?
                }
            };
            match rest.trim_start().strip_prefix(separator) {
                Some(rest) => text = rest.trim_start(),
                None => return Some(members),
            }
        }
    }
}

impl Members {
    pub fn add(&mut self, symbol: Symbol) {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals.insert(terminal),
            Symbol::Nonterminal(_) if self.strays.contains(&symbol) => {}
            Symbol::Nonterminal(_) => self.strays.push(symbol),
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.terminals.absorb(&other.terminals);
        self.epsilon |= other.epsilon;
        other.strays.iter().for_each(|&stray| self.add(stray));
    }
}
