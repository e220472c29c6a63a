//! Makes plain rules of a right side. Each group, option and repetition of EBNF gets a nonterminal.

use rustc_hash::FxHashMap;

use super::tokens::{Names, Token};
use crate::grammar::WrittenRule;

/// Brackets that are nested deeper are taken for symbols.
const DEEPEST: usize = 24;

type Body = Vec<String>;

pub(crate) struct Expander<'a> {
    names: &'a Names<'a>,
    /// How many nonterminals each head has been given.
    made: FxHashMap<String, usize>,
    head: String,
    helpers: Vec<WrittenRule>,
}

impl<'a> Expander<'a> {
    pub fn new(names: &'a Names<'a>) -> Self {
        Self { names, made: FxHashMap::default(), head: String::new(), helpers: Vec::new() }
    }

    /// The rules of `head`, followed by those of the nonterminals that stand for its EBNF.
    pub fn rules(&mut self, head: &str, tokens: &[Token]) -> Vec<WrittenRule> {
        head.clone_into(&mut self.head);
        let bodies = self.alternatives(tokens, 0);
        bodies.into_iter().map(|body| rule(head, body)).chain(self.helpers.drain(..)).collect()
    }

    fn alternatives(&mut self, tokens: &[Token], depth: usize) -> Vec<Body> {
        let closers = closers(tokens);
        let mut bodies = vec![Body::new()];
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let closer = closers.get(&at).copied().filter(|_| depth < DEEPEST);
            let next = closer.unwrap_or(at) + 1;
            // In `a * b` the star is an operator that the language lacks, and no repetition.
            let ends_body = tokens.get(next + 1).is_none_or(|token| *token == Token::Bar);
            let postfix = match tokens.get(next) {
                Some(&Token::Sign(sign @ ('*' | '+' | '?'), is_attached)) if is_attached || ends_body => {
                    Some(sign)
                }
                _ => None,
            };
            let group = closer.map(|closer| &tokens[at + 1..closer]);
            // Parentheses that group nothing are meant as symbols.
            let is_idle = |inside: &&[Token]| {
                matches!(token, Token::Sign('(', _)) && postfix.is_none() && !inside.contains(&Token::Bar)
            };
            let symbols = match (token, group.filter(|inside| !inside.is_empty() && !is_idle(inside))) {
                (Token::Bar, _) => {
                    bodies.push(Body::new());
                    Body::new()
                }
                (Token::Empty, _) => Body::new(),
                (&Token::Sign(opener, _), Some(inside)) => {
                    at = next - 1 + usize::from(postfix.is_some());
                    let inside = self.alternatives(inside, depth + 1);
                    self.repeated(
                        inside,
                        postfix.or([('[', '?'), ('{', '*')]
                            .iter()
                            .find(|each| each.0 == opener)
                            .map(|each| each.1)),
                    )
                }
                (Token::Sign(sign, _), None) => vec![sign.to_string()],
                (Token::Known(name) | Token::Unknown(name), _) => {
                    at += usize::from(postfix.is_some());
                    self.repeated(vec![vec![name.clone()]], postfix)
                }
            };
            bodies.last_mut().into_iter().for_each(|body| body.extend_from_slice(&symbols));
            at += 1;
        }
        bodies
    }

    /// Symbols that derive one of `bodies`, as often as `sign` says. Repetition recurses on the right.
    fn repeated(&mut self, mut bodies: Vec<Body>, sign: Option<char>) -> Body {
        match sign {
            None if bodies.len() == 1 => bodies.remove(0),
            Some('+') => {
                let once = self.repeated(bodies, None);
                [once.clone(), self.repeated(vec![once], Some('*'))].concat()
            }
            _ => {
                let name = self.new_name();
                bodies.iter_mut().for_each(|body| body.extend((sign == Some('*')).then(|| name.clone())));
                bodies.extend(sign.map(|_| Body::new()));
                self.helpers.extend(bodies.into_iter().map(|body| rule(&name, body)));
                vec![name]
            }
        }
    }

    /// `E_1`, `E_2` and so on for the head `E`.
    fn new_name(&mut self) -> String {
        let count = self.made.entry(self.head.clone()).or_default();
        loop {
            *count += 1;
            let name = format!("{}_{count}", self.head.trim_matches(['<', '>']));
            if !self.names.is_head(&name) && !matches!(&self.names.tokens(&name)[..], [(_, Token::Known(_))])
            {
                return name;
            }
        }
    }
}

fn rule(head: &str, body: Body) -> WrittenRule {
    WrittenRule { head: head.to_owned(), body, ..WrittenRule::default() }
}

/// For each opening bracket that is closed, where.
fn closers(tokens: &[Token]) -> FxHashMap<usize, usize> {
    let (mut open, mut closers) = (Vec::new(), FxHashMap::default());
    for (at, token) in tokens.iter().enumerate() {
        match *token {
            Token::Sign('(', _) => open.push((at, ')')),
            Token::Sign('[', _) => open.push((at, ']')),
            Token::Sign('{', _) => open.push((at, '}')),
            Token::Sign(sign, _) => {
                closers.extend(open.pop_if(|last| last.1 == sign).map(|(from, _)| (from, at)))
            }
            _ => {}
        }
    }
    closers
}
