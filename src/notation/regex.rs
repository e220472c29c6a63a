//! Regular expressions to and from text, in the operator notation and in set-builder notation.

use super::regex_tokens::{Bounds, Exponent, LARGEST, OPERATORS, Token, readings};
use super::{Lexicon, Unreadable, excerpt, print};
use crate::document::Limits;
use crate::grammar::Grammar;
use crate::lr::Regex;

/// The parser recurses once for each bracket, whatever the limit on nesting is set to.
const DEEPEST: usize = 100;

/// `A b+ B a`, or `(ε | E '+') T`.
pub(crate) fn print_regex(grammar: &Grammar, expression: &Regex) -> String {
    let grouped = |inner: &Regex, is_loose: bool| match print_regex(grammar, inner) {
        text if is_loose => format!("({text})"),
        text => text,
    };
    let repeated = |inner: &Regex| grouped(inner, !matches!(inner, Regex::Symbol(_)));
    match expression {
        Regex::Empty => "∅".to_owned(),
        Regex::Epsilon => print::EPSILON.to_owned(),
        Regex::Symbol(symbol) => match grammar.name(*symbol) {
            name if name.contains(|c| OPERATORS.contains(c)) || name == "∅" => {
                print::in_quotes(name).into_owned()
            }
            name => print::quoted(name).into_owned(),
        },
        Regex::Sequence(factors) => {
            let factors = factors.iter().map(|factor| grouped(factor, matches!(factor, Regex::Union(_))));
            factors.collect::<Vec<_>>().join(" ")
        }
        Regex::Union(choices) => {
            choices.iter().map(|choice| grouped(choice, false)).collect::<Vec<_>>().join(" | ")
        }
        Regex::Star(inner) => repeated(inner) + "*",
        Regex::Plus(inner) => repeated(inner) + "+",
    }
}

impl Lexicon {
    /// Every reading of `text`, the likeliest first. There are several when an unquoted operator is
    /// also a terminal, or when `+` may be a union.
    pub fn expressions(&self, text: &str, limits: &Limits) -> Result<Vec<Regex>, Unreadable> {
        self.read(text, |text| {
            let (mut expressions, mut failure) = (Vec::new(), None);
            for tokens in readings(self, text)? {
                match (Reader { text, tokens: &tokens, room: limits.nesting.min(DEEPEST) }).group(None) {
                    Ok(part) if expressions.contains(&part.regex) => {}
                    Ok(part) => expressions.push(part.regex),
                    Err(unreadable) => drop(failure.get_or_insert(unreadable)),
                }
            }
            failure.filter(|_| expressions.is_empty()).map_or(Ok(expressions), Err)
        })
    }
}

/// An expression, and the variables in its exponents that no condition has closed yet.
struct Part {
    regex: Regex,
    variables: Vec<char>,
}

struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// How many more brackets may open.
    room: usize,
}

