//! Graphviz's DOT language: vertices, edges and their labels. Layout attributes are passed over.

use super::builder::Builder;
use crate::document::markup::{is_command, plain, tex};
use crate::document::{Fault, Place};

pub(super) fn opens(text: &str) -> bool {
    let start = text.trim_start_matches([' ', '\t']);
    let start = start.strip_prefix("strict ").unwrap_or(start);
    let rest = start.strip_prefix("digraph").or(start.strip_prefix("graph "));
    // Mermaid also opens with `graph`, and prose may, but neither has only a name before a brace.
    let name = rest
        .and_then(|rest| rest[..rest.floor_char_boundary(80)].split_once('{'))
        .map(|(name, _)| name.trim());
    name.is_some_and(|name| start.starts_with("di") || !name.contains(char::is_whitespace))
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    /// A name, or the inside of a quoted string.
    Word(&'t str),
    Html(&'t str),
    Arrow,
    Mark(char),
}

#[derive(Clone)]
struct Lexer<'t> {
    rest: &'t str,
    line: usize,
}

impl<'t> Lexer<'t> {
    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn next(&mut self) -> Option<Token<'t>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let end = match self.rest.as_bytes() {
                [b'/', b'/', ..] | [b'#', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                _ => break,
            };
            self.take(self.rest.find(end).map_or(usize::MAX, |at| at + end.len()));
        }
        let first = self.rest.chars().next()?;
        let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
        Some(match first {
            '"' => {
                let mut is_escaped = false;
                Token::Word(self.enclosed(|byte| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = byte == b'\\';
                        byte == b'"'
                    }
                }))
            }
            '<' => {
                let mut depth = 1;
                Token::Html(self.enclosed(|byte| {
                    depth += i32::from(byte == b'<') - i32::from(byte == b'>');
                    depth == 0
                }))
            }
            '-' if self.rest.starts_with("->") || self.rest.starts_with("--") => {
                self.take(2);
                Token::Arrow
            }
            _ if is_name(first) => {
                Token::Word(self.take(self.rest.find(|c| !is_name(c)).unwrap_or(usize::MAX)))
            }
            _ => {
                self.take(first.len_utf8());
                Token::Mark(first)
            }
        })
    }

    fn enclosed(&mut self, closes: impl FnMut(u8) -> bool) -> &'t str {
        self.take(1);
        let inside = self.take(self.rest.bytes().position(closes).unwrap_or(usize::MAX));
        self.take(1);
        inside
    }

    fn eat(&mut self, token: Token<'_>) -> bool {
        let mut ahead = self.clone();
        let is_next = ahead.next() == Some(token);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// The vertex or the `{group}` of vertices that stands here, as at either end of an edge.
    fn ends(&mut self) -> Option<Vec<Token<'t>>> {
        let (mut ahead, mut ends) = (self.clone(), Vec::new());
        let is_group = ahead.eat(Token::Mark('{'));
        while if is_group { !ahead.eat(Token::Mark('}')) } else { ends.is_empty() } {
            ends.push(ahead.next().filter(|token| matches!(token, Token::Word(_)))?);
            while ahead.eat(Token::Mark(':')) {
                ahead.next();
            }
            _ = is_group && (ahead.eat(Token::Mark(',')) || ahead.eat(Token::Mark(';')));
        }
        *self = ahead;
        Some(ends)
    }

    /// The label and the shape among the `[attributes]` that stand here.
    fn attributes(&mut self) -> (Option<Token<'t>>, Option<Token<'t>>) {
        let (mut label, mut shape) = (None, None);
        while self.eat(Token::Mark('[')) {
            while let Some(key) = self.next().filter(|&token| token != Token::Mark(']')) {
                let value = if self.eat(Token::Mark('=')) { self.next() } else { None };
                match key {
                    Token::Word("label") => label = value,
                    Token::Word("xlabel" | "taillabel" | "headlabel") => label = label.or(value),
                    Token::Word("shape") => shape = value,
                    _ => {}
                }
            }
        }
        (label, shape)
    }
}

