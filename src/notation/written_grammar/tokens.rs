//! Splits a right side into symbols and signs, spaced or not, by the names that are known.

use rustc_hash::FxHashMap;

use super::signs::Signs;
use crate::notation::Lexicon;
use crate::notation::words::{EMPTY, LOOSE_EMPTY};

/// Words for the empty string that count only as a whole alternative.
const NOTHING: &[&str] = &["null", "nil", "NULL", "<empty>", "(empty)", "∅", "€", "ξ", "&", "@"];

const LONGEST_NAME: usize = 80;

/// The names that an answer to one `grammar` question can count on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vocabulary<'a> {
    /// Of the grammar whose sentences the answer must generate.
    pub lexicon: &'a Lexicon,
    /// Whether students were given that grammar, so that they may use its nonterminals without defining them.
    pub is_given: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// A terminal or a nonterminal, by its own name.
    Known(String),
    Unknown(String),
    Empty,
    Bar,
    /// A sign of EBNF, and whether it is written up against what comes before it.
    Sign(char, bool),
}

impl Token {
    /// Whether it looks like a word of a sentence more than like a symbol.
    pub fn is_word(&self) -> bool {
        let is_word =
            |name: &str| name.len() > 1 && name.chars().all(|c| c.is_lowercase() || c >= '\u{2e80}');
        matches!(self, Self::Unknown(name) if is_word(name))
    }
}

/// The names that one answer can use: its own heads, the language's terminals and any given nonterminals.
pub(crate) struct Names<'a> {
    lexicon: &'a Lexicon,
    is_given: bool,
    /// Each way of writing a head, with its name, and whether a terminal of that spelling comes first.
    heads: FxHashMap<String, (String, bool)>,
    longest_head: usize,
    signs: Signs,
    /// Whether some name has several letters, so that an unknown word is likelier one name than several.
    has_words: bool,
}

/// The cheapest split of a text up to one offset.
#[derive(Clone)]
struct Reach {
    cost: usize,
    from: usize,
    token: Option<Token>,
}

impl<'a> Names<'a> {
    /// `rights` are all the right sides of the answer.
    pub fn new(vocabulary: Vocabulary<'a>, heads: &[&str], rights: &[&str]) -> Self {
        let (lexicon, grammar) = (vocabulary.lexicon, vocabulary.lexicon.grammar());
        let is_word = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        let mut names = Self {
            lexicon,
            is_given: vocabulary.is_given,
            heads: FxHashMap::default(),
            longest_head: 0,
            signs: Signs::of(lexicon, heads, rights),
            has_words: heads
                .iter()
                .copied()
                .chain(grammar.terminals().map(|each| grammar.name(each)))
                .any(is_word),
        };
        heads.iter().for_each(|head| names.add_head(head));
        names
    }

    fn add_head(&mut self, written: &str) {
        let written = tidied(written);
        let inner =
            written.trim_start_matches(['<', '⟨', '〈', '"']).trim_end_matches(['>', '⟩', '〉', '"']).trim();
        let given = self
            .lexicon
            .whole_symbol(&written)
            .filter(|symbol| self.is_given && symbol.nonterminal().is_some());
        let own = if written.starts_with('"') { inner } else { &written };
        let name = match (given, self.heads.get(&written)) {
            (Some(given), _) => self.lexicon.grammar().name(given).to_owned(),
            // `<id>` may be defined beside a terminal `id`, but it is the same as a head `id`.
            (None, Some((name, _))) => name.clone(),
            (None, None) => own.to_owned(),
        };
        let others = [inner.to_owned(), format!("<{inner}>"), inner.replace('_', ""), subscripted(inner)];
        for spelling in others {
            self.heads.entry(spelling).or_insert((name.clone(), true));
        }
        self.longest_head = self.longest_head.max(written.len() + 2).min(LONGEST_NAME);
        self.heads.insert(written, (name, false));
    }

    /// Lets `other` stand for a head.
    pub fn add_alias(&mut self, other: &str, head: &str) {
        self.longest_head = self.longest_head.max(other.len()).min(LONGEST_NAME);
        self.heads.insert(other.to_owned(), (self.head(head), true));
    }

    pub fn is_head(&self, written: &str) -> bool {
        self.heads.contains_key(&tidied(written))
    }

    /// The name of a head that was given to [`new`](Self::new).
    pub fn head(&self, written: &str) -> String {
        self.heads.get(&tidied(written)).map_or_else(|| written.to_owned(), |(name, _)| name.clone())
    }

    /// The split into the fewest tokens that leaves the least unknown. Each comes with the spaces before it.
    pub fn tokens(&self, right: &str) -> Vec<(usize, Token)> {
        let text = tidied(right);
        let mut reached: Vec<Option<Reach>> = vec![None; text.len() + 1];
        reached[0] = Some(Reach { cost: 0, from: 0, token: None });
        for (at, character) in text.char_indices() {
            let Some(cost) = reached[at].as_ref().map(|reach| reach.cost) else { continue };
            let choices = match character.is_whitespace() {
                true => vec![(character.len_utf8(), 0, None)],
                false => self
                    .choices(&text[..at], &text[at..])
                    .into_iter()
                    .map(|(a, b, c)| (a, b, Some(c)))
                    .collect(),
            };
            for (length, price, token) in choices {
                if reached[at + length].as_ref().is_none_or(|known| cost + price < known.cost) {
                    reached[at + length] = Some(Reach { cost: cost + price, from: at, token });
                }
            }
        }
        let mut tokens: Vec<(usize, Token)> = Vec::new();
        let mut end = text.len();
        while let Some(reach) = reached[end].take().filter(|_| end > 0) {
            match (reach.token, tokens.last_mut()) {
                (Some(token), _) => tokens.push((0, token)),
                (None, Some((spaces, _))) => *spaces += 1,
                (None, None) => {}
            }
            end = reach.from;
        }
        tokens.reverse();
        tokens
    }

