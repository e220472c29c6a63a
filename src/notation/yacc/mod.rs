//! The rules and precedence of a yacc or Bison file. Code, types and other declarations are passed over.

mod tokens;

use rustc_hash::{FxHashMap, FxHashSet};

use tokens::{Token, character, fault, tokens};

use super::grammar_text::build_grammar;
use crate::document::{Fault, Place};
use crate::grammar::{Associativity, Conventions, Grammar, Level, NO_PRECEDENCE, StartRule, WrittenRule};

/// The grammar, and the rules it was built from. Their lines count from 0.
pub(crate) fn read_yacc(text: &str) -> Result<(Grammar, Vec<WrittenRule>), Vec<Fault>> {
    let tokens = tokens(text).map_err(|fault| vec![fault])?;
    let mut reader = Reader::new(&tokens);
    reader.read(&tokens).map_err(|fault| vec![fault])?;
    let Reader { mut rules, levels, start, first_head, end_token, lacks_default_precedence, .. } = reader;
    if rules.is_empty() {
        let fix = "put them after a line `%%`, as `list: list ITEM | ITEM ;`";
        return Err(vec![Fault::new(Place::default(), "the file has no rules", fix)]);
    }
    // The start symbol is the head of the first rule.
    let (start, line) = start.or(first_head).unwrap_or_default();
    let Some(first) = rules.iter().position(|rule| rule.head == start) else {
        return Err(vec![fault(line, format!("the start symbol `{start}` has no rule"), "correct `%start`")]);
    };
    rules[..=first].rotate_right(1);
    let ranked: FxHashSet<&String> = levels.iter().flat_map(|level| &level.names).collect();
    for rule in &mut rules {
        let is_unranked = match &rule.precedence {
            Some(name) => !ranked.contains(name),
            None => lacks_default_precedence,
        };
        if is_unranked {
            let would_have_one = rule.body.iter().any(|name| ranked.contains(name));
            rule.precedence = would_have_one.then(|| NO_PRECEDENCE.to_owned());
        }
        rule.may_read_end_marker = true;
    }
    let is_used = |marker: &&str| rules.iter().any(|rule| rule.body.iter().any(|name| name == marker));
    let marker = Some(end_token.unwrap_or("YYEOF")).filter(is_used).unwrap_or("$end");
    let conventions = Conventions {
        start_rule: Some(StartRule::Added),
        end_marker: Some(marker.to_owned()),
        ..Conventions::default()
    };
    let grammar = build_grammar(&rules, Place::on_line(1), &conventions, &conventions, &levels)?;
    Ok((grammar, rules))
}

#[derive(Default)]
struct Reader<'a> {
    /// The names of one character, which a character literal must not be confused with.
    letters: FxHashSet<&'a str>,
    /// From `%token PLUS "+"`.
    aliases: FxHashMap<&'a str, &'a str>,
    /// The first spelling of each character, since `'\n'` and `'\012'` are one token.
    spellings: FxHashMap<u32, &'a str>,
    /// From `%token END 0`.
    end_token: Option<&'a str>,
    /// From `%no-default-prec`: only `%prec` gives a rule a precedence.
    lacks_default_precedence: bool,
    ranked: FxHashSet<&'a str>,
    rules: Vec<WrittenRule>,
    levels: Vec<Level>,
    /// From `%start`, with its line.
    start: Option<(&'a str, u32)>,
    first_head: Option<(&'a str, u32)>,
    inner_actions: usize,
}

impl<'a> Reader<'a> {
    fn new(tokens: &[(Token<'a>, u32)]) -> Self {
        let mut reader = Self::default();
        let (mut declares_tokens, mut declared) = (false, None);
        for &(token, _) in tokens {
            match (token, declared) {
                (Token::Directive(directive), _) => {
                    (declares_tokens, declared) = (["token", "term"].contains(&directive), None);
                }
                (Token::Head(_), _) => (declares_tokens, declared) = (false, None),
                (Token::Name(name), _) if declares_tokens => declared = Some(name),
                (Token::Zero, Some(name)) => reader.end_token = Some(name),
                (Token::Literal(alias), Some(name)) if alias.starts_with('"') => {
                    reader.aliases.insert(alias, name);
                    declared = None;
                }
                (Token::Literal(literal), _) => {
                    if let Some(character) = character(literal) {
                        reader.spellings.entry(character).or_insert(literal);
                    }
                    declared = None;
                }
                _ => {}
            }
            if let Token::Name(name) | Token::Head(name) = token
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
                let literal =
                    character(literal).and_then(|each| self.spellings.get(&each)).unwrap_or(&literal);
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
                (Token::Directive(directive), ..) if directive != "%" => {
                    self.declare(directive, rest, line)?
                }
                (Token::Head(name), ..) if in_rules => {
                    head = Some(name);
                    self.first_head.get_or_insert((name, line));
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

    fn declare(&mut self, directive: &str, rest: &[(Token<'a>, u32)], line: u32) -> Result<(), Fault> {
        let names: Vec<&str> = rest.iter().filter_map(|&(token, _)| self.symbol(token)).collect();
        let associativity = match directive {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" | "binary" => Some(Associativity::Nonassoc),
            "precedence" => None,
            "start" => return self.declare_start(&names, line),
            "default-prec" | "no-default-prec" | "default_prec" | "no_default_prec" => {
                self.lacks_default_precedence = directive.starts_with("no");
                return Ok(());
            }
            _ => return Ok(()),
        };
        if let Some(name) = names.iter().find(|&&name| !self.ranked.insert(name)) {
            return Err(fault(
                line,
                format!("`{name}` has a precedence already"),
                "give each token one level",
            ));
        }
        self.levels.push(Level { associativity, names: names.into_iter().map(str::to_owned).collect() });
        Ok(())
    }

    fn declare_start(&mut self, names: &[&'a str], line: u32) -> Result<(), Fault> {
        for &name in names {
            let (first, _) = *self.start.get_or_insert((name, line));
            if first != name {
                let cause = format!(
                    "`%start` names two start symbols, `{first}` and `{name}`, but only one is supported"
                );
                return Err(fault(line, cause, "keep one, or add a start symbol that has a rule for each"));
            }
        }
        Ok(())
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