impl<'a> Reader<'a> {
    fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        self.tokens.first().filter(|token| wanted(token))?;
        self.tokens.split_off_first()
    }

    fn fault(&self, cause: &str, fix: &str) -> Unreadable {
        Unreadable::new(format!("`{}` {cause}", excerpt(self.text)), fix)
    }

    fn too_large(&self) -> Unreadable {
        self.fault("is too large an expression", "write it with fewer symbols and brackets")
    }

    /// Choices, then any conditions, then the closing bracket or the end of the text.
    fn group(&mut self, opener: Option<char>) -> Result<Part, Unreadable> {
        let mut choices = vec![self.sequence()?];
        while self.next_if(|token| *token == Token::Or).is_some() {
            choices.push(self.sequence()?);
        }
        let mut variables: Vec<char> = choices.iter().flat_map(|choice| choice.variables.clone()).collect();
        if let Some(Token::Conditions(bounds)) = self.next_if(|token| matches!(token, Token::Conditions(_))) {
            variables.retain(|variable| !bounds.contains_key(variable));
        }
        if self.tokens.split_off_first() != opener.map(Token::Close).as_ref() {
            return Err(
                self.fault("has brackets that do not pair", "pair them; quote one that is a terminal")
            );
        }
        self.part(Regex::union(choices.into_iter().map(|choice| choice.regex)), variables)
    }

    fn part(&self, regex: Regex, variables: Vec<char>) -> Result<Part, Unreadable> {
        if regex.size() > LARGEST { Err(self.too_large()) } else { Ok(Part { regex, variables }) }
    }

    fn sequence(&mut self) -> Result<Part, Unreadable> {
        let (mut factors, mut variables) = (Vec::new(), Vec::new());
        while let Some(mut factor) = self.atom()? {
            while let Some(Token::Power(exponent)) = self.next_if(|token| matches!(token, Token::Power(_))) {
                factor = self.power(factor, exponent)?;
            }
            if let Some(&shared) = factor.variables.iter().find(|variable| variables.contains(*variable)) {
                return Err(self.repeats(shared));
            }
            variables.extend(factor.variables);
            factors.push(factor.regex);
        }
        if factors.is_empty() {
            let fix = "write `ε` for the empty string, and quote an operator that is a terminal";
            return Err(self.fault("has an operator with nothing to apply to", fix));
        }
        self.part(Regex::sequence(factors), variables)
    }

    fn atom(&mut self) -> Result<Option<Part>, Unreadable> {
        match self.next_if(|token| matches!(token, Token::Atom(_) | Token::Open(_))) {
            Some(Token::Atom(regex)) => Ok(Some(Part { regex: regex.clone(), variables: Vec::new() })),
            Some(&Token::Open(opener)) => {
                self.room = self.room.checked_sub(1).ok_or_else(|| self.too_large())?;
                let inside = self.group(Some(opener))?;
                self.room += 1;
                Ok(Some(inside))
            }
            _ => Ok(None),
        }
    }

    fn repeats(&self, variable: char) -> Unreadable {
        Unreadable::new(
            format!(
                "`{}` repeats the exponent `{variable}`, which ties two counts together; LR(0) contexts form \
                 a regular language, and a finite automaton cannot compare counts",
                excerpt(self.text)
            ),
            "give each exponent a letter of its own, or use `*` and `+`",
        )
    }

    /// `x^(2i+1)` with `i ≥ 1` is `x x x (x x)*`.
    fn power(&self, base: Part, exponent: &Exponent) -> Result<Part, Unreadable> {
        let Bounds { least, most } = match exponent.variable {
            None => exponent.bounds,
            Some(variable) => {
                let bounds = self.tokens.iter().find_map(|token| match token {
                    Token::Conditions(bounds) => Some(bounds.get(&variable).copied()),
                    _ => None,
                });
                let bounds = bounds.flatten();
                let fix = format!("add a condition, as in `{{a^{variable} | {variable} ≥ 0}}`");
                bounds.ok_or_else(|| self.fault(&format!("does not say what `{variable}` may be"), &fix))?
            }
        };
        let is_option = (least, most, exponent.variable) == (0, Some(1), None);
        if let Some(&inner) = base.variables.first().filter(|_| !is_option) {
            return Err(self.repeats(inner));
        }
        let fixed = usize::try_from(exponent.factor * least + exponent.offset).ok();
        let fixed = fixed.filter(|_| most.is_none_or(|most| most >= least));
        let fixed = fixed.ok_or_else(|| self.fault("has an impossible exponent", "check its condition"))?;
        let (factor, optional) = (exponent.factor as usize, most.map_or(1, |most| (most - least) as usize));
        if base.regex.size().saturating_mul(fixed.saturating_add(factor * optional.max(1))) > 2 * LARGEST {
            return Err(self.too_large());
        }
        let step = Regex::sequence(vec![base.regex.clone(); factor]);
        let more = if most.is_some() { vec![step.optional(); optional] } else { vec![step.star()] };
        let regex = match (fixed, factor, most) {
            (1, 1, None) => base.regex.plus(),
            _ => Regex::sequence(std::iter::repeat_n(base.regex, fixed).chain(more)),
        };
        self.part(regex, base.variables.into_iter().chain(exponent.variable).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use rstest::rstest;

    use super::*;
    use crate::lr::{Automaton, Method};
    use crate::notation::{Words, test_grammar};
    use crate::random::{self, Shape};

    const LECTURE: &str = "S -> A B; A -> A a | a; B -> b B a | b a";
    const EXPRESSIONS: &str = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id";

    fn read(rules: &str, text: &str) -> Result<Vec<String>, Unreadable> {
        let lexicon = Lexicon::new(Arc::new(test_grammar(rules)), Words::default());
        let readings = lexicon.expressions(text, &Limits::default())?;
        Ok(readings.iter().map(|reading| print_regex(lexicon.grammar(), reading)).collect())
    }

    #[rstest]
    #[case("A b+ B a", "A b+ B a")]
    #[case("A b b* B a", "A b+ B a")]
    #[case("{A b^i B a | i > 0}", "A b+ B a")]
    #[case("{Ab^iba | i ≥ 0}", "A b+ a")]
    #[case("{AB}", "A B")]
    #[case("a*b*", "a* b*")]
    #[case("Ab⁺Ba", "A b+ B a")]
    #[case("A b^* a^{+}", "A b* a+")]
    #[case("{a^i b^j : i, j >= 1}", "a+ b+")]
    #[case("{aⁿ b² | 1 ≤ n ≤ 2}", "a (ε | a) b b")]
    #[case("{(ab)^{2k+1} | k ≥ 0}", "a b (a b a b)*")]
    #[case("a^{n-1} b, n > 0", "a* b")]
    #[case("a^i b^j (i>0 and j≥0)", "a+ b*")]
    #[case("{a^i, b^i | i > 0}", "a+ | b+")]
    #[case("{a^i | i>0} ∪ {b^i | i≥0} U {λ}", "b* | a*")]
    #[case("{a^i | i>0}{b^i | i>0}", "a+ b+")]
    #[case("A (a + b)? B", "A (ε | a | b) B")]
    #[case("{ }", "∅")]
    #[case("∅", "∅")]
    fn reads_the_usual_notations(#[case] text: &str, #[case] expected: &str) {
        assert_eq!(read(LECTURE, text).unwrap()[0], expected);
    }

    #[rstest]
    #[case(LECTURE, "(a+b)*", &["(a+ b)*", "(a | b)*"])]
    #[case(LECTURE, "a+ b", &["a+ b"])]
    #[case(EXPRESSIONS, "E '+' T", &["E '+' T"])]
    #[case(EXPRESSIONS, "E + T", &["E '+' T", "E | T", "E+ T"])]
    #[case(EXPRESSIONS, "( E )", &["'(' E ')'", "E"])]
    #[case(EXPRESSIONS, "'('* T*F", &["'('* T '*' F", "'('* T* F", "'(' '*' T '*' F", "'(' '*' T* F"])]
    #[case(EXPRESSIONS, "(^* id", &["'('* id"])]
    fn an_operator_may_be_a_terminal(#[case] rules: &str, #[case] text: &str, #[case] expected: &[&str]) {
        assert_eq!(read(rules, text).unwrap(), expected);
    }

    #[rstest]
    #[case("{a^i b^i | i > 0}", "repeats the exponent `i`")]
    #[case("{(a^i b)* | i > 0}", "repeats the exponent `i`")]
    #[case("a^i", "what `i` may be")]
    #[case("{a^i | i ∈ N} ∪ {b^i | i > 0}", "what `i` may be")]
    #[case("{a^i b^j | i > j}", "what `i` may be")]
    #[case("(a b", "do not pair")]
    #[case("a | | b", "nothing to apply to")]
    #[case("a c", "`c` is not a symbol")]
    #[case("a^9^9^9^9^9^9^9^9^9", "too large")]
    #[case(&"(".repeat(1500), "too large")]
    #[case(&"a ".repeat(100_000), "too large")]
    fn refuses_with_the_reason(#[case] text: &str, #[case] cause: &str) {
        let unreadable = read(LECTURE, text).unwrap_err();
        assert!(unreadable.cause.contains(cause), "{}", unreadable.cause);
    }

    #[test]
    fn the_lectures_contexts_are_printed_as_it_writes_them() {
        let grammar = test_grammar(LECTURE);
        let automaton = Automaton::build(&grammar, Method::Lr0, 100).unwrap();
        let printed =
            grammar.rules().map(|rule| print_regex(&grammar, &automaton.contexts(&grammar, rule).unwrap()));
        assert_eq!(printed.collect::<Vec<_>>(), ["S", "A B", "A a", "a", "A b+ B a", "A b+ a"]);
    }

    #[test]
    fn a_printed_key_reads_back_as_the_same_language() {
        for seed in 0..100 {
            let text = random::grammar(seed, Shape::Reduced);
            let text =
                text.replace('a', ["+", "'|'", "{"][seed as usize % 3]).replace('b', "(").replace('c', "*");
            let lexicon = Lexicon::new(Arc::new(test_grammar(&text)), Words::default());
            let grammar = lexicon.grammar();
            let automaton = Automaton::build(grammar, Method::Lr0, 1000).unwrap();
            for rule in grammar.rules() {
                let Some(key) = automaton.contexts(grammar, rule) else { continue };
                let printed = print_regex(grammar, &key);
                let read = lexicon.expressions(&printed, &Limits::default()).unwrap();
                assert_eq!(
                    automaton.compare_contexts(grammar, rule, &read[0], 10_000),
                    Ok(None),
                    "{printed}"
                );
            }
        }
    }
}
