//! What one line or cell says that a set holds.

use crate::grammar::Symbol;
use crate::notation::{Lexicon, Shape};
use crate::reading::find::Context;
use crate::reading::page::Text;
use crate::reading::prose::is_nonterminal;
use crate::reading::words::{FIRST, FOLLOW};

/// The longest line that is searched for equations.
pub(super) const LONGEST_LINE: usize = 2_000;

/// How many earlier definitions are searched for a set that a later one refers to.
pub(super) const MEMORY: usize = 200;

#[derive(Clone)]
pub(super) struct Definition {
    pub line: Text,
    /// Where it ends, if it runs on past its line.
    pub last_block: usize,
    pub of: Vec<Symbol>,
    /// `None` if the set is spoken of in a way that is not understood.
    pub members: Option<String>,
    /// Whether something says that it is a set of the wanted kind.
    pub is_plain: bool,
    /// Whether the words above offer it beside an earlier one.
    pub is_alternative: bool,
}

impl Definition {
    pub fn new(line: &Text, of: Vec<Symbol>, members: Option<String>) -> Self {
        Self {
            line: line.clone(),
            last_block: line.block,
            of,
            members,
            is_plain: true,
            is_alternative: false,
        }
    }
}

/// The words for the wanted kind of set, and those for the other.
pub(super) fn words(context: Context<'_>) -> (&'static [&'static str], &'static [&'static str]) {
    if context.wanted.shape == Shape::First { (FIRST, FOLLOW) } else { (FOLLOW, FIRST) }
}

/// The nonterminals that open `A, B, C…` but for the last, and the text from that one on.
pub(super) fn listed_names<'t>(lexicon: &Lexicon, mut text: &'t str) -> (Vec<Symbol>, &'t str) {
    let mut names = Vec::new();
    while let Some((name, rest)) = text.split_once(',').filter(|(name, _)| is_nonterminal(lexicon, name)) {
        names.extend(lexicon.symbol(name));
        text = rest.trim_start();
    }
    (names, text)
}
