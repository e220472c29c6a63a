//! An author's grammar: spaces separate symbols, and quotes make a symbol of anything.

use super::words::{ARROWS, EMPTY};
use crate::document::{Fault, Place};
use crate::grammar::{Conventions, Flaw, Grammar, Level, WrittenRule};

/// A run of characters between spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word<'a> {
    pub text: &'a str,
    pub quoted: bool,
}

impl Word<'_> {
    fn is(&self, notation: &[&str]) -> bool {
        !self.quoted && notation.contains(&self.text)
    }
}

const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];

/// Splits at spaces. `'a b'` is one word, while `S'` and a lone `'` are no quotations.
pub(crate) fn split_words(mut line: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        if line.is_empty() {
            return words;
        }
        let quotation = QUOTES.iter().find_map(|&(open, close)| {
            let inside = line.strip_prefix(open).filter(|inside| !inside.starts_with(char::is_whitespace))?;
            let ends_word = |rest: &str| rest.chars().next().is_none_or(char::is_whitespace);
            let mut closings =
                inside.match_indices(close).map(|(at, quote)| (at, &inside[at + quote.len()..]));
            let (at, rest) = closings.find(|&(_, rest)| ends_word(rest))?;
            (at > 0).then(|| (&inside[..at], rest))
        });
        let (text, rest) =
            quotation.unwrap_or_else(|| line.split_at(line.find(char::is_whitespace).unwrap_or(line.len())));
        words.push(Word { text, quoted: quotation.is_some() });
        line = rest;
    }
}

/// Reads rules from `text`, whose first line is at `origin`. Every faulty line is reported.
pub(crate) fn read_rules(text: &str, origin: Place) -> Result<Vec<WrittenRule>, Vec<Fault>> {
    let mut rules: Vec<WrittenRule> = Vec::new();
    let mut faults = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let line = line.trim();
        let is_comment = line.starts_with("//") || line.starts_with("# ") || line == "#";
        if line.is_empty() || is_comment {
            continue;
        }
        let previous = rules.last().map(|rule| rule.head.as_str());
        match read_line(line, previous, index as u32) {
            Ok(read) => rules.extend(read),
            Err((cause, fix)) => faults.push(Fault::new(place_of(origin, index as u32), cause, fix)),
        }
    }
    if faults.is_empty() { Ok(rules) } else { Err(faults) }
}

/// Where line `index` of a text that starts at `origin` is.
pub(crate) fn place_of(origin: Place, index: u32) -> Place {
    Place::on_line(if origin.line == 0 { 0 } else { origin.line + index })
}

fn read_line(
    line: &str,
    previous: Option<&str>,
    index: u32,
) -> Result<Vec<WrittenRule>, (String, &'static str)> {
    let (head, right) = match (line.strip_prefix('|'), previous) {
        (Some(right), Some(head)) => (head, right),
        _ => {
            let arrows = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow.len())));
            let colon = || line.find(": ").map(|at| (at, 1));
            let (at, length) =
                arrows.min_by_key(|&(at, length)| (at, usize::MAX - length)).or_else(colon).ok_or((
                    format!("`{line}` is not a rule: it has no arrow"),
                    "write `A -> x y`, or start the line with `|` to go on with the rule above",
                ))?;
            match split_words(&line[..at]).as_slice() {
                [head] => (head.text, &line[at + length..]),
                _ => {
                    return Err((
                        format!("`{line}` needs exactly one symbol before its arrow"),
                        "write `A -> x y`",
                    ));
                }
            }
        }
    };
    let words = split_words(right);
    if words.iter().any(|word| word.is(&["->", "→", "::="])) {
        let fix = "put each rule on a line of its own, under `grammar: |`; write '->' in quotes if it is a terminal";
        return Err((format!("`{line}` has a second arrow"), fix));
    }
    if let Some(word) = words
        .iter()
        .find(|word| !word.quoted && word.text.contains('|') && word.text.contains(char::is_alphanumeric))
    {
        let fix = "put spaces around `|` to separate alternatives, or quote the symbol";
        return Err((format!("`{}` has a `|` inside it", word.text), fix));
    }
    let alternative = |words: &[Word<'_>]| {
        let (words, precedence) = match words {
            [body @ .., keyword, name] if keyword.is(&["%prec"]) => (body, Some(name.text.to_owned())),
            _ => (words, None),
        };
        // `λ` is also a terminal of the lambda calculus, so only ε is refused among other symbols.
        let body = match words {
            [only] if only.is(EMPTY) => Vec::new(),
            _ if words.iter().any(|word| word.is(&["ε", "ϵ", "%empty"])) => {
                return Err((
                    format!("`{line}` has ε beside other symbols"),
                    "leave it out, or quote it if it is a terminal",
                ));
            }
            _ => words.iter().map(|word| word.text.to_owned()).collect(),
        };
        Ok(WrittenRule { head: head.to_owned(), body, precedence, line: index, ..WrittenRule::default() })
    };
    words.split(|word| word.is(&["|"])).map(alternative).collect()
}

/// Builds the grammar from rules that were read at `origin`, and words what is wrong with it.
pub(crate) fn build_grammar(
    rules: &[WrittenRule],
    origin: Place,
    own: &Conventions,
    course: &Conventions,
    levels: &[Level],
) -> Result<Grammar, Vec<Fault>> {
    let at = |rule: usize| place_of(origin, rules[rule].line);
    let add_start = "use `start_rule: added` under `conventions`, or put a new start rule in front";
    let fault = |flaw: Flaw| match flaw {
        Flaw::NoRules => {
            Fault::new(origin, "the grammar has no rules", "write one rule a line, as `S -> a S | b`")
        }
        Flaw::MisplacedEndMarker { rule, marker } => Fault::new(
            at(rule),
            format!("the end marker `{marker}` may only stand at the end of a given start rule"),
            "remove it, or choose another `end_marker` under `conventions`",
        ),
        Flaw::StartOnRightSide { rule, start } => Fault::new(
            at(rule),
            format!("the start symbol `{start}` is on a right side, but no start rule is added"),
            add_start,
        ),
        Flaw::SecondStartRule { rule, start } => Fault::new(
            at(rule),
            format!("the first rule is the given start rule, so `{start}` can have no other"),
            add_start,
        ),
        Flaw::NoStartRuleToShiftMarker => Fault::new(
            origin,
            "`shift_end_marker` needs a start rule to hold the marker, and `start_rule` is `none`",
            "drop one of the two conventions",
        ),
        Flaw::UndeclaredPrecedence { rule, name } => Fault::new(
            at(rule),
            format!("`%prec {name}` names no precedence level"),
            format!("list `{name}` under `precedence`"),
        ),
    };
    Grammar::new(rules, own, course, levels).map_err(|flaws| flaws.into_iter().map(fault).collect())
}

/// A grammar with the default conventions, its rules on lines or separated by `; `.
#[cfg(test)]
pub(crate) fn test_grammar(text: &str) -> Grammar {
    let rules = read_rules(&text.replace("; ", "\n"), Place::default()).unwrap();
    Grammar::new(&rules, &Conventions::default(), &Conventions::default(), &[]).unwrap()
}

/// The symbols that `text` names, with spaces between them.
#[cfg(test)]
pub(crate) fn test_symbols(grammar: &Grammar, text: &str) -> Vec<crate::grammar::Symbol> {
    let named = |name| grammar.columns().find(|&symbol| grammar.name(symbol) == name).unwrap();
    text.split_whitespace().map(named).collect()
}
