//! The tokens of a regular expression, once for each way in which its doubtful signs can be taken.

use std::collections::BTreeMap;

use super::{Lexicon, Unreadable, excerpt};
use crate::lr::Regex;

/// Symbols and operators in one expression, once its exponents are written out.
pub(super) const LARGEST: usize = 2_000;

/// Characters that are operators in an expression, so that a symbol with one is quoted.
pub(super) const OPERATORS: &str = "(){}*+?|^∪,∅";

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁱⁿ⁺";
const PLAIN_SCRIPTS: &str = "0123456789in+";

const MOST_READINGS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Atom(Regex),
    Open(char),
    /// Holds the opening bracket that it closes.
    Close(char),
    Or,
    Power(Exponent),
    /// `i > 0, j ≥ 0`.
    Conditions(BTreeMap<char, Bounds>),
}

/// `factor × n + offset`, where `n` is the variable, or else any number within `bounds`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exponent {
    pub factor: i64,
    pub variable: Option<char>,
    pub offset: i64,
    pub bounds: Bounds,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bounds {
    pub least: i64,
    pub most: Option<i64>,
}

impl Exponent {
    fn between(least: i64, most: Option<i64>) -> Self {
        Self { factor: 1, variable: None, offset: 0, bounds: Bounds { least, most } }
    }

    /// `*`, `+`, `?`, `3`, `i` or `2i+1`.
    fn read(text: &str) -> Option<Self> {
        let text: String = text.split_whitespace().collect();
        let Some((at, variable)) = text.char_indices().find(|(_, c)| c.is_alphabetic()) else {
            return match text.as_str() {
                "*" => Some(Self::between(0, None)),
                "+" => Some(Self::between(1, None)),
                "?" => Some(Self::between(0, Some(1))),
                count => number(count).map(|count| Self::between(count, Some(count))),
            };
        };
        let factor = if at == 0 { 1 } else { number(text[..at].trim_end_matches('*'))? };
        let offset = match text[at + variable.len_utf8()..].split_at_checked(1) {
            None if text.ends_with(variable) => 0,
            Some(("+", added)) => number(added)?,
            Some(("-", removed)) => -number(removed)?,
            _ => return None,
        };
        Some(Self { factor, variable: Some(variable), offset, bounds: Bounds::default() })
    }
}

fn number(text: &str) -> Option<i64> {
    text.trim().parse::<u16>().ok().map(i64::from)
}

/// A sign, and how it is spaced. All the signs of one kind are taken the same way in one reading.
type Kind = (char, Spacing);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Spacing {
    /// `E + T` and `( E )`.
    Apart,
    /// `E+T`.
    Between,
    /// `b+ a` and `(a b)`.
    Attached,
}

/// The tokens under each reading, the likeliest reading first.
pub(super) fn readings(lexicon: &Lexicon, text: &str) -> Result<Vec<Vec<Token>>, Unreadable> {
    let pieces = pieces(lexicon, text)?;
    let doubtful = pieces.iter().filter(|(_, meanings)| meanings.len() > 1);
    let mut kinds: Vec<(Kind, usize)> = Vec::new();
    for (kind, meanings) in doubtful {
        if kinds.iter().all(|(known, _)| known != kind) {
            kinds.push((*kind, meanings.len()));
        }
    }
    let count = kinds.iter().fold(1usize, |count, (_, meanings)| count.saturating_mul(*meanings));
    let reading = |mut index: usize| {
        let mut chosen = BTreeMap::new();
        for &(kind, meanings) in kinds.iter().rev() {
            chosen.insert(kind, index % meanings);
            index /= meanings;
        }
        let meaning = |(kind, meanings): &(Kind, Vec<Token>)| {
            meanings[chosen.get(kind).map_or(0, |&index| index.min(meanings.len() - 1))].clone()
        };
        pieces.iter().map(meaning).collect()
    };
    Ok((0..count.min(MOST_READINGS)).map(reading).collect())
}

/// Each piece of the text with what it can mean.
fn pieces(lexicon: &Lexicon, text: &str) -> Result<Vec<(Kind, Vec<Token>)>, Unreadable> {
    if text.len() > 20 * LARGEST {
        return Err(Unreadable::new(format!("`{}` is too large an expression", excerpt(text)), "shorten it"));
    }
    let mut pieces = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (before, after) = (&text[..text.len() - rest.len()], &rest[first.len_utf8()..]);
        if let Some((tokens, after)) = certain(lexicon, rest)? {
            pieces.extend(tokens.into_iter().map(|token| ((' ', Spacing::Apart), vec![token])));
            rest = after.trim_start();
        } else {
            pieces.push(sign(lexicon, before, first, after));
            rest = after.trim_start();
        }
    }
    Ok(pieces)
}

