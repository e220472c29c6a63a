//! Splits text by the grammar's own symbols, however they are spaced or decorated.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::words::{ARROWS, DECORATIONS, DOTS, EMPHASIS, EMPTY, END_MARKERS, LOOSE_EMPTY, NOTHING};
use super::{Verb, Words};
use crate::document::{self, Fault, Place, plain};
use crate::grammar::{Grammar, Item, Symbol, Terminal};

/// Why a piece of an answer could not be read, and how to write it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unreadable {
    pub cause: String,
    pub fix: String,
}

impl Unreadable {
    pub fn new(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { cause: cause.into(), fix: fix.into() }
    }

    pub fn at(self, place: Place) -> Fault {
        Fault::new(place, self.cause, self.fix)
    }
}

/// A student's text cut to a length that a message can quote.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    shortened(text, 80)
}

/// `text` on one line, cut after `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most && text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Cow::Borrowed(text);
    }
    let text = text.trim();
    match text.char_indices().nth(most) {
        Some((end, _)) => Cow::Owned(format!("{}…", text[..end].replace('\n', " "))),
        None if text.contains('\n') => Cow::Owned(text.replace('\n', " ")),
        None => Cow::Borrowed(text),
    }
}

/// Every way of writing one grammar's symbols, and the course's words.
#[derive(Debug)]
pub(crate) struct Lexicon {
    grammar: Arc<Grammar>,
    words: Words,
    symbols: FxHashMap<String, Symbol>,
    /// By first byte, longest first.
    spellings: Vec<Vec<(String, Symbol)>>,
    /// The characters of the grammar's names. They are never taken for notation or folded away.
    own_characters: FxHashSet<char>,
    /// Longest first.
    pub(super) verbs: Vec<(Verb, String)>,
    /// The LR(0) items as the worksheet writes them.
    pub(super) printed_items: OnceLock<FxHashMap<String, Item>>,
}

impl Lexicon {
    pub fn new(grammar: Arc<Grammar>, words: Words) -> Self {
        let all = || grammar.nonterminals().map(Symbol::from).chain(grammar.terminals().map(Symbol::from));
        let mut symbols: FxHashMap<String, Symbol> =
            all().map(|each| (grammar.name(each).to_owned(), each)).collect();
        let aliases =
            all().flat_map(|each| aliases(grammar.name(each)).into_iter().map(move |alias| (alias, each)));
        let markers = END_MARKERS.iter().map(|&marker| (marker.to_owned(), grammar.end_marker().into()));
        let lexemes: Vec<(String, Symbol)> = words
            .lexemes
            .iter()
            .filter_map(|(token, spellings)| Some((*symbols.get(token)?, spellings)))
            .flat_map(|(token, spellings)| spellings.iter().map(move |spelling| (spelling.clone(), token)))
            .collect();
        let initials = initials(&grammar, &symbols);
        for (alias, symbol) in lexemes.into_iter().chain(aliases).chain(markers).chain(initials) {
            symbols.entry(alias).or_insert(symbol);
        }
        let mut spellings = vec![Vec::new(); 256];
        for (spelling, &symbol) in &symbols {
            if let Some(first) = spelling.bytes().next() {
                spellings[usize::from(first)].push((spelling.clone(), symbol));
            }
        }
        spellings
            .iter_mut()
            .for_each(|same_start| same_start.sort_by(|a, b| b.0.len().cmp(&a.0.len()).then(a.cmp(b))));
        let mut verbs: Vec<(Verb, String)> =
            words.verbs().map(|(verb, name)| (verb, name.to_lowercase())).collect();
        verbs.sort_by_key(|(_, name)| std::cmp::Reverse(name.len()));
        let lexemes = words.lexemes.iter().flat_map(|(_, spellings)| spellings).map(String::as_str);
        let own_characters =
            all().map(|each| grammar.name(each)).chain(lexemes).flat_map(str::chars).collect();
        Self { grammar, words, symbols, spellings, own_characters, verbs, printed_items: OnceLock::new() }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn words(&self) -> &Words {
        &self.words
    }

    /// Whether some symbol's name holds this character.
    pub fn uses(&self, character: char) -> bool {
        self.own_characters.contains(&character)
    }

    /// Replaces look-alike characters by the plain ones, unless the grammar itself uses them.
    pub fn fold<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let stays =
            |c: char| (c.is_ascii() && c != '`') || matches!(c, '→' | '·' | '•' | 'α'..='ω') || self.uses(c);
        if (text.is_ascii() && !text.as_bytes().contains(&b'`')) || text.chars().all(stays) {
            return Cow::Borrowed(text);
        }
        let mut folded = String::with_capacity(text.len());
        // A word processor makes a closing quote of two primes.
        let has_quotes = text.contains(['“', '„', '"']);
        for c in text.nfc() {
            match c {
                _ if stays(c) => folded.push(c),
                '”' if !has_quotes && folded.ends_with(char::is_uppercase) => folded.push_str("''"),
                _ => fold_character(c, &mut folded),
            }
        }
        Cow::Owned(folded)
    }

