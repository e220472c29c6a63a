//! The rules and precedence of a yacc or Bison file. Code, types and other declarations are passed over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build_grammar;
use crate::document::{Fault, Place};
use crate::grammar::{Associativity, Conventions, Grammar, Level, StartRule, WrittenRule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token<'a> {
    Name(&'a str),
    /// A name and the colon after it.
    Head(&'a str),
    /// With its quotes.
    Literal(&'a str),
    /// Without its `%`. The `%%` between two sections is `Directive("%")`.
    Directive(&'a str),
    Code,
    Bar,
    Semicolon,
}

/// The grammar, and the rules it was built from. Their lines count from 0.
pub(crate) fn read_yacc(text: &str) -> Result<(Grammar, Vec<WrittenRule>), Vec<Fault>> {
    let tokens = tokens(text).map_err(|fault| vec![fault])?;
    let mut reader = Reader::new(&tokens);
    reader.read(&tokens).map_err(|fault| vec![fault])?;
    let Reader { mut rules, levels, start, .. } = reader;
    if rules.is_empty() {
        let fix = "put them after a line `%%`, as `list: list ITEM | ITEM ;`";
        return Err(vec![Fault::new(Place::default(), "the file has no rules", fix)]);
    }
    // The start symbol is the head of the first rule.
    let (start, line) = start.unwrap_or_default();
    let Some(first) = rules.iter().position(|rule| rule.head == start) else {
        return Err(vec![fault(line, format!("the start symbol `{start}` has no rule"), "correct `%start`")]);
    };
    rules[..=first].rotate_right(1);
    let conventions = Conventions {
        start_rule: Some(StartRule::Added),
        end_marker: Some("$end".to_owned()),
        ..Conventions::default()
    };
    let grammar = build_grammar(&rules, Place::on_line(1), &conventions, &conventions, &levels)?;
    Ok((grammar, rules))
}

fn fault(line: u32, cause: impl Into<String>, fix: &str) -> Fault {
    Fault::new(Place::on_line(line + 1), cause, fix)
}

#[derive(Default)]
struct Reader<'a> {
    /// The names of one character, which a character literal must not be confused with.
    letters: FxHashSet<&'a str>,
    /// From `%token PLUS "+"`.
    aliases: FxHashMap<&'a str, &'a str>,
    rules: Vec<WrittenRule>,
    levels: Vec<Level>,
    start: Option<(&'a str, u32)>,
    inner_actions: usize,
}

impl<'a> Reader<'a> {
    fn new(tokens: &[(Token<'a>, u32)]) -> Self {
        let mut reader = Self::default();
        let mut declares_tokens = false;
        for pair in tokens.windows(2) {
            match (pair[0].0, pair[1].0) {
                (Token::Directive(directive), _) => declares_tokens = directive == "token",
                (Token::Head(_), _) => declares_tokens = false,
                (Token::Name(name), Token::Literal(alias)) if declares_tokens && alias.starts_with('"') => {
                    reader.aliases.insert(alias, name);
                }
                _ => {}
            }
            if let Token::Name(name) | Token::Head(name) = pair[0].0
                && name.len() == 1
            {
                reader.letters.insert(name);
            }
        }
        reader
    }

    fn symbol(&self, token: Token<'a>) -> Option<&'a str> {
        match token {
            Token::Name(name) => Some(name),
            Token::Literal(literal) => Some(self.aliases.get(literal).copied().unwrap_or_else(|| {
                let inside = &literal[1..literal.len() - 1];
                let is_plain = literal.starts_with('\'') && !inside.trim().is_empty();
                if is_plain && !self.letters.contains(inside) { inside } else { literal }
            })),
            _ => None,
        }
    }

    fn read(&mut self, tokens: &[(Token<'a>, u32)]) -> Result<(), Fault> {
        let within_rule = ["prec", "empty", "dprec", "merge", "expect", "expect-rr"];
        let continues = |token: Token<'_>| match token {
            Token::Directive(directive) => within_rule.contains(&directive),
            Token::Head(_) | Token::Bar | Token::Semicolon => false,
            _ => true,
        };
        let (mut in_rules, mut head) = (false, None);
        for clause in tokens.chunk_by(|_, &(token, _)| continues(token)) {
            let ((opener, line), rest) = (clause[0], &clause[1..]);
            let stray = rest.iter().find_map(|&(token, line)| Some((self.symbol(token)?, line)));
            match (opener, head, stray) {
                (Token::Directive(directive), ..) if directive != "%" => self.declare(directive, rest, line),
                (Token::Head(name), ..) if in_rules => {
                    head = Some(name);
                    self.start.get_or_insert((name, line));
                    self.alternative(name, rest, line);
                }
                (Token::Bar, Some(head), _) => self.alternative(head, rest, line),
                (Token::Directive(_) | Token::Semicolon, _, Some((name, line))) => {
                    return Err(fault(line, format!("`{name}` is in no rule"), "start a rule with `name:`"));
                }
                (Token::Directive(_), ..) => in_rules = true,
                _ => {}
            }
        }
        Ok(())
    }

    fn declare(&mut self, directive: &str, rest: &[(Token<'a>, u32)], line: u32) {
        let names: Vec<&str> = rest.iter().filter_map(|&(token, _)| self.symbol(token)).collect();
        let associativity = match directive {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" | "binary" => Some(Associativity::Nonassoc),
            "precedence" => None,
            "start" => return self.start = names.first().map(|&name| (name, line)),
            _ => return,
        };
        self.levels.push(Level { associativity, names: names.into_iter().map(str::to_owned).collect() });
    }

    /// An action with more of the rule after it is a nonterminal with an ε-rule, and can cause conflicts.
    fn alternative(&mut self, head: &str, tokens: &[(Token<'a>, u32)], line: u32) {
        let mut rule = WrittenRule { head: head.to_owned(), line, ..WrittenRule::default() };
        let (mut after_action, mut after_prec) = (false, false);
        for &(token, line) in tokens {
            let symbol = self.symbol(token).map(str::to_owned);
            if std::mem::replace(&mut after_prec, token == Token::Directive("prec")) {
                rule.precedence = symbol;
            } else if symbol.is_some() || token == Token::Code {
                if std::mem::replace(&mut after_action, token == Token::Code) {
                    self.inner_actions += 1;
                    let head = format!("$@{}", self.inner_actions);
                    rule.body.push(head.clone());
                    self.rules.push(WrittenRule { head, line, ..WrittenRule::default() });
                }
                rule.body.extend(symbol);
            }
        }
        self.rules.push(rule);
    }
}

/// The tokens before the second `%%`, each with its line. Numbers, `<types>` and `[names]` are dropped.
fn tokens(text: &str) -> Result<Vec<(Token<'_>, u32)>, Fault> {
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
            (b'%', Some(b'{')) => (rest.find("%}").ok_or_else(|| unclosed("`%{`"))? + 2, None),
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
            (b'0'..=b'9', _) => (word(rest), None),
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

fn code(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    loop {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [brace @ (b'{' | b'}'), ..] => {
                depth = if *brace == b'{' { depth + 1 } else { depth - 1 };
                1
            }
            [b'/', b'*' | b'/', ..] => comment(&text[at..])?,
            [b'\'' | b'"', ..] => literal(&text[at..])?,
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

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::notation::print;

    #[test]
    fn reads_rules_and_passes_over_code() {
        let text = r#"
%{
static const char *s = "%% { ";
%}
%code requires { struct a { int b; }; }
%define api.value.type {std::vector<int>}
%name-prefix="x"
%token <std::pair<int, int>> NUM 300 "number" a
%left '+' "number"
%precedence NEG
%start input
%%
exp[sum]: exp[l] '+' exp { $$ = '}'; /* } */ puts("\"}"); }
   | "number" // a comment: with a colon
   | '-' { enter(); } exp %prec NEG { leave(); }
input : %empty | input exp '\n' 'a' a '$' ;
%%
int main() { ' }
"#;
        let (grammar, _) = read_yacc(text).unwrap();
        let rules: Vec<String> = grammar.rules().map(|rule| print::rule(&grammar, rule)).collect();
        let expected = [
            "input' -> input",
            "input -> ε",
            "exp -> exp + exp",
            "exp -> NUM",
            "$@1 -> ε",
            "exp -> - $@1 exp",
            r#"input -> input exp \n "'a'" a $"#,
        ];
        assert_eq!(rules, expected);
        assert_eq!(grammar.precedence_levels()[0].names, ["+", "NUM"]);
    }

    #[rstest]
    #[case("%%\na: b { \n", Some(2), "never closed")]
    #[case("%%\na: 'b\n;", Some(2), "never closed")]
    #[case("%%\na: b;\nc d;", Some(3), "`c` is in no rule")]
    #[case("%%\n\na: b + c;", Some(3), "`+` cannot stand")]
    #[case("%start z\n%%\na: b;", Some(1), "`z` has no rule")]
    #[case("a: b;", None, "no rules")]
    fn faults_name_their_line(#[case] text: &str, #[case] line: Option<u32>, #[case] cause: &str) {
        let fault = &read_yacc(text).unwrap_err()[0];
        assert!(fault.line() == line && fault.cause().contains(cause), "{fault}");
    }
}