/// Reads the graph that opens `text`, and returns its length.
pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<usize, Fault> {
    let mut lexer = Lexer { rest: text, line: 0 };
    while lexer.next().is_some_and(|token| token != Token::Mark('{')) {}
    let (mut depth, mut defaults) = (1, Defaults::default());
    while depth > 0 {
        let start = lexer.clone();
        let Some(token) = lexer.next() else { break };
        let place = builder.place(lexer.line);
        let opens_edge = || {
            let mut ahead = start.clone();
            ahead.ends().is_some() && ahead.eat(Token::Arrow)
        };
        match token {
            Token::Mark('{') if !opens_edge() => depth += 1,
            Token::Mark('}') => depth -= 1,
            Token::Word("node") => defaults.shape = lexer.attributes().1.or(defaults.shape),
            Token::Word("edge") => defaults.edge_label = lexer.attributes().0.or(defaults.edge_label),
            Token::Word("graph") => _ = lexer.attributes(),
            Token::Word("subgraph") if !lexer.rest.trim_start().starts_with('{') => _ = lexer.next(),
            Token::Word("subgraph") => {}
            Token::Word(_) if lexer.eat(Token::Mark('=')) => _ = lexer.next(),
            Token::Word(_) | Token::Mark('{') => {
                lexer = start;
                statement(defaults, &mut lexer, builder, place).or_else(|fault| builder.pass_over(fault))?;
            }
            _ => {}
        }
    }
    Ok(text.len() - lexer.rest.len())
}

/// What `node [...]` and `edge [...]` have set so far.
#[derive(Clone, Copy, Default)]
struct Defaults<'t> {
    shape: Option<Token<'t>>,
    edge_label: Option<Token<'t>>,
}

/// A vertex, or a chain of edges, and its attributes.
fn statement<'t>(
    defaults: Defaults<'t>,
    lexer: &mut Lexer<'t>,
    builder: &mut Builder<'_>,
    place: Place,
) -> Result<(), Fault> {
    let mut chain: Vec<Vec<usize>> = Vec::new();
    while chain.is_empty() || lexer.eat(Token::Arrow) {
        let Some(ends) = lexer.ends() else {
            let fix = "write each edge on its own, as `I0 -> I1 [label=\"a\"]`";
            return Err(Fault::new(place, "this Graphviz edge does not lead to a node", fix));
        };
        let vertices = ends.into_iter().map(|id| builder.vertex(&text_of(id, false), place));
        chain.push(vertices.collect::<Result<_, _>>()?);
    }
    let (label, shape) = lexer.attributes();
    if let ([vertices], Some(label)) = (chain.as_slice(), label) {
        let is_record = matches!(shape.or(defaults.shape), Some(Token::Word("record" | "Mrecord")));
        vertices.iter().for_each(|&vertex| builder.label(vertex, text_of(label, is_record), place));
    }
    let label = label
        .or(defaults.edge_label)
        .filter(|_| chain.len() > 1)
        .map(|label| text_of(label, false))
        .unwrap_or_default();
    chain.windows(2).try_for_each(|pair| builder.edges(&pair[0], &pair[1], &label, place))
}

/// What a label prints. In a record, bars divide fields, braces group them and `<name>` is a port.
fn text_of(token: Token<'_>, is_record: bool) -> String {
    let mut rest = match token {
        Token::Word(text) => text,
        Token::Html(source) => return plain(&source.replace('\n', " ")).into_owned(),
        _ => "",
    };
    let mut out = String::new();
    while let Some(c) = rest.chars().next() {
        let is_command = c == '\\' && is_command(tex::command(rest).0);
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' if !is_command => {
                let escaped = rest.chars().next();
                rest = &rest[escaped.map_or(0, char::len_utf8)..];
                out.extend(escaped.filter(|&c| c != '\n').map(|c| if "nlr".contains(c) { '\n' } else { c }));
            }
            '|' if is_record => out.push('\n'),
            '{' | '}' if is_record => {}
            '<' if is_record => rest = rest.split_once('>').map_or("", |(_, after)| after),
            c => out.push(c),
        }
    }
    plain(&out).into_owned()
}