    /// Runs `read` on the folded text, and if that fails, on the text without its markup.
    pub fn read<T>(
        &self,
        text: &str,
        mut read: impl FnMut(&str) -> Result<T, Unreadable>,
    ) -> Result<T, Unreadable> {
        let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'`');
        let first = if is_plain { read(text.trim_ascii()) } else { read(self.fold(text).trim()) };
        first.or_else(|unreadable| match plain(text) {
            plain if plain == text => Err(unreadable),
            plain => read(self.fold(&plain).trim()).map_err(|_| unreadable),
        })
    }

    /// Each symbol that folded `text` can start with and what is left after it, longest first.
    pub fn symbols_at<'t>(&self, text: &'t str) -> SmallVec<[(Symbol, &'t str); 2]> {
        let mut found = SmallVec::new();
        if may_be_wrapped(text) {
            let emphasis = EMPHASIS.iter().filter(|mark| !mark.chars().any(|c| self.uses(c)));
            for (open, close) in DECORATIONS.iter().copied().chain(emphasis.map(|&mark| (mark, mark))) {
                let inside = text
                    .strip_prefix(open)
                    .into_iter()
                    .flat_map(|inside| self.bare_symbols_at(inside.trim_start()));
                let brackets_are_symbols =
                    self.symbols.contains_key(open) && self.symbols.contains_key(close);
                let closed = inside.filter_map(|(symbol, rest)| {
                    let rest = if brackets_are_symbols { rest } else { rest.trim_start() };
                    Some((symbol, rest.strip_prefix(close)?))
                });
                // Where `<` and `>` are terminals, `< X >` is three symbols.
                if !brackets_are_symbols
                    || !text.get(open.len()..).is_some_and(|inside| inside.starts_with(' '))
                {
                    found.extend(closed);
                }
            }
        }
        found.extend(self.bare_symbols_at(text));
        found
    }

    fn bare_symbols_at<'t>(&self, text: &'t str) -> impl Iterator<Item = (Symbol, &'t str)> {
        let same_start = text.bytes().next().map_or(&[][..], |first| &self.spellings[usize::from(first)]);
        same_start
            .iter()
            .filter_map(move |(spelling, symbol)| Some((*symbol, text.strip_prefix(spelling.as_str())?)))
    }

    /// What is left of folded `text` after `symbol`, if it starts with it.
    pub fn after_symbol<'t>(&self, text: &'t str, symbol: Symbol) -> Option<&'t str> {
        let text = text.trim_start();
        if !may_be_wrapped(text) {
            return self.bare_symbols_at(text).find(|&(found, _)| found == symbol).map(|(_, rest)| rest);
        }
        self.symbols_at(text).into_iter().find(|&(found, _)| found == symbol).map(|(_, rest)| rest)
    }

    /// The symbol that all of folded `text` spells.
    pub fn whole_symbol(&self, text: &str) -> Option<Symbol> {
        let decorated =
            || self.symbols_at(text).into_iter().find(|(_, rest)| rest.is_empty()).map(|(symbol, _)| symbol);
        self.symbols.get(text).copied().or_else(decorated)
    }

    /// One symbol standing alone, as a column's heading does. Letter case is forgiven where only one name fits.
    pub fn symbol(&self, text: &str) -> Result<Symbol, Unreadable> {
        self.named(text).ok_or_else(|| self.unknown(self.fold(text).trim()))
    }

    /// As `symbol`, for text that may well be something else.
    pub fn named(&self, text: &str) -> Option<Symbol> {
        if let Some(&symbol) = self
            .symbols
            .get(text)
            .filter(|_| text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'`'))
        {
            return Some(symbol);
        }
        let read = |text: &str| {
            let text = self.fold(text);
            let text = text.trim();
            let caseless = || {
                let same =
                    self.symbols.iter().filter(|(name, _)| name.len() > 1 && name.eq_ignore_ascii_case(text));
                let same: FxHashSet<Symbol> = same.map(|(_, &symbol)| symbol).collect();
                same.iter().next().copied().filter(|_| same.len() == 1)
            };
            let emphasised =
                || self.whole_symbol(text.strip_prefix('*')?.strip_suffix('*')?.trim_matches('*'));
            self.whole_symbol(text).or_else(caseless).or_else(emphasised)
        };
        read(text).or_else(|| Some(plain(text)).filter(|plain| plain != text).and_then(|plain| read(&plain)))
    }

    pub fn unknown(&self, text: &str) -> Unreadable {
        let names: Vec<&str> = self.grammar.columns().map(|symbol| self.grammar.name(symbol)).collect();
        let fix = match (names.len() > 16).then(|| document::nearest(text, names.iter().copied())).flatten() {
            Some(nearest) => {
                format!("use the grammar's own symbols; the nearest is `{nearest}`")
            }
            _ => format!("use the grammar's own symbols: {}", names.join(" ")),
        };
        Unreadable::new(format!("`{}` is not a symbol of the grammar", excerpt(text)), fix)
    }

    /// What is left of folded `text` after a sign for the empty string, if it starts with one.
    pub fn after_empty<'t>(&self, text: &'t str) -> Option<&'t str> {
        let text = text.trim_start();
        // Some keyboards' stand-ins count only where nothing follows them.
        let stand_in = || {
            text.strip_prefix(['^', '&'])
                .filter(|rest| rest.trim_start().chars().next().is_none_or(|next| ",}|".contains(next)))
        };
        let rest =
            EMPTY.iter().chain(LOOSE_EMPTY).find_map(|sign| text.strip_prefix(sign)).or_else(stand_in)?;
        let is_symbol = self.bare_symbols_at(text).any(|(_, after)| after.len() <= rest.len());
        let is_word_start = text.is_ascii() && rest.starts_with(|c: char| c.is_alphanumeric());
        (!is_symbol && !is_word_start).then_some(rest)
    }

    /// Whether `text` is a sign for the empty string and no symbol.
    pub fn is_empty_string(&self, text: &str) -> bool {
        let is_sign = |text: &str| self.after_empty(self.fold(text).trim()) == Some("");
        is_sign(text) || (self.symbol(text).is_err() && is_sign(&plain(text)))
    }

    /// Whether `text` is blank, or says "none" in a way that is no symbol.
    pub fn is_nothing(&self, text: &str) -> bool {
        let text = text.trim();
        let says_none = NOTHING.contains(&text)
            || ["{ }", "\\emptyset", "\\varnothing"].contains(&text.trim_matches('$'));
        text.is_empty() || (says_none && self.whole_symbol(text).is_none())
    }

    /// A string of symbols, spaced or not. `ε` is the empty string.
    pub fn symbols(&self, text: &str) -> Result<Vec<Symbol>, Unreadable> {
        self.read(text, |text| self.split(text))
    }

    /// The split of folded `text` into the fewest symbols. Two such splits are an ambiguity.
    pub fn split(&self, text: &str) -> Result<Vec<Symbol>, Unreadable> {
        self.fewest_symbols(text).map_err(|stuck| match stuck {
            Some(at) => {
                let start = text[..at].rfind(' ').map_or(0, |space| space + 1);
                self.unknown(text[start..].split(' ').next().unwrap_or_default())
            }
            None => Unreadable::new(
                format!("`{}` splits into symbols in more than one way", excerpt(text)),
                "put spaces between the symbols",
            ),
        })
    }

    /// Whether `split` would succeed. Most text that is asked about is prose, and needs no message.
    pub fn splits(&self, text: &str) -> bool {
        self.fewest_symbols(text).is_ok()
    }

    /// Fails with the offset at which no symbol starts, or with none for an ambiguity.
    fn fewest_symbols(&self, text: &str) -> Result<Vec<Symbol>, Option<usize>> {
        let words = text.split_whitespace().map(|word| self.symbols.get(word).copied());
        if let Some(symbols) = words.collect::<Option<Vec<Symbol>>>() {
            return Ok(symbols);
        }
        /// The best split of the text up to one offset.
        #[derive(Clone, Copy)]
        struct Reach {
            count: usize,
            from: usize,
            symbol: Option<Symbol>,
            ambiguous: bool,
        }
        let mut reached: Vec<Option<Reach>> = vec![None; text.len() + 1];
        reached[0] = Some(Reach { count: 0, from: 0, symbol: None, ambiguous: false });
        let mut furthest = 0;
        for (at, character) in text.char_indices() {
            let Some(here) = reached[at] else { continue };
            furthest = at;
            let rest = &text[at..];
            // A sign that follows its operand may be set as a superscript: `R^*`.
            let raises =
                character == '^' && here.symbol.is_some() && !rest[1..].starts_with(char::is_alphanumeric);
            let is_gap = character.is_whitespace() || ((character == ',' || raises) && !self.uses(character));
            let skipped = if is_gap { Some(&rest[character.len_utf8()..]) } else { self.after_empty(rest) };
            let symbols = self.symbols_at(rest).into_iter().map(|(symbol, rest)| (Some(symbol), rest));
            for (symbol, rest) in symbols.chain(skipped.map(|rest| (None, rest))) {
                // `E'T'F` is not `E`, a quoted `T` and `F`, so a bare symbol counts a little less than a wrapped one.
                let is_wrapped = may_be_wrapped(&text[at..])
                    && !self.symbols.contains_key(&text[at..text.len() - rest.len()]);
                let count = here.count + if is_gap { 0 } else { 2 + usize::from(is_wrapped) };
                match &mut reached[text.len() - rest.len()] {
                    Some(known) if known.count < count => {}
                    Some(known) if known.count == count => known.ambiguous |= known.symbol != symbol,
                    slot => *slot = Some(Reach { count, from: at, symbol, ambiguous: here.ambiguous }),
                }
            }
        }
        match reached[text.len()] {
            None => Err(Some(furthest)),
            Some(Reach { ambiguous: true, .. }) => Err(None),
            Some(end) => {
                let path =
                    std::iter::successors(Some(end), |reach| reached[reach.from].filter(|_| reach.from > 0));
                let mut symbols: Vec<Symbol> = path.filter_map(|reach| reach.symbol).collect();
                symbols.reverse();
                Ok(symbols)
            }
        }
    }

    /// Tokens, without a final end marker.
    pub fn tokens(&self, text: &str) -> Result<Vec<Terminal>, Unreadable> {
        let mut symbols = self.symbols(text)?;
        symbols.pop_if(|last| *last == self.grammar.end_marker().into());
        let token = |symbol: Symbol| {
            let name = self.grammar.name(symbol);
            let fault = || {
                Unreadable::new(
                    format!("`{name}` cannot be part of an input"),
                    "an input holds only terminals, with the end marker last if at all",
                )
            };
            symbol.terminal().filter(|&terminal| terminal != self.grammar.end_marker()).ok_or_else(fault)
        };
        symbols.into_iter().map(token).collect()
    }
}