/// What `text` starts with and what is left, unless it starts with an operator that needs weighing.
fn certain<'t>(lexicon: &Lexicon, text: &'t str) -> Result<Option<(Vec<Token>, &'t str)>, Unreadable> {
    let one = |token: Token, rest: &'t str| Ok(Some((vec![token], rest)));
    if let Some((bounds, rest)) = conditions(lexicon, text) {
        return one(Token::Conditions(bounds), rest);
    }
    if let Some((exponent, rest)) = exponent(text) {
        return one(Token::Power(exponent), rest);
    }
    if let Some(rest) = text.strip_prefix('{').and_then(|inside| inside.trim_start().strip_prefix('}'))
        && !lexicon.uses('{')
    {
        return one(Token::Atom(Regex::Empty), rest);
    }
    let ends_word = |c: char| c.is_whitespace() || OPERATORS.contains(c) || SUPERSCRIPTS.contains(c);
    let (word, rest) = text.split_at(text.find(ends_word).unwrap_or(text.len()));
    // A star is an operator here and never emphasis.
    let is_spelled_out = |symbol| !text.starts_with('*') || lexicon.grammar().name(symbol).starts_with('*');
    let longest = lexicon.symbols_at(text).into_iter().find(|&(symbol, _)| is_spelled_out(symbol));
    let longest =
        longest.filter(|(_, after)| !word.is_empty() || text[..text.len() - after.len()].chars().count() > 1);
    let atom = |symbol| Token::Atom(Regex::Symbol(symbol));
    match (longest, word) {
        (Some((symbol, after)), _) if after.len() <= rest.len() => one(atom(symbol), after),
        (_, "") => Ok(None),
        (None, "U" | "u" | "or") => one(Token::Or, rest),
        (None, "·" | "⋅" | ".") => Ok(Some((Vec::new(), rest))),
        (None, _) if lexicon.is_nothing(word) => one(Token::Atom(Regex::Empty), rest),
        _ => match (lexicon.split(word), longest) {
            (Ok(symbols), _) if symbols.is_empty() => one(Token::Atom(Regex::Epsilon), rest),
            (Ok(symbols), _) => Ok(Some((symbols.into_iter().map(atom).collect(), rest))),
            // The word runs into a quoted operator, or into the colon before the conditions.
            (Err(_), Some((symbol, after))) if word.contains(['\'', '"', '_', ':', ';']) => {
                one(atom(symbol), after)
            }
            (Err(unreadable), _) => Err(unreadable),
        },
    }
}

/// The meanings of one operator, the likeliest first.
fn sign(lexicon: &Lexicon, before: &str, sign: char, after: &str) -> (Kind, Vec<Token>) {
    let is_apart = match sign {
        '(' | '{' => after.starts_with(char::is_whitespace),
        _ => before.ends_with(char::is_whitespace),
    };
    let starts_operand = after.starts_with(|c: char| !c.is_whitespace() && !")}|,*+?^".contains(c));
    let spacing = match sign {
        _ if is_apart => Spacing::Apart,
        '+' | '*' | '?' if starts_operand => Spacing::Between,
        _ => Spacing::Attached,
    };
    let power = Exponent::read(sign.encode_utf8(&mut [0; 4])).map(Token::Power);
    let (family, mut meanings) = match (sign, spacing) {
        ('(' | '{', _) => (sign, vec![Token::Open(sign)]),
        (')', _) => ('(', vec![Token::Close('(')]),
        ('}', _) => ('{', vec![Token::Close('{')]),
        ('+', Spacing::Apart) => (sign, [Token::Or].into_iter().chain(power).collect()),
        ('+', Spacing::Between) => (sign, power.into_iter().chain([Token::Or]).collect()),
        ('|' | '∪' | ',', _) => (sign, vec![Token::Or]),
        ('∅', _) => (sign, vec![Token::Atom(Regex::Empty)]),
        // A stray `^` or superscript closes nothing, so the parser refuses it.
        _ => (sign, vec![power.unwrap_or(Token::Close(sign))]),
    };
    if let Some(symbol) = lexicon.whole_symbol(sign.encode_utf8(&mut [0; 4])) {
        let is_likeliest = sign == ',' || (spacing != Spacing::Attached && sign != '|');
        meanings.insert(if is_likeliest { 0 } else { meanings.len() }, Token::Atom(Regex::Symbol(symbol)));
    }
    ((family, spacing), meanings)
}

