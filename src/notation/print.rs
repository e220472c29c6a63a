//! Symbols, rules, items and cells as text, in the one notation that every reader accepts.

use std::borrow::Cow;

use super::words::{ARROWS, DOTS, EMPTY};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal, TerminalSet};
use crate::lr::{Action, ConflictKind, StateId};

pub(crate) const EPSILON: &str = "ε";

/// `name`, in quotes if it looks like notation.
pub(crate) fn quoted(name: &str) -> Cow<'_, str> {
    let is_notation = ["|", ".", ",", "%prec"].contains(&name)
        || [ARROWS, DOTS, EMPTY].iter().any(|spellings| spellings.contains(&name))
        || name.contains(char::is_whitespace)
        || name.starts_with(['\'', '"'])
        || (name.contains('|') && name.contains(char::is_alphanumeric));
    if is_notation { in_quotes(name) } else { Cow::Borrowed(name) }
}

pub(super) fn in_quotes(name: &str) -> Cow<'_, str> {
    Cow::Owned(if name.contains('\'') { format!("\"{name}\"") } else { format!("'{name}'") })
}

pub(crate) fn symbol(grammar: &Grammar, symbol: impl Into<Symbol>) -> Cow<'_, str> {
    quoted(grammar.name(symbol))
}

/// Separated by spaces; nothing for no symbols.
pub(crate) fn symbols<S: Into<Symbol> + Copy>(grammar: &Grammar, symbols: &[S]) -> String {
    symbols.iter().map(|&each| symbol(grammar, each)).collect::<Vec<_>>().join(" ")
}

/// Separated by spaces; `ε` for no symbols.
pub(crate) fn form<S: Into<Symbol> + Copy>(grammar: &Grammar, form: &[S]) -> String {
    if form.is_empty() { EPSILON.to_owned() } else { symbols(grammar, form) }
}

/// `{a, b}`.
pub(crate) fn set(grammar: &Grammar, set: &TerminalSet) -> String {
    format!("{{{}}}", set.iter().map(|terminal| symbol(grammar, terminal)).collect::<Vec<_>>().join(", "))
}

/// The body as it is shown, with the end marker where the rule has one.
pub(crate) fn shown_body(grammar: &Grammar, rule: RuleId) -> Vec<Symbol> {
    grammar.rule(rule).body.iter().copied().chain(grammar.unshifted_marker(rule).map(Symbol::from)).collect()
}

/// `B -> a B`.
pub(crate) fn rule(grammar: &Grammar, rule: RuleId) -> String {
    format!("{} -> {}", symbol(grammar, grammar.rule(rule).head), form(grammar, &shown_body(grammar, rule)))
}

/// `(2) B -> a B` for each rule that has a number, the added start rule only if `with_added`.
pub(crate) fn numbered_rules(grammar: &Grammar, with_added: bool) -> Vec<String> {
    let shown = grammar.rules().filter(|&id| with_added || grammar.rule(id).written.is_some());
    shown.filter_map(|id| Some(format!("({}) {}", grammar.number(id)?, rule(grammar, id)))).collect()
}

/// `B -> a . B`.
pub(crate) fn core(grammar: &Grammar, item: Item) -> String {
    let body = shown_body(grammar, grammar.rule_of(item));
    let mut words: Vec<Cow<'_, str>> = body.iter().map(|&each| symbol(grammar, each)).collect();
    words.insert(grammar.dot(item), ".".into());
    format!("{} -> {}", symbol(grammar, grammar.head_of(item)), words.join(" "))
}

/// `a/b`.
pub(crate) fn lookaheads(grammar: &Grammar, lookaheads: &TerminalSet) -> String {
    let name = |terminal| match grammar.name(terminal) {
        name @ ("/" | "[" | "]" | "{" | "}" | ";") => in_quotes(name),
        name => quoted(name),
    };
    lookaheads.iter().map(name).collect::<Vec<_>>().join("/")
}

/// `B -> a . B`, or with lookaheads `[B -> a . B, a/b]`.
pub(crate) fn item(grammar: &Grammar, item: Item, set: &TerminalSet) -> String {
    let core = core(grammar, item);
    if set.is_empty() { core } else { format!("[{core}, {}]", lookaheads(grammar, set)) }
}

/// `s3`, `r2`, `acc`, or a bare state in a nonterminal's column.
pub(crate) fn action(
    grammar: &Grammar,
    column: Symbol,
    action: Action,
    name: &dyn Fn(StateId) -> String,
) -> String {
    match action {
        Action::Shift(target) if column.nonterminal().is_some() => name(target),
        Action::Shift(target) => match name(target) {
            name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("s{name}"),
            name => format!("shift {name}"),
        },
        Action::Accept => "acc".to_owned(),
        Action::Reduce(id) => match grammar.number(id) {
            Some(number) => format!("r{number}"),
            None => format!("reduce {}", rule(grammar, id)),
        },
    }
}

/// `s3/r2`.
pub(crate) fn cell(
    grammar: &Grammar,
    column: Symbol,
    cell: &[Action],
    name: &dyn Fn(StateId) -> String,
) -> String {
    cell_numbered(grammar, column, cell, name, 0)
}

/// A cell for a student who adds `offset` to every rule's number.
pub(crate) fn cell_numbered(
    grammar: &Grammar,
    column: Symbol,
    cell: &[Action],
    name: &dyn Fn(StateId) -> String,
    offset: i64,
) -> String {
    let one = |&each: &Action| match each.reduced().and_then(|rule| grammar.number(rule)) {
        Some(number) => format!("r{}", number as i64 + offset),
        None => action(grammar, column, each, name),
    };
    cell.iter().map(one).collect::<Vec<_>>().join("/")
}

/// An input as a program would split it: names separated by spaces, with no quotes.
pub(crate) fn tokens(grammar: &Grammar, input: &[Terminal]) -> String {
    input.iter().map(|&token| grammar.name(token)).collect::<Vec<_>>().join(" ")
}

/// A state of the key, by its number.
pub(crate) fn state_number(state: StateId) -> String {
    state.index().to_string()
}

pub(crate) fn conflict_kind(kind: ConflictKind) -> &'static str {
    match kind {
        ConflictKind::ShiftReduce => "shift/reduce",
        ConflictKind::ReduceReduce => "reduce/reduce",
    }
}
