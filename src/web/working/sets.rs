//! Why a nonterminal is nullable, and why each member is in FIRST and FOLLOW.
//!
//! The sets are grown as by hand, and a member keeps the reason for which it first came in. So no reason
//! rests on itself, as "`(` is in FIRST(E) because of `E -> E + T`" would.

use super::passage::{Passage, listed};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, TerminalSet};
use crate::notation::print;

/// A set for each nonterminal, with the sentences that account for its members.
struct Growth<'a> {
    grammar: &'a Grammar,
    sets: Vec<TerminalSet>,
    /// Each reason, with the names of the members that it brought.
    reasons: Vec<Vec<(String, Vec<&'a str>)>>,
    has_grown: bool,
}

impl<'a> Growth<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminals().len();
        Self {
            grammar,
            sets: vec![TerminalSet::default(); count],
            reasons: vec![Vec::new(); count],
            has_grown: true,
        }
    }

    fn add(&mut self, to: Nonterminal, members: &TerminalSet, reason: impl FnOnce() -> String) {
        let new = members.difference(&self.sets[to.index()]);
        if self.sets[to.index()].absorb(&new) {
            self.note(to, new.iter().map(|member| self.grammar.name(member)).collect(), reason());
            self.has_grown = true;
        }
    }

    fn note(&mut self, of: Nonterminal, members: Vec<&'a str>, reason: String) {
        let reasons = &mut self.reasons[of.index()];
        match reasons.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, earlier)) => earlier.extend(members),
            None => reasons.push((reason, members)),
        }
    }

    /// A passage for each of the nonterminals named in `asked`.
    fn passages(self, set: &str, asked: &[String]) -> Vec<Passage> {
        let name = |of: Nonterminal| self.grammar.name(of);
        let passage = |label: &String| {
            let of = self.grammar.nonterminals().find(|&of| name(of) == label)?;
            let reasons = self.reasons[of.index()].iter();
            let mut lines: Vec<String> =
                reasons.map(|(reason, members)| format!("{}: {reason}.", listed(members))).collect();
            lines.extend(lines.is_empty().then(|| "No rule puts anything in it.".to_owned()));
            Some(Passage { title: format!("{set}({label})"), lines })
        };
        asked.iter().filter_map(passage).collect()
    }
}

fn is_nullable(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol.nonterminal().is_some_and(|of| grammar.firsts()[of.index()].nullable)
}

/// Each symbol of `symbols` that can come first, with the words that say why those before it do not count.
fn leaders<'a>(grammar: &'a Grammar, symbols: &'a [Symbol]) -> impl Iterator<Item = (Symbol, String)> + 'a {
    let nullable = symbols.iter().take_while(|&&symbol| is_nullable(grammar, symbol)).count();
    symbols.iter().take(nullable + 1).enumerate().map(move |(at, &symbol)| {
        let skipped = print::symbols(grammar, &symbols[..at]);
        (symbol, if at == 0 { String::new() } else { format!(" when `{skipped}` derives ε") })
    })
}

/// Each nullable nonterminal with a sentence that shows it, after those that the sentence relies on.
fn vanishing(grammar: &Grammar) -> Vec<(Nonterminal, String)> {
    let mut found: Vec<(Nonterminal, String)> = Vec::new();
    loop {
        let is_found = |symbol: Symbol| found.iter().any(|&(of, _)| symbol == of.into());
        let shows = |&rule: &RuleId| {
            !is_found(grammar.rule(rule).head.into())
                && print::shown_body(grammar, rule).into_iter().all(is_found)
        };
        let Some(rule) = grammar.rules().find(shows) else { return found };
        let (text, rule) = (print::rule(grammar, rule), grammar.rule(rule));
        let reason = match rule.body.is_empty() {
            true => format!("there is the rule `{text}`"),
            false => format!("every symbol on the right of `{text}` derives ε"),
        };
        found.push((rule.head, reason));
    }
}

pub(super) fn nullable(grammar: &Grammar) -> Vec<Passage> {
    let written =
        vanishing(grammar).into_iter().filter(|(of, _)| of.index() >= grammar.written_start().index());
    let mut lines: Vec<String> =
        written.map(|(of, reason)| format!("`{}`: {reason}.", grammar.name(of))).collect();
    if lines.is_empty() {
        lines.push("No rule has an empty right side, so nothing derives ε.".to_owned());
    }
    vec![Passage { title: "The nullable nonterminals".to_owned(), lines }]
}

pub(super) fn first(grammar: &Grammar, asked: &[String]) -> Vec<Passage> {
    let mut growth = grown_firsts(grammar);
    for (of, reason) in vanishing(grammar).into_iter().filter(|_| grammar.first_epsilon()) {
        growth.note(of, vec![print::EPSILON], reason);
    }
    growth.passages("FIRST", asked)
}

fn grown_firsts(grammar: &Grammar) -> Growth<'_> {
    let mut growth = Growth::new(grammar);
    while std::mem::take(&mut growth.has_grown) {
        for rule in grammar.rules() {
            let (head, text) = (grammar.rule(rule).head, print::rule(grammar, rule));
            for (symbol, when) in leaders(grammar, &print::shown_body(grammar, rule)) {
                let name = grammar.name(symbol);
                let (members, so) = match symbol {
                    Symbol::Terminal(terminal) => (TerminalSet::of(terminal), String::new()),
                    Symbol::Nonterminal(of) => (
                        growth.sets[of.index()].clone(),
                        format!(", and so with any member of FIRST({name})"),
                    ),
                };
                growth.add(head, &members, || format!("`{text}` starts with `{name}`{when}{so}"));
            }
        }
    }
    growth
}

pub(super) fn follow(grammar: &Grammar, asked: &[String]) -> Vec<Passage> {
    grown_follows(grammar).passages("FOLLOW", asked)
}

fn grown_follows(grammar: &Grammar) -> Growth<'_> {
    let mut growth = Growth::new(grammar);
    for start in [grammar.start(), grammar.written_start()] {
        let marker = grammar.shown_follow(start).intersection(&TerminalSet::of(grammar.end_marker()));
        growth.add(start, &marker, || "the input ends after the start symbol".to_owned());
    }
    while std::mem::take(&mut growth.has_grown) {
        for rule in grammar.rules() {
            let (head, text) = (grammar.rule(rule).head, print::rule(grammar, rule));
            let body = print::shown_body(grammar, rule);
            for (at, of) in
                body.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
            {
                let (name, rest) = (grammar.name(of), &body[at + 1..]);
                for (symbol, when) in leaders(grammar, rest) {
                    let next = grammar.name(symbol);
                    let (members, so) = match symbol {
                        Symbol::Terminal(terminal) => (TerminalSet::of(terminal), String::new()),
                        Symbol::Nonterminal(other) => {
                            let first = grammar.firsts()[other.index()].terminals.clone();
                            (first, format!(", and so by any terminal of FIRST({next})"))
                        }
                    };
                    growth.add(of, &members, || {
                        format!("in `{text}`, `{name}` is followed by `{next}`{when}{so}")
                    });
                }
                if rest.iter().all(|&symbol| is_nullable(grammar, symbol)) {
                    let when = match rest {
                        [] => String::new(),
                        _ => format!(" when `{}` derives ε", print::symbols(grammar, rest)),
                    };
                    let (inherited, head) = (growth.sets[head.index()].clone(), grammar.name(head));
                    growth.add(of, &inherited, || {
                        format!("`{name}` ends `{text}`{when}, so it takes all of FOLLOW({head})")
                    });
                }
            }
        }
    }
    growth
}