/// `^i`, `^12`, `^{2i+1}`, `^*` or superscripts, and what is left.
fn exponent(text: &str) -> Option<(Exponent, &str)> {
    let Some(raised) = text.strip_prefix('^') else {
        let rest = text.trim_start_matches(|c| SUPERSCRIPTS.contains(c));
        let lowered = |c| Some(SUPERSCRIPTS.chars().zip(PLAIN_SCRIPTS.chars()).find(|pair| pair.0 == c)?.1);
        let plain: String = text[..text.len() - rest.len()].chars().filter_map(lowered).collect();
        return Some((Exponent::read(&plain)?, rest));
    };
    let (inside, rest) = match raised.chars().next()? {
        '{' => raised[1..].split_once('}')?,
        '(' => raised[1..].split_once(')')?,
        '0'..='9' => raised.split_at(raised.find(|c: char| !c.is_ascii_digit()).unwrap_or(raised.len())),
        first => raised.split_at(first.len_utf8()),
    };
    Some((Exponent::read(inside)?, rest))
}

/// `| i > 0`, `, i, j ≥ 1` or `(1 ≤ n ≤ 3)` up to the end of the set, and what is left. Conditions that
/// cannot be read bound nothing, so that the message asks for those of their variables.
fn conditions<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(BTreeMap<char, Bounds>, &'t str)> {
    let openers = ["|", ":", ";", ",", "(", "where ", "for ", "with "];
    let inside = openers.iter().find_map(|opener| text.strip_prefix(opener))?;
    let (inside, rest) = inside.split_at(inside.find('}').unwrap_or(inside.len()));
    let inside = if text.starts_with('(') { inside.trim_end().strip_suffix(')')? } else { inside };
    let inside = inside.trim_start().trim_start_matches("where ").trim_start_matches("for ");
    if inside.len() > 100 || inside.contains(['^', '|', '(']) {
        return None;
    }
    let compares = |c: char| "<>≥≤⩾⩽=∈".contains(c) && !lexicon.uses(c);
    let is_condition = inside.contains(compares)
        && !inside.contains(|c| SUPERSCRIPTS.contains(c))
        && !lexicon.splits(inside.split(',').next()?);
    Some((bounds(inside).or(is_condition.then(BTreeMap::new))?, rest))
}

fn bounds(text: &str) -> Option<BTreeMap<char, Bounds>> {
    let text = text.replace(">=", "≥").replace('⩾', "≥").replace("<=", "≤").replace('⩽', "≤");
    let text = text.replace(" and ", ",").replace(['∧', ';', '&'], ",");
    let relations = ['<', '≤', '>', '≥', '='];
    let variable = |term: &str| term.trim().parse::<char>().ok().filter(|letter| letter.is_alphabetic());
    let mut all: BTreeMap<char, Bounds> = BTreeMap::new();
    // In `i, j ≥ 1` the first variable waits for the condition on the second.
    let mut waiting = Vec::new();
    for clause in text.split(',') {
        let terms: Vec<&str> = clause.split(relations).collect();
        if terms.len() == 1 {
            waiting.push(variable(clause)?);
            continue;
        }
        for (pair, relation) in terms.windows(2).zip(clause.matches(relations)) {
            let (name, value, is_on_left) = match variable(pair[0]) {
                Some(name) => (name, number(pair[1])?, true),
                None => (variable(pair[1])?, number(pair[0])?, false),
            };
            let (is_strict, is_above) =
                (i64::from("<>".contains(relation)), ">≥".contains(relation) == is_on_left);
            for &name in waiting.iter().chain([&name]) {
                let bounds = all.entry(name).or_default();
                if is_above || relation == "=" {
                    bounds.least = bounds.least.max(value + is_strict);
                }
                if !is_above || relation == "=" {
                    bounds.most = bounds.most.into_iter().chain([value - is_strict]).min();
                }
            }
        }
        waiting.clear();
    }
    waiting.is_empty().then_some(all)
}
