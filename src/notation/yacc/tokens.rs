//! Splits a yacc or Bison file into what matters for its grammar.

use crate::document::{Fault, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// A name and the colon after it.
    Head(&'a str),
    /// With its quotes.
    Literal(&'a str),
    /// Without its `%`. The `%%` between two sections is `Directive("%")`.
    Directive(&'a str),
    /// The number 0, which makes a token the end marker.
    Zero,
    Code,
    Bar,
    Semicolon,
}

/// `line` counts from 0.
pub(super) fn fault(line: u32, cause: impl Into<String>, fix: &str) -> Fault {
    Fault::new(Place::on_line(line + 1), cause, fix)
}

/// The tokens before the second `%%`, each with its line. Other numbers than 0, `<types>` and `[names]` are dropped.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, u32)>, Fault> {
    let word = |text: &str| {
        let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte) || !byte.is_ascii();
        text.bytes().take_while(|&byte| is_letter(byte)).count()
    };
    let mut tokens: Vec<(Token<'_>, u32)> = Vec::new();
    let (mut rest, mut line, mut sections) = (text, 0, 0);
    while sections < 2
        && let [first, more @ ..] = rest.as_bytes()
    {
        let unclosed = |what: &str| fault(line, format!("this {what} is never closed"), "close it");
        let (length, token) = match (first, more.first()) {
            (b' ' | b'\t' | b'\n' | b'\r', _) => (rest.len() - rest.trim_ascii_start().len(), None),
            (b'/', Some(b'*' | b'/')) => (comment(rest).ok_or_else(|| unclosed("comment"))?, None),
            (b'%', Some(b'{')) => (prologue(rest).ok_or_else(|| unclosed("`%{`"))?, None),
            (b'%', Some(b'%')) => {
                sections += 1;
                (2, Some(Token::Directive("%")))
            }
            (b'%', _) => match word(&rest[1..]) {
                0 => (1, None),
                length => (length + 1, Some(Token::Directive(&rest[1..=length]))),
            },
            (b'{', _) => (code(rest).ok_or_else(|| unclosed("`{`"))?, Some(Token::Code)),
            (b'\'' | b'"', _) => {
                let length = literal(rest).ok_or_else(|| unclosed("quotation"))?;
                (length, Some(Token::Literal(&rest[..length])))
            }
            (b'<', _) => (type_tag(rest).ok_or_else(|| unclosed("`<`"))?, None),
            (b'[', _) => (rest.find(']').ok_or_else(|| unclosed("`[`"))? + 1, None),
            (b'|', _) => (1, Some(Token::Bar)),
            (b';', _) => (1, Some(Token::Semicolon)),
            (b':', _) => match tokens.pop() {
                Some((Token::Name(name), _)) => (1, Some(Token::Head(name))),
                _ => return Err(fault(line, "this `:` follows no name", "write `name: symbols ;`")),
            },
            (b'0'..=b'9', _) => {
                let is_zero = rest[..word(rest)].trim_matches(['0', 'x', 'X']).is_empty();
                (word(rest), is_zero.then_some(Token::Zero))
            }
            // `_("text")` is an alias that is marked for translation.
            (b'_', Some(b'(')) => {
                let start = rest.find('"').ok_or_else(|| unclosed("`_(`"))?;
                let end = start + literal(&rest[start..]).ok_or_else(|| unclosed("quotation"))?;
                let length = end + rest[end..].find(')').ok_or_else(|| unclosed("`_(`"))? + 1;
                (length, Some(Token::Literal(&rest[start..end])))
            }
            _ => match word(rest) {
                0 if sections == 0 || b"?\x0c".contains(first) => (1, None),
                0 => {
                    let cause = format!("`{}` cannot stand in a rule", char::from(*first));
                    return Err(fault(line, cause, "put a terminal that is punctuation in single quotes"));
                }
                length => (length, Some(Token::Name(&rest[..length]))),
            },
        };
        tokens.extend(token.map(|token| (token, line)));
        line += rest.as_bytes()[..length].iter().filter(|&&byte| byte == b'\n').count() as u32;
        rest = &rest[length..];
    }
    Ok(tokens)
}

// Each of these gives the length of what `text` starts with.

fn comment(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => Some(inside.find("*/")? + 4),
        None => Some(text.find('\n').unwrap_or(text.len())),
    }
}

fn literal(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn prologue(text: &str) -> Option<usize> {
    Some(find_in_code(text, |rest| rest.starts_with(b"%}"))? + 2)
}

fn code(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |rest: &[u8]| {
        depth += i32::from(rest[0] == b'{') - i32::from(rest[0] == b'}');
        depth == 0
    };
    Some(find_in_code(text, closes)? + 1)
}

/// The first place in C code, outside its comments and quotations, at which `is_end` holds of the rest.
fn find_in_code(text: &str, mut is_end: impl FnMut(&[u8]) -> bool) -> Option<usize> {
    let mut at = 0;
    loop {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'/', b'*' | b'/', ..] => comment(&text[at..])?,
            // A quote that its line does not close, as in `1'000`, opens nothing.
            [b'\'' | b'"', ..] => literal(&text[at..]).unwrap_or(1),
            rest if is_end(rest) => return Some(at),
            _ => 1,
        };
    }
}

fn type_tag(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    };
    Some(text.bytes().position(closes)? + 1)
}

/// The character that `'a'`, `'\n'`, `'\012'` or `'\x0a'` stands for.
pub(super) fn character(literal: &str) -> Option<u32> {
    let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    let Some(escape) = inside.strip_prefix('\\') else { return inside.parse::<char>().ok().map(u32::from) };
    match escape.split_at_checked(1)? {
        ("x" | "u" | "U", digits) => u32::from_str_radix(digits, 16).ok(),
        (letter, "") if "abtnvfr".contains(letter) => Some(7 + "abtnvfr".find(letter)? as u32),
        _ => u32::from_str_radix(escape, 8).ok().or_else(|| escape.parse::<char>().ok().map(u32::from)),
    }
}
