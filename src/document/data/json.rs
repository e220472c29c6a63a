//! JSON as people type it, in one pass.
//!
//! Beyond the standard this reads comments, trailing commas, single and curly quotes, unquoted keys,
//! full-width punctuation, line breaks inside strings, and LaTeX commands with a single backslash.
//!
//! `serde_json` loses places, repeated keys and the spelling of numbers, all of which marking needs.
//! `jsonc-parser` keeps those, but it refuses curly quotes and `\cdot`, and takes `\to` for a tab and an `o`.
//! Mending such text for it would take a scanner as long as this reader, and its tree would have to be copied.

use crate::document::characters::narrow;
use crate::document::{Entry, Fault, Limits, Node, Place, Value};

/// LaTeX commands that begin like one of JSON's escapes.
const COMMANDS: [&str; 10] =
    ["to", "text", "textbf", "texttt", "times", "bullet", "beta", "rightarrow", "rangle", "bigcdot"];

/// Whether `text` opens as a JSON object or array does.
pub(in crate::document) fn opens(text: &str) -> bool {
    let limits = Limits::default();
    matches!(Reader::new(text, &limits).peek(), Some('{' | '['))
}

pub(crate) fn read_json(text: &str, limits: &Limits) -> Result<Node, Fault> {
    let mut reader = Reader::new(text, limits);
    let node = reader.node(1).and_then(|node| match reader.peek() {
        None => Ok(node),
        Some(_) => Err(reader.fault("there is more text after the closing bracket", "match up the brackets")),
    });
    node.map_err(|fault| fault.quoting(text))
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    line: u32,
    /// Where the line would start if each of its characters so far were one byte.
    line_start: usize,
    nodes: usize,
    limits: &'a Limits,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self { text, at: 0, line: 1, line_start: 0, nodes: 0, limits }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn place(&self) -> Place {
        Place::at(self.line, (self.at - self.line_start + 1) as u32)
    }

    fn fault(&self, cause: &str, fix: &str) -> Fault {
        Fault::new(self.place(), format!("this is not valid JSON: {cause}"), fix)
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        self.line_start += c.len_utf8() - 1;
        if c == '\n' {
            (self.line, self.line_start) = (self.line + 1, self.at);
        }
        Some(c)
    }

    /// Moves past the sign that `peek` gave, which may be in its wide form.
    #[inline]
    fn pass(&mut self) {
        if self.text.as_bytes().get(self.at).is_some_and(u8::is_ascii) {
            self.at += 1;
        } else {
            self.bump();
        }
    }

    /// The next character that is neither space nor comment.
    #[inline(always)]
    fn peek(&mut self) -> Option<char> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        match bytes.get(self.at) {
            Some(&byte @ (b'"' | b',' | b':' | b'[' | b']' | b'{' | b'}')) => Some(char::from(byte)),
            _ => self.peek_past_comments(),
        }
    }

    #[inline(never)]
    fn peek_past_comments(&mut self) -> Option<char> {
        loop {
            let end = match self.rest().as_bytes() {
                [b' ' | b'\t', ..] => {
                    self.at += 1;
                    continue;
                }
                [b'\n' | b'\r', ..] => "",
                [b'/', b'/', ..] | [b'#', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                _ => return self.rest().chars().next().map(narrow),
            };
            let length = self.rest().find(end).map_or(self.rest().len(), |at| at + end.len().max(1));
            let stop = self.at + length;
            while self.at < stop {
                self.bump();
            }
        }
    }

    fn node(&mut self, depth: usize) -> Result<Node, Fault> {
        let next = self.peek();
        let place = self.place();
        self.nodes += 1;
        self.limits.check_nodes(self.nodes, place)?;
        let value = match next {
            Some('[') => Value::List(self.members(']', depth, |reader| reader.node(depth + 1))?),
            Some('{') => Value::Map(self.members('}', depth, |reader| reader.entry(depth + 1))?),
            Some(quote) if is_quote(quote) => Value::Text(self.string(quote)?),
            _ => match self.word() {
                "null" | "None" => Value::Null,
                word if word.parse::<f64>().is_ok() || ["true", "false", "True", "False"].contains(&word) => {
                    Value::Text(word.to_owned())
                }
                word => {
                    let fault = match word {
                        "" => self.fault("a value is missing", "write one, or `null` for no answer"),
                        _ => self.fault("text must be in quotes", "put it in double quotes, as in \"s3\""),
                    };
                    return Err(Fault { place, ..fault });
                }
            },
        };
        Ok(Node::from(value).at(place))
    }

    fn members<T>(
        &mut self,
        close: char,
        depth: usize,
        mut member: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let opened = self.place();
        self.limits.check_nesting(depth, opened)?;
        self.pass();
        let mut members = Vec::new();
        while self.peek().is_some_and(|c| c != close) {
            members.push(member(self)?);
            let place = self.place();
            match self.peek() {
                Some(',') => self.pass(),
                Some(c) if c != close => {
                    let fix =
                        format!("add a comma, or `{close}` to close the bracket on line {}", opened.line);
                    return Err(Fault { place, ..self.fault(&format!("expected `,` or `{close}`"), &fix) });
                }
                _ => {}
            }
        }
        match self.bump() {
            Some(_) => Ok(members),
            None => {
                let fault = self.fault("this bracket is never closed", &format!("add `{close}`"));
                Err(Fault { place: opened, ..fault })
            }
        }
    }

    fn entry(&mut self, depth: usize) -> Result<Entry, Fault> {
        let place = self.place();
        let key = match self.peek() {
            Some(quote) if is_quote(quote) => self.string(quote)?,
            _ => self.word().to_owned(),
        };
        if self.peek() != Some(':') {
            return Err(self.fault("expected a key and `:`", "write each entry as \"key\": value"));
        }
        self.pass();
        Ok(Entry { key, place, node: self.node(depth)? })
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let ends = |c: char| !c.is_ascii_alphanumeric() && !"+-._$".contains(c);
        let word = &rest[..rest.find(ends).unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    fn string(&mut self, quote: char) -> Result<String, Fault> {
        let is_special = |byte: u8| matches!(byte, b'"' | b'\'' | b'\\' | b'\n' | 0x80..);
        // Most strings are plain ASCII between straight quotes, and can be copied in one go.
        if let Some(inside) = self.rest().strip_prefix('"')
            && let Some(end) =
                inside.bytes().position(is_special).filter(|&end| inside.as_bytes()[end] == b'"')
        {
            self.at += end + 2;
            return Ok(inside[..end].to_owned());
        }
        let opened = self.place();
        self.bump();
        let closes = |c: char| match quote {
            '"' | '\'' => narrow(c) == quote,
            '‘' | '’' => c == '’',
            _ => matches!(c, '“' | '”' | '"'),
        };
        let mut text = String::new();
        loop {
            let rest = self.rest();
            let run = rest.bytes().position(is_special).unwrap_or(rest.len());
            text.push_str(&rest[..run]);
            self.at += run;
            match self.bump() {
                Some('\\') => self.escape(&mut text),
                Some(c) if closes(c) => return Ok(text),
                Some(c) => text.push(c),
                None => {
                    let fault = self.fault("this quote is never closed", "add the closing quote");
                    return Err(Fault { place: opened, ..fault });
                }
            }
        }
    }

    fn escape(&mut self, text: &mut String) {
        let rest = self.rest();
        let letters = rest.bytes().take(16).take_while(u8::is_ascii_alphabetic).count();
        let (c, length) = match rest.as_bytes().first() {
            _ if COMMANDS.contains(&&rest[..letters]) => ('\\', 0),
            Some(b'n') => ('\n', 1),
            Some(b't') => ('\t', 1),
            Some(b'r') if rest.starts_with("r\\n") => ('\n', 3),
            Some(b'r') => ('\n', 1),
            Some(b'b' | b'f') if letters == 1 => (' ', 1),
            Some(&byte @ (b'"' | b'\'' | b'\\' | b'/')) => (char::from(byte), 1),
            Some(b'u') => unicode_escape(rest).unwrap_or(('\\', 0)),
            _ => ('\\', 0),
        };
        text.push(c);
        self.at += length;
    }
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '“' | '”' | '„' | '‘' | '’')
}

/// The character that `uXXXX` or a surrogate pair spells, and the length of its spelling.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 4)?, 16).ok();
    let low = text.get(5..7).filter(|&mark| mark == "\\u").and_then(|_| unit(7));
    let c = char::decode_utf16([unit(1)?].into_iter().chain(low)).next()?;
    let c = c.unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((c, if c.len_utf16() == 2 { 11 } else { 5 }))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::document::to_json;

    #[rstest]
    #[case(r#"{"a": 1e3, "a": [null, true]}"#, r#"{"a": "1e3", "a": [null, "true"]}"#)]
    #[case("// note\n{a: 'x', /* b */ “c”：[1,],}", r#"{"a": "x", "c": ["1"]}"#)]
    #[case(r#"["A \to \cdot a", "\u2192\ud835\udf00\n"]"#, r#"["A \\to \\cdot a", "→𝜀\n"]"#)]
    fn typed_json_reads_as_its_strict_form(#[case] typed: &str, #[case] strict: &str) {
        let written = |text| to_json(&read_json(text, &Limits::default()).unwrap());
        assert_eq!(written(typed), written(strict));
    }

    #[test]
    fn a_missing_comma_is_placed_where_it_belongs() {
        let fault = read_json("{\n \"→\": 1\n \"b\": 2}", &Limits::default()).unwrap_err();
        assert_eq!(fault.place, Place::at(2, 8));
    }
}