/// Whether `text` starts as a decoration or emphasis might. Most symbols are bare, and this is asked of each.
fn may_be_wrapped(text: &str) -> bool {
    let first = text.as_bytes().first();
    let mut openers = DECORATIONS.iter().map(|(open, _)| open).chain(EMPHASIS);
    openers.any(|open| open.as_bytes().first() == first)
}

fn fold_character(character: char, folded: &mut String) {
    match character {
        '’' | '‘' | '´' | '′' | '`' | 'ʹ' | 'ʼ' | '＇' => folded.push('\''),
        '″' => folded.push_str("''"),
        '“' | '”' => folded.push('"'),
        '∗' | '⋆' | '×' | '✱' => folded.push('*'),
        '−' | '–' | '‐' | '‑' => folded.push('-'),
        '∣' | '│' => folded.push('|'),
        '、' => folded.push(','),
        '\u{200b}'..='\u{200d}' | '\u{feff}' | '\u{2060}' | '\u{ad}' => {}
        // Superscripts are exponents, and the rest are notation in their own right.
        '⁺' | '⁰'..='ⁿ' | '¹' | '²' | '³' | '…' => folded.push(character),
        _ if [ARROWS, DOTS].iter().any(|signs| signs.iter().any(|sign| sign.starts_with(character))) => {
            folded.push(character)
        }
        _ => folded.extend(std::iter::once(character).nfkc()),
    }
}