    /// Each token that `rest` can start with: its length, its price and itself. There is always one.
    fn choices(&self, before: &str, rest: &str) -> Vec<(usize, usize, Token)> {
        const KNOWN: usize = 10;
        const UNKNOWN: usize = 1_000;
        let first = rest.chars().next().unwrap_or(' ');
        let mut choices = Vec::new();
        if first == self.signs.bar {
            choices.push((1, KNOWN - 1, Token::Bar));
        } else if self.signs.is_ebnf(first) {
            choices.push((1, KNOWN - 1, Token::Sign(first, !before.ends_with(' '))));
        }
        let ends =
            rest.char_indices().map(|(at, c)| at + c.len_utf8()).take_while(|&end| end <= self.longest_head);
        for (end, (name, yields)) in ends.filter_map(|end| Some((end, self.heads.get(&rest[..end])?))) {
            choices.push((end, if *yields { KNOWN + 1 } else { KNOWN - 1 }, Token::Known(name.clone())));
        }
        for (symbol, after) in self.lexicon.symbols_at(rest) {
            if self.is_given || symbol.terminal().is_some() {
                let name = self.lexicon.grammar().name(symbol).to_owned();
                choices.push((rest.len() - after.len(), KNOWN, Token::Known(name)));
            }
        }
        let is_alone = |sign: &&&str| {
            let is_edge = |c: Option<char>| c.is_none_or(|c| c == self.signs.bar);
            is_edge(before.trim_end().chars().next_back())
                && is_edge(rest[sign.len()..].trim_start().chars().next())
        };
        let loose =
            LOOSE_EMPTY.iter().chain(NOTHING).filter(|sign| rest.starts_with(**sign)).filter(is_alone);
        for sign in EMPTY.iter().filter(|sign| rest.starts_with(**sign)).chain(loose) {
            choices.push((sign.len(), KNOWN + 2, Token::Empty));
        }
        for (length, extra, name) in self.unknown_names(before, rest) {
            choices.push((length, UNKNOWN + extra, Token::Unknown(name.to_owned())));
        }
        choices
    }

    /// A character with its primes and index, a word, or whatever stands in quotes or angle brackets. Each has
    /// its length, and a price on top of that of any unknown name.
    fn unknown_names<'t>(&self, before: &str, rest: &'t str) -> Vec<(usize, usize, &'t str)> {
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let run = |from: usize, holds: &dyn Fn(char) -> bool| {
            from + rest[from..]
                .chars()
                .take(LONGEST_NAME)
                .take_while(|&c| holds(c))
                .map(char::len_utf8)
                .sum::<usize>()
        };
        let mut names = Vec::new();
        if rest.starts_with(char::is_alphanumeric) {
            let indexed =
                run(first, &|c| c == '\'' || c == '_' || (c.is_ascii_digit() && !self.lexicon.uses(c)));
            names.push((indexed, 0, &rest[..indexed]));
            if !before.ends_with(char::is_alphanumeric) {
                let is_cased = |c: char| c.is_alphanumeric() && (self.has_words || !c.is_uppercase());
                let word = run(run(first, &|c| is_cased(c) || c == '_'), &|c| c == '\'');
                names.push((word, if self.has_words { 0 } else { 500 }, &rest[..word]));
            }
        } else {
            // A stray prime belongs to the name before it.
            names.push((first, if rest.starts_with('\'') { 100 } else { 0 }, &rest[..first]));
        }
        for (open, close) in [('<', '>'), ('\'', '\''), ('"', '"')] {
            let Some(inside) = rest.strip_prefix(open).filter(|inside| !inside.starts_with(' ')) else {
                continue;
            };
            let end = inside.char_indices().take(LONGEST_NAME).find(|&(_, c)| c == close).map(|(end, _)| end);
            if let Some(end) = end.filter(|&end| end > 0 && !inside[..end].contains(['|', '<'])) {
                names.push((end + 2, 0, if open == '<' { &rest[..end + 2] } else { &inside[..end] }));
            }
        }
        names
    }
}

/// Primes and indices without their TeX: `E^{'}` is `E'`, and `A_{1}` is `A_1`.
fn tidied(text: &str) -> String {
    let mut text = text.replace("^{'}", "'").replace("^{''}", "''").replace("^'", "'");
    let mut from = 0;
    while let Some(open) = text[from..].find("_{").map(|at| from + at + 1) {
        let inside = text[open + 1..].chars().take_while(char::is_ascii_alphanumeric).count();
        if inside > 0 && text[open + 1 + inside..].starts_with('}') {
            text.remove(open + 1 + inside);
            text.remove(open);
        }
        from = open;
    }
    text
}

/// `A_1` for `A1`.
fn subscripted(name: &str) -> String {
    let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    if index.is_empty() || stem.ends_with('_') { name.to_owned() } else { format!("{stem}_{index}") }
}