/// `SN` for `SheepNoise`, unless that could mean another name or a string of symbols.
fn initials(grammar: &Grammar, symbols: &FxHashMap<String, Symbol>) -> Vec<(String, Symbol)> {
    let of = |symbol: Symbol| (grammar.name(symbol).replace(|c: char| c.is_lowercase(), ""), symbol);
    let mut all: Vec<(String, Symbol)> = grammar.nonterminals().map(|each| of(each.into())).collect();
    all.sort_unstable();
    let is_new = |(short, _): &(String, Symbol)| {
        short.chars().filter(|c| c.is_uppercase()).count() > 1
            && !short.chars().any(|c| symbols.contains_key(&c.to_string()))
    };
    all.chunk_by(|one, other| one.0 == other.0)
        .filter(|same| same.len() == 1)
        .flatten()
        .filter(|each| is_new(each))
        .cloned()
        .collect()
}

/// Other spellings of a name: `E1`, `E_1` and `E_{1}` for `E₁`; `X` for `<X>`.
fn aliases(name: &str) -> Vec<String> {
    let mut plain = String::new();
    name.nfc().for_each(|c| if c.is_ascii() { plain.push(c) } else { fold_character(c, &mut plain) });
    let mut aliases = Vec::new();
    let (stem, digits) = plain.split_at(plain.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let stem = stem.trim_end_matches('_');
    if !stem.is_empty() && !digits.is_empty() {
        aliases.extend([
            format!("{stem}{digits}"),
            format!("{stem}_{digits}"),
            format!("{stem}_{{{digits}}}"),
        ]);
    }
    let inside = plain.strip_prefix(['<', '⟨']).and_then(|inside| inside.strip_suffix(['>', '⟩']));
    aliases.extend(inside.filter(|inside| inside.starts_with(char::is_alphabetic)).map(str::to_owned));
    aliases.push(plain);
    aliases
}
